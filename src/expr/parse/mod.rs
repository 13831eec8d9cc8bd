//! One grammar for plain text, LaTeX, Mathematica, Maple, OEIS and pasted Unicode.
//!
//! The notations overlap and people mix them, so the lexer reduces them all to the same
//! few tokens, and one recursive descent reads those.

mod calls;
mod grammar;
mod lexer;
mod sums;
mod unicode;
mod words;

use super::Expr;
use crate::error::Result;

pub use words::is_reserved;

#[derive(Clone, Copy, Default)]
pub struct Dialect<'a> {
    /// Names of parameters, which may be longer than one letter.
    pub names: &'a [&'a str],
    /// Whether comparisons, `and`, `or`, `not` and `%` are allowed.
    pub conditions: bool,
    /// Whether any run of letters is a product, as in LaTeX.
    pub latex: bool,
}

pub fn parse(text: &str) -> Result<Expr> {
    parse_in(text, Dialect::default())
}

pub fn parse_in(text: &str, dialect: Dialect) -> Result<Expr> {
    grammar::Parser::new(text, lexer::tokens(text, dialect)?, dialect).whole()
}
