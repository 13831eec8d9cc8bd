//! Reading the identities of a LaTeX or Markdown manuscript. Start at [`Manuscript::read`].
//!
//! Every step keeps the line breaks where they are, so a position still gives a line number.
//!
//! | Step | Files |
//! | --- | --- |
//! | One clean text | `inputs`, `authorship`, `clean`, `macros`, `scan` |
//! | Its mathematics | `displays`, `tables`, `layout`, `continuation` |
//! | Its statements | `marks`, `chains`, `cases`, `identity`, `member`, `digits` |
//! | What the letters mean | `outline`, `context`, `conditions`, `definitions`, `names`, `naming` |
//! | For one that fails | `doubt`, `edits` |

mod authorship;
mod cases;
mod chains;
mod clean;
mod conditions;
mod context;
mod continuation;
mod definitions;
mod digits;
mod displays;
mod doubt;
pub mod edits;
mod identity;
mod inputs;
mod layout;
mod macros;
mod marks;
mod member;
mod names;
mod naming;
mod outline;
mod scan;
mod tables;

pub use conditions::Conditions;
pub use definitions::{Definition, Meaning};
pub use doubt::{Doubt, Weight};
pub use identity::{Borrowed, Identity, MultipleZeta, Naming};
pub use inputs::Whole;
pub use marks::Relation;
pub use member::{Content, Member};
pub use outline::Scope;

use crate::base::files::Lines;
use context::Reach;
use outline::Outline;
use rayon::prelude::*;

/// What surrounds the mathematics, which decides whether `%` begins a comment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Markup {
    Latex,
    Markdown,
    Unknown,
}

#[derive(Default)]
pub struct Manuscript {
    pub identities: Vec<Identity>,
    pub definitions: Vec<Definition>,
    /// What may hold identities but was not read, with its line.
    pub unread: Vec<(usize, String)>,
    /// The line of `\appendix`.
    appendix_line: Option<usize>,
}

impl Manuscript {
    /// The text of `eval --steps`, if it is that. Each equation has an indented line.
    pub fn of_steps(text: &str) -> Option<Self> {
        let lines: Vec<&str> = text.lines().collect();
        let identity = |(line, text): (usize, &str)| {
            // The reason above a step may end in its condition, as in ", for n >= 2:".
            let condition =
                lines[line.max(2) - 2].rsplit_once(", for ").and_then(|(_, end)| end.split_once(" >= "));
            let context = condition.map(|(letter, least)| {
                format!("for integers ${letter}\\ge {}$", least.trim_end_matches(':'))
            });
            let members: Vec<Member> =
                text.strip_prefix("         ")?.split(" = ").map(|side| Member::typed(line, side)).collect();
            (members.len() > 1).then(|| Identity {
                members,
                is_a_claim: true,
                is_ours: true,
                display_end: line,
                context: context.unwrap_or_default(),
                ..Identity::default()
            })
        };
        let identities = (1..).zip(text.lines()).filter_map(identity).collect();
        let is_ours = ["sum      ", "integral "].iter().any(|label| text.starts_with(label))
            && text.contains("\nstep 1 ");
        is_ours.then(|| Self { identities, ..Self::default() })
    }

