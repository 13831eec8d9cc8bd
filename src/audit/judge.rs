//! Whether a statement holds as we read it. One with free letters is tried at points.
//!
//! A failure here is no verdict yet: `accusation` decides whether the reading is sure enough for one.

use super::chain::{self, Finding};
use super::points::{self, Point, Values};
use crate::audit::manuscript::{Conditions, Identity};
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::syntax::{Constant, Expr, Func};
use rug::Rational;
use std::time::{Duration, Instant};

const MOST_LETTERS: usize = 8;
/// A statement is confirmed if it holds at this many points, or at all that its conditions leave.
const FEWEST_POINTS: usize = 3;
/// No further point is begun after this time, or after a tenth of it if all have failed so far.
const PATIENCE: Duration = Duration::from_secs(15);

/// A finding, with what it rests on.
#[derive(Default)]
pub struct Judged {
    /// If it fails, that at the smallest point where it does.
    pub finding: Finding,
    pub letters: Vec<String>,
    pub conditions: Conditions,
    pub held: Vec<Point>,
    /// Where it fails with real values, if it does so anywhere.
    pub failed: Vec<Point>,
    /// The values that the text gives to further letters, as in "with x = 1/2".
    pub case: Values,
    /// Values that the text names, at which it holds though it fails in general.
    pub holds_at: Values,
    /// Whether it fails only in that one side has no value, nearly everywhere.
    pub lacks_values: bool,
}

impl Judged {
    /// Whether it is confirmed, at points where each letter varies unless the text pins it.
    pub fn holds_widely(&self) -> bool {
        let varies = |i: usize| self.held.iter().any(|point| point[i] != self.held[0][i]);
        self.finding.is_confirmed()
            && (self.held.len() < FEWEST_POINTS || (0..self.letters.len()).all(varies))
    }

    /// The last points at which it fails. At small ones too much holds by chance.
    pub fn probes(&self) -> Vec<Values> {
        let with_the_case = |point: &Point| [named(&self.letters, point), self.case.clone()].concat();
        let probes: Vec<Values> = self.failed.iter().rev().take(2).map(with_the_case).collect();
        if probes.is_empty() { vec![self.case.clone()] } else { probes }
    }
}

/// The free letters of the members that could be read.
pub fn letters(identity: &Identity) -> Vec<String> {
    let mut letters: Vec<String> = identity.sides().flat_map(Expr::unknowns).map(String::from).collect();
    letters.sort();
    letters.dedup();
    letters
}

/// A free i is the imaginary unit, unless it counts. What holds for every number i holds for that one too.
pub fn with_imaginary_unit(identity: &Identity) -> Identity {
    let is_an_index = |node: &Expr| match node {
        Expr::Call(func, list) => (func.is_harmonic() || *func == Func::Binomial) && list[0].uses("i"),
        _ => false,
    };
    let counts = |side: &Expr| {
        side.uses("i") && (points::must_be_integer(side, "i") || side.find(&is_an_index).is_some())
    };
    if identity.sides().any(counts) {
        return identity.clone();
    }
    identity.rewritten(|side| side.with("i", &Expr::Const(Constant::I)))
}

pub fn judge(identity: &Identity) -> Result<Judged> {
    let identity = with_imaginary_unit(identity);
    match letters(&identity) {
        letters if letters.is_empty() && identity.is_a_case() => {
            Err(Error::invalid("the condition of a case speaks of a letter that its sides lack"))
        }
        letters if letters.is_empty() => {
            Ok(Judged { finding: chain::check(&identity)?, ..Judged::default() })
        }
        letters => with_letters(&identity, &letters),
    }
}

/// How a statement holds, if it is confirmed.
pub fn confirmed(identity: &Identity) -> Option<Judged> {
    judge(identity).ok().filter(|judged| judged.finding.is_confirmed())
}

pub fn holds(identity: &Identity) -> bool {
    confirmed(identity).is_some()
}

