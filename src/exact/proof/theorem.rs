//! A proved formula, in the form that is printed.

use crate::exact::record::{Keep, Record, Step, Steps, TELESCOPING};
use crate::exact::tables;
use crate::formula::{Atom, Formula, Monomial, Naming, Reduced, is_named};
use crate::syntax::{Expr, Func};
use rug::Rational;
use std::collections::BTreeSet;

/// The constants that a theorem's formula is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// pi, logarithms, zeta and beta values, where the poles allow
    Constants,
    /// Polygamma values, as in the paper's appendix
    Polygamma,
    /// As constants, with multiple zeta values in place of M(m,n) and polylogarithms
    Mzv,
}

impl Basis {
    pub(crate) fn naming(self) -> Naming {
        if self == Self::Mzv { Naming::MultipleZeta } else { Naming::Classical }
    }
}

/// A formula that no numerical step has touched.
pub struct Theorem {
    /// The formula that PSLQ must recover. For a linear sum it is in polygamma values.
    pub reduced: Reduced,
    pub printed: Expr,
    /// The value, if the formula has no constant left.
    pub rational: Option<Rational>,
    pub route: Route,
    /// The methods that it rests on.
    pub proof: String,
    /// What a reader should know besides.
    pub notes: Vec<String>,
    steps: Steps,
    /// What is printed. Being private, it lets only this file make a theorem.
    formula: Formula,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    /// The paper's algorithm.
    Linear,
    /// Kernels and tables, to constants that are as few as is known.
    ToBasis,
    /// The same, to constants that may have further relations.
    Partly,
}

impl Theorem {
    fn new(formula: Formula, reduced: Reduced, route: Route, record: Record) -> Self {
        Self {
            reduced,
            printed: formula.to_expr(),
            rational: formula.as_rational().cloned(),
            route,
            proof: record.methods(),
            notes: Vec::new(),
            steps: record.steps,
            formula,
        }
    }

    /// A linear sum in polygamma values, over one denominator as the paper prints it.
    pub(super) fn in_polygamma_values(reduced: Reduced, record: Record) -> Self {
        let printed = reduced.formula().to_expr_over_one_denominator();
        Self { printed, ..Self::new(reduced.formula().clone(), reduced, Route::Linear, record) }
    }

    /// A linear sum in named constants. `reduced` is the same sum in polygamma values.
    pub(super) fn in_named_constants(formula: Formula, reduced: Reduced, record: Record) -> Self {
        Self::new(formula, reduced, Route::Linear, record)
    }

    /// A formula from the kernels, the tables or polylogarithms.
    pub(super) fn in_constants(formula: Formula, record: Record) -> Self {
        // Values of psi without a name may depend on each other. No table knows that.
        let has_unnamed_psi = record.has_own_poles
            || formula.atoms().any(|atom| matches!(atom, Atom::Psi(t, _) if !is_named(t)));
        let reduced = if has_unnamed_psi { Reduced::shortest(&formula) } else { Reduced::unchanged(formula) };
        let is_complete = !has_unnamed_psi && has_only_complete_tables(&record);
        let route = if is_complete { Route::ToBasis } else { Route::Partly };

        let formula = reduced.formula().clone().in_standard_order();
        let mut notes: Vec<String> = note_of_own_constant(&formula).into_iter().collect();
        notes.extend(record.note_on_unreduced_sums());
        Self { notes, ..Self::new(formula, reduced, route, record) }
    }

    /// The reduced form of a constant.
    pub(super) fn of_a_constant(formula: Formula, basis: Basis, record: Record) -> Self {
        let notes = record.note_on_unreduced_sums().into_iter().collect();
        let theorem = match basis {
            Basis::Polygamma => Self::in_constants(Reduced::shortest(&formula).formula().clone(), record),
            _ => Self::in_constants(formula, record).in_its_plainest_form(),
        };
        Self {
            proof: theorem.proof.replace(TELESCOPING, "the normal forms of its constants"),
            notes,
            ..theorem
        }
    }

