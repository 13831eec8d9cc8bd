//! The constant term of a function at an end of the path.
//!
//! At the distance e from an end, an iterated integral is a series in e and log e. Its constant term at 0 is 0,
//! and at 1 it is the integral from 0 to 1, with the rule G(0) = G(1) = 0 for those that diverge.
//! The further terms matter too, since the rational function in front may have a pole.

use super::ring::{Function, form_of};
use crate::algebra::{Combination, Integral, Letter, Poly, RationalFn};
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

/// The coefficient of e^0 log(e)^0, in integrals from 0 to 1. At 0 it has only the empty word.
pub fn constant_term(function: &Function, end: End) -> Combination<Integral> {
    let mut expansions = Expansions { end, known: HashMap::new() };
    let mut terms = Vec::new();
    for (word, r) in function.terms() {
        for (power, c) in laurent_series(r, end, 0) {
            let cancelling =
                expansions.of(word, -power).terms().filter(|(own, _)| own.power == -power && own.logs == 0);
            terms.extend(cancelling.map(|(own, d)| (own.word.clone(), (d * &c).into())));
        }
    }
    terms.into_iter().collect()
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

struct Expansions {
    end: End,
    /// For each word, the last power of e that is known, and the series.
    known: HashMap<Integral, (i32, Combination<Monomial>)>,
}

impl Expansions {
    /// The series of G(`word`; y), through e^`last` at least.
    fn of(&mut self, word: &[Letter], last: i32) -> &Combination<Monomial> {
        if self.known.get(word).is_none_or(|(reached, _)| *reached < last) {
            let series = self.derive(word, last);
            self.known.insert(word.to_vec(), (last, series));
        }
        &self.known[word].1
    }

    /// G(a, w) is its constant term plus the primitive of a G(w) dy, term by term.
    fn derive(&mut self, word: &[Letter], last: i32) -> Combination<Monomial> {
        let mut terms = Vec::new();
        if word.is_empty() || self.end == End::One {
            terms.push((Monomial { power: 0, logs: 0, word: word.to_vec() }, 1.into()));
        }
        if let Some((first, rest)) = word.split_first().filter(|_| last > 0) {
            let in_de = form_of(first).scaled(self.end.point().leading());
            let form = laurent_series(&in_de, self.end, last - 1);
            for (inner, c) in self.of(rest, last).terms() {
                for (power, d) in form.iter().filter(|(power, _)| inner.power + power < last) {
                    let raised = Monomial { power: inner.power + power + 1, ..inner.clone() };
                    terms.extend(primitive_over_e(raised, (c * d).into()));
                }
            }
        }
        terms.into_iter().collect()
    }
}

/// The primitive of c e^n L^j de/e, where L is log e.
///
/// For n = 0 it is c L^(j+1)/(j+1). Otherwise, by parts, it is c e^n L^j/n less that of (c j/n) e^n L^(j-1) de/e.
fn primitive_over_e(monomial: Monomial, mut c: Rational) -> Vec<(Monomial, Rational)> {
    if monomial.power == 0 {
        let logs = monomial.logs + 1;
        return vec![(Monomial { logs, ..monomial }, c / logs)];
    }
    let mut terms = Vec::new();
    for logs in (0..=monomial.logs).rev() {
        c /= monomial.power;
        terms.push((Monomial { logs, ..monomial.clone() }, c.clone()));
        c *= -i64::from(logs);
    }
    terms
}
