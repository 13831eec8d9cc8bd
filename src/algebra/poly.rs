//! Dense polynomials with rational coefficients.

use super::modular;
use rug::{Assign, Integer, Rational};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

/// Coefficients from the constant up, with no zero at the top.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly(Vec<Rational>);

impl Poly {
    pub fn new(mut coefficients: Vec<Rational>) -> Self {
        while coefficients.last().is_some_and(|c| *c == 0) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::new(vec![value.into()])
    }

    /// `slope * x + offset`.
    pub fn linear(slope: impl Into<Rational>, offset: impl Into<Rational>) -> Self {
        Self::new(vec![offset.into(), slope.into()])
    }

    pub fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    pub fn coefficient(&self, power: usize) -> &Rational {
        self.0.get(power).unwrap_or(Rational::ZERO)
    }

    pub fn leading(&self) -> &Rational {
        self.coefficient(self.degree())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree; 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The mean of t over the roots -t. The degree must be at least 1.
    pub fn mean_shift(&self) -> Rational {
        Rational::from(self.coefficient(self.degree() - 1) / self.leading()) / self.degree()
    }

    /// Bits of the longest numerator or denominator.
    pub fn height_bits(&self) -> u32 {
        let bits = |c: &Rational| c.numer().significant_bits().max(c.denom().significant_bits());
        self.0.iter().map(bits).max().unwrap_or(0)
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        Self::new(self.0.iter().map(|c| Rational::from(c * factor)).collect())
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(i, c)| Rational::from(c * i)).collect())
    }

    /// Sets `value` to the value at `x`. The coefficients must be integers.
    pub fn assign_value(&self, x: i64, value: &mut Integer) {
        value.assign(self.leading().numer());
        for c in self.0.iter().rev().skip(1) {
            *value *= x;
            *value += c.numer();
        }
    }

    /// p(inner(x)).
    pub fn compose(&self, inner: &Self) -> Self {
        self.0.iter().rev().fold(Self::default(), |sum, c| &(&sum * inner) + &Self::constant(c))
    }

    /// A polynomial q with `ratio` q(k+1) - q(k) equal to this one.
    pub fn antidifference(&self, ratio: &Rational) -> Self {
        let (mut q, mut rest) = (Self::default(), self.clone());
        while !rest.is_zero() {
            let power = Self::linear(1, 0).pow(rest.degree() as u32 + u32::from(*ratio == 1));
            let difference = &power.compose(&Self::linear(1, 1)).scaled(ratio) - &power;
            let multiple = Rational::from(rest.leading() / difference.leading());
            (q, rest) = (&q + &power.scaled(&multiple), &rest - &difference.scaled(&multiple));
        }
        q
    }

    pub fn pow(&self, n: u32) -> Self {
        (0..n).fold(Self::constant(1), |power, _| &power * self)
    }

    /// Quotient and remainder by a non-zero divisor.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let mut rest = self.0.clone();
        let degree = divisor.degree();
        let mut quotient = vec![Rational::new(); rest.len().saturating_sub(degree)];
        for (i, q) in quotient.iter_mut().enumerate().rev() {
            *q = std::mem::take(&mut rest[i + degree]) / divisor.leading();
            for (r, d) in rest[i..i + degree].iter_mut().zip(&divisor.0).filter(|(_, d)| **d != 0) {
                *r -= Rational::from(&*q * d);
            }
        }
        (Self::new(quotient), Self::new(rest))
    }

    /// (c, p) with self = c p, where p has coprime integer coefficients and a positive top.
    pub fn primitive(&self) -> (Rational, Self) {
        if self.is_zero() {
            return (Rational::new(), Self::constant(1));
        }
        let (mut gcd, mut lcm) = (Integer::new(), Integer::from(1));
        for c in &self.0 {
            gcd.gcd_mut(c.numer());
            lcm.lcm_mut(c.denom());
        }
        let content = Rational::from((gcd * self.leading().cmp0() as i32, lcm));
        let part = if content == 1 { self.clone() } else { self.scaled(&content.clone().recip()) };
        (content, part)
    }

    /// The primitive greatest common divisor of two primitive polynomials.
    pub fn gcd(&self, other: &Self) -> Self {
        if self == other {
            return self.clone();
        }
        let both_linear = self.degree().max(other.degree()) <= 1;
        if both_linear || modular::surely_coprime(&self.0, &other.0) {
            return Self::constant(1);
        }
        let (mut a, mut b) = (self.clone(), other.clone());
        loop {
            let rest = a.div_rem(&b).1;
            if rest.is_zero() {
                return b;
            }
            (a, b) = (b, rest.primitive().1);
        }
    }

    /// Coprime square-free factors of a primitive polynomial, with their multiplicities.
    pub fn square_free(&self) -> Vec<(Self, u32)> {
        if self.degree() <= 1 {
            return vec![(self.clone(), 1); self.degree()];
        }
        let mut repeated = self.gcd(&self.derivative().primitive().1);
        let mut distinct = self.div_rem(&repeated).0;
        let mut factors = Vec::new();
        for multiplicity in 1.. {
            if distinct.degree() == 0 {
                break;
            }
            let again = distinct.gcd(&repeated);
            factors.push((distinct.div_rem(&again).0, multiplicity));
            repeated = repeated.div_rem(&again).0;
            distinct = again;
        }
        factors.retain(|(factor, _)| factor.degree() > 0);
        factors
    }
}

/// The order in which factors are printed: by degree, then by the size of the coefficients.
impl Ord for Poly {
    fn cmp(&self, other: &Self) -> Ordering {
        let from_top = self.0.iter().zip(&other.0).rev();
        from_top.fold(self.0.len().cmp(&other.0.len()), |order, (a, b)| {
            order.then_with(|| a.cmp_abs(b).then_with(|| a.cmp(b)))
        })
    }
}

impl PartialOrd for Poly {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Poly {
    type Output = Poly;
    fn add(self, other: Self) -> Poly {
        let length = self.0.len().max(other.0.len());
        Poly::new((0..length).map(|i| (self.coefficient(i) + other.coefficient(i)).into()).collect())
    }
}

impl Sub for &Poly {
    type Output = Poly;
    fn sub(self, other: Self) -> Poly {
        self.add(&other.scaled(Rational::NEG_ONE))
    }
}

impl Mul for &Poly {
    type Output = Poly;
    fn mul(self, other: Self) -> Poly {
        let mut product = vec![Rational::new(); (self.0.len() + other.0.len()).saturating_sub(1)];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| **a != 0) {
            for (sum, b) in product[i..].iter_mut().zip(&other.0) {
                *sum += Rational::from(a * b);
            }
        }
        Poly::new(product)
    }
}
