//! Telling a name, such as `S` in `S = \sum ...`, from a formula.

use super::scan::{argument, token, tokens};

const LETTERS: [&str; 16] = [
    "\\alpha", "\\delta", "\\eta", "\\theta", "\\kappa", "\\lambda", "\\mu", "\\xi", "\\rho", "\\sigma",
    "\\tau", "\\phi", "\\omega", "\\Sigma", "\\Phi", "\\Omega",
];
const FONTS: [&str; 5] = ["\\mathcal", "\\mathscr", "\\mathfrak", "\\mathbf", "\\mathsf"];

/// The letter of a text that is one letter, with at most scripts and arguments after it.
pub fn head(text: &str) -> Option<&str> {
    let first = token(text, 0);
    let (letter, mut at) =
        if FONTS.contains(&first) { argument(text, first.len())? } else { (first, first.len()) };
    if !LETTERS.contains(&letter) && !matches!(letter.as_bytes(), [c] if c.is_ascii_alphabetic()) {
        return None;
    }
    while text[at..].starts_with(['_', '^']) {
        at = argument(text, at + 1)?.1;
    }
    let rest = text[at..].trim().trim_start_matches("\\left");
    let is_one_list = rest.starts_with('(') && rest.ends_with(')') && rest.matches('(').count() == 1;
    (rest.is_empty() || is_one_list).then_some(letter)
}

/// For each use of a letter, whether a round bracket follows it or its scripts.
pub fn brackets_after<'a>(text: &'a str, letter: &'a str) -> impl Iterator<Item = bool> + 'a {
    let letter = letter.split('_').next().unwrap_or(letter);
    let uses = tokens(text, 0).filter(move |(_, token)| token.trim_start_matches('\\') == letter);
    uses.map(|(at, token)| {
        let mut end = at + token.len();
        while text[end..].starts_with(['^', '_']) {
            end = argument(text, end + 1).map_or(end + 1, |(_, end)| end);
        }
        let rest = text[end..].trim_start().trim_start_matches("\\!");
        rest.trim_start_matches("\\left").starts_with('(')
    })
}
