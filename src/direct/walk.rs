//! A product of harmonic numbers at consecutive k, in fixed point.

use super::harmonic;
use crate::base::memo::Memo;
use crate::numeric::Mag;
use crate::series::{Harmonic, Product};
use rug::ops::Pow;
use rug::{Assign, Integer};
use std::ops::Range;

/// An upper bound of |product| for all k < end, at least 1, with room for rounding errors.
pub fn product_bound(product: &Product, end: i64) -> Mag {
    let bound = |h: &Harmonic| if h.order == 1 { 1.5 + (h.argument(end).max(1) as f64).ln() } else { 2.0 };
    product.harmonics.iter().fold(Mag::ONE, |all, (h, power)| all * Mag::of(bound(h)).pow(*power))
}

/// Nanoseconds for a step of a [`Walk`], roughly.
pub fn cost(product: &Product, bits: u32) -> f64 {
    let limbs = f64::from(bits) / 64.0;
    50.0 + 3.0 * limbs + f64::from(product.factor_count().max(1).ilog2()) * (80.0 + 4.0 * limbs.powf(1.6))
}

/// The most bits, over all its k, of a walk that is kept for other sums.
const LONGEST_KEPT: i64 = 1 << 21;

/// Visits each k with the product there, in units of 2^-bits. Returns the error of every value, as a real number.
pub fn for_each(
    product: &Product,
    range: &Range<i64>,
    bits: u32,
    mut visit: impl FnMut(i64, &Integer),
) -> Mag {
    type ValuesAndError = (Vec<Integer>, Mag);
    static KEPT: Memo<(Product, Range<i64>, u32), ValuesAndError> = Memo::new(64);
    if (range.end - range.start) * i64::from(bits) > LONGEST_KEPT {
        let mut walk = Walk::new(product, range, bits);
        range.clone().for_each(|k| visit(k, walk.next()));
        return walk.error;
    }
    let (values, error) = &*KEPT.get((product.clone(), range.clone(), bits), || {
        let mut walk = Walk::new(product, range, bits);
        (range.clone().map(|_| walk.next().clone()).collect(), walk.error)
    });
    range.clone().zip(values).for_each(|(k, value)| visit(k, value));
    *error
}

pub struct Walk {
    factors: Vec<(Harmonic, u32, Integer)>,
    alternating: bool,
    k: i64,
    bits: u32,
    one: Integer,
    value: Integer,
    scratch: Integer,
    /// The error of every value in the range, as a real number.
    pub error: Mag,
}

impl Walk {
    /// Each step truncates `a` quotients for H(a k + b) and one product for each factor.
    /// An error in one factor is magnified by at most the bound of the product.
    pub fn new(product: &Product, range: &Range<i64>, bits: u32) -> Self {
        let unit = Mag::pow2(-i64::from(bits));
        let mut error = Mag::ZERO;
        let start = |(&h, &power): (&Harmonic, &u32)| {
            let (value, first_error) = harmonic::value(h.argument(range.start), h.order, bits);
            let steps = f64::from(h.step) * (range.end - range.start) as f64;
            error += (first_error + Mag::of(steps + 2.0) * unit) * Mag::of(power.into());
            (h, power, value)
        };
        let factors = product.harmonics.iter().map(start).collect();
        Self {
            factors,
            alternating: product.alternating,
            k: range.start,
            bits,
            one: Integer::from(1) << bits,
            value: Integer::new(),
            scratch: Integer::new(),
            error: error * product_bound(product, range.end),
        }
    }

    /// The product at the next k, in units of 2^-bits. The caller may overwrite it.
    pub fn next(&mut self) -> &mut Integer {
        if self.factors.is_empty() {
            self.value.assign(&self.one);
        }
        for (i, (_, power, harmonic)) in self.factors.iter().enumerate() {
            if i == 0 {
                assign_power(&mut self.value, harmonic, *power, self.bits);
            } else {
                assign_power(&mut self.scratch, harmonic, *power, self.bits);
                self.value *= &self.scratch;
                self.value >>= self.bits;
            }
        }
        if self.alternating && self.k % 2 != 0 {
            self.value *= -1;
        }
        self.k += 1;
        for (h, _, harmonic) in &mut self.factors {
            for n in h.argument(self.k - 1) + 1..=h.argument(self.k) {
                match (n as u64).checked_pow(h.order) {
                    Some(word) => self.scratch.assign(&self.one / word),
                    None => self.scratch = &self.one / Integer::from(n).pow(h.order),
                }
                *harmonic += &self.scratch;
            }
        }
        &mut self.value
    }
}

fn assign_power(result: &mut Integer, base: &Integer, power: u32, bits: u32) {
    result.assign(base);
    for bit in (0..power.ilog2()).rev() {
        result.square_mut();
        *result >>= bits;
        if power >> bit & 1 == 1 {
            *result *= base;
            *result >>= bits;
        }
    }
}
