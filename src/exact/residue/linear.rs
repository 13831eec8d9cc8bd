//! The paper's Theorem 3: the sum of A(k) H_k + B(k) is the total of a share for each partial fraction.

use super::local::{LONGEST_MOVE, Local};
use super::poles::{Pole, poles};
use super::{finite, integer_poles, roots};
use crate::algebra::Poly;
use crate::formula::{Atom, Formula, is_named, named_psi, psi_at_one, unit_part};
use crate::series::{Series, Term};
use rug::Rational;
use std::collections::BTreeMap;

/// Whether the summand is A(k) H_k + B(k), after H(k+b) is written with H_k.
pub fn applies(series: &Series) -> bool {
    let is_linear = |term: &Term| term.product.harmonics.is_empty() || term.product.lone_shift().is_some();
    series.is_plain()
        && series.summand().terms().iter().all(|term| !term.product.alternating && is_linear(term))
}

/// The formula in polygamma values. The theorem must [apply](applies).
pub fn closed_form(series: &Series) -> Formula {
    Residues::of(series, Constants::Polygamma).formula()
}

/// What a formula is written in.
#[derive(Clone, Copy, PartialEq)]
pub enum Constants {
    /// Polygamma values, and zeta values for integer poles.
    Polygamma,
    /// pi, logarithms, square roots, zeta and beta values, where the poles allow.
    Named,
}

/// The sum of one partial fraction over k >= 1, but for the k at its pole.
pub(super) struct Share {
    /// The number of its pole, and of the class of poles that differ from that by integers.
    pub pole: usize,
    class: usize,
    pub power: u32,
    /// The share is the sum of `local` over the conjugate poles, plus `rest`.
    local: Local,
    rest: Formula,
}

pub struct Residues {
    pub(super) poles: Vec<Pole>,
    pub(super) shares: Vec<Share>,
    /// The sum less all the shares.
    pub(super) start_correction: Rational,
    constants: Constants,
}

impl Residues {
    pub fn of(series: &Series, constants: Constants) -> Self {
        let poles = poles(series);
        let start_correction = finite::start_correction(series, &poles);
        let mut residues = Self { poles, shares: Vec::new(), start_correction, constants };
        let mut classes = Vec::new();
        for number in 0..residues.poles.len() {
            let shares = residues.shares_of(number, &mut classes);
            residues.shares.extend(shares);
        }
        residues
    }

    fn shares_of(&self, number: usize, classes: &mut Vec<Local>) -> Vec<Share> {
        let pole = &self.poles[number];
        let mut part = pole.part.clone();
        // psi has poles at the integers a >= 0. Such a pole is put at -1, and the difference is found apart.
        let singular =
            pole.shift().filter(|t| t.is_integer() && *t <= 0).map(|t| -t.numer().to_i64_wrapping());
        if singular.is_some() {
            part.field.modulus = Poly::linear(1, 1);
        }
        let known = classes.iter().position(|class| class.distance_to(&part.field.modulus).is_some());
        let class = known.unwrap_or_else(|| {
            let base = part.rational_shift().map(|t| self.base_point(t));
            classes.push(Local::new(
                base.map_or(part.field.modulus.clone(), |t| Poly::linear(t.denom(), t.numer())),
            ));
            classes.len() - 1
        });
        let share = |(power, local): (u32, Local)| {
            let rest =
                singular.map(|a| integer_poles::difference_from_one(pole, power, a)).unwrap_or_default();
            Share { pole: number, class, power, local, rest }
        };
        classes[class].shares(&part, pole.with_harmonic).into_iter().map(share).collect()
    }

    /// The point at which psi is taken for the pole at -t. It is moved into (0,1] if it has a name there, or
    /// if another pole differs from it by an integer. Telescoping sums then cancel exactly.
    fn base_point(&self, t: Rational) -> Rational {
        let shares_its_class = |other: &Pole| other.shift().is_some_and(|s| s != t && (s - &t).is_integer());
        let has_a_name = t.is_integer() || (self.constants == Constants::Named && is_named(&t));
        let is_moved = *t.as_abs() <= LONGEST_MOVE && (has_a_name || self.poles.iter().any(shares_its_class));
        if is_moved { unit_part(&t) } else { t }
    }

    pub fn formula(&self) -> Formula {
        self.in_its_constants(self.total(&self.shares, &self.start_correction))
    }

    /// `constant` plus some shares, in polygamma values.
    pub(super) fn total<'a>(
        &self,
        shares: impl IntoIterator<Item = &'a Share>,
        constant: &Rational,
    ) -> Formula {
        let mut classes = BTreeMap::<usize, Local>::new();
        let mut rests = vec![Formula::constant(constant)];
        for share in shares {
            classes
                .entry(share.class)
                .or_insert_with(|| Local::new(share.local.field.modulus.clone()))
                .add(&share.local);
            rests.push(share.rest.clone());
        }
        let rest: Formula = rests.into_iter().sum();
        let formula: Formula = classes.into_values().map(roots::sum_over_roots).chain([rest]).sum();
        if !self.poles.iter().any(Pole::is_at_an_integer) {
            return formula;
        }
        let at_one = |atom: &Atom| match atom {
            Atom::Psi(t, q) if *t == 1 => Some(psi_at_one(*q)),
            _ => None,
        };
        formula.substitute(at_one).in_zeta_values()
    }

    /// Among named constants, a sum whose poles are all integers keeps zeta(2n), as the literature does.
    /// Others have powers of pi.
    pub(super) fn in_its_constants(&self, formula: Formula) -> Formula {
        if self.constants == Constants::Polygamma {
            return formula;
        }
        let named = formula.substitute(|atom| match atom {
            Atom::Zeta(n) => Some(Formula::zeta(*n)),
            Atom::Psi(t, q) => Some(named_psi(*q, t)),
            _ => None,
        });
        if self.poles.iter().all(Pole::is_at_an_integer) {
            named.in_zeta_values().sorted()
        } else {
            named.sorted()
        }
    }
}
