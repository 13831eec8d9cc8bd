//! Whether a statement holds as we read it. One with free letters is tried at points.
//!
//! A failure here is no verdict yet: `accusation` decides whether the reading is sure enough for one.

use super::chain::{self, Finding};
use super::points::{self, Custom, Point, Values};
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
    let conditions = identity.conditions(&identity.context, letters)?;
    let found = as_integers_or_not(identity, letters, &conditions);
    if found.as_ref().is_ok_and(|judged| judged.finding.is_confirmed()) {
        return found;
    }
    let is_stated = letters.iter().all(|letter| conditions.stated.contains(letter));
    if !is_stated && let Some(judged) = confirmed_in_its_paragraph(identity, letters) {
        return Ok(judged);
    }
    let case = named_case(&conditions);
    let Some(there) = in_its_case(identity, &case) else { return found };
    // A letter on one side only must have been given that value. One on both may be meant in general.
    let is_on_both = |letter: &str| identity.sides().filter(|side| side.uses(letter)).count() > 1;
    if !case.iter().any(|(letter, _)| is_on_both(letter)) {
        return Ok(there);
    }
    if there.finding.is_confirmed() {
        return Ok(Judged { holds_at: case, ..found? });
    }
    found
}

/// Letters such as n are tried as integers first, and as any numbers if the statement has no value there.
fn as_integers_or_not(identity: &Identity, letters: &[String], conditions: &Conditions) -> Result<Judged> {
    let has_values = |attempt: &Result<Judged>| attempt.as_ref().is_ok_and(|judged| !judged.lacks_values);
    let by_custom = at_points(identity, letters, conditions.clone(), Custom::Followed);
    if has_values(&by_custom) {
        return by_custom;
    }
    let freely = at_points(identity, letters, conditions.clone(), Custom::Ignored);
    if has_values(&freely) { freely } else { by_custom }
}

/// How it holds under the conditions of the text around its sentence, if it does.
fn confirmed_in_its_paragraph(identity: &Identity, letters: &[String]) -> Option<Judged> {
    if identity.wider_context == identity.context {
        return None;
    }
    let conditions = identity.conditions(&identity.wider_context, letters).ok()?;
    at_points(identity, letters, conditions, Custom::Followed)
        .ok()
        .filter(|judged| judged.finding.is_confirmed())
}

/// The letters to which the text gives exactly one value.
fn named_case(conditions: &Conditions) -> Values {
    let is_named_once =
        |letter: &String| conditions.cases.iter().filter(|case| case.0 == *letter).count() == 1;
    conditions.cases.iter().filter(|(letter, _)| is_named_once(letter)).cloned().collect()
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

impl Tally {
    /// Whether one side lacks a value nearly everywhere. That is no excluded value: think of a sum of 1/k from 0.
    fn lacks_values(&self) -> bool {
        let (held, valueless) = (self.held.len(), self.valueless.len());
        self.failed.is_empty() && held < FEWEST_POINTS && valueless >= FEWEST_POINTS && valueless > 4 * held
    }
}

/// A failure with complex values may lie on another branch than the author's, so real ones are shown first.
fn keep_the_real(failed: &mut Vec<(Point, Finding)>) {
    let is_real = |(_, finding): &(Point, Finding)| finding.faults.iter().all(|fault| fault.is_real);
    if failed.iter().any(is_real) {
        failed.retain(is_real);
    }
}

fn points_of(list: &[(Point, Finding)]) -> Vec<Point> {
    list.iter().map(|(point, _)| point.clone()).collect()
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
    custom: Custom,
) -> Result<Judged> {
    let sides: Vec<&Expr> = identity.sides().collect();
    let unread = identity.members.iter().find_map(|member| member.content.as_ref().err());
    if let Some(error) = unread.filter(|_| sides.len() < 2) {
        return Err(error.clone());
    }
    check("the number of its free letters", letters.len(), MOST_LETTERS)?;
    let all = points::choose(letters, &sides, &conditions, custom);
    let tally = tally(identity, letters, &conditions, &all);
    let lacks_values = tally.lacks_values();
    let Tally { mut held, failed, valueless, obstacle } = tally;
    let mut failed = if lacks_values { valueless } else { failed };
    let (tried, failures) = (held.len() + failed.len(), failed.len());
    keep_the_real(&mut failed);
    let (held_at, failed_at) = (points_of(&held), points_of(&failed));
    let mut finding = if let Some((point, finding)) = failed.into_iter().next() {
        at_the_counterexample(finding, named(letters, &point), failures, tried)
    } else if tried >= FEWEST_POINTS.min(all.len())
        && let Some((_, finding)) = held.pop()
    {
        finding
    } else {
        return Err(too_few_points(tried, all.len(), obstacle));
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

fn too_few_points(held: usize, chosen: usize, obstacle: Option<String>) -> Error {
    let why = obstacle.unwrap_or("too few small values meet its conditions".into());
    if held == 0 {
        return Error::invalid(why);
    }
    Error::invalid(format!("it holds at only {held} of {chosen} points; {why}"))
}
