//! Poles at 0 and at positive integers before the start, where psi itself has a pole.

use super::finite::harmonic_sum;
use super::poles::Pole;
use crate::formula::Formula;
use crate::syntax::harmonic_number;
use rug::Rational;
use rug::ops::Pow;

/// What the fraction of power p at k = a >= 0 adds up to over k >= 1, k != a, beyond what it would with its pole at -1.
pub fn difference_from_one(pole: &Pole, p: u32, a: i64) -> Formula {
    let difference = if pole.with_harmonic { with_harmonic(p, a) } else { without_harmonic(p, a) };
    difference.scaled(pole.part.coefficients[p as usize - 1].coefficient(0))
}

fn inverse_power(n: i64, p: u32) -> Rational {
    Rational::from(n).pow(p).recip()
}

/// The terms before the pole, and the first one after it.
fn without_harmonic(p: u32, a: i64) -> Formula {
    Formula::constant(harmonic_number(a - 1, p) * inverse_power(-1, p) + 1u32)
}

/// Past the pole put k = a + j. Then H_k is H_j plus the sum of 1/(j+i) for i <= a. The sum of H_j/j^p is
/// T(1,p) + zeta(p+1), and
///
/// ```text
/// the sum over j of 1/(j^p (j+i)) = -H_i/(-i)^p + the sum over 2 <= r <= p of (-1)^(p-r) zeta(r)/i^(p-r+1).
/// ```
fn with_harmonic(p: u32, a: i64) -> Formula {
    let factor_of_harmonic = |i: i64| {
        let before_the_pole = if i < a { inverse_power(i - a, p) } else { Rational::new() };
        before_the_pole - inverse_power(-i, p)
    };
    let rational = harmonic_sum(1..a + 1, &|i| (factor_of_harmonic(i), Rational::new()));
    let mut parts = vec![Formula::zeta(p + 1), Formula::constant(rational)];
    for r in 2..=p {
        let sign = if (p - r).is_multiple_of(2) { 1 } else { -1 };
        parts.push(Formula::zeta(r).scaled(harmonic_number(a, p - r + 1) * sign));
    }
    parts.into_iter().sum()
}
