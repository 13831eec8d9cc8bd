//! Formal linear combinations, such as those of words or of nested sums.

use super::RationalFn;
use rug::Rational;
use std::collections::{BTreeMap, btree_map};

/// What can be a coefficient.
pub trait Addend: Sized {
    /// Many at once, since rational functions then need only one common denominator.
    fn total(parts: Vec<Self>) -> Self;
    fn vanishes(&self) -> bool;
}

impl Addend for Rational {
    fn total(parts: Vec<Self>) -> Self {
        parts.into_iter().reduce(|sum, part| sum + part).unwrap_or_default()
    }

    fn vanishes(&self) -> bool {
        *self == 0
    }
}

impl Addend for RationalFn {
    fn total(parts: Vec<Self>) -> Self {
        Self::sum(parts)
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

impl<K: Ord, C: Addend> Addend for Combination<K, C> {
    fn total(parts: Vec<Self>) -> Self {
        parts.into_iter().sum()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

/// Distinct keys in their order, each with a coefficient that is not zero. Collecting terms adds them up.
#[derive(Clone, Debug, PartialEq)]
pub struct Combination<K, C = Rational>(BTreeMap<K, C>);

/// Terms that wait for an algorithm which takes the greatest key first, and adds only smaller ones.
pub struct Pending<K, C>(BTreeMap<K, Vec<C>>);

impl<K: Ord, C: Addend> Pending<K, C> {
    pub fn of(terms: impl IntoIterator<Item = (K, C)>) -> Self {
        let mut pending = Self(BTreeMap::new());
        pending.add(terms);
        pending
    }

    pub fn add(&mut self, terms: impl IntoIterator<Item = (K, C)>) {
        for (key, c) in terms {
            self.0.entry(key).or_default().push(c);
        }
    }

    /// Takes out the greatest key whose coefficients do not cancel, with their total.
    pub fn take_greatest(&mut self) -> Option<(K, C)> {
        let totals = std::iter::from_fn(|| self.0.pop_last());
        totals.map(|(key, parts)| (key, C::total(parts))).find(|(_, total)| !total.vanishes())
    }
}

impl<K: Ord, C: Addend> FromIterator<(K, C)> for Combination<K, C> {
    fn from_iter<I: IntoIterator<Item = (K, C)>>(terms: I) -> Self {
        let mut terms: Vec<(K, C)> = terms.into_iter().collect();
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        let mut terms = terms.into_iter().peekable();
        let totals = std::iter::from_fn(|| {
            let (key, first) = terms.next()?;
            if terms.peek().is_none_or(|next| next.0 != key) {
                return Some((key, first));
            }
            let others = std::iter::from_fn(|| Some(terms.next_if(|next| next.0 == key)?.1));
            let total = C::total([first].into_iter().chain(others).collect());
            Some((key, total))
        });
        Self(totals.filter(|(_, total)| !total.vanishes()).collect())
    }
}

impl<K, C> IntoIterator for Combination<K, C> {
    type Item = (K, C);
    type IntoIter = btree_map::IntoIter<K, C>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<K: Ord, C: Addend> std::iter::Sum for Combination<K, C> {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.flatten().collect()
    }
}

impl<K, C> Default for Combination<K, C> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<K: Ord, C: Addend> Combination<K, C> {
    pub fn term(key: K, coefficient: C) -> Self {
        [(key, coefficient)].into_iter().collect()
    }

    pub fn terms(&self) -> btree_map::Iter<'_, K, C> {
        self.0.iter()
    }

    pub fn keys(&self) -> btree_map::Keys<'_, K, C> {
        self.0.keys()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn plus(self, other: Self) -> Self {
        self.into_iter().chain(other).collect()
    }
}

impl<K: Ord + Clone> Combination<K> {
    pub fn of(key: K) -> Self {
        Self::term(key, 1.into())
    }

    pub fn add_multiple(&mut self, multiple: &Rational, other: &Self) {
        for (key, c) in other.terms() {
            let sum = self.0.remove(key).unwrap_or_default() + Rational::from(c * multiple);
            if sum != 0 {
                self.0.insert(key.clone(), sum);
            }
        }
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.add_multiple(Rational::NEG_ONE, other);
        self
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.terms().map(|(key, c)| (key.clone(), (c * factor).into())).collect()
    }

    /// The bilinear map that takes two keys to those that `product` lists, each with its multiplicity.
    pub fn bilinear<P: IntoIterator<Item = (K, i64)>>(
        &self,
        other: &Self,
        product: impl Fn(&K, &K) -> P,
    ) -> Self {
        let mut terms = Vec::new();
        for (u, c) in self.terms() {
            for (v, d) in other.terms() {
                let both = Rational::from(c * d);
                terms.extend(product(u, v).into_iter().map(|(key, count)| (key, both.clone() * count)));
            }
        }
        terms.into_iter().collect()
    }
}
