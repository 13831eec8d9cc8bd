//! When a statement that fails is called wrong.
//!
//! That is an accusation, and needs two things: the sides differ, and the reading is certain. Each broken link of a
//! chain is taken alone, and all that its reading assumes is gathered as doubts. With none it is wrong. With only
//! slight ones it is wrong if one small edit makes it true. Otherwise it gets no verdict.

use super::chain::Finding;
use super::correction::{self, Wanted};
use super::document::{Document, says_nothing_of};
use super::fault::{Correction, Fault};
use super::judge::{self, Judged};
use super::readings;
use super::{doubts, integrands, letters};
use crate::audit::manuscript::{Doubt, Identity, Weight};
use crate::syntax::Func;
use std::time::{Duration, Instant};

/// How far back a member looks for one that it can be compared with.
const FARTHEST: usize = 6;
/// How long an edit is looked for where the verdict hangs on it, and where it would only be shown.
const PATIENCE_FOR_A_VERDICT: Duration = Duration::from_secs(20);
const PATIENCE_FOR_A_HINT: Duration = Duration::from_secs(5);

enum Outcome {
    Holds(Finding),
    Wrong(Fault),
    InDoubt(Doubt, Fault),
}

/// The equation between two members of a chain.
fn link(identity: &Identity, left: usize, right: usize) -> Identity {
    let mut link = identity.clone();
    link.members = vec![identity.members[left].clone(), identity.members[right].clone()];
    let used: Vec<usize> =
        link.members.iter().flat_map(|member| &member.symbols).map(|symbol| symbol.id).collect();
    link.borrowed.retain(|name| used.contains(&name.through));
    judge::with_imaginary_unit(&link)
}

/// The nearest earlier member that the one at `right` can be compared with, and the result.
fn nearest(identity: &Identity, first: usize, right: usize) -> Option<(usize, Judged)> {
    identity.members[right].content.as_ref().ok()?;
    let is_read = |&member: &usize| identity.members[member].content.is_ok();
    let mut earlier: Vec<usize> = (first..right).rev().filter(is_read).take(FARTHEST).collect();
    // Two formulas may differ past the digits between them.
    earlier.sort_by_key(|&member| identity.members[member].expr().is_none());
    earlier.into_iter().find_map(|left| Some((left, judge::judge(&link(identity, left, right)).ok()?)))
}

/// One edit that makes the link true. It is looked for longer where the verdict hangs on it.
fn look_for_an_edit(
    link: &Identity,
    judged: &Judged,
    doubts: &[Doubt],
    unproven: Option<Func>,
) -> Option<Correction> {
    let has = |weight| doubts.iter().any(|doubt| doubt.weight == weight);
    if has(Weight::Baseless) {
        return None;
    }
    let decides = !doubts.is_empty() && !has(Weight::Grave);
    let patience = if decides { PATIENCE_FOR_A_VERDICT } else { PATIENCE_FOR_A_HINT };
    let wanted = Wanted {
        is_minimal: decides && has(Weight::Serious),
        accept: &|edited| unproven.is_none_or(|func| !says_nothing_of(func, edited)),
        deadline: Instant::now() + patience,
    };
    correction::find(link, judged, &wanted)
}

/// The heaviest kind of doubt that an edit overcomes. Some edit makes any two fractions equal, so there it shows nothing.
fn overcome_by(edit: Option<&Correction>, link: &Identity) -> Option<Weight> {
    let edit = edit.filter(|_| !doubts::is_rational(link))?;
    Some(if edit.is_minimal { Weight::Serious } else { Weight::Unfounded })
}

/// The verdict that the doubts leave, once an edit has been looked for.
fn decide(link: &Identity, judged: &Judged, doubts: &[Doubt], unproven: Option<Func>) -> Outcome {
    let mut fault = judged.finding.faults[0].clone();
    fault.correction = look_for_an_edit(link, judged, doubts, unproven);
    let overcome = overcome_by(fault.correction.as_ref(), link);
    let most_telling_first =
        [Weight::Baseless, Weight::Unfounded, Weight::Grave, Weight::Serious, Weight::Slight];
    for weight in most_telling_first.into_iter().filter(|weight| Some(*weight) > overcome) {
        if let Some(doubt) = doubts.iter().find(|doubt| doubt.weight == weight) {
            return Outcome::InDoubt(doubt.clone(), fault);
        }
    }
    Outcome::Wrong(fault)
}

