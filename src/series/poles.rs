//! How far the poles and shifts of a summand lie from 0. An expansion in 1/k holds only beyond them.

use super::{Factor, Summand, Term};
use crate::algebra::{Poly, irreducible_factors};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::numeric::Mag;

/// Lets a pole that lies at a limit pass it.
const ROUNDING: f64 = 1e-9;

/// log2 of a distance that stands for 0.
const NOWHERE: f64 = -64.0;
/// Bisections of log2 of a root bound. Twelve give it to 0.02%, far finer than any plan needs.
const BISECTIONS: i32 = 12;

/// log2 of Cauchy's bound on the roots of `f`, a little high. It guides plans; no error bound rests on it.
///
/// For x^n + a_1 x^(n-1) + ... + a_n, the bound is the x at which the sum of |a_i| / x^i is 1. It lies between
/// the largest |a_i|^(1/i) and twice that.
fn root_bound_log2(f: &Poly) -> f64 {
    let size = |i| Mag::of_rational(f.coefficient(i)).log2();
    let n = f.degree();
    let terms: Vec<(f64, f64)> = (1..=n).map(|i| (size(n - i) - size(n), i as f64)).collect();
    let low = terms.iter().map(|(size, i)| size / i).fold(NOWHERE, f64::max);
    if n == 1 {
        return low;
    }
    let is_a_bound = |x: f64| terms.iter().map(|(size, i)| (size - i * x).exp2()).sum::<f64>() <= 1.0;
    let mut high = low + 1.0;
    for bit in 1..=BISECTIONS {
        let middle = high - 0.5f64.powi(bit);
        if is_a_bound(middle) {
            high = middle;
        }
    }
    high
}

impl Term {
    /// log2 of a bound on the poles of R(k).
    fn pole_reach_log2(&self) -> f64 {
        self.rational.side(-1).map(|(f, _)| root_bound_log2(f)).fold(NOWHERE, f64::max)
    }

    /// The same for the shifts in its harmonic numbers and logarithms.
    fn shift_reach_log2(&self) -> f64 {
        let harmonics =
            self.product.harmonics.keys().map(|h| (h.shift.abs() as f64 / f64::from(h.step)).log2());
        let logarithms = self.extra().sums_and_logs.keys().filter_map(|factor| match factor {
            Factor::Log(line) | Factor::ZetaTail(line) => Some(root_bound_log2(line)),
            _ => None,
        });
        harmonics.chain(logarithms).fold(NOWHERE, f64::max)
    }

    /// Whether it has a pole too far to walk to, and falls geometrically, so that a bound of R(k) will do.
    /// That bound needs a denominator that vanishes at no integer in the tail.
    pub fn outruns_its_poles(&self) -> bool {
        let is_a_late_integer =
            |f: &Poly| f.degree() == 1 && *f.leading() == 1 && *f.coefficient(0) < -limits::EARLY_TERMS;
        let is_far = self.pole_reach_log2() > (limits::POLE_BESIDE_EXTRA_FACTORS as f64).log2() + ROUNDING;
        if !is_far || self.pace() > (0, limits::SLOWEST_RATIO.into()) {
            return false;
        }
        let mut factors = self.rational.side(-1).flat_map(|(f, _)| irreducible_factors(f));
        !factors.any(|f| is_a_late_integer(&f))
    }
}

impl Summand {
    /// log2 of a bound on the distance from 0 of the poles and of the shifts, those of inner sums included.
    pub fn reach_log2(&self) -> f64 {
        let bodies = self.terms().iter().flat_map(Term::with_bodies);
        bodies.map(|term| term.pole_reach_log2().max(term.shift_reach_log2())).fold(NOWHERE, f64::max)
    }

    /// The same without the poles that their terms outrun. The direct sum must walk past the others.
    pub fn walk_log2(&self) -> f64 {
        let mut reach = NOWHERE;
        for outer in self.terms() {
            // A power beside a tail may undo its fall, and the tail then needs more than a bound.
            let mut inner_sums = outer.with_bodies().into_iter().flat_map(Term::inner_sums);
            let bounds_will_do =
                outer.pace() < super::steady() || inner_sums.all(|(inner, _)| !inner.is_tail);
            for term in outer.with_bodies() {
                reach = reach.max(term.shift_reach_log2());
                if !(bounds_will_do && term.outruns_its_poles()) {
                    reach = reach.max(term.pole_reach_log2());
                }
            }
        }
        reach
    }

    /// Refuses a summand that is past the limit on degrees, or has a pole to walk past beyond `farthest`.
    pub fn check_size(&self, farthest: u64) -> Result<()> {
        for term in self.terms() {
            check("the degree of the denominator", term.rational.side_degree(-1), limits::DEGREE)?;
        }
        let reach = self.walk_log2();
        if reach > (farthest as f64).log2() + ROUNDING {
            return Err(Error::Limit(format!(
                "a pole lies too far out for the direct sum, at a distance of up to about {}; the limit is {farthest}",
                Mag::new(reach.fract().exp2(), reach as i64).to_text(),
            )));
        }
        Ok(())
    }
}