    /// A formula that keeps long finite sums as symbols. They stand last.
    ///
    /// No search can shorten it. Nor is it reduced, which would move its values of psi back and work those sums out.
    pub(super) fn with_finite_sums(formula: Formula, record: Record) -> Self {
        let has_symbol =
            |monomial: &Monomial| monomial.powers().iter().any(|(atom, _)| matches!(atom, Atom::Other(_)));
        let mut terms: Vec<_> =
            formula.sorted().terms().map(|(monomial, c)| (monomial.clone(), c.clone())).collect();
        terms.sort_by_key(|(monomial, _)| has_symbol(monomial));
        let formula: Formula = terms.into_iter().collect();
        Self::new(formula.clone(), Reduced::unchanged(formula), Route::ToBasis, record)
    }

    /// The steps from `sum` to the formula, if they were kept. They are taken out of the theorem.
    pub fn take_steps(&mut self, sum: Expr) -> Vec<Step> {
        std::mem::replace(&mut self.steps, Steps::new(Keep::FormulaOnly)).ending_in(sum, self.printed.clone())
    }

    pub(super) fn length(&self) -> usize {
        self.printed.to_string().len()
    }

    /// The same theorem with fewer logarithms and polylogarithms, and with a common factor in front.
    pub(super) fn in_its_shortest_form(mut self) -> Self {
        let short = self.formula.shortened();
        if short != self.formula {
            if self.route != Route::Linear {
                self.reduced = Reduced::unchanged(short.clone());
            }
            let polylogs = |formula: &Formula| {
                formula
                    .atoms()
                    .filter(|atom| atom.special_weight().is_some())
                    .cloned()
                    .collect::<BTreeSet<_>>()
            };
            if polylogs(&short) != polylogs(&self.formula) {
                self.proof += ", and functional equations";
            }
            (self.rational, self.formula) = (short.as_rational().cloned(), short);
        }
        self.printed = self.formula.to_expr_with_a_common_factor();
        self
    }

    /// The same theorem as a person would write it: real, and in elementary functions where that is shorter.
    pub(super) fn in_its_plainest_form(mut self) -> Self {
        let (plainest, elementary) = self.formula.with_even_roots_reflected().plainest();
        if plainest != self.formula {
            self.formula = plainest.sorted();
            self.printed = self.formula.to_expr();
            self.rational = self.formula.as_rational().cloned();
        }
        if let Some(form) = elementary {
            self.notes.push(format!("by Gauss's formula it is also {}", form.sorted().to_expr()));
        }
        self
    }
}

/// Whether all constants come from tables that leave as few as is known to be possible.
fn has_only_complete_tables(record: &Record) -> bool {
    let Some(heaviest) = record.only_multiple_sums() else { return false };
    heaviest.iter().all(|(level, weight)| tables::has_basis(*level, *weight))
}

/// Whether a constant or a finite sum shows that a formula is not one of integer poles alone.
pub(super) fn is_beyond_integers(atom: &Atom) -> bool {
    matches!(atom, Atom::Psi(..) | Atom::Log(_) | Atom::Other(Expr::Call(Func::Odd, _)))
}

/// A note, if the formula is one multiple sum and at most one term that is none.
fn note_of_own_constant(formula: &Formula) -> Option<String> {
    let (first, _) = formula.terms().next()?;
    let [(atom, 1)] = first.powers() else { return None };
    let is_the_only_one = formula.atoms().filter(|atom| atom.is_multiple_sum()).count() == 1;
    if !atom.is_multiple_sum() || !is_the_only_one || formula.terms().len() > 2 {
        return None;
    }
    let rest = if formula.terms().len() == 2 { ", but for its other term," } else { "" };
    Some(format!(
        "the sum{rest} is itself a constant of the basis, {}: no relation that we derive reduces it",
        atom.to_expr()
    ))
}
