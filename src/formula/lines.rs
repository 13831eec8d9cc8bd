//! Expressions of the first degree in a letter, with any constants as coefficients.

use super::Formula;
use crate::syntax::Expr;

/// The a of a x + b, if the expression is plainly that.
pub fn slope(line: &Expr, x: &str) -> Option<Formula> {
    match line {
        _ if !line.uses(x) => Some(Formula::default()),
        Expr::Var(_) => Some(Formula::constant(1)),
        Expr::Neg(size) => Some(slope(size, x)?.scaled(-1)),
        Expr::Add(terms) => terms.iter().map(|term| slope(term, x)).sum(),
        Expr::Div(top, bottom) if !bottom.uses(x) => {
            Some(&slope(top, x)? * &Formula::of_constant(&Expr::number(1).over((**bottom).clone())).ok()?)
        }
        Expr::Mul(factors) if factors.iter().filter(|factor| factor.uses(x)).count() == 1 => {
            let own = |factor: &Expr| {
                if factor.uses(x) { slope(factor, x) } else { Formula::of_constant(factor).ok() }
            };
            factors.iter().try_fold(Formula::constant(1), |product, factor| Some(&product * &own(factor)?))
        }
        _ => None,
    }
}
