//! zeta(s), beta(s) and Li_s(z) to many digits, from series that binary splitting can add.

use super::splitting::{Step, sums};
use super::{Ball, Mag, bernoulli};
use crate::base::memo::Memo;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// Covers the roundings of all stretches.
const GUARD: u32 = 32;

/// Whether these series beat a pass of the polygamma function, which gives all orders at once.
pub fn is_faster(s: u32, prec: u32) -> bool {
    prec >= 400 * s.max(8)
}

/// From here on, a pass through all the lower orders costs more than one value in any way.
const HIGH_ORDER: u32 = 100;

pub fn is_zeta_faster(s: u32, prec: u32) -> bool {
    s >= HIGH_ORDER || is_faster(s, prec)
}

/// zeta(s) for s >= 2.
pub fn zeta(s: u32, prec: u32) -> Ball {
    static VALUES: Memo<(u32, u32), Ball> = Memo::new(256);
    let value = VALUES.get((s, prec), || match (s, prec + GUARD) {
        (3, prec) => apery(prec),
        (HIGH_ORDER.., prec) if prec <= 16 * s => euler_product(s, prec),
        (_, prec) if s.is_multiple_of(2) => {
            Ball::pi(prec).pow(s).mul_rational(&bernoulli::zeta_over_pi_power(s))
        }
        (_, prec) => {
            let half = Integer::from(1) << (s - 1);
            alternating(s, 1, prec).mul_rational(&(half.clone(), half - 1).into())
        }
    });
    (*value).clone()
}

/// beta(s) for s >= 1.
pub fn beta(s: u32, prec: u32) -> Ball {
    static VALUES: Memo<(u32, u32), Ball> = Memo::new(256);
    (*VALUES.get((s, prec), || alternating(s, 2, prec + GUARD))).clone()
}

/// 1/zeta(s) is the product of 1 - p^-s over the primes. Those past N take off less than N^(1-s).
fn euler_product(s: u32, prec: u32) -> Ball {
    let last = (f64::from(prec) / f64::from(s - 1)).exp2().ceil().max(2.0);
    let primes = std::iter::successors(Some(Integer::from(2)), |p| Some(p.next_prime_ref().into()));
    let factor = |product: Ball, p: Integer| &product - &product.clone().div_integer(&p.pow(s));
    let inverse = primes.take_while(|p| *p <= last).fold(Ball::of(1, prec), factor);
    &Ball::of(1, prec)
        / &inverse.widen(Mag::ONE.over(Mag::below_integer(&Integer::from(last as u32).pow(s - 1))))
}

/// 64 zeta(3) is the sum of (-1)^k (205 k^2 + 250 k + 77) k!^10 / (2k+1)!^5 (Amdeberhan and Zeilberger).
/// The terms fall in size, and the quotient of factorials is at most 2^(-10 k).
fn apery(prec: u32) -> Ball {
    let weight = |k: u64| Integer::from((205 * k + 250) * k + 77);
    let step = |k: u64| Step {
        ratio: (-Integer::from(k + 1).pow(5), Integer::from(4 * k + 6).pow(5)),
        weight: weight(k),
        increment: (Integer::new(), 1.into()),
    };
    let count = u64::from(prec / 10 + 5);
    sums(count, prec, step).0.widen(Mag::of_integer(&weight(count)).shift(-10 * count as i64)).shift(-6)
}

/// The sum of (-1)^k / (m k + 1)^s, as a mean of its partial sums (Cohen, Rodriguez Villegas and Zagier).
/// The weights add up to T_n(3), for the Chebyshev polynomial T_n, and the error is below 1 over that.
fn alternating(s: u32, m: u64, prec: u32) -> Ball {
    let n = u64::from(prec) * 2 / 5 + 1;
    let step = |i: u64| Step {
        ratio: (Integer::from(2 * (n + i) * (n - i)), Integer::from((2 * i + 1) * (i + 1))),
        weight: 1.into(),
        increment: match i {
            0 => (Integer::new(), 1.into()),
            _ => (Integer::from(if i % 2 == 1 { 1 } else { -1 }), Integer::from(m * (i - 1) + 1).pow(s)),
        },
    };
    let (weights, sum) = sums(n + 1, prec, step);
    (&sum / &weights).widen(Mag::ONE.over(weights.lower()))
}

/// Li_s(z) for s >= 2 and 0 < |z| < 1. It is z (1-z) times the sum of z^j H(j+1,s), and H(j+1,s) < 2.
pub fn polylog(s: u32, z: &Rational, prec: u32) -> Ball {
    static VALUES: Memo<(u32, Rational, u32), Ball> = Memo::new(256);
    let value = VALUES.get((s, z.clone(), prec), || {
        let (size, prec) = (Mag::of_rational(z), prec + GUARD);
        let count = (f64::from(prec) / -size.log2()) as u32 + 1;
        let step = |j: u64| Step {
            ratio: (z.numer().clone(), z.denom().clone()),
            weight: 1.into(),
            increment: (1.into(), Integer::from(j + 1).pow(s)),
        };
        let rest = size.pow(count).shift(1).over(Mag::ONE.minus_down(size));
        sums(count.into(), prec, step).1.widen(rest).mul_rational(&((1 - z.clone()) * z))
    });
    (*value).clone()
}

#[cfg(test)]
mod tests {
    use super::super::polygamma::at_rational;
    use super::*;
    use rug::Float;

    #[test]
    fn the_series_match_other_methods() {
        for (s, prec) in [
            (2, 70),
            (3, 64),
            (3, 5000),
            (4, 900),
            (5, 333),
            (7, 4000),
            (31, 1500),
            (100, 64),
            (101, 1000),
            (101, 2500),
            (300, 1200),
        ] {
            let check = |ours: Ball, theirs: Ball| {
                assert!(ours.overlaps(&theirs) && ours.accuracy() >= i64::from(prec), "{s} at {prec} bits");
            };
            check(zeta(s, prec), Ball::of(Float::zeta_u(s), prec + 90));
            let psi = |n: u32| at_rational(&(n, 4).into(), s, prec + 90)[s as usize - 1].clone();
            let scale = (Integer::from(Integer::factorial(s - 1)) << (2 * s)) * (-1i32).pow(s);
            check(beta(s, prec), (&psi(1) - &psi(3)).div_integer(&scale));
            for z in [(1, 2), (-7, 8), (1, 1000)].map(Rational::from) {
                let (mut power, mut sum) = (Ball::of(1, prec + 90), Ball::zero(prec + 90));
                for k in 1..6 * (prec + 90) {
                    power = power.mul_rational(&z);
                    sum += &power.clone().div_integer(&Integer::from(k).pow(s));
                }
                check(polylog(s, &z, prec), sum);
            }
        }
    }
}
