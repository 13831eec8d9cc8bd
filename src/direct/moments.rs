//! Moments: S_j, the sum over a block of P(k) / k^j for a product P of harmonic numbers.
//!
//! Far from its poles, R(k) is a series in 1/k. So one set of moments gives the block's
//! share of every sum with the same P, however many sums and poles there are. Each
//! P(k)/k^j comes from the one before by a division by k.

use super::kernel::{self, DIGIT_BITS, Kernel};
use super::walk::{Walk, product_bound};
use crate::numeric::{Ball, Mag};
use crate::series::Product;
use rug::Integer;
use std::ops::Range;

/// What is asked of the moments: each P(k)/k^j to within about 2^-(bits + j * reach).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Accuracy {
    /// A multiple of [`DIGIT_BITS`].
    pub bits: u32,
    /// log2 of a point past all poles. The series' coefficients grow by this much a step.
    pub reach: u32,
}

/// The digits, in base 2^DIGIT_BITS, that each quotient needs.
pub struct Layout {
    /// Digits before the point. Digits are numbered from the highest.
    pub whole: usize,
    /// `windows[j]` holds the digits of P(k)/k^j that can be non-zero and that matter.
    pub windows: Vec<Range<usize>>,
}

impl Layout {
    fn new(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> Self {
        let bound = product_bound(product, block.end).log2();
        let whole = (bound as u32 + 2).div_ceil(DIGIT_BITS) as usize;
        let end =
            |j: usize| whole + (accuracy.bits + j as u32 * accuracy.reach).div_ceil(DIGIT_BITS) as usize;
        let (base, least) = (f64::from(DIGIT_BITS).exp2(), block.start as f64);
        let mut windows = vec![Range { start: 0, end: end(0) }];
        // A bound of the first digit. Once it is below k/2, its quotient is zero.
        let mut first = (bound - f64::from(DIGIT_BITS) * (whole - 1) as f64).exp2() + 2.0;
        loop {
            let mut start = windows[windows.len() - 1].start;
            if first <= least / 2.0 {
                start += 1;
                first = (first + 4.0) * base;
            }
            first = first / least * 1.0001 + 1.0;
            // The ends grow with j, so the sizes are compared, not the digits.
            let j = windows.len() as f64;
            if j * (least.log2() - f64::from(accuracy.reach)) > f64::from(accuracy.bits) + bound {
                return Self { whole, windows };
            }
            windows.push(start..end(windows.len()).max(start + 1).max(windows[windows.len() - 1].end));
        }
    }

    /// Bits after the point in P(k)/k^j.
    pub fn bits(&self, j: usize) -> u32 {
        (self.windows[j].end - self.whole) as u32 * DIGIT_BITS
    }
}

/// Steps of long division for each k.
pub fn cost(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> f64 {
    let fall = (block.start as f64).log2() - f64::from(accuracy.reach);
    let bits = f64::from(accuracy.bits) + product_bound(product, block.end).log2();
    (bits / fall) * (bits / f64::from(2 * DIGIT_BITS) + 1.5)
}

/// S_1, S_2, ... over a block that starts at 4096 or later, as far as they matter.
pub fn compute(product: &Product, block: &Range<i64>, accuracy: Accuracy, kernel: Kernel) -> Vec<Ball> {
    let layout = Layout::new(product, block, accuracy);
    let mut sums = vec![Integer::new(); layout.windows.len()];
    let (done, vector_error) = kernel::add_quotients(kernel, product, block, &layout, &mut sums);

    // The portable path, which also takes the terms that do not fill a vector.
    let rest = done..block.end;
    let mut error = vector_error;
    if !rest.is_empty() {
        let mut walk = Walk::new(product, &rest, layout.bits(0));
        error = error.max(walk.error);
        for k in rest {
            let quotient = walk.next();
            for (j, sum) in sums.iter_mut().enumerate().skip(1) {
                *quotient <<= layout.bits(j) - layout.bits(j - 1);
                *quotient /= k as u64;
                *sum += &*quotient;
            }
        }
    }

    // A division shrinks the error before it by k, and adds less than its last digit.
    let count = Mag::of((block.end - block.start) as f64);
    let moment = |(j, sum): (usize, &Integer)| {
        let bits = i64::from(layout.bits(j));
        error = error.over(Mag::new(block.start as f64, 0)) + Mag::pow2(-bits);
        Ball::from_fixed(sum, bits, error * count)
    };
    sums.iter().enumerate().skip(1).map(moment).collect()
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
