//! Splitting a display into chains of equalities.
//!
//! Relation signs cut the display into stretches. A stretch is one member of a chain, unless
//! it holds the end of one identity and the start of the next.

use super::digits::digits;
use super::doubt::Doubt;
use super::marks::{Kind, Mark, Relation, is_content, marks};
use super::scan::{has_a_function_of_the_field, has_integral, has_sum, tokens};
use std::ops::Range;

#[derive(Clone)]
pub struct Part {
    pub range: Range<usize>,
    pub relation: Relation,
    /// Whether its relation sign begins a row, so that it surely goes on with the same chain.
    pub leads_row: bool,
    /// Whether a line break or a wide space is all that joins two of its factors.
    pub has_gap: bool,
}

/// What an author puts between a formula and its condition, for want of a comma.
const SPACES: [&str; 9] = ["\\;", "\\,", "\\:", "\\ ", "~", "\\quad", "\\qquad", "&", "\\\\"];

pub const INEQUALITY: &str = "it is not an equality";

#[derive(Default)]
pub struct Chain {
    pub parts: Vec<Part>,
    pub objection: Option<&'static str>,
    /// Whether one of its ends may hold the beginning of a condition, as in `= 2 \; p > 1`.
    has_a_loose_end: bool,
    /// Whether its display has words that were not understood.
    has_remarks: bool,
    /// Whether another equation stands between two of its rows.
    is_interrupted: bool,
}

impl Chain {
    pub fn doubts(&self) -> Vec<Doubt> {
        let loose = self
            .has_a_loose_end
            .then(|| Doubt::grave("its last member may hold the beginning of a condition"));
        let remarks = self.has_remarks.then(|| Doubt::slight("words in its display were not understood"));
        let interruption =
            self.is_interrupted.then(|| Doubt::slight("another equation stands between its rows"));
        loose.into_iter().chain(remarks).chain(interruption).collect()
    }
}

/// The bracket that a stretch leaves open before a sign of inequality, as in `\zeta(p) \; (p > 1)`.
fn bracket_of_a_condition(stretch: &[Mark]) -> Option<usize> {
    let mut depth = 0;
    let is_unclosed = |mark: &Mark| {
        depth += i32::from(mark.0 == Kind::Close) - i32::from(mark.0 == Kind::Open);
        depth < 0
    };
    let bracket = stretch.iter().rposition(is_unclosed)?;
    let follows_an_operand = matches!(stretch[..bracket].last()?.0, Kind::Operand | Kind::Close);
    (follows_an_operand && stretch.last()?.0 == Kind::Relation(Relation::Other)).then_some(bracket)
}

/// The mark at which one identity ends inside a stretch, and the next begins.
fn boundary(stretch: &[Mark], text: &str, is_last: bool) -> Option<usize> {
    let (first, last) = (
        stretch.iter().position(|mark| is_content(&mark))?,
        stretch.iter().rposition(|mark| is_content(&mark))?,
    );
    let mut depth = 0;
    let mut candidates = Vec::new();
    for i in first..last {
        depth += i32::from(stretch[i].0 == Kind::Open) - i32::from(stretch[i].0 == Kind::Close);
        if depth == 0 && !is_content(&&stretch[i]) {
            let neighbours =
                (stretch[..i].iter().rfind(is_content)?.0, stretch[i..].iter().find(is_content)?.0);
            let is_gap = matches!(neighbours, (Kind::Operand | Kind::Close, Kind::Operand | Kind::Open));
            candidates.extend((is_gap || stretch[i].0 == Kind::Stop).then_some(i));
        }
    }
    let of_kind = |kind| candidates.iter().copied().find(|&i| stretch[i].0 == kind);
    if is_last {
        return of_kind(Kind::Stop);
    }
    if let Some(bracket) = bracket_of_a_condition(stretch).filter(|&i| i > first) {
        return candidates
            .into_iter()
            .filter(|&i| i < bracket && stretch[i].0 == Kind::Stop)
            .chain([bracket])
            .min();
    }
    // A condition may begin with a sign, as in `\quad -1 < x < 1`.
    let space = stretch[..last].iter().rposition(|mark| mark.0 == Kind::WideSpace).filter(|&i| i > first);
    if stretch[stretch.len() - 1].0 == Kind::Relation(Relation::Other) && space.is_some() {
        return [of_kind(Kind::Stop), space].into_iter().flatten().min();
    }
    // A cell that is followed by `&=`, or a row that begins with `-\sum`, is a left side.
    let cell = stretch[..last]
        .iter()
        .rposition(|mark| matches!(mark.0, Kind::Row | Kind::Column))
        .filter(|&i| i > first);
    let left_side = cell.filter(|&i| {
        let is_aligned = stretch[last..]
            .iter()
            .find(|mark| matches!(mark.0, Kind::Row | Kind::Column))
            .is_some_and(|mark| mark.0 == Kind::Column);
        let rest = text[stretch[i].1.end..].trim_start();
        is_aligned
            || (stretch[i].0 == Kind::Row
                && rest.strip_prefix('-').is_some_and(|rest| rest.trim_start().starts_with("\\sum")))
    });
    let sure = [of_kind(Kind::Stop), of_kind(Kind::Row)].into_iter().flatten().min();
    sure.or(left_side).or(of_kind(Kind::Column)).or(of_kind(Kind::WideSpace))
}

