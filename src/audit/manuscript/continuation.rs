//! Formulas that go on in the next display.

use super::chains::INEQUALITY;
use super::scan::words;
use super::{Doubt, Identity};

const OPERATORS: [&str; 9] = ["+", "\\times", "\\cdot", "\\pm", "\\mp", "/", "*", ")", "]"];
const MINUS: [char; 2] = ['-', '−'];

/// Joins the halves of each formula that is surely broken, and takes back the reading of those that may be.
pub fn mend(identities: Vec<Identity>, text: &str) -> Vec<Identity> {
    let mut mended: Vec<Identity> = Vec::new();
    for mut after in identities {
        let Some(before) = mended.last_mut().filter(|before| goes_on(before, &after, text)) else {
            mended.push(after);
            continue;
        };
        let (last, start) = (before.members.len() - 1, &mut after.members[0]);
        let end = &mut before.members[last];
        let between = text.get(end.span.end..start.span.start).unwrap_or("");
        let is_operator = |sign: &&str| start.text.starts_with(*sign) || end.text.ends_with(*sign);
        let has_operator = OPERATORS[..7].iter().chain(&["-", "−"]).any(is_operator);
        let is_whole_identity = start.text.starts_with(MINUS) && after.objection.is_none();
        let is_unequal = after.objection == Some(INEQUALITY);
        if !has_operator || is_whole_identity || is_unequal || before.inline || after.inline {
            end.doubt(&format!("the formula seems to go on at line {}", start.lines.start()));
            start.doubt(&format!("it seems to go on from line {}", end.lines.end()));
            mended.push(after);
            continue;
        }
        if !words(between).is_empty() || between.contains([',', ';']) {
            before.doubts.push(Doubt::grave(format!("we take it to go on at line {}", start.lines.start())));
        }
        end.join(start);
        before.members.extend(after.members.drain(1..));
        before.objection = before.objection.filter(|_| before.members.len() == 1 || last > 0);
        before.display_end = after.display_end;
    }
    mended
}

fn goes_on(before: &Identity, after: &Identity, text: &str) -> bool {
    let (Some(end), Some(start)) = (before.members.last(), after.members.first()) else { return false };
    let between = text.get(end.span.end..start.span.start).unwrap_or("");
    let between =
        between.replace("\\right.", "").replace("\\left.", "").replace("\\,", "").replace("\\;", "");
    let words = words(&between);
    let is_condition = after.objection == Some(INEQUALITY) && after.display_end == before.display_end;
    if before.in_table
        || is_condition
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
    let ends_a_list = text[..end.span.start].trim_end().ends_with(',');
    let is_new =
        (before.members.len() > 1 || (ends_a_list && !end.has_sum)) && rest.trim_start().starts_with("\\sum");
    is_fragment || (is_next && !is_new)
}
