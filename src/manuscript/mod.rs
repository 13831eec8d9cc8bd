//! Reading the identities of a LaTeX manuscript.
//!
//! Every step keeps the line breaks where they are, so a position still gives a line number.

mod chains;
mod clean;
mod displays;
mod macros;
mod member;
mod scan;
mod tables;

pub use member::{Content, Member};

use crate::error::Error;
use crate::files::Lines;
use rayon::prelude::*;

/// Expressions that the text says are equal.
pub struct Identity {
    pub members: Vec<Member>,
    /// Whether it stands after `\appendix`.
    pub in_appendix: bool,
    /// Why it is not a chain of equalities, if it is not.
    pub objection: Option<&'static str>,
}

pub struct Manuscript {
    pub identities: Vec<Identity>,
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
    pub fn read(source: &str) -> Self {
        let text = macros::expand(&clean::without_comments(source));
        let lines = Lines::of(&text);
        let appendix =
            scan::commands(&text).find(|(_, name)| *name == "appendix").map_or(usize::MAX, |(at, _)| at);
        let (displays, unread) = displays::find(&text);
        let identities = displays.par_iter().flat_map_iter(|display| {
            let identity = |chain: chains::Chain| Identity {
                members: chain.parts.iter().map(|part| Member::read(display, part, &lines)).collect(),
                in_appendix: display.offset > appendix,
                objection: chain.objection,
            };
            let all = chains::split(&display.text).into_iter().map(identity);
            // In running text and in tables, only statements about sums count.
            all.filter(|identity| !display.inline || (identity.has_sum() && identity.members.len() > 1))
        });
        Self {
            identities: identities.collect(),
            unread: unread.into_iter().map(|(at, what)| (lines.at(at), what)).collect(),
            is_ours: source.lines().take(50).any(|line| line.starts_with("% Made by eulersum.")),
        }
    }
}

#[cfg(test)]
mod tests;
