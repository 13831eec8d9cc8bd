//! From a series to a formula by exact algebra alone. No number is evaluated here.

use super::Basis;
use super::theorem::{Route, Theorem};
use crate::error::Result;
use crate::formula::{Atom, Formula, Reduced, is_named};
use crate::nested::{self, Naming, Reach};
use crate::residue;
use crate::series::{Decomposition, Series, Standard};
use std::collections::BTreeMap;

/// The skipped terms of a late start make a fraction of about start times degree bits.
const LONGEST_FRACTION: u64 = 1 << 20;
/// The most that the distance of the start and of the poles, times the weight, may be for nested sums.
const LONGEST_WALK: f64 = 60_000.0;

pub enum Derivation {
    Proved(Box<Theorem>),
    /// With the reason, which goes on from "since".
    OutOfReach(String),
}

/// The formula that a `theorem` would print, with no sum computed.
pub fn proved_formula(series: &Series, basis: Basis) -> Result<Option<String>> {
    Ok(if let Derivation::Proved(theorem) = derive(series, basis)? {
        Some(theorem.printed.to_string())
    } else {
        None
    })
}

pub fn derive(typed: &Series, basis: Basis) -> Result<Derivation> {
    if residue::applies(typed) {
        return Ok(linear(typed, basis));
    }
    let series = typed.simplified();
    let degree: u32 = series.summand().denominators().map(|(_, power)| power).sum();
    if residue::applies(&series) && series.start().unsigned_abs() * u64::from(degree) <= LONGEST_FRACTION {
        return Ok(linear(&series, basis));
    }
    let weight = series.summand().terms().iter().map(|term| term.product.weight()).max().unwrap_or(0);
    let distance = series.start().abs() as f64 + series.reach_log2().exp2();
    if distance * f64::from(weight * weight + degree) > LONGEST_WALK {
        return Ok(Derivation::OutOfReach("the start or a pole is too far out for exact finite sums".into()));
    }
    by_standard_sums(&series, basis)
}

fn linear(series: &Series, basis: Basis) -> Derivation {
    let reduced = Reduced::new(&residue::closed_form(series));
    let mut rational = reduced.formula().as_rational().cloned();
    let printed = if basis != Basis::Polygamma && rational.is_none() {
        let named = residue::in_named_constants(series);
        rational = named.as_rational().cloned();
        named.to_expr()
    } else {
        reduced.formula().to_expr_over_one_denominator()
    };
    let (route, proof) = (Route::Linear, "residues".into());
    Derivation::Proved(Box::new(Theorem { reduced, printed, rational, route, proof, notes: Vec::new() }))
}

fn by_standard_sums(series: &Series, basis: Basis) -> Result<Derivation> {
    let whole = Decomposition::of(series);
    let is_level_one = whole.sums.keys().all(|standard| standard.level() == 1 && standard.shift().is_some());
    let has_table = |standard: &Standard| nested::reach(standard).is_some();
    let before: Vec<Standard> = whole.sums.keys().cloned().collect();
    let Decomposition { constant, sums } = residue::apply_kernels(whole, has_table);
    let mut reaches = Vec::new();
    for standard in sums.keys().rev() {
        let Some(reach) = nested::reach(standard) else {
            return Ok(Derivation::OutOfReach(obstacle(standard)));
        };
        reaches.push(reach);
    }
    let naming = if basis == Basis::Mzv { Naming::MultipleZeta } else { Naming::Classical };
    let mut parts = vec![constant];
    for (standard, coefficient) in &sums {
        parts.push(nested::formula(standard, naming)?.scaled(coefficient.coefficient(0)));
    }
    let formula: Formula = parts.into_iter().sum();
    let formula = if is_level_one { formula.in_zeta_values() } else { formula };

    let is_unnamed = |atom: &Atom| matches!(atom, Atom::Psi(t, _) if !is_named(t));
    let has_unnamed = formula.atoms().any(is_unnamed);
    let reduced = if has_unnamed { Reduced::shortest(&formula) } else { Reduced::unchanged(formula) };
    let formula = reduced.formula().clone().in_standard_order();
    let is_complete = !has_unnamed && reaches.iter().all(|reach| *reach == Reach::Basis);
    let mut notes: Vec<String> = own_constant(&formula).into_iter().collect();
    if reaches.contains(&Reach::Kept) {
        notes.push("past the tables, double sums are kept unreduced".into());
    }
    Ok(Derivation::Proved(Box::new(Theorem {
        printed: formula.to_expr(),
        rational: formula.as_rational().cloned(),
        route: if is_complete { Route::ToBasis } else { Route::Partly },
        proof: proof(before.iter().any(|standard| !sums.contains_key(standard)), sums.keys()),
        reduced,
        notes,
    })))
}

fn obstacle(standard: &Standard) -> String {
    if standard.shift().is_none() {
        return "no kernel sums these harmonic numbers over an irrational pole".into();
    }
    let (level, weight, depth) = (standard.level(), standard.weight(), standard.depth());
    format!("nested sums of level {level}, weight {weight} and depth {depth} are past the tables")
}

/// `residues, and nested sums of level 2 to weight 5`.
fn proof<'a>(has_residues: bool, nested: impl Iterator<Item = &'a Standard>) -> String {
    let mut heaviest = BTreeMap::new();
    for standard in nested {
        let weight = heaviest.entry(standard.level()).or_insert(0);
        *weight = standard.weight().max(*weight);
    }
    let levels: Vec<String> =
        heaviest.iter().map(|(level, weight)| format!("of level {level} to weight {weight}")).collect();
    match (has_residues, levels.is_empty()) {
        (false, true) => "telescoping".into(),
        (true, true) => "residues".into(),
        (false, false) => format!("nested sums {}", levels.join(" and ")),
        (true, false) => format!("residues, and nested sums {}", levels.join(" and ")),
    }
}

/// A note, if the formula is one multiple sum and at most one term that is none.
fn own_constant(formula: &Formula) -> Option<String> {
    let [(atom, 1)] = formula.terms().next()?.0.powers() else { return None };
    let is_alone =
        formula.terms().len() <= 2 && formula.atoms().filter(|atom| atom.is_multiple_sum()).count() == 1;
    let rest = if formula.terms().len() == 2 { ", but for its other term," } else { "" };
    (is_alone && atom.is_multiple_sum()).then(|| {
        format!(
            "the sum{rest} is itself a constant of the basis, {}: no relation that we derive reduces it",
            atom.to_expr()
        )
    })
}
