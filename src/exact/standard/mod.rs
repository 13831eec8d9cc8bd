//! Any series as a combination of standard sums, whatever its shifts and its start.
//!
//! Standard sums may diverge one by one. Each then stands for its sum to K, less the powers of
//! log K + gamma, which cancel in the whole. `docs/method.md` has the steps.

mod finite;
mod fractions;
mod mixture;

use crate::algebra::Poly;
use crate::formula::Formula;
use crate::series::{
    Harmonic, Product, Series, Summand, Term, constant_at_infinity, partial_sum, product_values,
};
use fractions::Fractions;
use mixture::Mixture;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// The sum over k >= 0 of `product` / (k + t)^`power`, where -t is a root of `pole`.
///
/// A rational t is in (0,1], and each harmonic number H(a k + b, r) takes just the j < a (k + t).
/// The real parts of an irrational t and its conjugates have their mean in [0,1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Standard {
    pub product: Product,
    pub pole: Poly,
    pub power: u32,
}

/// The mean of t over the roots -t.
fn centre(pole: &Poly) -> Rational {
    Rational::from(pole.coefficient(pole.degree() - 1) / pole.leading()) / pole.degree()
}

/// Where the harmonic numbers must stop for this pole: before k + the position.
fn position(pole: &Poly) -> Rational {
    if pole.degree() == 1 { centre(pole) } else { centre(pole).floor() + 1u32 }
}

/// The greatest integer below x.
fn below(x: Rational) -> i64 {
    x.ceil().numer().to_i64_wrapping() - 1
}

impl Standard {
    /// t, if it is rational.
    pub fn shift(&self) -> Option<Rational> {
        (self.pole.degree() == 1).then(|| centre(&self.pole))
    }

    pub fn weight(&self) -> u32 {
        self.product.weight() + self.power
    }

    /// The number of variables, once it is written in nested sums.
    pub fn depth(&self) -> u32 {
        self.product.factor_count() + 1
    }

    /// The least L for which the variables of those nested sums are multiples of 1/L.
    pub fn scale(&self) -> Integer {
        self.product.harmonics.keys().fold(self.pole.leading().numer().clone(), |lcm, h| lcm.lcm_u(h.step))
    }

    /// The order of the roots of unity that it involves, if t is rational.
    pub fn level(&self) -> Integer {
        self.scale() << u32::from(self.product.alternating)
    }
}

/// A constant plus standard sums. Each has a coefficient in Q(alpha), and is added over the roots alpha of its pole.
#[derive(Clone, Default)]
pub struct Decomposition {
    pub constant: Formula,
    pub sums: BTreeMap<Standard, Poly>,
}

impl Decomposition {
    pub fn of(series: &Series) -> Self {
        // The sum of f(2k) is that of (1 + (-1)^k) f(k) / 2, which leaves H(k) in place of H(2k).
        let summand = series.summand();
        let is_doubled = summand.harmonics().next().is_some()
            && summand.harmonics().all(|h| h.step == 2)
            && summand.terms().iter().all(|term| !term.product.alternating);
        Self::new(summand, series.start(), is_doubled)
    }

    /// The sum of plain terms that may diverge, by the rule for standard sums.
    pub fn regularised(summand: &Summand, start: i64) -> Self {
        Self::new(summand, start, false)
    }