    pub fn read(source: &str, markup: Markup, is_ours: bool) -> Self {
        let text = macros::expand(&clean::without_comments(source, markup));
        let lines = Lines::of(&text);
        let appendix = scan::commands(&text).find(|(_, name)| *name == "appendix").map(|(at, _)| at);
        let (displays, unread) = displays::find(&text, markup);
        let names_bernoulli = ["Bernoulli num", "Bernoulli poly"].iter().any(|name| text.contains(name));
        let outline = Outline::of(&text, markup);
        let chains = displays.par_iter().flat_map_iter(|display| {
            let identity = |chain: chains::Chain| Identity {
                members: chain.parts.iter().map(|part| Member::new(display, part, &lines)).collect(),
                in_appendix: appendix.is_some_and(|at| display.offset > at),
                is_ours,
                objection: chain.objection,
                doubts: chain.doubts(),
                names_bernoulli,
                scope: outline.scope(display.offset),
                labels: outline::labels(&text[display.offset..display.offset + display.text.len()]),
                inline: display.inline,
                in_table: display.is_table,
                display_end: display.offset + display.text.len(),
                ..Identity::default()
            };
            chains::split(&display.text).into_iter().map(identity)
        });
        let mut identities = continuation::mend(chains.collect(), &text);
        let definitions =
            identities.iter().filter_map(|each| definitions::in_identity(each, &text)).collect();
        describe(&mut identities, &text, &context::prose(&text, &displays));
        let mut identities: Vec<Identity> = identities.into_iter().flat_map(Identity::by_cases).collect();
        // We define nothing, and our partial fractions are claims too.
        for identity in identities.iter_mut().filter(|_| is_ours) {
            identity.naming = None;
            identity.is_a_claim |= !identity.inline && identity.objection.is_none();
        }
        let mut unread: Vec<_> = unread.into_iter().map(|(at, what)| (lines.at(at), what)).collect();
        unread.dedup();
        Self { identities, definitions, unread, appendix_line: appendix.map(|at| lines.at(at)) }
    }

    /// Takes in what was read from other lines of the same text.
    pub fn include(&mut self, other: Self) {
        for mut identity in other.identities {
            identity.in_appendix |= self.appendix_line.is_some_and(|line| identity.line() > line);
            self.identities.push(identity);
        }
        self.identities.sort_by_key(Identity::line);
        self.unread.extend(other.unread);
        self.unread.sort_by_key(|(line, _)| *line);
    }
}

/// Words after which a lone sum is being given a value.
const VERBS: [&str; 7] = ["equals", "equal", "evaluates", "converges", "sums", "has", "is"];

/// The beginnings of words that make a sign of equality mean less.
const FORMAL: [&str; 4] = ["formally", "regulari", "cesàro", "asymptotically"];

/// Notes for each statement what the text around it says.
fn describe(identities: &mut [Identity], text: &str, prose: &str) {
    let spans: Vec<_> = identities
        .iter()
        .map(|each| each.members[0].span.start..each.members[each.members.len() - 1].span.end)
        .collect();
    let between = |i: usize| {
        text.get(i.checked_sub(1).map_or(0, |i| spans[i].end)..spans.get(i).map_or(0, |next| next.start))
    };
    let has_value: Vec<bool> =
        identities.iter().map(|each| each.members.len() == 1 && !each.has_sum()).collect();
    for (i, identity) in identities.iter_mut().enumerate() {
        identity.naming = naming::of(identity, between(i).unwrap_or(""));
        let has_sum = identity.has_sum();
        let is_of_the_field = |member: &Member| {
            scan::has_integral(&member.text) || scan::has_a_function_of_the_field(&member.text)
        };
        identity.is_a_claim = identity.objection.is_none()
            && (has_sum || (!identity.inline && identity.members.iter().any(is_of_the_field)));
        if has_sum && identity.members.len() == 1 && scan::hides_equality(&identity.members[0].text) {
            (identity.objection, identity.is_a_claim) =
                (Some("its sign of equality stands inside a group"), true);
        }
        let next_words = scan::words(between(i + 1).unwrap_or(""));
        let says_so = next_words.len() <= 4 && next_words.iter().any(|word| VERBS.contains(&word.as_str()));
        if has_sum && identity.members.len() == 1 && says_so && has_value.get(i + 1) == Some(&true) {
            (identity.objection, identity.is_a_claim) =
                (Some("its value is given in words, which are not read"), true);
        }
        if identity.objection.is_none() {
            identity.context = context::of(identity, text, prose, Reach::Sentence);
            identity.wider_context = context::of(identity, text, prose, Reach::Paragraph);
            let is_formal = |word: &String| FORMAL.iter().any(|start| word.starts_with(start));
            let has_a_limit = identity.context.replace(' ', "").to_lowercase().contains("as$n\\to\\infty");
            if has_a_limit || scan::words(&identity.context).iter().any(is_formal) {
                identity.doubts.push(Doubt::grave("the text may mean it formally, or in a limit"));
            }
            if scan::mentions_a_modulus(&identity.context) {
                identity.doubts.push(Doubt::grave("it may be meant as a congruence"));
            }
        }
    }
}

#[cfg(test)]
mod tests;
