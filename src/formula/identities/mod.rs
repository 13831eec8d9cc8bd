//! Proved identities among products of polygamma values, such as psi(3,1/2) = 4 psi(1,1/2)^2.
//!
//! Each constant is rewritten into a normal form by the recurrence, multiplication and
//! reflection formulas. Constants are dependent when their normal forms are. No number is
//! evaluated, and an identity that is missed leaves a formula longer, never false.
//!
//! Start at [`Reduced`]. `polygamma` gives the `normal_form` of one value, with the relations of `distribution`.

mod distribution;
mod normal_form;
mod polygamma;

pub use polygamma::{psi_at_one, unit_part};

use super::{Atom, Formula, Monomial};
use crate::base::memo::Memo;
use normal_form::NormalForm;
use rug::{Integer, Rational};
use std::sync::Arc;

/// A formula that is proved to be zero. Only this module can make one.
struct ProvedZero {
    /// The last constant in the formula, which has the coefficient 1.
    last: Monomial,
    formula: Formula,
}

/// A formula less the constants that provably depend on earlier ones.
pub struct Reduced {
    formula: Formula,
    constants: Vec<Monomial>,
    dropped: Vec<Monomial>,
}

impl Reduced {
    pub fn new(formula: &Formula) -> Self {
        static IDENTITIES: Memo<Vec<Monomial>, Vec<ProvedZero>> = Memo::new(1 << 12);
        let mut constants: Vec<Monomial> = formula.terms().map(|(monomial, _)| monomial.clone()).collect();
        let (mut rest, mut dropped) = (formula.clone(), Vec::new());
        for zero in IDENTITIES.get(constants.clone(), || identities(&constants)).iter() {
            rest = &rest - &zero.formula.scaled(rest.coefficient(&zero.last));
            dropped.push(zero.last.clone());
        }
        constants.retain(|constant| !dropped.contains(constant));
        let formula = constants.iter().map(|c| (c.clone(), rest.coefficient(c).clone())).collect();
        Self { formula, constants, dropped }
    }

    /// For a formula whose constants have no relation that we could prove.
    pub fn unchanged(formula: Formula) -> Self {
        let constants = formula.terms().map(|(monomial, _)| monomial.clone()).collect();
        Self { formula, constants, dropped: Vec::new() }
    }

    /// The shortest of the reductions that favour one kind of constant or another, or else the formula itself.
    pub fn shortest(formula: &Formula) -> Self {
        let reduce = |key: fn(&Monomial) -> (usize, Integer)| {
            let mut terms: Vec<_> = formula.terms().map(|(m, c)| (m.clone(), c.clone())).collect();
            terms.sort_by_cached_key(|(monomial, _)| (key(monomial), monomial.clone()));
            let Self { formula, dropped, .. } = Self::new(&terms.into_iter().collect());
            Self { dropped, ..Self::unchanged(formula) }
        };
        fn denominators(monomial: &Monomial) -> impl Iterator<Item = &Integer> {
            monomial
                .powers()
                .iter()
                .filter_map(|(atom, _)| if let Atom::Psi(t, _) = atom { Some(t.denom()) } else { None })
        }
        let by_count = reduce(|m| (denominators(m).count(), denominators(m).sum()));
        let by_size = reduce(|m| (0, denominators(m).max().cloned().unwrap_or_default()));
        [by_count, by_size].into_iter().fold(Self::unchanged(formula.clone()), |best, next| {
            if next.constants.len() < best.constants.len() { next } else { best }
        })
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The constants that are left, in their order, even if their coefficient is now zero.
    pub fn constants(&self) -> &[Monomial] {
        &self.constants
    }

    pub fn dropped(&self) -> &[Monomial] {
        &self.dropped
    }
}

/// One identity for each constant that depends on those before it, by Gaussian elimination.
fn identities(constants: &[Monomial]) -> Vec<ProvedZero> {
    // Each row is a normal form, and the combination of constants that has it.
    let mut rows: Vec<(Arc<NormalForm>, Formula)> = Vec::new();
    let mut found = Vec::new();
    let is_opaque = |(atom, _): &(Atom, u32)| matches!(atom, Atom::Other(_));
    for constant in constants.iter().filter(|constant| !constant.powers().iter().any(is_opaque)) {
        let (mut form, mut formula) = (polygamma::normal_form(constant), Formula::term(constant.clone(), 1));
        while let Some((row, row_formula)) = rows.iter().find(|(row, _)| row.shares_top_with(&form)) {
            let multiple = -Rational::from(form.top_coefficient() / row.top_coefficient());
            Arc::make_mut(&mut form).add_multiple(&multiple, row);
            formula = &formula + &row_formula.scaled(multiple);
        }
        if form.is_zero() {
            found.push(ProvedZero { last: constant.clone(), formula });
        } else {
            rows.push((form, formula));
        }
    }
    found
}

#[cfg(test)]
mod tests;
