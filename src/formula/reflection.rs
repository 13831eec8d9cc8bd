//! The reflection formula of psi at a point with letters in it, and the forms of the cotangents that it leaves.

use super::named::{cot_derivative, in_polynomial};

use super::{Atom, Formula};
use crate::algebra::Poly;
use crate::syntax::{Expr, Func, Trig};
use rug::{Complete, Integer, Rational};

/// cot(pi (y + r)). An integer r drops out, and half of one makes it -tan(pi y).
pub fn cotangent(y: &Formula, r: &Rational) -> Formula {
    let call = |kind, x: &Formula| Formula::call(Func::Trig(kind), vec![(x * &Atom::Pi.into()).to_expr()]);
    let r = r.clone().rem_floor();
    if *r.denom() == 2 {
        call(Trig::Tan, y).scaled(-1)
    } else {
        call(Trig::Cot, &(y + &Formula::constant(r)))
    }
}

/// psi(q, 1 - z), given psi(q, z) and cot(pi z).
pub fn reflected(q: u32, psi: &Formula, cot: &Formula) -> Formula {
    let elementary = &in_polynomial(&cot_derivative(q), cot) * &Formula::from(Atom::Pi).pow(q + 1);
    (psi + &elementary).scaled(if q.is_multiple_of(2) { 1 } else { -1 })
}

/// psi(q, z + n) - psi(q, z) is this times the sum of (z + j)^-(q+1) over j from 0 to n, or from n to 0, without the last.
pub fn factor_of_the_steps(q: u32, n: i64) -> Integer {
    Integer::factorial(q).complete() * if q.is_multiple_of(2) { n.signum() } else { -n.signum() }
}

/// The function and its argument, for cot, tan and their hyperbolic forms, with 1/sin or the like and its square's sign.
fn tangent(atom: &Atom) -> Option<(Trig, &Expr, Trig, i32)> {
    let Atom::Other(Expr::Call(Func::Trig(kind), arguments)) = atom else { return None };
    let (below, sign) = match kind {
        Trig::Cot => (Trig::Sin, -1),
        Trig::Tan => (Trig::Cos, -1),
        Trig::Coth => (Trig::Sinh, 1),
        Trig::Tanh => (Trig::Cosh, 1),
        _ => return None,
    };
    Some((*kind, &arguments[0], below, sign))
}

/// By cot x = cot 2x + 1/sin 2x and tan x = 1/sin 2x - cot 2x, and their hyperbolic forms.
pub(super) fn with_double_angles(formula: &Formula) -> Formula {
    formula.substitute(|atom| {
        let (kind, x, _, sign) = tangent(atom)?;
        let double = Formula::of_constant(x).unwrap_or_else(|_| Formula::expand(x)).scaled(2);
        let [cot, sin] = if sign > 0 { [Trig::Coth, Trig::Sinh] } else { [Trig::Cot, Trig::Sin] }
            .map(|kind| Formula::call(Func::Trig(kind), vec![double.to_expr()]));
        Some(match kind {
            Trig::Tan | Trig::Tanh => (&cot - &sin.inverse()).scaled(sign),
            _ => &cot + &sin.inverse(),
        })
    })
}

/// By cot^2 = 1/sin^2 - 1 and its like.
pub(super) fn without_squares(formula: &Formula) -> Formula {
    let factor = |(atom, power): &(Atom, u32)| match tangent(atom) {
        Some((kind, x, below, sign)) => {
            let inverse = Formula::call(Func::Trig(below), vec![x.clone()]).inverse().pow(2);
            let square =
                in_polynomial(&Poly::linear(if kind == Trig::Tanh { -1 } else { 1 }, sign), &inverse);
            &square.pow(power / 2) * &Formula::from(atom.clone()).pow(power % 2)
        }
        None => Formula::from(atom.clone()).pow(*power),
    };
    formula
        .terms()
        .map(|(monomial, c)| {
            monomial.powers().iter().fold(Formula::constant(c), |product, next| &product * &factor(next))
        })
        .sum()
}

/// The ways to rewrite cotangents, each linear in the formula.
pub const WITH_COTANGENTS: [fn(&Formula) -> Formula; 4] =
    [Formula::clone, without_squares, with_double_angles, |formula| {
        without_squares(&with_double_angles(formula))
    }];
