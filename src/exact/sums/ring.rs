//! Nested sums up to k, with rational functions and powers x^k in front: a ring that is closed under summation.

use crate::algebra::words::{Variable, stuffle};
use crate::algebra::{Combination, RationalFn};
use crate::formula::{Formula, Monomial};
use rug::Rational;
use rug::ops::Pow;

/// The terms `ratio`^ceil(y) / y^`exponent`, for the positive y in `shift` + Z.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Step {
    pub exponent: u32,
    pub ratio: Rational,
    /// In [0,1).
    pub shift: Rational,
}

/// Z(k), the sum of the product of the steps' terms over k >= y_1 > ... > y_d > 0.
pub type Nest = Vec<Step>;

impl Variable for Step {
    fn merged(&self, other: &Self) -> Option<Self> {
        (self.shift == other.shift).then(|| Self {
            exponent: self.exponent + other.exponent,
            ratio: self.ratio.clone() * &other.ratio,
            shift: self.shift.clone(),
        })
    }
}

/// Whether Z(k) grows at most like a power of log k.
pub fn is_tame(nest: &[Step]) -> bool {
    let mut product = Rational::from(1);
    nest.iter().all(|step| {
        product *= &step.ratio;
        *product.as_abs() <= 1
    })
}

/// Z(k), exactly.
pub fn value(nest: &[Step], k: i64) -> Rational {
    let mut fractions: Vec<Rational> =
        nest.iter().map(|step| crate::formula::unit_part(&step.shift)).collect();
    fractions.sort();
    fractions.dedup();
    let mut sums = vec![Rational::new(); nest.len()];
    sums.push(1.into());
    for (n, fraction) in (1..=k).flat_map(|n| fractions.iter().map(move |fraction| (n, fraction))) {
        let y = fraction.clone() + (n - 1);
        for (i, step) in nest.iter().enumerate().filter(|(_, step)| step.shift == y.clone().rem_floor()) {
            let term = step.ratio.clone().pow(n as u32) / y.clone().pow(step.exponent) * &sums[i + 1];
            sums[i] += term;
        }
    }
    sums.swap_remove(0)
}

/// `constant` `ratio`^k Z(k). Deeper ones come later.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    depth: usize,
    pub nest: Nest,
    pub ratio: Rational,
    pub constant: Monomial,
}

impl Key {
    pub fn new(nest: Nest, ratio: Rational, constant: Monomial) -> Self {
        Self { depth: nest.len(), nest, ratio, constant }
    }
}

/// A sum of keys times rational functions of k.
pub type Nests = Combination<Key, RationalFn>;

impl From<&Formula> for Nests {
    fn from(formula: &Formula) -> Self {
        formula.terms().map(|(m, c)| (Key::new(Nest::new(), 1.into(), m.clone()), c.clone().into())).collect()
    }
}

impl Nests {
    pub fn of_nest(nest: &[Step]) -> Self {
        Self::term(Key::new(nest.to_vec(), 1.into(), Monomial::default()), Rational::from(1).into())
    }

    /// The terms of `self` times `ratio`^k r(k).
    pub fn scaled<'a>(
        &'a self,
        ratio: &'a Rational,
        r: &'a RationalFn,
    ) -> impl Iterator<Item = (Key, RationalFn)> + 'a {
        self.terms().map(move |(key, own)| {
            (Key { ratio: key.ratio.clone() * ratio, ..key.clone() }, own.clone().mul(r))
        })
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut terms = Vec::new();
        for ((a, r), (b, s)) in self.terms().flat_map(|a| other.terms().map(move |b| (a, b))) {
            let (constant, square) = a.constant.times(&b.constant);
            let (ratio, product) = (a.ratio.clone() * &b.ratio, r.clone().mul(s).scaled(square));
            let counts = stuffle(&a.nest, &b.nest);
            let term = |(nest, count)| {
                (Key::new(nest, ratio.clone(), constant.clone()), product.clone().scaled(count))
            };
            terms.extend(counts.into_iter().map(term));
        }
        terms.into_iter().collect()
    }

    /// The value at a k past every pole.
    pub fn at(&self, k: i64) -> Formula {
        let term = |(key, r): (&Key, &RationalFn)| {
            (key.constant.clone(), r.at(k) * key.ratio.clone().pow(k as u32) * value(&key.nest, k))
        };
        self.terms().map(term).collect()
    }
}
