//! With z = sin(t)^2, the tangents of t in which sqrt(z) and sqrt(1 - z) become rational.

use super::polylogarithms::Angle;
use super::variable::{Variable, identity};
use crate::algebra::{Poly, RationalFn, Surd};
use crate::formula::Formula;
use crate::syntax::{Func, Trig};
use rug::Rational;

/// The variables y that are tried, the simplest first. The last makes every root rational.
#[derive(Clone, Copy, PartialEq)]
pub enum Tangent {
    /// tan(t/2)^2.
    HalfSquared,
    /// tan(t), over the root of a constant c.
    Whole,
    /// tan(t/2), likewise.
    Half,
}

impl Tangent {
    /// z as a function of y.
    pub fn z(self, c: &Rational) -> RationalFn {
        let w =
            if self == Self::HalfSquared { Poly::linear(1, 0) } else { Poly::linear(1, 0).pow(2).scaled(c) };
        let one_plus_w = &Poly::constant(1) + &w;
        match self {
            Self::Whole => RationalFn::quotient(&w, &one_plus_w),
            _ => RationalFn::quotient(&w, &one_plus_w.pow(2)).scaled(4),
        }
    }

    /// y as a function of z, for c = `sign`. With s = sqrt(1 - z), tan(t/2)^2 is (1 - s)/(1 + s), and tan(t/2) is
    /// sqrt(z) times half of 1 + that.
    pub fn y(self, z: &Variable, sign: i32) -> Variable {
        let quotient = |top: Poly, bottom: Poly| RationalFn::quotient(&top, &bottom);
        let s = z.clone().mapped(RationalFn::linear_power(-1, 1, 1)).root();
        let half_squared = s.mapped(quotient(Poly::linear(-1, 1), Poly::linear(1, 1)));
        match self {
            Self::HalfSquared => half_squared,
            Self::Whole => z.clone().mapped(quotient(Poly::linear(sign, 0), Poly::linear(-1, 1))).root(),
            Self::Half => Variable::Root {
                square: half_squared.mapped(identity().scaled(sign)).into(),
                radicand: z.in_x(&identity().scaled(sign)).unwrap_or_default(),
                cofactor: RationalFn::linear_power(sign, 1, 1).scaled((1, 2)),
            },
        }
    }

    /// atan(y) in terms of t, or for a negative z their hyperbolic forms.
    pub fn angle(self, z: &Variable, sign: i32) -> Angle {
        let sine = z.clone().mapped(identity().scaled(sign)).root().argument(&identity());
        let t = Formula::call(Func::Arc(if sign > 0 { Trig::Sin } else { Trig::Sinh }), vec![sine]);
        let share = if self == Self::Half { (1, 2) } else { (1, 1) };
        (self != Self::HalfSquared).then(|| (Surd::sqrt(&(-sign).into()), t.scaled(share)))
    }
}
