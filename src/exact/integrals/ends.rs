//! The constant term of a function at an end of the path.
//!
//! At the distance e from an end, an iterated integral is a series in e and log e. Its constant term at 0 is 0,
//! and at 1 it is the integral from 0 to 1, with the rule G(0) = G(1) = 0 for those that diverge.
//! The further terms matter too, since the rational function in front may have a pole.

use super::factored::value_at;
use super::ring::{Function, Radical, logarithmic_derivative, point_of};
use super::snag::{Snag, Trial, not_quadratic};
use crate::algebra::{Combination, Integral, Letter, Poly, RationalFn, Surd, in_one_field};
use crate::formula::Formula;
use rug::Rational;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Zero,
    One,
}

impl End {
    /// y as a polynomial in the distance e.
    fn point(self) -> Poly {
        match self {
            Self::Zero => Poly::linear(1, 0),
            Self::One => Poly::linear(-1, 1),
        }
    }
}

/// e^`power` log(e)^`logs` times the integral of `word` from 0 to 1.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Monomial {
    power: i32,
    logs: u32,
    word: Integral,
}

/// The coefficient of e^0 log(e)^0, in integrals from 0 to 1. At 0 it has only the empty word. There must be no radical.
pub fn constant_term(function: &Function, end: End) -> Combination<Integral, Formula> {
    let mut expansions = Expansions { end, known: HashMap::new() };
    let mut terms = Vec::new();
    for (shape, r) in function.terms() {
        for (power, c) in laurent_series(r, end, 0) {
            let c = Formula::term(shape.constant.clone(), c);
            let series = expansions.of(&shape.word, -power);
            let cancelling = series.terms().filter(|(own, _)| own.power == -power && own.logs == 0);
            terms.extend(cancelling.map(|(own, d)| (own.word.clone(), d * &c)));
        }
    }
    terms.into_iter().collect()
}

/// The constant term at 0. A radical with a power of y has none, and any other is its Taylor series.
pub fn constant_at_zero(function: &Function) -> Trial<Formula> {
    let mut terms = Vec::new();
    for (shape, r) in function.terms().filter(|(shape, _)| !shape.radical.contains_key(&0.into())) {
        let last = if shape.radical.is_empty() { 0 } else { r.side_degree(-1) };
        let series =
            taylor_polynomial(&shape.radical, last).ok_or_else(|| Snag::Radical(shape.radical.clone()))?;
        terms.push((shape.with_radical(Radical::new()), r.clone().mul(&(&series).into())));
    }
    Ok(constant_term(&terms.into_iter().collect(), End::Zero).into_iter().map(|(_, c)| c).sum())
}

/// A radical R at 0 through y^`last`, by R' = L R.
fn taylor_polynomial(radical: &Radical, last: usize) -> Option<Poly> {
    let mut coefficients = vec![Rational::from(1)];
    if last > 0 {
        let slope = laurent_series(&logarithmic_derivative(radical)?, End::Zero, last as i32);
        for n in 0..last {
            let products = slope
                .iter()
                .filter_map(|(j, c)| Some(c.clone() * &coefficients[n.checked_sub(*j as usize)?]));
            coefficients.push(products.sum::<Rational>() / (n + 1));
        }
    }
    Some(Poly::new(coefficients))
}

/// The powers of e in r with their coefficients, through e^`last`.
///
/// This is its series at x = 1/e = infinity. There a factor of degree d is its reversal over x^d.
fn laurent_series(r: &RationalFn, end: End, last: i32) -> Vec<(i32, Rational)> {
    let mut in_x = RationalFn::from(r.scale().clone());
    for (factor, power) in r.factors() {
        let in_e = factor.compose(&end.point());
        let reversal = Poly::new(in_e.coefficients().iter().rev().cloned().collect());
        let x_to_the_degree = Poly::linear(1, 0).pow(factor.degree() as u32);
        in_x = in_x.mul(&RationalFn::quotient(&reversal, &x_to_the_degree).pow(*power));
    }
    let length = (last + 1 - in_x.gap()).max(0) as usize;
    (in_x.gap()..).zip(in_x.series_at_infinity(length)).collect()
}

