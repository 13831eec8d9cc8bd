//! Upper bounds: non-negative numbers with a wide exponent, always rounded up.

use rug::{Float, Integer, Rational};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Mul};

/// Covers the rounding of an operation on doubles, and of the product by this.
const UP: f64 = 1.0 + 4.0 * f64::EPSILON;
const DOWN: f64 = 1.0 - 4.0 * f64::EPSILON;
/// Exponents past this are infinite; it keeps sums of exponents inside `i64`.
const HUGE: i64 = 1 << 50;
/// The logarithm of a number that is far from those ends.
const LARGEST_LOG: f64 = 1e11;

/// `mantissa * 2^exponent`, with the mantissa in [1/2, 1), zero or infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mag {
    mantissa: f64,
    exponent: i64,
}

impl Mag {
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: -2 * HUGE };
    pub const ONE: Self = Self::pow2(0);
    pub const INFINITY: Self = Self { mantissa: f64::INFINITY, exponent: 2 * HUGE };

    /// Exactly `value * 2^exponent`, for a `value` that is zero or normal.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        if !value.is_finite() || exponent > HUGE {
            return Self::INFINITY;
        }
        if value == 0.0 {
            return Self::ZERO;
        }
        let bits = value.abs().to_bits();
        Self {
            mantissa: f64::from_bits(bits & ((1 << 52) - 1) | (1022 << 52)),
            exponent: exponent.max(-HUGE) + (bits >> 52) as i64 - 1022,
        }
    }

    /// Just below 2 pi, for the divisors of bounds.
    pub fn below_two_pi() -> Self {
        Self::new(std::f64::consts::TAU - 1e-4, 0)
    }

    pub const fn pow2(exponent: i64) -> Self {
        Self { mantissa: 0.5, exponent: exponent + 1 }
    }

    /// An upper bound of the number that was rounded to `value`.
    #[inline]
    pub fn of(value: f64) -> Self {
        Self::new(value * UP, 0)
    }

    #[inline]
    pub fn of_float(value: &Float) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa * UP, exponent.into())
    }

    /// A lower bound of |value|.
    pub fn below_float(value: &Float) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        if value.is_normal() { Self::new(mantissa * DOWN, exponent.into()) } else { Self::ZERO }
    }

    #[inline]
    pub fn of_integer(value: &Integer) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa * UP, exponent.into())
    }

    /// A lower bound of |value|.
    pub fn below_integer(value: &Integer) -> Self {
        // GMP truncates, so this needs no margin.
        let (mantissa, exponent) = value.to_f64_exp();
        Self::new(mantissa, exponent.into())
    }

    pub fn of_rational(value: &Rational) -> Self {
        Self::of_integer(value.numer()).over(Self::below_integer(value.denom()))
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.mantissa.is_finite()
    }

    /// The quotient by `lower`, which must be exact or a lower bound.
    #[inline]
    pub fn over(self, lower: Self) -> Self {
        if self.is_zero() && !lower.is_zero() {
            return Self::ZERO;
        }
        Self::new(self.mantissa / lower.mantissa * UP, self.exponent - lower.exponent)
    }

    /// A lower bound of `self - upper`, or zero. `self` must be exact or a lower bound.
    pub fn minus_down(self, upper: Self) -> Self {
        if upper >= self {
            return Self::ZERO;
        }
        let rest = self.mantissa - upper.mantissa * scale_down(self.exponent - upper.exponent);
        Self::new(rest * DOWN, self.exponent)
    }

    /// Exactly `self * 2^bits`.
    #[inline]
    pub fn shift(self, bits: i64) -> Self {
        if self.is_zero() { self } else { Self::new(self.mantissa, self.exponent + bits) }
    }

    pub fn pow(self, n: u32) -> Self {
        (0..32 - n.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            if n >> bit & 1 == 1 { power * power * self } else { power * power }
        })
    }

    pub fn max(self, other: Self) -> Self {
        if self < other { other } else { self }
    }

    pub fn min(self, other: Self) -> Self {
        if self < other { self } else { other }
    }

    /// A lower bound of a number that a few operations have rounded up to this. Infinity gives a very large number.
    pub fn lowered(self) -> Self {
        match self.exponent {
            _ if !self.is_finite() => Self::pow2(HUGE - 2),
            exponent if exponent < -HUGE / 2 => Self::ZERO,
            _ => Self::new(self.mantissa * (1.0 - 1e-13), self.exponent),
        }
    }

    /// An upper bound of `self - lower`, which must not be negative.
    pub fn minus_up(self, lower: Self) -> Self {
        let gap = self.exponent - lower.exponent;
        if !(0..200).contains(&gap) {
            return self;
        }
        Self::new((self.mantissa - lower.mantissa * scale_down(gap)) * UP, self.exponent)
    }

    pub fn sqrt(self) -> Self {
        let odd = self.exponent.rem_euclid(2);
        Self::new((self.mantissa * (1 + odd) as f64).sqrt() * UP, (self.exponent - odd) / 2)
    }

    /// The root of the sum of the squares.
    pub fn hypot(self, other: Self) -> Self {
        (self * self + other * other).sqrt()
    }

    /// An upper bound of e^x. The margin is far above the errors of `exp2`, and of a few operations that made x.
    pub fn exp(x: f64) -> Self {
        let power = x.max(-LARGEST_LOG) * std::f64::consts::LOG2_E;
        let power = power + 1e-12 * (1.0 + power.abs());
        if x.is_nan() || x > LARGEST_LOG {
            return Self::INFINITY;
        }
        Self::new((power - power.floor()).exp2(), power.floor() as i64)
    }

    /// A lower bound of e^x.
    pub fn below_exp(x: f64) -> Self {
        Self::ONE.over(Self::exp(-x).min(Self::pow2(HUGE - 2))).lowered()
    }

    /// An upper bound as a double, which may be infinite.
    pub fn to_f64(self) -> f64 {
        self.mantissa * 2f64.powi(self.exponent.clamp(-1000, 1100) as i32)
    }

    /// An estimate, for planning and reports.
    pub fn log2(self) -> f64 {
        self.mantissa.log2() + self.exponent as f64
    }

    /// The least `e` with `self < 2^e`.
    pub fn exponent(self) -> i64 {
        self.exponent
    }

    /// The parts that [`Mag::new`] takes.
    pub fn parts(self) -> (f64, i64) {
        (self.mantissa, self.exponent)
    }

    /// The exact value, unless it is too large to hold.
    pub fn to_rational(self) -> Option<Rational> {
        if self.is_zero() {
            return Some(Rational::new());
        }
        Some(Rational::from_f64(self.mantissa)? << i32::try_from(self.exponent).ok()?)
    }

    /// Two digits, rounded up, as `3.1e-290`.
    pub fn to_text(self) -> String {
        if self.is_zero() || !self.is_finite() {
            return self.mantissa.to_string();
        }
        let log10 = self.log2() * std::f64::consts::LOG10_2 + 1e-9;
        let tenths = (10f64.powf(log10 - log10.floor()) * 10.0).ceil();
        let (tenths, carry) = if tenths >= 100.0 { (10.0, 1.0) } else { (tenths, 0.0) };
        format!("{:.1}e{}", tenths / 10.0, log10.floor() + carry)
    }
}

/// An upper bound of 2^-gap for gap >= 0, exact up to 200.
#[inline]
fn scale_down(gap: i64) -> f64 {
    f64::from_bits(((1023 - gap.min(200)) as u64) << 52)
}

impl PartialOrd for Mag {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.mantissa).partial_cmp(&(other.exponent, other.mantissa))
    }
}

impl Add for Mag {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let (big, small) = if self.exponent < other.exponent { (other, self) } else { (self, other) };
        if small.is_zero() {
            return big;
        }
        let sum = big.mantissa + small.mantissa * scale_down(big.exponent - small.exponent);
        Self::new(sum * UP, big.exponent)
    }
}

impl AddAssign for Mag {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Mul for Mag {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa * UP, self.exponent + other.exponent)
    }
}

impl std::iter::Sum for Mag {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
