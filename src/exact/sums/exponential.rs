//! The series of exp, cosh and cos, to which every R(k) x^k/k! and R(k) x^k/(2k)! comes down if it can.

use super::ring::{Sequence, Shape};
use super::summation::factorials_remain;
use crate::algebra::RationalFn;
use crate::exact::obstacle::Attempt;
use crate::formula::Formula;
use crate::syntax::{Expr, Func, Trig};
use rug::Rational;

/// The sum over k > `last` of terms that do not telescope.
pub fn sum_past(terms: &Sequence, last: i64) -> Attempt<Formula> {
    let whole: Formula = terms
        .terms()
        .map(|(shape, r)| from_zero(shape, r).ok_or_else(factorials_remain))
        .sum::<Attempt<_>>()?;
    Ok(&whole - &(0..=last).map(|k| terms.at(k)).sum())
}

/// The sum of x^k/k! is exp(x). Since (1/2)_k k! is (2k)!/4^k, the sum of x^k/((1/2)_k k!) is cosh(2 sqrt(x)).
/// A factor k is x d/dx, and gives sqrt(x) sinh(2 sqrt(x)).
fn from_zero(shape: &Shape, r: &RationalFn) -> Option<Formula> {
    if !shape.nest.is_empty() || r.side_degree(-1) > 0 {
        return None;
    }
    let (x, p) = (&shape.ratio, r.polynomial_part());
    let sum = if shape.rising == [(Rational::from(1), -1)].into() && p.degree() == 0 {
        Formula::call(Func::Exp, vec![Expr::number(x)]).scaled(p.coefficient(0))
    } else if shape.rising == [(Rational::from((1, 2)), -1), (Rational::from(1), -1)].into()
        && p.degree() <= 1
    {
        let root = Formula::sqrt(&x.clone().abs());
        let at_twice_the_root = |kind| Formula::call(Func::Trig(kind), vec![root.scaled(2).to_expr()]);
        let (even, odd, sign) = if *x > 0 { (Trig::Cosh, Trig::Sinh, 1) } else { (Trig::Cos, Trig::Sin, -1) };
        let with_k = (&root * &at_twice_the_root(odd)).scaled(sign);
        &at_twice_the_root(even).scaled(p.coefficient(0)) + &with_k.scaled(p.coefficient(1))
    } else {
        return None;
    };
    Some(&sum * &Formula::term(shape.constant.clone(), 1))
}
