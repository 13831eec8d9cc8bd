//! The differences between two catalogs, by meaning.

use super::compare::{self, TermChange};
use super::source::{Claim, Source};
use crate::catalog::Entry;
use crate::error::Result;
use crate::expr::{Expr, Formula};
use crate::numeric::decimal::Decimal;
use crate::numeric::precision::bits_of_digits;
use crate::{parallel, value};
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
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Same,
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

fn by_sum(claims: Vec<Claim>) -> IndexMap<u128, Vec<Claim>> {
    let mut sums = IndexMap::<u128, Vec<Claim>>::new();
    claims.into_iter().for_each(|claim| sums.entry(claim.fingerprint).or_default().push(claim));
    sums
}

impl Diff {
    pub fn between(old: &Source, new: &Source, whole: bool) -> Result<Self> {
        let (before, after) = (by_sum(old.claims(whole)?), by_sum(new.claims(whole)?));
        let mut diff = Self::default();
        let mut common = Vec::new();
        for (sum, claims) in &after {
            match before.get(sum) {
                Some(earlier) => common.push((earlier, claims)),
                None => diff.added.push(Change::of(None, claims.first())),
            }
        }
        let gone = before.iter().filter(|(sum, _)| !after.contains_key(*sum));
        diff.removed = gone.map(|(_, claims)| Change::of(claims.first(), None)).collect();
        for outcome in parallel::try_map(&common, |(before, after)| compare_all([old, new], before, after))? {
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
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }
}

/// A file may say several things about one sum. Each is matched with the nearest on the
/// other side, and the worst of those matches counts. `None` if nothing differs.
fn compare_all(sources: [&Source; 2], old: &[Claim], new: &[Claim]) -> Result<Option<(Verdict, Change)>> {
    let nearest = |pairs: &mut dyn Iterator<Item = [&Claim; 2]>| -> Result<Option<(Verdict, Change)>> {
        let mut best: Option<(Verdict, Change)> = None;
        for pair in pairs {
            let Some(found) = compare_claims(sources, pair)? else { return Ok(None) };
            best = best.filter(|best| best.0 <= found.0).or(Some(found));
        }
        Ok(best)
    };
    let mut matches = Vec::new();
    for claim in new {
        matches.push(nearest(&mut old.iter().map(|other| [other, claim]))?);
    }
    for claim in old.iter().filter(|_| old.len() > 1) {
        matches.push(nearest(&mut new.iter().map(|other| [claim, other]))?);
    }
    Ok(matches.into_iter().flatten().max_by_key(|found| found.0))
}

fn compare_claims(sources: [&Source; 2], claims: [&Claim; 2]) -> Result<Option<(Verdict, Change)>> {
    let [old, new] = claims.map(|claim| &claim.entry);
    let (mut findings, mut terms) = (Vec::new(), Vec::new());
    if let (Some(before), Some(after)) = (old.status, new.status)
        && before != after
    {
        findings.push((Verdict::Changed, format!("the status was {before} and is {after}")));
    }
    let values = if old.value == new.value {
        [None, None]
    } else {
        [old, new].map(|entry| Decimal::parse(&entry.value))
    };
    if let [Some(before), Some(after)] = &values
        && !before.agrees_with(after)
    {
        findings.push((
            Verdict::Changed,
            format!("the values differ from digit {}", before.first_difference(after)),
        ));
    }
    if old.formula != new.formula {
        let read = |side: usize| {
            claims[side].entry.closed_form().map_err(|error| error.at(sources[side].place(claims[side].line)))
        };
        match (read(0)?, read(1)?) {
            (Some(before), Some(after)) => {
                let (before, after) = (Formula::expand(&before), Formula::expand(&after));
                terms = compare::term_changes(&before, &after);
                findings.extend((!terms.is_empty()).then(|| {
                    judge(is_zero(&(&before - &after).to_expr()), "the same value in another form")
                }));
            }
            (Some(formula), None) => {
                findings.push(judge(has_value(&formula, &new.value), "the formula is no longer given"))
            }
            (None, Some(formula)) => {
                findings.push(judge(has_value(&formula, &old.value), "a formula is now given"))
            }
            (None, None) => {}
        }
    }
    let verdict = findings.iter().map(|finding| finding.0).max().unwrap_or(Verdict::Same);
    let reasons = findings.into_iter().map(|finding| finding.1).collect();
    Ok((verdict != Verdict::Same)
        .then(|| (verdict, Change { reasons, terms, ..Change::of(Some(claims[0]), Some(claims[1])) })))
}

fn judge(agrees: Result<bool>, if_so: &str) -> (Verdict, String) {
    match agrees {
        Ok(true) => (Verdict::Rewritten, if_so.into()),
        Ok(false) => (Verdict::Changed, "the formula has another value".into()),
        Err(error) => (Verdict::Changed, format!("a formula cannot be evaluated: {}", error.brief())),
    }
}

/// The common terms of two formulas have cancelled exactly, so even a tiny change shows.
fn is_zero(difference: &Expr) -> Result<bool> {
    let value = value::at_precision(
        difference,
        crate::numeric::precision::rung(compare::bits_for(difference) + 128),
    )?;
    Ok(value.is_finite() && value.re.contains_zero() && value.imaginary().contains_zero())
}

fn has_value(formula: &Expr, value: &str) -> Result<bool> {
    let Some(digits) = Decimal::parse(value) else { return Ok(true) };
    let bits = bits_of_digits(crate::limits::check_digits(digits.digits().into())?) + 32;
    Ok(compare::has_digits(&compare::evaluate(formula, bits)?, &digits, true))
}
