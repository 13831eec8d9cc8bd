//! Checking the rows of a catalog. Every row is a claim.

use super::chain::{Finding, Side};
use super::compare::Printed;
use crate::audit::manuscript::Content;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::catalog::Entry;
use crate::exact::letters::{Case, General};
use crate::exact::real_function::RealFunction;
use crate::formula::Naming;
use crate::numeric::decimal::Decimal;
use crate::series::Function;
use crate::solve::general::points_for;
use crate::solve::real_function;
use crate::syntax::{Expr, Func};

/// Where a formula in n is tried. They have both parities, and every class modulo 3 and 4.
const PAST_THE_START: [i64; 8] = [0, 1, 2, 3, 4, 5, 12, 23];
const DOUBLE_ZETA: &str =
    "a zeta with two integers may be meant as a double zeta value, which is written mzv";

fn sum_of(entry: &Entry) -> Result<Expr> {
    if let Some(integral) = entry.integral() {
        return Ok(integral);
    }
    match entry.series() {
        Ok(series) => Ok(series.to_expr()),
        // A row that gives a value to a divergent sum is wrong, not unreadable.
        Err(error) if error.denies_a_value() => crate::syntax::parse(&entry.name()).map_err(|_| error),
        Err(error) => Err(error),
    }
}

/// A row with letters, at the first points that meet its conditions.
fn check_general(entry: &Entry, sum: &General, line: usize) -> Result<Finding> {
    let points = points_for(sum, &sum.conditions(&formula_of(entry)?)?)?;
    check_at(&points, entry, |case| check_entry(&entry.at(sum, case)?, line))
}

/// A row about a function of x, at points of the range of our own formula.
fn check_real_function(entry: &Entry, function: &RealFunction, line: usize) -> Result<Finding> {
    let (formula, ranges) = (formula_of(entry)?, function.derive(Naming::Classical)?.ranges);
    check_at(&real_function::points(&function.letter, &ranges)?, entry, |case| {
        let mut finding = compared(case.of(&function.expr), case.of(&formula), line);
        finding.is_complete = finding.unchecked.is_empty();
        Ok(finding)
    })
}

fn formula_of(entry: &Entry) -> Result<Expr> {
    entry.closed_form()?.ok_or_else(|| Error::invalid(format!("{} has no formula", entry.name())))
}

fn compared(sum: Expr, formula: Expr, line: usize) -> Finding {
    let mut finding = Finding { line, ..Finding::default() };
    let contents = [("the sum", Content::Exact(sum)), ("the formula", Content::Exact(formula))];
    finding.check(&contents.each_ref().map(|(name, content)| Side {
        name,
        lines: vec![line],
        content,
        printed: Printed::InTable,
    }));
    finding
}

fn check_at(points: &[Case], entry: &Entry, check: impl Fn(&Case) -> Result<Finding>) -> Result<Finding> {
    let mut finding = Finding::default();
    for case in points {
        finding = check(case)?;
        for fault in &mut finding.faults {
            fault.what = format!("at {}, {}", case.name(), fault.what);
            fault.counterexample = case.0.iter().map(|(letter, x)| (letter.clone(), x.to_string())).collect();
        }
        if !finding.is_confirmed() {
            // Its author may have had only integers in mind.
            let is_ours = entry.status.is_some();
            return Ok(finding.excused(
                (!is_ours).then_some("no range is given for its letters, and they were given fractions"),
            ));
        }
    }
    Ok(Finding { points: Some((points.len(), entry.letters())), ..finding })
}

/// A row about a function of n, at the first values from its start and at a later one.
fn check_function(entry: &Entry, function: &Function, line: usize) -> Result<Finding> {
    let formula = formula_of(entry)?;
    check("the distance of the start from 0", entry.start.unsigned_abs(), limits::START as u64)?;
    let mut finding = Finding { line, ..Finding::default() };
    for n in PAST_THE_START.map(|more| entry.start + more) {
        finding = compared(function.at(&function.expr, n), function.at(&formula, n), line);
        for fault in &mut finding.faults {
            fault.what = format!("at {} = {n}, {}", function.letter, fault.what);
            fault.counterexample = [(function.letter.clone(), n.to_string())].into();
        }
        if !finding.faults.is_empty() || !finding.unchecked.is_empty() {
            return Ok(finding);
        }
    }
    Ok(Finding {
        is_complete: true,
        points: Some((PAST_THE_START.len(), vec![function.letter.clone()])),
        ..finding
    })
}

/// Whether it has Hurwitz's function at an integer, or a double zeta value: LaTeX writes them alike.
fn has_zeta_of_two_integers(formula: &Expr) -> bool {
    let is_double = |node: &Expr| matches!(node, Expr::Call(Func::Mzv, list) if matches!(list[..], [Expr::Int(_), Expr::Int(_)]));
    formula.zeta_with_two_readings().or_else(|| formula.find(&is_double)).is_some()
}

pub fn check_entry(entry: &Entry, line: usize) -> Result<Finding> {
    if let Some(function) = entry.function() {
        return check_function(entry, &function, line);
    }
    if let Some(function) = entry.real_function() {
        return check_real_function(entry, &function, line);
    }
    if let Some(sum) = entry.general() {
        return check_general(entry, &sum, line);
    }
    let mut finding = Finding { line, ..Finding::default() };
    let name = if entry.integral().is_some() { "the integral" } else { "the sum" };
    let mut contents = vec![(name, Content::Exact(sum_of(entry)?))];
    let mut excuse = None;
    match entry.closed_form() {
        Ok(Some(formula)) if entry.formula.contains('\\') && has_zeta_of_two_integers(&formula) => {
            finding.unchecked.push((line, DOUBLE_ZETA.into()));
        }
        Ok(formula) => {
            excuse = formula.as_ref().and_then(Expr::zeta_with_two_readings).map(|_| DOUBLE_ZETA);
            contents.extend(formula.map(|formula| ("the formula", Content::Exact(formula))));
        }
        Err(error) => finding.unchecked.push((line, error.brief())),
    }
    contents.extend(Decimal::parse(&entry.value).map(|digits| ("the value", Content::Digits(digits))));
    if contents.len() == 1 && finding.unchecked.is_empty() {
        return Err(Error::invalid(format!("{} has no formula and no value", entry.name())));
    }
    let side = |(name, content)| Side { name, lines: vec![line], content, printed: Printed::InTable };
    finding.check(&contents.iter().map(|(name, content)| side((*name, content))).collect::<Vec<_>>());
    finding.is_complete = finding.unchecked.is_empty();
    Ok(finding.excused(excuse))
}
