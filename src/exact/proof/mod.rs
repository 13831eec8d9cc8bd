//! From a series to a formula by exact algebra alone. No number is evaluated here.

mod extra_factors;
mod far;

pub use extra_factors::in_known_constants;

use crate::base::error::{Error, Result};
use crate::exact::grounds::Grounds;
use crate::exact::residue;
use crate::exact::standard::{Decomposition, Standard};
use crate::exact::tables::{self, Naming, Reach};
use crate::formula::{Atom, Formula, Reduced, is_named};
use crate::series::{Series, Summand};
use crate::syntax::{Expr, Func};
use rug::Rational;

/// The skipped terms of a late start make a fraction of about start times degree bits.
const LONGEST_FRACTION: u64 = 1 << 20;
/// The most that the distance of the start and of the poles, times the weight, may be for nested sums.
const LONGEST_WALK: f64 = 60_000.0;

/// Up to this distance of the start or a pole, finite sums are worked out first. They stay so if no integer has more bits than this.
const CHEAP_DISTANCE: f64 = 100.0;
const SHORT_FRACTION: u32 = 100;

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

/// A formula that no numerical step has touched.
pub struct Theorem {
    /// For a linear sum, in polygamma values.
    pub reduced: Reduced,
    pub printed: Expr,
    /// The value, if the formula has no constant left.
    pub rational: Option<Rational>,
    pub route: Route,
    /// What it rests on, and what a reader should know besides.
    pub proof: String,
    pub notes: Vec<String>,
    /// What is printed. Being private, it lets only this module make a theorem.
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

pub fn derive(series: &Series, basis: Basis) -> Result<Derivation> {
    if basis == Basis::Polygamma {
        return worked_out(series, basis);
    }
    let distance = if series.is_plain() { far::distance(series) } else { 0.0 };
    let whole = (distance <= CHEAP_DISTANCE || (distance <= 1e4 && series.body().height_bits() > 1000))
        .then(|| worked_out(series, basis));
    let is_short = matches!(&whole, Some(Ok(Derivation::Proved(theorem))) if theorem.printed.height_bits() <= SHORT_FRACTION);
    let mut work = Work::new(basis);
    let in_symbols = (distance > far::NEAR as f64 && !is_short).then(|| work.with_finite_sums(series));
    let derivation = match (in_symbols, whole) {
        (Some(Ok(formula)), Some(Ok(Derivation::Proved(whole))))
            if whole.printed.to_string().len() <= formula.to_expr().to_string().len() =>
        {
            Derivation::Proved(whole)
        }
        (Some(Ok(formula)), _) => Derivation::Proved(Box::new(work.theorem_in_symbols(formula))),
        (Some(Err(error)), _) if !matches!(error, Error::Limit(_)) => return Err(error),
        (_, whole) => whole.unwrap_or_else(|| worked_out(series, basis))?,
    };
    Ok(match derivation {
        Derivation::Proved(theorem) => Derivation::Proved(Box::new(theorem.in_its_plainest_form())),
        other => other,
    })
}

impl Theorem {
    fn in_its_plainest_form(mut self) -> Self {
        let (plainest, elementary) = self.formula.plainest();
        if plainest != self.formula {
            self.formula = plainest.sorted();
            (self.printed, self.rational) = (self.formula.to_expr(), self.formula.as_rational().cloned());
        }
        self.notes.extend(
            elementary.map(|form| format!("by Gauss's formula it is also {}", form.sorted().to_expr())),
        );
        self
    }
}

/// The derivation with every finite sum as a fraction.
fn worked_out(typed: &Series, basis: Basis) -> Result<Derivation> {
    if residue::applies(typed) {
        return Ok(linear(typed, basis));
    }
    let series = typed.simplified();
    let degree: u32 = series.summand().denominators().map(|(_, power)| power).sum();
    if residue::applies(&series) && series.start().unsigned_abs() * u64::from(degree) <= LONGEST_FRACTION {
        return Ok(linear(&series, basis));
    }
    let mut work = Work::new(basis);
    let formula = match series.is_plain() {
        true => check_distance(series.summand(), series.start())
            .and_then(|()| work.standard_sums(Decomposition::of(&series))),
        false => work.sum_with_extra_factors(
            series.summand(),
            series.start(),
            series.written().map(|written| &written.head),
        ),
    };
    match formula {
        Ok(formula) => Ok(Derivation::Proved(Box::new(work.theorem(formula)))),
        Err(Error::Limit(why)) => Ok(Derivation::OutOfReach(why)),
        Err(error) => Err(error),
    }
}

fn check_distance(summand: &Summand, start: i64) -> Result<()> {
    let degree: u32 = summand.denominators().map(|(_, power)| power).sum();
    let weight = summand.terms().iter().map(|term| term.product.weight()).max().unwrap_or(0);
    let distance = start.abs() as f64 + summand.reach_log2().exp2();
    if distance * f64::from(weight * weight + degree) > LONGEST_WALK {
        return Err(Error::Limit("the start or a pole is too far out for exact finite sums".into()));
    }
    Ok(())
}

fn linear(series: &Series, basis: Basis) -> Derivation {
    let reduced = Reduced::new(&residue::closed_form(series));
    let is_named = basis != Basis::Polygamma && reduced.formula().as_rational().is_none();
    let formula = if is_named { residue::in_named_constants(series) } else { reduced.formula().clone() };
    Derivation::Proved(Box::new(Theorem {
        reduced,
        printed: if is_named { formula.to_expr() } else { formula.to_expr_over_one_denominator() },
        rational: formula.as_rational().cloned(),
        route: Route::Linear,
        proof: "residues".into(),
        notes: Vec::new(),
        formula,
    }))
}

/// A derivation on its way. [`Error::Limit`] says why it is out of reach.
struct Work {
    naming: Naming,
    grounds: Grounds,
    has_residues: bool,
    is_level_one: bool,
}

impl Work {
    fn new(basis: Basis) -> Self {
        let naming = if basis == Basis::Mzv { Naming::MultipleZeta } else { Naming::Classical };
        Self { naming, grounds: Grounds::default(), has_residues: false, is_level_one: true }
    }

