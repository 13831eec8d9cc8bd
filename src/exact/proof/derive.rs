//! Choosing the method of proof.

use super::standard_sums::{MOVING_THE_INDEX, StandardSums, check_distance};
use super::theorem::{Basis, Theorem, is_beyond_integers};
use super::{extra_factors, far};
use crate::base::error::Result;
use crate::exact::obstacle::{Attempt, Obstacle, OutOfReach};
use crate::exact::record::{Keep, Record, tidied};
use crate::exact::residue::{self, Constants, Residues};
use crate::exact::standard::Decomposition;
use crate::formula::{Formula, Reduced};
use crate::series::Series;

/// The terms that a late start skips make a fraction of about start times degree bits. A longer one takes minutes.
const LONGEST_FRACTION: u64 = 1 << 20;
/// Up to this distance of the start or a pole, working the finite sums out takes milliseconds.
const CHEAP_DISTANCE: f64 = 100.0;
/// A summand with integers of this many bits has long fractions in any case, and its finite sums may cancel
/// against them. They are worked out up to the greater distance.
const LONG_COEFFICIENT: u32 = 1000;
const DISTANCE_BESIDE_LONG_COEFFICIENTS: f64 = 1e4;
/// A fraction of at most this many bits, or 30 digits, reads better than symbols.
const SHORT_FRACTION: u32 = 100;

pub enum Derivation {
    Proved(Box<Theorem>),
    OutOfReach(OutOfReach),
}

impl Derivation {
    pub(super) fn of(attempt: Attempt<Theorem>) -> Result<Self> {
        match attempt {
            Ok(theorem) => Ok(Self::Proved(theorem.into())),
            Err(Obstacle::OutOfReach(why)) => Ok(Self::OutOfReach(why)),
            Err(Obstacle::Fault(error)) => Err(error),
        }
    }

    /// The formula that a `theorem` would print.
    pub fn formula(self) -> Option<String> {
        if let Self::Proved(theorem) = self { Some(theorem.printed.to_string()) } else { None }
    }
}

pub fn derive(series: &Series, basis: Basis, keep: Keep) -> Result<Derivation> {
    let attempt = match basis {
        Basis::Polygamma if series.is_plain() => with_fractions(series, basis, keep),
        Basis::Polygamma => with_fractions(series, basis, keep).map(Theorem::in_its_shortest_form),
        _ => shortest_theorem(series, basis, keep)
            .map(Theorem::in_its_plainest_form)
            .map(Theorem::in_its_shortest_form),
    };
    Derivation::of(attempt)
}

/// The theorem with its finite sums worked out as fractions, unless keeping them as symbols is shorter.
fn shortest_theorem(series: &Series, basis: Basis, keep: Keep) -> Attempt<Theorem> {
    if !far::applies(series) {
        return with_fractions(series, basis, keep);
    }
    if !fractions_are_cheap(series) {
        return match within_reach(with_finite_sums(series, basis, keep))? {
            Some(theorem) => Ok(theorem),
            None => with_fractions(series, basis, keep),
        };
    }
    let worked_out = with_fractions(series, basis, keep);
    if worked_out.as_ref().is_ok_and(|theorem| theorem.printed.height_bits() <= SHORT_FRACTION) {
        return worked_out;
    }
    let Some(in_symbols) = within_reach(with_finite_sums(series, basis, keep))? else {
        return worked_out;
    };
    Ok(match within_reach(worked_out)? {
        Some(worked_out) if worked_out.length() <= in_symbols.length() => worked_out,
        _ => in_symbols,
    })
}

/// `None` if the attempt was out of reach, so that another can be made. A fault is passed on.
fn within_reach(attempt: Attempt<Theorem>) -> Attempt<Option<Theorem>> {
    match attempt {
        Err(Obstacle::OutOfReach(_)) => Ok(None),
        other => other.map(Some),
    }
}

fn fractions_are_cheap(series: &Series) -> bool {
    let has_long_coefficients = series.body().height_bits() > LONG_COEFFICIENT;
    far::distance(series)
        <= if has_long_coefficients { DISTANCE_BESIDE_LONG_COEFFICIENTS } else { CHEAP_DISTANCE }
}

/// The theorem with every finite sum as a fraction.
fn with_fractions(typed: &Series, basis: Basis, keep: Keep) -> Attempt<Theorem> {
    if residue::applies(typed) {
        return Ok(by_residues(typed, basis, keep));
    }
    // Shifts may cancel, as in H(k,2) - H(k-1,2), and leave a linear sum.
    let series = typed.simplified();
    if residue::applies(&series) && bits_of_skipped_terms(&series) <= LONGEST_FRACTION {
        return Ok(by_residues(&series, basis, keep));
    }
    let mut sums = StandardSums::new(Record::new(basis.naming(), keep));
    sums.keeps_its_poles = basis == Basis::Polygamma;
    let formula = if series.is_plain() {
        by_standard_sums(&series, &mut sums)?
    } else {
        extra_factors::formula(&series, &mut sums)?
    };
    // With integer poles alone the literature writes zeta(2n), and otherwise powers of pi.
    let formula = if sums.is_level_one { formula.in_zeta_values() } else { formula };
    Ok(Theorem::in_constants(formula, sums.record))
}

fn by_standard_sums(series: &Series, sums: &mut StandardSums) -> Attempt<Formula> {
    check_distance(series.summand(), series.start())?;
    sums.record.steps.partial_fractions_of(series.summand().terms());
    let value = sums.formula(Decomposition::of(series))?;
    sums.record.steps.outline(MOVING_THE_INDEX, || [series.to_expr(), tidied(value.outline())]);
    Ok(value.formula)
}

fn bits_of_skipped_terms(series: &Series) -> u64 {
    let degree: u32 = series.summand().denominators().map(|(_, power)| power).sum();
    series.start().unsigned_abs() * u64::from(degree)
}

fn with_finite_sums(series: &Series, basis: Basis, keep: Keep) -> Attempt<Theorem> {
    let mut sums = StandardSums::new(Record::new(basis.naming(), keep));
    sums.record.has_finite_sums = true;
    let formula = far::formula(series, &mut sums)?;
    let is_level_one = sums.is_level_one && !formula.atoms().any(is_beyond_integers);
    let formula = if is_level_one { formula.in_zeta_values() } else { formula };
    Ok(Theorem::with_finite_sums(formula, sums.record))
}

/// The paper's algorithm.
fn by_residues(series: &Series, basis: Basis, keep: Keep) -> Theorem {
    let mut record = Record::new(basis.naming(), keep);
    record.has_residues = true;
    let in_psi = Residues::of(series, Constants::Polygamma);
    let reduced = Reduced::new(&in_psi.formula());
    if basis == Basis::Polygamma || reduced.formula().as_rational().is_some() {
        in_psi.record(series, &mut record.steps);
        return Theorem::in_polygamma_values(reduced, record);
    }
    // The poles are moved to where psi has a name, so these shares are not those above.
    let named = Residues::of(series, Constants::Named);
    named.record(series, &mut record.steps);
    Theorem::in_named_constants(named.formula(), reduced, record)
}