/// Whether a row or a wide space stands between two operands, outside all brackets.
fn has_gap(stretch: &[Mark]) -> bool {
    let (mut depth, mut after_operand, mut is_apart) = (0, false, false);
    for (kind, _) in stretch {
        match kind {
            Kind::Row | Kind::WideSpace => is_apart = after_operand && depth == 0,
            Kind::Operand | Kind::Open if is_apart => return true,
            Kind::Column | Kind::Stop | Kind::Relation(_) => {}
            _ => (after_operand, is_apart) = (matches!(kind, Kind::Operand | Kind::Close), false),
        }
        depth += i32::from(*kind == Kind::Open) - i32::from(*kind == Kind::Close);
    }
    false
}

/// The text that the marks cover, from the first content to the last.
fn part(stretch: &[Mark], text: &str, relation: Relation, leads_row: bool) -> Option<Part> {
    let (first, last) = (stretch.iter().find(is_content)?, stretch.iter().rfind(is_content)?);
    // A point that begins a number belongs to it.
    let before = &text[..first.1.start];
    let start = first.1.start - usize::from(before.ends_with('.') && !before.ends_with("\\left."));
    Some(Part { range: start..last.1.end, relation, leads_row, has_gap: has_gap(stretch) })
}

/// Whether all that stands from a boundary to the end of its row only explains a step, as `\text{by } (3)`
/// does, and the next row begins with the sign.
fn is_a_remark(rest: &[Mark], text: &str) -> bool {
    let Some(row) = rest.iter().position(|mark| mark.0 == Kind::Row).filter(|&row| row > 0) else {
        return false;
    };
    let is_in_words = rest[..row].iter().any(|mark| mark.0 == Kind::Stop && mark.1.len() > 1);
    let is_bracketed = rest.iter().find(is_content).is_some_and(|mark| mark.0 == Kind::Open);
    (is_in_words || is_bracketed)
        && !rest[row..].iter().any(|mark| is_content(&mark))
        && !has_sum(&text[rest[0].1.start..rest[row].1.start])
}

