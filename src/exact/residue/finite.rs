//! Exact finite sums: what a start other than 1 adds or takes away.

use super::poles::Pole;
use crate::series::{Series, Summand, partial_sum};
use crate::syntax::harmonic_number;
use rug::Rational;
use std::ops::Range;

/// The a and the b of one term a H_k + b.
type Parts = (Rational, Rational);

/// What binary splitting keeps of a stretch of k.
struct Stretch {
    /// The sum of a(k).
    factors: Rational,
    /// The sum of 1/k.
    harmonic: Rational,
    /// The sum of the terms, with H begun afresh at the start of the stretch.
    sum: Rational,
}

impl Stretch {
    fn of(range: Range<i64>, parts: &impl Fn(i64) -> Parts) -> Self {
        if range.end - range.start == 1 {
            let (k, (a, b)) = (range.start, parts(range.start));
            return Self { sum: a.clone() / k + b, factors: a, harmonic: (1, k).into() };
        }
        let middle = range.start.midpoint(range.end);
        let (left, right) = (Self::of(range.start..middle, parts), Self::of(middle..range.end, parts));
        Self {
            sum: left.sum + right.sum + Rational::from(&right.factors * &left.harmonic),
            factors: left.factors + right.factors,
            harmonic: left.harmonic + right.harmonic,
        }
    }
}

/// The sum over `range`, within k >= 1, of a(k) H_k + b(k). Binary splitting takes a million terms in seconds.
pub fn harmonic_sum(range: Range<i64>, parts: &impl Fn(i64) -> Parts) -> Rational {
    if range.is_empty() {
        return Rational::new();
    }
    let before = harmonic_number(range.start - 1, 1);
    let stretch = Stretch::of(range, parts);
    stretch.sum + stretch.factors * before
}

/// The sum from the series' start, less the sum from 1 in which each pole's own principal part is skipped at that pole.
pub fn start_correction(series: &Series, poles: &[Pole]) -> Rational {
    let (summand, start) = (series.summand(), series.start());
    if start < 1 {
        let term = |j: i64| partial_sum(summand, 1 - j..2 - j);
        return harmonic_sum(1..2 - start, &|j| (Rational::new(), term(j)));
    }
    let least_shift = summand.harmonics().map(|h| h.shift).min().unwrap_or(0);
    let singular: Vec<Rational> = poles.iter().filter_map(Pole::shift).map(|t| -t).collect();
    let parts = |k: i64| {
        // H(k+b) is infinite where k+b < 0, even if a zero of its factor leaves the term no pole.
        let is_regular = k + least_shift >= 0 && singular.iter().all(|point| *point != k);
        if is_regular { of_terms(summand, k) } else { of_other_poles(poles, k) }
    };
    -harmonic_sum(1..start, &parts)
}

fn of_terms(summand: &Summand, k: i64) -> Parts {
    let (mut a, mut b) = Parts::default();
    for term in summand.terms() {
        let value = term.rational.at(k);
        let Some(h) = term.product.harmonics.keys().next() else {
            b += value;
            continue;
        };
        let (sign, offsets) = h.offsets();
        b += offsets.map(|i| Rational::from((sign, k + i))).sum::<Rational>() * &value;
        a += value;
    }
    (a, b)
}

fn of_other_poles(poles: &[Pole], k: i64) -> Parts {
    let (mut a, mut b) = Parts::default();
    for pole in poles.iter().filter(|pole| !pole.is_at(k)) {
        *if pole.with_harmonic { &mut a } else { &mut b } += pole.value(k);
    }
    (a, b)
}
