//! The ring of sequences in k that are sums of terms c x^k r(k) Z(k).
//!
//! Here c is a constant, x is rational, r is a rational function and Z is a nested sum. A term may also have
//! rising factorials, though the sum of such a term need not be in the ring. The product of two
//! nested sums up to one k is their stuffle. An equation in this ring holds for all k past the poles.

use super::nest::{self, Layer, Nest};
use crate::algebra::words::stuffle;
use crate::algebra::{Combination, RationalFn};
use crate::formula::{Formula, Monomial};
use crate::series::Hypergeometric;
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;

/// All of a term but its rational function: `constant` `ratio`^k Z(k). Deeper ones are greater in the order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    depth: usize,
    pub nest: Nest,
    pub ratio: Rational,
    pub constant: Monomial,
    /// The powers of (c)_k, as in [`Hypergeometric`].
    pub rising: BTreeMap<Rational, i32>,
}

impl Shape {
    pub fn new(nest: Nest, ratio: Rational, constant: Monomial) -> Self {
        Self::of(nest, Hypergeometric { ratio, rising: BTreeMap::new() }, constant)
    }

    pub fn of(nest: Nest, Hypergeometric { ratio, rising }: Hypergeometric, constant: Monomial) -> Self {
        Self { depth: nest.len(), nest, ratio, constant, rising }
    }

    pub fn hypergeometric(&self) -> Hypergeometric {
        Hypergeometric { ratio: self.ratio.clone(), rising: self.rising.clone() }
    }

    /// The hypergeometric factor at k >= 0.
    fn factor_at(&self, k: i64) -> Rational {
        let mut value = self.ratio.clone().pow(k as u32);
        for (c, power) in &self.rising {
            value *= (0..k).map(|i| c.clone() + i).product::<Rational>().pow(*power);
        }
        value
    }
}

pub type Sequence = Combination<Shape, RationalFn>;

impl From<&Formula> for Sequence {
    fn from(constant: &Formula) -> Self {
        let term = |(monomial, c): (&Monomial, &Rational)| {
            (Shape::new(Nest::new(), 1.into(), monomial.clone()), c.clone().into())
        };
        constant.terms().map(term).collect()
    }
}

impl Sequence {
    /// `ratio`^k r(k).
    pub fn elementary(ratio: Rational, r: RationalFn) -> Self {
        Self::term(Shape::new(Nest::new(), ratio, Monomial::default()), r)
    }

    pub fn hypergeometric(factor: Hypergeometric, r: RationalFn) -> Self {
        Self::term(Shape::of(Nest::new(), factor, Monomial::default()), r)
    }

    pub fn of_nest(nest: &[Layer]) -> Self {
        Self::term(Shape::new(nest.to_vec(), 1.into(), Monomial::default()), Rational::from(1).into())
    }

    pub fn depth(&self) -> usize {
        self.keys().next_back().map_or(0, |shape| shape.depth)
    }

    /// The product with `ratio`^k r(k).
    pub fn times_elementary(&self, ratio: &Rational, r: &RationalFn) -> Self {
        let term = |(shape, own): (&Shape, &RationalFn)| {
            (Shape { ratio: shape.ratio.clone() * ratio, ..shape.clone() }, own.clone().mul(r))
        };
        self.terms().map(term).collect()
    }

    pub fn times_number(&self, c: impl Into<Rational>) -> Self {
        self.times_elementary(Rational::ONE, &c.into().into())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for (a, r) in self.terms() {
            for (b, s) in other.terms() {
                let (constant, from_square_roots) = a.constant.times(&b.constant);
                let factor = a.hypergeometric().times(&b.hypergeometric());
                let rational = r.clone().mul(s).scaled(from_square_roots);
                for (nest, count) in stuffle(&a.nest, &b.nest) {
                    terms.push((
                        Shape::of(nest, factor.clone(), constant.clone()),
                        rational.clone().scaled(count),
                    ));
                }
            }
        }
        terms.into_iter().collect()
    }

    /// The sequence with `change` applied to the constant of each term.
    pub fn with_constants(self, change: impl Fn(Formula) -> Formula) -> Self {
        let term = |(shape, r): (Shape, RationalFn)| {
            let constant = change(Formula::term(shape.constant.clone(), 1));
            Self::term(Shape { constant: Monomial::default(), ..shape }, r).times(&(&constant).into())
        };
        self.into_iter().map(term).sum()
    }

    /// What multiplies each nested sum at a k past every pole.
    pub fn coefficients_at(&self, k: i64) -> Combination<Nest, Formula> {
        let term = |(shape, r): (&Shape, &RationalFn)| {
            let size = r.at(k) * shape.factor_at(k);
            (shape.nest.clone(), Formula::term(shape.constant.clone(), size))
        };
        self.terms().map(term).collect()
    }

    /// The value at a k past every pole.
    pub fn at(&self, k: i64) -> Formula {
        self.coefficients_at(k).terms().map(|(nest, c)| c.scaled(nest::value(nest, k))).sum()
    }
}
