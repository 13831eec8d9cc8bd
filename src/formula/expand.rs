//! Multiplying an expression out, so that two formulas can be compared term by term.

use super::{Atom, Formula};
use crate::syntax::{Constant, Expr, Func, exact_value};
use rug::Rational;

/// Products and powers that would have more terms than this stay whole.
const MOST_TERMS: usize = 4096;

impl Formula {
    /// `expr` as a polynomial in its constants. No identity between constants is used.
    pub fn expand(expr: &Expr) -> Self {
        let whole = || Self::from(Atom::Other(expr.clone()));
        let bounded_product = |a: Self, b: &Self| {
            let small = |f: &Self| {
                f.terms().all(|(m, c)| m.weight() < 1 << 16 && c.numer().significant_bits() < 1 << 24)
            };
            (a.terms().len() * b.terms().len() <= MOST_TERMS && small(&a) && small(b)).then(|| &a * b)
        };
        match expr {
            Expr::Int(n) => Self::constant(n),
            Expr::Const(Constant::I) => Atom::I.into(),
            Expr::Const(Constant::Gamma) => Atom::Gamma.into(),
            Expr::Const(Constant::Pi) => Atom::Pi.into(),
            Expr::Const(Constant::Catalan) => Atom::Beta(2).into(),
            Expr::Var(name) if name == "I" || name == "i" => Atom::I.into(),
            Expr::Var(name) if name == "G" => Atom::Beta(2).into(),
            Expr::Var(_) | Expr::Sum { .. } | Expr::Integral(_) => whole(),
            Expr::Call(func, arguments) => call(*func, arguments).into(),
            Expr::Neg(inner) => Self::expand(inner).scaled(-1),
            Expr::Add(terms) => terms.iter().map(Self::expand).sum(),
            Expr::Mul(factors) => factors
                .iter()
                .try_fold(Self::constant(1), |a, b| bounded_product(a, &Self::expand(b)))
                .unwrap_or_else(whole),
            Expr::Div(top, bottom) => match rational(bottom).filter(|value| *value != 0) {
                Some(value) => Self::expand(top).scaled(value.recip()),
                None => whole(),
            },
            Expr::Pow(base, exponent)
                if rational(exponent).is_some_and(|half| half == Rational::from((1, 2))) =>
            {
                call(Func::Sqrt, std::slice::from_ref(base)).into()
            }
            Expr::Pow(base, exponent) => match small_integer(exponent).filter(|&n| n <= 1024) {
                Some(n) => {
                    let base = Self::expand(base);
                    let flat = base.terms().all(|(m, _)| m.powers().iter().all(|(_, power)| *power <= 1024));
                    let power = || (0..n).try_fold(Self::constant(1), |a, _| bounded_product(a, &base));
                    flat.then(power).flatten().unwrap_or_else(whole)
                }
                None => rational(expr).map_or_else(whole, Self::constant),
            },
        }
    }

    /// The terms in which two formulas differ, as (constant, coefficient here, coefficient there).
    pub fn differences(&self, other: &Self) -> Vec<(String, Rational, Rational)> {
        let differing = (self - other).terms().map(|(monomial, _)| monomial.clone()).collect::<Vec<_>>();
        let row = |m| (m, self.coefficient(m).clone(), other.coefficient(m).clone());
        differing.iter().map(row).map(|(m, here, there)| (m.to_expr().to_string(), here, there)).collect()
    }
}

fn rational(expr: &Expr) -> Option<Rational> {
    exact_value(expr, &[]).ok().flatten()
}

fn small_integer(expr: &Expr) -> Option<u32> {
    rational(expr).filter(Rational::is_integer)?.numer().to_u32().filter(|&n| n < 1 << 16)
}

fn call(func: Func, arguments: &[Expr]) -> Atom {
    let second = arguments.get(1).map(rational);
    match (func, arguments.first().and_then(small_integer), second) {
        (Func::Sqrt, Some(n), None) => Atom::Sqrt(n.into()),
        (Func::Log, Some(n), None) => Atom::Log(n),
        (Func::Zeta, Some(n), None) => Atom::Zeta(n),
        (Func::Beta, Some(n), None) => Atom::Beta(n),
        (Func::Psi, Some(q), Some(Some(t))) => Atom::Psi(t, q),
        _ => {
            let canonical = |argument| {
                let formula = Formula::expand(argument);
                let mut terms: Vec<_> = formula.terms().map(|(m, c)| (m.clone(), c.clone())).collect();
                terms.sort();
                Formula::from_iter(terms).to_expr()
            };
            Atom::Other(Expr::Call(func, arguments.iter().map(canonical).collect()))
        }
    }
}
