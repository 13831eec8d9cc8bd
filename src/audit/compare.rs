//! Deciding whether two expressions, or an expression and some digits, have one value.

use crate::error::{Error, Result};
use crate::expr::{Expr, Formula};
use crate::numeric::decimal::{Decimal, round_exact};
use crate::numeric::precision::bits_of_digits;
use crate::numeric::{Ball, Complex};
use crate::value;
use serde::Serialize;
use std::fmt;

/// The least number of digits to which an identity is checked.
pub const LEAST_DIGITS: u32 = 60;

/// The bits that tell `expr` from its neighbours: long integers can fit many digits by design.
pub fn bits_for(expr: &Expr) -> u32 {
    let height = Formula::expand(expr).height_bits().max(expr.height_bits());
    bits_of_digits(LEAST_DIGITS) + 2 * height.min(1 << 15)
}

/// A value with `bits` correct bits, or one that cannot be told from zero.
pub fn evaluate(expr: &Expr, bits: u32) -> Result<Complex> {
    let value = value::complex_to_accuracy(expr, bits)?;
    if !value.is_finite() || value.rad().exponent() > (value.upper().exponent().max(0) - i64::from(bits) / 2)
    {
        return Err(Error::PrecisionExhausted(format!("{:.60} is undefined or too large", expr.to_string())));
    }
    Ok(value)
}

pub fn overlap(a: &Complex, b: &Complex) -> bool {
    a.re.overlaps(&b.re) && a.imaginary().overlaps(&b.imaginary())
}

/// Whether `digits` are those of `value`: rounded or, if `may_be_cut`, cut off.
pub fn has_digits(value: &Complex, digits: &Decimal, may_be_cut: bool) -> bool {
    value.imaginary().contains_zero() && digits.fits(&value.re, may_be_cut)
}

/// A few digits for a message. They are cut to those that the ball backs.
pub fn shown(value: &Complex) -> String {
    let part = |ball: &Ball| {
        let digits = (1..=20).rev().find_map(|digits| crate::numeric::decimal::round_ball(ball, digits));
        digits.unwrap_or_else(|| round_exact(&0.into(), 1))
    };
    match &value.im {
        Some(im) if !im.contains_zero() => format!("{} + {}*I", part(&value.re), part(im)),
        _ => part(&value.re),
    }
}

/// A constant whose coefficient differs between two formulas.
#[derive(Clone, Debug, Serialize)]
pub struct TermChange {
    pub constant: String,
    pub old: String,
    pub new: String,
}

impl fmt::Display for TermChange {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "coefficient of {}: {} -> {}", self.constant, self.old, self.new)
    }
}

pub fn term_changes(old: &Formula, new: &Formula) -> Vec<TermChange> {
    let change = |(constant, old, new): (String, rug::Rational, rug::Rational)| TermChange {
        constant,
        old: old.to_string(),
        new: new.to_string(),
    };
    old.differences(new).into_iter().map(change).collect()
}
