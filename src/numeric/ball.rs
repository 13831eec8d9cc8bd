//! Real balls: a midpoint, and a radius that bounds its error.
//!
//! Every operation returns a ball that holds the exact result for all points of its
//! operands. Where there is no such ball, as for 1/0, the radius is infinite.

use super::Mag;
use rug::float::Round;
use rug::ops::{AddAssignRound, DivAssignRound, MulAssignRound, NegAssign, SubAssignRound};
use rug::{Float, Integer, Rational};
use std::cmp::Ordering;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

#[derive(Clone, Debug)]
pub struct Ball {
    mid: Float,
    rad: Mag,
}

impl Ball {
    pub fn new(mid: Float, rad: Mag) -> Self {
        let rad = if mid.is_finite() { rad } else { Mag::INFINITY };
        Self { mid, rad }
    }

    /// The result of one correctly rounded MPFR operation, whose inputs add `rad`.
    pub fn rounded((mid, direction): (Float, Ordering), rad: Mag) -> Self {
        let mut ball = Self { mid, rad };
        ball.account(direction);
        ball
    }

    /// Any value that MPFR rounds correctly: an integer, a fraction, a constant.
    pub fn of<T>(value: T, prec: u32) -> Self
    where
        Float: rug::ops::AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        Self::rounded(Float::with_val_round(prec, value, Round::Nearest), Mag::ZERO)
    }

    pub fn zero(prec: u32) -> Self {
        Self { mid: Float::new(prec), rad: Mag::ZERO }
    }

    /// The ball that says nothing.
    pub fn unknown(prec: u32) -> Self {
        Self { mid: Float::new(prec), rad: Mag::INFINITY }
    }

    /// `value / 2^bits`, with no rounding.
    pub fn from_fixed(value: &Integer, bits: i64, rad: Mag) -> Self {
        Self::of(value, value.significant_bits().max(64)).shift(-bits).widen(rad)
    }

    /// The midpoint times `2^bits`, rounded, and the error of that as a real number.
    pub fn to_fixed(&self, bits: i64) -> (Integer, Mag) {
        match (self.mid.clone() << bits as i32).to_integer() {
            Some(value) => (value, self.rad + Mag::pow2(-bits)),
            None => (Integer::new(), Mag::INFINITY),
        }
    }

    /// Adds the error of the rounding that produced the midpoint.
    #[inline]
    fn account(&mut self, direction: Ordering) {
        if !self.mid.is_finite() {
            self.rad = Mag::INFINITY;
        } else if direction != Ordering::Equal {
            // An inexact zero has underflowed, and so may a number at the least exponent.
            let least = i64::from(rug::float::exp_min());
            let ulp = self.mid.get_exp().map_or(least, |e| i64::from(e) - i64::from(self.prec()));
            self.rad += Mag::pow2(ulp.max(least));
        }
    }

    pub fn mid(&self) -> &Float {
        &self.mid
    }

    pub fn rad(&self) -> Mag {
        self.rad
    }

    pub fn prec(&self) -> u32 {
        self.mid.prec()
    }

    /// An upper bound of the absolute value.
    pub fn upper(&self) -> Mag {
        Mag::of_float(&self.mid) + self.rad
    }

    /// A lower bound of the absolute value.
    pub fn lower(&self) -> Mag {
        Mag::below_float(&self.mid).minus_down(self.rad)
    }

    /// A lower and an upper bound of its numbers, as doubles.
    pub fn ends(&self) -> (f64, f64) {
        let mid = self.mid.to_f64();
        let slack = self.rad.to_f64() + 1e-14 * mid.abs() + 1e-300;
        match mid {
            _ if slack.is_finite() => (mid - slack, mid + slack),
            _ if self.lower() < Mag::pow2(900) => (f64::NEG_INFINITY, f64::INFINITY),
            0.0.. => (1e270, f64::INFINITY),
            _ => (f64::NEG_INFINITY, -1e270),
        }
    }

    pub fn is_finite(&self) -> bool {
        self.rad.is_finite()
    }

    pub fn is_exact_zero(&self) -> bool {
        self.mid.is_zero() && self.rad.is_zero()
    }

    pub fn contains_zero(&self) -> bool {
        self.lower().is_zero()
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (self - other).contains_zero()
    }

    /// Correct bits, relative to the value. Zero if the ball holds zero and more.
    pub fn accuracy(&self) -> i64 {
        if self.rad.is_zero() {
            return i64::from(i32::MAX);
        }
        (self.lower().exponent() - self.rad.exponent() - 1).max(0)
    }

    pub fn widen(mut self, error: Mag) -> Self {
        self.add_error(error);
        self
    }

    pub fn add_error(&mut self, error: Mag) {
        self.rad += error;
    }

    /// The midpoint alone, as an exact ball.
    pub fn centre(&self) -> Self {
        Self::new(self.mid.clone(), Mag::ZERO)
    }

    /// Makes it its [centre](Self::centre).
    pub fn drop_radius(&mut self) {
        self.rad = Mag::ZERO;
    }

    pub fn set_prec(&mut self, prec: u32) {
        let direction = self.mid.set_prec_round(prec, Round::Nearest);
        self.account(direction);
    }

    pub fn with_prec(&self, prec: u32) -> Self {
        Self::of(&self.mid, prec).widen(self.rad)
    }

    /// `self * 2^bits`.
    pub fn shift(mut self, bits: i64) -> Self {
        let was_zero = self.mid.is_zero();
        self.mid <<= bits as i32;
        self.rad = self.rad.shift(bits);
        self.account(was_zero.cmp(&self.mid.is_zero()));
        self
    }

    #[inline]
    pub fn mul_u64(&mut self, factor: u64) {
        self.rad = self.rad * Mag::of(factor as f64);
        let direction = self.mid.mul_assign_round(factor, Round::Nearest);
        self.account(direction);
    }

    pub fn mul_integer(mut self, factor: &Integer) -> Self {
        self.rad = self.rad * Mag::of_integer(factor);
        let direction = self.mid.mul_assign_round(factor, Round::Nearest);
        self.account(direction);
        self
    }

    pub fn div_integer(mut self, divisor: &Integer) -> Self {
        self.rad = self.rad.over(Mag::below_integer(divisor));
        let direction = match divisor.to_u64() {
            Some(word) => self.mid.div_assign_round(word, Round::Nearest),
            None => self.mid.div_assign_round(divisor, Round::Nearest),
        };
        self.account(direction);
        self
    }

    pub fn mul_rational(self, factor: &Rational) -> Self {
        let product = if *factor.numer() == 1 { self } else { self.mul_integer(factor.numer()) };
        if factor.is_integer() { product } else { product.div_integer(factor.denom()) }
    }

    /// The product, rounded to `prec` bits.
    pub fn mul_prec(&self, other: &Self, prec: u32) -> Self {
        let rad = self.upper() * other.rad + Mag::of_float(&other.mid) * self.rad;
        Self::of(&self.mid * &other.mid, prec).widen(rad)
    }

    pub fn pow(&self, n: u32) -> Self {
        (0..32 - n.leading_zeros()).rev().fold(Self::of(1, self.prec()), |power, bit| {
            let square = &power * &power;
            if n >> bit & 1 == 1 { &square * self } else { square }
        })
    }

    /// Text that [`Ball::from_text`] turns back into the same ball.
    pub fn to_text(&self) -> String {
        let (digits, exponent) = self.mid.to_integer_exp().unwrap_or_default();
        let (rad, rad_exponent) = self.rad.parts();
        let exponent = if digits == 0 { 0 } else { exponent };
        format!("{digits:x} {exponent} {:x} {rad_exponent}", rad.to_bits())
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let [digits, exponent, rad, rad_exponent] = *text.split(' ').collect::<Vec<_>>() else {
            return None;
        };
        let rad = f64::from_bits(u64::from_str_radix(rad, 16).ok()?);
        let digits = Integer::from_str_radix(digits, 16).ok()?;
        let rad = Mag::new(rad, rad_exponent.parse().ok()?);
        Some(Self::from_fixed(&digits, -i64::from(exponent.parse::<i32>().ok()?), rad))
    }
}