/// The verdict on one link that fails.
fn weigh(chain: &Identity, (left, right): (usize, usize), judged: Judged, document: &Document) -> Outcome {
    let (link, fault) = (link(chain, left, right), judged.finding.faults[0].clone());
    if chain.is_ours {
        return Outcome::Wrong(fault);
    }
    if let Some(why) = readings::other_convention(&link) {
        return Outcome::InDoubt(Doubt::grave(why), fault);
    }
    let ties = letters::ties(&link, &judged.letters, document);
    match letters::holds_if_tied(&link, &ties) {
        Some((tie, tied)) if tie.naming.as_ref().is_some_and(|naming| naming.is_announced) => {
            return Outcome::Holds(tied.finding);
        }
        Some((tie, _)) => {
            let why = format!("it holds only if {}, as at line {}", tie.text(), tie.line());
            return Outcome::InDoubt(Doubt::baseless(why), fault);
        }
        None => {}
    }
    let unproven = document.unproven_function(&link);
    let mut doubts = link.doubts.clone();
    for guess in link.members.iter().filter_map(|member| member.guess.clone()) {
        if !link.has_sum() {
            doubts.push(Doubt::unfounded(&guess.why));
        }
        doubts.push(guess);
    }
    doubts.extend(link.borrowed.iter().filter_map(|name| document.doubt_of(name)));
    doubts.extend(letters::doubts(&link, &judged, &ties));
    doubts.extend(doubts::of_the_signs(&link, &chain.members[left + 1..=right]));
    doubts.extend(doubts::of_the_kind(&link, chain, &judged));
    doubts.extend(doubts::of_a_number(&link, &judged));
    doubts.extend(doubts::of_the_index(&link));
    doubts.extend(integrands::doubts(&link, &judged));
    doubts.extend(unproven.map(|func| doubts::of_a_function(func, &link, &judged)));
    decide(&link, &judged, &doubts, unproven)
}

/// The verdict on each link of a chain that fails, in their order.
fn broken_links(identity: &Identity, document: &Document) -> Vec<Outcome> {
    let (mut outcomes, mut first) = (Vec::new(), 0);
    for run in identity.runs() {
        // The left side of the last link that was wrong.
        let mut before_a_slip = None;
        for right in first + 1..first + run.len() {
            let Some((left, judged)) = nearest(identity, first, right) else { continue };
            // One wrong member breaks two links, and is reported once.
            let is_mended = |left| judge::holds(&link(identity, left, right));
            if before_a_slip.take().is_some_and(is_mended) || judged.finding.faults.is_empty() {
                continue;
            }
            let mut outcome = weigh(identity, (left, right), judged, document);
            if let Outcome::Wrong(fault) = &mut outcome {
                name_the_link(fault, (left, right), identity.members.len());
                before_a_slip = Some(left);
            }
            outcomes.push(outcome);
        }
        first += run.len();
    }
    outcomes
}

fn name_the_link(fault: &mut Fault, (left, right): (usize, usize), sides: usize) {
    if sides > 2 {
        fault.what = format!("between sides {} and {} of {sides}, {}", left + 1, right + 1, fault.what);
    }
}

/// The verdict on a statement that fails as a whole. A wrong link outweighs one in doubt, and that one a link that holds.
pub fn verdict(identity: &Identity, whole: Finding, document: &Document) -> Finding {
    let (mut faults, mut first_doubt, mut holding) = (Vec::new(), None, None);
    for outcome in broken_links(identity, document) {
        match outcome {
            Outcome::Wrong(fault) => faults.push(fault),
            Outcome::InDoubt(doubt, fault) => first_doubt = first_doubt.or(Some((doubt, fault))),
            Outcome::Holds(finding) => holding = Some(finding),
        }
    }
    if !faults.is_empty() {
        return Finding { faults, ..whole };
    }
    if let Some((doubt, fault)) = first_doubt {
        return Finding::in_doubt(whole.line, &doubt, fault);
    }
    match holding {
        Some(tied) if whole.unchecked.is_empty() => Finding { line: whole.line, ..tied },
        _ => Finding::not_checked(whole.line, "it fails as a whole, and no one step of it could be shown to"),
    }
}
