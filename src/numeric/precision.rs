//! Digits to bits, and raising the working precision until a ball is narrow enough.

use super::{Ball, Mag};
use crate::base::error::Result;
use std::f64::consts::{LOG2_10, LOG10_2};

/// Enough for the cancellation in most formulas, so that one evaluation is the rule.
pub const GUARD_BITS: u32 = 48;

pub fn bits_of_digits(digits: u32) -> u32 {
    (f64::from(digits) * LOG2_10).ceil() as u32
}

pub fn digits_of_bits(bits: i64) -> u32 {
    (bits.max(0) as f64 * LOG10_2) as u32
}

/// Rounds a precision up by at most 7% or one word, so that cached values are shared.
pub fn rung(bits: u32) -> u32 {
    bits.max(64).next_multiple_of((bits.next_power_of_two() / 32).max(64))
}

/// Calls `compute` at rising precisions until its ball has `bits` correct bits.
///
/// A value of zero never does, so the search gives up once `patience` extra bits, and those that large
/// terms ask for, have not told it from zero. The last ball is returned, and the caller must check its width.
pub fn refine(bits: u32, patience: u32, mut compute: impl FnMut(u32) -> Result<Ball>) -> Result<Ball> {
    let mut prec = rung(bits + GUARD_BITS);
    for _ in 0..40 {
        let ball = compute(prec)?;
        if ball.accuracy() >= i64::from(bits) {
            return Ok(ball);
        }
        let most = bits + patience + bits_for_large_terms(&ball, prec);
        prec = match ball.accuracy() as u32 {
            0 if prec >= most => return Ok(ball),
            0 => rung((2 * prec).min(most)),
            correct => rung(prec + (bits - correct) + 16),
        };
    }
    compute(prec)
}

/// The most bits that are spent on cancellation.
pub const MOST_CANCELLATION: u32 = 1 << 17;

/// Terms of size 2^n leave an error of 2^(n - `prec`), and may cancel down to 2^-n, as those of exp(-x) do.
fn bits_for_large_terms(ball: &Ball, prec: u32) -> u32 {
    if !ball.is_finite() || ball.rad().is_zero() {
        return 0;
    }
    let size = ball.rad().exponent() + i64::from(prec);
    (2 * size).clamp(0, MOST_CANCELLATION.into()) as u32
}

/// Calls `compute` at rising precisions, from a little over `bits`, until its ball is no wider
/// than `radius`. The last ball is returned, and the caller must check its width.
pub fn narrow_to(radius: Mag, bits: u32, mut compute: impl FnMut(u32) -> Result<Ball>) -> Result<Ball> {
    let mut prec = rung(bits + GUARD_BITS);
    loop {
        let ball = compute(prec)?;
        let missing = if ball.is_finite() { ball.rad().exponent() - radius.exponent() } else { prec.into() };
        let next = i64::from(prec) + missing + 16;
        if ball.rad() <= radius || next > i64::from(bits + MOST_CANCELLATION) {
            return Ok(ball);
        }
        prec = rung(next as u32);
    }
}
