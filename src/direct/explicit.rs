//! Terms added one at a time, for any summand.

use super::{blocks, walk};
use crate::numeric::{Ball, Mag};
use crate::series::{Summand, Term};
use rayon::prelude::*;
use rug::{Assign, Integer};
use std::ops::Range;

/// The sum over `range`. Error: about 2^-prec of the largest term, whatever the length.
pub fn sum(summand: &Summand, range: &Range<i64>, prec: u32) -> Ball {
    total(summand.terms().iter().map(|term| term_sum(term, range, prec)), prec)
}

/// [`sum`], with a long range split over the threads.
pub fn in_parallel(summand: &Summand, range: Range<i64>, prec: u32) -> Ball {
    if (range.end - range.start) * i64::from(prec) < 1 << 26 {
        return sum(summand, &range, prec);
    }
    let parts: Vec<Ball> = blocks::split(range).par_iter().map(|block| sum(summand, block, prec)).collect();
    total(parts, prec)
}

pub fn total(parts: impl IntoIterator<Item = Ball>, prec: u32) -> Ball {
    parts.into_iter().fold(Ball::zero(prec + 32), |total, part| &total + &part)
}

fn term_sum(term: &Term, range: &Range<i64>, prec: u32) -> Ball {
    let count = (range.end - range.start).max(1);
    // The errors of H grow with the steps, and each enters every later term.
    let bits = prec + 2 * count.ilog2() + 2 * term.product.log_power();
    let mut sides: [Integer; 3] = Default::default();
    let size = |[top, bottom, _]: &[Integer; 3]| {
        i64::from(top.significant_bits()) - i64::from(bottom.significant_bits())
    };
    // Small terms are scaled up, so that the fixed point keeps their digits.
    let mut smallness = i64::MAX;
    for k in [range.start, range.start + 1, range.end] {
        term.rational.assign_sides(k, &mut sides);
        smallness = if sides[0] == 0 { smallness } else { smallness.min(-size(&sides)) };
    }
    let shift = if smallness == i64::MAX { 0 } else { smallness.max(0) as u32 };

    let (mut sum, mut value, mut largest) = (Integer::new(), Integer::new(), -i64::from(shift));
    let error_of_each = walk::for_each(&term.product, range, bits, |k, product| {
        term.rational.assign_sides(k, &mut sides);
        if sides[0] == 0 {
            return;
        }
        largest = largest.max(size(&sides) + 1);
        value.assign(product << shift);
        if sides[0] != 1 {
            value *= &sides[0];
        }
        value /= &sides[1];
        sum += &value;
    });
    let unit = i64::from(bits + shift);
    let error = (Mag::pow2(-unit) + error_of_each.shift(largest)) * Mag::of(count as f64);
    Ball::from_fixed(&sum, unit, error).with_prec(bits + 32).mul_rational(term.rational.scale())
}
