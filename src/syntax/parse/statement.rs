//! What stands around a typed expression: a name before it, as in `S = ...`, or a value after it.

use super::token::Token;
use super::words::keyword;
use crate::base::error::{Error, Result};

type Tokens = Vec<(Token, usize)>;

/// The length of `total =` or `S_inf :=` at the start of a line from a program, or 0.
/// A name of one letter may stand for more, and is left to [`expression_of`].
pub fn assignment_length(chars: &[char]) -> usize {
    let text: String = chars.iter().collect();
    let Some((left, right)) = text.split_once('=') else { return 0 };
    let name = left.trim_end_matches(':').trim();
    let is_a_word = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let stem = name.split('_').next().unwrap_or(name);
    let is_new = keyword(&stem.to_ascii_lowercase()).is_none() && !right.contains(name);
    let is_assigned = left.ends_with(':') || (stem.len() > 1 && is_new && !right.starts_with('='));
    if is_a_word && is_assigned { left.chars().count() + 1 } else { 0 }
}

/// The places of the signs that make a statement of the text, outside all brackets.
fn signs(tokens: &Tokens) -> Vec<usize> {
    let (mut depth, mut found) = (0, Vec::new());
    for (at, (token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Symbol("(" | "[" | "{") => depth += 1,
            Token::Symbol(")" | "]" | "}") => depth -= 1,
            Token::Symbol("=" | "==" | ":=" | ":" | "approx") if depth == 0 => found.push(at),
            _ => {}
        }
    }
    found
}

/// Whether the tokens are one letter, with at most a subscript and arguments, that `rest` does not use.
fn is_a_new_name(tokens: &[(Token, usize)], rest: &[(Token, usize)]) -> bool {
    let [(name @ Token::Name(_), _), scripts @ ..] = tokens else { return false };
    let is_script = |(token, _): &(Token, usize)| {
        matches!(
            token,
            Token::Name(_) | Token::Number(_) | Token::Symbol("_" | "{" | "}" | "(" | ")" | "[" | "]" | ",")
        )
    };
    let is_a_product = matches!(scripts.first(), Some((Token::Name(_) | Token::Number(_), _)));
    scripts.iter().all(is_script) && !is_a_product && rest.iter().all(|(token, _)| token != name)
}

/// The tokens of the expression alone. An equation is refused.
pub fn expression_of(mut tokens: Tokens) -> Result<Tokens> {
    // As in `sum(...) = ?`.
    if let [.., (Token::Symbol("=" | "approx"), _), (Token::End, _)] = tokens[..] {
        tokens.remove(tokens.len() - 2);
    }
    let is_a_sum = |(token, _): &(Token, usize)| matches!(token, Token::Sum | Token::Integral);
    match signs(&tokens)[..] {
        [] => Ok(tokens),
        [at] if is_a_new_name(&tokens[..at], &tokens[at..]) => Ok(tokens.split_off(at + 1)),
        // `sum 1/k^2, k=1..infinity` is no equation. The grammar says what it lacks.
        [at, ..]
            if tokens[..at].iter().any(is_a_sum)
                && at > 1
                && matches!(tokens[at - 2].0, Token::Symbol(",") | Token::Sum) =>
        {
            Ok(tokens)
        }
        [at, ..] if tokens[at].0 == Token::Symbol(":") => Ok(tokens),
        _ => Err(Error::invalid(
            "this is an equation; give `eval` one side of it, or check it with `eulersum verify`, \
             which reads LaTeX between $$ in a .tex or .md file",
        )),
    }
}
