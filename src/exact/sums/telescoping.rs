//! The part of h(k) r(k) that telescopes, for a hypergeometric h. This is the reduction of Abramov and Petkovsek.
//!
//! Let h(k)/h(k-1) be P(k)/Q(k). For any rational f, the difference of G(k) = h(k) P(k+1) f(k) is h(k) times
//!
//! ```text
//! T(f) = P(k+1) f(k) - Q(k) f(k-1).
//! ```
//!
//! With powers of k for f, that lowers the degree of r. With partial fractions it moves the poles of r towards 0.

use super::poles::rational_poles;
use crate::algebra::{Combination, Poly, RationalFn};
use crate::exact::obstacle::{Attempt, stay_within};
use crate::series::Hypergeometric;
use rug::Rational;
use std::collections::BTreeMap;

/// The most f that are tried. Each is one row of an elimination over Q.
const MOST_CANDIDATES: usize = 600;

/// One partial fraction. The greater ones are removed first: poles before powers, and far poles before near ones.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fraction {
    Power(usize),
    /// 1/(k + z)^`order`.
    Pole {
        distance: Rational,
        order: u32,
        z: Rational,
    },
}

impl Fraction {
    fn pole(z: Rational, order: u32) -> Self {
        Self::Pole { distance: z.clone().abs(), order, z }
    }

    fn function(&self) -> RationalFn {
        match self {
            Self::Power(degree) => RationalFn::linear_power(1, 0, *degree as i32),
            Self::Pole { z, order, .. } => RationalFn::inverse_power(z, *order),
        }
    }
}

fn fractions_of(r: &RationalFn) -> Attempt<Combination<Fraction>> {
    let mut terms: Vec<_> =
        (0..).map(Fraction::Power).zip(r.polynomial_part().coefficients().to_vec()).collect();
    for pole in rational_poles(r)? {
        terms.extend((1..).map(|order| Fraction::pole(pole.z.clone(), order)).zip(pole.coefficients));
    }
    Ok(terms.into_iter().collect())
}

fn function_of(fractions: &Combination<Fraction>) -> RationalFn {
    RationalFn::sum(fractions.terms().map(|(fraction, c)| fraction.function().scaled(c)).collect())
}

/// The f whose T(f) has no higher degree than `r` needs, and no pole outside the span of those of r and the zeros of P and Q.
fn candidates(h: &Hypergeometric, r: &Combination<Fraction>) -> Vec<Fraction> {
    // A zero of P or Q lowers the order of a pole of f.
    let slack = h.rising.values().map(|power| power.unsigned_abs()).max().unwrap_or(0);
    let (mut degree, mut classes) = (0, BTreeMap::<Rational, (Rational, Rational, u32)>::new());
    for fraction in r.keys() {
        match fraction {
            Fraction::Power(own) => degree = *own,
            Fraction::Pole { z, order, .. } => {
                let near = crate::formula::unit_part(z);
                let (least, greatest, highest) =
                    classes.entry(near.clone()).or_insert((near.clone() - 1u32, near, 0));
                (*least, *greatest) = (z.min(least).clone(), z.max(greatest).clone());
                *highest = (order + slack).max(*highest);
            }
        }
    }
    let mut all: Vec<Fraction> = (0..=degree + 1).map(Fraction::Power).collect();
    for (mut z, greatest, highest) in classes.into_values() {
        while z < greatest {
            z += 1;
            all.extend((1..=highest).map(|order| Fraction::pole(z.clone(), order)));
        }
    }
    all
}

/// An f with its T(f).
struct Row {
    f: Combination<Fraction>,
    image: Combination<Fraction>,
}

impl Row {
    /// Takes off multiples of the rows, each of which is filed under the greatest fraction of its image.
    fn reduce_by(&mut self, rows: &BTreeMap<Fraction, Self>) {
        for (pivot, row) in rows.iter().rev() {
            let coefficient = |image: &Combination<Fraction>| {
                image.terms().find(|(key, _)| *key == pivot).map(|(_, c)| c.clone())
            };
            if let (Some(own), Some(theirs)) = (coefficient(&self.image), coefficient(&row.image)) {
                let multiple = -own / theirs;
                self.f.add_multiple(&multiple, &row.f);
                self.image.add_multiple(&multiple, &row.image);
            }
        }
    }
}

/// h(k) r(k) is h(k) g(k) - h(k-1) g(k-1) + h(k) `rest`(k).
pub struct Telescoped {
    pub g: RationalFn,
    pub rest: RationalFn,
}

pub fn telescoped(h: &Hypergeometric, r: &RationalFn) -> Attempt<Telescoped> {
    let quotient = h.quotient();
    let p_ahead =
        RationalFn::from(&quotient.expanded_side(1).scaled(quotient.scale()).compose(&Poly::linear(1, 1)));
    let minus_q = RationalFn::from(&quotient.expanded_side(-1)).scaled(-1);
    let mut target = Row { f: Combination::default(), image: fractions_of(r)? };
    let all = candidates(h, &target.image);
    stay_within("the number of fractions that might telescope", all.len(), MOST_CANDIDATES)?;
    let mut rows = BTreeMap::new();
    for fraction in all {
        let f = fraction.function();
        let image =
            RationalFn::sum(vec![f.clone().mul(&p_ahead), f.at_linear(&Poly::linear(1, -1)).mul(&minus_q)]);
        let mut row = Row { f: Combination::of(fraction), image: fractions_of(&image)? };
        row.reduce_by(&rows);
        if let Some(pivot) = row.image.keys().next_back() {
            rows.insert(pivot.clone(), row);
        }
    }
    // What was taken off r is T of minus the f that has been gathered.
    target.reduce_by(&rows);
    Ok(Telescoped { g: function_of(&target.f).mul(&p_ahead).scaled(-1), rest: function_of(&target.image) })
}
