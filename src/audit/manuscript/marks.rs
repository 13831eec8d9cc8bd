//! The signs, breaks and operands at the top level of a display.

use super::scan::{after_groups, environment, group, option, token};
use std::ops::Range;

/// How a member is tied to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Approximate,
    /// `\overset{?}{=}`.
    Conjectured,
    Definition,
    /// `\equiv`, a definition or a congruence.
    Equivalent,
    Other,
}

impl Relation {
    pub fn may_define(self) -> bool {
        matches!(self, Self::Definition | Self::Equivalent)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Relation(Relation),
    Row,
    /// Punctuation or words.
    Stop,
    Column,
    WideSpace,
    /// `+` or `-`.
    Sign,
    /// Something that needs an operand on both sides.
    Operator,
    Open,
    Close,
    Operand,
}

pub type Mark = (Kind, Range<usize>);

/// Words that are part of a formula, not of the sentence around it.
fn is_symbol(word: &str) -> bool {
    let word = word.trim();
    word.len() <= 1 || (crate::syntax::is_reserved(word) && !["and", "or", "not"].contains(&word))
}

/// Whether these words surely leave the meaning of the formulas beside them as it is.
fn leaves_the_meaning(words: &str) -> bool {
    ["and", "or", "so", "where", "for", "with", "since", "while", "hence", "if", "when", "provided", "by"]
        .contains(&words.split(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty()).unwrap_or(""))
}

/// Whether words in any language stand apart from the formula, and so name no term or function of it.
fn is_a_remark(words: &str, before: Option<Kind>, after: &str) -> bool {
    let is_set_off = matches!(before, Some(Kind::Column | Kind::WideSpace | Kind::Stop));
    let is_a_phrase = words.contains(|c: char| !c.is_ascii_alphanumeric());
    let after = after.trim_start();
    let is_operated_on = matches!(before, Some(Kind::Sign | Kind::Operator))
        || after.starts_with(['+', '-', '/', '^', '_'])
        || ["\\cdot", "\\times"].iter().any(|sign| after.starts_with(sign));
    let has_an_argument = !is_a_phrase && (after.starts_with(['(', '[']) || after.starts_with("\\left"));
    (is_set_off || is_a_phrase) && !is_operated_on && !has_an_argument
}

/// The marks at the top level of a display, and the places of remarks whose words were not understood.
/// A group in braces is one operand, and so is an environment.
pub fn marks(text: &str) -> (Vec<Mark>, Vec<usize>) {
    let (mut marks, mut remarks, mut at, mut depth) = (Vec::<Mark>::new(), Vec::new(), 0, 0);
    while at < text.len() {
        let first = token(text, at);
        let mut end = at + first.len();
        let inside = |at| group(text, at).map_or("", |inside| &text[inside]);
        let kind = match first {
            "{" if inside(at).trim() == "=" => {
                end = after_groups(text, at, 1);
                Some(Kind::Relation(Relation::Equal))
            }
            "{" => {
                end = after_groups(text, at, 1).max(end);
                Some(Kind::Operand)
            }
            "\\overset" | "\\stackrel" | "\\underset" if inside(after_groups(text, end, 1)).trim() == "=" => {
                let is_definition = inside(end).contains("def") || inside(end).contains("Delta");
                let relation = if inside(end).contains('?') {
                    Relation::Conjectured
                } else if is_definition {
                    Relation::Definition
                } else {
                    Relation::Equal
                };
                end = after_groups(text, end, 2);
                Some(Kind::Relation(relation))
            }
            "\\xlongequal" => {
                end = after_groups(text, option(text, end).map_or(end, |inside| inside.end + 1), 1);
                Some(Kind::Relation(Relation::Equal))
            }
            "\\begin" => {
                end = environment(text, at).map_or(text.len(), |(_, _, end)| end);
                Some(Kind::Operand)
            }
            "\\text" | "\\mbox" | "\\textrm" | "\\textit" | "\\hbox" | "\\intertext" | "\\shortintertext"
                if !is_symbol(inside(end)) =>
            {
                let (words, before) = (inside(end), marks.last().map(|(kind, _)| *kind));
                end = after_groups(text, end, 1);
                let is_known = first.ends_with("intertext") || leaves_the_meaning(words);
                let is_remark = !is_known && is_a_remark(words, before, &text[end..]);
                remarks.extend(is_remark.then_some(at));
                Some(if is_known || is_remark { Kind::Stop } else { Kind::Operand })
            }
            ":" | "=" if text[at..].starts_with(":=") || text[at..].starts_with("=:") => {
                end += 1;
                Some(Kind::Relation(Relation::Definition))
            }
            "=" => Some(Kind::Relation(Relation::Equal)),
            "\\approx" | "\\simeq" | "\\doteq" | "≈" => Some(Kind::Relation(Relation::Approximate)),
            "\\coloneqq" | "\\coloneq" | "\\triangleq" => Some(Kind::Relation(Relation::Definition)),
            "\\equiv" | "≡" => Some(Kind::Relation(Relation::Equivalent)),
            "<" | ">" | "\\le" | "\\leq" | "\\ge" | "\\geq" | "\\leqslant" | "\\geqslant" | "\\ne"
            | "\\neq" | "\\not" | "\\sim" | "\\ll" | "\\gg" | "\\in" | "\\notin" | "\\lt" | "\\gt" | "≤"
            | "≥" | "≠" | "\\to" | "\\rightarrow" | "\\longrightarrow" | "\\leqq" | "\\geqq"
            | "\\lesssim" | "\\gtrsim" | "\\asymp" | "\\propto" | "\\cong" | "\\subset" | "\\subseteq"
            | "\\xrightarrow" | "\\mapsto" | "→" => Some(Kind::Relation(Relation::Other)),
            "\\\\" => Some(Kind::Row),
            "&" => Some(Kind::Column),
            "\\quad" | "\\qquad" => Some(Kind::WideSpace),
            "，" | "。" | "；" => Some(Kind::Stop),
            "," if depth <= 0 && !text[end..].starts_with(|c: char| c.is_ascii_digit()) => Some(Kind::Stop),
            ";"
            | "?"
            | "\\forall"
            | "\\Rightarrow"
            | "\\implies"
            | "\\iff"
            | "\\Longrightarrow"
            | "\\Leftrightarrow"
            | "\\Longleftrightarrow"
            | "\\therefore"
            | "\\leadsto"
                if depth <= 0 =>
            {
                Some(Kind::Stop)
            }
            "+" | "-" | "−" => Some(Kind::Sign),
            "\\times" | "\\cdot" | "\\backslash" | "/" | "*" | "," | "\\pm" | "\\mp" => Some(Kind::Operator),
            "(" | "[" | "\\{" => Some(Kind::Open),
            ")" | "]" | "\\}" => Some(Kind::Close),
            "." | "~" | "\\," | "\\;" | "\\:" | "\\!" | "\\ " | "\\left" | "\\right" => None,
            _ if first.trim().is_empty() || first.to_lowercase().starts_with("\\big") => None,
            _ => Some(Kind::Operand),
        };
        depth = match kind {
            Some(Kind::Open) => depth + 1,
            Some(Kind::Close) => depth - 1,
            Some(Kind::Relation(_)) => 0,
            _ => depth,
        };
        marks.extend(kind.map(|kind| (kind, at..end)));
        // Brackets that hold only a remark belong to it.
        if let [.., (Kind::Open, open), (Kind::Stop, words), (Kind::Close, close)] = &marks[..]
            && words.len() > 1
        {
            let whole = (Kind::Stop, open.start..close.end);
            marks.splice(marks.len() - 3.., [whole]);
        }
        at = end;
    }
    (marks, remarks)
}

pub fn is_content(mark: &&Mark) -> bool {
    matches!(mark.0, Kind::Sign | Kind::Operator | Kind::Open | Kind::Close | Kind::Operand)
}
