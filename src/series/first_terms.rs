//! Exact values of plain terms, and of their finite sums.

use super::{Product, Summand};
use crate::syntax::harmonic_number;
use rug::Rational;
use rug::ops::Pow;
use std::ops::Range;

/// The product at k = `first`, `first` + 1, ...
pub fn product_values(product: &Product, first: i64) -> impl Iterator<Item = Rational> {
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
            .zip(product_values(&term.product, range.start))
            .for_each(|(k, value)| sum += value * term.rational.at(k));
    }
    sum
}
