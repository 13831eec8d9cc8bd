//! One sum from end to end: both routes, the check, and PSLQ.

mod basis;
mod dependence;
mod experiment;
mod record;
mod recovery;

pub use record::{Evaluation, Evidence, Status};

use crate::direct::{self, Direct};
use crate::error::{Error, Result};
use crate::expr::{Expr, Formula, Series};
use crate::numeric::decimal::{round_ball, round_exact};
use crate::numeric::precision::{bits_of_digits, digits_of_bits};
use crate::numeric::{Ball, Mag};
use crate::{residue, value};
use std::time::Instant;

/// The constants that a theorem's formula is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Basis {
    /// pi, logarithms, zeta and beta values, where the poles allow
    Constants,
    /// Polygamma values, as in the paper's appendix
    Polygamma,
}

/// All that decides a result, besides the sum.
#[derive(Clone, Debug)]
pub struct Settings {
    pub digits: u32,
    pub basis: Basis,
    /// Further constants for the search.
    pub constants: Vec<Expr>,
}

impl Settings {
    /// The correct bits that each route must reach. The extra ones nearly always decide
    /// the rounding of the last digit.
    pub fn bits(&self) -> u32 {
        bits_of_digits(self.digits) + 16
    }

    /// Adds a constant for the search. It must be real and not zero.
    pub fn add_constant(&mut self, text: &str) -> Result<()> {
        let read = || {
            let expr = crate::expr::parse(text)?;
            value::constants(std::slice::from_ref(&expr), 64).map(|_| expr)
        };
        self.constants.push(read().map_err(|error| error.at(format!("constant \"{text}\"")))?);
        crate::limits::check("the number of constants", self.constants.len(), crate::limits::CONSTANTS)
    }

    /// A text that names these settings in saved work.
    pub fn key(&self) -> String {
        let constants: Vec<String> = self.constants.iter().map(|constant| format!("{constant:#}")).collect();
        format!("{} {} [{}]", self.digits, u8::from(self.basis == Basis::Constants), constants.join(";"))
    }
}

/// Nanoseconds for [`solve`], roughly, without the shared blocks of a long head.
pub fn cost(series: &Series, settings: &Settings) -> f64 {
    let direct = direct::Cutoff::estimate(series, settings.bits() + 64);
    let (size, height) = match residue::applies(series) {
        true => {
            let powers = series.summand().denominators().map(|(_, p)| f64::from(p));
            (powers.map(|p| p * (p + 10.0) / 4.0).sum::<f64>().min(40.0), 16.0)
        }
        false => basis::Profile::of(series).usual_search(),
    };
    1.5 * direct + 1e5 + height * size.powi(3) * (8.0 + size)
}

/// The direct route's value, at whatever precision a search comes to need.
struct DirectValue<'a> {
    series: &'a Series,
    best: Ball,
}

impl DirectValue<'_> {
    /// The ball at hand if it has `bits` correct bits; else a new sum, which must agree.
    fn with(&mut self, bits: u32) -> Result<Ball> {
        if self.best.accuracy() < i64::from(bits) {
            let better = direct::to_accuracy(self.series, bits)?.value();
            if !better.overlaps(&self.best) {
                return Err(cutoffs_disagree());
            }
            self.best = better;
        }
        Ok(self.best.clone())
    }
}

fn cutoffs_disagree() -> Error {
    Error::invalid("direct sums with different cutoffs disagree")
}

/// Seconds since `clock`, which starts again.
fn lap(clock: &mut Instant) -> f64 {
    (std::mem::replace(clock, Instant::now()).elapsed().as_secs_f64() * 1e6).round() / 1e6
}

/// Finds and checks the formula of `series`. `direct` computes its direct sum to
/// [`Settings::bits`]. Whatever goes wrong makes the status `failed`, with a note.
pub fn solve(series: &Series, settings: &Settings, direct: impl FnOnce() -> Result<Direct>) -> Evaluation {
    solve_with(series, settings, direct, residue::closed_form)
}

fn solve_with(
    series: &Series,
    settings: &Settings,
    direct: impl FnOnce() -> Result<Direct>,
    closed_form: impl FnOnce(&Series) -> Formula,
) -> Evaluation {
    let mut evidence = Evidence::default();
    let (status, formula, value) = attempt(series, settings, direct, closed_form, &mut evidence)
        .unwrap_or_else(|error| {
            evidence.note = error.brief();
            (Status::Failed, String::new(), String::new())
        });
    Evaluation { summand: series.text(), start: series.start(), status, formula, value, evidence }
}

