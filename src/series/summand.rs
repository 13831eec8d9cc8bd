//! Summands: sums of terms R(k), times harmonic numbers, with or without (-1)^k and [`Wide`] factors.

use super::Wide;
use crate::algebra::{Poly, RationalFn};
use crate::syntax::{Expr, Func};
use std::collections::BTreeMap;
use std::sync::Arc;

/// H(step*k + shift, order).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Harmonic {
    pub order: u32,
    pub step: u32,
    pub shift: i64,
}

impl Harmonic {
    /// The argument at index `k`.
    pub fn argument(self, k: i64) -> i64 {
        i64::from(self.step) * k + self.shift
    }

    /// The sign s and the offsets i with H(a k + b, r) = H(a k, r) + s * sum of (a k + i)^-r.
    pub fn offsets(self) -> (i32, std::ops::RangeInclusive<i64>) {
        if self.shift >= 0 { (1, 1..=self.shift) } else { (-1, self.shift + 1..=0) }
    }

    fn to_expr(self) -> Expr {
        let mut arguments = vec![Expr::polynomial(&Poly::linear(self.step, self.shift), "k")];
        arguments.extend((self.order > 1).then(|| Expr::number(self.order)));
        Expr::Call(Func::Harmonic, arguments)
    }
}

/// The part of a term that is not rational in k.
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

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub product: Product,
    pub rational: RationalFn,
    /// `None` for a plain term, which is all that the fast paths take.
    pub wide: Option<Arc<Wide>>,
}

impl Term {
    pub fn plain(product: Product, rational: RationalFn) -> Self {
        Self { product, rational, wide: None }
    }

    /// The term must be plain.
    pub fn to_expr(&self) -> Expr {
        let side = |sign| self.rational.side(sign).map(|(f, power)| Expr::polynomial(f, "k").power(power));
        let mut scale = self.rational.scale().clone();
        let mut top = Vec::new();
        if self.product.alternating {
            let exponent = Poly::linear(1, i32::from(scale < 0));
            top.push(Expr::number(-1).raised(Expr::polynomial(&exponent, "k")));
            scale.abs_mut();
        }
        top.extend(side(1));
        top.extend(self.product.harmonics.iter().map(|(h, power)| h.to_expr().power(*power)));
        Expr::term(&scale, top, side(-1).collect())
    }
}

/// Non-zero terms with distinct products.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Summand(Vec<Term>);

impl From<RationalFn> for Summand {
    fn from(rational: RationalFn) -> Self {
        Self::single(Product::default(), rational)
    }
}

impl From<Term> for Summand {
    fn from(term: Term) -> Self {
        Self(if term.rational.is_zero() { Vec::new() } else { vec![term] })
    }
}

impl Summand {
    pub fn single(product: Product, rational: RationalFn) -> Self {
        Term::plain(product, rational).into()
    }

    /// Adds up terms; `add` joins the rational functions of those with the same product.
    pub fn collect<E>(
        terms: impl IntoIterator<Item = Term>,
        add: impl Fn(Vec<RationalFn>) -> Result<RationalFn, E>,
    ) -> Result<Self, E> {
        let mut groups = BTreeMap::<_, Vec<RationalFn>>::new();
        terms
            .into_iter()
            .for_each(|term| groups.entry((term.product, term.wide)).or_default().push(term.rational));
        let mut joined = Vec::new();
        for ((product, wide), group) in groups.into_iter().rev() {
            joined.extend(Self::from(Term { product, rational: add(group)?, wide }).0);
        }
        Ok(Self(joined))
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn is_plain(&self) -> bool {
        self.0.iter().all(|term| term.wide.is_none())
    }

    /// The rational function that the summand is, if it is one.
    pub fn as_rational(&self) -> Option<RationalFn> {
        match &self.0[..] {
            [] => Some(RationalFn::default()),
            [Term { product, rational, wide: None }] if *product == Product::default() => {
                Some(rational.clone())
            }
            _ => None,
        }
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.0
    }

    /// The factors of all denominators, with their powers.
    pub fn denominators(&self) -> impl Iterator<Item = (&Poly, u32)> {
        self.0.iter().flat_map(|term| term.rational.side(-1))
    }

    pub fn harmonics(&self) -> impl Iterator<Item = Harmonic> {
        self.0.iter().flat_map(|term| term.product.harmonics.keys().copied())
    }

    /// A plain summand in the index `k`.
    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.0.iter().map(Term::to_expr).collect())
    }
}
