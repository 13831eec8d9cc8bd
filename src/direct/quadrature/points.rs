//! Recognising a singular point inside the range, so that the range can be cut there.
//!
//! This is only a guess. The germs on its two sides then prove all that is said of it.

use super::integrand::Integrand;
use crate::numeric::Disc;
use crate::syntax::{Constant, Expr, Func};
use rug::Rational;
use std::f64::consts::PI;

const LARGEST_DENOMINATOR: f64 = 10_000.0;
const BITS: u32 = 256;

/// The convergents of the continued fraction of x.
fn convergents(x: f64) -> Vec<Rational> {
    let (mut rest, mut found) = (x, Vec::new());
    let (mut before, mut last) = ((0.0, 1.0), (1.0, 0.0));
    while rest.abs() < 1e12 {
        let whole = rest.floor();
        (before, last) = (last, (whole * last.0 + before.0, whole * last.1 + before.1));
        if last.1 > LARGEST_DENOMINATOR {
            break;
        }
        found.push(Rational::from((last.0 as i64, last.1 as i64)));
        rest = 1.0 / (rest - whole);
    }
    found
}

/// Simple numbers near x: fractions, multiples of pi, square roots, powers of e and logarithms.
fn candidates(x: f64) -> Vec<Expr> {
    let call = |func, q: Rational| Expr::Call(func, vec![Expr::number(q)]);
    let signed = |size: Expr| if x < 0.0 { size.negated() } else { size };
    let mut all: Vec<Expr> = convergents(x).into_iter().map(Expr::number).collect();
    all.extend(
        convergents(x / PI).iter().map(|q| Expr::term(q, vec![Expr::Const(Constant::Pi)], Vec::new())),
    );
    all.extend(convergents(x * x).into_iter().map(|q| signed(call(Func::Sqrt, q))));
    all.extend(convergents(x.abs().ln()).into_iter().map(|q| signed(call(Func::Exp, q))));
    all.extend(convergents(x.exp()).into_iter().filter(|q| *q > 0).map(|q| call(Func::Log, q)));
    all
}

/// A simple number within `distance` of x, at which the integrand is not analytic, and which `is_inside`.
pub fn singular_near(
    integrand: &Integrand,
    x: f64,
    distance: f64,
    is_inside: impl Fn(&Expr) -> bool,
) -> Option<Expr> {
    let is_singular = |point: &Expr| {
        let Ok(value) = (integrand.value)(point, BITS) else { return false };
        (value.re.mid().to_f64() - x).abs() <= distance + 1e-14 * x.abs()
            && integrand.on(&Disc::from(value)).is_err_and(|obstruction| !obstruction.is_on_a_cut)
    };
    candidates(x).into_iter().find(|point| is_singular(point) && is_inside(point))
}
