//! Relations among numbers that come with the digits they have, and no more.
//!
//! Integers with d digits in all can fit about d digits of any numbers. A relation's margin is
//! the digits that it fits beyond those: unrelated numbers show a margin of M about once in 10^M.

use super::{Outcome, Search, search};
use crate::numeric::Mag;
use rug::{Integer, Rational};
use std::f64::consts::{LN_2, LOG10_2};

/// The margin, in digits, from which a relation is believed.
pub const LEAST_MARGIN: f64 = 5.0;
/// How many last digits are taken to be wrong, in one search after another.
const WRONG_DIGITS: [u32; 3] = [0, 2, 5];

/// A number and a bound of its error, which is zero if it is exact.
#[derive(Clone, Debug)]
pub struct Datum {
    pub value: Rational,
    pub error: Rational,
}

pub struct Candidate {
    pub coefficients: Vec<Integer>,
    /// Infinite if the relation is exact.
    pub margin: f64,
    /// The last digits that must be wrong if the relation is true.
    pub wrong_digits: u32,
}

/// The best relation, believable or not, and the search that took the digits as they are.
pub fn search_data(data: &[Datum], limit: f64) -> (Option<Candidate>, Search) {
    let scale = data.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.value.denom()).lcm(x.error.denom()));
    let x: Vec<Integer> = data.iter().map(|x| (x.value.clone() * &scale).into_numer_denom().0).collect();
    let errors: Vec<Mag> = data.iter().map(|x| Mag::of_rational(&(x.error.clone() * &scale))).collect();
    let search_with = |wrong: u32| {
        let wider: Vec<Mag> = errors.iter().map(|&error| error * Mag::of(10f64.powi(wrong as i32))).collect();
        search(&x, &wider, limit)
    };
    let first = search_with(WRONG_DIGITS[0]);
    let mut found: Vec<Candidate> = first.candidates.iter().map(|m| judged(m, &x, &errors)).collect();
    for wrong in &WRONG_DIGITS[1..] {
        if first.outcome == Outcome::NoneBelowLimit || found.iter().any(|c| c.margin >= LEAST_MARGIN) {
            break;
        }
        found.extend(search_with(*wrong).candidates.iter().map(|m| judged(m, &x, &errors)));
    }
    // Of several exact relations, the shortest.
    let length = |c: &Candidate| Integer::from(Integer::dot(c.coefficients.iter().zip(&c.coefficients)));
    (
        found
            .into_iter()
            .min_by(|a, b| b.margin.total_cmp(&a.margin).then_with(|| length(a).cmp(&length(b)))),
        first,
    )
}

fn judged(m: &[Integer], x: &[Integer], errors: &[Mag]) -> Candidate {
    let sizes = || m.iter().map(Mag::of_integer);
    let noise: Mag = sizes().zip(errors).map(|(m, &error)| m * error).sum();
    let residual = Mag::of_integer(&Integer::dot(m.iter().zip(x)).into());
    let largest = sizes().zip(x).map(|(m, x)| m * Mag::of_integer(x)).fold(Mag::ZERO, Mag::max);
    let (mut margin, mut wrong_digits) = (f64::INFINITY, 0);
    if !noise.is_zero() {
        margin = (largest.log2() - noise.max(residual).log2() - rivals_log2(m)) * LOG10_2;
        wrong_digits = ((residual.log2() - noise.log2()) * LOG10_2).ceil().max(0.0) as u32;
    }
    Candidate { coefficients: m.to_vec(), margin, wrong_digits }
}

/// log2 of the number of integer vectors that are as simple as `m`. They are counted by their
/// largest entry and by the product of their entries, and the smaller count stands.
fn rivals_log2(m: &[Integer]) -> f64 {
    let sizes: Vec<f64> = m.iter().filter(|m| !m.is_zero()).map(|m| Mag::of_integer(m).log2()).collect();
    let (n, used) = (m.len(), sizes.len());
    let places: f64 = (0..used).map(|i| ((n - i) as f64 / (i + 1) as f64).log2()).sum();
    let by_largest = used as f64 * sizes.iter().copied().fold(0.0, f64::max);
    // At most P (log P + k - 1)^(k-1) / (k-1)! lists of k positive integers have a product up to P.
    let product: f64 = sizes.iter().sum();
    let spread: f64 = (1..used).map(|i| ((product * LN_2 + (used - 1) as f64) / i as f64).log2()).sum();
    places + used as f64 + by_largest.min(product + spread) + (n as f64).log2()
}
