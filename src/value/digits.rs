//! The correctly rounded digits of an expression, real or complex.

use super::{complex_to_accuracy, patience};
use crate::base::error::{Error, Result};
use crate::formula::Formula;
use crate::numeric::decimal::{round_ball, round_exact};
use crate::numeric::precision::bits_of_digits;
use crate::numeric::{Ball, Complex, Mag};
use crate::syntax::{Expr, exact_value};

pub struct Digits {
    pub text: String,
    /// The proved error of the value before it was rounded.
    pub bound: Mag,
    /// Whether the whole value could not be told from zero, and is not proved to be zero.
    pub near_zero: bool,
    /// The ball that they come from, unless they are those of a fraction.
    pub ball: Option<Complex>,
}

/// The exact value of an expression with a finite sum in it, if it can be written without one.
fn exact_form(expr: &Expr) -> Option<Formula> {
    expr.find(&|node| matches!(node, Expr::Sum { end: Some(_), .. }))?;
    Formula::of_constant(expr).ok().filter(|formula| !formula.to_expr().has_sum())
}

pub fn digits(expr: &Expr, digits: u32) -> Result<Digits> {
    let summed = || exact_form(expr)?.as_rational().cloned();
    if let Some(exact) = exact_value(expr, &[])?.or_else(summed) {
        return Ok(Digits {
            text: round_exact(&exact, digits),
            bound: Mag::ZERO,
            near_zero: false,
            ball: None,
        });
    }
    // Only the last and longest try may take a part for zero.
    let last = patience(expr);
    for extra in [16, 256, last] {
        let value = complex_to_accuracy(expr, bits_of_digits(digits) + extra)?;
        let near_zero = value.re.contains_zero() && value.imaginary().contains_zero();
        let is_narrow =
            value.rad().exponent() < value.upper().exponent().max(0) - i64::from(last.min(2000) / 2);
        let is_zero = |part: &Ball| {
            part.is_exact_zero() || (part.contains_zero() && is_narrow && (extra == last || near_zero))
        };
        let part = |part: &Ball| {
            if is_zero(part) { Some(round_exact(&0.into(), digits)) } else { round_ball(part, digits) }
        };
        let text =
            match (part(&value.re), Some(value.imaginary()).filter(|im| !is_zero(im)).map(|im| part(&im))) {
                (Some(re), None) => re,
                (Some(re), Some(Some(im))) => format!("{re} + {im}*I").replace("+ -", "- "),
                _ if value.is_finite() => continue,
                _ => break,
            };
        let bound = value.rad();
        return Ok(Digits { text, bound, near_zero: near_zero && !bound.is_zero(), ball: Some(value) });
    }
    Err(Error::PrecisionExhausted(
        "the expression is undefined, too large, or too near a rounding boundary for its digits to be decided".into(),
    ))
}
