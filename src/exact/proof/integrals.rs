//! The theorem for a constant with integrals in it.

use super::derive::Derivation;
use super::extra_factors::{in_known_constants, is_of_level_one};
use super::theorem::{Basis, Theorem};
use crate::base::error::Result;
use crate::exact::integrals::{as_a_series, definite};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::exact::record::{Keep, Record, tidied};
use crate::formula::Formula;
use crate::syntax::{Definite, Expr};

/// Each integral must be known to be real, and to converge.
pub fn derive_integrals(expr: &Expr, basis: Basis, keep: Keep) -> Result<Derivation> {
    Derivation::of(
        theorem(expr, basis, keep).map(Theorem::in_its_plainest_form).map(Theorem::in_its_shortest_form),
    )
}

fn theorem(expr: &Expr, basis: Basis, keep: Keep) -> Attempt<Theorem> {
    let mut record = Record::new(basis.naming(), keep);
    let mut worked_out = expr.clone();
    for integral in expr.integrals() {
        let value = value_of(integral, &mut record)?;
        worked_out = worked_out.replaced(&integral.clone().into(), &value.to_expr());
    }
    let formula =
        in_known_constants(&Formula::of_constant(&worked_out)?.with_functions_worked_out(), record.naming);
    if formula.to_expr().has_sum() {
        return Err(out_of_reach("a sum beside its integral has no theorem"));
    }
    let is_level_one = record.has_only_level_one() && formula.atoms().all(is_of_level_one);
    Ok(Theorem::in_constants(if is_level_one { formula.in_zeta_values() } else { formula }, record))
}

fn by_a_series(integral: &Definite, record: &mut Record) -> Option<Formula> {
    let series = as_a_series(integral, record)?;
    let value = in_known_constants(&Formula::of_constant(&series).ok()?, record.naming);
    let formula = Some(value.to_expr()).filter(|formula| !formula.has_sum_or_integral())?;
    record.has_a_series = true;
    record.steps.lemma(
        "Integration term by term, and the sum of that series",
        [integral.clone().into(), series, formula],
    );
    Some(value)
}

fn value_of(integral: &Definite, record: &mut Record) -> Attempt<Formula> {
    let (x, place) = (&integral.variable, record.steps.next_lemma());
    let y = if x == "y" { "u" } else { "y" };
    let (substitutions, value) = match definite(integral, y, record) {
        Err(why @ Obstacle::OutOfReach(_)) => return by_a_series(integral, record).ok_or(why),
        found => found?,
    };
    if record.steps.are_kept() {
        let each: Vec<String> = substitutions.iter().map(|own| format!("{x} = {own:#}")).collect();
        let how = if substitutions == [Expr::var(y)] {
            String::new()
        } else {
            format!(", with {}", each.join(" and "))
        };
        let reason = format!("Integration in iterated integrals{how}");
        record.steps.lemma_at(place, &reason, [integral.clone().into(), tidied(value.outline())]);
    }
    Ok(value.formula)
}
