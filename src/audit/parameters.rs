//! The verdict on a statement with free letters, from its verdicts at points.

use super::chain::{self, Finding};
use super::points::{self, Point};
use super::readings::rewritten;
use crate::error::{Error, Result};
use crate::limits::check;
use crate::manuscript::{Conditions, Identity};
use crate::syntax::Expr;
use rug::Rational;
use std::time::{Duration, Instant};

const MOST_LETTERS: usize = 8;
/// A statement is confirmed if it holds at this many points, or at all that its conditions leave.
const FEWEST_POINTS: usize = 3;
/// No further point is begun after this time.
const PATIENCE: Duration = Duration::from_secs(15);
/// The most points that a report lists.
const LISTED: usize = 4;

/// The free letters of the members that could be read.
pub fn letters(identity: &Identity) -> Vec<String> {
    let mut letters = Vec::<String>::new();
    for name in identity.members.iter().filter_map(|member| member.expr()).flat_map(Expr::unknowns) {
        if !letters.iter().any(|letter| letter == name) {
            letters.push(name.into());
        }
    }
    letters.sort();
    letters
}

struct Trial<'a> {
    letters: &'a [String],
    conditions: Conditions,
    held: Vec<(Point, Finding)>,
    failed: Vec<(Point, Finding)>,
    /// Why the first point without a verdict has none.
    obstacle: Option<String>,
}

/// The verdict under the conditions of its own sentence. If that does not confirm it, the text may
/// still show that less was meant.
pub fn check_at_points(identity: &Identity, letters: &[String]) -> Result<Finding> {
    let attempt = |context: &str, by_custom| {
        let (trial, tried, lonely) = run(identity, letters, Conditions::read(context, letters), by_custom)?;
        let has_failed = !trial.failed.is_empty();
        Ok((trial.verdict(tried, lonely), has_failed))
    };
    let confirmed =
        |attempt: Result<(Result<Finding>, bool)>| attempt.ok()?.0.ok().filter(Finding::is_confirmed);
    let (found, has_failed) = attempt(&identity.context, true)?;
    if found.as_ref().is_ok_and(Finding::is_confirmed) {
        return found;
    }
    // Letters such as n are tried as integers first, and there the statement may have no value.
    if !has_failed && let Some(finding) = confirmed(attempt(&identity.context, false)) {
        return Ok(finding);
    }
    let conditions = Conditions::read(&identity.context, letters);
    let is_stated = letters.iter().all(|letter| conditions.stated.contains(letter));
    if !is_stated
        && identity.wider_context != identity.context
        && let Some(finding) = confirmed(attempt(&identity.wider_context, true))
    {
        return Ok(finding);
    }
    in_its_case(identity, letters, &conditions.cases).unwrap_or(found)
}

/// The verdict at the values that the text names, as in "with x = 1/2", unless it fails there too.
fn in_its_case(
    identity: &Identity,
    letters: &[String],
    cases: &[(String, Rational)],
) -> Option<Result<Finding>> {
    let cases: Vec<_> = cases
        .iter()
        .filter(|(letter, _)| cases.iter().filter(|case| case.0 == *letter).count() == 1)
        .collect();
    let (names, point): (Vec<String>, Point) = cases.iter().copied().cloned().unzip();
    let case = rewritten(identity, |expr| points::substituted(expr, &names, &point));
    let others: Vec<String> = letters.iter().filter(|letter| !names.contains(letter)).cloned().collect();
    let mut finding = match (cases.is_empty(), others.is_empty()) {
        (true, _) => return None,
        (_, true) => chain::check(&case).ok()?,
        (_, false) => check_at_points(&case, &others).ok()?,
    };
    let name = cases.iter().map(|(letter, x)| format!("{letter} = {x}")).collect::<Vec<_>>().join(", ");
    // A letter on one side only must have been given that value. One on both may be meant in general.
    let sides = |letter: &String| {
        identity.members.iter().filter_map(|member| member.expr()).filter(|side| side.uses(letter)).count()
    };
    if names.iter().any(|letter| sides(letter) > 1) {
        let doubt = Error::invalid(format!("it holds at {name}, which the text names, and not in general"));
        return finding.is_confirmed().then_some(Err(doubt));
    }
    finding.faults.iter_mut().for_each(|fault| fault.what = format!("with {name}, {}", fault.what));
    finding.points.get_or_insert((1, names));
    Some(Ok(finding))
}

