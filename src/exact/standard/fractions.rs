//! Rational functions in partial fractions, on which dividing by k + z is cheap.

use crate::algebra::{Field, Poly, RationalFn, principal_parts};
use rug::Rational;
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Fractions {
    pub polynomial: Poly,
    /// For each irreducible polynomial, the coefficients in Q(alpha) of 1/(k - alpha), 1/(k - alpha)^2, ...
    pub poles: BTreeMap<Poly, Vec<Poly>>,
}

impl From<&RationalFn> for Fractions {
    fn from(r: &RationalFn) -> Self {
        let poles = principal_parts(r).into_iter().map(|part| (part.field.modulus, part.coefficients));
        Self { polynomial: r.polynomial_part(), poles: poles.collect() }
    }
}

impl Fractions {
    pub fn of_polynomial(polynomial: Poly) -> Self {
        Self { polynomial, ..Self::default() }
    }

    pub fn is_zero(&self) -> bool {
        self.polynomial.is_zero() && self.poles.is_empty()
    }

    pub fn add_multiple(&mut self, multiple: &Rational, other: &Self) {
        self.polynomial = &self.polynomial + &other.polynomial.scaled(multiple);
        for (pole, coefficients) in &other.poles {
            let own = self.poles.entry(pole.clone()).or_default();
            own.resize(own.len().max(coefficients.len()), Poly::default());
            own.iter_mut().zip(coefficients).for_each(|(sum, c)| *sum = &*sum + &c.scaled(multiple));
        }
        self.poles.retain(|_, coefficients| coefficients.iter().any(|c| !c.is_zero()));
    }

    /// The quotient by k + z.
    pub fn over_linear(mut self, z: &Rational) -> Self {
        let (own, divisor) = (Poly::linear(z.denom(), z.numer()), Poly::linear(1, z));
        let (quotient, remainder) = self.polynomial.div_rem(&divisor);
        let mut residue = remainder.coefficient(0).clone();
        for (pole, coefficients) in self.poles.iter_mut().filter(|(pole, _)| **pole != own) {
            // With k + z = (k - alpha) + d, the new coefficients g obey g_(p+1) + d g_p = c_p.
            let field = Field { modulus: pole.clone() };
            let inverse = field.inverse(&field.reduce(divisor.clone()));
            let mut above = Poly::default();
            for c in coefficients.iter_mut().rev() {
                above = field.mul(&(&*c - &above), &inverse);
                c.clone_from(&above);
            }
            residue -= field.trace(&above);
        }
        self.poles.entry(own).or_default().insert(0, Poly::constant(residue));
        Self { polynomial: quotient, ..self }
    }
}
