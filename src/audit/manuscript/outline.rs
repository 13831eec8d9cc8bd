//! The parts of a document, which say how far a definition reaches.
//!
//! Any environment, item or heading bounds a definition, whatever its name. A name in a language that we know can
//! only lengthen its reach, or end it for good.

use super::Markup;
use super::layout::{EQUATIONS, TABLES};
use super::scan::{group, tokens, words};
use std::ops::Range;

/// The commands that begin a section, the highest first.
const HEADINGS: [&str; 6] =
    ["\\part", "\\chapter", "\\section", "\\subsection", "\\subsubsection", "\\paragraph"];
/// The level of a rule, or of a paragraph that begins in bold type.
const LOWEST: usize = 7;

/// Parts of the names of environments that bound nothing.
const OPEN: [&str; 10] =
    ["document", "center", "def", "nota", "conv", "subequations", "split", "aligned", "array", "abstract"];
/// Parts of the names of those that go on with what stands before them.
const SEQUELS: [&str; 14] = [
    "proof",
    "pf",
    "sol",
    "answer",
    "beweis",
    "lösung",
    "loesung",
    "preuve",
    "demo",
    "dimo",
    "correction",
    "证",
    "解",
    "доказ",
];
/// Parts of the names of those whose definitions end with them.
const CLOSED: [&str; 10] =
    ["exam", "exe", "exo", "ejem", "esem", "eser", "beisp", "aufg", "prob", "question"];

/// A part of a document.
struct Part {
    range: Range<usize>,
    /// Whether its definitions end with it.
    is_closed: bool,
}

pub struct Outline(Vec<Part>);

/// Where a definition holds.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// Here it surely does.
    pub sure: Range<usize>,
    /// After this it does not. In between it may.
    pub end: usize,
}

fn has_any(name: &str, parts: &[&str]) -> bool {
    let name = name.to_lowercase();
    parts.iter().any(|part| name.contains(part))
}

/// The environments, and the items of lists.
fn environments(text: &str) -> Vec<Part> {
    // Each open one: its name, where it began, and where its last item did.
    let mut open: Vec<(&str, usize, Option<usize>)> = Vec::new();
    let mut parts: Vec<Part> = Vec::new();
    for (at, token) in tokens(text, 0).filter(|(_, token)| ["\\begin", "\\end", "\\item"].contains(token)) {
        if token == "\\item" {
            let earlier = open.last_mut().and_then(|(_, _, item)| item.replace(at));
            parts.extend(earlier.map(|start| Part { range: start..at, is_closed: false }));
            continue;
        }
        let Some(inside) = group(text, at + token.len()) else { continue };
        let (name, end) = (text[inside.clone()].trim_end_matches('*'), inside.end + 1);
        if token == "\\begin" {
            open.push((name, at, None));
        } else if let Some((_, start, item)) = open.pop_if(|(own, ..)| *own == name) {
            parts.extend(item.map(|start| Part { range: start..at, is_closed: false }));
            if has_any(name, &OPEN) || EQUATIONS.contains(&name) || TABLES.contains(&name) {
                continue;
            }
            let is_a_sequel = has_any(name, &SEQUELS);
            let before = text[..start].trim_end().len();
            if let Some(statement) =
                parts.iter_mut().rev().find(|part| is_a_sequel && part.range.end == before)
            {
                statement.range.end = end;
            }
            let is_closed = is_a_sequel || has_any(name, &CLOSED) || ["eg", "ex"].contains(&name);
            parts.push(Part { range: start..end, is_closed });
        }
    }
    parts
}

