//! Reading the identities of a LaTeX manuscript.
//!
//! Every step keeps the line breaks where they are, so a position still gives a line number.

mod chains;
mod clean;
mod continuation;
mod definitions;
mod displays;
mod macros;
mod member;
mod names;
mod scan;
mod tables;

pub use definitions::{Definition, Meaning};
pub use member::{Content, Member};

use crate::error::Error;
use crate::files::Lines;
use rayon::prelude::*;

/// What surrounds the mathematics, which decides whether `%` begins a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Latex,
    Markdown,
    Unknown,
}

/// Expressions that the text says are equal.
pub struct Identity {
    pub members: Vec<Member>,
    /// Whether it stands after `\appendix`.
    pub in_appendix: bool,
    /// Why it is not a chain of equalities, if it is not.
    pub objection: Option<&'static str>,
    /// Why it might be right even if it fails in our reading.
    pub excuse: Option<String>,
    inline: bool,
    in_table: bool,
}

pub struct Manuscript {
    pub identities: Vec<Identity>,
    pub definitions: Vec<Definition>,
    /// What may hold identities but was not read, with its line.
    pub unread: Vec<(usize, String)>,
    /// Whether our templates wrote it, so that `=` stands for a theorem.
    pub is_ours: bool,
}

impl Identity {
    pub fn line(&self) -> usize {
        self.members.first().map_or(0, |member| *member.lines.start())
    }

    /// The parts of the chain that surely hang together. A member that could not be read
    /// may hide the start of another identity.
    pub fn runs(&self) -> impl Iterator<Item = &[Member]> {
        self.members
            .chunk_by(|member, next| next.leads_row || !matches!(member.content, Err(Error::Syntax { .. })))
    }

    pub fn has_sum(&self) -> bool {
        self.members.iter().any(|member| member.has_sum)
    }
}

impl Manuscript {
    pub fn read(source: &str, markup: Markup) -> Self {
        let text = macros::expand(&clean::without_comments(source, markup));
        let lines = Lines::of(&text);
        let appendix =
            scan::commands(&text).find(|(_, name)| *name == "appendix").map_or(usize::MAX, |(at, _)| at);
        let (displays, unread) = displays::find(&text);
        let chains = displays.par_iter().flat_map_iter(|display| {
            let identity = |chain: chains::Chain| Identity {
                members: chain.parts.iter().map(|part| Member::read(display, part, &lines)).collect(),
                in_appendix: display.offset > appendix,
                objection: chain.objection,
                excuse: None,
                inline: display.inline,
                in_table: display.is_table,
            };
            chains::split(&display.text).into_iter().map(identity)
        });
        let mut identities: Vec<Identity> = chains.collect();
        continuation::mark(&mut identities, &text);
        let definitions =
            identities.iter().filter_map(|each| definitions::in_identity(each, &text)).collect();
        let is_ours = source.lines().take(50).any(|line| line.starts_with("% Made by eulersum."));
        keep_statements(&mut identities, source, is_ours);
        let mut unread: Vec<_> = unread.into_iter().map(|(at, what)| (lines.at(at), what)).collect();
        unread.dedup();
        Self { identities, definitions, unread, is_ours }
    }
}

/// Of running text and tables, keeps only what may state something about a sum.
fn keep_statements(identities: &mut Vec<Identity>, source: &str, is_ours: bool) {
    let (names, rows) = (names::of_sums(identities), source.lines().collect::<Vec<_>>());
    identities.retain(|identity| match identity.inline {
        true if is_ours => identity.has_sum() && identity.members.len() > 1,
        true => identity.has_sum() || names::are_used_in(&names, identity),
        false => true,
    });
    for identity in identities.iter_mut().filter(|identity| identity.inline && identity.members.len() == 1) {
        let is_row = rows.get(identity.line() - 1).is_some_and(|row| row.trim_start().starts_with('|'));
        identity.objection = Some(match is_row {
            true => "it is in a Markdown table, and those are not read",
            false => "a sum stands by itself, and the words around it are not read",
        });
    }
}

#[cfg(test)]
mod tests;
