//! Small steps through LaTeX source.

use std::ops::Range;

/// The token at `at`: a command with its backslash, or one character.
pub fn token(text: &str, at: usize) -> &str {
    let rest = &text[at..];
    let one = |text: &str| text.chars().next().map_or(0, char::len_utf8);
    let length = match rest.strip_prefix('\\') {
        Some(name) => 1 + name.bytes().take_while(u8::is_ascii_alphabetic).count().max(one(name)),
        None => one(rest),
    };
    &rest[..length]
}

/// The tokens from `start` on, with their positions.
pub fn tokens(text: &str, start: usize) -> impl Iterator<Item = (usize, &str)> {
    let step = move |at: usize| (at < text.len()).then(|| (at, token(text, at)));
    std::iter::successors(step(start), move |(at, token)| step(at + token.len()))
}

/// The names of all commands, with their positions.
pub fn commands(text: &str) -> impl Iterator<Item = (usize, &str)> {
    tokens(text, 0).filter_map(|(at, token)| Some((at, token.strip_prefix('\\')?)))
}

pub fn skip_spaces(text: &str, at: usize) -> usize {
    text.len() - text[at..].trim_start().len()
}

/// The inside of the `{...}` that follows `at`. No argument goes past an empty line.
pub fn group(text: &str, at: usize) -> Option<Range<usize>> {
    let start = skip_spaces(text, at);
    let mut depth = 0;
    for (at, token) in tokens(text, start) {
        depth += i32::from(token == "{") - i32::from(token == "}");
        if depth <= 0 || text[at..].starts_with("\n\n") {
            return (at > start && depth == 0).then_some(start + 1..at);
        }
    }
    None
}

/// A group or a single token, and the position after it.
pub fn argument(text: &str, at: usize) -> Option<(&str, usize)> {
    let start = skip_spaces(text, at);
    match group(text, start) {
        Some(inside) => Some((&text[inside.clone()], inside.end + 1)),
        None => Some(token(text, start))
            .filter(|token| !["", "{", "}"].contains(token))
            .map(|token| (token, start + token.len())),
    }
}

/// The words of running text, in lower case, without commands and the names that they are given.
pub fn words(text: &str) -> Vec<String> {
    let (mut plain, mut at) = (String::new(), 0);
    while at < text.len() {
        let first = token(text, at);
        at += first.len();
        if ["\\begin", "\\end", "\\label", "\\tag", "\\vspace", "\\hspace"].contains(&first) {
            at = after_groups(text, at + usize::from(text[at..].starts_with('*')), 1);
        }
        plain += if first.starts_with('\\') { " " } else { first };
    }
    plain.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 1).map(str::to_lowercase).collect()
}

pub const SUM_SIGNS: [&str; 2] = ["\\sum", "∑"];

pub fn has_sum(text: &str) -> bool {
    SUM_SIGNS.iter().any(|sign| text.contains(sign))
}

/// Whether the text has an integral.
pub fn has_integral(text: &str) -> bool {
    tokens(text, 0).any(|(_, token)| ["\\int", "\\iint", "\\iiint", "\\oint", "∫"].contains(&token))
}

/// Whether the text seems to have zeta, psi, Li or H, even if it cannot be read.
pub fn has_a_function_of_the_field(text: &str) -> bool {
    let bare: String = text.replace("\\left", "").chars().filter(|c| !"{} \n".contains(*c)).collect();
    ["\\zeta(", "\\psi(", "\\psi'(", "\\psi^(", "Li_", "H_", "H^("].iter().any(|sign| bare.contains(sign))
}

/// Whether the text has `\pmod`, `(mod p)` or the like.
pub fn mentions_a_modulus(text: &str) -> bool {
    let is_one = |word: &str| ["mod", "pmod", "bmod", "modulo", "модулю"].contains(&word);
    text.split(|c: char| !c.is_alphabetic()).any(is_one) || text.contains('模')
}

/// The name of the environment that begins at `at`, its inside, and the position after its end.
pub fn environment(text: &str, at: usize) -> Option<(&str, Range<usize>, usize)> {
    let name = group(text, at + "\\begin".len())?;
    let (begin, end) = (&text[at..=name.end], format!("\\end{{{}}}", &text[name.clone()]));
    let mut depth = 0;
    let (close, _) = tokens(text, at).find(|&(i, _)| {
        depth += i32::from(text[i..].starts_with(begin)) - i32::from(text[i..].starts_with(&end));
        depth == 0
    })?;
    Some((&text[name.clone()], name.end + 1..close, close + end.len()))
}

/// The inside of the short `[...]` that stands right at `at`.
pub fn option(text: &str, at: usize) -> Option<Range<usize>> {
    let length = text[at..].strip_prefix('[')?.bytes().take(40).position(|b| b == b']')?;
    Some(at + 1..at + 1 + length)
}

/// The position after `count` groups, or after as many as there are.
pub fn after_groups(text: &str, at: usize, count: usize) -> usize {
    (0..count).fold(at, |at, _| group(text, at).map_or(at, |inside| inside.end + 1))
}

/// Turns a range into spaces, and keeps its line breaks.
pub fn blank(text: &mut String, range: Range<usize>) {
    let spaces: String = text[range.clone()].bytes().map(|b| if b == b'\n' { '\n' } else { ' ' }).collect();
    text.replace_range(range, &spaces);
}

/// Whether a sign of equality stands anywhere but in a script, in words or under a sign.
pub fn hides_equality(text: &str) -> bool {
    let mut at = 0;
    while at < text.len() {
        let first = token(text, at);
        at += first.len();
        match first {
            "=" | "\\approx" => return true,
            "_" | "^" | "\\text" | "\\mbox" | "\\substack" | "\\underset" => at = after_groups(text, at, 1),
            _ => {}
        }
    }
    false
}

/// Whether a sign of equality stands outside all braces.
pub fn has_equality(text: &str) -> bool {
    let mut depth = 0;
    tokens(text, 0).any(|(_, token)| {
        depth += i32::from(token == "{") - i32::from(token == "}");
        depth == 0 && ["=", "\\approx", "\\overset", "\\stackrel"].contains(&token)
    })
}

/// The rest of a display as running text, with its mathematics between dollars.
pub fn as_prose(rest: &str) -> String {
    let (mut text, mut at) = (String::from(" $"), 0);
    while at < rest.len() {
        let first = token(rest, at);
        at += first.len();
        match group(rest, at).filter(|_| ["\\text", "\\mbox", "\\textrm"].contains(&first)) {
            Some(inside) => {
                text += &format!(" $ {} $ ", &rest[inside.clone()]);
                at = inside.end + 1;
            }
            None if ["\\end", "\\label", "\\tag"].contains(&first) => at = after_groups(rest, at, 1),
            None if ["\\nonumber", "\\notag", "\\qedhere"].contains(&first) => {}
            None if ["\\quad", "\\qquad", "\\\\", "&", "\\forall", ";"].contains(&first) => text += " $ $ ",
            None => text += first,
        }
    }
    text + " $ "
}