/// Under the conditions of its own sentence. Failing that, the text may still show that less was meant.
fn with_letters(identity: &Identity, letters: &[String]) -> Result<Judged> {
    let attempt = |context: &str, by_custom| {
        at_points(identity, letters, identity.conditions(context, letters)?, by_custom)
    };
    let confirmed = |attempt: Result<Judged>| attempt.ok().filter(|judged| judged.finding.is_confirmed());
    let mut found = attempt(&identity.context, true);
    // Letters such as n are tried as integers first, and there the statement may have no value.
    let has_values = |attempt: &Result<Judged>| attempt.as_ref().is_ok_and(|judged| !judged.lacks_values);
    if !has_values(&found) {
        found = Some(attempt(&identity.context, false)).filter(has_values).unwrap_or(found);
    }
    if found.as_ref().is_ok_and(|judged| judged.finding.is_confirmed()) {
        return found;
    }
    let conditions = identity.conditions(&identity.context, letters)?;
    let is_stated = letters.iter().all(|letter| conditions.stated.contains(letter));
    if !is_stated
        && identity.wider_context != identity.context
        && let Some(judged) = confirmed(attempt(&identity.wider_context, true))
    {
        return Ok(judged);
    }
    let is_the_only = |letter: &String| conditions.cases.iter().filter(|case| case.0 == *letter).count() == 1;
    let case: Values = conditions.cases.iter().filter(|(letter, _)| is_the_only(letter)).cloned().collect();
    // A letter on one side only must have been given that value. One on both may be meant in general.
    let is_on_both =
        |(letter, _): &(String, Rational)| identity.sides().filter(|side| side.uses(letter)).count() > 1;
    match in_its_case(identity, &case) {
        Some(there) if !case.iter().any(is_on_both) => Ok(there),
        Some(there) if there.finding.is_confirmed() => Ok(Judged { holds_at: case, ..found? }),
        _ => found,
    }
}

pub fn name(values: &[(String, Rational)]) -> String {
    values.iter().map(|(letter, x)| format!("{letter} = {x}")).collect::<Vec<_>>().join(", ")
}

/// At the values that the text names, as in "with x = 1/2".
fn in_its_case(identity: &Identity, case: &Values) -> Option<Judged> {
    let (names, point): (Vec<String>, Point) = case.iter().cloned().unzip();
    if case.is_empty() {
        return None;
    }
    let mut judged = judge(&identity.rewritten(|expr| points::substituted(expr, &names, &point))).ok()?;
    for fault in &mut judged.finding.faults {
        fault.what = format!("with {}, {}", name(case), fault.what);
    }
    judged.finding.points.get_or_insert((1, names));
    judged.case.extend(case.iter().cloned());
    Some(judged)
}

/// Whether a finite sum runs backwards, where some take it to be 0 and others continue it as a polynomial.
pub fn has_a_backward_sum(expr: &Expr) -> bool {
    let is_backward = |node: &Expr| match node {
        Expr::Sum { start, end: Some(end), .. } => {
            Expr::range(start, end).is_ok_and(|range| range.end() + 1 < *range.start())
        }
        _ => false,
    };
    expr.find(&is_backward).is_some()
}

/// Whether the faults at a point speak against the statement. A point where a side has no value is taken to be
/// excluded, unless a sum diverges at integers that signs of inequality let in.
fn counts(values: &Values, finding: &Finding, conditions: &Conditions) -> bool {
    let is_in_range = |(letter, x): &(String, Rational)| {
        conditions.stated.contains(letter) && (!x.is_integer() || conditions.bounded.contains(letter))
    };
    let has_an_integer = values.iter().any(|(_, x)| x.is_integer());
    let claims_convergence =
        values.iter().all(is_in_range) && has_an_integer && !conditions.mentions_convergence;
    match &finding.faults[..] {
        [fault] if fault.diverges => claims_convergence && finding.has_a_value,
        all => all.iter().all(|fault| fault.has_values()),
    }
}

/// What came of the points, each with its finding.
#[derive(Default)]
struct Tally {
    held: Vec<(Point, Finding)>,
    failed: Vec<(Point, Finding)>,
    /// Where one side has a value and another has none.
    valueless: Vec<(Point, Finding)>,
    /// Why the first point without a verdict has none.
    obstacle: Option<String>,
}

