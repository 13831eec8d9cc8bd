//! A series as a constant plus standard sums.

use super::by_parts::without_polynomials;
use super::fractions::Fractions;
use super::mixture::Mixture;
use super::moving::{distance, in_tails};
use super::sum::Standard;
use crate::algebra::Poly;
use crate::formula::Formula;
use crate::series::{Harmonic, Product, Series, Summand, Term, partial_sum};
use rug::Rational;
use std::collections::BTreeMap;

/// A constant plus standard sums. Each has a coefficient in Q(alpha), and is added over the roots alpha of its pole.
#[derive(Clone, Default)]
pub struct Decomposition {
    pub constant: Formula,
    pub sums: BTreeMap<Standard, Poly>,
}

impl Decomposition {
    pub fn of(series: &Series) -> Self {
        let summand = series.summand();
        let has_only_h_of_2k =
            summand.harmonics().next().is_some() && summand.harmonics().all(|h| h.step == 2);
        if has_only_h_of_2k && summand.terms().iter().all(|term| !term.product.alternating) {
            return Self::over_even_indices(summand, series.start());
        }
        Self::regularised(summand, series.start())
    }

    /// The sum of plain terms that may diverge, by the rule for standard sums.
    pub fn regularised(summand: &Summand, start: i64) -> Self {
        let mut mixture = Mixture::default();
        for term in summand.terms() {
            mixture.add_multiple(term.product.clone(), Rational::ONE, &(&term.rational).into());
        }
        let first = first_regular(&mixture);
        Self::from_index(mixture, first).with_terms_before(first, summand, start)
    }

    /// The sum of f(2k) is that of (1 + (-1)^k) f(k)/2. That has H(k) in place of H(2k), for which there are kernels.
    fn over_even_indices(summand: &Summand, start: i64) -> Self {
        let mut mixture = Mixture::default();
        for Term { product, rational, .. } in summand.terms() {
            let fractions = Fractions::from(&rational.at_linear(&Poly::linear((1, 2), 0)));
            for alternating in [false, true] {
                let halved = Product { alternating, ..product.map(|h| Harmonic { step: 1, ..h }) };
                mixture.add_multiple(halved, &(1, 2).into(), &fractions);
            }
        }
        let first = (first_regular(&mixture) + 1) / 2;
        Self::from_index(mixture, 2 * first).with_terms_before(first, summand, start)
    }

    /// From the sum that begins at `first`, the sum that begins at `start`.
    fn with_terms_before(mut self, first: i64, summand: &Summand, start: i64) -> Self {
        let between = partial_sum(summand, start.min(first)..start.max(first));
        self.add_constant(&Formula::constant(if start < first { between } else { -between }));
        self
    }

    /// The sum over k >= 0 of the terms c product / (k - alpha)^power, which need not be standard.
    /// No pole may be rational.
    pub fn of_irrational(terms: impl IntoIterator<Item = (Standard, Poly)>) -> Self {
        let (mut mixture, mut all) = (Mixture::default(), Vec::new());
        for (term, coefficient) in terms {
            let mut coefficients = vec![Poly::default(); term.power as usize - 1];
            coefficients.push(coefficient.clone());
            let fractions =
                Fractions { poles: [(term.pole.clone(), coefficients)].into(), ..Fractions::default() };
            mixture.add_multiple(term.product.clone(), Rational::ONE, &fractions);
            all.push((term, coefficient));
        }
        let first = first_regular(&mixture);
        let head: Rational = all.into_iter().map(|(term, c)| term.first_terms(&[(first, c)].into())).sum();
        let mut whole = Self::from_index(mixture, first);
        whole.add_constant(&Formula::constant(head));
        whole
    }

    /// Its standard sums as a step writes them, the heaviest first.
    pub fn series(&self) -> Formula {
        self.sums.iter().rev().map(|(standard, coefficient)| standard.series(coefficient)).sum()
    }

    pub fn add_constant(&mut self, formula: &Formula) {
        self.constant = &self.constant + formula;
    }

    pub fn add_sum(&mut self, standard: Standard, coefficient: &Poly) {
        let sum = &self.sums.remove(&standard).unwrap_or_default() + coefficient;
        if !sum.is_zero() {
            self.sums.insert(standard, sum);
        }
    }

    /// The sum of a mixture from an index at which it is regular.
    fn from_index(mixture: Mixture, first: i64) -> Self {
        let mut mixture = mixture.with_shifts(|_| 0);
        let mut whole = Self { constant: without_polynomials(&mut mixture, first), ..Self::default() };
        for (standard, by_start) in in_tails(mixture, first) {
            whole.add_constant(&Formula::constant(-standard.first_terms(&by_start)));
            whole.add_sum(standard, &by_start.values().fold(Poly::default(), |sum, c| &sum + c));
        }
        whole
    }
}

/// The least k >= 0 from which every pole is passed, and every harmonic number is finite.
fn first_regular(mixture: &Mixture) -> i64 {
    let harmonics = mixture.0.keys().flat_map(|product| product.harmonics.keys());
    let past_poles = mixture.poles().map(|pole| -distance(pole));
    harmonics.map(|h| h.first_finite()).chain(past_poles).fold(0, i64::max)
}
