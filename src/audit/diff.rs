//! The differences between two catalogs, by meaning.

use super::compare::{self, Printed, TermChange};
use super::source::{Claims, Source};
use super::stated::{Claim, Summed};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::base::parallel;
use crate::catalog::Entry;
use crate::formula::Formula;
use crate::numeric::decimal::{Decimal, Fit, LONGEST_DOUBLE};
use crate::numeric::precision::bits_of_digits;
use crate::series::Distinct;
use crate::syntax::Expr;
use indexmap::IndexMap;
use serde::Serialize;

#[derive(Clone, Serialize)]
pub struct Change {
    pub summand: String,
    pub start: i64,
    pub old: Option<Entry>,
    pub new: Option<Entry>,
    pub old_line: Option<usize>,
    pub new_line: Option<usize>,
    pub reasons: Vec<String>,
    pub terms: Vec<TermChange>,
}

#[derive(Default, Serialize)]
pub struct Diff {
    pub added: Vec<Change>,
    pub removed: Vec<Change>,
    /// Another value, a formula with another value, or another status.
    pub changed: Vec<Change>,
    /// The same value in another form.
    pub rewritten: Vec<Change>,
    #[serde(skip)]
    pub same: usize,
    /// Rows that could not be read, and that the other side does not have letter for letter.
    pub not_compared: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Rewritten,
    Changed,
}

impl Change {
    fn of(old: Option<&Claim>, new: Option<&Claim>) -> Self {
        let named =
            new.or(old).map(|claim| (claim.entry.summand.clone(), claim.entry.start)).unwrap_or_default();
        Self {
            summand: named.0,
            start: named.1,
            old: old.map(|claim| claim.entry.clone()),
            new: new.map(|claim| claim.entry.clone()),
            old_line: old.map(|claim| claim.line),
            new_line: new.map(|claim| claim.line),
            reasons: Vec::new(),
            terms: Vec::new(),
        }
    }
}

/// What all claims about one sum share.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    /// Its number among the distinct ones.
    Series(usize),
    Function(Vec<String>),
}

fn by_sum(claims: Vec<Claim>, distinct: &mut Distinct) -> IndexMap<Key, Vec<Claim>> {
    let mut sums = IndexMap::<Key, Vec<Claim>>::new();
    for claim in claims {
        let key = match &claim.summed {
            Summed::Series(series, fingerprint) => {
                Key::Series(distinct.insert(series.clone(), *fingerprint).0)
            }
            Summed::Function(samples) => Key::Function(samples.clone()),
        };
        sums.entry(key).or_default().push(claim);
    }
    sums
}

fn unmatched(source: &Source, own: &Claims, other: &Claims) -> Vec<String> {
    let theirs: std::collections::HashSet<&String> = other.unread.iter().map(|(_, text)| text).collect();
    own.unread
        .iter()
        .filter(|(_, text)| !theirs.contains(text))
        .map(|(line, _)| source.place(*line))
        .collect()
}

impl Diff {
    pub fn between(old: &Source, new: &Source, whole: bool) -> Result<Self> {
        let (before, after) = (old.claims(whole)?, new.claims(whole)?);
        let not_compared = [unmatched(old, &before, &after), unmatched(new, &after, &before)].concat();
        let mut diff = Self { not_compared, ..Self::default() };
        let mut distinct = Distinct::default();
        let (before, after) = (by_sum(before.read, &mut distinct), by_sum(after.read, &mut distinct));
        let mut common = Vec::new();
        for (sum, claims) in &after {
            match before.get(sum) {
                Some(earlier) => common.push((earlier, claims)),
                None => diff.added.push(Change::of(None, claims.first())),
            }
        }
        let gone = before.iter().filter(|(sum, _)| !after.contains_key(*sum));
        diff.removed = gone.map(|(_, claims)| Change::of(claims.first(), None)).collect();
        let compare = |(before, after): &(&Vec<Claim>, &Vec<Claim>)| Ok(compare_all(before, after));
        for outcome in parallel::try_map_showing("sums compared", &common, compare)? {
            match outcome {
                Some((Verdict::Changed, change)) => diff.changed.push(change),
                Some((_, change)) => diff.rewritten.push(change),
                None => diff.same += 1,
            }
        }
        Ok(diff)
    }

