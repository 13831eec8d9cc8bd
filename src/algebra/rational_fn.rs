//! Rational functions, kept as products so that they print as they were typed.

use super::Poly;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// `scale` times powers of primitive, square-free, pairwise coprime polynomials.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RationalFn {
    scale: Rational,
    /// In printing order. A negative exponent is in the denominator.
    factors: Vec<(Poly, i32)>,
}

impl From<Rational> for RationalFn {
    fn from(scale: Rational) -> Self {
        Self { scale, factors: Vec::new() }
    }
}

impl From<&Poly> for RationalFn {
    fn from(poly: &Poly) -> Self {
        let (scale, primitive) = poly.primitive();
        let zeros = primitive.coefficients().iter().take_while(|c| **c == 0).count();
        let rest = Poly::new(primitive.coefficients()[zeros..].to_vec());
        let mut factors: Vec<_> = rest.square_free().into_iter().map(|(f, e)| (f, e as i32)).collect();
        if zeros > 0 {
            factors.push((Poly::linear(1, 0), zeros as i32));
        }
        factors.sort();
        Self { scale, factors }
    }
}

impl RationalFn {
    /// `(slope * x + offset)^exponent`, for a non-zero slope.
    pub fn linear_power(slope: impl Into<Rational>, offset: impl Into<Rational>, exponent: i32) -> Self {
        Self::from(&Poly::linear(slope, offset)).pow(exponent)
    }

    /// 1/(x + t)^`power`.
    pub fn inverse_power(t: &Rational, power: u32) -> Self {
        Self::linear_power(1, t, -(power as i32))
    }

    /// `top` over a `bottom` that is not zero.
    pub fn quotient(top: &Poly, bottom: &Poly) -> Self {
        Self::from(top).mul(&Self::from(bottom).pow(-1))
    }

    pub fn scale(&self) -> &Rational {
        &self.scale
    }

    pub fn factors(&self) -> &[(Poly, i32)] {
        &self.factors
    }

    /// The factors of the numerator (`sign` 1) or of the denominator (-1), with their powers.
    pub fn side(&self, sign: i32) -> impl Iterator<Item = (&Poly, u32)> {
        self.factors.iter().filter(move |(_, e)| e * sign > 0).map(|(f, e)| (f, e.unsigned_abs()))
    }

    pub fn side_degree(&self, sign: i32) -> usize {
        self.side(sign).map(|(f, e)| f.degree() * e as usize).sum()
    }

    /// The product of the factors on one side, without the scale.
    pub fn expanded_side(&self, sign: i32) -> Poly {
        self.side(sign).fold(Poly::constant(1), |product, (f, e)| &product * &f.pow(e))
    }

    /// The quotient of the numerator by the denominator.
    pub fn polynomial_part(&self) -> Poly {
        match self.gap() {
            1.. => Poly::default(),
            _ => self.expanded_side(1).div_rem(&self.expanded_side(-1)).0.scaled(&self.scale),
        }
    }

    pub fn is_zero(&self) -> bool {
        self.scale == 0
    }

    /// The degree of the denominator less that of the numerator.
    pub fn gap(&self) -> i32 {
        -self.factors.iter().map(|(f, e)| f.degree() as i32 * e).sum::<i32>()
    }

    /// The c for which the function is c / x^gap at infinity.
    pub fn leading(&self) -> Rational {
        self.factors.iter().fold(self.scale.clone(), |c, (f, e)| c * Rational::from(f.leading().pow(*e)))
    }

    /// Numerator and denominator at `x`, without the scale. `scratch` is overwritten.
    pub fn assign_sides(&self, x: i64, [top, bottom, scratch]: &mut [Integer; 3]) {
        use rug::{Assign, ops::PowAssign};
        if let Some([above, below]) = self.small_sides(x) {
            top.assign(above);
            return bottom.assign(below);
        }
        top.assign(1);
        bottom.assign(1);
        for (factor, exponent) in &self.factors {
            factor.assign_value(x, scratch);
            let side = if *exponent > 0 { &mut *top } else { &mut *bottom };
            if exponent.abs() <= 4 {
                (0..exponent.abs()).for_each(|_| *side *= &*scratch);
            } else {
                scratch.pow_assign(exponent.unsigned_abs());
                *side *= &*scratch;
            }
        }
    }

    /// The same in machine words, if they fit.
    fn small_sides(&self, x: i64) -> Option<[i128; 2]> {
        let mut sides = [1i128; 2];
        for (factor, exponent) in &self.factors {
            let horner = |value: i64, c: &Rational| value.checked_mul(x)?.checked_add(c.numer().to_i64()?);
            let value = factor.coefficients().iter().rev().try_fold(0, horner)?;
            let side = &mut sides[usize::from(*exponent < 0)];
            *side = side.checked_mul(value.checked_pow(exponent.unsigned_abs())?.into())?;
        }
        Some(sides)
    }

