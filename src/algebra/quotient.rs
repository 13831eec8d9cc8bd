//! Rational functions over Q in a few letters, kept in factors.

use super::MultiPoly;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

const HIGHEST_POWER: u64 = 1000;

/// `scale` times powers of primitive polynomials. These need not be irreducible, so two equal
/// quotients may look different; zero has one form.
#[derive(Clone, Debug, Default)]
pub struct Quotient {
    pub scale: Rational,
    pub factors: BTreeMap<MultiPoly, i32>,
}

impl From<&MultiPoly> for Quotient {
    fn from(poly: &MultiPoly) -> Self {
        if poly.is_zero() {
            return Self::default();
        }
        let (scale, letters, rest) = poly.primitive();
        let letters = letters.into_iter().enumerate().map(|(i, power)| (MultiPoly::letter(i), power as i32));
        let rest = Some((rest, 1)).filter(|(rest, _)| rest.terms().len() > 1);
        Self { scale, factors: letters.filter(|(_, power)| *power > 0).chain(rest).collect() }
    }
}

impl Quotient {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self { scale: value.into(), factors: BTreeMap::new() }
    }

    pub fn letter(number: usize) -> Self {
        (&MultiPoly::letter(number)).into()
    }

    pub fn is_zero(&self) -> bool {
        self.scale == 0
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        self.factors.is_empty().then_some(&self.scale)
    }

    /// The degree in letter 0.
    pub fn degree(&self) -> i64 {
        self.factors.iter().map(|(f, power)| i64::from(f.degree(0)) * i64::from(*power)).sum()
    }

    /// The value where the letters have these values. `None` if a factor of the denominator is zero there.
    pub fn at(&self, point: &[Integer]) -> Option<Rational> {
        let monomial = |exponents: &[u32]| -> Integer {
            point.iter().zip(exponents).map(|(x, exponent)| x.clone().pow(exponent)).product()
        };
        let mut value = self.scale.clone();
        for (factor, &power) in &self.factors {
            let base: Rational = factor.terms().map(|(exponents, c)| c.clone() * monomial(exponents)).sum();
            if base == 0 && power < 0 {
                return None;
            }
            value *= base.pow(power);
        }
        Some(value)
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        self.times(&Self::constant(factor))
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self { scale: (&self.scale * &other.scale).into(), factors: self.factors.clone() };
        other.factors.iter().for_each(|(f, power)| *product.factors.entry(f.clone()).or_default() += power);
        product.factors.retain(|_, power| *power != 0 && product.scale != 0);
        product
    }

    pub fn pow(&self, n: i32) -> Result<Self> {
        if self.is_zero() && n < 0 {
            return Err(Error::division_by_zero());
        }
        let size = |of: u32| u64::from(of) * u64::from(n.unsigned_abs());
        let highest = self.factors.values().map(|power| power.unsigned_abs()).max().unwrap_or(0);
        check("the power of a letter", size(highest), HIGHEST_POWER)?;
        let bits = self.scale.numer().significant_bits() + self.scale.denom().significant_bits() - 1;
        check("the length in bits of a number", size(bits), limits::COEFFICIENT_BITS * 16)?;
        let factors = self.factors.iter().filter(|_| n != 0).map(|(f, power)| (f.clone(), power * n));
        Ok(Self { scale: self.scale.clone().pow(n), factors: factors.collect() })
    }

    pub fn over(&self, other: &Self) -> Result<Self> {
        Ok(self.times(&other.pow(-1)?))
    }

    /// Without the factors of the denominator that divide a factor of the numerator.
    pub fn cancelled(&self) -> Self {
        let side =
            |sign| self.factors.iter().filter(move |(_, power)| power.signum() == sign).map(|(f, _)| f);
        let common = side(1).find_map(|f| side(-1).find_map(|g| Some((f, g, f.divided(g)?))));
        let Some((f, g, rest)) = common else { return self.clone() };
        let one = Self { scale: 1.into(), factors: [(f.clone(), -1), (g.clone(), 1)].into() };
        self.times(&one).times(&(&rest).into()).cancelled()
    }

    /// The numerator, multiplied out.
    pub fn numerator(&self) -> Result<MultiPoly> {
        let mut each = self.factors.iter().flat_map(|(f, &power)| (0..power).map(move |_| f));
        each.try_fold(MultiPoly::constant(&self.scale), |product, f| product.times(f))
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        let power = |of: &Self, f| of.factors.get(f).copied().unwrap_or(0);
        let all = self.factors.keys().chain(other.factors.keys());
        let factors = all.map(|f| (f.clone(), power(self, f).min(power(other, f)))).collect();
        let mut common = Self { scale: 1.into(), factors };
        let mut sum = self.over(&common)?.numerator()?.plus(&other.over(&common)?.numerator()?);
        for (f, power) in &mut common.factors {
            while let Some(rest) = sum.divided(f).filter(|rest| !rest.is_zero()) {
                (sum, *power) = (rest, *power + 1);
            }
        }
        Ok(common.times(&(&sum).into()))
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus(&other.scaled(-1))
    }

    pub fn shifted(&self, by: impl Into<Rational>) -> Result<Self> {
        self.plus(&Self::constant(by))
    }

    /// The difference, if it is a number.
    pub fn distance_from(&self, other: &Self) -> Option<Rational> {
        let difference = self.minus(other).ok()?;
        let (top, bottom) = (difference.numerator().ok()?, difference.pow(-1).ok());
        let Some(bottom) = bottom else { return Some(Rational::new()) };
        let bottom = Self { scale: 1.into(), ..bottom }.numerator().ok()?;
        Self::from(&top.divided(&bottom)?).as_rational().cloned()
    }
}