/// The level of the heading that a line is, if it is one. A proof goes on with the part before it.
fn heading(line: &str, begins_a_paragraph: bool, markup: Markup) -> Option<usize> {
    let line = line.trim_start().trim_start_matches("\\noindent").trim_start();
    let hashes = line.bytes().take_while(|b| *b == b'#').count();
    let is_markdown = markup != Markup::Latex;
    let is_numbered = line.split_once(". ").is_some_and(|(number, _)| number.parse::<u16>().is_ok());
    let is_bold = ["**", "\\textbf", "{\\bf"].iter().any(|mark| line.starts_with(mark));
    let level = match tokens(line, 0).find_map(|(_, token)| HEADINGS.iter().position(|name| *name == token)) {
        Some(level) => level,
        None if is_markdown && hashes > 0 => hashes,
        None if begins_a_paragraph
            && (is_bold || (is_markdown && (is_numbered || line.starts_with("---")))) =>
        {
            LOWEST
        }
        None => return None,
    };
    let is_a_sequel =
        words(line).first().is_some_and(|word| SEQUELS.iter().any(|start| word.starts_with(start)));
    (!is_a_sequel).then_some(level)
}

/// Each section runs to the next heading of its own level or a higher one. What comes first runs to any heading.
fn sections(text: &str, markup: Markup) -> Vec<Part> {
    let (mut open, mut parts) = (vec![(LOWEST, 0)], Vec::new());
    let (mut at, mut begins_a_paragraph) = (0, true);
    for line in text.split_inclusive('\n') {
        if let Some(level) = heading(line, begins_a_paragraph, markup) {
            while let Some((_, start)) = open.pop_if(|(own, _)| *own >= level) {
                parts.push(Part { range: start..at, is_closed: false });
            }
            open.push((level, at));
        }
        (at, begins_a_paragraph) = (at + line.len(), line.trim().is_empty());
    }
    parts.extend(open.into_iter().map(|(_, start)| Part { range: start..at, is_closed: false }));
    parts
}

impl Outline {
    pub fn of(text: &str, markup: Markup) -> Self {
        Self(environments(text).into_iter().chain(sections(text, markup)).collect())
    }

    /// That of a definition at this position.
    pub fn scope(&self, at: usize) -> Scope {
        let mut scope = Scope { sure: 0..usize::MAX, end: usize::MAX };
        for Part { range, is_closed } in self.0.iter().filter(|part| part.range.contains(&at)) {
            scope.sure = scope.sure.start.max(range.start)..scope.sure.end.min(range.end);
            if *is_closed {
                scope.end = scope.end.min(range.end);
            }
        }
        scope
    }
}

/// The names that `\label` and `\tag` give in `text`.
pub fn labels(text: &str) -> Vec<String> {
    let marks = tokens(text, 0).filter(|(_, token)| ["\\label", "\\tag"].contains(token));
    marks.filter_map(|(at, token)| Some(text[group(text, at + token.len())?].trim().to_string())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether a definition at `@` is sure at `?`, and whether it has ended there.
    fn standing(text: &str, markup: Markup) -> (bool, bool) {
        let (scope, used) =
            (Outline::of(text, markup).scope(text.find('@').unwrap()), text.find('?').unwrap());
        (scope.sure.contains(&used), scope.end <= used)
    }

    #[test]
    fn a_definition_reaches_to_the_end_of_its_part() {
        for (text, expected) in [
            ("\\section{A} @\n\\subsection{B} ?", (true, false)),
            ("\\subsection{A} @\n\\subsection{B} ?", (false, false)),
            ("\\begin{definition} @ \\end{definition} ?", (true, false)),
            ("\\begin{example} @ \\end{example} ?", (false, true)),
            ("\\begin{li} @ \\end{li} ?", (false, false)),
            ("\\begin{exercise} @ \\end{exercise}\n\\begin{solution} ? \\end{solution}", (true, false)),
            ("\\begin{enumerate} \\item @ \\item ? \\end{enumerate}", (false, false)),
            ("@ \\begin{enumerate} \\item ? \\end{enumerate}", (true, false)),
        ] {
            assert_eq!(standing(text, Markup::Latex), expected, "{text}");
        }
        assert_eq!(standing("## Problem\n@\n## Solution\n?", Markup::Markdown), (true, false));
        assert_eq!(standing("**例 1** @\n\n**例 2** ?", Markup::Markdown), (false, false));
    }
}
