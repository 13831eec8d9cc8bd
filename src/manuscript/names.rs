//! Names that the author gives to sums, such as `S` in `S = \sum ...`.

use super::scan::{argument, token, tokens};
use super::{Identity, Member};
use std::collections::HashSet;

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

/// The letters that stand for sums. The harmonic numbers are not among them.
pub fn of_sums(identities: &[Identity]) -> HashSet<String> {
    let is_infinite = |member: &Member| {
        member.has_sum && ["\\infty", "∞", "\\ge", "≥", ">"].iter().any(|sign| member.text.contains(sign))
    };
    let members = identities
        .iter()
        .filter(|identity| identity.members.iter().any(is_infinite))
        .flat_map(|identity| &identity.members);
    members.filter_map(|member| head(&member.text)).filter(|name| *name != "H").map(String::from).collect()
}

/// Whether the identity is an equality that uses one of `names`.
pub fn are_used_in(names: &HashSet<String>, identity: &Identity) -> bool {
    let mut all = identity.members.iter().flat_map(|member| tokens(&member.text, 0));
    identity.objection.is_none() && all.any(|(_, token)| names.contains(token))
}