    /// The value at `x`, which must not be a pole.
    pub fn at(&self, x: i64) -> Rational {
        let mut sides = Default::default();
        self.assign_sides(x, &mut sides);
        let [top, bottom, _] = sides;
        Rational::from((top, bottom)) * &self.scale
    }

    /// The function of `inner`, a polynomial of degree 1.
    pub fn at_linear(&self, inner: &Poly) -> Self {
        let factor = |(f, exponent): &(Poly, i32)| Self::from(&f.compose(inner)).pow(*exponent);
        self.factors.iter().map(factor).fold(self.scale.clone().into(), |all: Self, next| all.mul(&next))
    }

    /// The function of `inner`, which must not be a constant at which it has a pole.
    pub fn compose(&self, inner: &Self) -> Self {
        let of = |f: &Poly| {
            let terms = (0..).zip(f.coefficients()).filter(|(_, c)| **c != 0);
            Self::sum(terms.map(|(power, c)| inner.clone().pow(power).scaled(c)).collect())
        };
        self.factors.iter().fold(self.scale.clone().into(), |all: Self, (f, e)| all.mul(&of(f).pow(*e)))
    }

    /// E and O, such that the function is E(x^2) + x O(x^2).
    pub fn even_and_odd(&self) -> [Self; 2] {
        let bottom = self.expanded_side(-1);
        let mirror = bottom.compose(&Poly::linear(-1, 0));
        let part = |f: Poly, skipped: usize| {
            Poly::new(f.coefficients().iter().skip(skipped).step_by(2).cloned().collect())
        };
        let top = (&self.expanded_side(1) * &mirror).scaled(&self.scale);
        [0, 1].map(|parity| Self::quotient(&part(top.clone(), parity), &part(&bottom * &mirror, 0)))
    }

    /// Multiplies by a power of a primitive square-free polynomial, cancelling common factors.
    fn insert(&mut self, mut new: Poly, exponent: i32) {
        for (old, old_exponent) in std::mem::take(&mut self.factors) {
            let common = old.gcd(&new);
            if common.degree() == 0 {
                self.factors.push((old, old_exponent));
            } else {
                new = new.div_rem(&common).0;
                self.factors.push((old.div_rem(&common).0, old_exponent));
                self.factors.push((common, old_exponent + exponent));
            }
        }
        self.factors.push((new, exponent));
        self.factors.retain(|(f, e)| f.degree() > 0 && *e != 0);
        self.factors.sort();
    }

    pub fn mul(mut self, other: &Self) -> Self {
        self.scale *= &other.scale;
        if self.is_zero() {
            return Self::default();
        }
        for (factor, exponent) in &other.factors {
            self.insert(factor.clone(), *exponent);
        }
        self
    }

    pub fn scaled(self, factor: impl Into<Rational>) -> Self {
        self.mul(&factor.into().into())
    }

    /// A power; the exponent must not be negative if the function is zero.
    pub fn pow(mut self, exponent: i32) -> Self {
        self.scale = self.scale.pow(exponent);
        self.factors.iter_mut().for_each(|(_, e)| *e *= exponent);
        self.factors.retain(|(_, e)| *e != 0);
        self
    }

    /// One over the least common denominator.
    pub fn common_denominator(terms: &[Self]) -> Self {
        terms.iter().fold(Self::from(Rational::from(1)), |common, term| {
            let mut missing = term.clone().mul(&common.clone().pow(-1));
            missing.factors.retain(|(_, e)| *e < 0);
            missing.scale = 1.into();
            common.mul(&missing)
        })
    }

    pub fn sum(mut terms: Vec<Self>) -> Self {
        terms.retain(|term| !term.is_zero());
        if terms.len() <= 1 {
            return terms.pop().unwrap_or_default();
        }
        let common = Self::common_denominator(&terms);
        let denominator = common.clone().pow(-1);
        let numerator = terms.into_iter().fold(Poly::default(), |sum, term| {
            let term = term.mul(&denominator);
            &sum + &term.expanded_side(1).scaled(&term.scale)
        });
        Self::from(&numerator).mul(&common)
    }

    /// By the logarithmic derivative, which is the sum of e f'/f over the factors f^e.
    pub fn derivative(&self) -> Self {
        let logarithmic = self.factors.iter().map(|(f, e)| Self::quotient(&f.derivative(), f).scaled(*e));
        Self::sum(logarithmic.collect()).mul(self)
    }

    /// The coefficients of x^-gap, x^-(gap+1), ... at infinity, `length` of them.
    pub fn series_at_infinity(&self, length: usize) -> Vec<Rational> {
        let (top, bottom) = (self.expanded_side(1), self.expanded_side(-1));
        let shifted = &top.scaled(&self.scale) * &Poly::linear(1, 0).pow((bottom.degree() + length) as u32);
        let quotient = shifted.div_rem(&bottom).0;
        quotient.coefficients().iter().rev().take(length).cloned().collect()
    }
}
