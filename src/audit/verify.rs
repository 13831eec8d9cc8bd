//! Checking every identity of a file: sums by the direct route, formulas from their constants.
//!
//! A manuscript takes two passes. The first finds what holds as we read it. The second weighs each failure, and
//! knows from the first which definitions and functions the document has borne out.

use super::causes::reason;
use super::chain::Finding;
use super::document::Document;
use super::fault::Fault;
use super::judge::judge;
use super::rows::check_entry;
use super::source::{Contents, Source};
use super::{accusation, readings};
use crate::audit::manuscript::{Identity, Manuscript};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::base::parallel;
use crate::catalog::Entry;
use crate::catalog::rows::Row;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

/// A statement of a manuscript that takes longer is given up, and so is each later step of its report.
const DEADLINE: Duration = Duration::from_secs(60);

#[derive(Default)]
pub struct Audit {
    pub findings: Vec<Finding>,
    /// The lines of the displays that claim nothing.
    pub passed_over: Vec<usize>,
}

pub fn verify(source: &Source) -> Result<Audit> {
    match &source.contents {
        Contents::Catalog(rows) => {
            let findings = parallel::try_map_showing("identities", rows, |row| Ok(of_row(row)))?;
            Ok(Audit { findings, ..Audit::default() })
        }
        Contents::Manuscript(manuscript) => of_manuscript(manuscript),
    }
}

/// A row that cannot be read, or on which the program breaks down, does not stop the others.
fn of_row(row: &Row) -> Finding {
    let checked = contained(|| check_entry(&row.entry.clone()?, row.line));
    let mut finding = checked.unwrap_or_else(|error| Finding::not_checked(row.line, &error.brief()));
    finding.faults.iter_mut().for_each(Fault::correct);
    finding.text = row.entry.as_ref().map(Entry::name).unwrap_or_default();
    finding
}

/// The statement that is meant, and whether it holds as we read it.
struct Read {
    meant: Identity,
    finding: Finding,
}

fn of_manuscript(manuscript: &Manuscript) -> Result<Audit> {
    let identities = &manuscript.identities;
    let claims: Vec<usize> = (0..identities.len()).filter(|&number| identities[number].is_a_claim).collect();
    let first_pass = parallel::try_map_showing("identities", &claims, |&number| {
        let own = identities[number].clone();
        Ok(in_time(move || as_read(own)).transpose().map(|read| (number, read)))
    })?;
    let read: Vec<(usize, Result<Read>)> = first_pass.into_iter().flatten().collect();
    let holds_whole = |(number, read): &&(usize, Result<Read>)| {
        let length = identities[*number].members.len();
        read.as_ref().is_ok_and(|read| read.finding.is_confirmed() && read.meant.members.len() == length)
    };
    let confirmed = read.iter().filter(holds_whole).map(|(number, _)| *number).collect();
    let document = Arc::new(Document { identities: identities.clone(), confirmed });
    let mut findings = parallel::try_map_showing("verdicts", &read, |(number, read)| {
        let identity = &identities[*number];
        let finding = match read {
            Ok(Read { meant, finding }) => verdict(meant.clone(), finding.clone(), &document),
            Err(error) => Finding::not_checked(identity.line(), &reason(error)),
        };
        Ok(Finding { line: identity.line(), text: identity.text(), ..finding })
    })?;
    findings.extend(manuscript.unread.iter().map(|(line, why)| Finding::not_checked(*line, why)));
    findings.sort_by_key(|finding| finding.line);
    let judged: Vec<usize> = read.iter().map(|(number, _)| *number).collect();
    Ok(Audit { findings, passed_over: passed_over(identities, &judged) })
}

/// The first line of each display with no claim. Running text counts only if it has a sum.
fn passed_over(identities: &[Identity], judged: &[usize]) -> Vec<usize> {
    let display = |identity: &Identity| (identity.is_ours, identity.display_end);
    let mut displays = BTreeMap::new();
    for identity in identities.iter().filter(|each| !each.inline || each.has_sum()) {
        displays.entry(display(identity)).or_insert(identity.line());
    }
    for &number in judged {
        displays.remove(&display(&identities[number]));
    }
    let mut lines: Vec<usize> = displays.into_values().collect();
    lines.sort_unstable();
    lines
}

fn in_time<T: Send + 'static>(work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
    let too_slow = || Err(Error::invalid(format!("it takes over {} s", DEADLINE.as_secs())));
    parallel::within(DEADLINE, work).unwrap_or_else(too_slow)
}

/// A name that the statement may define anew is left out of it, if it fails with that name.
/// `None` if all it does is to give a new meaning to a name from another part of the text.
fn as_read(mut identity: Identity) -> Result<Option<Read>> {
    if let Some(objection) = identity.objection {
        return Err(Error::invalid(objection));
    }
    match (judge(&identity), identity.redefined.take()) {
        (Ok(judged), redefined) if judged.finding.faults.is_empty() || redefined.is_none() => {
            Ok(Some(Read { meant: identity, finding: judged.finding }))
        }
        (_, Some(member)) => {
            let name = identity.members.remove(member).text;
            let why =
                format!("it does not follow from what {name} was before, and is taken to define it anew");
            match identity.members.len() {
                2.. => as_read(identity),
                _ if identity.borrowed.iter().any(|name| name.is_in_force) => Err(Error::invalid(why)),
                _ => Ok(None),
            }
        }
        (found, None) => match readings::other_convention(&identity) {
            Some(why) => Err(Error::invalid(why)),
            None => Ok(Some(Read { meant: identity, finding: found?.finding })),
        },
    }
}

fn verdict(identity: Identity, as_read: Finding, document: &Arc<Document>) -> Finding {
    if as_read.faults.is_empty() {
        return as_read;
    }
    let (line, document) = (as_read.line, Arc::clone(document));
    let weighed = in_time(move || Ok(accusation::verdict(&identity, as_read, &document)));
    let mut finding = weighed.unwrap_or_else(|error| {
        Finding::not_checked(line, &format!("it fails as we read it, but {}", error.brief()))
    });
    for fault in &mut finding.faults {
        let mut own = fault.clone();
        let corrected = in_time(move || {
            own.correct();
            Ok(own)
        });
        corrected.into_iter().for_each(|corrected| *fault = corrected);
    }
    finding
}

/// Whether a statement holds as we read it, whatever the doubts.
#[cfg(test)]
pub fn check_identity(identity: &Identity) -> Result<Finding> {
    judge(identity).map(|judged| judged.finding)
}
