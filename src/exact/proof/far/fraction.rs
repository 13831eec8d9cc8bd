//! One partial fraction of a plain term.

use crate::algebra::{RationalFn, principal_parts};
use crate::series::{Product, Term};
use rug::Rational;

/// `coefficient` times `product` / (k + t)^`power`.
#[derive(Clone)]
pub struct Fraction {
    pub product: Product,
    pub t: Rational,
    pub power: u32,
    pub coefficient: Rational,
}

impl Fraction {
    /// Those at the rational poles of a term.
    pub fn all(term: &Term) -> Vec<Self> {
        let mut fractions = Vec::new();
        for part in principal_parts(&term.rational) {
            let Some(t) = part.rational_shift() else { continue };
            for (power, c) in (1..).zip(&part.coefficients).filter(|(_, c)| !c.is_zero()) {
                let coefficient = c.coefficient(0).clone();
                fractions.push(Self { product: term.product.clone(), t: t.clone(), power, coefficient });
            }
        }
        fractions
    }

    pub fn term(&self) -> Term {
        Term::plain(
            self.product.clone(),
            RationalFn::inverse_power(&self.t, self.power).scaled(&self.coefficient),
        )
    }

    /// Where its sum F begins: at 1, or past its pole if that is a positive integer.
    pub fn first(&self) -> i64 {
        if self.t.is_integer() { (1 - self.t.numer().to_i64_wrapping()).max(1) } else { 1 }
    }
}
