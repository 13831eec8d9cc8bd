//! The poles of a summand A(k) H_k + B(k).

use crate::algebra::{Poly, PrincipalPart, RationalFn, principal_parts};
use crate::series::{Harmonic, Series, Term};
use rug::Rational;

/// A principal part of A, or of B.
pub struct Pole {
    pub part: PrincipalPart,
    pub with_harmonic: bool,
}

impl Pole {
    /// t, if the pole is at the rational point -t.
    pub fn shift(&self) -> Option<Rational> {
        self.part.rational_shift()
    }

    pub fn is_at(&self, k: i64) -> bool {
        self.shift().is_some_and(|t| t == -k)
    }

    pub fn is_at_an_integer(&self) -> bool {
        self.shift().is_some_and(|t| t.is_integer())
    }

    /// The principal part at an integer that is not its pole, by Horner's scheme in 1/(k - alpha).
    pub fn value(&self, k: i64) -> Rational {
        let field = &self.part.field;
        let inverse = field.inverse(&field.reduce(Poly::linear(-1, k)));
        let mut value = Poly::default();
        for c in self.part.coefficients.iter().rev() {
            value = field.mul(&(&value + c), &inverse);
        }
        field.trace(&value)
    }
}

/// The poles in printing order. R(k) H(k+b) is R(k) H_k plus the R(k)/(k+i) for the i between 0 and b.
///
/// Polynomial parts are left out: the sum converges, so over all terms they cancel.
pub fn poles(series: &Series) -> Vec<Pole> {
    let mut poles = Vec::new();
    let mut include = |r: &RationalFn, with_harmonic| {
        poles.extend(principal_parts(r).into_iter().map(|part| Pole { part, with_harmonic }));
    };
    for Term { product, rational, .. } in series.summand().terms() {
        let shift = product.lone_shift();
        include(rational, shift.is_some());
        let (sign, offsets) = Harmonic { order: 1, step: 1, shift: shift.unwrap_or(0) }.offsets();
        for i in offsets {
            include(&rational.clone().mul(&RationalFn::inverse_power(&i.into(), 1)).scaled(sign), false);
        }
    }
    poles.sort_by(|a, b| a.part.field.modulus.cmp(&b.part.field.modulus));
    poles
}
