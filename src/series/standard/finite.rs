//! Exact sums of the first terms.

use super::Standard;
use crate::algebra::{Field, Poly};
use crate::series::{Product, Summand};
use crate::syntax::harmonic_number;
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::ops::Range;

/// The product at k = `first`, `first` + 1, ...
pub fn values(product: &Product, first: i64) -> impl Iterator<Item = Rational> {
    let mut harmonics: Vec<Rational> =
        product.harmonics.keys().map(|h| harmonic_number(h.argument(first), h.order)).collect();
    (first..).map(move |k| {
        let mut value = Rational::from(if product.alternating && k % 2 != 0 { -1 } else { 1 });
        for ((h, power), harmonic) in product.harmonics.iter().zip(&mut harmonics) {
            value *= harmonic.clone().pow(*power);
            (h.argument(k) + 1..=h.argument(k + 1))
                .for_each(|n| *harmonic += Rational::from((1, n)).pow(h.order));
        }
        value
    })
}

pub fn partial_sum(summand: &Summand, range: Range<i64>) -> Rational {
    let mut sum = Rational::new();
    for term in summand.terms() {
        range
            .clone()
            .zip(values(&term.product, range.start))
            .for_each(|(k, value)| sum += value * term.rational.at(k));
    }
    sum
}

/// The total of c times the first n terms of `standard`, over the pairs (n, c) and the conjugate poles.
pub fn heads(standard: &Standard, wanted: &BTreeMap<i64, Poly>) -> Rational {
    let field = Field { modulus: standard.pole.clone() };
    let (mut values, mut done) = (values(&standard.product, 0), 0);
    let (mut head, mut total) = (Poly::default(), Poly::default());
    for (&count, coefficient) in wanted {
        for (k, value) in (done..count).zip(&mut values) {
            let inverse = field.inverse(&field.reduce(Poly::linear(-1, k)));
            let power = (1..standard.power).fold(inverse.clone(), |power, _| field.mul(&power, &inverse));
            head = &head + &power.scaled(&value);
        }
        done = count;
        total = &total + &field.mul(&head, coefficient);
    }
    field.trace(&total)
}
