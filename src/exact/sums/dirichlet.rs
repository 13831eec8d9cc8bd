//! Terms with log k, as derivatives of Dirichlet series.

use super::poles::{RationalPole, rational_poles};
use crate::algebra::Poly;
use crate::base::limits;
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::formula::{Atom, Formula};
use crate::series::{Factor, Term};
use crate::syntax::{Expr, Func};
use rug::{Integer, Rational};

/// The most terms between the start and that of the series which is known.
const LATEST_START: i64 = 100;

/// The line and the power of the logarithm, if that is the only factor of a term beside R(k) and a sign.
pub fn logarithm_in(term: &Term) -> Option<(Poly, u32)> {
    let is_bare = term.product.harmonics.is_empty() && term.extra().hypergeometric == Default::default();
    match term.extra().sums_and_logs.iter().collect::<Vec<_>>()[..] {
        [(Factor::Log(line), power)] if is_bare => Some((line.clone(), *power)),
        _ => None,
    }
}

/// The sum of log(n)^j/n^s over n >= 1, which is (-1)^j times a derivative of zeta.
fn over_all(j: u32, s: u32) -> Formula {
    match j {
        0 => Formula::zeta(s),
        _ => Formula::call(Func::ZetaDerivative(j as u8), vec![Expr::number(s)])
            .scaled(if j.is_multiple_of(2) { 1 } else { -1 }),
    }
}

/// The same over the even n, by the binomial theorem for log 2 + log(n/2).
fn over_the_even(j: u32, s: u32) -> Formula {
    let term = |i: u32| (&Formula::log(2).pow(j - i) * &over_all(i, s)).scaled(Integer::from(j).binomial(i));
    (0..=j).map(term).sum::<Formula>().scaled(Rational::from(1) >> s)
}

/// The sum of (-1)^n log(n)^j/n^s. At s = 1 the pole of zeta cancels, and only j = 1 needs no Stieltjes constant.
fn with_signs(j: u32, s: u32) -> Option<Formula> {
    let log = Formula::log(2);
    match (j, s) {
        (1, 1) => Some(&(&log * &Atom::Gamma.into()) - &log.pow(2).scaled((1, 2))),
        (_, 1) => None,
        _ => Some(&over_the_even(j, s).scaled(2) - &over_all(j, s)),
    }
}

/// The sum from `start` of a term c log(n)^j R(k), where n is k + b or 2k + b, and R has its only pole at n = 0.
pub fn sum(term: &Term, (line, j): (Poly, u32), start: i64) -> Attempt<Formula> {
    let no_series = || out_of_reach("log k is summed only over powers of its own argument");
    let [a, b] =
        [1, 0].map(|i| line.coefficient(i).numer().to_i64().filter(|_| line.coefficient(i).is_integer()));
    let (a, b) = a
        .zip(b)
        .filter(|(a, b)| (*a == 1 || (*a == 2 && b % 2 != 0)) && b.abs() <= LATEST_START)
        .ok_or_else(no_series)?;
    let [RationalPole { z, coefficients }] = &rational_poles(&term.rational)?[..] else {
        return Err(no_series());
    };
    if *z != Rational::from((b, a))
        || term.rational.gap() < 1
        || j > u32::from(limits::ZETA_DERIVATIVE)
        || start > LATEST_START
    {
        return Err(no_series());
    }
    let mut parts = Vec::new();
    for (s, c) in (1..).zip(coefficients).filter(|(_, c)| **c != 0) {
        let whole = match (a, term.product.alternating) {
            (1, true) => with_signs(j, s).map(|sum| sum.scaled(term.product.sign_at(b))),
            (1, false) if s > 1 => Some(over_all(j, s)),
            (2, false) if s > 1 => Some(&over_all(j, s) - &over_the_even(j, s)),
            _ => None,
        };
        parts.push(whole.ok_or_else(no_series)?.scaled(c.clone() * rug::ops::Pow::pow(Integer::from(a), s)));
    }
    let early =
        |k: i64| Formula::log(a * k + b).pow(j).scaled(-term.rational.at(k) * term.product.sign_at(k));
    Ok(&parts.into_iter().chain(((1 - b) / a..start).map(early)).sum::<Formula>() * &term.constant())
}
