//! Functions that are defined by others.

use super::{Constant, Expr, Func, exact_value};
use crate::algebra::Poly;
use crate::numeric::bernoulli;
use rug::{Integer, Rational};

/// The most factors of a product with an index.
const LONGEST_PRODUCT: i64 = 10_000;

/// The highest degree of a polynomial that is written out. Each of its terms repeats the argument.
const LONGEST_POLYNOMIAL: i32 = 100;

impl Expr {
    /// A zeta with two integer arguments: Hurwitz's function to us, and a double zeta value to many.
    pub fn zeta_with_two_readings(&self) -> Option<&Self> {
        let is_integer = |t: &Self| matches!(exact_value(t, &[]), Ok(Some(t)) if t.is_integer());
        self.find(&|node| matches!(node, Self::Call(Func::Zeta, list) if list.get(1).is_some_and(is_integer)))
    }

    /// A call written in Gamma, psi, zeta or H, as it must be where its arguments are not integers.
    pub fn by_definition(&self) -> Option<Self> {
        let Self::Call(func, arguments) = self else { return None };
        let (x, last) = (arguments[0].clone(), arguments[arguments.len() - 1].clone());
        let order = arguments.get(1).cloned().unwrap_or(Self::number(1));
        let is_one = |n: &Self| exact_value(n, &[]).is_ok_and(|n| n.is_some_and(|n| n == 1));
        let factorial = |x: Self| Self::Call(Func::Gamma, vec![x.plus(1)]);
        let harmonic = |x: Self| Self::Call(Func::Harmonic, vec![x, order.clone()]);
        let two = || Self::number(2);
        Some(match func {
            Func::Factorial => factorial(x),
            Func::Abs => {
                let square = |part| Self::Call(part, vec![x.clone()]).power(2);
                Self::Call(Func::Sqrt, vec![Self::Add(vec![square(Func::Re), square(Func::Im)])])
            }
            Func::Binomial => {
                factorial(x.clone()).over(factorial(last.clone()).times(factorial(x.minus(last))))
            }
            Func::Pochhammer => Self::Call(Func::Gamma, vec![Self::Add(vec![x.clone(), last])])
                .over(Self::Call(Func::Gamma, vec![x])),
            // zeta(1-n, a) is -B_n(a)/n.
            Func::Zeta if integer(&x)? <= 0 => {
                let n = Self::number(1 - integer(&x)?);
                Self::Call(Func::Bernoulli, vec![n.clone(), order]).over(n).negated()
            }
            // B_n(x) is the sum of binomial(n,j) B_j x^(n-j).
            Func::Bernoulli if arguments.len() == 2 && (0..=LONGEST_POLYNOMIAL).contains(&integer(&x)?) => {
                let n = integer(&x)?.unsigned_abs();
                let coefficient = |j| bernoulli::polynomial(j, Rational::ZERO) * Integer::from(n).binomial(j);
                Self::polynomial(&Poly::new((0..=n).rev().map(coefficient).collect()), "x").with("x", &last)
            }
            Func::Beta if integer(&x)? <= 0 => {
                let at = |point| Self::Call(Func::Zeta, vec![x.clone(), Self::number((point, 4))]);
                at(1).minus(at(3)).over(Self::number(4).raised(x))
            }
            Func::Polylog if (-LONGEST_POLYNOMIAL..=0).contains(&integer(&x)?) => {
                rational_polylog(integer(&x)?.unsigned_abs(), last)
            }
            Func::Product => {
                let Self::Sum { index, start, end: Some(end), body } = &x else { return None };
                let range = Self::range(start, end)
                    .ok()
                    .filter(|range| range.end() - range.start() < LONGEST_PRODUCT)?;
                Self::product(range.map(|j| body.with_values(&[(index, j)])).collect())
            }
            Func::Eta if is_one(&x) => Self::Call(Func::Log, vec![two()]),
            Func::Eta => {
                let factor = Self::number(1).minus(two().raised(Self::number(1).minus(x.clone())));
                factor.times(Self::Call(Func::Zeta, vec![x]))
            }
            Func::Odd => harmonic(two().times(x.clone())).minus(harmonic(x).over(two().raised(order))),
            // It holds at integers only.
            Func::Hbar => {
                let half = Self::Call(Func::Floor, vec![x.clone().over(two())]);
                harmonic(x).minus(harmonic(half).over(two().raised(order.plus(-1))))
            }
            Func::Harmonic if is_one(&order) => Self::Add(vec![
                Self::Call(Func::Psi, vec![Self::number(0), x.plus(1)]),
                Self::Const(Constant::Gamma),
            ]),
            Func::Harmonic => Self::Call(Func::Zeta, vec![order.clone()])
                .minus(Self::Call(Func::Zeta, vec![order, x.plus(1)])),
            _ => return None,
        })
    }

