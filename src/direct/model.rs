//! Power series in u = N/x on 0 < u <= 1, in fixed point, with one bound for all errors.
//!
//! A function is written as c_0 + ... + c_(L-1) u^(L-1) + u^L g(u), and its norm is
//! |c_0| + ... + |c_(L-1)| + sup |g|. The norm of a product is at most the product of the
//! norms, so one number, the norm of (function - stored polynomial), can follow every step.

use super::fixed_point;
use crate::algebra::{Poly, RationalFn};
use crate::numeric::{Ball, Mag};
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Assign, Integer, Rational};

#[derive(Clone, Debug)]
pub struct Model {
    /// In units of 2^-bits.
    pub coefficients: Vec<Integer>,
    pub bits: u32,
    pub error: Mag,
}

impl Model {
    /// The constant 1, with room for `length` coefficients.
    pub fn one(length: usize, bits: u32) -> Self {
        let mut coefficients = vec![Integer::new(); length];
        coefficients[0] = Integer::from(1) << bits;
        Self { coefficients, bits, error: Mag::ZERO }
    }

    pub fn from_balls(balls: &[Ball], bits: u32, remainder: Mag) -> Self {
        let (coefficients, errors): (_, Vec<Mag>) =
            balls.iter().map(|ball| ball.to_fixed(bits.into())).unzip();
        Self { coefficients, bits, error: remainder + errors.into_iter().sum() }
    }

    fn norm_of(&self, coefficients: &[Integer]) -> Mag {
        coefficients.iter().map(Mag::of_integer).sum::<Mag>().shift(-i64::from(self.bits))
    }

    /// The error of one truncation in each coefficient.
    fn rounding(&self) -> Mag {
        Mag::of(self.coefficients.len() as f64).shift(-i64::from(self.bits))
    }

    /// Keeps `length` coefficients, and moves the rest into the error.
    pub fn truncated(mut self, length: usize) -> Self {
        self.error += self.norm_of(self.coefficients.get(length..).unwrap_or_default());
        self.coefficients.truncate(length);
        self
    }

    pub fn add(&mut self, other: &Self) {
        self.coefficients.iter_mut().zip(&other.coefficients).for_each(|(a, b)| *a += b);
        self.error += other.error;
    }

    /// `self * factor * u^power`.
    pub fn scaled(mut self, factor: &Rational, power: usize) -> Self {
        let length = self.coefficients.len();
        for c in &mut self.coefficients {
            *c *= factor.numer();
            *c /= factor.denom();
        }
        self.error = self.error * Mag::of_rational(factor) + self.rounding();
        self.coefficients.splice(..0, vec![Integer::new(); power]);
        self.truncated(length)
    }

    /// Multiplies by R(N/u) / (c (N/u)^-gap), where c k^-gap is the leading term of R(k).
    pub fn apply(&mut self, r: &RationalFn, n: i64) {
        for (factor, exponent) in r.factors() {
            self.apply_factor(factor, *exponent, n);
        }
    }

    /// Multiplies by a power of F(u) = f(N/u) / (the top term of f at N/u) = 1 + O(u).
    ///
    /// With t the norm of F - 1, the norm of F is at most 1 + t, and that of 1/F at most
    /// 1/(1 - t). Cost: one short product for each coefficient of f and of the series.
    pub fn apply_factor(&mut self, f: &Poly, exponent: i32, n: i64) {
        let degree = f.degree();
        let weight = |i: usize| f.coefficient(degree - i).numer() * Integer::from(n).pow((degree - i) as u32);
        let lower: Vec<(usize, Integer)> =
            (1..=degree).map(|i| (i, weight(i))).filter(|(_, c)| *c != 0).collect();
        if lower.is_empty() {
            return;
        }
        let top = weight(0);
        let t = lower.iter().map(|(_, c)| Mag::of_integer(c)).sum::<Mag>().over(Mag::below_integer(&top));
        let length = self.coefficients.len();
        let mut carried = Integer::new();
        for _ in 0..exponent.abs() {
            let overflow =
                |model: &Self| t * model.norm_of(&model.coefficients[length.saturating_sub(degree)..]);
            let before = overflow(self);
            for step in 1..length {
                // A product needs the old coefficients below, and a quotient the new ones.
                let at = if exponent > 0 { length - step } else { step };
                let mut known =
                    lower.iter().take_while(|(i, _)| *i <= at).map(|(i, c)| c * &self.coefficients[at - i]);
                let Some(first) = known.next() else { continue };
                carried.assign(first);
                known.for_each(|product| carried += product);
                fixed_point::divide(&mut carried, &top);
                if exponent > 0 {
                    self.coefficients[at] += &carried;
                } else {
                    self.coefficients[at] -= &carried;
                }
            }
            self.error = if exponent > 0 {
                self.error * (Mag::ONE + t) + self.rounding() + before
            } else {
                (self.error + self.rounding() + overflow(self)).over(Mag::ONE.minus_down(t))
            };
        }
    }

    /// The product of two models of the same length, by Kronecker's substitution.
    pub fn mul(&self, other: &Self) -> Self {
        let length = self.coefficients.len();
        let longest =
            |model: &Self| model.coefficients.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let words = (longest(self) + longest(other) + length.ilog2() + 3).div_ceil(64) as usize;
        let product = pack(&self.coefficients, words) * pack(&other.coefficients, words);
        let mut coefficients = unpack(product, 2 * length, words);
        coefficients.iter_mut().for_each(|c| *c >>= self.bits);
        let (a, b) = (self.norm_of(&self.coefficients), other.norm_of(&other.coefficients));
        let error = self.error * (b + other.error) + other.error * a + self.rounding().shift(1);
        Self { coefficients, bits: self.bits, error }.truncated(length)
    }
}

/// The polynomial at 2^(64 * words).
fn pack(coefficients: &[Integer], words: usize) -> Integer {
    let side = |negative: bool| {
        let mut digits = vec![0u64; coefficients.len() * words];
        for (slot, c) in digits.chunks_mut(words).zip(coefficients).filter(|(_, c)| (**c < 0) == negative) {
            c.write_digits(slot, Order::Lsf);
        }
        Integer::from_digits(&digits, Order::Lsf)
    };
    side(false) - side(true)
}

/// The inverse of [`pack`], for coefficients below half of a slot in size.
fn unpack(packed: Integer, length: usize, words: usize) -> Vec<Integer> {
    // Half a slot added to each makes them all positive.
    let mut digits = vec![0u64; length * words];
    digits.chunks_mut(words).for_each(|slot| slot[words - 1] = 1 << 63);
    let half = Integer::from_digits(&digits[..words], Order::Lsf);
    (packed + Integer::from_digits(&digits, Order::Lsf)).write_digits(&mut digits, Order::Lsf);
    digits.chunks(words).map(|slot| Integer::from_digits(slot, Order::Lsf) - &half).collect()
}
