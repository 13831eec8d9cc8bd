//! Polynomials over Q in a few letters, which are known by their numbers.

use super::{Poly, irreducible_factors};
use crate::base::error::Result;
use crate::base::limits::check;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

pub const LETTERS: usize = 9;
const MOST_TERMS: usize = 1500;
const HIGHEST_POWER: u32 = 1000;
/// The most bits of the integer that stands for a root in [`MultiPoly::linear_factors`].
const LONGEST_ROOT: u64 = 40_000;

pub type Exponents = [u32; LETTERS];

/// No coefficient is zero. The last term is the leading one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MultiPoly(BTreeMap<Exponents, Rational>);

fn unit(letter: usize, power: u32) -> Exponents {
    std::array::from_fn(|i| if i == letter { power } else { 0 })
}

impl MultiPoly {
    pub fn term(exponents: Exponents, coefficient: Rational) -> Self {
        let mut poly = Self::default();
        poly.include(exponents, coefficient);
        poly
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term([0; LETTERS], value.into())
    }

    pub fn letter(number: usize) -> Self {
        Self::term(unit(number, 1), 1.into())
    }

    fn include(&mut self, exponents: Exponents, coefficient: Rational) {
        let sum = self.0.remove(&exponents).unwrap_or_default() + coefficient;
        self.0.extend((sum != 0).then_some((exponents, sum)));
    }

    /// The leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Exponents, &Rational)> + Clone {
        self.0.iter().rev()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self, letter: usize) -> u32 {
        self.0.keys().map(|exponents| exponents[letter]).max().unwrap_or(0)
    }

    pub fn plus(mut self, other: &Self) -> Self {
        other.terms().for_each(|(exponents, c)| self.include(*exponents, c.clone()));
        self
    }

    /// Adds `other` times one term.
    fn add_multiple(&mut self, other: &Self, shift: &Exponents, factor: &Rational) {
        for (exponents, c) in other.terms() {
            self.include(std::array::from_fn(|i| exponents[i] + shift[i]), (c * factor).into());
        }
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let mut product = Self::default();
        for (exponents, c) in other.terms() {
            product.add_multiple(self, exponents, c);
            check("the number of terms of a polynomial in the letters", product.0.len(), MOST_TERMS)?;
        }
        let highest = (0..LETTERS).map(|letter| product.degree(letter)).max().unwrap_or(0);
        check("the power of a letter", highest, HIGHEST_POWER).map(|()| product)
    }

    /// The quotient, if `divisor` divides it.
    pub fn divided(&self, divisor: &Self) -> Option<Self> {
        let (top, leading) = divisor.terms().next()?;
        let (mut rest, mut quotient) = (self.clone(), Self::default());
        let room: Exponents = std::array::from_fn(|i| self.degree(i));
        while let Some((exponents, c)) = rest.0.last_key_value() {
            if (0..LETTERS).any(|i| exponents[i] < top[i] || exponents[i] > room[i]) {
                return None;
            }
            let (shift, c) = (std::array::from_fn(|i| exponents[i] - top[i]), Rational::from(c / leading));
            rest.add_multiple(divisor, &shift, &-c.clone());
            quotient.include(shift, c);
            if quotient.0.len() > MOST_TERMS {
                return None;
            }
        }
        Some(quotient)
    }

    /// (c, m, p) with self = c m p, where no letter divides p, its coefficients are coprime integers,
    /// and the leading one is positive. It must not be zero.
    pub fn primitive(&self) -> (Rational, Exponents, Self) {
        let scale = Poly::new(self.0.values().cloned().collect()).primitive().0;
        let least: Exponents = std::array::from_fn(|i| self.0.keys().map(|e| e[i]).min().unwrap_or(0));
        let reduced =
            |(e, c): (&Exponents, &Rational)| (std::array::from_fn(|i| e[i] - least[i]), (c / &scale).into());
        (scale.clone(), least, Self(self.0.iter().map(reduced).collect()))
    }

    /// The coefficients of the powers of letter 0, the lowest first.
    pub fn coefficients(&self) -> Vec<Self> {
        let mut all = vec![Self::default(); self.degree(0) as usize + 1];
        for (exponents, c) in self.terms() {
            let rest = std::array::from_fn(|i| if i == 0 { 0 } else { exponents[i] });
            all[exponents[0] as usize].include(rest, c.clone());
        }
        all
    }

    /// For each root in letter 0, a pair (a, b) such that the root is -b/a. `None` unless all lie in the field
    /// of the other letters. The coefficients must be integers.
    ///
    /// With a the leading coefficient, a times a root is a polynomial over Z. Kronecker's substitution
    /// of huge powers of 2 for the letters makes it an integer root, whose digits are its coefficients.
    pub fn linear_factors(&self) -> Result<Option<Vec<(Self, Self)>>> {
        let mut monic = self.coefficients();
        let (degree, leading) = (monic.len() - 1, monic.pop().unwrap_or_default());
        if degree == 1 {
            return Ok(Some(vec![(leading, monic.swap_remove(0))]));
        }
        for (i, c) in monic.iter_mut().enumerate() {
            *c = (i + 1..degree).try_fold(c.clone(), |c, _| c.times(&leading))?;
        }
        let bound = |size: &dyn Fn(&Self) -> u32| {
            (0..degree).map(|i| size(&monic[i]).div_ceil((degree - i) as u32)).max().unwrap_or(0)
        };
        let length =
            |c: &Self| c.terms().map(|(_, c)| c.numer().clone().abs()).sum::<Integer>().significant_bits();
        // On the unit torus a root is below twice this bound, by Fujiwara, and so are its coefficients.
        let digit_bits = bound(&length) + 3;
        let radices: Exponents = std::array::from_fn(|letter| bound(&|c| c.degree(letter)) + 1);
        let places = radices.iter().fold(1u64, |all, &radix| all.saturating_mul(radix.into()));
        check(
            "the size of a denominator that is not in factors",
            places.saturating_mul(u64::from(digit_bits) * degree as u64),
            LONGEST_ROOT,
        )?;
        let place = |e: &Exponents| (0..LETTERS).rev().fold(0, |place, i| place * radices[i] + e[i]);
        let packed =
            |c: &Self| c.terms().map(|(e, c)| c.clone() * Integer::from(2).pow(digit_bits * place(e))).sum();
        let image = Poly::new(monic.iter().map(packed).chain([1.into()]).collect());

        monic.push(Self::constant(1));
        let mut rest = Self::default();
        (0..).zip(&monic).for_each(|(i, c)| rest.add_multiple(c, &unit(0, i), Rational::ONE));
        let mut found = Vec::new();
        for factor in image.square_free().iter().flat_map(|(part, _)| irreducible_factors(part)) {
            let offset = Self::unpacked(factor.coefficient(0).numer().clone(), digit_bits, &radices);
            while let Some(quotient) = rest.divided(&Self::letter(0).plus(&offset)) {
                rest = quotient;
            }
            found.push((leading.clone(), offset));
            if factor.degree() > 1 {
                return Ok(None);
            }
        }
        Ok((rest.degree(0) == 0).then_some(found))
    }

    /// The polynomial whose coefficients are the balanced digits of `number`.
    fn unpacked(mut number: Integer, digit_bits: u32, radices: &Exponents) -> Self {
        let mut poly = Self::default();
        for place in 0..radices.iter().product() {
            let digit;
            (number, digit) = number.div_rem_round(Integer::from(1) << digit_bits);
            poly.include(
                std::array::from_fn(|i| place / radices[..i].iter().product::<u32>() % radices[i]),
                digit.into(),
            );
        }
        poly
    }
}
