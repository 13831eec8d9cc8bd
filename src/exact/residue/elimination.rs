//! Taking out of a combination of standard sums all that the kernels can sum.

use super::kernels::{Kernel, Point, elementary, heaviest};
use super::local::Local;
use super::roots::sum_over_roots;
use super::steps::{record_elimination, record_kernel};
use crate::algebra::Poly;
use crate::base::memo::Memo;
use crate::exact::record::{Keep, Steps};
use crate::exact::standard::{Decomposition, Standard};
use crate::formula::{Atom, Formula, named_psi, own_psi};
use crate::series::{Harmonic, Product};
use rug::{Complete, Integer, Rational};
use std::collections::BTreeMap;

/// How the values of psi at rational poles are written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Values {
    /// In named constants, and with every sum that parity can move taken to a t below 1/2.
    Named,
    /// As they are. A sum is moved to 1 - t only if that has one too.
    AtOwnPoles,
}

/// What is left of `whole` once the kernels have been used.
pub fn apply_kernels(
    whole: Decomposition,
    has_table: impl Fn(&Standard) -> bool,
    values: Values,
    steps: &mut Steps,
) -> Decomposition {
    if steps.are_kept() && whole.sums.keys().any(|standard| standard.shift().is_none()) {
        let left = eliminated(whole.clone(), has_table, values, &mut Steps::new(Keep::FormulaOnly));
        record_elimination(&whole, &left, steps);
        return left;
    }
    eliminated(whole, has_table, values, steps)
}

/// A kernel for H(k)^n leaves sums of fewer harmonic numbers, so the highest powers go first. From three on it
/// leaves many, and is not used where `has_table` says that nested sums will do.
fn eliminated(
    whole: Decomposition,
    has_table: impl Fn(&Standard) -> bool,
    values: Values,
    steps: &mut Steps,
) -> Decomposition {
    let mut work = Elimination { values, whole, irrational: BTreeMap::new(), steps };
    let most = work.whole.sums.keys().map(|standard| standard.product.factor_count()).max().unwrap_or(0);
    for n in (2..=most).rev() {
        work.powers_of_h(n, |standard| standard.weight() <= heaviest(n) && (n == 2 || !has_table(standard)));
    }
    work.by_parity();
    work.powers_of_h(1, |_| true);
    work.powers_of_h(0, |_| true);
    for (standard, coefficient) in work.take(|standard| standard.product.harmonics.is_empty()) {
        work.add(Kernel::Alternating, &standard, &coefficient);
    }
    let Elimination { mut whole, irrational, .. } = work;
    whole.add_constant(&irrational.into_values().map(sum_over_roots).sum());
    whole
}

struct Elimination<'a> {
    steps: &'a mut Steps,
    values: Values,
    whole: Decomposition,
    /// The shares of the irrational poles.
    irrational: BTreeMap<Poly, Local>,
}

/// The identity A(t) = e (kernel - s A(1-t)) for a sum A(t) of one harmonic number.
struct Parity {
    kernel: Kernel,
    e: i32,
    s: i32,
}

impl Parity {
    fn of(standard: &Standard) -> Option<Self> {
        let e = if standard.weight() % 2 == 1 { 1 } else { -1 };
        Some(Self { kernel: Kernel::of_parity(&standard.product)?, e, s: standard.product.sign_at(1) })
    }

    /// How much of the sum is moved to 1 - t. A rational t above 1/2 goes whole, so that only those below are left.
    /// At 1/2 and at irrational poles half goes, and cancels the other half if the parity is right.
    fn share_to_move(&self, standard: &Standard) -> Option<Rational> {
        let half = Rational::from((1, 2));
        match standard.shift() {
            None => Some(half),
            Some(t) if t == half => (self.e == self.s).then_some(half),
            Some(t) => (t > half && t < 1).then(|| 1.into()),
        }
    }
}

/// A kernel at a rational t, or else with the stand-ins of [`Local`] for its values of psi.
fn kernel_formula(kernel: Kernel, power: u32, shift: Option<Rational>, values: Values) -> Formula {
    static FORMULAS: Memo<(Kernel, u32, Option<Rational>, Values), Formula> = Memo::new(4096);
    let psi = |q, point: Point| match (&shift, point.line()) {
        (Some(t), (slope, offset)) if values == Values::AtOwnPoles => own_psi(q, &(slope * t + offset)),
        (Some(t), (slope, offset)) => named_psi(q, &(slope * t + offset)),
        (None, _) => Atom::Psi((point as usize).into(), q).into(),
    };
    Formula::clone(&FORMULAS.get((kernel, power, shift.clone(), values), || kernel.formula(power, &psi)))
}

impl Elimination<'_> {
    fn take(&mut self, is_chosen: impl Fn(&Standard) -> bool) -> Vec<(Standard, Poly)> {
        self.whole.sums.extract_if(.., |standard, _| is_chosen(standard)).collect()
    }

    /// Adds `coefficient` times a kernel at the pole of `standard`.
    fn add(&mut self, kernel: Kernel, standard: &Standard, coefficient: &Poly) {
        let formula = kernel_formula(kernel, standard.power, standard.shift(), self.values);
        if let Some(t) = standard.shift() {
            if self.steps.are_kept() {
                record_kernel(kernel, standard.power, &t, &formula, self.steps);
            }
            self.whole.add_constant(&formula.scaled(coefficient.coefficient(0)));
            return;
        }
        let local =
            self.irrational.entry(standard.pole.clone()).or_insert_with(|| Local::new(standard.pole.clone()));
        for (monomial, c) in formula.terms() {
            local.add_term(monomial.clone(), &coefficient.scaled(c));
        }
    }

    /// Trades H(k)^n for n! e_n, less products of fewer harmonic numbers.
    fn powers_of_h(&mut self, n: u32, is_worthwhile: impl Fn(&Standard) -> bool) {
        let power = if n == 0 { Product::default() } else { Product::of(Harmonic::of_order(1), n) };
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

    fn by_parity(&mut self) {
        // With t -> 1 - t, the root alpha = -t becomes -1 - alpha.
        let mirror = Poly::linear(-1, -1);
        let mut irrational_images = Vec::new();
        let image_of = |standard: &Standard| Standard {
            pole: standard.pole.compose(&mirror).primitive().1,
            ..standard.clone()
        };
        let stays = |standard: &&Standard| {
            self.values == Values::AtOwnPoles
                && standard.shift().is_some()
                && !self.whole.sums.contains_key(&image_of(standard))
        };
        let staying: Vec<Standard> = self.whole.sums.keys().filter(stays).cloned().collect();
        let movable = |standard: &Standard| {
            let parity = Parity::of(standard).filter(|_| !staying.contains(standard))?;
            Some((parity.share_to_move(standard)?, parity))
        };
        for (standard, coefficient) in self.take(|standard| movable(standard).is_some()) {
            let Some((share, Parity { kernel, e, s })) = movable(&standard) else { continue };
            let moved = coefficient.scaled(&share);
            self.add(kernel, &standard, &moved.scaled(&e.into()));
            let image = image_of(&standard);
            let of_image = moved.compose(&mirror).scaled(&(-e * s).into());
            self.whole.add_sum(standard, &(&coefficient - &moved));
            match image.shift() {
                Some(_) => self.whole.add_sum(image, &of_image),
                None => irrational_images.push((image, of_image)),
            }
        }
        // The image of an irrational pole need not be standard.
        let Decomposition { constant, sums } = Decomposition::of_irrational(irrational_images);
        self.whole.add_constant(&constant);
        for (standard, coefficient) in sums {
            self.whole.add_sum(standard, &coefficient);
        }
    }
}
