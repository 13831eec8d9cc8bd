//! Polynomials in constants, with coefficients in the cyclotomic numbers.

use super::distribution::{reducing_prime, siblings};
use crate::formula::{Formula, Monomial};
use rug::Rational;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The key (m, x) stands for m exp(2 pi i x). Each x is a basic point in [0,1), so the roots
/// of unity that occur are independent over Q.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct NormalForm(BTreeMap<(Monomial, Rational), Rational>);

impl From<&Formula> for NormalForm {
    fn from(formula: &Formula) -> Self {
        Self(formula.terms().map(|(monomial, c)| ((monomial.clone(), Rational::new()), c.clone())).collect())
    }
}

impl NormalForm {
    /// Adds `coefficient * monomial * exp(2 pi i turn)`.
    pub fn add_term(&mut self, coefficient: Rational, monomial: &Monomial, turn: Rational) {
        let turn = turn.rem_floor();
        match reducing_prime(&turn) {
            // The p roots at x + j/p add up to zero.
            Some(p) => siblings(&turn, p).for_each(|x| self.add_term(-coefficient.clone(), monomial, x)),
            None => self.include((monomial.clone(), turn), coefficient),
        }
    }

    fn include(&mut self, key: (Monomial, Rational), coefficient: Rational) {
        match self.0.entry(key) {
            _ if coefficient == 0 => {}
            Entry::Vacant(slot) => drop(slot.insert(coefficient)),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += coefficient;
                if *slot.get() == 0 {
                    slot.remove();
                }
            }
        }
    }

    pub fn add_multiple(&mut self, multiple: &Rational, other: &Self) {
        other.0.iter().for_each(|(key, c)| self.include(key.clone(), (c * multiple).into()));
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for ((a, x), c) in &self.0 {
            for ((b, y), d) in &other.0 {
                let (monomial, factor) = a.times(b);
                product.add_term(Rational::from(c * d) * factor, &monomial, (x + y).into());
            }
        }
        product
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether both have the same last term, but for its coefficient.
    pub fn shares_top_with(&self, other: &Self) -> bool {
        self.0.keys().next_back() == other.0.keys().next_back()
    }

    pub fn top_coefficient(&self) -> &Rational {
        self.0.values().next_back().unwrap_or(Rational::ZERO)
    }

    #[cfg(test)]
    pub fn to_expr(&self) -> crate::syntax::Expr {
        let term = |((m, x), c): (&(Monomial, Rational), &Rational)| {
            crate::syntax::parse(&format!("({c})*{}*exp(2*pi*I*{x})", m.to_expr())).unwrap()
        };
        crate::syntax::Expr::sum(self.0.iter().map(term).collect())
    }
}
