//! The direct route's value, at whatever precision the later steps come to need.

use super::{Evidence, Quantity};
use crate::base::error::{Error, Result};
use crate::direct::{self, Direct};
use crate::numeric::precision::GUARD_BITS;
use crate::numeric::{Ball, Mag};

/// Further sums use few precisions, so that they share the weights of their tails.
pub const PRECISION_STEP: u32 = 256;

/// At least `bits`, and a multiple of `step` once the guard bits are added.
fn shared_precision(bits: u32, step: u32) -> u32 {
    (bits + GUARD_BITS).next_multiple_of(step) - GUARD_BITS
}

pub struct DirectValue<'a> {
    pub quantity: Quantity<'a>,
    /// The sum that the evidence describes, with the number of terms that the user asked for.
    stated: Direct,
    best: Ball,
}

impl<'a> DirectValue<'a> {
    pub fn new(quantity: Quantity<'a>, stated: Direct) -> Result<Self> {
        let best = stated.value();
        if !best.is_finite() {
            return Err(Error::invalid("the direct sum has no error bound: a block of its terms is missing"));
        }
        Ok(Self { quantity, stated, best })
    }

    pub fn terms(&self) -> u64 {
        self.stated.terms
    }

    pub fn stated(&self) -> Ball {
        self.stated.value()
    }

    /// Whether the stated sum has no correct bit, as when its terms cancel.
    pub fn is_blank(&self) -> bool {
        self.stated().accuracy() == 0 || self.stated().is_exact_zero()
    }

    /// Puts a better sum in place of the stated one.
    pub fn restate(&mut self, better: Direct) -> Result<()> {
        self.best = self.agreeing(better.value())?;
        self.stated = better;
        Ok(())
    }

    /// The ball at hand if it has `bits` correct bits; else a new sum, which must agree.
    /// The value must be known not to be zero.
    pub fn with(&mut self, bits: u32) -> Result<Ball> {
        if self.best.accuracy() < i64::from(bits) {
            let radius = self.radius_for(bits);
            let shared = shared_precision(bits, self.step_towards(bits));
            self.best = self.agreeing(self.quantity.to_radius(shared, radius)?.value())?;
        }
        Ok(self.best.clone())
    }

    /// A sum with extra factors shares nothing with others, so it takes two long steps to the end of a search.
    fn step_towards(&self, bits: u32) -> u32 {
        let Quantity::Series(series) = self.quantity else { return PRECISION_STEP };
        if series.is_plain() {
            return PRECISION_STEP;
        }
        let half = direct::recurrences::cheap_bits(series.summand()) / 2;
        if bits > half / 2 { PRECISION_STEP + half } else { PRECISION_STEP }
    }

    /// The error that leaves a number of this size `bits` correct bits.
    pub fn radius_for(&self, bits: u32) -> Mag {
        self.best.lower().shift(-i64::from(bits) - 2)
    }

    /// Checks the stated sum against one with another cutoff.
    pub fn get_second_opinion(&self) -> Result<()> {
        self.agreeing(self.quantity.second_opinion(&self.stated)?).map(drop)
    }

    fn agreeing(&self, other: Ball) -> Result<Ball> {
        if other.overlaps(&self.best) {
            return Ok(other);
        }
        Err(Error::invalid("direct sums with different cutoffs disagree"))
    }

    pub fn describe(&self, evidence: &mut Evidence) {
        (evidence.terms, evidence.tail_order) = (self.stated.terms, self.stated.order);
        if self.stated.is_cut_short {
            let short =
                format!("the terms fall geometrically, so only the first {} matter", self.stated.terms);
            evidence.note =
                if evidence.note.is_empty() { short } else { format!("{}; {short}", evidence.note) };
        }
        evidence.direct_bound = self.stated().rad().to_text();
    }
}
