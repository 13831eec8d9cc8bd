//! The cosine and the sine of a constant, in square roots as far as those of 2 and 3 reach.

use super::{Atom, Formula, Monomial};
use crate::syntax::{Func, Trig};
use rug::Rational;

/// (c, x), where the angle is c pi + x and x has no such term. The terms of x are in one fixed order.
pub fn split_angle(angle: &Formula) -> (Rational, Formula) {
    let pi = Monomial::of([Atom::Pi]);
    let mut rest: Vec<_> =
        angle.terms().filter(|(m, _)| **m != pi).map(|(m, c)| (m.clone(), c.clone())).collect();
    rest.sort();
    (angle.coefficient(&pi).clone(), rest.into_iter().collect())
}

/// cos(n pi/12).
fn cos_of_twelfths(n: u32) -> Formula {
    let root = |x: u32, below: i32| Formula::sqrt(&x.into()).scaled((1, below));
    match n % 24 {
        0 => Formula::constant(1),
        1 => &root(6, 4) + &root(2, 4),
        2 => root(3, 2),
        3 => root(2, 2),
        4 => root(1, 2),
        5 => &root(6, 4) - &root(2, 4),
        6 => Formula::default(),
        n @ 7..=12 => cos_of_twelfths(12 - n).scaled(-1),
        n => cos_of_twelfths(24 - n),
    }
}

/// By the addition formulas, the whole multiples of pi/12 are taken out of the angle.
pub fn cos_and_sin(angle: &Formula) -> [Formula; 2] {
    let (of_pi, rest) = split_angle(angle);
    let (fraction, twelfths) = (of_pi * 12u32).fract_floor(rug::Integer::new());
    let n = twelfths.mod_u(24);
    let (cos, sin) = (cos_of_twelfths(n), cos_of_twelfths(n + 18));
    let rest = &rest + &Formula::from(Atom::Pi).scaled(fraction / 12u32);
    if rest.is_zero() {
        return [cos, sin];
    }
    let [c, s] = [Trig::Cos, Trig::Sin].map(|kind| Formula::call(Func::Trig(kind), vec![rest.to_expr()]));
    [&(&cos * &c) - &(&sin * &s), &(&sin * &c) + &(&cos * &s)]
}
