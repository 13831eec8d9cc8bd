//! One term of a summand: R(k), a product of harmonic numbers, and perhaps extra factors.
//!
//! The extra factors are a constant, a hypergeometric factor, inner sums and logarithms. A term without them is plain.

use super::hypergeometric::{Hypergeometric, Pace, steady};
use super::product::{Harmonic, Product};
use crate::algebra::{Poly, RationalFn};
use crate::formula::{Formula, Monomial};
use crate::syntax::Expr;
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub product: Product,
    pub rational: RationalFn,
    /// `None` for a plain term, which is all that the fast paths take.
    pub extra: Option<Arc<ExtraFactors>>,
}

/// The sum of `body` from `first` >= 1 to k.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Inner {
    pub first: i64,
    pub body: Term,
    /// Whether its constant at infinity is subtracted. If it converges, that leaves minus the terms past k.
    pub is_tail: bool,
}

/// A sequence that enters a term to some power.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Factor {
    Hypergeometric(Hypergeometric),
    Harmonic(Harmonic),
    Inner(Arc<Inner>),
    /// The logarithm of a k + b.
    Log(Poly),
    /// zeta(a k + b) - 1. From a k + b = 2 on, it is positive and at most 3/2^(a k + b).
    ZetaTail(Poly),
    Wave(Wave),
}

/// cos(`angle` k) or sin(`angle` k). Of the angles that differ by a sign or a multiple of pi, only one occurs.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Wave {
    pub angle: Expr,
    pub is_sine: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExtraFactors {
    pub constant: Monomial,
    /// Its ratio is positive: the sign is in the term's [`Product`].
    pub hypergeometric: Hypergeometric,
    /// Inner sums, logarithms and the other functions, with their powers.
    pub sums_and_logs: BTreeMap<Factor, u32>,
}

impl From<Hypergeometric> for ExtraFactors {
    fn from(hypergeometric: Hypergeometric) -> Self {
        Self { hypergeometric, ..Self::default() }
    }
}

static NOTHING: LazyLock<ExtraFactors> = LazyLock::new(ExtraFactors::default);

impl Term {
    pub fn plain(product: Product, rational: RationalFn) -> Self {
        Self { product, rational, extra: None }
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

    pub fn new(product: Product, rational: RationalFn, extra: ExtraFactors) -> Self {
        Self { product, rational, extra: (extra != *NOTHING).then(|| extra.into()) }
    }

    pub fn of(extra: ExtraFactors, coefficient: impl Into<Rational>) -> Self {
        Self::new(Product::default(), coefficient.into().into(), extra)
    }

    /// A multiple of one inner sum or logarithm.
    pub fn of_factor(factor: Factor, coefficient: i32) -> Self {
        Self::of(ExtraFactors { sums_and_logs: [(factor, 1)].into(), ..ExtraFactors::default() }, coefficient)
    }

    pub fn extra(&self) -> &ExtraFactors {
        self.extra.as_deref().unwrap_or(&NOTHING)
    }

    /// Whether it is plain but for a constant.
    pub fn is_nearly_plain(&self) -> bool {
        self.extra().sums_and_logs.is_empty() && self.extra().hypergeometric == NOTHING.hypergeometric
    }

    /// The term without its constant.
    pub fn variable_part(&self) -> Self {
        let extra = ExtraFactors { constant: Monomial::default(), ..self.extra().clone() };
        Self::new(self.product.clone(), self.rational.clone(), extra)
    }

    pub fn constant(&self) -> Formula {
        Formula::term(self.extra().constant.clone(), 1)
    }

    pub fn times(&self, other: &Self) -> Self {
        let (product, rational) =
            (self.product.times(&other.product), self.rational.clone().mul(&other.rational));
        if self.extra.is_none() && other.extra.is_none() {
            return Self::plain(product, rational);
        }
        let (a, b) = (self.extra(), other.extra());
        let (constant, square) = a.constant.times(&b.constant);
        let mut factors = a.sums_and_logs.clone();
        for (factor, power) in &b.sums_and_logs {
            *factors.entry(factor.clone()).or_default() += power;
        }
        let hypergeometric = a.hypergeometric.clone().times(&b.hypergeometric);
        Self::new(
            product,
            rational.scaled(square),
            ExtraFactors { constant, hypergeometric, sums_and_logs: factors },
        )
    }

    /// The hypergeometric factor, with the sign.
    pub fn hypergeometric(&self) -> Hypergeometric {
        let ratio = if self.product.alternating { -1 } else { 1 };
        Hypergeometric { ratio: ratio.into(), rising: BTreeMap::new() }.times(&self.extra().hypergeometric)
    }

    /// All but R(k) and the constant.
    pub fn factors(&self) -> Vec<(Factor, u32)> {
        let first = Some(self.hypergeometric()).filter(|own| *own != NOTHING.hypergeometric);
        (first.map(|own| (Factor::Hypergeometric(own), 1)).into_iter())
            .chain(self.product.harmonics.iter().map(|(h, power)| (Factor::Harmonic(*h), *power)))
            .chain(self.extra().sums_and_logs.iter().map(|(factor, power)| (factor.clone(), *power)))
            .collect()
    }

    pub fn inner_sums(&self) -> impl Iterator<Item = (&Inner, u32)> {
        self.extra().sums_and_logs.iter().filter_map(|(factor, power)| match factor {
            Factor::Inner(inner) => Some((&**inner, *power)),
            _ => None,
        })
    }

    pub fn wave(&self) -> Option<&Wave> {
        self.extra()
            .sums_and_logs
            .keys()
            .find_map(|factor| if let Factor::Wave(wave) = factor { Some(wave) } else { None })
    }

    /// This term and the bodies of its inner sums, to any depth.
    pub fn with_bodies(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.inner_sums().flat_map(|(inner, _)| inner.body.with_bodies())).collect()
    }

    /// How fast it can grow, up to powers of k.
    pub fn pace(&self) -> Pace {
        let own = &self.extra().hypergeometric;
        let (mut factorials, mut ratio) = (own.factorials(), own.ratio.clone());
        for (inner, power) in self.inner_sums() {
            let pace = if inner.is_tail { inner.body.pace() } else { inner.body.pace().max(steady()) };
            factorials += pace.0 * power as i32;
            ratio *= pace.1.pow(power);
        }
        for (factor, power) in &self.extra().sums_and_logs {
            if let Factor::ZetaTail(line) = factor {
                ratio >>= line.leading().numer().to_u32_wrapping() * power;
            }
        }
        (factorials, ratio)
    }

    /// Whether it, or the body of an inner sum, has a factor that passes `test`.
    pub fn has_factor(&self, test: impl Fn(&Factor) -> bool) -> bool {
        self.with_bodies().into_iter().any(|body| body.extra().sums_and_logs.keys().any(&test))
    }

    /// The weight of the constants to expect in its sum.
    pub fn weight(&self) -> u32 {
        let own = |(factor, power): (&Factor, &u32)| match factor {
            Factor::Inner(inner) => inner.body.weight().max(1) * power,
            _ => *power,
        };
        let pole = self.rational.side(-1).map(|(_, power)| power).max().unwrap_or(0);
        self.product.weight()
            + self.extra().constant.weight()
            + self.extra().sums_and_logs.iter().map(own).sum::<u32>()
            + pole
    }
}
