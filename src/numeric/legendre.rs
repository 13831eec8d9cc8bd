//! The nodes and weights of Gauss-Legendre quadrature, with proved bounds.

use super::{Ball, Mag};
use crate::base::memo::Memo;
use rayon::prelude::*;
use rug::{Assign, Integer};
use std::f64::consts::PI;
use std::sync::Arc;

/// A positive root of P_n, and its weight.
pub struct Node {
    pub x: Ball,
    pub weight: Ball,
}

/// The bits that a root from Newton's method in doubles is taken to have.
const DOUBLE_BITS: u32 = 44;

/// The n/2 positive nodes of the rule with an even number n of them, each good to about `prec` bits.
pub fn nodes(n: u32, prec: u32) -> Arc<Vec<Node>> {
    static RULES: Memo<(u32, u32), Vec<Node>> = Memo::new(256);
    // The recurrence loses n^2, and the weight n^6 more.
    let bits = prec + 10 * n.ilog2() + 24;
    RULES.get_racing((n, prec), || (1..=n / 2).into_par_iter().map(|i| node(n, i, bits)).collect())
}

/// Root number i of P_n, from the largest down.
fn root_as_a_double(n: u32, i: u32) -> f64 {
    let degree = f64::from(n);
    let mut x = (PI * (f64::from(i) - 0.25) / (degree + 0.5)).cos();
    for _ in 0..4 {
        let (mut before, mut value) = (1.0, x);
        for k in (1..n).map(f64::from) {
            (before, value) = (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0));
        }
        x -= value * (1.0 - x * x) / (degree * (before - x * value));
    }
    x
}

/// P_n and its derivative at the exact point `x`/2^`bits` of (-1,1).
///
/// Each step of (k+1) P_(k+1) = (2k+1) x P_k - k P_(k-1) is off by at most 3 units. The recurrence magnifies that by
/// at most (n+1)(n+2)/4 (Johansson and Mezzarobba, arXiv 1802.03948).
fn value_and_slope(n: u32, x: &Integer, bits: u32) -> [Ball; 2] {
    let (mut before, mut value, mut next) = (Integer::from(1) << bits, x.clone(), Integer::new());
    for k in 1..n {
        next.assign(x * &value);
        next >>= bits;
        next *= 2 * k + 1;
        next -= &before * k;
        next /= k + 1;
        std::mem::swap(&mut before, &mut value);
        std::mem::swap(&mut value, &mut next);
    }
    let error = Mag::of(f64::from(n + 2)).pow(2).shift(-i64::from(bits));
    let ball = |fixed: &Integer, error| Ball::from_fixed(fixed, bits.into(), error).with_prec(bits + 8);
    let (x, value) = (ball(x, Mag::ZERO), ball(&value, error));
    let slope = &(&ball(&before, error) - &(&x * &value)).mul_integer(&n.into()) / &one_less_square(&x);
    [value, slope]
}

fn one_less_square(x: &Ball) -> Ball {
    &Ball::of(1, x.prec()) - &(x * x)
}

/// Newton's method, at about twice the precision in each step. A step loses at most a factor n^2.
fn root(n: u32, i: u32, bits: u32) -> Integer {
    let lost = 2 * n.ilog2() + 6;
    if bits <= DOUBLE_BITS.max(2 * lost + 4) {
        return Ball::of(root_as_a_double(n, i), 64).to_fixed(bits.into()).0;
    }
    let fewer = bits / 2 + lost;
    let x = root(n, i, fewer) << (bits - fewer);
    let [value, slope] = value_and_slope(n, &x, bits);
    x - (&value / &slope).to_fixed(bits.into()).0
}

/// A polynomial of degree n has a root within n |P/P'| of any point. That is the one which was sought, if it lies
/// within Bruns's bounds: its angle is between (i - 1/2) and i times pi/(n + 1/2).
///
/// The weight is 2/((1 - x^2) P'(x)^2) at the root, and |P''| is at most n^4.
fn node(n: u32, i: u32, bits: u32) -> Node {
    let fixed = root(n, i, bits);
    let [value, slope] = value_and_slope(n, &fixed, bits);
    let mut error = (value.upper() * Mag::of(n.into())).over(slope.lower());
    let bound = |halves: u32| Ball::pi(64).mul_rational(&(halves, 2 * n + 1).into()).cos_sin().0;
    let near = Ball::from_fixed(&fixed, bits.into(), error);
    if !(&near - &bound(2 * i)).is_positive() || !(&bound(2 * i - 1) - &near).is_positive() {
        error = Mag::INFINITY;
    }
    let x = Ball::from_fixed(&fixed, bits.into(), error).with_prec(bits + 8);
    let slope = slope.widen(error * Mag::of(n.into()).pow(4));
    Node { weight: &Ball::of(2, 64) / &(&one_less_square(&x) * &slope.pow(2)), x }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_integrates_the_powers_below_twice_its_size_and_no_more() {
        for (n, prec) in [(2, 64), (4, 64), (12, 200), (50, 300), (200, 1000)] {
            let moment = |power: u32| {
                let terms =
                    nodes(n, prec).iter().map(|node| &node.x.pow(power) * &node.weight).collect::<Vec<_>>();
                terms.iter().fold(Ball::zero(prec + 32), |sum, term| &sum + term)
            };
            let exact = |power: u32| Ball::of(&rug::Rational::from((1, power + 1)), 2 * prec);
            for power in [0, 2, 2 * n - 2] {
                assert!(moment(power).overlaps(&exact(power)), "{n} {power}");
                assert!(moment(power).accuracy() >= i64::from(prec) - 4, "{n} {power}");
            }
            assert!(!moment(2 * n).overlaps(&exact(2 * n)), "{n}");
        }
    }
}
