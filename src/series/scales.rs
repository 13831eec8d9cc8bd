//! Sums whose terms are of very different sizes, as those of 1/k^2 + 1/3^k are from a late start.

use super::hypergeometric::Pace;
use super::{Series, Summand, Term, steady};
use crate::numeric::Mag;

/// log2 of k!^g r^k, roughly.
fn size_log2((factorials, ratio): Pace, k: f64) -> f64 {
    k * (Mag::of_rational(&ratio).log2() + f64::from(factorials) * k.log2())
}

impl Series {
    /// How many bits its smallest part lies below its largest, as far as powers and factorials decide that.
    /// A comparison with fewer bits has not seen the whole sum.
    pub fn spread_bits(&self) -> u32 {
        let (terms, start) = (self.summand().terms(), self.start().max(1) as f64);
        let sizes: Vec<f64> = terms.iter().map(|term| size_log2(term.pace(), start)).collect();
        let largest = sizes.iter().copied().fold(f64::MIN, f64::max);
        let among_terms = sizes.iter().map(|size| largest - size).fold(0.0, f64::max);
        // The last terms of an inner sum lie as far from its first.
        let inner_sums = terms.iter().flat_map(Term::with_bodies).flat_map(Term::inner_sums);
        let within_inner_sums =
            inner_sums.map(|(inner, _)| size_log2(inner.body.pace(), start).abs()).fold(0.0, f64::max);
        (among_terms + within_inner_sums).min(f64::from(u32::MAX / 4)) as u32
    }

    /// The plain terms and the others as two series, if there are both and the others fall geometrically.
    pub fn plain_and_geometric(&self) -> Option<(Self, Self)> {
        let (plain, others): (Vec<Term>, Vec<Term>) =
            self.summand().terms().iter().cloned().partition(|term| term.extra.is_none());
        if plain.is_empty() || others.is_empty() || others.iter().any(|term| term.pace() >= steady()) {
            return None;
        }
        let plain = Self::new(Summand::of(plain).ok()?, self.start(), 'k').ok()?;
        Some((plain, self.spelled_as(Summand::of(others).ok()?)))
    }
}
