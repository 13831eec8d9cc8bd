//! The range of a summation sign.

use crate::syntax::Expr;

/// The index of a sum and its limits. No end means infinity.
#[derive(Clone)]
pub struct Range {
    pub index: String,
    pub start: Expr,
    pub end: Option<Expr>,
}
