//! One side of an identity.

use super::chains::{Part, Relation};
use super::displays::Display;
use crate::error::{Error, Result};
use crate::expr::{Dialect, Expr, parse_in};
use crate::files::Lines;
use crate::numeric::decimal::Decimal;
use std::ops::RangeInclusive;

#[derive(Debug)]
pub enum Content {
    Exact(Expr),
    /// Digits that claim only to be right as far as they go.
    Digits(Decimal),
}

pub struct Member {
    pub lines: RangeInclusive<usize>,
    /// What it says, or why it cannot be checked.
    pub content: Result<Content>,
    pub has_sum: bool,
    /// Whether it follows `\overset{?}{=}`.
    pub conjectured: bool,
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

fn content(text: &str, relation: Relation) -> Result<Content> {
    if let Some(digits) = digits(text, relation) {
        return Ok(Content::Digits(digits));
    }
    let expr = parse_in(text, Dialect { latex: true, ..Dialect::default() })
        .map_err(|error| with_context(error, text))?;
    let unknowns = if let Expr::Var(name) = &expr { vec![name.as_str()] } else { expr.unknowns() };
    let has_decimal = text.as_bytes().windows(2).any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit());
    Err(Error::invalid(match relation {
        _ if matches!(&expr, Expr::Var(name) if name == "G") && relation != Relation::Definition => {
            return Ok(Content::Exact(expr));
        }
        _ if !unknowns.is_empty() => format!("it has free parameters: {}", unknowns.join(", ")),
        _ if text
            .as_bytes()
            .windows(3)
            .any(|w| b"^_".contains(&w[0]) && w[1].is_ascii_digit() && w[2].is_ascii_digit()) =>
        {
            "a script of several digits has no braces, so TeX raises or lowers only the first".into()
        }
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
            content: content(text, part.relation),
            has_sum: text.contains("\\sum"),
            conjectured: part.relation == Relation::Conjectured,
            leads_row: part.leads_row,
        }
    }
}
