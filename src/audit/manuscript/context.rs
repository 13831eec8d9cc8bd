//! The text around a statement that may hold its conditions: its theorem or its sentence, and the rest of its display.

use super::Identity;
use super::displays::Display;
use super::scan::{as_prose, group, has_sum, words};

/// Parts of the names of environments that hold a statement with its conditions.
const THEOREMS: [&str; 9] = ["thm", "theo", "lem", "cor", "prop", "conj", "ident", "claim", "fact"];
/// The most bytes that are read before a statement, and after it.
const BEFORE: usize = 2500;
const AFTER: usize = 400;

/// The manuscript with only the last full stop of each display left.
pub fn prose(text: &str, displays: &[Display]) -> String {
    let mut prose = text.to_string();
    for display in displays.iter().filter(|display| !display.inline) {
        let end = display.offset + display.text.len();
        // Its empty lines are no ends of paragraphs.
        prose.replace_range(display.offset..end, &" ".repeat(display.text.len()));
        let last = display.text.trim_end_matches(|c: char| c.is_whitespace() || "\\}".contains(c));
        if last.ends_with('.') && !last.ends_with("\\right.") {
            prose.replace_range(end - 1..end, ".");
        }
    }
    prose
}

/// How much of the text before a statement is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Sentence,
    Paragraph,
}

/// Whether the text has nothing but spaces and the delimiters of displays.
fn is_empty(text: &str) -> bool {
    words(text).is_empty() && !text.contains(|c: char| !c.is_ascii() || c.is_ascii_digit())
}

/// The positions just after the ends of sentences, or of paragraphs. Markdown sets a display apart
/// by empty lines, and those end nothing.
fn ends(prose: &str, reach: Reach) -> impl DoubleEndedIterator<Item = usize> {
    let is_end = move |&(at, mark): &(usize, &str)| match mark {
        "\n" if prose[at..].starts_with("\n\n") => {
            let goes_on = is_empty(&prose[..at])
                && prose[at..]
                    .trim_start_matches(|c: char| c.is_whitespace() || "$(".contains(c))
                    .starts_with(char::is_lowercase);
            !goes_on && !is_empty(&prose[at..])
        }
        "." if reach == Reach::Sentence => {
            !prose[at + 1..].starts_with(|c: char| c.is_alphanumeric() || ",.~".contains(c))
        }
        _ => mark == "。" && reach == Reach::Sentence,
    };
    prose.match_indices(['.', '\n', '。']).filter(is_end).map(|(at, mark)| at + mark.len())
}

/// Where the theorem or the sentence begins. One that begins with "Then" takes the one before along.
fn beginning(before: &str, reach: Reach) -> usize {
    for (at, _) in before.rmatch_indices("\\begin{") {
        let name = group(before, at + "\\begin".len()).map_or("", |inside| &before[inside]);
        if THEOREMS.iter().any(|part| name.to_lowercase().contains(part))
            && !before[at..].contains(&format!("\\end{{{name}}}"))
        {
            return at;
        }
    }
    let goes_back = |start: &usize| words(&before[*start..]).first().is_some_and(|word| word == "then");
    ends(before, reach).rev().find(|start| !goes_back(start)).unwrap_or(0)
}

pub fn of(identity: &Identity, text: &str, prose: &str, reach: Reach) -> String {
    let (Some(first), Some(last)) = (identity.members.first(), identity.members.last()) else {
        return String::new();
    };
    let before = &prose[prose.floor_char_boundary(first.span.start.saturating_sub(BEFORE))
        ..prose.floor_char_boundary(first.span.start)];
    let after = &prose
        [prose.floor_char_boundary(last.span.end)..prose.floor_char_boundary(identity.display_end + AFTER)];
    let after = &after[..ends(after, Reach::Sentence).next().unwrap_or(after.len())];
    let rest = text.get(last.span.end..identity.display_end).unwrap_or("");
    // Later rows with sums are other statements, with their own conditions.
    let rest = if has_sum(rest) { rest.split("\\\\").next().unwrap_or("") } else { rest };
    [
        &before[beginning(before, reach)..],
        &if identity.inline { String::new() } else { as_prose(rest) },
        after,
    ]
    .join(" ")
    .replace("$$", " ")
    .replace("\\(", "$")
    .replace("\\)", "$")
}
