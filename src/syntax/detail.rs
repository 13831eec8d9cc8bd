//! How far down in its digits the value of an expression can hide a part of it.
//!
//! The sum of 1/(100000k+1)^70 from 0 agrees with 1 to 350 digits. A comparison that looks no
//! further than that has not seen the sum, so comparisons add this estimate to their precision.

use super::{Constant, Expr, Func, exact_value};

/// Comparisons get slow past this many bits.
const MOST_DETAIL: f64 = 16384.0;
/// An integrand takes every size on its range, so its powers hide little, and a quadrature is slow sooner.
const MOST_IN_AN_INTEGRAL: f64 = 96.0;
/// What a constant or a small index counts for.
const SMALL: f64 = 2.0;
/// The most that an index counts for in an exponent.
const LATE: f64 = 4096.0;

impl Expr {
    /// About the bits of the longest number that multiplying the expression out would make.
    pub fn detail_bits(&self) -> u32 {
        detail(self, SMALL).min(MOST_DETAIL) as u32
    }
}

/// The absolute value of a plain number.
fn size(expr: &Expr) -> Option<f64> {
    Some(exact_value(expr, &[]).ok()??.to_f64().abs().min(MOST_DETAIL))
}

/// Whether i is a factor of it. Such an exponent turns a number, and does not make it small.
fn is_a_multiple_of_i(expr: &Expr) -> bool {
    match expr {
        Expr::Mul(factors) => factors.iter().filter(|factor| is_a_multiple_of_i(factor)).count() == 1,
        Expr::Neg(top) | Expr::Div(top, _) => is_a_multiple_of_i(top),
        _ => *expr == Expr::Const(Constant::I),
    }
}

/// `index` is the bits of the first values of the index.
fn detail(expr: &Expr, index: f64) -> f64 {
    let each = || expr.children().into_iter().map(|child| detail(child, index));
    let bits = match expr {
        Expr::Int(n) => n.significant_bits().into(),
        Expr::Const(_) => SMALL,
        Expr::Var(_) => index,
        Expr::Mul(_) | Expr::Div(..) => each().sum(),
        Expr::Pow(_, exponent) if is_a_multiple_of_i(exponent) => each().sum(),
        Expr::Pow(base, exponent) => match size(exponent) {
            Some(power) => power.ceil() * detail(base, index),
            None => each().sum::<f64>() + detail(base, index) * index.exp2().min(LATE),
        },
        Expr::Sum { start, end, body, .. } => {
            let limits = [start].into_iter().chain(end).map(|limit| detail(limit, index));
            detail(body, limits.fold(SMALL, f64::max))
        }
        Expr::Integral(_) => each().fold(0.0, f64::max).min(MOST_IN_AN_INTEGRAL),
        Expr::Call(Func::Exp, arguments) if is_a_multiple_of_i(&arguments[0]) => detail(&arguments[0], index),
        Expr::Call(Func::Exp, arguments) => {
            SMALL * size(&arguments[0]).unwrap_or_else(|| detail(&arguments[0], index).exp2())
        }
        Expr::Call(Func::Harmonic | Func::Hbar | Func::Odd, arguments) => {
            arguments.get(1).and_then(size).unwrap_or(1.0) * (detail(&arguments[0], index) + 1.0)
        }
        Expr::Call(Func::Factorial | Func::Factorial2 | Func::Gamma | Func::Binomial, arguments) => {
            let bits = detail(&arguments[0], index);
            bits * size(&arguments[0]).unwrap_or(bits.exp2().min(LATE))
        }
        Expr::Call(Func::Psi | Func::Zeta | Func::Beta | Func::Eta | Func::Polylog, arguments) => {
            let point = arguments.get(1).map_or(SMALL, |point| detail(point, index));
            (size(&arguments[0]).unwrap_or(0.0) + 1.0) * point
        }
        Expr::Call(Func::M | Func::Mzv | Func::Mhz, arguments) => {
            SMALL * arguments.iter().filter_map(size).sum::<f64>()
        }
        _ => each().fold(0.0, f64::max),
    };
    bits.min(MOST_DETAIL)
}
