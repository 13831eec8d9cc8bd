//! Summands in partial fractions, whose harmonic numbers can be moved one step at a time.

use super::fractions::Fractions;
use crate::algebra::Poly;
use crate::series::{Harmonic, Product};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Mixture(pub BTreeMap<Product, Fractions>);

impl Mixture {
    pub fn add_multiple(&mut self, product: Product, multiple: &Rational, fractions: &Fractions) {
        let sum = self.0.entry(product.clone()).or_default();
        sum.add_multiple(multiple, fractions);
        if sum.is_zero() {
            self.0.remove(&product);
        }
    }

    pub fn add(&mut self, other: Self) {
        other
            .0
            .into_iter()
            .for_each(|(product, fractions)| self.add_multiple(product, Rational::ONE, &fractions));
    }

    pub fn poles(&self) -> impl Iterator<Item = &Poly> {
        self.0.values().flat_map(|fractions| fractions.poles.keys())
    }

    /// Takes out the principal parts at the chosen poles.
    pub fn take(&mut self, is_chosen: impl Fn(&Poly) -> bool) -> Self {
        let mut taken = Self::default();
        for (product, fractions) in &mut self.0 {
            let poles: BTreeMap<_, _> = fractions.poles.extract_if(.., |pole, _| is_chosen(pole)).collect();
            if !poles.is_empty() {
                taken.0.insert(product.clone(), Fractions { polynomial: Poly::default(), poles });
            }
        }
        self.0.retain(|_, fractions| !fractions.is_zero());
        taken
    }

    /// The same summand, with each H(a k + b, r) written in H(a k + `shift(a)`, r).
    pub fn with_shifts(mut self, shift: impl Fn(u32) -> i64) -> Self {
        loop {
            let all = self.0.keys().flat_map(|product| product.harmonics.keys());
            // The farthest goes first, and takes the others along.
            match all.copied().max_by_key(|h| h.shift.abs_diff(shift(h.step))) {
                Some(h) if h.shift != shift(h.step) => {
                    self = self.step(h, (shift(h.step) - h.shift).signum())
                }
                _ => return self,
            }
        }
    }

    /// Uses H(n, r) = H(n + 1, r) - (n + 1)^-r, or H(n, r) = H(n - 1, r) + n^-r.
    fn step(self, old: Harmonic, direction: i64) -> Self {
        let new = Harmonic { shift: old.shift + direction, ..old };
        let z = Rational::from((old.shift.max(new.shift), old.step));
        let size = Rational::from((-direction, Integer::from(old.step).pow(old.order)));
        let mut moved = Self::default();
        for (mut product, mut fractions) in self.0 {
            let power = product.harmonics.remove(&old).unwrap_or(0);
            for j in 0..=power {
                let rest =
                    if j < power { product.times(&Product::of(new, power - j)) } else { product.clone() };
                moved.add_multiple(
                    rest,
                    &(size.clone().pow(j) * Integer::from(power).binomial(j)),
                    &fractions,
                );
                for _ in 0..if j < power { old.order } else { 0 } {
                    fractions = fractions.over_linear(&z);
                }
            }
        }
        moved
    }
}
