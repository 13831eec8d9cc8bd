//! Li_n at the many nodes of a quadrature, by series whose coefficients are kept.
//!
//! It shares nothing with the polylogarithms in the value of a formula, which the quadrature is to check.

use crate::base::memo::Memo;
use crate::numeric::{Ball, Complex, Mag, bernoulli};
use rug::ops::Pow;
use rug::{Complete, Float, Integer, Rational};
use std::sync::Arc;

/// The power series is used up to this modulus, and for the inverse of z from the inverse of this on.
const SMALL: f64 = 0.3;
/// A term of the series in log z is then this many bits below the one before, at least: |log z| is below 2, and
/// the radius is pi.
const BITS_A_TERM: f64 = 0.65;

/// For n >= 2 and an exact z off the cut from 1 to infinity.
pub fn at(n: u32, z: &Complex) -> Complex {
    let size = z.norm().mid().to_f64().sqrt();
    if size <= SMALL {
        return power_series(n, z);
    }
    if size * SMALL >= 1.0 {
        return by_inversion(n, z);
    }
    if z.re.is_positive() { near_one(n, &z.log()) } else { in_the_logarithm(n, -1, &(-z.clone()).log()) }
}

/// The sum of `coefficient(k)` z^k over k < `count`, by Horner's rule. The late terms are small, and need fewer bits.
fn horner(z: &Complex, count: u32, bits_a_term: f64, coefficient: impl Fn(u32, u32) -> Ball) -> Complex {
    let (prec, mut sum, mut short) = (z.prec(), Complex::integer(0, 64), Complex::integer(0, 2));
    let size = z.norm().upper().sqrt();
    // A rectangle grows at each product, so the error is kept apart from it.
    let mut error = Mag::ZERO;
    for k in (0..count).rev() {
        let needed =
            ((f64::from(prec) - f64::from(k) * bits_a_term).max(0.0) as u32 + 32).next_multiple_of(64);
        if short.prec() != needed {
            short = z.clone().map(|part| part.with_prec(needed));
        }
        sum = &sum * &short;
        sum.re += &coefficient(k, needed);
        error = error * size + sum.rad();
        sum.parts_mut().for_each(Ball::drop_radius);
    }
    sum.widen(error)
}

/// z times the sum of z^k/(k+1)^n. With |z| <= 1/2, the rest is below twice its first power of z.
fn power_series(n: u32, z: &Complex) -> Complex {
    let size = z.upper().min(Mag::of(SMALL + 0.001));
    let count = (f64::from(z.prec()) / -size.log2()) as u32 + 1;
    let coefficient = |k: u32, prec| Ball::of(1, prec).div_integer(&Integer::from(k + 1).pow(n));
    &horner(z, count, -size.log2().max(-1e9), coefficient).widen(size.pow(count).shift(1)) * z
}

/// Li_s(`sign`), for any integer s. At the pole it counts as 0.
fn at_a_sign(s: i64, sign: i32, table: &[Arc<Rational>], prec: u32) -> Ball {
    let zeta = match s {
        1 if sign < 0 => return -Ball::of(2, prec).log(),
        2.. => Ball::of(Float::zeta_u(s as u32), prec),
        0 => Ball::of(-0.5, prec),
        _ if s == 1 || s % 2 == 0 => Ball::zero(prec),
        _ => Ball::of(&*table[(1 - s) as usize / 2], prec).div_integer(&(s - 1).into()),
    };
    if sign > 0 { zeta } else { &zeta.clone().shift(1 - s) - &zeta }
}

/// Li_(n-k)(`sign`)/k! for each k that can matter.
fn coefficients(n: u32, sign: i32, prec: u32) -> Arc<Vec<Ball>> {
    static KNOWN: Memo<(u32, i32, u32), Vec<Ball>> = Memo::new(256);
    let prec = prec.next_multiple_of(256);
    KNOWN.get((n, sign, prec), || {
        let count = (f64::from(prec) / BITS_A_TERM) as u32 + 3 * n + 8;
        let (table, mut inverse_factorial) =
            (bernoulli::even(count as usize / 2 + 1), Ball::of(1, prec + 32));
        let mut all = Vec::new();
        for k in 0..count {
            inverse_factorial = inverse_factorial.div_integer(&k.max(1).into());
            all.push(&at_a_sign(i64::from(n) - i64::from(k), sign, &table, prec + 32) * &inverse_factorial);
        }
        all
    })
}

/// The sum of Li_(n-k)(`sign`) m^k/k!, which for the sign -1 is Li_n(-e^m).
///
/// With R = 2 pi or pi for the two signs, the functional equation of zeta bounds a coefficient by 4/R^(k-n) for k > n.
fn in_the_logarithm(n: u32, sign: i32, m: &Complex) -> Complex {
    let radius = Mag::below_two_pi().shift(i64::from(sign.min(0)));
    let size = m.norm().upper().sqrt();
    let (ratio, all) = (size.over(radius), coefficients(n, sign, m.prec()));
    let bits_a_term = -ratio.log2().max(-1e9);
    let count = ((f64::from(m.prec()) / bits_a_term) as u32 + 3 * n + 2).min(all.len() as u32);
    let rest = (size.pow(n) * ratio.pow(count - n)).shift(2).over(Mag::ONE.minus_down(ratio));
    horner(m, count, bits_a_term, |k, _| all[k as usize].clone()).widen(rest)
}

/// Li_n(e^m) is that sum, and m^(n-1) (H_(n-1) - log(-m))/(n-1)! in the place of the pole.
fn near_one(n: u32, m: &Complex) -> Complex {
    let harmonic: Rational = (1..n).map(|j| Rational::from((1, j))).sum();
    let factor = &Complex::from(Ball::of(&harmonic, m.prec())) - &(-m.clone()).log();
    let singular =
        (&factor * &m.pow(n - 1)).map(|part| part.div_integer(&Integer::factorial(n - 1).complete()));
    &in_the_logarithm(n, 1, m) + &singular
}

/// Li_n(z) + (-1)^n Li_n(1/z) is twice the sum over even j of Li_j(-1) log(-z)^(n-j)/(n-j)!.
fn by_inversion(n: u32, z: &Complex) -> Complex {
    let (log, all) = ((-z.clone()).log(), coefficients(n, -1, z.prec()));
    let mirror = power_series(n, &z.recip());
    let mut sum = if n % 2 == 1 { mirror } else { -mirror };
    for k in (n % 2..=n).step_by(2) {
        sum += &(&log.pow(k) * &all[k as usize].clone().shift(1).into());
    }
    sum
}
