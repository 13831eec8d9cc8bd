//! Polygamma values at denominators 1, 2, 3, 4 and 6 in named constants, exactly.

use super::{Atom, Formula, psi_at_one};
use crate::algebra::Poly;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

pub fn is_named(t: &Rational) -> bool {
    [1, 2, 3, 4, 6].iter().any(|m| t.denom() == m)
}

/// psi(q,t), in pi, logarithms, square roots, zeta and beta values if t is in (0,1] and [`is_named`].
pub fn named_psi(q: u32, t: &Rational) -> Formula {
    match (t.numer().to_u32(), t.denom().to_u32()) {
        (Some(n), Some(m)) if is_named(t) && (1..=m).contains(&n) => psi(q, n, m),
        _ => Atom::Psi(t.clone(), q).into(),
    }
}

/// psi(q,t) as a polygamma value. Only at 1 it is a zeta value.
pub fn own_psi(q: u32, t: &Rational) -> Formula {
    if *t == 1 { named_psi(q, t) } else { Atom::Psi(t.clone(), q).into() }
}

/// The sum of (k+t)^-s over k >= 0, given psi(s-1,t). For s = 1 it is the sum to K, less log K + gamma.
pub fn hurwitz_from_psi(s: u32, psi: Formula) -> Formula {
    let psi = if s == 1 { &psi + &Atom::Gamma.into() } else { psi };
    psi.scaled((1, hurwitz_factor(s - 1)))
}

/// The sum of (k+t)^-s over k >= 0, or if `alternating` of (-1)^k (k+t)^-s, which is its even terms less its odd ones.
pub fn lerch_sum(s: u32, t: &Rational, alternating: bool) -> Formula {
    let hurwitz = |t: Rational| hurwitz_from_psi(s, named_psi(s - 1, &t));
    if !alternating {
        return hurwitz(t.clone());
    }
    (&hurwitz(t.clone() / 2u32) - &hurwitz((t.clone() + 1u32) / 2u32)).scaled(Rational::from(1) >> s)
}

/// (-1)^(q+1) q!, the factor from zeta(q+1,t) to psi(q,t).
fn hurwitz_factor(q: u32) -> Integer {
    Integer::factorial(q).complete() * if q % 2 == 1 { 1 } else { -1 }
}

/// The sum of psi(q, n/m) over the n <= m coprime to m. By the multiplication formula, the
/// sum over all n <= m is m^(q+1) psi(q,1), less m log m if q = 0.
pub fn sum_over_coprime(q: u32, m: u32) -> Formula {
    let mut all = psi_at_one(q).scaled(Integer::from(m).pow(q + 1));
    if q == 0 {
        all = &all - &Formula::log(m).scaled(m);
    }
    (1..m).filter(|d| m.is_multiple_of(*d)).fold(all, |rest, d| &rest - &sum_over_coprime(q, d))
}

/// The q-th derivative of cot, as a polynomial in cot.
pub fn cot_derivative(q: u32) -> Poly {
    let slope = Poly::new(vec![(-1).into(), 0.into(), (-1).into()]);
    (0..q).fold(Poly::linear(1, 0), |p, _| &p.derivative() * &slope)
}

pub fn in_polynomial(poly: &Poly, x: &Formula) -> Formula {
    poly.coefficients().iter().rev().fold(Formula::default(), |sum, c| &(&sum * x) + &Formula::constant(c))
}

/// psi(q, 1/m) - psi(q, 1 - 1/m) for even q: by reflection, -pi^(q+1) times the q-th
/// derivative of cot at pi/m.
fn reflection(q: u32, m: u32) -> Formula {
    let cot = match m {
        4 => Formula::constant(1),
        _ => Formula::from(Atom::Sqrt(3.into())).scaled((m / 3 * 2 - 1, 3)),
    };
    (&in_polynomial(&cot_derivative(q), &cot) * &Formula::from(Atom::Pi).pow(q + 1)).scaled(-1)
}

/// psi(q, n/m). At odd q, psi(q,1/3) is the one value that has no name.
fn psi(q: u32, n: u32, m: u32) -> Formula {
    let sum = sum_over_coprime(q, m);
    let difference = match m {
        1 | 2 => return sum,
        _ if q.is_multiple_of(2) => reflection(q, m),
        4 => Formula::from(Atom::Beta(q + 1)).scaled(hurwitz_factor(q) << (2 * q + 2)),
        3 => &Formula::from(Atom::Psi((1, 3).into(), q)).scaled(2) - &sum,
        // By the duplication formula.
        _ => (&psi(q, 1, 3) - &psi(q, 2, 3)).scaled((Integer::from(1) << (q + 1)) + 1),
    };
    (&sum + &difference.scaled(if n == 1 { 1 } else { -1 })).scaled((1, 2))
}
