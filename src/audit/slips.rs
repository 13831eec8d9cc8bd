//! Definitions of a known function that differ from the usual one by a slip of the pen, and not on purpose.

use super::correction::{self, Wanted};
use super::document::{MOST_WITNESSES, says_nothing_of};
use super::judge;
use super::readings;
use crate::audit::manuscript::{Definition, Identity, Manuscript, Meaning};
use crate::syntax::{Expr, Func};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(2);

/// Whether one sign or digit of a definition makes it the usual one, and no convention does.
fn is_nearly_usual(own: &Identity) -> bool {
    let mut link = own.clone();
    link.members.truncate(2);
    let wanted = Wanted { is_minimal: true, accept: &|_| true, deadline: Instant::now() + PATIENCE };
    let edit = judge::judge(&link).ok().and_then(|judged| correction::find(&link, &judged, &wanted));
    edit.is_some() && readings::other_convention(&link).is_none()
}

/// Whether a later statement within its reach holds with the usual meaning.
fn is_belied(func: Func, own: &Identity, manuscript: &Manuscript) -> bool {
    let is_a_use = |node: &Expr| matches!(node, Expr::Call(other, _) if *other == func);
    let is_a_witness = |other: &&Identity| {
        let is_within_reach =
            other.line() > own.line() && own.scope.sure.contains(&other.members[0].offset());
        let may_define =
            manuscript.definitions.iter().any(|each| each.line == other.line() && each.announced);
        is_within_reach && other.is_a_claim && !may_define && other.has(is_a_use)
    };
    let needs_ours = |other: &Identity| judge::holds(other) && !says_nothing_of(func, other);
    manuscript.identities.iter().filter(is_a_witness).take(MOST_WITNESSES).any(needs_ours)
}

/// Whether a definition that differs from the usual one is more likely mistyped than meant: it is one sign or
/// digit away, and something shows that the usual function is intended.
pub fn is_likely(definition: &Definition, manuscript: &Manuscript) -> bool {
    let is_own = |identity: &&Identity| {
        identity.line() == definition.line
            && identity.members.len() > 1
            && identity.members[0].text == definition.spelling
    };
    let (Expr::Call(func, list), Some(own)) = (&definition.symbol, manuscript.identities.iter().find(is_own))
    else {
        return false;
    };
    let has = |test: &dyn Fn(&Expr) -> bool| {
        definition
            .meanings
            .iter()
            .any(|meaning| matches!(meaning, Meaning::Formula(expr) if expr.find(&test).is_some()))
    };
    // A spectral zeta function has other numbers than n under its power.
    let is_a_power_of_n = |node: &Expr| {
        matches!(node, Expr::Pow(base, exponent)
            if matches!(**base, Expr::Var(_)) && exponent.find(&|part| matches!(part, Expr::Int(_))).is_none())
    };
    // H_n may well be the sum of 1/k^2.
    let is_of_another_order =
        |node: &Expr| matches!(node, Expr::Pow(_, exponent) if matches!(**exponent, Expr::Int(_)));
    let is_intended = || match func {
        Func::Zeta => list.len() == 1 && has(&is_a_power_of_n),
        Func::Eta => has(&|node| matches!(node, Expr::Call(Func::Zeta, _))),
        Func::Bernoulli => own.names_bernoulli,
        Func::Harmonic | Func::Hbar => {
            (own.wider_context.contains("armonic") && !has(&is_of_another_order))
                || is_belied(*func, own, manuscript)
        }
        _ => false,
    };
    is_intended() && is_nearly_usual(own)
}
