//! Finding the mathematics, and taking out its layout.

use super::Markup;
use super::scan::{SUM_SIGNS, after_groups, argument, blank, group, has_equality, option, token, tokens};

const EQUATIONS: [&str; 11] = [
    "align",
    "equation",
    "multline",
    "gather",
    "eqnarray",
    "flalign",
    "alignat",
    "displaymath",
    "dmath",
    "IEEEeqnarray",
    "math",
];
const TABLES: [&str; 4] = ["longtable", "tabular", "tabularx", "supertabular"];
/// Environments inside a display that only arrange it.
const INNER: [&str; 7] = ["split", "aligned", "gathered", "alignedat", "multlined", "array", "subequations"];

pub struct Display {
    /// Where `text` begins in the manuscript.
    pub offset: usize,
    pub text: String,
    /// Whether it stands in running text or in a table.
    pub inline: bool,
    pub is_table: bool,
}

/// MathJax allows an environment of equations inside `$$`.
fn is_layout(name: &str) -> bool {
    INNER.contains(&name) || EQUATIONS.contains(&name.trim_end_matches('*'))
}

/// The position after an environment's own arguments.
fn after_arguments(text: &str, name: &str, at: usize) -> usize {
    let is_placement =
        |inside: &std::ops::Range<usize>| ["t", "b", "c", "l", "r"].contains(&&text[inside.clone()]);
    let at = option(text, at).filter(is_placement).map_or(at, |inside| inside.end + 1);
    let takes_one = name.contains("alignat")
        || ["alignedat", "array", "IEEEeqnarray"].contains(&name)
        || TABLES.contains(&name);
    after_groups(text, at, usize::from(takes_one) + usize::from(name == "tabularx"))
}

/// The displays, and what could not be read.
pub fn find(text: &str, markup: Markup) -> (Vec<Display>, Vec<(usize, String)>) {
    let (mut displays, mut unread, mut at) = (Vec::new(), Vec::new(), 0);
    // Ends that are known not to come, so that many open displays cost one search.
    let mut absent = std::collections::HashSet::new();
    while at < text.len() {
        let (here, first) = (at, token(text, at));
        at += first.len();
        let braced =
            || group(text, here + first.len()).map(|inside| (text[inside.clone()].trim(), inside.end + 1));
        let (close, inline, is_table) = match first {
            "\\[" => ("\\]".to_string(), false, false),
            "\\(" => ("\\)".into(), true, false),
            "$" if text[at..].starts_with('$') => {
                at += 1;
                ("$$".into(), false, false)
            }
            "$" => ("$".into(), true, false),
            "|" if markup != Markup::Latex
                && text[..here]
                    .rsplit('\n')
                    .next()
                    .is_some_and(|line| line.len() < 4 && line.trim().is_empty()) =>
            {
                at = text[here..].find('\n').map_or(text.len(), |length| here + length);
                let row = without_layout(super::tables::markdown_row(&text[here..at]));
                displays.push(Display { offset: here, text: row, inline: true, is_table: true });
                continue;
            }
            "\\input" | "\\include" | "\\subfile" => {
                let file = braced().map_or("a file", |(name, _)| name);
                unread.push((here, format!("{first} of {file} cannot be followed: the file is missing, unreadable, or includes itself")));
                continue;
            }
            "\\begin" => {
                let Some((name, end)) = braced() else { continue };
                let kind = name.trim_end_matches('*');
                if !EQUATIONS.contains(&kind) && !TABLES.contains(&kind) {
                    continue;
                }
                at = after_arguments(text, kind, end);
                (format!("\\end{{{name}}}"), kind == "math" || TABLES.contains(&kind), TABLES.contains(&kind))
            }
            _ => continue,
        };
        let is_end =
            |&i: &usize| text[i..].starts_with(&close) || (close == "$" && text[i..].starts_with("\n\n"));
        let end = (!absent.contains(&close)).then(|| tokens(text, at).map(|(i, _)| i).find(is_end)).flatten();
        let Some(end) = end.filter(|&end| text[end..].starts_with(&close)) else {
            unread.push((here, format!("this is never closed by {close}")));
            absent.extend(end.is_none().then_some(close));
            continue;
        };
        let body =
            if is_table { super::tables::mathematics(&text[at..end]) } else { text[at..end].to_string() };
        displays.push(Display { offset: at, text: without_layout(body), inline, is_table });
        at = end + close.len();
    }
    let stray = stray_sums(text, &displays);
    unread.extend(stray.map(|at| (at, "a sum stands outside the mathematics that is read".into())));
    (displays, unread)
}

/// The positions of the summation signs that are in no display, as in an unknown environment.
fn stray_sums(text: &str, displays: &[Display]) -> impl Iterator<Item = usize> {
    let is_read = move |at: usize, sign: &str| {
        let before = displays[..displays.partition_point(|display| display.offset <= at)].last();
        before
            .and_then(|display| display.text.get(at - display.offset..))
            .is_some_and(|s| s.starts_with(sign))
    };
    tokens(text, 0)
        .filter(move |(at, sign)| SUM_SIGNS.contains(sign) && !is_read(*at, sign))
        .map(|(at, _)| at)
}

/// Takes out labels, colours, boxes, inner environments and the lengths of row breaks.
fn without_layout(source: String) -> String {
    let (mut text, mut at) = (source.clone(), 0);
    let mut previous = "";
    while at < source.len() {
        let first = token(&source, at);
        let next = at + first.len();
        let (kept, end) = match first {
            "\\label" | "\\tag" | "\\color" | "\\textcolor" | "\\vspace" | "\\hspace" | "\\noalign" => {
                let after_star = next + usize::from(source[next..].starts_with('*'));
                (at, argument(&source, after_star).map_or(after_star, |(_, end)| end))
            }
            "\\nonumber" | "\\notag" | "\\boxed" | "\\lefteqn" | "\\displaystyle" | "\\qedhere"
            | "\\hfill" | "\\shoveleft" | "\\shoveright" | "\\MoveEqLeft" | "\\ensuremath"
            | "\\allowbreak" => (at, next),
            "\\displaybreak" => (at, option(&source, next).map_or(next, |inside| inside.end + 1)),
            "\\eqno" | "\\leqno" => (at, source.len()),
            "\\\\" => {
                let next_after_star = next + usize::from(source[next..].starts_with('*'));
                (next, option(&source, next_after_star).map_or(next_after_star, |inside| inside.end + 1))
            }
            "\\begin" | "\\end" => {
                match group(&source, next).filter(|name| is_layout(&source[name.clone()])) {
                    Some(name) if first == "\\end" => (at, name.end + 1),
                    Some(name) => (at, after_arguments(&source, &source[name.clone()], name.end + 1)),
                    None => (next, next),
                }
            }
            // An empty group only spaces the sign after it.
            "{" if source[next..].starts_with('}') && !["_", "^"].contains(&previous) => (at, next + 1),
            "{" if previous.is_empty()
                || ["&", "\\\\", "\\boxed", "\\lefteqn", "\\textcolor", "\\label"].contains(&previous) =>
            {
                match group(&source, at).filter(|inside| {
                    (has_equality(&source[inside.clone()]) && source[inside.clone()].trim() != "=")
                        || previous == "\\lefteqn"
                }) {
                    Some(inside) => {
                        blank(&mut text, inside.end..inside.end + 1);
                        (at, next)
                    }
                    None => (next, next),
                }
            }
            _ => (next, next),
        };
        if kept < end {
            blank(&mut text, kept..end);
        }
        if !first.trim().is_empty() {
            previous = first;
        }
        at = end;
    }
    text
}