macro_rules! additive {
    ($Op:ident $op:ident $Assign:ident $assign:ident $round:ident) => {
        impl $Assign<&Ball> for Ball {
            /// Keeps the precision of `self`.
            #[inline]
            fn $assign(&mut self, other: &Ball) {
                self.rad.add_assign(other.rad);
                let direction = self.mid.$round(&other.mid, Round::Nearest);
                self.account(direction);
            }
        }

        impl $Op for &Ball {
            type Output = Ball;
            fn $op(self, other: &Ball) -> Ball {
                let prec = self.prec().max(other.prec());
                Ball::of((&self.mid).$op(&other.mid), prec).widen(self.rad.add(other.rad))
            }
        }
    };
}
additive!(Add add AddAssign add_assign add_assign_round);
additive!(Sub sub SubAssign sub_assign sub_assign_round);

impl Mul for &Ball {
    type Output = Ball;
    fn mul(self, other: &Ball) -> Ball {
        self.mul_prec(other, self.prec().max(other.prec()))
    }
}

impl Div for &Ball {
    type Output = Ball;
    fn div(self, other: &Ball) -> Ball {
        let prec = self.prec().max(other.prec());
        if other.contains_zero() {
            return Ball::unknown(prec);
        }
        let quotient = Ball::of(&self.mid / &other.mid, prec);
        let error = (self.rad + quotient.upper() * other.rad).over(other.lower());
        quotient.widen(error)
    }
}

impl Neg for Ball {
    type Output = Ball;
    fn neg(mut self) -> Ball {
        self.mid.neg_assign();
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn holds(ball: &Ball, exact: Rational) -> bool {
        (exact - ball.mid().to_rational().unwrap()).abs() <= ball.rad().to_rational().unwrap()
    }

    proptest! {
        #![proptest_config(seeded(500))]
        #[test]
        fn arithmetic_encloses_the_exact_result_narrowly(
            a in 1i64..1 << 40, b in 1i64..1 << 40, c in -(1i64 << 40)..-1, prec in 20u32..200,
        ) {
            let (x, y) = (Rational::from((a, b)), Rational::from((c, a + 7)));
            let (u, v) = (Ball::of(&x, prec), Ball::of(&y, prec));
            prop_assert!(holds(&(&u + &v), x.clone() + &y));
            for (ball, exact) in [
                (&u - &v, x.clone() - &y),
                (&u * &v, x.clone() * &y),
                (&u / &v, x.clone() / &y),
                (u.clone().mul_rational(&y), x.clone() * &y),
                (v.pow(3), y.clone() * &y * &y),
                (Ball::from_text(&u.to_text()).unwrap(), x.clone()),
            ] {
                prop_assert!(holds(&ball, exact));
                prop_assert!(ball.accuracy() >= i64::from(prec) - 7);
            }
        }
    }

    #[test]
    fn a_quotient_by_a_ball_around_zero_says_nothing() {
        let around_zero = Ball::of(1, 64).widen(Mag::ONE);
        assert!(!(&Ball::of(1, 64) / &around_zero).is_finite());
    }
}
