//! Finding the dx of each integral sign, which may stand after the integrand, before it, or in a numerator.

use super::token::Token;
use crate::base::error::{Error, Result};

type Tokens = Vec<(Token, usize)>;

/// The letter that stands at `at`, with or without braces, and its number of tokens.
fn letter_at(tokens: &Tokens, at: usize) -> Option<(&str, usize)> {
    let token = |i: usize| tokens.get(at + i).map(|(token, _)| token);
    match (token(0)?, token(1), token(2)) {
        (Token::Name(name), ..) => Some((name, 1)),
        (Token::Symbol("{"), Some(Token::Name(name)), Some(Token::Symbol("}"))) => Some((name, 3)),
        _ => None,
    }
}

/// The variable of the differential that begins at `at`, and its number of tokens. A d in a script is a letter.
fn differential_at(tokens: &Tokens, at: usize) -> Option<(String, usize)> {
    let before = |back: usize| at.checked_sub(back).map(|i| &tokens[i].0);
    let is_a_script = |token: Option<&Token>| matches!(token, Some(Token::Symbol("^" | "_")));
    let ("d", first) = letter_at(tokens, at)? else { return None };
    if is_a_script(before(1)) || (first == 3 && before(1) == Some(&Token::Frac)) {
        return None;
    }
    let (variable, second) = letter_at(tokens, at + first).filter(|(name, _)| *name != "d")?;
    Some((variable.into(), first + second))
}

/// Makes one token of each differential that follows an integral sign.
///
/// With more of them than signs, some d is a letter or belongs to a derivative, and no reading is sure.
pub fn join(tokens: &mut Tokens) -> Result<()> {
    let (mut signs, mut at) = (0, 0);
    let mut waiting = 0;
    while at < tokens.len() {
        if tokens[at].0 == Token::Integral {
            (signs, waiting) = (signs + 1, waiting + 1);
        } else if let Some((variable, length)) = differential_at(tokens, at).filter(|_| signs > 0) {
            if waiting == 0 {
                return Err(Error::unsupported("an integral with more differentials than signs"));
            }
            waiting -= 1;
            tokens[at].0 = Token::Differential(variable);
            tokens.drain(at + 1..at + length);
        }
        at += 1;
    }
    Ok(())
}
