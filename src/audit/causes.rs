//! Why a statement was not checked: in a sentence for its author, and as one of a few causes for a long report.

use crate::base::error::Error;

/// A part of a reason, and the cause that it shows. The first that fits is taken.
const CAUSES: [(&str, &str); 29] = [
    ("an integral", "an integral is not evaluated"),
    ("a limit is not", "a limit is not evaluated"),
    ("infinite product", "an infinite product is not evaluated"),
    ("derivative", "a derivative is not evaluated"),
    ("never closed", "mathematics is never closed"),
    ("dots", "dots stand for terms"),
    ("unknown command", "a command is not known"),
    ("unknown name", "a name is not known"),
    ("this is ambiguous", "a notation has two readings"),
    ("cannot be read near", "a notation is not read"),
    ("one side only", "a letter stands on one side only"),
    ("has no definition", "a name has no definition"),
    ("the definition of", "a definition could not be read, or belongs to another part of the text"),
    ("anew", "a name may be defined anew"),
    ("meaning", "a function may not be the usual one"),
    ("usual function", "a function may not be the usual one"),
    ("only if", "it holds only where its letters are tied"),
    ("convention", "it holds only under another convention"),
    ("in words", "a value is given in words"),
    ("approximation", "an approximation states no error"),
    ("outside the mathematics", "a sum stands outside the mathematics that is read"),
    ("cannot be followed", "a file cannot be followed"),
    ("go on", "a formula may go on elsewhere"),
    ("not supported", "a sum or a function is beyond what can be computed"),
    ("the limit is", "a sum or a function is beyond what can be computed"),
    ("takes over", "it takes too long"),
    ("has no value", "a side has no value where it was tried"),
    ("condition", "its conditions were not understood, or leave too few values"),
    ("holds at", "it could be tried at too few values"),
];

pub fn cause(reason: &str) -> &'static str {
    CAUSES.iter().find(|(part, _)| reason.contains(part)).map_or("another cause", |(_, cause)| cause)
}

/// `k'3` is the index k of the third definition, to us. To its author it is k.
fn without_inner_numbers(text: &str) -> String {
    let mut parts = text.split('\'');
    let first = parts.next().unwrap_or("").to_string();
    parts.fold(first, |text, part| match part.trim_start_matches(|c: char| c.is_ascii_digit()) {
        rest if rest.len() < part.len() => text + rest,
        _ => text + "'" + part,
    })
}

/// An error on one line, without advice that is meant for `eval`.
pub fn reason(error: &Error) -> String {
    let brief = without_inner_numbers(&error.brief());
    match brief.split_once("; start past it with") {
        Some((pole, _)) => pole.into(),
        None => brief,
    }
}
