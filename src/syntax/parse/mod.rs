//! One grammar for plain text, LaTeX, OEIS, pasted Unicode and the languages of six algebra systems.
//!
//! The notations overlap and people mix them, so the lexer reduces them all to the same
//! few tokens, and one recursive descent reads those; start at `grammar`. Where systems differ, the
//! `dialect` that the text shows decides, with its table in `names`. What has two readings is refused.

mod ambiguity;
mod assumptions;
mod calls;
mod defined;
mod dialect;
mod differentials;
mod dots;
mod factors;
mod foreign;
mod grammar;
mod harmonic_sums;
mod integrals;
mod iterators;
mod lexer;
mod limits;
mod lookup;
mod names;
mod noise;
mod parser;
mod range;
mod restrictions;
mod scripts;
mod stacks;
mod statement;
mod sums;
mod symbol;
mod token;
mod unicode;
mod words;
mod zeta;

use super::Expr;
use crate::base::error::Result;

pub use assumptions::{Assumption, Parsed};
pub use symbol::{Head, Symbol};
pub use words::{GREEK, TYPE_SIZES, is_plain_letter, is_reserved};

/// Where a text stands.
#[derive(Clone, Copy, Default)]
pub struct Context<'a> {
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
    parse_in(text, Context::default())
}

pub fn parse_in(text: &str, context: Context) -> Result<Expr> {
    read(text, context)?.checked(1)
}

/// Also returns what was assumed.
pub fn read(text: &str, context: Context) -> Result<Parsed> {
    parser::Parser::new(text, context)?.whole()
}
