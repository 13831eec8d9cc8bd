//! Products of harmonic numbers, with or without the sign (-1)^k.

use crate::algebra::Poly;
use crate::syntax::{Expr, Func};
use std::collections::BTreeMap;

/// H(step*k + shift, order).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Harmonic {
    pub order: u32,
    pub step: u32,
    pub shift: i64,
}

impl Harmonic {
    /// H(k, order).
    pub fn of_order(order: u32) -> Self {
        Self { order, step: 1, shift: 0 }
    }

    /// The argument at index `k`.
    pub fn argument(self, k: i64) -> i64 {
        i64::from(self.step) * k + self.shift
    }

    /// The least k at which its argument is not negative.
    pub fn first_finite(self) -> i64 {
        -self.shift.div_euclid(self.step.into())
    }

    /// The sign s and the offsets i with H(a k + b, r) = H(a k, r) + s * sum of (a k + i)^-r.
    pub fn offsets(self) -> (i32, std::ops::RangeInclusive<i64>) {
        if self.shift >= 0 { (1, 1..=self.shift) } else { (-1, self.shift + 1..=0) }
    }

    pub fn to_expr(self) -> Expr {
        let mut arguments = vec![Expr::polynomial(&Poly::linear(self.step, self.shift), "k")];
        arguments.extend((self.order > 1).then(|| Expr::number(self.order)));
        Expr::Call(Func::Harmonic, arguments)
    }
}

/// The harmonic numbers and the sign of a term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Product {
    /// Harmonic numbers and their powers.
    pub harmonics: BTreeMap<Harmonic, u32>,
    /// Whether there is a factor (-1)^k.
    pub alternating: bool,
}

impl Product {
    pub fn of(harmonic: Harmonic, power: u32) -> Self {
        Self { harmonics: [(harmonic, power)].into(), alternating: false }
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut harmonics = self.harmonics.clone();
        other.harmonics.iter().for_each(|(h, power)| *harmonics.entry(*h).or_default() += power);
        Self { harmonics, alternating: self.alternating != other.alternating }
    }

    /// The product with `change` applied to each harmonic number.
    pub fn map(&self, change: impl Fn(Harmonic) -> Harmonic) -> Self {
        let sign = Self { alternating: self.alternating, ..Self::default() };
        self.harmonics.iter().fold(sign, |all, (h, power)| all.times(&Self::of(change(*h), *power)))
    }

    /// (-1)^k if it alternates, and otherwise 1.
    pub fn sign_at(&self, k: i64) -> i32 {
        if self.alternating && k % 2 != 0 { -1 } else { 1 }
    }

    pub fn factor_count(&self) -> u32 {
        self.harmonics.values().sum()
    }

    /// The power of log k at infinity.
    pub fn log_power(&self) -> u32 {
        self.harmonics.iter().filter(|(h, _)| h.order == 1).map(|(_, power)| power).sum()
    }

    pub fn weight(&self) -> u32 {
        self.harmonics.iter().map(|(h, power)| h.order * power).sum()
    }

    /// b, if the harmonic part is H(k+b) alone.
    pub fn lone_shift(&self) -> Option<i64> {
        let first = self.harmonics.keys().next()?;
        (self.weight() == 1 && first.step == 1).then_some(first.shift)
    }

    /// The least degree gap with which a term converges by itself.
    pub fn least_gap(&self) -> i32 {
        if self.alternating { 1 } else { 2 }
    }
}
