//! Distribution relations: those that tie the p points x + j/p on the circle Q/Z to the point p x.
//!
//! A point is a sum of fractions a/p^e, one for each prime. It is basic if no such a has the
//! leading digit p - 1 in base p. The relations turn any point into basic ones, in one way only
//! (Kubert, "The universal ordinary distribution", Bull. SMF 107).

use rug::{Integer, Rational};

/// A relation for a larger prime has more points than a summand is likely to have poles.
const PRIMES: [u32; 18] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61];

/// A prime whose relation takes `x` towards basic points, unless `x` is one.
pub fn reducing_prime(x: &Rational) -> Option<u32> {
    PRIMES.into_iter().filter(|&p| x.denom().is_divisible_u(p)).find(|&p| {
        let rest = x.denom().clone().remove_factor(&p.into()).0;
        let power = Integer::from(x.denom() / &rest);
        let a = rest.invert(&power).map(|inverse| (inverse * x.numer()).modulo(&power));
        a.is_ok_and(|a| a * p / power == p - 1)
    })
}

/// The points x + j/p for 0 < j < p.
pub fn siblings(x: &Rational, p: u32) -> impl Iterator<Item = Rational> {
    (1..p).map(move |j| Rational::from((j, p)) + x)
}
