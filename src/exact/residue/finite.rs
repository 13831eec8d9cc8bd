//! Exact finite sums: what a start other than 1 adds or takes away.

use super::Pole;
use crate::algebra::Poly;
use crate::series::Series;
use crate::syntax::harmonic_number;
use rug::Rational;
use std::ops::Range;

/// The sum over `range`, within k >= 1, of a(k) H_k + b(k), where `parts(k)` is (a(k), b(k)).
pub fn harmonic_sum(range: Range<i64>, parts: &impl Fn(i64) -> (Rational, Rational)) -> Rational {
    /// By binary splitting: the sums of a(k) and of 1/k, and the whole with H begun afresh.
    fn split(range: Range<i64>, parts: &impl Fn(i64) -> (Rational, Rational)) -> [Rational; 3] {
        if range.end - range.start == 1 {
            let (a, b) = parts(range.start);
            let whole = a.clone() / range.start + b;
            return [a, (1, range.start).into(), whole];
        }
        let middle = range.start + (range.end - range.start) / 2;
        let ([a0, h0, whole0], [a1, h1, whole1]) =
            (split(range.start..middle, parts), split(middle..range.end, parts));
        let whole = whole0 + whole1 + Rational::from(&a1 * &h0);
        [a0 + a1, h0 + h1, whole]
    }
    if range.is_empty() {
        return Rational::new();
    }
    let before = harmonic_number(range.start - 1, 1);
    let [a, _, whole] = split(range, parts);
    whole + a * before
}

/// The sum from the series' start, less the sum from 1 in which each pole's own principal
/// part is skipped at that pole.
pub fn start_correction(series: &Series, poles: &[Pole]) -> Rational {
    let terms = series.summand().terms();
    let start = series.start();
    if start < 1 {
        let harmonic =
            |shift: Option<i64>, k: i64| shift.map_or(1.into(), |shift| harmonic_number(k + shift, 1));
        let term =
            |k| terms.iter().map(|term| term.rational.at(k) * harmonic(term.product.lone_shift(), k)).sum();
        return harmonic_sum(1..2 - start, &|j| (Rational::new(), term(1 - j)));
    }
    let singular: Vec<Rational> = poles.iter().filter_map(Pole::rational).map(|t| -t).collect();
    let least_shift = terms.iter().filter_map(|term| term.product.lone_shift()).min().unwrap_or(0);
    let parts = |k: i64| {
        let (mut a, mut b) = (Rational::new(), Rational::new());
        // H(k+b) is infinite where k+b < 0, even if a zero of its factor leaves the term no pole.
        if k + least_shift < 0 || singular.iter().any(|point| *point == k) {
            for pole in poles.iter().filter(|pole| pole.rational().is_none_or(|t| t != -k)) {
                *if pole.with_harmonic { &mut a } else { &mut b } += principal_value(pole, k);
            }
            return (a, b);
        }
        for term in terms {
            let value = term.rational.at(k);
            let Some(shift) = term.product.lone_shift() else {
                b += value;
                continue;
            };
            let between =
                (k + shift.min(0) + 1..=k + shift.max(0)).map(|j| Rational::from((shift.signum(), j)));
            b += between.sum::<Rational>() * &value;
            a += value;
        }
        (a, b)
    };
    -harmonic_sum(1..start, &parts)
}

fn principal_value(pole: &Pole, k: i64) -> Rational {
    let field = &pole.part.field;
    let inverse = field.inverse(&field.reduce(Poly::linear(-1, k)));
    field.trace(
        &pole.part.coefficients.iter().rev().fold(Poly::default(), |sum, c| field.mul(&(&sum + c), &inverse)),
    )
}