    fn new(summand: &Summand, start: i64, is_doubled: bool) -> Self {
        let mut mixture = Mixture::default();
        for Term { product, rational, .. } in summand.terms() {
            if !is_doubled {
                mixture.add_multiple(product.clone(), Rational::ONE, &rational.into());
                continue;
            }
            let fractions = Fractions::from(&rational.at_linear(&Poly::linear((1, 2), 0)));
            for alternating in [false, true] {
                let halved = Product { alternating, ..product.map(|h| Harmonic { step: 1, ..h }) };
                mixture.add_multiple(halved, &(1, 2).into(), &fractions);
            }
        }
        let stride = 1 + i64::from(is_doubled);
        let first = (first_regular(&mixture) + stride - 1) / stride;
        let head = partial_sum(summand, start.min(first)..start.max(first));
        let mut whole = Self::from_index(mixture, first * stride);
        whole.add_constant(&Formula::constant(if start < first { head } else { -head }));
        whole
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
        let head: Rational =
            all.into_iter().map(|(term, c)| finite::heads(&term, &[(first, c)].into())).sum();
        let mut whole = Self::from_index(mixture, first);
        whole.add_constant(&Formula::constant(head));
        whole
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

    fn from_index(mixture: Mixture, first: i64) -> Self {
        let mut right = mixture.with_shifts(|_| 0);
        let mut whole = Self { constant: telescope_polynomials(&mut right, first), ..Self::default() };
        let mut tails = Tails { first, found: BTreeMap::new() };
        let left = right.take(|pole| position(pole) <= 0);
        tails.sweep(right, 1);
        tails.sweep(left, -1);
        for (standard, by_start) in tails.found {
            whole.add_constant(&Formula::constant(-finite::heads(&standard, &by_start)));
            whole.add_sum(standard, &by_start.values().fold(Poly::default(), |sum, c| &sum + c));
        }
        whole
    }
}

/// The least k >= 0 from which every pole is passed, and every harmonic number is finite.
fn first_regular(mixture: &Mixture) -> i64 {
    let harmonics = mixture.0.keys().flat_map(|product| product.harmonics.keys());
    let poles = mixture.poles().map(|pole| -below(position(pole)));
    harmonics.map(|h| -h.shift.div_euclid(h.step.into())).chain(poles).fold(0, i64::max)
}

/// Sums the polynomial parts by parts, heaviest product first, and returns the boundary terms.
fn telescope_polynomials(mixture: &mut Mixture, first: i64) -> Formula {
    let mut boundary = Formula::default();
    loop {
        let with_polynomial = mixture.0.iter().filter(|(_, fractions)| !fractions.polynomial.is_zero());
        let Some((product, fractions)) = with_polynomial.max_by_key(|(product, _)| product.weight()) else {
            return boundary;
        };
        // With G(k) = q(k) times the product, G(k+1) - G(k) has the same leading part.
        let (product, sign) = (product.clone(), Rational::from(if product.alternating { -1 } else { 1 }));
        let q = fractions.polynomial.antidifference(&sign);
        let polynomial = |polynomial| Fractions { polynomial, ..Fractions::default() };
        let mut next = Mixture::default();
        let advanced = product.map(|h| Harmonic { shift: h.argument(1), ..h });
        next.add_multiple(advanced, &-sign, &polynomial(q.compose(&Poly::linear(1, 1))));
        mixture.add(next.with_shifts(|_| 0));
        mixture.add_multiple(product.clone(), Rational::ONE, &polynomial(q.clone()));

        let g = Term::plain(product, (&q).into());
        let at_first = product_values(&g.product, first).next().unwrap_or_default() * g.rational.at(first);
        boundary = &boundary - &Formula::constant(at_first);
        // What alternates at infinity cancels in the whole.
        if !g.product.alternating {
            boundary = &boundary + &constant_at_infinity(&g);
        }
    }
}

/// Standard sums that lack their first terms.
struct Tails {
    /// The first index of the series.
    first: i64,
    /// For each sum, its coefficient by the index from which it runs.
    found: BTreeMap<Standard, BTreeMap<i64, Poly>>,
}

impl Tails {
    /// Moves the harmonic numbers from k to k + 1, k + 2, ..., or downwards, and settles each pole
    /// on the way. So the work is linear in the distance of the poles.
    fn sweep(&mut self, mut mixture: Mixture, direction: i64) {
        let mut here = 0;
        while !mixture.0.is_empty() {
            self.settle(mixture.take(|pole| {
                below(position(pole)) * direction <= here * direction + i64::from(direction < 0)
            }));
            here += direction;
            mixture = mixture.with_shifts(|step| here * i64::from(step));
        }
    }

    /// Moves the harmonic numbers to each pole in turn. That leaves other poles, with lighter products.
    fn settle(&mut self, mut mixture: Mixture) {
        loop {
            let heaviest = mixture.0.iter().max_by_key(|(product, _)| product.weight());
            let Some(pole) = heaviest.and_then(|(_, fractions)| fractions.poles.keys().next().cloned())
            else {
                return;
            };
            let mut moved =
                mixture.take(|other| *other == pole).with_shifts(|step| below(position(&pole) * step));
            self.record(moved.take(|other| *other == pole), &pole);
            mixture.add(moved);
        }
    }

    /// Puts k + n for k, so that the pole is standard.
    fn record(&mut self, mixture: Mixture, pole: &Poly) {
        let n = below(position(pole));
        let back = Poly::linear(1, -n);
        for (product, fractions) in mixture.0 {
            let sign = Rational::from(if product.alternating && n % 2 != 0 { -1 } else { 1 });
            let product = product.map(|h| Harmonic { shift: h.argument(-n), ..h });
            for (power, c) in (1..).zip(fractions.poles.values().flatten()).filter(|(_, c)| !c.is_zero()) {
                let standard = Standard { product: product.clone(), pole: pole.compose(&back), power };
                let sum = self.found.entry(standard).or_default().entry(self.first + n).or_default();
                *sum = &*sum + &c.compose(&back).scaled(&sign);
            }
        }
    }
}
