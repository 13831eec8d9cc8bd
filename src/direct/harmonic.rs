//! The first use of Euler-Maclaurin: harmonic numbers at large arguments.

use super::model::Model;
use crate::algebra::Poly;
use crate::base::memo::Memo;
use crate::numeric::{Ball, Mag, bernoulli};
use crate::series::{Harmonic, Product};
use rug::ops::Pow;
use rug::{Float, Integer, Rational};
use std::ops::Range;
use std::sync::Arc;

/// The first `length` terms of the series of H(x,order) in 1/x, at x = `point`, and a
/// bound of the rest. The term 0 is log(point) + gamma, or zeta(order), both from MPFR.
fn terms(point: i64, order: u32, length: usize, bits: u32) -> (Vec<Ball>, Mag) {
    static ZETA: Memo<(u32, u32), Ball> = Memo::new(256);
    let prec = bits + 16;
    let mut balls = vec![match order {
        1 => &Ball::of(point, prec).log() + &Ball::euler_gamma(prec),
        _ => (*ZETA.get((order, prec), || Ball::of(Float::zeta_u(order), prec))).clone(),
    }];
    // Two more terms than are kept: one of them is the first non-zero term left out.
    let last = length.max(order as usize + 1) + 1;
    let table = bernoulli::even(last / 2 + 1);
    let (mut power, point) = (Ball::of(1, prec), Integer::from(point));
    for i in 1..=last {
        power = power.div_integer(&point);
        let coefficient = bernoulli::harmonic_coefficient(order, i as u32, &table);
        let size = (Mag::of_rational(&coefficient) * power.upper()).exponent();
        let needed = (i64::from(prec) + size).clamp(32, prec.into()) as u32;
        let factor = Ball::of(coefficient.numer(), needed).div_integer(coefficient.denom());
        balls.push(power.with_prec(needed).mul_prec(&factor, needed));
    }
    let rest = balls.drain(length..).map(|ball| ball.upper()).sum();
    (balls, rest)
}

/// The sum of j^-order as a fraction, by binary splitting.
fn fraction(range: Range<i64>, order: u32) -> (Integer, Integer) {
    if range.end - range.start == 1 {
        return (1.into(), Integer::from(range.start).pow(order));
    }
    let middle = range.start.midpoint(range.end);
    let ((a, b), (c, d)) = (fraction(range.start..middle, order), fraction(middle..range.end, order));
    (a * &d + c * &b, b * d)
}

/// H(n,order) in units of 2^-bits, and its error as a real number.
pub fn value(n: i64, order: u32, bits: u32) -> (Integer, Mag) {
    if n <= i64::from(bits + 8 * order).max(i64::from(bits).pow(2) / i64::from(4096 * order)) {
        // Stretches whose fractions are about as long as the result.
        let length = i64::from(1 + bits / (order * (n.max(1).ilog2() + 1)));
        let stretch = |first: i64| {
            let (top, bottom) = fraction(first..(first + length).min(n + 1), order);
            (top << bits) / bottom
        };
        let sum = (1..=n).step_by(length as usize).map(stretch).sum();
        return (sum, Mag::of(n as f64).shift(-i64::from(bits)));
    }
    let fall = |i: u32| (std::f64::consts::TAU * n as f64 / f64::from(i + order)).log2();
    let (mut gained, mut length) = (0.0, 1);
    while gained < f64::from(bits + 8) {
        gained += fall(length);
        length += 1;
    }
    let (balls, rest) = terms(n, order, length as usize, bits);
    let mut sum = Ball::zero(bits + 24).widen(rest);
    balls.iter().rev().for_each(|ball| sum += ball);
    sum.to_fixed(bits.into())
}

/// H(a x + b, r) for x >= N, less log(x/N) if r = 1, as a series in N/x.
fn model(h: Harmonic, n: i64, length: usize, bits: u32) -> Model {
    let point = i64::from(h.step) * n;
    let (balls, rest) = terms(point, h.order, length, bits);
    let mut model = Model::from_balls(&balls, bits, rest);
    let (sign, offsets) = h.offsets();
    let scale = Rational::from((sign, Integer::from(point).pow(h.order)));
    for offset in offsets {
        let mut term = Model::one(length, bits);
        term.apply_factor(&Poly::linear(h.step, offset), -(h.order as i32), n);
        model.add(&term.scaled(&scale, h.order as usize));
    }
    model
}

/// A power of [`model`].
fn power(h: Harmonic, exponent: u32, n: i64, length: usize, bits: u32) -> Arc<Model> {
    static POWERS: Memo<(Harmonic, u32, i64, usize, u32), Model> = Memo::new(512);
    POWERS.get((h, exponent, n, length, bits), || match exponent {
        0 => Model::one(length, bits),
        1 => model(h, n, length, bits),
        _ => power(h, exponent - 1, n, length, bits).mul(&power(h, 1, n, length, bits)),
    })
}

/// The harmonic numbers of `product` for x >= N: entry j multiplies log(x/N)^j.
pub fn expansion(product: &Product, n: i64, length: usize, bits: u32) -> Vec<Model> {
    let factor = |(&h, &exponent): (&Harmonic, &u32)| -> Vec<Model> {
        let term = |j: u32| {
            let model = (*power(h, exponent - j, n, length, bits)).clone();
            if j == 0 || j == exponent {
                model
            } else {
                model.scaled(&Integer::from(exponent).binomial(j).into(), 0)
            }
        };
        (0..=if h.order == 1 { exponent } else { 0 }).map(term).collect()
    };
    let multiply = |left: Vec<Model>, right: Vec<Model>| {
        let mut sums: Vec<Model> = Vec::new();
        for (i, a) in left.iter().enumerate() {
            for (j, b) in right.iter().enumerate() {
                match sums.get_mut(i + j) {
                    Some(sum) => sum.add(&a.mul(b)),
                    None => sums.push(a.mul(b)),
                }
            }
        }
        sums
    };
    product.harmonics.iter().map(factor).reduce(multiply).unwrap_or_else(|| vec![Model::one(length, bits)])
}
