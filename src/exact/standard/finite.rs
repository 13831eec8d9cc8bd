//! Exact sums of the first terms of a standard sum.

use super::Standard;
use crate::algebra::{Field, Poly};
use crate::series::product_values;
use rug::Rational;
use std::collections::BTreeMap;

/// The total of c times the first n terms of `standard`, over the pairs (n, c) and the conjugate poles.
pub fn heads(standard: &Standard, wanted: &BTreeMap<i64, Poly>) -> Rational {
    let field = Field { modulus: standard.pole.clone() };
    let (mut values, mut done) = (product_values(&standard.product, 0), 0);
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
