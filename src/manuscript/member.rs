//! One side of an identity.

use super::chains::{Part, Relation};
use super::displays::Display;
use super::scan::has_sum;
use crate::error::{Error, Result};
use crate::files::Lines;
use crate::numeric::decimal::Decimal;
use crate::syntax::{Dialect, Expr, parse_in};
use std::ops::{Range, RangeInclusive};

#[derive(Debug)]
pub enum Content {
    Exact(Expr),
    /// Digits that claim only to be right as far as they go.
    Digits(Decimal),
}

pub struct Member {
    pub lines: RangeInclusive<usize>,
    /// Its place in the manuscript, once macros are expanded.
    pub(super) span: Range<usize>,
    pub text: String,
    /// What it says, or why it cannot be checked.
    pub content: Result<Content>,
    pub has_sum: bool,
    pub(super) relation: Relation,
    /// Whether it surely belongs to the chain, even after a member that could not be read.
    pub leads_row: bool,
}

/// Reads `0.8289\ldots`, `3.93\times10^{-1}` or `1.202\,056`.
fn digits(text: &str, relation: Relation) -> Option<Decimal> {
    if text.len() > 1_000_000 || text.contains('(') {
        return None;
    }
    let mut bare: String = text.split_whitespace().collect();
    for noise in
        ["\\\\", "\\ldots", "\\cdots", "\\dots", "...", "…", "\\,", "\\;", "\\quad", "~", "&", "{", "}"]
    {
        bare = bare.replace(noise, "");
    }
    let number = bare.replace("\\times10^", "e").replace("\\cdot10^", "e");
    (number.contains('.') || relation == Relation::Approximate).then(|| Decimal::parse(&number))?
}

/// A syntax error that makes sense on one line.
fn with_context(mut error: Error, text: &str) -> Error {
    if let Error::Syntax { message, column, .. } = &mut error {
        let near: String = text.chars().skip(column.saturating_sub(9)).take(24).collect();
        *message = format!(
            "it cannot be read near `{}`: {message}",
            near.split_whitespace().collect::<Vec<_>>().join(" ")
        );
    }
    error
}

/// Mathematics as a document spells it.
pub fn parse_latex(text: &str) -> Result<Expr> {
    parse_in(text, Dialect { latex: true, ..Dialect::default() })
}

/// Whether the text ends in a number in parentheses that is no argument, as in `2\zeta(3) \; (7)`.
fn ends_in_equation_number(text: &str) -> bool {
    let Some((before, number)) = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) else {
        return false;
    };
    number.chars().all(|c| c.is_ascii_digit() || ". ".contains(c)) && parse_latex(before).is_ok()
}

fn content(text: &str, part: &Part) -> Result<Content> {
    let relation = part.relation;
    if let Some(digits) = digits(text, relation) {
        return Ok(Content::Digits(digits));
    }
    let expr = parse_latex(text).map_err(|error| with_context(error, text))?;
    let unknowns = if let Expr::Var(name) = &expr { vec![name.as_str()] } else { expr.unknowns() };
    let has_decimal = text.as_bytes().windows(2).any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit());
    Err(Error::invalid(match relation {
        _ if matches!(&expr, Expr::Var(name) if name == "G") && relation != Relation::Definition => {
            return Ok(Content::Exact(expr));
        }
        _ if !unknowns.is_empty() => format!("it has free parameters: {}", unknowns.join(", ")),
        _ if expr.zeta_with_two_readings().is_some() => {
            "a zeta with these two integers may be Hurwitz's function or a double zeta value".into()
        }
        _ if part.has_gap => {
            "a line break or a wide space divides it, and may not stand for a product".into()
        }
        _ if ends_in_equation_number(text) => "it ends in what may be the number of the equation".into(),
        Relation::Approximate => "it is an approximation with no stated error".into(),
        _ if has_decimal && !expr.has_sum() => {
            "it has a decimal inside a formula, which may be rounded".into()
        }
        _ => return Ok(Content::Exact(expr)),
    }))
}

impl Member {
    pub(super) fn read(display: &Display, part: &Part, lines: &Lines) -> Self {
        let text = &display.text[part.range.clone()];
        Self {
            lines: lines.at(display.offset + part.range.start)
                ..=lines.at(display.offset + part.range.end - 1),
            span: display.offset + part.range.start..display.offset + part.range.end,
            text: text.into(),
            content: content(text, part),
            has_sum: has_sum(text),
            relation: part.relation,
            leads_row: part.leads_row,
        }
    }

    /// Whether it follows `\overset{?}{=}`.
    pub fn is_conjectured(&self) -> bool {
        self.relation == Relation::Conjectured
    }

    pub fn expr(&self) -> Option<&Expr> {
        if let Ok(Content::Exact(expr)) = &self.content { Some(expr) } else { None }
    }

    /// Whether it is only a name, such as `S`, `S_{2,3}` or `A(p,q)`.
    pub fn is_name(&self) -> bool {
        self.content.is_err() && super::names::head(&self.text).is_some()
    }

    /// Takes back its reading, if it has one.
    pub fn doubt(&mut self, why: &str) {
        if self.content.is_ok() {
            self.content = Err(Error::invalid(why));
        }
    }
}
