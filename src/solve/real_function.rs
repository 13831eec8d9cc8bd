//! A formula in a real letter, checked against the text by the direct route at points of its range.

use super::record::timed;
use super::{Evaluation, Evidence, Quantity, Settings, Status, check};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::exact::letters::Case;
use crate::exact::range::Range;
use crate::exact::real_function::{RealFormula, RealFunction};
use crate::exact::record::Step;
use crate::syntax::Expr;
use crate::value;
use rug::Rational;

/// Where in a range the points should lie. One of them is in each half.
const SHARES: [f64; 3] = [0.62, 0.19, 0.83];
/// Nearer to an end of a range, a series would need too many terms.
const MARGIN: f64 = 0.08;
/// A prime, so that no point is a special one.
const DENOMINATOR: i32 = 23;
/// The bits to which the text is evaluated, to see that it converges.
const FEW_BITS: u32 = 64;

fn roughly(expr: &Expr) -> Option<f64> {
    Some(value::real_value(expr, FEW_BITS).ok()?.mid().to_f64())
}

/// The part of a range in which points are sought.
fn window(range: &Range) -> (f64, f64) {
    match [&range.low, &range.high].map(|end| roughly(end.as_ref()?)) {
        [Some(low), Some(high)] => (low, high),
        [Some(low), None] => (low, low + 4.0 + low.abs()),
        [None, Some(high)] => (high - 4.0 - high.abs(), high),
        [None, None] => (-3.0, 3.0),
    }
}

/// Short fractions: first those at the [`SHARES`] of a range of the letter itself, and then some of every size.
fn candidates(ranges: &[Range]) -> Vec<Rational> {
    let mut all = Vec::new();
    for (low, high) in ranges.iter().filter(|range| matches!(range.of, Expr::Var(_))).map(window) {
        let halvings = (-(high - low).log2()).ceil().clamp(-900.0, 900.0) as i32;
        let unit = Rational::from((1, DENOMINATOR)) >> halvings.max(0);
        let nearest = |share: f64| Rational::from_f64(((low + share * (high - low)) / unit.to_f64()).round());
        all.extend(SHARES.into_iter().filter_map(nearest).map(|steps| steps * &unit));
    }
    for doublings in [0, 2, -2, 4, -4, 7, -7] {
        let numerators = (1..DENOMINATOR).flat_map(|n| [7 * n % DENOMINATOR, -(5 * n % DENOMINATOR)]);
        all.extend(numerators.map(|n| Rational::from((n, DENOMINATOR)) << doublings));
    }
    all
}

/// Three points well inside the ranges.
pub fn points(letter: &str, ranges: &[Range]) -> Result<Vec<Case>> {
    let windows: Vec<(f64, f64)> = ranges.iter().map(window).collect();
    let is_inside = |case: &Case| {
        ranges.iter().zip(&windows).all(|(range, (low, high))| {
            roughly(&case.of(&range.of))
                .is_some_and(|x| x != 0.0 && (MARGIN..1.0 - MARGIN).contains(&((x - low) / (high - low))))
        })
    };
    let cases = candidates(ranges).into_iter().map(|x| Case(vec![(letter.into(), x)]));
    let points: Vec<Case> = cases.filter(is_inside).take(SHARES.len()).collect();
    if points.len() < SHARES.len() {
        return Err(Error::Limit(format!(
            "too few values of {letter} were found at which its formula can be checked"
        )));
    }
    Ok(points)
}

/// The formula, which is still to be checked. It is an error if the text has no value in its range.
pub fn derive(function: &RealFunction, settings: &Settings) -> Result<RealFormula> {
    let derived = function.derive(settings.basis.naming())?;
    let first = &points(&function.letter, &derived.ranges)?[0];
    value::real_value(&first.of(&function.expr), FEW_BITS)
        .map_err(|error| error.at(format!("at {}", first.name())))?;
    Ok(derived)
}

/// The formula, checked, and its one step.
pub fn evaluate(function: &RealFunction, settings: &Settings) -> Result<(Evaluation, Step)> {
    let mut seconds = 0.0;
    let derived = timed(&mut seconds, || derive(function, settings))?;
    let mut result = confirm(function, &derived, settings);
    result.evidence.formula_seconds += seconds;
    let reason = format!("By {}, where {}", derived.proof, result.conditions.join(" and "));
    Ok((result, Step::new(&reason, [function.expr.clone(), derived.formula])))
}

fn check_at(text: &Expr, formula: &Expr, settings: &Settings, evidence: &mut Evidence) -> Result<()> {
    let least = evidence.digits_agreed;
    let direct = timed(&mut evidence.direct_seconds, || value::to_accuracy(text, settings.bits()))?;
    let formula = timed(&mut evidence.formula_seconds, || value::to_accuracy(formula, settings.bits()))?;
    check::compare(Quantity::Integrals(text), &formula, &direct, settings, evidence)?;
    evidence.digits_agreed = evidence.digits_agreed.into_iter().chain(least).min();
    Ok(())
}

pub fn confirm(function: &RealFunction, derived: &RealFormula, settings: &Settings) -> Evaluation {
    let mut evidence = Evidence { pslq: "none".into(), proof: derived.proof.clone(), ..Evidence::default() };
    let checked = contained(|| {
        let points = points(&function.letter, &derived.ranges)?;
        for case in &points {
            check_at(&case.of(&function.expr), &case.of(&derived.formula), settings, &mut evidence)
                .map_err(|error| error.at(format!("at {}", case.name())))?;
        }
        Ok(points.iter().map(Case::name).collect::<Vec<_>>().join(", "))
    });
    evidence.formula_bound.clear();
    let (status, formula, conditions) = match checked {
        Ok(places) => {
            evidence.note = format!("checked to {} digits at {places}", settings.digits);
            (
                Status::Theorem,
                derived.formula.to_string(),
                derived.conditions().iter().map(ToString::to_string).collect(),
            )
        }
        Err(error) => {
            evidence.note = error.brief();
            (Status::Failed, String::new(), Vec::new())
        }
    };
    let (summand, variable) = (format!("{:#}", function.expr), Some(function.letter.clone()));
    Evaluation { summand, start: 0, status, formula, value: String::new(), conditions, variable, evidence }
}
