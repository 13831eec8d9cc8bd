//! Iterated integrals and their alphabet. The tables, the polylogarithms, the generating functions of
//! binomial series and the numerical values all use these letters.
//!
//! A letter is a differential form w(t) dt with simple poles. The integral of a word from 0 to x is
//! G(w_1, ..., w_n; x) = the integral from 0 to x of w_1(t) G(w_2, ..., w_n; t) dt. Without x, it ends at 1.

use super::{Combination, Poly, Surd};
use rug::Rational;
use std::sync::Arc;

/// With `Zero` first and `One` last in the order, every Lyndon word of two letters or more converges.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Letter {
    /// dt/t.
    Zero,
    /// dt/(t - a), for an a other than 0 and 1.
    Point(Arc<Surd>),
    /// t^`power` dt/(1 - t^`period`), or with 1 + t^`period` if `alternating`. The power is below the period.
    /// These span the same forms as the poles at roots of unity, and keep every coefficient rational.
    Cyclotomic { power: u32, period: u32, alternating: bool },
    /// dt/(t - 1).
    One,
}

/// An iterated integral, by its letters from the outermost in.
pub type Integral = Vec<Letter>;

/// The form `numerator / denominator dt`.
#[derive(Clone)]
pub struct Form {
    pub numerator: Poly,
    pub denominator: Poly,
}

fn power_of_t(power: u32) -> Poly {
    Poly::linear(1, 0).pow(power)
}

impl Letter {
    /// dt/(t - `point`).
    pub fn at(point: Surd) -> Self {
        if point == 0.into() {
            Self::Zero
        } else if point == 1.into() {
            Self::One
        } else {
            Self::Point(point.into())
        }
    }

    /// Letter number `a` of a level N, for 1 <= a <= N: the sum of t^n dt/t over the n = a mod N.
    pub fn of_class(a: u32, level: u32) -> Self {
        Self::Cyclotomic { power: a - 1, period: level, alternating: false }
    }

    /// The a of dt/(t - a).
    pub fn point(&self) -> Option<Surd> {
        match self {
            Self::Zero => Some(0.into()),
            Self::Point(point) => Some(Surd::clone(point)),
            Self::Cyclotomic { .. } => None,
            Self::One => Some(1.into()),
        }
    }

    /// Two rational forms A and B, such that its form is A + sqrt(d) B in the field of its pole.
    ///
    /// With the pole a = p + q sqrt(d), 1/(t - a) is t - p + q sqrt(d) over the norm of t - a.
    pub fn forms(&self) -> [Form; 2] {
        let (numerators, denominator) = match (self, self.point()) {
            (&Self::Cyclotomic { power, period, alternating }, _) => {
                let sign = Rational::from(if alternating { 1 } else { -1 });
                ([power_of_t(power), Poly::default()], &Poly::constant(1) + &power_of_t(period).scaled(&sign))
            }
            (_, Some(a)) if a.b != 0 => {
                let norm = Poly::new(vec![a.norm(), a.a.clone() * -2, 1.into()]);
                ([Poly::linear(1, -a.a), Poly::constant(a.b)], norm)
            }
            (_, a) => {
                ([Poly::constant(1), Poly::default()], Poly::linear(1, -a.map(|a| a.a).unwrap_or_default()))
            }
        };
        numerators.map(|numerator| Form { numerator, denominator: denominator.clone() })
    }

    /// The least N for which it has poles only at 0 and at N-th roots of unity.
    pub fn level(&self) -> Option<u32> {
        match self {
            Self::Zero | Self::One => Some(1),
            Self::Point(point) => point.order(),
            Self::Cyclotomic { period, alternating, .. } => Some(period << u32::from(*alternating)),
        }
    }
}

/// The least level that has all these letters.
pub fn common_level<'a>(letters: impl IntoIterator<Item = &'a Letter>) -> Option<u32> {
    let mut level = rug::Integer::from(1);
    for letter in letters {
        level.lcm_u_mut(letter.level()?);
    }
    level.to_u32()
}

impl Form {
    /// The form in dt/t and the [classes](Letter::of_class) of a level N, which must have all its poles.
    ///
    /// Times t (1 - t^N), it is c_0 (1 - t^N) plus the sum of c_a t^a, where c_a goes with letter number a.
    pub fn in_classes(&self, level: u32) -> Combination<Letter> {
        let multiplier = &power_of_t(1) - &power_of_t(level + 1);
        let cleared = (&self.numerator * &multiplier).div_rem(&self.denominator).0;
        let at_zero = cleared.coefficient(0);
        let classes =
            (1..=level).map(|a| (Letter::of_class(a, level), cleared.coefficient(a as usize).clone()));
        classes
            .chain([Letter::Zero, Letter::of_class(level, level)].map(|letter| (letter, at_zero.clone())))
            .collect()
    }
}

impl Combination<Integral> {
    /// The iterated integral of forms that are combinations of letters, multiplied out.
    pub fn of_forms<'a>(forms: impl IntoIterator<Item = &'a Combination<Letter>>) -> Self {
        let mut products = vec![(Integral::new(), Rational::from(1))];
        for form in forms {
            let mut longer = Vec::new();
            for (start, c) in &products {
                for (letter, d) in form.terms() {
                    longer.push(([&start[..], std::slice::from_ref(letter)].concat(), (c * d).into()));
                }
            }
            products = longer;
        }
        products.into_iter().collect()
    }
}
