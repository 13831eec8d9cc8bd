//! The direct route (paper, section 4): explicit terms, then a tail with a proved bound.
//!
//! Start at [`to_accuracy`]. Nothing here knows a polygamma function or a closed form. `docs/method/direct.md` proves the bounds.
//!
//! | Part | Files |
//! | --- | --- |
//! | Where the head ends | `cutoff` |
//! | A short head | `explicit`, `walk`, `fixed_point` |
//! | A long head, shared among sums | `stated`, `head`, `blocks`, `job`, `moments`, `kernel/`, `trial` |
//! | The tail by Euler-Maclaurin | `tail`, `tail_moments`, `model`, `harmonic`, `weights` |
//! | The tail for many digits | `factorial` |
//! | Terms with extra factors | `recurrences/` |
//! | Integrals | `quadrature/` |

mod blocks;
mod cutoff;
mod explicit;
mod factorial;
mod fixed_point;
mod harmonic;
mod head;
mod job;
mod kernel;
mod model;
mod moments;
pub mod quadrature;
pub mod recurrences;
mod stated;
mod tail;
mod tail_moments;
mod trial;
mod walk;
mod weights;

pub use cutoff::{Cutoff, Terms};
pub use job::Job;
pub use kernel::Kernel;
pub use stated::StatedTerms;

use crate::base::error::Result;
use crate::numeric::precision::{narrow_to, refine};
use crate::numeric::{Ball, Mag};
use crate::series::{Series, Summand};

/// A direct sum, in its two parts.
#[derive(Clone, Debug)]
pub struct Direct {
    pub head: Ball,
    pub tail: Ball,
    /// The number of terms in the head.
    pub terms: u64,
    /// The number of powers of 1/k in the tail.
    pub order: usize,
    /// The working precision.
    pub prec: u32,
    /// Whether more terms were asked for, and were too small to matter.
    pub is_cut_short: bool,
}

impl Direct {
    fn new(series: &Series, head: Ball, tail: Ball, cutoff: &Cutoff, prec: u32) -> Self {
        Self {
            head,
            tail,
            terms: (cutoff.end - series.start()) as u64
                * series.written().map_or(1, |written| written.stride),
            order: cutoff.order,
            prec,
            is_cut_short: false,
        }
    }

    fn plus(self, other: &Self) -> Self {
        let (head, tail) = (&self.head + &other.head, &self.tail + &other.tail);
        Self { head, tail, terms: self.terms.max(other.terms), ..self }
    }

    pub fn value(&self) -> Ball {
        &self.head + &self.tail
    }
}

/// The sum with the cheapest cutoff. Error: about 2^-prec of the largest terms.
pub fn at_precision(series: &Series, prec: u32) -> Direct {
    // Together they would need long expansions in balls, which neither needs alone.
    if let Some((plain, geometric)) = series.plain_and_geometric() {
        return at_precision(&plain, prec).plus(&at_precision(&geometric, prec));
    }
    match series.written().filter(|_| !series.is_plain()) {
        Some(written) => recurrences::sum(series, written, 0, prec),
        None => with_cutoff(series, &Cutoff::cheapest(series, prec), prec),
    }
}

fn with_cutoff(series: &Series, cutoff: &Cutoff, prec: u32) -> Direct {
    let head = || explicit::in_parallel(series.summand(), series.start()..cutoff.end, prec);
    let tail = || tail::sum(series, cutoff);
    let (head, tail) = if cutoff.is_factorial { rayon::join(head, tail) } else { (head(), tail()) };
    Direct::new(series, head, tail, cutoff, prec)
}

/// The sum to `bits` correct bits, unless it cannot be told from zero.
pub fn to_accuracy(series: &Series, bits: u32) -> Result<Direct> {
    let mut last = None;
    // Terms cancel at most as far as their coefficients are long.
    let written = series.to_expr();
    let patience = bits.min(1000) + 400 + (4 * written.height_bits()).max(2 * written.detail_bits());
    refine(bits, patience, |prec| Ok(last.insert(at_precision(series, prec)).value()))?;
    Ok(last.unwrap_or_else(|| at_precision(series, bits)))
}

/// The sum with an error of at most `radius`.
pub fn to_radius(series: &Series, bits: u32, radius: Mag) -> Result<Direct> {
    let mut last = None;
    narrow_to(radius, bits, |prec| Ok(last.insert(at_precision(series, prec)).value()))?;
    Ok(last.unwrap_or_else(|| at_precision(series, bits)))
}

/// Whether tens of thousands of bits take seconds, not minutes.
pub fn is_quick_at_high_precision(series: &Series) -> bool {
    let geometric = series.plain_and_geometric().map_or_else(|| series.clone(), |(_, geometric)| geometric);
    series.is_plain() || recurrences::is_geometric(geometric.summand())
}

/// The sum again, with a cutoff that `first` did not use.
pub fn second_opinion(series: &Series, first: &Direct) -> Result<Ball> {
    if let Some(written) = series.written().filter(|_| !series.is_plain()) {
        let usual = at_precision(series, first.prec);
        let count = if usual.terms == first.terms { usual.terms + usual.terms / 4 + 1 } else { 0 };
        return Ok(recurrences::sum(series, written, count, first.prec).value());
    }
    let usual = (Cutoff::cheapest(series, first.prec).end - series.start()) as u64;
    let count = usual + usual / 4 + 1;
    let cutoff = Cutoff::after(series, count + u64::from(count == first.terms), first.prec)?;
    Ok(with_cutoff(series, &cutoff, first.prec).value())
}

/// The sum of plain terms over a range without a pole.
pub fn finite(summand: &Summand, range: std::ops::Range<i64>, prec: u32) -> Ball {
    explicit::in_parallel(summand, range, prec)
}

/// The size against which a sum of zero is judged: that of its first terms.
pub fn term_size(series: &Series) -> Mag {
    let first = series.start()..series.start() + 4;
    let sizes = series.summand().terms().iter().flat_map(|term| first.clone().map(|k| term.rational.at(k)));
    let size: Mag = sizes.map(|value| Mag::of_rational(&value)).sum();
    if size.is_zero() { Mag::ONE } else { size }
}

#[cfg(test)]
mod tests;
