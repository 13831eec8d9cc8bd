//! Standard sums.
//!
//! One with a simple pole and no sign diverges. It stands for its sum to K, less the powers of log K + gamma,
//! which cancel in a convergent series.

use crate::algebra::{Field, Poly};
use crate::exact::record::regularised_series;
use crate::formula::Formula;
use crate::series::{Product, product_values};
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// The sum over k >= 0 of `product` / (k + t)^`power`, where -t is a root of `pole`.
///
/// A rational t is in (0,1], and each harmonic number H(a k + b, r) takes just the j < a (k + t).
/// The real parts of an irrational t and its conjugates have their mean in [0,1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Standard {
    pub product: Product,
    pub pole: Poly,
    pub power: u32,
}

impl Standard {
    /// t, if it is rational.
    pub fn shift(&self) -> Option<Rational> {
        (self.pole.degree() == 1).then(|| self.pole.mean_shift())
    }

    pub fn weight(&self) -> u32 {
        self.product.weight() + self.power
    }

    /// The number of variables, once it is written in nested sums.
    pub fn depth(&self) -> u32 {
        self.product.factor_count() + 1
    }

    /// The least L for which the variables of those nested sums are multiples of 1/L.
    pub fn scale(&self) -> Integer {
        self.product.harmonics.keys().fold(self.pole.leading().numer().clone(), |lcm, h| lcm.lcm_u(h.step))
    }

    /// The order of the roots of unity that it involves, if t is rational.
    pub fn level(&self) -> Integer {
        self.scale() << u32::from(self.product.alternating)
    }

    /// `coefficient` times the sum, added over the conjugate poles, as a step writes it.
    pub fn series(&self, coefficient: &Poly) -> Formula {
        let fraction = Field { modulus: self.pole.clone() }.fraction(coefficient, self.power);
        regularised_series(&self.product, &fraction, 0)
    }

    /// The total of c times its first n terms, over the pairs (n, c) and over the conjugate poles.
    pub(super) fn first_terms(&self, wanted: &BTreeMap<i64, Poly>) -> Rational {
        let field = Field { modulus: self.pole.clone() };
        let mut values = product_values(&self.product, 0);
        let (mut head, mut total) = (Poly::default(), Poly::default());
        let mut added = 0;
        for (&count, coefficient) in wanted {
            for (k, value) in (added..count).zip(&mut values) {
                let inverse = field.inverse(&field.reduce(Poly::linear(-1, k)));
                let power = (1..self.power).fold(inverse.clone(), |power, _| field.mul(&power, &inverse));
                head = &head + &power.scaled(&value);
            }
            added = count;
            total = &total + &field.mul(&head, coefficient);
        }
        field.trace(&total)
    }
}