    /// A quotient such as 1/(-3)!, which is 0 since its divisor has a pole of Gamma, as 0 times all the rest.
    /// The rest must still have a value.
    pub fn as_vanishing_quotient(&self) -> Option<Self> {
        let rest = match self {
            Self::Div(top, bottom) => {
                let finite = without_poles_of_gamma(bottom)?;
                (**top).clone().over(finite)
            }
            Self::Pow(base, exponent) => {
                let finite = without_poles_of_gamma(base)?;
                finite.raised(Self::number(integer(exponent).filter(|n| *n < 0)?))
            }
            _ => return None,
        };
        Some(Self::number(0).times(rest))
    }
}

/// A small integer that is written without functions, but for floor.
fn integer(expr: &Expr) -> Option<i32> {
    if expr.find(&|node| matches!(node, Expr::Call(func, _) if *func != Func::Floor)).is_some() {
        return None;
    }
    exact_value(expr, &[]).ok()?.filter(|n| n.is_integer())?.numer().to_i32().filter(|n| *n > i32::MIN + 1)
}

/// A product with 1 for each factorial that is infinite, if it has any.
fn without_poles_of_gamma(product: &Expr) -> Option<Expr> {
    let one_if = |is_pole: bool| is_pole.then(|| Expr::number(1));
    match product {
        Expr::Call(Func::Gamma, x) => one_if(integer(&x[0])? <= 0),
        Expr::Call(Func::Factorial, x) => one_if(integer(&x[0])? < 0),
        Expr::Call(Func::Factorial2, x) => one_if(integer(&x[0]).is_some_and(|n| n < 0 && n % 2 == 0)),
        Expr::Neg(size) => without_poles_of_gamma(size),
        Expr::Pow(base, exponent) => {
            without_poles_of_gamma(base).filter(|_| integer(exponent).is_some_and(|n| n > 0))
        }
        Expr::Div(top, bottom) => Some(without_poles_of_gamma(top)?.over((**bottom).clone())),
        Expr::Mul(factors) => {
            let changed: Vec<Option<Expr>> = factors.iter().map(without_poles_of_gamma).collect();
            changed.iter().flatten().next()?;
            Some(Expr::Mul(
                changed
                    .into_iter()
                    .zip(factors)
                    .map(|(new, old)| new.unwrap_or_else(|| old.clone()))
                    .collect(),
            ))
        }
        _ => None,
    }
}

/// Li_(-n)(x) is a polynomial in y = x/(1-x). It is y at n = 0, and x d/dx, which is y (1+y) d/dy, lowers the order.
fn rational_polylog(n: u32, x: Expr) -> Expr {
    let factor = &Poly::linear(1, 0) * &Poly::linear(1, 1);
    let polynomial = (0..n).fold(Poly::linear(1, 0), |polynomial, _| &factor * &polynomial.derivative());
    Expr::polynomial(&polynomial, "y").with("y", &x.clone().over(Expr::number(1).minus(x)))
}
