//! Conditions under a summation sign that leave terms out: `k \ne m`, `k odd`, `i+j = n`.
//!
//! Each is met by changing the ranges, so a term that is left out is never evaluated.

use super::parser::Parser;
use super::range::{Range, minus_infinity};
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func, exact_value};

pub enum Restriction {
    Without {
        index: String,
        value: Expr,
    },
    Parity {
        index: String,
        remainder: i32,
    },
    /// `first + second = total`.
    Total {
        first: String,
        second: String,
        total: Expr,
    },
}

pub fn several() -> Error {
    Error::unsupported("a summation sign with such conditions")
}

/// A number if it is one, so that a series has a plain start.
fn folded(limit: Expr) -> Expr {
    exact_value(&limit, &[]).ok().flatten().map_or(limit, Expr::number)
}

impl Restriction {
    pub fn indices(&self) -> Vec<&String> {
        match self {
            Self::Without { index, .. } | Self::Parity { index, .. } => vec![index],
            Self::Total { first, second, .. } => vec![first, second],
        }
    }
}

/// Drops the range of `second`, which the total decides, and returns its value.
fn eliminate(ranges: &mut Vec<Range>, first: &str, second: &str, total: &Expr) -> Result<Expr> {
    let dropped = ranges.remove(ranges.iter().position(|range| range.index == second).ok_or_else(several)?);
    let kept = ranges.iter_mut().find(|range| range.index == first).ok_or_else(several)?;
    if dropped.end.is_some() || kept.end.is_some() || dropped.start.uses(first) || kept.start.uses(second) {
        return Err(several());
    }
    kept.end = Some(total.clone().minus(dropped.start));
    Ok(total.clone().minus(Expr::var(first)))
}

/// The sum of `body` over one range, with at most one restriction of its index.
fn over_one(body: Expr, Range { index, start, end }: Range, restriction: Option<&Restriction>) -> Expr {
    match restriction {
        Some(Restriction::Without { value, .. }) => {
            let (below, above) = (value.clone().shifted(-1), value.clone().shifted(1));
            let first_end = end.clone().map_or(below.clone(), |end| Expr::Call(Func::Min, vec![below, end]));
            let second_start = if start == minus_infinity() {
                above
            } else {
                Expr::Call(Func::Max, vec![above, start.clone()])
            };
            let first = body.clone().summed(&index, start, Some(folded(first_end)));
            Expr::Add(vec![first, body.summed(&index, folded(second_start), end)])
        }
        // k = 2j + r lies in a..b where j lies in floor((a+1-r)/2)..floor((b-r)/2).
        Some(Restriction::Parity { remainder, .. }) => {
            let half = |x: Expr| folded(Expr::Call(Func::Floor, vec![x.over(Expr::number(2))]));
            let body = body.with(&index, &Expr::number(2).times(Expr::var(&index)).shifted(*remainder));
            let first = if start == minus_infinity() { start } else { half(start.shifted(1 - remainder)) };
            body.summed(&index, first, end.map(|end| half(end.shifted(-remainder))))
        }
        _ => body.summed(&index, start, end),
    }
}

/// The sum of `body` over the ranges, the outermost first.
pub fn restricted(mut body: Expr, mut ranges: Vec<Range>, restrictions: &[Restriction]) -> Result<Expr> {
    for restriction in restrictions {
        if let Restriction::Total { first, second, total } = restriction {
            body = body.with(second, &eliminate(&mut ranges, first, second, total)?);
        }
    }
    while let Some(range) = ranges.pop() {
        let own: Vec<_> = restrictions.iter().filter(|each| each.indices().contains(&&range.index)).collect();
        if own.len() > 1 {
            return Err(several());
        }
        body = over_one(body, range, own.first().copied());
    }
    Ok(body)
}

impl Parser<'_> {
    /// Passes a restriction, if one comes next.
    pub fn restriction(&mut self) -> Result<Option<Restriction>> {
        let next: Vec<Token> = self.rest().take(4).cloned().collect();
        let mut pass = |count| (0..count).for_each(|_| drop(self.advance()));
        Ok(Some(match &next[..] {
            [Token::Name(index), Token::Symbol(word @ ("odd" | "even")), ..] => {
                pass(2);
                Restriction::Parity { index: index.clone(), remainder: i32::from(*word == "odd") }
            }
            [Token::Name(index), Token::Symbol("!="), ..] => {
                pass(2);
                Restriction::Without { index: index.clone(), value: self.additive()? }
            }
            [Token::Name(first), Token::Symbol("+"), Token::Name(second), Token::Symbol("=")] => {
                pass(4);
                Restriction::Total { first: first.clone(), second: second.clone(), total: self.additive()? }
            }
            _ => return Ok(None),
        }))
    }
}
