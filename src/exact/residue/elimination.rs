//! Taking out of a decomposition all that the kernels can sum.

use super::kernels::{Kernel, Point};
use super::local::Local;
use super::roots::sum_over_roots;
use crate::algebra::Poly;
use crate::base::memo::Memo;
use crate::exact::standard::{Decomposition, Standard};
use crate::formula::{Atom, Formula, named_psi};
use crate::series::{Harmonic, Product};
use rug::{Complete, Integer, Rational};
use std::collections::BTreeMap;

/// The largest n + p for e_n over a pole of order p. Its formula has about as many terms as n + p
/// has partitions into n + 1 parts.
pub fn heaviest(n: u32) -> u32 {
    if n <= 2 { 60 } else { 20 }
}

/// What is left of `whole` once the kernels have been used. Those for three or more harmonic
/// numbers are left out where `has_table` says that nested sums will do.
pub fn apply_kernels(whole: Decomposition, has_table: impl Fn(&Standard) -> bool) -> Decomposition {
    let mut work = Elimination { whole, irrational: BTreeMap::new() };
    let most = work.whole.sums.keys().map(|standard| standard.product.factor_count()).max().unwrap_or(0);
    for n in (2..=most).rev() {
        work.symmetric(n, |standard| standard.weight() <= heaviest(n) && (n == 2 || !has_table(standard)));
    }
    work.parity();
    work.symmetric(1, |_| true);
    work.symmetric(0, |_| true);
    for (standard, coefficient) in work.take(|standard| standard.product.harmonics.is_empty()) {
        work.add(Kernel::Alternating, &standard, &coefficient);
    }
    let Elimination { mut whole, irrational } = work;
    whole.add_constant(&irrational.into_values().map(sum_over_roots).sum());
    whole
}

struct Elimination {
    whole: Decomposition,
    /// The shares of the irrational poles.
    irrational: BTreeMap<Poly, Local>,
}

fn harmonic(order: u32) -> Harmonic {
    Harmonic { order, step: 1, shift: 0 }
}

/// e_n in harmonic numbers, by Newton's identities.
pub fn elementary(n: u32) -> BTreeMap<Product, Rational> {
    let mut known = vec![BTreeMap::from([(Product::default(), Rational::from(1))])];
    for m in 1..=n {
        let mut next = BTreeMap::<Product, Rational>::new();
        for (order, earlier) in (1..).zip(known.iter().rev()) {
            let factor = Rational::from((if order % 2 == 1 { 1 } else { -1 }, m));
            for (product, c) in earlier {
                *next.entry(product.times(&Product::of(harmonic(order), 1))).or_default() +=
                    c.clone() * &factor;
            }
        }
        known.push(next);
    }
    known.pop().unwrap_or_default()
}

/// The kernel of a sum of one harmonic number, and the signs e and s in A(t) = e (kernel - s A(1-t)).
fn parity_of(standard: &Standard) -> Option<(Kernel, i32, i32)> {
    let (h, alternating) = (standard.product.harmonics.keys().next()?, standard.product.alternating);
    let applies = standard.depth() == 2 && h.step == 1 && (alternating || h.order > 1);
    let signs = (if standard.weight() % 2 == 1 { 1 } else { -1 }, if alternating { -1 } else { 1 });
    applies.then_some((Kernel::Parity { order: h.order, alternating }, signs.0, signs.1))
}

impl Elimination {
    fn take(&mut self, is_chosen: impl Fn(&Standard) -> bool) -> Vec<(Standard, Poly)> {
        self.whole.sums.extract_if(.., |standard, _| is_chosen(standard)).collect()
    }

    /// Adds `coefficient` times a kernel at the pole of `standard`.
    fn add(&mut self, kernel: Kernel, standard: &Standard, coefficient: &Poly) {
        static FORMULAS: Memo<(Kernel, u32, Option<Rational>), Formula> = Memo::new(4096);
        let shift = standard.shift();
        let psi = |q, point: Point| match (&shift, point.line()) {
            (Some(t), (slope, offset)) => named_psi(q, &(slope * t + offset)),
            (None, _) => Atom::Psi((point as usize).into(), q).into(),
        };
        let formula =
            FORMULAS.get((kernel, standard.power, shift.clone()), || kernel.formula(standard.power, &psi));
        if shift.is_some() {
            return self.whole.add_constant(&formula.scaled(coefficient.coefficient(0)));
        }
        let local =
            self.irrational.entry(standard.pole.clone()).or_insert_with(|| Local::new(standard.pole.clone()));
        for (monomial, c) in formula.terms() {
            let sum = local.terms.entry(monomial.clone()).or_default();
            *sum = &*sum + &coefficient.scaled(c);
        }
    }

    /// Trades H(k)^n for n! e_n, less products of fewer harmonic numbers.
    fn symmetric(&mut self, n: u32, is_worthwhile: impl Fn(&Standard) -> bool) {
        let power = if n == 0 { Product::default() } else { Product::of(harmonic(1), n) };
        for (standard, coefficient) in
            self.take(|standard| standard.product == power && is_worthwhile(standard))
        {
            let coefficient = coefficient.scaled(&Integer::factorial(n).complete().into());
            self.add(Kernel::Symmetric(n), &standard, &coefficient);
            for (product, c) in elementary(n).into_iter().filter(|(product, _)| *product != power) {
                self.whole.add_sum(Standard { product, ..standard.clone() }, &coefficient.scaled(&-c));
            }
        }
    }

    /// Moves a rational t above 1/2 to 1 - t. At 1/2 and at irrational poles, half of each sum is
    /// moved, which cancels the other half if the parity is right.
    fn parity(&mut self) {
        let half = Rational::from((1, 2));
        let can_move = |standard: &Standard| match (parity_of(standard), standard.shift()) {
            (Some((_, e, s)), Some(t)) => (t > half && t < 1) || (t == half && e == s),
            (found, _) => found.is_some(),
        };
        let mut mirrored = Vec::new();
        for (standard, whole_coefficient) in self.take(can_move) {
            let Some((kernel, e, s)) = parity_of(&standard) else { continue };
            let share = if standard.shift().is_some_and(|t| t > half) { Rational::ONE } else { &half };
            let coefficient = whole_coefficient.scaled(share);
            self.add(kernel, &standard, &coefficient.scaled(&e.into()));
            // The root alpha = -t becomes -1 - alpha.
            let mirror = Poly::linear(-1, -1);
            let image = Standard { pole: standard.pole.compose(&mirror).primitive().1, ..standard.clone() };
            let image_coefficient = coefficient.compose(&mirror).scaled(&(-e * s).into());
            self.whole.add_sum(standard, &(&whole_coefficient - &coefficient));
            match image.shift() {
                Some(_) => self.whole.add_sum(image, &image_coefficient),
                None => mirrored.push((image, image_coefficient)),
            }
        }
        let Decomposition { constant, sums } = Decomposition::of_irrational(mirrored);
        self.whole.add_constant(&constant);
        sums.into_iter().for_each(|(standard, coefficient)| self.whole.add_sum(standard, &coefficient));
    }
}
