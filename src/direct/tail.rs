//! The tail: each term expanded in log(k)^j / k^n, and those summed by their weights.

use super::{Cutoff, factorial, harmonic, tail_moments, weights};
use crate::numeric::Ball;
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

/// One term's share.
fn term_sum(term: &Term, cutoff: &Cutoff) -> Ball {
    let sum = match tail_moments::serve(term, cutoff) {
        true => tail_moments::normalised_sum(term, cutoff),
        false => normalised_sum(term, cutoff),
    };
    let sign = if term.product.alternating && cutoff.end % 2 == 1 { -1 } else { 1 };
    sum.mul_rational(&(term.rational.leading() * Rational::from(cutoff.end).pow(-term.rational.gap()) * sign))
}

/// The same, with its leading coefficient and its sign at N taken as 1. Powers of 1/k too low to be summed are left
/// out: a [`Series`] converges, so over all terms their true coefficients add up to exactly zero.
fn normalised_sum(term: &Term, cutoff: &Cutoff) -> Ball {
    let (gap, product) = (term.rational.gap(), &term.product);
    let weights = weights::cached(cutoff, product.log_power(), product.alternating);
    let length = cutoff.order + gap.min(0).unsigned_abs() as usize;
    let mut sum = Ball::zero(cutoff.bits + 32);
    for (j, model) in harmonic::expansion(product, cutoff.end, length, cutoff.bits).into_iter().enumerate() {
        let mut model = model.truncated((cutoff.order as i32 - gap) as usize);
        model.apply(&term.rational, cutoff.end);
        for (n, coefficient) in (gap..).zip(&model.coefficients) {
            if n >= product.least_gap() && *coefficient != 0 {
                sum += &weights[n as usize][j].clone().mul_integer(coefficient);
            }
        }
        sum = sum.widen((model.error * weights::largest(cutoff, j)).shift(cutoff.bits.into()));
    }
    sum.shift(-i64::from(cutoff.bits))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::series;

    #[test]
    fn the_shared_moments_give_the_same_tail_about_as_narrowly() {
        for text in
            ["1/(k^2+1)", "H(k)/(2k-9)^3", "(k-40)^2*H(2k+5)^4/(k+1)^4", "(-1)^k*H(3k-1,2)*H(k)/(k+5)"]
        {
            for prec in [64, 400, 1000] {
                let series = series(text);
                let (term, cutoff) = (&series.summand().terms()[0], Cutoff::cheapest(&series, prec));
                assert!(tail_moments::serve(term, &cutoff));
                let (shared, own) =
                    (tail_moments::normalised_sum(term, &cutoff), normalised_sum(term, &cutoff));
                assert!(shared.overlaps(&own) && shared.rad() < own.rad().shift(8), "{text} {prec}");
            }
        }
    }
}
