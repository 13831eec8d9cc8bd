//! A formula in a real letter, with the range in which it holds.

use crate::syntax::Expr;
use std::fmt;

/// `low` < `of` < `high`. A missing bound is infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub of: Expr,
    pub low: Option<Expr>,
    pub high: Option<Expr>,
    /// Whether `of` may not be 0 either.
    pub lacks_zero: bool,
}

pub struct InRange {
    pub formula: Expr,
    pub range: Range,
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (&self.low, &self.high) {
            (Some(low), Some(high)) => write!(out, "{low:#} < {:#} < {high:#}", self.of),
            (Some(low), None) => write!(out, "{:#} > {low:#}", self.of),
            (None, Some(high)) => write!(out, "{:#} < {high:#}", self.of),
            (None, None) => write!(out, "{:#} is real", self.of),
        }
    }
}
