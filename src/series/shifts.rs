//! Writing H(a k + b, r) with another b, so that terms cancel and sums compare exactly.

use super::reading::{add, multiply};
use super::{Draft, Harmonic, Product, Series, Summand, Term};
use crate::algebra::{Poly, RationalFn};
use crate::base::error::Result;
use crate::base::limits;
use crate::formula::Formula;
use crate::syntax::Expr;
use rug::Rational;
use std::collections::BTreeSet;

impl Series {
    /// The same series with its shifts taken out, if that lets terms meet, as in
    /// H(k,2)/k - H(k-1,2)/k. Otherwise, or past the limits on summands, the series itself.
    pub fn simplified(&self) -> Self {
        let terms = self.summand().terms();
        let unshifted = |term: &Term| term.product.map(|h| Harmonic { shift: 0, ..h });
        if !self.is_plain() || terms.iter().map(unshifted).collect::<BTreeSet<_>>().len() == terms.len() {
            return self.clone();
        }
        with_least_shifts(terms).map_or_else(|_| self.clone(), |summand| self.spelled_as(summand))
    }

    /// Whether the two have the same first term, the same second term, and so on. It is decided by
    /// exact algebra; where that would pass the limits on summands, they count as different.
    pub fn has_terms_of(&self, other: &Self) -> bool {
        if self.written().is_some() || other.written().is_some() {
            return self == other || self.is_written_like(other).unwrap_or(false);
        }
        let ahead = other.start() - self.start();
        let theirs = other.summand().terms().iter().map(|term| term.advanced(ahead).scaled(-1));
        let difference: Vec<Term> = self.summand().terms().iter().cloned().chain(theirs).collect();
        self == other || with_least_shifts(&difference).is_ok_and(|rest| rest.terms().is_empty())
    }

    /// Reads the difference of the two as they were written.
    fn is_written_like(&self, other: &Self) -> Result<bool> {
        let advanced = other.body().with("k", &Expr::var("k").plus(other.first_index() - self.first_index()));
        let difference = Draft::read(&self.body().minus(advanced), "k", self.first_index(), &[], None)?;
        let is_zero =
            |part: &Summand| with_least_shifts(part.terms()).is_ok_and(|rest| rest.terms().is_empty());
        Ok(difference.early.iter().all(Formula::is_zero) && difference.parts.iter().all(is_zero))
    }
}

impl Term {
    /// A plain term at k + `by`.
    pub fn advanced(&self, by: i64) -> Self {
        let sign = if self.product.alternating && by % 2 != 0 { -1 } else { 1 };
        let product = self.product.map(|h| Harmonic { shift: h.argument(by), ..h });
        Self::plain(product, self.rational.at_linear(&Poly::linear(1, by)).scaled(sign))
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        Self { rational: self.rational.clone().scaled(factor), ..self.clone() }
    }
}

impl Summand {
    /// The sum of the terms.
    pub fn of(terms: impl IntoIterator<Item = Term>) -> Result<Self> {
        Self::collect(terms, add)
    }

    /// The sum of plain terms, with every H(a k + b, r) written in H(a k, r).
    pub fn unshifted(terms: &[Term]) -> Result<Self> {
        with_shifts(terms, |_, h| Harmonic { shift: 0, ..h })
    }
}

/// The sum of `terms` with one b for each H(a k + b, r). The least b brings no new pole into the range.
fn with_least_shifts(terms: &[Term]) -> Result<Summand> {
    with_shifts(terms, |all, h| {
        all.harmonics().filter(|other| (other.step, other.order) == (h.step, h.order)).min().unwrap_or(h)
    })
}

fn with_shifts(terms: &[Term], target: impl Fn(&Summand, Harmonic) -> Harmonic) -> Result<Summand> {
    let joined = Summand::collect(terms.iter().cloned(), add)?;
    let mut rewritten = Vec::new();
    for Term { product, rational, extra } in joined.terms() {
        let sign = Product { alternating: product.alternating, ..Product::default() };
        let mut expanded =
            Summand::from(Term { product: sign, rational: rational.clone(), extra: extra.clone() });
        for (h, power) in &product.harmonics {
            let factor = written_in(*h, target(&joined, *h))?;
            for _ in 0..*power {
                expanded = multiply(&expanded, &factor)?;
            }
        }
        rewritten.extend(expanded.into_terms());
    }
    Summand::collect(rewritten, add)
}

/// H(a k + b, r) as H(a k + c, r) and the (a k + i)^-r between them.
fn written_in(h: Harmonic, other: Harmonic) -> Result<Summand> {
    limits::check(
        "the distance between two shifts",
        (h.shift - other.shift).abs(),
        2 * limits::HARMONIC_SHIFT,
    )?;
    let power =
        |i| RationalFn::linear_power(h.step, i, -(h.order as i32)).scaled((h.shift - other.shift).signum());
    let between = (h.shift.min(other.shift) + 1..=h.shift.max(other.shift))
        .map(|i| Term::plain(Product::default(), power(i)));
    let first = Term::plain(Product::of(other, 1), Rational::from(1).into());
    Summand::collect(between.chain([first]), add)
}

#[cfg(test)]
mod tests {
    use crate::testing::{series, series_from};

    #[test]
    fn shifts_cancel_exactly() {
        assert_eq!(series_from("(H(k,100)-H(k-1,100))/k^2", 1000).simplified().text(), "1/k^102");
        assert_eq!(series("(H(2k+1)-H(2k))*H(k)^2/k").simplified().text(), "H(k)^2/(k*(2*k+1))");
        assert_eq!(series("H(k)*H(k+1)/k^2").simplified(), series("H(k)*H(k+1)/k^2"));
    }

    #[test]
    fn series_are_compared_term_by_term() {
        let same = |a, from_a, b, from_b| series_from(a, from_a).has_terms_of(&series_from(b, from_b));
        assert!(same("(-1)^k*H(2k)^2/k", 1, "-(-1)^k*H(2k+2)^2/(k+1)", 0));
        assert!(same("H(k+1)/k^2", 1, "H(k-3)/(k-3)^2+1/((k-2)(k-3)^2)", 4));
        assert!(same("1/k^2", 1000000, "1/(k+999999)^2", 1));
        assert!(!same("(-1)^k*H(2k)^2/k", 1, "(-1)^k*H(2k+2)^2/(k+1)", 0));
        assert!(!same("H(k)/(k+1)^127", 1, "H(k)/(2k+2)^127", 1));
        assert!(!same("H(k)/k^2", 1000000, "H(k)/(k+999999)^2", 1));
    }
}
