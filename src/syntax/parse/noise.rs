//! What other systems write around a sum, and what does not change it.

use super::token::Token;
use super::words::keyword;

/// Calls that only ask a system for the value.
const REQUESTS: [&str; 5] = [".doit(", ".evalf(", ".simplify(", ".n(", ".numerical_approx("];

/// What Python may put before a name.
const MODULES: [&str; 5] = ["sympy.", "sym.", "smp.", "sp.", "S."];

fn after<'a>(text: &'a [char], start: &str) -> Option<&'a [char]> {
    let length = start.chars().count();
    text.iter().take(length).copied().eq(start.chars()).then(|| &text[length..])
}

fn past(text: &[char], skipped: impl Fn(&char) -> bool) -> &[char] {
    &text[text.iter().take_while(|c| skipped(c)).count()..]
}

/// From the bracket that closes the group which is open.
fn closing(text: &[char]) -> Option<&[char]> {
    let mut depth = 0;
    let at = text.iter().position(|&c| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth < 0
    })?;
    Some(&text[at..])
}

/// The length of what can be passed over here: an empty group, a request for the value, a module, or Mathematica's options.
pub fn length(text: &[char]) -> Option<usize> {
    let rest = match text[0] {
        '{' => after(text, "{}")?,
        '.' => &closing(REQUESTS.iter().find_map(|request| after(text, request))?)?[1..],
        's' | 'S' => {
            let name = MODULES.iter().find_map(|module| after(text, module))?;
            Some(name).filter(|name| name.first().is_some_and(char::is_ascii_alphabetic))?
        }
        '/' => {
            let word = past(after(text, "//")?, |c| *c == ' ');
            ["N", "Simplify", "FullSimplify"].iter().find_map(|request| after(word, request))?
        }
        ',' => {
            let name = past(&text[1..], |c| c.is_ascii_alphabetic() || " \"".contains(*c));
            closing(["->", "\\[Rule]", "→"].iter().find_map(|arrow| after(name, arrow))?)?
        }
        _ => return None,
    };
    Some(text.len() - rest.len())
}

/// `{\rm Li}` or Mathematica's `\[Infinity]`, with its length.
pub fn wrapped_word(text: &[char]) -> Option<(Token, usize)> {
    let (open, close) = match text[0] {
        '{' => ("{\\rm ", "}"),
        '\\' => ("\\[", "]"),
        _ => return None,
    };
    let inside = past(after(text, open)?, |c| *c == ' ' && close == "}");
    let word: String = inside.iter().take_while(|c| c.is_ascii_alphabetic()).collect();
    let rest = after(&inside[word.len()..], close)?;
    Some((keyword(&word)?, text.len() - rest.len()))
}

/// The name of `a_1` or `a_{1}` and its number of tokens, if that stands at `at` and is no script itself.
fn numbered_letter(tokens: &[(Token, usize)], at: usize) -> Option<(String, usize)> {
    let token = |i: usize| tokens.get(at + i).map(|(token, _)| token);
    let (Token::Name(letter), Token::Symbol("_")) = (token(0)?, token(1)?) else { return None };
    match (token(2)?, token(3), token(4)) {
        _ if at > 0 && matches!(tokens[at - 1].0, Token::Symbol("^" | "_")) => None,
        (Token::Number(n), ..) if n.len() == 1 => Some((format!("{letter}_{n}"), 3)),
        (Token::Symbol("{"), Some(Token::Number(n)), Some(Token::Symbol("}"))) => {
            Some((format!("{letter}_{n}"), 5))
        }
        _ => None,
    }
}

/// Makes one token of a letter such as `a_1`, throughout, if it stands in the range of a sum.
pub fn join_indices(tokens: &mut Vec<(Token, usize)>) {
    let Some(first_sum) = tokens.iter().position(|(token, _)| *token == Token::Sum) else { return };
    let found: Vec<_> = (0..tokens.len()).filter_map(|at| Some((at, numbered_letter(tokens, at)?))).collect();
    let mut indices = Vec::new();
    for (at, (name, length)) in found.iter().filter(|(at, _)| *at > first_sum) {
        if let Some((Token::Symbol("=" | "," | "<" | "<=" | ">" | ">=" | "in"), _)) = tokens.get(at + length)
        {
            indices.push(name);
        }
    }
    for (at, (name, length)) in found.iter().rev().filter(|(_, (name, _))| indices.contains(&name)) {
        tokens[*at].0 = Token::Name(name.clone());
        tokens.drain(at + 1..at + length);
    }
}

/// Takes the braces off a function, as in `{\psi}'(x)`, and off a name with scripts that arguments follow,
/// as MathType sets `{L_n}(2)`.
pub fn unwrap_names(tokens: &mut Vec<(Token, usize)>) {
    let is = |at: usize, symbol| tokens.get(at).is_some_and(|(token, _)| *token == Token::Symbol(symbol));
    // For each open brace: its place, and the number of arguments that a command still needed there.
    let (mut open, mut needed, mut dropped) = (Vec::new(), 0, Vec::new());
    for (at, (token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Frac | Token::Stack(_) => needed = 2,
            Token::Symbol("^" | "_" | "bar") | Token::Radical => needed = 1,
            Token::Symbol("{") => open.push((at, std::mem::take(&mut needed))),
            Token::Symbol("}") => {
                let Some((start, before)) = open.pop() else { continue };
                let is_name =
                    matches!(tokens[start + 1].0, Token::Name(_) | Token::Func(_)) && is(start + 2, "_");
                let is_one_script =
                    at == start + 4 || (is(start + 3, "{") && (start + 4..at - 1).all(|i| !is(i, "}")));
                let is_function = at == start + 2 && matches!(tokens[start + 1].0, Token::Func(_));
                if before == 0 && (is_function || (is_name && is_one_script && is(at + 1, "("))) {
                    dropped.extend([start, at]);
                }
                needed = before.max(1) - 1;
            }
            _ => needed = needed.max(1) - 1,
        }
    }
    dropped.sort_unstable();
    dropped.into_iter().rev().for_each(|at| drop(tokens.remove(at)));
}
