//! The range of a summation sign.

use crate::syntax::Expr;

/// The index of a sum and its limits. No end means infinity.
#[derive(Clone)]
pub struct Range {
    pub index: String,
    pub start: Expr,
    pub end: Option<Expr>,
}

/// The start of a range that comes from minus infinity. It is no integer, so no other range has it.
pub fn minus_infinity() -> Expr {
    Expr::number((i64::MIN + 1, 2))
}
