//! Between expressions and rational functions in the letters of one sum.

use crate::algebra::{MultiPoly, Quotient};
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, exact_value};

/// The index, and then the parameters in the order of the alphabet.
#[derive(Clone, Debug)]
pub struct Letters(pub Vec<String>);

/// The exponent of a power.
pub fn exponent(expr: &Expr) -> Result<i32> {
    let value = exact_value(expr, &[])?.filter(|n| n.is_integer()).and_then(|n| n.numer().to_i32());
    value.ok_or_else(|| refusal(format!("the exponent {expr:#}, which is not a fixed integer,")))
}

/// For what a formula in letters cannot have, and one case may.
pub fn refusal(what: String) -> Error {
    Error::invalid(format!(
        "{what} is not supported in a formula in letters; give them values with --set (in a spec: `for`)"
    ))
}

impl Letters {
    pub fn quotient(&self, expr: &Expr) -> Result<Quotient> {
        match expr {
            Expr::Int(n) => Ok(Quotient::constant(n)),
            Expr::Var(name) if self.0.contains(name) => {
                Ok(Quotient::letter(self.0.iter().take_while(|letter| *letter != name).count()))
            }
            Expr::Neg(inner) => Ok(self.quotient(inner)?.scaled(-1)),
            Expr::Add(terms) => {
                terms.iter().try_fold(Quotient::default(), |sum, term| sum.plus(&self.quotient(term)?))
            }
            Expr::Mul(factors) => factors
                .iter()
                .try_fold(Quotient::constant(1), |product, f| Ok(product.times(&self.quotient(f)?))),
            Expr::Div(top, bottom) => self.quotient(top)?.over(&self.quotient(bottom)?),
            Expr::Pow(base, power) => self.quotient(base)?.pow(exponent(power)?),
            _ => Err(refusal(format!("{expr:#}"))),
        }
    }

    /// The terms of a polynomial, the positive ones first.
    pub fn terms(&self, poly: &MultiPoly) -> Vec<Expr> {
        let mut terms: Vec<_> = poly.terms().collect();
        terms.sort_by_key(|(_, c)| **c < 0);
        let written = terms.into_iter().map(|(exponents, c)| {
            let powers = self.0.iter().zip(exponents).filter(|(_, power)| **power > 0);
            Expr::term(c, powers.map(|(letter, power)| Expr::var(letter).power(*power)).collect(), Vec::new())
        });
        written.collect()
    }

    /// The factors above the line, and those below it, the short ones first.
    pub fn sides(&self, quotient: &Quotient) -> [Vec<Expr>; 2] {
        let mut factors: Vec<_> = quotient.factors.iter().rev().collect();
        factors.sort_by_key(|(f, _)| f.terms().len());
        [1, -1].map(|sign| {
            let side = factors.iter().filter(|(_, power)| power.signum() == sign);
            side.map(|(f, power)| Expr::sum(self.terms(f)).power(power.unsigned_abs())).collect()
        })
    }

    pub fn expr(&self, quotient: &Quotient) -> Expr {
        // -(a-1) is written 1-a.
        let mut quotient = quotient.clone();
        let has_both_signs = |f: &MultiPoly| f.terms().any(|(_, c)| *c < 0);
        let turned = quotient.factors.iter().find(|(f, power)| **power == 1 && has_both_signs(f));
        if let Some(f) = turned.map(|(f, _)| f.clone()).filter(|_| quotient.scale < 0) {
            quotient.factors.remove(&f);
            quotient.factors.extend(f.times(&MultiPoly::constant(-1)).map(|f| (f, 1)));
            quotient.scale.abs_mut();
        }
        let [top, bottom] = self.sides(&quotient);
        if quotient.is_zero() { Expr::number(0) } else { Expr::term(&quotient.scale, top, bottom) }
    }
}
