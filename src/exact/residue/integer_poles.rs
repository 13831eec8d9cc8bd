//! Poles at 0 and at positive integers before the start, where psi itself has a pole.

use super::Pole;
use super::finite::harmonic_sum;
use crate::formula::Formula;
use crate::syntax::harmonic_number;
use rug::Rational;
use rug::ops::Pow;

/// What a principal part at k = a >= 0 adds up to over k >= 1, k != a, beyond what it
/// would at k = -1, where T(1,p) serves.
///
/// Past the pole put k = a + j. Then H_k is H_j plus the sum of 1/(j+i) for i <= a, the sum
/// of H_j / j^p is T(1,p) + zeta(p+1), and the sum over j of 1/(j^p (j+i)) is
/// (-1)^(p-1) H_i / i^p plus the sum of (-1)^(p-r) zeta(r) / i^(p-r+1) for 2 <= r <= p.
pub fn difference_from_one(pole: &Pole, a: i64) -> Formula {
    let power = |(p, c): (i32, &crate::algebra::Poly)| {
        let inverse_power = |n: i64| Rational::from(n).pow(-p);
        if !pole.with_harmonic {
            let before = harmonic_number(a - 1, p as u32) * inverse_power(-1);
            return Formula::constant((before + 1u32) * c.coefficient(0));
        }
        let coefficient =
            |k: i64| inverse_power(-k) * -1 + if k < a { inverse_power(k - a) } else { Rational::new() };
        let rational = harmonic_sum(1..a + 1, &|k| (coefficient(k), Rational::new()));
        let zetas = (2..=p).map(|r| {
            Formula::zeta(r as u32)
                .scaled(harmonic_number(a, (p - r + 1) as u32) * if (p - r) % 2 == 0 { 1 } else { -1 })
        });
        let parts = [Formula::zeta(p as u32 + 1), Formula::constant(rational)];
        parts.into_iter().chain(zetas.take_while(|_| a > 0)).sum::<Formula>().scaled(c.coefficient(0))
    };
    (1..).zip(&pole.part.coefficients).filter(|(_, c)| !c.is_zero()).map(power).sum()
}