/// dy/(y - a) is de/(e - b), where b is a or 1 - a. These are its powers of e, below e^`count`.
fn series_of_a_form(a: &Surd, end: End, count: i32) -> Vec<(i32, Formula)> {
    let b = if end == End::Zero { a.clone() } else { &Surd::from(1) - a };
    if b == 0.into() {
        return vec![(-1, Formula::constant(1))];
    }
    let powers = std::iter::successors(Some(b.recip().negated()), |power| Some(power / &b));
    (0..count).zip(powers).map(|(n, c)| (n, (&c).into())).collect()
}

struct Expansions {
    end: End,
    /// For each word, the last power of e that is known, and the series.
    known: HashMap<Integral, (i32, Combination<Monomial, Formula>)>,
}

impl Expansions {
    /// The series of G(`word`; y), through e^`last` at least.
    fn of(&mut self, word: &[Letter], last: i32) -> &Combination<Monomial, Formula> {
        if self.known.get(word).is_none_or(|(reached, _)| *reached < last) {
            let series = self.derive(word, last);
            self.known.insert(word.to_vec(), (last, series));
        }
        &self.known[word].1
    }

    /// G(a, w) is its constant term plus the primitive of a G(w) dy, term by term.
    fn derive(&mut self, word: &[Letter], last: i32) -> Combination<Monomial, Formula> {
        let mut terms = Vec::new();
        if word.is_empty() || self.end == End::One {
            terms.push((Monomial { power: 0, logs: 0, word: word.to_vec() }, Formula::constant(1)));
        }
        if let Some((first, rest)) = word.split_first().filter(|_| last > 0) {
            let form = series_of_a_form(&point_of(first), self.end, last);
            for (inner, c) in self.of(rest, last).terms() {
                for (power, d) in form.iter().filter(|(power, _)| inner.power + power < last) {
                    let raised = Monomial { power: inner.power + power + 1, ..inner.clone() };
                    terms.extend(primitive_over_e(raised, c * d));
                }
            }
        }
        terms.into_iter().collect()
    }
}

/// The primitive of c e^n L^j de/e, where L is log e.
///
/// For n = 0 it is c L^(j+1)/(j+1). Otherwise, by parts, it is c e^n L^j/n less that of (c j/n) e^n L^(j-1) de/e.
fn primitive_over_e(monomial: Monomial, mut c: Formula) -> Vec<(Monomial, Formula)> {
    if monomial.power == 0 {
        let logs = monomial.logs + 1;
        return vec![(Monomial { logs, ..monomial }, c.scaled((1, logs)))];
    }
    let mut terms = Vec::new();
    for logs in (0..=monomial.logs).rev() {
        c = c.scaled((1, monomial.power));
        terms.push((Monomial { logs, ..monomial.clone() }, c.clone()));
        c = c.scaled(-i64::from(logs));
    }
    terms
}

/// The value at a real point before which there is no letter, in integrals from 0 to 1. No word may end in 0.
///
/// G(a_1, ..., a_n; Y) is G(a_1/Y, ..., a_n/Y; 1).
pub fn value_inside(function: &Function, y: &Surd) -> Trial<Combination<Integral, Formula>> {
    let mut terms = Vec::new();
    for (shape, r) in function.terms() {
        let points: Vec<Surd> = shape.word.iter().map(point_of).collect();
        if !in_one_field(points.iter().chain(shape.radical.keys()).chain([y]))
            || shape.word.last() == Some(&Letter::Zero)
        {
            return Err(not_quadratic());
        }
        let mut log_of_radical = Formula::default();
        for (a, e) in &shape.radical {
            let line = if *a == 0.into() { y.clone() } else { &Surd::from(1) - &(y / a) };
            log_of_radical = &log_of_radical + &Formula::log_at(&line).ok_or_else(not_quadratic)?.scaled(e);
        }
        let rational = &value_at(&r.expanded_side(1), y) / &value_at(&r.expanded_side(-1), y);
        let c = &Formula::term(shape.constant.clone(), r.scale()) * &(&rational).into();
        terms.push((points.iter().map(|a| Letter::at(a / y)).collect(), &c * &log_of_radical.exponential()));
    }
    Ok(terms.into_iter().collect())
}
