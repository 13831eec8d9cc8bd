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
        let distance = |h: &Harmonic| shift(h.step) - h.shift;
        loop {
            // The farthest goes first, and takes the others along.
            let all = self.0.keys().flat_map(|product| product.harmonics.keys());
            let Some(farthest) = all.copied().max_by_key(|h| distance(h).abs()).filter(|h| distance(h) != 0)
            else {
                return self;
            };
            self = self.with_one_step(farthest, distance(&farthest).signum());
        }
    }

    /// H(n, r) is H(n + 1, r) - (n + 1)^-r, and H(n - 1, r) + n^-r. So `old` is `new` + c/(k + z)^r, and
    /// its powers follow by the binomial theorem.
    fn with_one_step(self, old: Harmonic, direction: i64) -> Self {
        let new = Harmonic { shift: old.shift + direction, ..old };
        let z = Rational::from((old.shift.max(new.shift), old.step));
        let c = Rational::from((-direction, Integer::from(old.step).pow(old.order)));
        let mut moved = Self::default();
        for (mut others, mut fractions) in self.0 {
            let power = others.harmonics.remove(&old).unwrap_or(0);
            for j in 0..power {
                let multiple = c.clone().pow(j) * Integer::from(power).binomial(j);
                moved.add_multiple(others.times(&Product::of(new, power - j)), &multiple, &fractions);
                fractions = (0..old.order).fold(fractions, |fractions, _| fractions.over_linear(&z));
            }
            moved.add_multiple(others, &c.clone().pow(power), &fractions);
        }
        moved
    }
}
