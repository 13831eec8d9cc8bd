//! Taking out what only arranges a display.

use super::scan::{
    after_groups, argument, blank, environment, group, hides_equality, option, skip_spaces, token,
};
use crate::syntax::TYPE_SIZES;
use std::ops::Range;

pub const EQUATIONS: [&str; 11] = [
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
pub const TABLES: [&str; 4] = ["longtable", "tabular", "tabularx", "supertabular"];
/// Environments inside a display that only arrange it.
const INNER: [&str; 6] = ["split", "aligned", "gathered", "alignedat", "multlined", "subequations"];

/// MathJax allows an environment of equations inside `$$`.
fn is_layout(name: &str) -> bool {
    INNER.contains(&name) || EQUATIONS.contains(&name.trim_end_matches('*'))
}

/// The position after an environment's own arguments.
pub fn after_arguments(text: &str, name: &str, at: usize) -> usize {
    let is_placement = |inside: &Range<usize>| ["t", "b", "c", "l", "r"].contains(&&text[inside.clone()]);
    let at = option(text, at).filter(is_placement).map_or(at, |inside| inside.end + 1);
    let takes_one = name.contains("alignat")
        || ["alignedat", "array", "IEEEeqnarray"].contains(&name)
        || TABLES.contains(&name);
    after_groups(text, at, usize::from(takes_one) + usize::from(name == "tabularx"))
}

/// Commands that only arrange or decorate what follows them.
const WRAPPERS: [&str; 19] = [
    "boxed",
    "lefteqn",
    "displaystyle",
    "textstyle",
    "shoveleft",
    "shoveright",
    "ensuremath",
    "matrix",
    "eqalign",
    "eqalignno",
    "displaylines",
    "underbrace",
    "overbrace",
    "mathclap",
    "mathllap",
    "mathrlap",
    "smash",
    "bbox",
    "smashoperator",
];

fn is_a_wrapper(token: &str) -> bool {
    token.strip_prefix('\\').is_some_and(|name| WRAPPERS.contains(&name) || TYPE_SIZES.contains(&name))
}

/// Whether the environment that begins at `at` holds rows of equations, and so is no matrix and no list of cases.
fn holds_equations(text: &str, at: usize) -> bool {
    let before = text[..at].trim_end();
    let Some((name, inside, _)) = environment(text, at) else { return false };
    let is_a_value =
        ["(", "[", "\\{", "\\lbrace"].iter().any(|open| before.ends_with(open)) && before.contains('=');
    let is_a_grid = ["array", "matrix"].contains(&name);
    !is_a_value && if is_a_grid { hides_equality(&text[inside]) } else { is_layout(name) }
}

/// The remark that a brace above or below a formula carries.
fn remark_of_a_brace(text: &str, after_command: usize) -> Option<Range<usize>> {
    let mark = skip_spaces(text, argument(text, after_command)?.1);
    text[mark..].starts_with(['_', '^']).then(|| Some(mark..argument(text, mark + 1)?.1))?
}

/// Takes out labels, colours, boxes, inner environments and the lengths of row breaks.
pub fn without_layout(source: String) -> String {
    let (mut text, mut at) = (source.clone(), 0);
    // Whether a row or a cell begins here, but for layout, and the last token that is no space.
    let (mut begins_a_cell, mut previous) = (true, "");
    while at < source.len() {
        let first = token(&source, at);
        let next = at + first.len();
        let after_star = next + usize::from(source[next..].starts_with('*'));
        let after_option = option(&source, after_star).map_or(after_star, |inside| inside.end + 1);
        // What lies from `kept` to `end` is taken out.
        let (kept, end) = match first {
            "\\label" | "\\tag" | "\\color" | "\\textcolor" | "\\vspace" | "\\hspace" | "\\noalign" => {
                (at, argument(&source, after_star).map_or(after_star, |(_, end)| end))
            }
            "\\nonumber" | "\\notag" | "\\qedhere" | "\\hfill" | "\\MoveEqLeft" | "\\allowbreak" => {
                (at, next)
            }
            "\\displaybreak" | "\\bbox" | "\\smashoperator" => (at, after_option),
            "\\underbrace" | "\\overbrace" => {
                remark_of_a_brace(&source, next).into_iter().for_each(|remark| blank(&mut text, remark));
                (at, next)
            }
            _ if is_a_wrapper(first) => (at, next),
            "\\eqno" | "\\leqno" => (at, source.len()),
            "\\\\" => (next, after_option),
            "\\cr" => {
                let row = text[at..next].replace("\\cr", "\\\\ ");
                text.replace_range(at..next, &row);
                (next, next)
            }
            // Its empty arguments count.
            "\\genfrac" => {
                let end = (0..4).fold(next, |at, _| argument(&source, at).map_or(at, |(_, end)| end));
                (end, end)
            }
            "\\begin" => match environment(&source, at).filter(|_| holds_equations(&source, at)) {
                Some((name, inside, end)) => {
                    blank(&mut text, inside.end..end);
                    (at, after_arguments(&source, name, inside.start))
                }
                None => (next, next),
            },
            // An empty group only spaces the sign after it.
            "{" if source[next..].starts_with('}') && !["_", "^"].contains(&previous) => (at, next + 1),
            "{" => {
                let is_overlap = previous.ends_with("lap") || previous == "\\lefteqn";
                let may_wrap = begins_a_cell || is_a_wrapper(previous);
                let wraps = |inside: &Range<usize>| {
                    let held = &source[inside.clone()];
                    is_overlap || (hides_equality(held) && held.trim() != "=")
                };
                match (may_wrap.then(|| group(&source, at)).flatten()).filter(wraps) {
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
            let is_taken_out = text[at..next].trim().is_empty();
            begins_a_cell = ["&", "\\\\", "\\cr", "\\quad", "\\qquad"].contains(&first)
                || (begins_a_cell && is_taken_out);
            previous = first;
        }
        at = end;
    }
    text
}
