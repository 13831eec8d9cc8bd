//! Deciding whether two expressions, or an expression and some digits, have one value.

use crate::base::error::{Error, Result};
use crate::formula::Formula;
use crate::numeric::decimal::{Decimal, Fit, LONGEST_DOUBLE, round_exact};
use crate::numeric::precision::{bits_of_digits, narrow_to};
use crate::numeric::{Ball, Complex, Mag};
use crate::syntax::{Constant, Expr};
use crate::value;
use serde::Serialize;
use std::fmt;

/// The least number of digits to which an identity is checked.
pub const LEAST_DIGITS: u32 = 60;

/// The bits that tell `expr` from its neighbours: long integers can fit many digits by design,
/// and high powers can make a part of it tiny.
pub fn bits_for(expr: &Expr) -> u32 {
    let height = Formula::expand(expr).height_bits().max(expr.height_bits());
    // Where no sum binds them, these letters are the imaginary unit, whose exponentials hide nothing.
    let unit = Expr::Const(Constant::I);
    let detail = expr.with("I", &unit).with("i", &unit).detail_bits();
    bits_of_digits(LEAST_DIGITS) + (2 * height.min(1 << 15)).max(detail)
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

/// Whether two values from [`evaluate`] are one. Balls that overlap must also be narrow.
pub fn agreement(a: &Complex, b: &Complex) -> Fit {
    if !(a - b).lower().is_zero() {
        return Fit::No;
    }
    let is_blank = |value: &Complex| value.lower().is_zero();
    let allowed = a.lower().max(b.lower()).shift(-i64::from(bits_of_digits(LEAST_DIGITS)) + 4);
    match (is_blank(a) && is_blank(b)) || a.rad() + b.rad() <= allowed {
        true => Fit::Yes,
        false => Fit::Unsure("its terms cancel further than they could be computed"),
    }
}

/// Whether `difference` is zero, to far below the smallest of its terms.
pub fn is_zero(difference: &Formula) -> Result<bool> {
    let expr = difference.to_expr();
    let mut smallest = Mag::ONE;
    for (monomial, coefficient) in difference.terms() {
        let term = value::at_precision(&monomial.to_expr(), 64)?.lower() * Mag::of_rational(coefficient);
        smallest = if term < smallest && !term.is_zero() { term } else { smallest };
    }
    let bits = bits_for(&expr);
    let radius = smallest.shift(-i64::from(bits));
    let ball = narrow_to(radius, bits + 80, |prec| {
        let value = value::at_precision(&expr, prec)?;
        // A value that is not zero needs no more work.
        Ok(if value.lower().is_zero() { Ball::zero(64).widen(value.rad()) } else { Ball::of(1, 64) })
    })?;
    if ball.rad() > radius {
        return Err(Error::PrecisionExhausted("it is undefined or too large".into()));
    }
    Ok(ball.contains_zero())
}

/// Where a printed value stands, which decides how it may have been shortened.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printed {
    /// It may be cut off instead of rounded.
    InText,
    /// A short one may be cut off, or may be a double.
    InTable,
}

/// Whether `digits` are those of `value`.
pub fn digits_fit(value: &Complex, digits: &Decimal, printed: Printed) -> Fit {
    if !value.imaginary().contains_zero() {
        return Fit::No;
    }
    let is_short = digits.digits() <= LONGEST_DOUBLE;
    let is_double = || value.re.mid().to_rational().is_some_and(|mid| digits.is_double_of(&mid));
    match digits.fit(&value.re, printed == Printed::InText || is_short) {
        Fit::No if printed == Printed::InTable && is_short && is_double() => {
            Fit::Unsure("it is the nearest double, whose last digits are not those of the sum")
        }
        Fit::No if printed == Printed::InText && digits.is_bare_zero() && value.upper() < Mag::ONE => {
            Fit::Unsure("it is an approximation with no stated error")
        }
        fit => fit,
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_real_exponent_asks_for_many_bits() {
        let bits = |text| bits_for(&crate::syntax::parse(text).unwrap());
        assert!(bits("polylog(2,1-exp(-2*I*asin(sqrt(57/23)/2)))") < 400);
        assert!(bits("1+exp(-3000*i)") < 400);
        assert!(bits("1+exp(-3000)") > 4400);
        assert!(bits("1+sum(exp(-3000*i), i=1..2)") > 4400);
    }
}
