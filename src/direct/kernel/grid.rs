//! How a block is dealt out to the lanes, and the base of the digits.

use super::digits::WAYS;
use crate::direct::walk::product_bound;
use crate::numeric::Mag;
use crate::series::Product;
use std::ops::Range;

/// The terms that enter the running sums between two carries.
pub const BATCH: usize = 2 * WAYS;

/// Each lane walks its own stretch of k. In a round it takes one run of terms for each way.
#[derive(Clone)]
pub struct Grid {
    /// log2 B.
    pub bits: u32,
    pub block: Range<i64>,
    pub lanes: usize,
    pub run: usize,
    pub rounds: usize,
}

impl Grid {
    /// For runs of at most about `longest` terms, and numbers of up to `length` bits.
    pub fn new(block: &Range<i64>, lanes: usize, longest: usize, length: u32) -> Self {
        let share = ((block.end - block.start) as usize).div_ceil(lanes * WAYS).max(1);
        let rounds = share.div_ceil(longest);
        // The sums of a product's columns must stay exact.
        let bits = (20..=48).rev().find(|bits| length / bits + 4 < 1 << (53 - bits)).unwrap_or(20);
        Self {
            bits,
            block: block.clone(),
            lanes,
            run: share.div_ceil(rounds).next_multiple_of(BATCH),
            rounds,
        }
    }

    pub fn stretch(&self) -> i64 {
        (self.rounds * WAYS * self.run) as i64
    }

    /// Past the terms that only fill the lanes.
    pub fn end(&self) -> i64 {
        self.block.start + self.stretch() * self.lanes as i64
    }

    pub fn bound(&self, product: &Product) -> Mag {
        product_bound(product, self.end())
    }

    /// The digit at place p is worth B^p.
    pub fn unit(&self, place: i32) -> Mag {
        Mag::pow2(i64::from(place) * i64::from(self.bits))
    }

    /// The highest place that is worth at most 2^log2.
    pub fn place_below(&self, log2: f64) -> i32 {
        (log2 / f64::from(self.bits)).floor() as i32
    }

    /// The lowest place that is worth four times `size`.
    pub fn place_above(&self, size: Mag) -> i32 {
        ((size.exponent() + 3).max(-1 << 30) as f64 / f64::from(self.bits)).ceil() as i32
    }
}
