//! One grammar for plain text, LaTeX, Mathematica, Maple, OEIS and pasted Unicode.
//!
//! The notations overlap and people mix them, so the lexer reduces them all to the same
//! few tokens, and one recursive descent reads those.

mod calls;
mod dots;
mod factors;
mod grammar;
mod lexer;
mod limits;
mod noise;
mod scripts;
mod sums;
mod symbols;
mod unicode;
mod words;
mod zeta;

use super::Expr;
use crate::error::Result;

pub use factors::is_plain_letter;
pub use symbols::{Head, Symbol};
pub use words::{GREEK, is_reserved};

#[derive(Clone, Copy, Default)]
pub struct Dialect<'a> {
    /// Names of parameters, which may be longer than one letter.
    pub names: &'a [&'a str],
    /// Whether comparisons, `and`, `or`, `not` and `%` are allowed.
    pub conditions: bool,
    /// Whether the text is from a document, where any run of letters is a product and a script is one digit.
    pub latex: bool,
    /// What the document has defined, the latest last.
    pub symbols: &'a [Symbol],
}

pub fn parse(text: &str) -> Result<Expr> {
    parse_in(text, Dialect::default())
}

pub fn parse_in(text: &str, dialect: Dialect) -> Result<Expr> {
    parse_noting(text, dialect).map(|(expr, _)| expr)
}

/// Also returns a note for each place that has another reading.
pub fn parse_noting(text: &str, dialect: Dialect) -> Result<(Expr, Vec<String>)> {
    grammar::Parser::new(text, lexer::tokens(text, dialect)?, dialect).whole()
}
