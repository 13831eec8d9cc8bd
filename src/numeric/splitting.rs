//! Series with rational terms, by binary splitting (Haible and Papanikolaou, ANTS III).

use super::Ball;
use rug::Integer;
use std::ops::Range;

/// Term j of a series. With t_0 = 1, t_(j+1) is t_j times the ratio. Fractions are numerator and denominator.
pub struct Step {
    pub ratio: (Integer, Integer),
    pub weight: Integer,
    pub increment: (Integer, Integer),
}

/// Some steps as if they were the first. The ratios multiply to p/q and the increments add up to a/b.
/// The two sums are t/q and v/(q b).
struct Stretch {
    p: Integer,
    q: Integer,
    a: Integer,
    b: Integer,
    t: Integer,
    v: Integer,
}

fn stretch(range: Range<u64>, step: &impl Fn(u64) -> Step) -> Stretch {
    if range.end - range.start == 1 {
        let Step { ratio: (p, q), weight, increment: (a, b) } = step(range.start);
        let t = weight * &q;
        return Stretch { v: Integer::from(&t * &a), p, q, a, b, t };
    }
    let middle = range.start.midpoint(range.end);
    let (left, right) = (stretch(range.start..middle, step), stretch(middle..range.end, step));
    let (a, t) = (left.a * &right.b, right.t * &left.p);
    Stretch {
        v: left.v * &right.q * &right.b + &a * &t + right.v * &left.p * &left.b,
        t: left.t * &right.q + t,
        a: a + right.a * &left.b,
        p: left.p * right.p,
        q: left.q * right.q,
        b: left.b * right.b,
    }
}

/// The sums over j < count of w_j t_j and of w_j t_j A_j, where A_j is the sum of the increments through j.
///
/// Stretches are exact until their integers are `prec` bits long, and are then joined in balls.
pub fn sums(count: u64, prec: u32, step: impl Fn(u64) -> Step) -> (Ball, Ball) {
    let last = step(count - 1);
    let length =
        1 + u64::from(prec / (last.ratio.1.significant_bits() + last.increment.1.significant_bits()));
    let (mut plain, mut nested) = (Ball::zero(prec), Ball::zero(prec));
    for first in (0..count.div_ceil(length)).rev().map(|i| i * length) {
        let Stretch { p, q, a, b, t, v } = stretch(first..(first + length).min(count), &step);
        let later = &plain.clone().mul_integer(&a) + &nested.mul_integer(&b);
        nested = (&later.mul_integer(&p) + &Ball::of(v, prec)).div_integer(&(b * &q));
        plain = (&plain.mul_integer(&p) + &Ball::of(t, prec)).div_integer(&q);
    }
    (plain, nested)
}
