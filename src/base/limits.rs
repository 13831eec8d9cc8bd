//! The limits of the program. `docs/commands.md` lists them for users.

use crate::base::error::{Error, Result};
use std::fmt::Display;

pub const DIGITS: u32 = 100_000;
pub const TERMS: u64 = 10_000_000_000;
pub const SUMS: usize = 1_000_000;
pub const GENERAL_SUMS: usize = 1000;
/// Degree of a summand's denominator.
pub const DEGREE: usize = 200;
pub const NESTING: usize = 256;
/// Cauchy's bound on the distance of a pole from 0.
pub const POLE: u64 = 10_000_000;
pub const START: i64 = 1_000_000;
/// |b| in H(a*k+b).
pub const HARMONIC_SHIFT: i64 = 200;
/// a in H(a*k+b), and r in H(k,r).
pub const HARMONIC_ARGUMENT: u32 = 100;
/// Harmonic numbers multiplied in one term.
pub const HARMONIC_FACTORS: u32 = 24;
/// Terms of a summand, once products of sums are multiplied out.
pub const SUMMAND_TERMS: usize = 500;
/// For a summand with more than rational functions, H and (-1)^k: the distance of its poles from 0, the
/// first terms that are set apart, the denominator of a in a*k+b, and how near to 1 a ratio of terms may be.
pub const POLE_BESIDE_EXTRA_FACTORS: u64 = 100_000;
pub const EARLY_TERMS: i64 = 1000;
pub const STRIDE: u32 = 24;
pub const SLOWEST_RATIO: (u32, u32) = (99_999, 100_000);
/// How near the t of cos(t k) may be to a multiple of pi.
pub const LEAST_TURN: f64 = 0.001;
/// The order of `psi`, `zeta`, `beta` and `polylog`.
pub const ORDER: u32 = 1000;
/// The weight of `mzv` and `mhz`, and the order of the roots of unity in `mhz`.
pub const MULTIPLE_WEIGHT: u32 = 300;
pub const MULTIPLE_LEVEL: u32 = 60;
/// Bits of a number made by a power.
pub const NUMBER_BITS: u64 = 1 << 22;
/// Bits of a coefficient of a summand's polynomials.
pub const COEFFICIENT_BITS: u64 = 1 << 14;
/// Numbers in one relation search.
pub const RELATION_SIZE: usize = 500;
/// Constants that a user adds to a search.
pub const CONSTANTS: usize = 100;
pub const JOBS: usize = 4096;
pub const SHARDS: usize = 100_000;
/// Values that the loops of a spec may go through, those that `where` rejects included.
pub const LOOP_STEPS: u64 = 20_000_000;
/// Decimal places between the first and the last digit of the numbers given to `pslq`.
pub const RELATION_DIGITS: u64 = 200_000;

/// Refuses `value` if it is above `limit`.
pub fn check<T: PartialOrd + Display>(what: &str, value: T, limit: T) -> Result<()> {
    if value > limit {
        return Err(Error::Limit(format!("{what} is {value}; the limit is {limit}")));
    }
    Ok(())
}

pub fn check_digits(digits: u64) -> Result<u32> {
    if digits == 0 {
        return Err(Error::invalid("digits must be at least 1"));
    }
    check("the number of digits", digits, DIGITS.into())?;
    Ok(digits as u32)
}

/// The order of a derivative of zeta.
pub const ZETA_DERIVATIVE: u8 = 4;
