//! Finding the mathematics.

use super::Markup;
use super::layout::{EQUATIONS, TABLES, after_arguments, without_layout};
use super::scan::{SUM_SIGNS, group, token, tokens};

pub struct Display {
    /// Where `text` begins in the manuscript.
    pub offset: usize,
    pub text: String,
    /// Whether it stands in running text or in a table.
    pub inline: bool,
    pub is_table: bool,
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
