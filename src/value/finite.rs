//! A long finite sum in a formula, term by term. It shares no code with the direct route, which checks it.

use crate::numeric::Ball;
use crate::series::{Harmonic, Summand};
use crate::syntax::harmonic_number;
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeMap;
use std::ops::Range;

/// The sum of plain terms over a range without a pole. It costs a division for each term and each harmonic number.
pub fn sum(summand: &Summand, range: Range<i64>, prec: u32) -> Ball {
    let prec = prec + 2 * (range.end - range.start).max(1).ilog2() + 16;
    let first = |h: Harmonic| (h, Ball::of(&harmonic_number(h.argument(range.start), h.order), prec));
    let mut harmonics: BTreeMap<Harmonic, Ball> = summand.harmonics().map(first).collect();
    let (mut totals, mut sides, one) =
        (vec![Ball::zero(prec); summand.terms().len()], Default::default(), Ball::of(1, prec));
    for k in range {
        for (term, total) in summand.terms().iter().zip(&mut totals) {
            term.rational.assign_sides(k, &mut sides);
            let powers = term.product.harmonics.iter().map(|(h, power)| harmonics[h].pow(*power));
            let size = powers
                .reduce(|a, b| &a * &b)
                .unwrap_or_else(|| one.clone())
                .mul_integer(&sides[0])
                .div_integer(&sides[1]);
            *total += &if term.product.alternating && k % 2 != 0 { -size } else { size };
        }
        for (h, value) in &mut harmonics {
            for n in h.argument(k) + 1..=h.argument(k + 1) {
                *value += &one.clone().div_integer(&Integer::from(n).pow(h.order));
            }
        }
    }
    let scaled = totals
        .into_iter()
        .zip(summand.terms())
        .map(|(total, term)| total.mul_rational(term.rational.scale()));
    scaled.fold(Ball::zero(prec), |sum, next| &sum + &next)
}

#[cfg(test)]
mod tests {
    use crate::series::partial_sum;

    #[test]
    fn it_encloses_the_exact_sum_narrowly() {
        let series = crate::testing::series("(-1)^k*H(2k+1)^2/(3k+1) + 5*H(k,2)/k^2 + 1/(k^2+1)");
        let (ball, exact) =
            (super::sum(series.summand(), 3..200, 300), partial_sum(series.summand(), 3..200));
        assert!(ball.overlaps(&crate::numeric::Ball::of(&exact, 400)) && ball.accuracy() >= 300);
    }
}