fn named(letters: &[String], point: &Point) -> Values {
    letters.iter().cloned().zip(point.clone()).collect()
}

fn tally(identity: &Identity, letters: &[String], conditions: &Conditions, all: &[Point]) -> Tally {
    let (mut tally, clock) = (Tally::default(), Instant::now());
    for point in all {
        let is_hopeless = tally.held.is_empty() && tally.failed.len() >= FEWEST_POINTS;
        if clock.elapsed() > if is_hopeless { PATIENCE / 10 } else { PATIENCE } {
            break;
        }
        let (values, there) =
            (named(letters, point), identity.rewritten(|expr| points::substituted(expr, letters, point)));
        let mut note =
            |why: &str| _ = tally.obstacle.get_or_insert_with(|| format!("at {}, {why}", name(&values)));
        match chain::check(&there) {
            Ok(finding) if finding.faults.is_empty() => tally.held.push((point.clone(), finding)),
            Ok(_) if there.sides().any(has_a_backward_sum) => {
                note("a sum runs backwards, which has two meanings")
            }
            Ok(finding) if counts(&values, &finding, conditions) => {
                tally.failed.push((point.clone(), finding))
            }
            Ok(finding) => {
                note(&finding.faults[0].what);
                tally.valueless.extend(finding.has_a_value.then(|| (point.clone(), finding)));
            }
            Err(error) => note(&error.brief()),
        }
    }
    tally
}

/// The finding at the first point where it fails, with the values there and the count.
fn at_the_counterexample(mut finding: Finding, values: Values, failures: usize, tried: usize) -> Finding {
    finding.faults.iter_mut().for_each(|fault| fault.what = format!("at {}, {}", name(&values), fault.what));
    finding.faults[0].counterexample =
        values.into_iter().map(|(letter, x)| (letter, x.to_string())).collect();
    finding.faults[0].what += &format!("; it fails at {failures} of {tried} points");
    finding
}

fn at_points(
    identity: &Identity,
    letters: &[String],
    conditions: Conditions,
    by_custom: bool,
) -> Result<Judged> {
    let sides: Vec<&Expr> = identity.sides().collect();
    let unread = identity.members.iter().find_map(|member| member.content.as_ref().err());
    if let Some(error) = unread.filter(|_| sides.len() < 2) {
        return Err(error.clone());
    }
    check("the number of its free letters", letters.len(), MOST_LETTERS)?;
    let all = points::choose(letters, &sides, &conditions, by_custom);
    let Tally { mut held, mut failed, valueless, obstacle } = tally(identity, letters, &conditions, &all);
    // A pole at every point is no excluded value, as in a sum of 1/k from 0.
    let lacks_values = failed.is_empty()
        && held.len() < FEWEST_POINTS
        && valueless.len() >= FEWEST_POINTS
        && valueless.len() > 4 * held.len();
    if lacks_values {
        failed = valueless;
    }
    let (tried, failures) = (held.len() + failed.len(), failed.len());
    let is_real = |(_, finding): &(Point, Finding)| finding.faults.iter().all(|fault| fault.is_real);
    if failed.iter().any(is_real) {
        failed.retain(is_real);
    }
    let [held_at, failed_at]: [Vec<Point>; 2] =
        [&held, &failed].map(|list| list.iter().map(|(point, _)| point.clone()).collect());
    let mut finding = match (failed.into_iter().next(), held.pop()) {
        (Some((point, finding)), _) => {
            at_the_counterexample(finding, named(letters, &point), failures, tried)
        }
        (None, Some((_, finding))) if tried >= FEWEST_POINTS.min(all.len()) => finding,
        (None, last) => {
            let why = obstacle.unwrap_or("too few small values meet its conditions".into());
            let held = last.map(|_| format!("it holds at only {tried} of {} points; ", all.len()));
            return Err(Error::invalid(held.unwrap_or_default() + &why));
        }
    };
    finding.points = Some((held_at.len(), letters.to_vec()));
    let letters = letters.to_vec();
    Ok(Judged {
        finding,
        letters,
        conditions,
        held: held_at,
        failed: failed_at,
        lacks_values,
        ..Judged::default()
    })
}
