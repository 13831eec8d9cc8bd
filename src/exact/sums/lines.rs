//! Sequences that hold from some index on, and their values along a line a n + b.

use super::nest::{Layer, Nest, UpperLimit, ceiling};
use super::ring::Sequence;
use super::summation::Summation;
use crate::algebra::{Combination, Poly, RationalFn};
use crate::base::error::Error;
use crate::exact::obstacle::{Attempt, stay_within};
use crate::series::Hypergeometric;
use crate::syntax::Expr;
use rug::Rational;
use rug::ops::Pow;

/// Along a line of slope a, a nested sum of depth d becomes a^d of them.
const MOST_NESTS: u64 = 1000;

/// `slope` n + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub slope: i64,
    pub offset: i64,
}

impl Line {
    pub fn new(slope: i64, offset: i64) -> Self {
        Self { slope, offset }
    }

    /// `None` unless the coefficients are small integers.
    pub fn of(line: &Poly) -> Option<Self> {
        let [offset, slope] =
            [0, 1].map(|i| Some(line.coefficient(i)).filter(|c| c.is_integer())?.numer().to_i32());
        Some(Self::new(slope?.into(), offset?.into()))
    }

    pub fn at(self, n: i64) -> i64 {
        self.slope * n + self.offset
    }

    pub fn plus(self, offset: i64) -> Self {
        Self::new(self.slope, self.offset + offset)
    }

    /// The least n from which a rising line is at least `bound`.
    pub fn reaches(self, bound: i64) -> i64 {
        -(self.offset - bound).div_euclid(self.slope)
    }

    pub fn to_expr(self, letter: &str) -> Expr {
        Expr::polynomial(&Poly::linear(self.slope, self.offset), letter)
    }
}

/// Something that equals `sequence` at every index from `from` on.
#[derive(Clone, Default)]
pub struct Eventual {
    pub sequence: Sequence,
    pub from: i64,
}

impl Eventual {
    /// A sequence itself, which has values past its last pole.
    pub fn of(sequence: Sequence) -> Self {
        let roots = denominators(&sequence).into_iter().map(|z| 1 - ceiling(&z));
        Self { from: roots.fold(0, i64::max), sequence }
    }

    /// Zero, from an index on.
    pub fn zero_from(from: i64) -> Self {
        Self { sequence: Sequence::default(), from }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { sequence: self.sequence.times(&other.sequence), from: self.from.max(other.from) }
    }

    pub fn times_number(&self, c: impl Into<Rational>) -> Self {
        Self { sequence: self.sequence.times_number(c), from: self.from }
    }
}

impl std::iter::Sum for Eventual {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let (sequences, starts): (Vec<_>, Vec<_>) = parts.map(|part| (part.sequence, part.from)).unzip();
        Self { sequence: sequences.into_iter().sum(), from: starts.into_iter().fold(0, i64::max) }
    }
}

/// The z of each factor k + z in a denominator.
pub fn denominators(sequence: &Sequence) -> Vec<Rational> {
    let factors = sequence
        .terms()
        .flat_map(|(_, r)| r.side(-1))
        .flat_map(|(f, _)| crate::algebra::irreducible_factors(f));
    factors.filter(|f| f.degree() == 1).map(|f| f.mean_shift()).collect()
}

/// Z(a n) in sums up to n. A variable y = a y' has y' in one of a classes. In class number i, counted from 0,
/// ceil(y) is a ceil(y') + i + 1 - a.
fn stretched(nest: &[Layer], a: i64) -> Combination<Nest> {
    let Some((outer, inner)) = nest.split_first() else { return Combination::of(Nest::new()) };
    let (inner, mut terms) = (stretched(inner, a), Vec::new());
    for i in 0..a {
        let layer =
            Layer::through(&(outer.variable(i + 1) / a), outer.exponent, outer.ratio.clone().pow(a as u32));
        let size = outer.ratio.clone().pow((i + 1 - a) as i32) / Rational::from(a).pow(outer.exponent);
        terms.extend(
            inner.terms().map(|(rest, c)| ([std::slice::from_ref(&layer), rest].concat(), size.clone() * c)),
        );
    }
    terms.into_iter().collect()
}

/// h(a n + b). Here (c)_(m+b) is (c)_m times b further factors, and (c)_(a n) is a^(a n) times the ((c + i)/a)_n for i < a.
fn hypergeometric_along(h: &Hypergeometric, Line { slope: a, offset: b }: Line) -> Sequence {
    let mut factor = Hypergeometric { ratio: h.ratio.clone().pow(a as u32), ..Hypergeometric::default() };
    let mut rational = RationalFn::from(h.ratio.clone().pow(b as i32));
    for (c, power) in &h.rising {
        let rising = (0..a).map(|i| ((c.clone() + i) / a, *power)).collect();
        factor = factor.times(&Hypergeometric { ratio: Rational::from(a).pow(a as i32 * power), rising });
        for i in b.min(0)..b.max(0) {
            rational = rational.mul(&RationalFn::linear_power(a, c.clone() + i, b.signum() as i32 * power));
        }
    }
    Sequence::hypergeometric(factor, rational)
}

impl Summation {
    /// f(a n + b), as a sequence in n. The line must end where f holds.
    pub fn along(&mut self, f: &Eventual, line: Line) -> Attempt<Eventual> {
        if line.slope < 0 || (line.slope == 0 && line.offset < f.from) {
            return Err(Error::Internal("a sequence was taken where it does not hold".into()).into());
        }
        if line.slope == 0 {
            return Ok(Eventual { sequence: (&f.sequence.at(line.offset)).into(), from: 0 });
        }
        let count = line.slope.unsigned_abs().saturating_pow(f.sequence.depth() as u32);
        stay_within("the number of residue classes in a nested sum", count, MOST_NESTS)?;
        let (inner, limit) =
            (Poly::linear(line.slope, line.offset), UpperLimit::up_to((line.offset, line.slope)));
        let mut parts = Vec::new();
        for (shape, r) in f.sequence.terms() {
            let classes = stretched(&shape.nest, line.slope).into_iter();
            let nested: Sequence =
                classes.map(|(nest, c)| self.up_to(&nest, limit.clone()).times_number(c)).sum();
            let constant = Sequence::from(&crate::formula::Formula::term(shape.constant.clone(), 1));
            let factor = hypergeometric_along(&shape.hypergeometric(), line).times(&constant);
            parts.push(nested.times(&factor.times_elementary(Rational::ONE, &r.at_linear(&inner))));
        }
        Ok(Eventual { sequence: parts.into_iter().sum(), from: line.reaches(f.from).max(0) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sequence_along_a_line_has_its_values() {
        let nest =
            [Layer::through(&(1, 3).into(), 2, (-2).into()), Layer::through(&0.into(), 1, (1, 3).into())];
        let h = Hypergeometric { ratio: (-1, 2).into(), rising: [((1, 2).into(), 1), (1.into(), -2)].into() };
        let f = Eventual::of(
            Sequence::of_nest(&nest).times(&Sequence::hypergeometric(h, RationalFn::linear_power(1, -2, -1))),
        );
        for line in [Line::new(1, -3), Line::new(2, 3), Line::new(3, -4), Line::new(0, 5)] {
            let moved = Summation::default().along(&f, line).unwrap();
            for n in moved.from..moved.from + 3 {
                assert_eq!(moved.sequence.at(n), f.sequence.at(line.at(n)), "{line:?} at {n}");
            }
        }
    }
}
