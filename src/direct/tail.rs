//! The tail: each term expanded in log(k)^j / k^n, and those summed by their weights.

use super::{Cutoff, factorial, harmonic, weights};
use crate::numeric::{Ball, Mag};
use crate::series::{Series, Term};
use rug::Rational;
use rug::ops::Pow;

/// The sum over k >= cutoff.end.
pub fn sum(series: &Series, cutoff: &Cutoff) -> Ball {
    let mut total = Ball::zero(cutoff.bits);
    let term_sum = if cutoff.is_factorial { factorial::term_sum } else { term_sum };
    series.summand().terms().iter().for_each(|term| total += &term_sum(term, cutoff));
    total
}

/// One term's share. Powers of 1/k too low to be summed are left out: a [`Series`]
/// converges, so over all terms their true coefficients add up to exactly zero.
fn term_sum(term: &Term, cutoff: &Cutoff) -> Ball {
    let (gap, product) = (term.rational.gap(), &term.product);
    let weights = weights::cached(cutoff, product.log_power(), product.alternating);
    let length = cutoff.order + gap.min(0).unsigned_abs() as usize;
    let mut sum = Ball::zero(cutoff.bits + 32);
    // Bounds every W(n,j), and the sum of (N/k)^2 log(k/N)^j, by (N + 1) j!.
    let mut largest_weight = Mag::of(cutoff.end as f64 + 1.0);
    for (j, model) in harmonic::expansion(product, cutoff.end, length, cutoff.bits).into_iter().enumerate() {
        let mut model = model.truncated((cutoff.order as i32 - gap) as usize);
        model.apply(&term.rational, cutoff.end);
        for (n, coefficient) in (gap..).zip(&model.coefficients) {
            if n >= product.least_gap() && *coefficient != 0 {
                sum += &weights[n as usize][j].clone().mul_integer(coefficient);
            }
        }
        largest_weight = largest_weight * Mag::of(j.max(1) as f64);
        sum = sum.widen((model.error * largest_weight).shift(cutoff.bits.into()));
    }
    let sign = if product.alternating && cutoff.end % 2 == 1 { -1 } else { 1 };
    let scale = term.rational.leading() * Rational::from(cutoff.end).pow(-gap) * sign;
    sum.shift(-i64::from(cutoff.bits)).mul_rational(&scale)
}
