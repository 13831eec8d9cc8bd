//! Formulas that go on in the next display. Neither half is judged by itself.

use super::Identity;
use super::scan::words;

const OPERATORS: [&str; 9] = ["+", "\\times", "\\cdot", "\\pm", "\\mp", "/", "*", ")", "]"];
const MINUS: [char; 2] = ['-', '−'];

/// Takes back the reading of both halves of each formula that may be broken.
pub fn mark(identities: &mut [Identity], text: &str) {
    for i in 1..identities.len() {
        let [.., before, after] = &mut identities[..=i] else { continue };
        if goes_on(before, after, text)
            && let (Some(end), Some(start)) = (before.members.last_mut(), after.members.first_mut())
        {
            end.doubt(&format!("the formula seems to go on at line {}", start.lines.start()));
            start.doubt(&format!("it seems to go on from line {}", end.lines.end()));
        }
    }
}

fn goes_on(before: &Identity, after: &Identity, text: &str) -> bool {
    let (Some(end), Some(start)) = (before.members.last(), after.members.first()) else { return false };
    let between = text.get(end.span.end..start.span.start).unwrap_or("");
    let between =
        between.replace("\\right.", "").replace("\\left.", "").replace("\\,", "").replace("\\;", "");
    let words = words(&between);
    if before.in_table
        || after.in_table
        || between.contains(['.', '='])
        || (after.inline && !words.is_empty())
    {
        return false;
    }
    let is_next = words.is_empty() && !between.contains([',', ';']);
    let is_fragment = after.members.len() == 1;
    let last = end.text.trim_end_matches(['{', '}', ' ']);
    if OPERATORS[..7].iter().any(|sign| last.ends_with(sign)) || last.ends_with(MINUS) {
        return true;
    }
    if OPERATORS.iter().any(|sign| start.text.starts_with(sign)) {
        return is_fragment || words.is_empty();
    }
    let Some(rest) = start.text.strip_prefix(MINUS) else {
        let says_so = words.last().is_some_and(|word| ["plus", "minus", "times"].contains(&word.as_str()));
        return is_fragment && (says_so || (is_next && !start.has_sum && !after.inline));
    };
    // After a whole identity, `-\sum ... = ...` is the next one.
    let is_new = before.members.len() > 1 && rest.trim_start().starts_with("\\sum");
    is_fragment || (is_next && !is_new)
}