    /// No search can shorten a formula with finite sums, and its values of psi must stay where they are.
    fn theorem_in_symbols(self, formula: Formula) -> Theorem {
        let is_integer = |atom: &Atom| {
            !matches!(atom, Atom::Psi(..) | Atom::Log(_) | Atom::Other(Expr::Call(Func::Odd, _)))
        };
        let formula = if self.is_level_one && formula.atoms().all(is_integer) {
            formula.in_zeta_values()
        } else {
            formula
        };
        let mut terms: Vec<_> =
            formula.sorted().terms().map(|(monomial, c)| (monomial.clone(), c.clone())).collect();
        terms.sort_by_key(|(monomial, _)| {
            monomial.powers().iter().any(|(atom, _)| matches!(atom, Atom::Other(_)))
        });
        let formula: Formula = terms.into_iter().collect();
        Theorem {
            reduced: Reduced::unchanged(formula.clone()),
            printed: formula.to_expr(),
            rational: formula.as_rational().cloned(),
            route: Route::ToBasis,
            proof: format!("{}, and moving the index", self.proof()),
            notes: Vec::new(),
            formula,
        }
    }

    fn standard_sums(&mut self, whole: Decomposition) -> Result<Formula> {
        self.is_level_one &=
            whole.sums.keys().all(|standard| standard.level() == 1 && standard.shift().is_some());
        let before: Vec<Standard> = whole.sums.keys().cloned().collect();
        let Decomposition { constant, sums } =
            residue::apply_kernels(whole, |standard| tables::reach(standard).is_some());
        self.has_residues |= before.iter().any(|standard| !sums.contains_key(standard));
        for standard in sums.keys().rev() {
            let reach = tables::reach(standard).ok_or_else(|| Error::Limit(obstacle(standard)))?;
            self.grounds.has_unreduced |= reach == Reach::Kept;
            self.grounds.used(standard.level().to_u32_wrapping(), standard.weight());
        }
        let mut parts = vec![constant];
        for (standard, coefficient) in &sums {
            parts.push(tables::formula(standard, self.naming)?.scaled(coefficient.coefficient(0)));
        }
        Ok(parts.into_iter().sum())
    }

    fn theorem(self, formula: Formula) -> Theorem {
        let formula = if self.is_level_one { formula.in_zeta_values() } else { formula };
        let is_unnamed = |atom: &Atom| matches!(atom, Atom::Psi(t, _) if !is_named(t));
        let has_unnamed = formula.atoms().any(is_unnamed);
        let reduced = if has_unnamed { Reduced::shortest(&formula) } else { Reduced::unchanged(formula) };
        let formula = reduced.formula().clone().in_standard_order();
        let is_complete = self.grounds.polylog_weight == 0
            && !has_unnamed
            && self.grounds.levels.iter().all(|(level, weight)| tables::has_basis(*level, *weight));
        let mut notes: Vec<String> = own_constant(&formula).into_iter().collect();
        if self.grounds.has_unreduced {
            notes.push("past the tables, multiple sums are kept unreduced".into());
        }
        Theorem {
            printed: formula.to_expr(),
            rational: formula.as_rational().cloned(),
            route: if is_complete { Route::ToBasis } else { Route::Partly },
            proof: self.proof(),
            reduced,
            notes,
            formula,
        }
    }

    /// `residues, and nested sums of level 2 to weight 5`.
    fn proof(&self) -> String {
        let Grounds { levels, polylog_weight, has_generating_function, .. } = &self.grounds;
        let levels: Vec<String> =
            levels.iter().map(|(level, weight)| format!("of level {level} to weight {weight}")).collect();
        let parts = [
            self.has_residues.then(|| "residues".into()),
            has_generating_function.then(|| "a generating function".into()),
            (!levels.is_empty()).then(|| format!("nested sums {}", levels.join(" and "))),
            (*polylog_weight > 0).then(|| format!("polylogarithms to weight {polylog_weight}")),
        ];
        parts
            .into_iter()
            .flatten()
            .reduce(|all, next| format!("{all}, and {next}"))
            .unwrap_or("telescoping".into())
    }
}

fn obstacle(standard: &Standard) -> String {
    if standard.shift().is_none() {
        return "no kernel sums these harmonic numbers over an irrational pole".into();
    }
    let (level, weight, depth) = (standard.level(), standard.weight(), standard.depth());
    format!("nested sums of level {level}, weight {weight} and depth {depth} are past the tables")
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
