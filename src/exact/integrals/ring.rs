//! Rational functions of y times iterated integrals from 0 to y, and perhaps a radical.
//!
//! Each letter is dy/(y - a) for a number a of a quadratic field. The rational functions are over Q, and all that is
//! irrational in a coefficient stands in its constant.

use crate::algebra::words::shuffle;
use crate::algebra::{Combination, Integral, Letter, Poly, RationalFn, Surd};
use crate::formula::{Formula, Monomial};
use rug::Rational;
use std::collections::BTreeMap;

/// The product of l_a^e over some points a, where l_a is 1 - y/a, or y if a is 0. Each e is between 0 and 1.
pub type Radical = BTreeMap<Surd, Rational>;

/// All of a term but its rational function: `constant` `radical` G(`word`; y). Longer words are greater in the order.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    length: usize,
    pub word: Integral,
    pub radical: Radical,
    pub constant: Monomial,
}

impl Shape {
    pub fn with_word(&self, word: Integral) -> Self {
        Self { length: word.len(), word, radical: self.radical.clone(), constant: self.constant.clone() }
    }

    pub fn with_radical(&self, radical: Radical) -> Self {
        Self { radical, ..self.clone() }
    }

    pub fn with_constant(&self, constant: Monomial) -> Self {
        Self { constant, ..self.clone() }
    }
}

pub type Function = Combination<Shape, RationalFn>;

/// The a of a letter of a [`Function`].
pub fn point_of(letter: &Letter) -> Surd {
    letter.point().expect("each letter of a function has one pole")
}

/// The least polynomial of a point, with the leading coefficient 1.
pub fn least_polynomial(a: &Surd) -> Poly {
    if a.b == 0 {
        Poly::linear(1, -a.a.clone())
    } else {
        Poly::new(vec![a.norm(), a.a.clone() * -2, 1.into()])
    }
}

/// The sum of e/(y - a), if that is a rational function over Q.
pub fn logarithmic_derivative(radical: &Radical) -> Option<RationalFn> {
    radical.iter().map(|(a, e)| Function::pole(a).scaled(e)).sum::<Function>().as_rational()
}

impl From<RationalFn> for Function {
    fn from(r: RationalFn) -> Self {
        Self::term(Shape::default(), r)
    }
}

impl From<&Formula> for Function {
    fn from(constant: &Formula) -> Self {
        constant
            .terms()
            .map(|(monomial, c)| (Shape::default().with_constant(monomial.clone()), c.clone().into()))
            .collect()
    }
}

impl Function {
    pub fn number(value: impl Into<Rational>) -> Self {
        RationalFn::from(value.into()).into()
    }

    pub fn variable() -> Self {
        RationalFn::linear_power(1, 0, 1).into()
    }

    pub fn of_word(word: Integral) -> Self {
        Self::term(Shape::default().with_word(word), Rational::from(1).into())
    }

    /// l_a.
    pub fn line(a: &Surd) -> Self {
        if *a == 0.into() {
            return Self::variable();
        }
        Self::number(1).plus(Self::variable().times_constant(&(&a.recip().negated()).into()))
    }

    /// 1/(y - a). If a is irrational, that is y less its conjugate, over its least polynomial.
    pub fn pole(a: &Surd) -> Self {
        let inverse = RationalFn::from(&least_polynomial(a)).pow(-1);
        if a.b == 0 {
            return inverse.into();
        }
        Self::variable().plus((&Formula::from(&a.conjugate().negated())).into()).times_rational(&inverse)
    }

    /// The rational function over Q that it is, if it is one.
    pub fn as_rational(&self) -> Option<RationalFn> {
        let is_rational = self.keys().all(|shape| *shape == Shape::default());
        is_rational.then(|| self.terms().next().map(|(_, r)| r.clone()).unwrap_or_default())
    }

    pub fn weight(&self) -> usize {
        self.keys().next_back().map_or(0, |shape| shape.length)
    }

    pub fn times_rational(&self, factor: &RationalFn) -> Self {
        self.terms().map(|(shape, r)| (shape.clone(), r.clone().mul(factor))).collect()
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        self.times_rational(&factor.into().into())
    }

    pub fn times_constant(&self, factor: &Formula) -> Self {
        self.times(&factor.into())
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(other.scaled(-1))
    }

    /// The words multiply by their shuffle.
    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for (a, r) in self.terms() {
            for (b, s) in other.terms() {
                let (constant, from_square_roots) = a.constant.times(&b.constant);
                let (radical, whole) = product_of_radicals(&a.radical, &b.radical);
                let shape = Shape { radical, constant, ..Shape::default() };
                let mut product = Self::term(shape, r.clone().mul(s).scaled(from_square_roots));
                for point in whole {
                    product = product.times(&Self::line(point));
                }
                for (word, count) in shuffle(&a.word, &b.word) {
                    terms.extend(
                        product
                            .terms()
                            .map(|(shape, r)| (shape.with_word(word.clone()), r.clone().scaled(count))),
                    );
                }
            }
        }
        terms.into_iter().collect()
    }

    /// The derivative of G(a, w) is G(w)/(y - a), and that of l_a^e is e l_a^e/(y - a).
    pub fn derivative(&self) -> Self {
        let mut parts = Vec::new();
        for (shape, r) in self.terms() {
            parts.push(Self::term(shape.clone(), r.derivative()));
            for (a, e) in &shape.radical {
                parts.push(Self::term(shape.clone(), r.clone().scaled(e)).times(&Self::pole(a)));
            }
            if let Some((first, rest)) = shape.word.split_first() {
                parts.push(
                    Self::term(shape.with_word(rest.to_vec()), r.clone())
                        .times(&Self::pole(&point_of(first))),
                );
            }
        }
        parts.into_iter().sum()
    }

    /// The first radical of a term that has one.
    pub fn radical(&self) -> Option<&Radical> {
        self.keys().map(|shape| &shape.radical).find(|radical| !radical.is_empty())
    }
}

/// The product, and the points whose exponents have come to 1 or more. Their l_a is still to be multiplied in.
fn product_of_radicals<'a>(a: &Radical, b: &'a Radical) -> (Radical, Vec<&'a Surd>) {
    let (mut product, mut whole) = (a.clone(), Vec::new());
    for (point, e) in b {
        let sum = product.remove(point).unwrap_or_default() + e;
        whole.extend((sum >= 1).then_some(point));
        product.extend((!sum.is_integer()).then(|| (point.clone(), sum.rem_floor())));
    }
    (product, whole)
}
