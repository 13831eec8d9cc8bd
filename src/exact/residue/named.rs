//! The formula of a linear sum in named constants.

use super::{closed_form_with, poles};
use crate::formula::{Atom, Formula, is_named, named_psi};
use crate::series::Series;

/// The closed form in pi, logarithms, square roots, zeta and beta values. A sum whose
/// poles are all integers keeps zeta(2n), as the literature does; others have powers of pi.
pub fn in_named_constants(series: &Series) -> Formula {
    let rule = |atom: &Atom| match atom {
        Atom::Zeta(n) => Some(Formula::zeta(*n)),
        Atom::Psi(t, q) => Some(named_psi(*q, t)),
        _ => None,
    };
    let formula = closed_form_with(series, is_named).substitute(rule);
    let integral = poles(series).iter().all(|pole| pole.rational().is_some_and(|t| t.is_integer()));
    if integral { formula.in_zeta_values() } else { formula }.sorted()
}
