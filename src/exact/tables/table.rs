//! Every word of one level and weight, as a polynomial in a few words that no relation removes.

use super::words::{Word, Words};
use rug::{Integer, Rational};
use std::collections::HashMap;

/// A product of generators, in order.
pub type Monomial = Vec<Word>;

#[derive(Clone, PartialEq, Debug)]
pub struct Table {
    /// Products of lighter generators, and the generators of this weight.
    pub basis: Vec<Monomial>,
    pub denominator: Integer,
    /// The coordinates of each unknown, times the denominator.
    pub numerators: HashMap<Word, Vec<Integer>>,
}

impl Table {
    /// The coordinates of a convergent combination. They are added up in integers, over one denominator.
    pub fn coordinates(&self, sum: &Words) -> Vec<Rational> {
        let scale = sum.terms().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let mut totals = vec![Integer::new(); self.basis.len()];
        for (word, c) in sum.in_unknowns() {
            let multiple = Rational::from(c * &scale).into_numer_denom().0;
            for (total, numerator) in totals.iter_mut().zip(&self.numerators[word]) {
                *total += &multiple * numerator;
            }
        }
        let denominator = scale * &self.denominator;
        totals.into_iter().map(|total| (total, &denominator).into()).collect()
    }
}