    pub fn lists(&self) -> [(&'static str, &[Change]); 4] {
        [
            ("added", &self.added),
            ("removed", &self.removed),
            ("changed", &self.changed),
            ("rewritten", &self.rewritten),
        ]
    }

    /// Whether the two say the same, in whatever form.
    pub fn is_equivalent(&self) -> bool {
        self.added.is_empty()
            && self.removed.is_empty()
            && self.changed.is_empty()
            && self.not_compared.is_empty()
    }
}

/// A file may say several things about one sum. Each is matched with the nearest on the
/// other side, and the worst of those matches counts. `None` if nothing differs.
fn compare_all(old: &[Claim], new: &[Claim]) -> Option<(Verdict, Change)> {
    let nearest = |pairs: &mut dyn Iterator<Item = [&Claim; 2]>| {
        let found: Option<Vec<_>> = pairs.map(compare_claims).collect();
        found?.into_iter().min_by_key(|found| found.0)
    };
    let mut matches = Vec::new();
    for claim in new {
        matches.push(nearest(&mut old.iter().map(|other| [other, claim])));
    }
    for claim in old.iter().filter(|_| old.len() > 1) {
        matches.push(nearest(&mut new.iter().map(|other| [claim, other])));
    }
    matches.into_iter().flatten().max_by_key(|found| found.0)
}

type Finding = (Verdict, String);

fn compare_claims(claims: [&Claim; 2]) -> Option<(Verdict, Change)> {
    let (old, new) = (&claims[0].compared_with(claims[1]), &claims[1].compared_with(claims[0]));
    let (mut findings, mut terms) = (Vec::new(), Vec::new());
    if let (Some(before), Some(after)) = (old.status, new.status)
        && before != after
    {
        findings.push((Verdict::Changed, format!("the status was {before} and is {after}")));
    }
    if let (Some(n), Some(_), Some(_)) = (&new.variable, old.status, new.status)
        && old.start != new.start
    {
        findings.push((
            Verdict::Changed,
            format!("it was stated for {n} >= {}, and is for {n} >= {}", old.start, new.start),
        ));
    }
    let unsure =
        |error: Error| Some((Verdict::Changed, format!("a formula cannot be evaluated: {}", error.brief())));
    if old.value != new.value {
        findings.extend(contained(|| compare_values(old, new)).unwrap_or_else(unsure));
    }
    if old.formula != new.formula {
        findings.extend(contained(|| compare_formulas(old, new, &mut terms)).unwrap_or_else(unsure));
    }
    if claims.iter().any(|claim| claim.case.is_some() || claim.entry.variable.is_some()) {
        terms.clear();
    }
    let verdict = findings.iter().map(|finding| finding.0).max()?;
    let reasons = findings.into_iter().map(|finding| finding.1).collect();
    Some((verdict, Change { reasons, terms, ..Change::of(Some(claims[0]), Some(claims[1])) }))
}

fn compare_values(old: &Entry, new: &Entry) -> Result<Option<Finding>> {
    // A value that only one side gives must be that of the other side's formula.
    let (value, other, what) = match [old, new].map(|entry| Decimal::parse(&entry.value)) {
        [Some(before), Some(after)] if !before.agrees_with(&after) => {
            let reason = format!("the values differ from digit {}", before.first_difference(&after));
            return Ok(Some((Verdict::Changed, reason)));
        }
        [None, Some(value)] => (value, old, "a value is now given"),
        [Some(value), None] => (value, new, "the value is no longer given"),
        _ => return Ok(None),
    };
    Ok(match other.closed_form()? {
        Some(formula) if has_value(&formula, &value)? => None,
        Some(_) => {
            Some((Verdict::Changed, format!("{what}, and it is not that of the other side's formula")))
        }
        None => Some((Verdict::Changed, what.into())),
    })
}

fn compare_formulas(old: &Entry, new: &Entry, terms: &mut Vec<TermChange>) -> Result<Option<Finding>> {
    let judge = |agrees: bool, if_so: &str| match agrees {
        true => (Verdict::Rewritten, if_so.into()),
        false => (Verdict::Changed, "the formula has another value".into()),
    };
    let (formula, other, what) = match (old.closed_form()?, new.closed_form()?) {
        (Some(before), Some(after)) => {
            // The common terms cancel exactly, so even a tiny change shows.
            let (before, after) = (Formula::expand(&before), Formula::expand(&after));
            *terms = compare::term_changes(&before, &after);
            let agrees = (!terms.is_empty()).then(|| compare::is_zero(&(&before - &after))).transpose()?;
            return Ok(agrees.map(|agrees| judge(agrees, "the same value in another form")));
        }
        (Some(formula), None) => (formula, new, "the formula is no longer given"),
        (None, Some(formula)) => (formula, old, "a formula is now given"),
        (None, None) => return Ok(None),
    };
    Ok(Some(match Decimal::parse(&other.value) {
        Some(value) => judge(has_value(&formula, &value)?, what),
        None => (Verdict::Changed, what.into()),
    }))
}

fn has_value(formula: &Expr, digits: &Decimal) -> Result<bool> {
    let bits = bits_of_digits(crate::base::limits::check_digits(digits.digits().into())?) + 32;
    let value = compare::evaluate(formula, bits.max(64))?;
    let is_double = digits.digits() <= LONGEST_DOUBLE
        && value.re.mid().to_rational().is_some_and(|mid| digits.is_double_of(&mid));
    Ok(is_double || compare::digits_fit(&value, digits, Printed::InText) == Fit::Yes)
}
