//! Moments: S_j, the sum over a block of P(k) / k^j for a product P of harmonic numbers.
//!
//! Far from its poles, R(k) is a series in 1/k. So one set of moments gives the block's
//! share of every sum with the same P, however many sums and poles there are. The portable
//! kernel here gets each P(k)/k^j from the one before by a division by k.

use super::walk::{self, Walk, product_bound};
use crate::numeric::{Ball, Mag};
use crate::series::Product;
use rug::Integer;
use std::ops::Range;

/// Accuracies go in steps of this many bits, so that saved blocks serve other runs.
pub const ACCURACY_STEP: u32 = 50;

/// What is asked of the moments: each P(k)/k^j to within about 2^-(bits + j * reach).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Accuracy {
    /// A multiple of [`ACCURACY_STEP`].
    pub bits: u32,
    /// log2 of a point past all poles. The series' coefficients grow by this much a step.
    pub reach: u32,
}

/// The number of moments that matter.
pub fn count(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> usize {
    let fall = (block.start as f64).log2() - f64::from(accuracy.reach);
    ((f64::from(accuracy.bits) + product_bound(product, block.end).log2()) / fall) as usize
}

/// Nanoseconds of [`by_division`] for each k, roughly.
pub fn cost(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> f64 {
    walk::cost(product, accuracy.bits)
        + count(product, block, accuracy) as f64 * (4.0 + f64::from(accuracy.bits) / 40.0)
}

/// S_1, S_2, ... over a block that starts at 4096 or later, as far as they matter.
pub fn by_division(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> Vec<Ball> {
    let count = count(product, block, accuracy);
    let bits = |j: usize| accuracy.bits + (j as u32 * accuracy.reach).next_multiple_of(64);
    let (mut sums, mut walk) = (vec![Integer::new(); count], Walk::new(product, block, bits(0)));
    for k in block.clone() {
        let quotient = walk.next();
        for (j, sum) in sums.iter_mut().enumerate() {
            *quotient <<= bits(j + 1) - bits(j);
            *quotient /= k as u64;
            *sum += &*quotient;
        }
    }
    // A division shrinks the error before it by k, and adds less than its last digit.
    let (mut error, length) = (walk.error, Mag::of((block.end - block.start) as f64));
    let moment = |(j, sum): (usize, &Integer)| {
        let bits = i64::from(bits(j + 1));
        error = error.over(Mag::new(block.start as f64, 0)) + Mag::pow2(-bits);
        Ball::from_fixed(sum, bits, error * length)
    };
    sums.iter().enumerate().map(moment).collect()
}

/// The moments of a whole range, from those of its blocks.
pub struct Moments {
    /// `sums[j - 1]` is S_j.
    pub sums: Vec<Ball>,
    /// A bound of the sum of |P(k)|.
    pub mass: Mag,
}

impl Moments {
    /// S_1 to S_length. A block that stops short adds only the bound of what it left out.
    pub fn join<'a>(
        product: &Product,
        blocks: impl Iterator<Item = (&'a Range<i64>, &'a [Ball])>,
        length: usize,
    ) -> Self {
        let mut total = Self { sums: vec![Ball::zero(64); length], mass: Mag::ZERO };
        for (block, moments) in blocks {
            let mut bound = product_bound(product, block.end) * Mag::of((block.end - block.start) as f64);
            total.mass += bound;
            for (j, sum) in total.sums.iter_mut().enumerate() {
                bound = bound.over(Mag::new(block.start as f64, 0));
                *sum = match moments.get(j) {
                    Some(moment) => &sum.with_prec(sum.prec().max(moment.prec() + 32)) + moment,
                    None => sum.clone().widen(bound),
                };
            }
        }
        total
    }
}