fn attempt(
    series: &Series,
    settings: &Settings,
    direct: impl FnOnce() -> Result<Direct>,
    closed_form: impl FnOnce(&Series) -> Formula,
    evidence: &mut Evidence,
) -> Result<(Status, String, String)> {
    let mut clock = Instant::now();
    let direct = direct()?;
    let first = direct.value();
    (evidence.terms, evidence.tail_order) = (direct.terms, direct.order);
    (evidence.direct_bound, evidence.direct_seconds) = (first.rad().to_text(), lap(&mut clock));
    let mut source = DirectValue { series, best: first.clone() };

    if !residue::applies(series) {
        let formula = experiment::find_formula(&mut source, &settings.constants, evidence)?;
        evidence.pslq_seconds = lap(&mut clock);
        let Some(formula) = formula else {
            if !direct::second_opinion(series, &direct)?.overlaps(&first) {
                return Err(cutoffs_disagree());
            }
            let digits = decide(settings, first, |bits| source.with(bits))?;
            return Ok((Status::NoFormula, String::new(), digits));
        };
        let expr = formula.to_expr();
        check(series, &expr, &first, settings, evidence)?;
        // The formula is unproved, so the digits come from the sum wherever they can.
        let digits = decide(settings, first, |bits| source.with(bits)).or_else(|error| {
            formula.as_rational().map(|exact| round_exact(exact, settings.digits)).ok_or(error)
        })?;
        evidence.formula_seconds = lap(&mut clock);
        return Ok((Status::Experimental, expr.to_string(), digits));
    }

    let exact = closed_form(series);
    evidence.formula_seconds = lap(&mut clock);
    let recovered = recovery::recover(&exact, &mut source, evidence);
    evidence.pslq_seconds = lap(&mut clock);
    let reduced = recovered.as_ref().unwrap_or(&exact);
    let named = (settings.basis == Basis::Constants && reduced.as_rational().is_none())
        .then(|| residue::in_named_constants(series));
    let expr = named.as_ref().map_or_else(|| reduced.to_expr_over_one_denominator(), Formula::to_expr);
    // A disagreement in value is the plainer fault, so it is reported first.
    let ball = check(series, &expr, &first, settings, evidence)?;
    let digits = match named.as_ref().unwrap_or(recovered.as_ref().map_err(Clone::clone)?).as_rational() {
        Some(exact) => round_exact(exact, settings.digits),
        None if ball.contains_zero() => {
            evidence.note = "both routes give zero to within their bounds, but no identity shows it".into();
            return Ok((Status::Experimental, "0".into(), round_exact(&0.into(), settings.digits)));
        }
        None => decide(settings, ball, |bits| value::to_accuracy(&expr, bits))?,
    };
    evidence.formula_seconds = ((evidence.formula_seconds + lap(&mut clock)) * 1e6).round() / 1e6;
    Ok((Status::Theorem, expr.to_string(), digits))
}

/// Evaluates the formula as it will be printed. Its ball and the direct one must overlap,
/// and both must be narrower than the digits asked for.
fn check(
    series: &Series,
    formula: &Expr,
    direct: &Ball,
    settings: &Settings,
    evidence: &mut Evidence,
) -> Result<Ball> {
    let ball = value::to_accuracy(formula, settings.bits())?;
    let scale = if ball.contains_zero() { direct::term_size(series) } else { ball.lower() };
    let digits = |error: Mag| digits_of_bits((scale.log2() - error.log2()).min(1e9) as i64);
    evidence.formula_bound = ball.rad().to_text();
    let distance = (&ball - direct).upper();
    evidence.digits_agreed = Some(if distance.is_zero() { settings.digits } else { digits(distance) });
    if !ball.overlaps(direct) {
        return Err(Error::invalid(format!(
            "the direct sum and the formula differ by {}",
            distance.to_text()
        )));
    }
    if digits(distance) < settings.digits {
        return Err(Error::PrecisionExhausted(format!(
            "the routes agree to only {} digits",
            digits(distance)
        )));
    }
    Ok(ball)
}

/// The correctly rounded digits, from narrower and narrower balls if need be.
fn decide(
    settings: &Settings,
    mut ball: Ball,
    mut narrower: impl FnMut(u32) -> Result<Ball>,
) -> Result<String> {
    for extra in [64, 256, 1024, 4096] {
        if let Some(digits) = round_ball(&ball, settings.digits) {
            return Ok(digits);
        }
        if ball.contains_zero() {
            break;
        }
        ball = narrower(settings.bits() + extra)?;
    }
    round_ball(&ball, settings.digits)
        .ok_or_else(|| Error::PrecisionExhausted("the last digit cannot be decided".into()))
}

#[cfg(test)]
mod tests;