/// Also returns the number of points, and a letter that stands on one side only.
fn run<'a>(
    identity: &Identity,
    letters: &'a [String],
    conditions: Conditions,
    by_custom: bool,
) -> Result<(Trial<'a>, usize, Option<&'a String>)> {
    let sides: Vec<&Expr> = identity.members.iter().filter_map(|member| member.expr()).collect();
    if let (true, Some(Err(error))) = (
        sides.len() < 2,
        identity.members.iter().map(|member| &member.content).find(|content| content.is_err()),
    ) {
        return Err(error.clone());
    }
    check("the number of its free letters", letters.len(), MOST_LETTERS)?;
    let (all, clock) = (points::choose(letters, &sides, &conditions, by_custom), Instant::now());
    let mut trial = Trial { letters, conditions, held: Vec::new(), failed: Vec::new(), obstacle: None };
    for point in all.iter().take_while(|_| clock.elapsed() < PATIENCE) {
        match chain::check(&rewritten(identity, |expr| points::substituted(expr, letters, point))) {
            Ok(finding) if finding.faults.is_empty() => trial.held.push((point.clone(), finding)),
            Ok(finding) if trial.counts(point, &finding) => trial.failed.push((point.clone(), finding)),
            Ok(finding) => {
                _ = trial.obstacle.get_or_insert(format!(
                    "at {}, {}",
                    trial.name(point),
                    finding.faults[0].what
                ))
            }
            Err(error) => {
                _ = trial.obstacle.get_or_insert(format!("at {}, {}", trial.name(point), error.brief()))
            }
        }
    }
    let lonely = letters.iter().find(|letter| sides.iter().filter(|side| side.uses(letter)).count() == 1);
    Ok((trial, all.len(), lonely))
}

impl Trial<'_> {
    fn name(&self, point: &Point) -> String {
        self.letters
            .iter()
            .zip(point)
            .map(|(letter, x)| format!("{letter} = {x}"))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn all_are(&self, list: &[String]) -> bool {
        self.letters.iter().all(|letter| list.contains(letter))
    }

    /// Whether a fault speaks against the statement. A point where a side has no value is taken to be
    /// excluded, unless a sum diverges at integers that signs of inequality let in.
    fn counts(&self, point: &Point, finding: &Finding) -> bool {
        let is_promised =
            |(letter, x): (&String, &Rational)| !x.is_integer() || self.conditions.bounded.contains(letter);
        let is_in_range =
            self.all_are(&self.conditions.stated) && self.letters.iter().zip(point).all(is_promised);
        let has_an_integer = point.iter().any(Rational::is_integer);
        let claims_convergence = is_in_range && has_an_integer && !self.conditions.mentions_convergence;
        match &finding.faults[..] {
            [fault] if fault.diverges => claims_convergence && finding.has_a_value,
            all => all.iter().all(|fault| fault.has_values()),
        }
    }

    fn verdict(mut self, tried: usize, lonely: Option<&String>) -> Result<Finding> {
        let held = self.held.len();
        if self.failed.is_empty() {
            let is_enough = held > 0 && held >= FEWEST_POINTS.min(tried);
            let Some((_, finding)) = self.held.pop().filter(|_| is_enough) else {
                let why = self.obstacle.unwrap_or("too few small values meet its conditions".into());
                return Err(Error::invalid(if held > 0 {
                    format!("it holds at only {held} of {tried} points; {why}")
                } else {
                    why
                }));
            };
            return Ok(Finding { points: Some((held, self.letters.to_vec())), ..finding });
        }
        let is_real = |(_, finding): &(Point, Finding)| finding.faults.iter().all(|fault| fault.is_real);
        let is_stated = self.all_are(&self.conditions.stated);
        // Where a range is not stated, the author may mean to leave out 1, or a whole class of points.
        let is_generic = |point: &Point| {
            self.letters.iter().zip(point).all(|(letter, x)| {
                self.conditions.stated.contains(letter) || (*x != 1 && (x.is_integer() || *x < 1))
            })
        };
        let holds_in_general = self.held.iter().any(|(point, _)| is_generic(point));
        let sure = self
            .failed
            .iter()
            .position(|case| is_real(case) && is_generic(&case.0))
            .filter(|_| is_stated || !holds_in_general);
        let smallest = if held == 0 { self.failed.iter().position(is_real) } else { sure };
        let doubt = match (&self.conditions.unread, lonely) {
            (Some(text), _) => format!("`{text}` may be a condition, and was not understood"),
            (_, Some(letter)) if held == 0 => {
                return Err(Error::invalid(format!(
                    "{letter} stands on one side only, and has no definition that could be read"
                )));
            }
            (_, Some(letter)) => format!("{letter} stands on one side only, and may have a meaning"),
            _ if sure.is_none() => "the author may have excluded those".into(),
            _ => {
                let (point, mut finding) = self.failed.swap_remove(smallest.unwrap_or(0));
                let (name, count) = (self.name(&point), self.failed.len() + 1);
                finding.faults.iter_mut().for_each(|fault| fault.what = format!("at {name}, {}", fault.what));
                finding.faults[0].counterexample =
                    self.letters.iter().cloned().zip(point.iter().map(ToString::to_string)).collect();
                finding.faults[0].what += &format!("; it fails at {count} of {} points", count + held);
                return Ok(Finding { points: Some((held, self.letters.to_vec())), ..finding });
            }
        };
        let listed: Vec<String> =
            self.failed.iter().take(LISTED).map(|(point, _)| self.name(point)).collect();
        let more = if self.failed.len() > LISTED {
            format!(" and {} more", self.failed.len() - LISTED)
        } else {
            String::new()
        };
        Err(Error::invalid(format!(
            "it holds at {held} points, and fails at {}{more}; {doubt}",
            listed.join("; ")
        )))
    }
}
