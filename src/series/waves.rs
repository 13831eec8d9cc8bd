//! Terms with cos(t k) or sin(t k), for an angle t that gives no short period.
//!
//! Products of such factors are written as sums, so that each term has at most one. Waves of different angles
//! cannot cancel, and the sum of one converges exactly if its amplitude tends to 0, by Dirichlet's test.

use super::reading::{add, multiply};
use super::{ExtraFactors, Factor, Product, Summand, Term, Wave};
use crate::base::error::Result;
use crate::formula::{Atom, Formula, split_angle};
use rug::Rational;
use std::collections::BTreeMap;

impl Wave {
    /// cos(t k) and sin(t k), for any real t.
    pub(super) fn cos_and_sin(t: &Formula) -> [Summand; 2] {
        let (of_pi, rest) = split_angle(t);
        let is_negative = match rest.terms().next() {
            Some((_, c)) => *c < 0,
            None => of_pi.clone().rem_floor() > Rational::from((1, 2)),
        };
        let sign: i32 = if is_negative { -1 } else { 1 };
        // A further pi in the angle is a factor (-1)^k.
        let (fraction, half_turns) = (of_pi * Rational::from(sign)).fract_floor(rug::Integer::new());
        let product = Product { alternating: half_turns.is_odd(), ..Product::default() };
        let angle = &rest.scaled(sign) + &Formula::from(Atom::Pi).scaled(fraction);
        if angle.is_zero() {
            return [Summand::single(product, Rational::from(1).into()), Summand::default()];
        }
        [(false, 1), (true, sign)].map(|(is_sine, c)| {
            let wave = Term::of_factor(Factor::Wave(Self { angle: angle.to_expr(), is_sine }), c);
            Term { product: product.clone(), ..wave }.into()
        })
    }

    /// Twice a product of waves at a and b is a wave at a - b and one at a + b.
    fn times(&self, other: &Self) -> Result<Summand> {
        let (a, b) = (Formula::of_constant(&self.angle)?, Formula::of_constant(&other.angle)?);
        let ([cos_below, sin_below], [cos_above, sin_above]) =
            (Self::cos_and_sin(&(&a - &b)), Self::cos_and_sin(&(&a + &b)));
        let parts = match (self.is_sine, other.is_sine) {
            (false, false) => [(cos_below, 1), (cos_above, 1)],
            (true, true) => [(cos_below, 1), (cos_above, -1)],
            (true, false) => [(sin_below, 1), (sin_above, 1)],
            (false, true) => [(sin_below, -1), (sin_above, 1)],
        };
        let halved = |(part, sign): (Summand, i32)| {
            part.into_terms().into_iter().map(move |term| term.scaled((sign, 2)))
        };
        Summand::of(parts.into_iter().flat_map(halved))
    }
}

impl Term {
    /// Its waves, each as often as its power says, and the term without them.
    fn without_waves(&self) -> (Vec<Wave>, Self) {
        let (mut waves, mut others) = (Vec::new(), BTreeMap::new());
        for (factor, power) in &self.extra().sums_and_logs {
            match factor {
                Factor::Wave(wave) => waves.extend(vec![wave.clone(); *power as usize]),
                _ => drop(others.insert(factor.clone(), *power)),
            }
        }
        let extra = ExtraFactors { sums_and_logs: others, ..self.extra().clone() };
        (waves, Self::new(self.product.clone(), self.rational.clone(), extra))
    }
}

impl Summand {
    /// The same summand with at most one wave in each term.
    pub(super) fn with_single_waves(self) -> Result<Self> {
        let mut summand = self;
        while summand.terms().iter().any(|term| term.wave().is_some() && term.without_waves().0.len() > 1) {
            let mut terms = Vec::new();
            for term in summand.terms() {
                let (waves, amplitude) = term.without_waves();
                let [first, second, others @ ..] = &waves[..] else {
                    terms.push(term.clone());
                    continue;
                };
                let with_wave = |product: Term, wave: &Wave| {
                    product.times(&Term::of_factor(Factor::Wave(wave.clone()), 1))
                };
                terms.extend(
                    multiply(&others.iter().fold(amplitude, with_wave).into(), &first.times(second)?)?
                        .into_terms(),
                );
            }
            summand = Self::collect(terms, add)?;
        }
        Ok(summand)
    }
}