/// The runs of equalities that are claims, in a chain such as `A = B < C` or `A = B \approx C = D`.
fn equalities(chain: Chain, text: &str) -> Vec<Chain> {
    let words = |part: &Part| &text[part.range.clone()];
    if chain
        .parts
        .iter()
        .any(|part| ["\\pmod", "\\bmod", "\\mod"].iter().any(|mark| words(part).contains(mark)))
    {
        return vec![Chain { objection: Some(INEQUALITY), ..chain }];
    }
    let is_joined = |_: &Part, next: &Part| match next.relation {
        Relation::Approximate => digits(words(next), next.relation).is_some(),
        relation => relation != Relation::Other,
    };
    let runs: Vec<&[Part]> = chain.parts.chunk_by(is_joined).collect();
    let is_of_the_field = |part: &Part| {
        has_sum(words(part)) || has_integral(words(part)) || has_a_function_of_the_field(words(part))
    };
    let is_claim = |run: &[Part]| run.len() > 1 && run.iter().any(is_of_the_field);
    if runs.len() < 2
        || tokens(text, 0).any(|(_, token)| token == "\\not")
        || !runs.iter().any(|run| is_claim(run))
    {
        return vec![chain];
    }
    let may_be_a_condition =
        |part: &Part| part.relation == Relation::Other && !words(part).ends_with("\\infty");
    let is_spaced = |part: &Part| tokens(words(part), 0).any(|(_, token)| SPACES.contains(&token));
    let is_loose = |i: usize| {
        runs[i].last().is_some_and(is_spaced)
            && runs.get(i + 1).is_some_and(|next| may_be_a_condition(&next[0]))
    };
    let parts = |run: &[Part]| [&[Part { relation: Relation::Equal, ..run[0].clone() }], &run[1..]].concat();
    let claims = runs.iter().enumerate().filter(|(_, run)| is_claim(run));
    claims
        .map(|(i, run)| Chain { parts: parts(run), objection: None, has_a_loose_end: is_loose(i), ..chain })
        .collect()
}

pub fn split(text: &str) -> Vec<Chain> {
    let (marks, remarks) = marks(text);
    let mut chains = vec![Chain::default()];
    let (mut relation, mut leads_row) = (Relation::Equal, false);
    // The chain of the first sign in the row. A sign that begins the next row goes on with that one.
    let mut first_in_row = None;
    for stretch in marks.split_inclusive(|mark| matches!(mark.0, Kind::Relation(_))) {
        let next = if let Some((Kind::Relation(next), _)) = stretch.last() { Some(*next) } else { None };
        let (mut rest, count) = (stretch, chains.len());
        loop {
            let cut = boundary(rest, text, next.is_none());
            let (own, chain) = (&rest[..cut.unwrap_or(rest.len())], chains.len() - 1);
            chains[chain].parts.extend(part(own, text, relation, leads_row));
            chains[chain].objection =
                chains[chain].objection.or((relation == Relation::Other).then_some(INEQUALITY));
            let Some(cut) = cut else { break };
            if next.is_some() && chains[chain].parts.len() > 1 && is_a_remark(&rest[cut..], text) {
                chains[chain].has_a_loose_end |= rest[cut].0 != Kind::Stop;
                break;
            }
            chains.push(Chain::default());
            (relation, rest) = (Relation::Equal, &rest[cut + 1..]);
            // What is left is one left side, unless words, punctuation or the end of a condition's row divide it again.
            let is_sum = |mark: &Mark| has_sum(&text[mark.1.clone()]);
            let (row, sum) = (rest.iter().position(|mark| mark.0 == Kind::Row), rest.iter().position(is_sum));
            let ends_a_row = row.is_some() && row < sum;
            if !ends_a_row && !rest.iter().any(|mark| mark.0 == Kind::Stop) {
                chains[chain + 1].parts.extend(part(rest, text, relation, false));
                break;
            }
        }
        leads_row = stretch.iter().rev().take_while(|mark| !is_content(mark)).any(|mark| mark.0 == Kind::Row);
        relation = next.unwrap_or(Relation::Equal);
        match first_in_row {
            Some(main) if leads_row && chains.len() == count && main + 1 < count => {
                let resumed = Chain { is_interrupted: true, ..chains.remove(main) };
                chains.push(resumed);
                first_in_row = Some(chains.len() - 1);
            }
            Some(_) if !stretch.iter().any(|mark| mark.0 == Kind::Row) => {}
            _ => first_in_row = Some(chains.len() - 1),
        }
    }
    let mut chains: Vec<Chain> = chains.into_iter().flat_map(|chain| equalities(chain, text)).collect();
    chains.retain(|chain| !chain.parts.is_empty());
    chains.sort_by_key(|chain| chain.parts[0].range.start);
    chains.iter_mut().for_each(|chain| chain.has_remarks = !remarks.is_empty());
    for chain in chains.iter_mut().filter(|chain| chain.parts.len() == 1) {
        chain.objection = Some("it states no equality");
    }
    chains
}
