//! The coefficients of a germ. Only exact algebra can show that one is zero, and only a ball that it is not.

use crate::formula::Formula;
use crate::numeric::{Ball, Complex};
use rug::Rational;
use std::cmp::Ordering;

/// The bits of the balls.
pub const BITS: u32 = 192;

#[derive(Clone, Debug)]
pub struct Number {
    pub exact: Formula,
    pub ball: Complex,
}

impl Number {
    pub fn of(value: impl Into<Rational>) -> Self {
        let value = value.into();
        Self { ball: Ball::of(&value, BITS).into(), exact: Formula::constant(value) }
    }

    /// If the formula is rational, its ball becomes as narrow as it can be.
    pub fn new(exact: Formula, ball: Complex) -> Self {
        exact.as_rational().map(Self::of).unwrap_or(Self { exact, ball })
    }

    pub fn is_zero(&self) -> bool {
        self.exact.is_zero()
    }

    pub fn is_real(&self) -> bool {
        self.ball.imaginary().is_exact_zero()
    }

    pub fn plus(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => Self::new(&self.exact + &other.exact, &self.ball + &other.ball),
        }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::new(&self.exact * &other.exact, &self.ball * &other.ball)
    }

    pub fn negated(&self) -> Self {
        Self { exact: self.exact.scaled(-1), ball: -self.ball.clone() }
    }

    /// It must not be zero.
    pub fn recip(&self) -> Self {
        Self::new(self.exact.reciprocal(), self.ball.recip())
    }

    /// The sign of the real part. `Equal` stands for zero, and for a ball that cannot tell.
    pub fn sign(&self) -> Ordering {
        sign_of(&self.ball.re)
    }

    /// The least and the greatest that the real part can be.
    pub fn range(&self) -> (f64, f64) {
        if self.is_zero() { (0.0, 0.0) } else { self.ball.re.ends() }
    }
}

pub fn sign_of(x: &Ball) -> Ordering {
    if x.contains_zero() { Ordering::Equal } else { x.mid().cmp0().unwrap_or(Ordering::Equal) }
}
