//! The sums p_s of (mk+n)^-s over k < steps, for s = 1..=orders, with no division by mk+n.
//!
//! The product of (mk+n + x), over its constant term, is 1 + e_1 x + e_2 x^2 + ..., and Newton's
//! identities turn those e_s into the p_s. A product by a word is several times faster than
//! a division by one, and one word holds several factors.

use super::{Ball, Mag};
use rug::Integer;

/// The next factors (d + x), as many as have coefficients that fit a word, and at least one.
fn next_factors(d: &mut Integer, step: &Integer, left: &mut u64, group: &mut Vec<Integer>) {
    let (mut words, mut count, mut bound) = ([0i64; 64], 0, 1i64);
    words[0] = 1;
    // The coefficients add up to at most the product of |d| + 1.
    let grown = |bound: i64, d: i64| bound.checked_mul(d.checked_abs()?.checked_add(1)?);
    while let Some((word, next)) = d.to_i64().filter(|_| *left > 0).and_then(|d| Some((d, grown(bound, d)?)))
    {
        (count, bound, *left) = (count + 1, next, *left - 1);
        for i in (0..=count).rev() {
            words[i] = words[i] * word + if i > 0 { words[i - 1] } else { 0 };
        }
        *d += step;
    }
    if count == 0 {
        *group = vec![d.clone(), 1.into()];
        (*d, *left) = (Integer::from(&*d + step), *left - 1);
        return;
    }
    group.resize(count + 1, Integer::new());
    group.iter_mut().zip(words).for_each(|(slot, word)| rug::Assign::assign(slot, word));
}

/// No mk+n may be zero, and m is positive. Error: about 2^-bits.
/// Cost: about `orders` products by a word for each step, and orders^2 / 2 full products.
pub fn power_sums(n: &Integer, m: &Integer, steps: u64, orders: usize, bits: u32) -> Vec<Ball> {
    // Newton's identities lose the size of e_1 at each order; the truncations cost steps^3.
    let first = 3.0 + 3.0 * (steps as f64 + 1.0).ln() / m.to_f64();
    let prec = bits + (orders as f64 * first.log2()) as u32 + 3 * (steps + 2).ilog2() + 8;

    let mut product: Vec<Integer> =
        (0..=orders).map(|_| Integer::with_capacity(prec as usize * 9 / 8 + 512)).collect();
    product[0] += 1;
    let (mut d, mut left, mut group, mut cuts) = (n.clone(), steps, Vec::new(), 0u32);
    while left > 0 {
        next_factors(&mut d, m, &mut left, &mut group);
        for j in (0..=orders).rev() {
            let (lower, rest) = product.split_at_mut(j);
            rest[0] *= &group[0];
            group[1..].iter().zip(lower.iter().rev()).for_each(|(g, c)| rest[0] += g * c);
        }
        let excess = product[0].significant_bits().saturating_sub(prec + 2);
        if excess > 256 + prec / 16 {
            product.iter_mut().for_each(|c| *c >>= excess / 64 * 64);
            cuts += 1;
        }
    }
    // A cut errs by less than 2^-prec of the constant term in each coefficient. The later factors
    // magnify that by at most the product of 1 + 1/|d| over distinct integers, (steps + 1)^2.
    let relative = Mag::of(cuts.into()) * Mag::of(steps as f64 + 1.0).pow(2);
    let error = (relative * Mag::of_integer(&product[0])).shift(-i64::from(prec));
    let inverse = &Ball::of(1, prec) / &Ball::of(&product[0], prec).widen(error);
    let e: Vec<Ball> = product[1..].iter().map(|c| &Ball::of(c, prec).widen(error) * &inverse).collect();

    // With q_s = (-1)^(s-1) p_s, s e_s is the sum of q_i e_(s-i) over i <= s.
    let mut signed: Vec<Ball> = Vec::new();
    for (s, e_s) in (1..).zip(&e) {
        let mut q = e_s.clone();
        q.mul_u64(s);
        signed.iter().rev().zip(&e).for_each(|(earlier, e)| q -= &(earlier * e));
        signed.push(q);
    }
    signed.into_iter().enumerate().map(|(i, q)| if i % 2 == 0 { q } else { -q }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use rug::ops::Pow;
    use rug::{Float, Rational};

    proptest! {
        #![proptest_config(crate::testing::seeded(60))]
        #[test]
        fn the_sums_match_plain_division(
            n in -900i64..900, m in 1u32..5, length in 0u32..90, steps in 0u64..900, orders in 1usize..24,
        ) {
            let m = Integer::from(m) << length;
            let n: Integer = if m == 1 { Integer::from(n.abs() + 1) } else { n * m.clone() + 1 };
            for (s, sum) in (1u32..).zip(power_sums(&n, &m, steps, orders, 200)) {
                let term = |k: u64| Float::with_val(500, Rational::from((1, (m.clone() * k + &n).pow(s))));
                let plain = (0..steps).fold(Float::new(500), |sum, k| sum + term(k));
                prop_assert!(sum.overlaps(&Ball::new(plain, Mag::pow2(-480))) && sum.rad() < Mag::pow2(-200));
            }
        }
    }
}
