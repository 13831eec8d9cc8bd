//! Functions that are defined by others.

use super::{Constant, Expr, Func, exact_value};

/// The most factors of a product with an index.
const LONGEST_PRODUCT: i64 = 10_000;

impl Expr {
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
            Func::Binomial => {
                factorial(x.clone()).over(factorial(last.clone()).times(factorial(x.minus(last))))
            }
            Func::Pochhammer => Self::Call(Func::Gamma, vec![Self::Add(vec![x.clone(), last])])
                .over(Self::Call(Func::Gamma, vec![x])),
            Func::Zeta if arguments.len() == 1 && exact_value(&x, &[]).ok()??.cmp0().is_le() => {
                let n = Self::number(1).minus(x);
                Self::Call(Func::Bernoulli, vec![n.clone(), Self::number(1)]).over(n).negated()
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
}
