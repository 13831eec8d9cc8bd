//! The numerical value of a printed formula, as a ball.
//!
//! Start at [`at_precision`], which walks the expression in `evaluator`. `trig`, `special`, `polylog`, `multiple` and `finite` have its
//! functions. Only `sums`, for the infinite sums and the integrals that a user wrote, calls the direct route. `digits` rounds the result.

mod digits;
mod evaluator;
mod finite;
mod multiple;
mod polylog;
mod special;
mod sums;
mod trig;

use crate::base::error::{Error, Result};
use crate::numeric::precision::{narrow_to, refine};
use crate::numeric::{Ball, Complex, Mag};
use crate::syntax::Expr;
use evaluator::Evaluator;

pub use digits::{Digits, digits};
pub use sums::{integral, real_value, series};

/// `expr` at a working precision of `prec` bits. Cancellation may leave the ball wider.
pub fn at_precision(expr: &Expr, prec: u32) -> Result<Complex> {
    Evaluator::new([expr], prec).value(expr)
}

fn real_part(expr: &Expr, value: Complex) -> Result<Ball> {
    if value.im.is_some_and(|im| !im.contains_zero()) {
        return Err(Error::invalid(format!("{expr:#} is not real")));
    }
    Ok(value.re)
}

/// Extra bits to spend before giving up on telling `expr` from zero. Its terms cancel
/// about as far as its integers are long.
pub fn patience(expr: &Expr) -> u32 {
    // A quadrature costs about the square of its precision, and many an integral is 0 by symmetry.
    let least = if expr.has_integral() { 256 } else { 2048 };
    least + (4 * expr.height_bits().min(1 << 16)).max(2 * expr.detail_bits())
}

/// A real `expr` to `bits` correct bits, unless it cannot be told from zero.
pub fn to_accuracy(expr: &Expr, bits: u32) -> Result<Ball> {
    refine(bits, patience(expr), |prec| real_part(expr, at_precision(expr, prec)?))
}

/// A real `expr` with an error of at most `radius`, if a precision of `bits` and more gets there.
pub fn to_radius(expr: &Expr, bits: u32, radius: Mag) -> Result<Ball> {
    narrow_to(radius, bits, |prec| real_part(expr, at_precision(expr, prec)?))
}

/// `expr` with `bits` correct bits in its larger part, unless it cannot be told from zero.
pub fn complex_to_accuracy(expr: &Expr, bits: u32) -> Result<Complex> {
    let mut last = Complex::unknown(bits);
    refine(bits, patience(expr), |prec| {
        last = at_precision(expr, prec)?;
        let imaginary = last.imaginary();
        let larger = if imaginary.lower() > last.re.lower() { &imaginary } else { &last.re };
        Ok(larger.centre().widen(last.rad()))
    })?;
    Ok(last)
}

/// Non-zero real constants, each to `bits` correct bits, sharing their polygamma values.
pub fn constants(list: &[Expr], bits: u32) -> Result<Vec<Ball>> {
    // Few precisions, so that the searches of a build share the cached values.
    let prec = (bits + 32).next_multiple_of(512);
    let mut evaluator = Evaluator::new(list, prec);
    let constant = |expr: &Expr| {
        let mut ball = real_part(expr, evaluator.value(expr)?)?;
        if ball.accuracy() < i64::from(bits) {
            ball = to_accuracy(expr, bits)?;
        }
        if ball.contains_zero() {
            return Err(Error::invalid(format!("the constant {expr:#} is zero or undefined")));
        }
        Ok(ball)
    };
    list.iter().map(constant).collect()
}
