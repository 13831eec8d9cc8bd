//! From nested sums at infinity, with any ratios, to iterated integrals.
//!
//! The sum of the product of z_i^m_i / m_i^s_i over integers m_1 > ... > m_d > 0 is (-1)^d G(w). The word w has,
//! for each i, s_i - 1 letters 0 and then the letter 1/(z_1 ... z_i). A nest over classes is first written in such sums.

use super::nest::{Layer, Nest};
use crate::algebra::{Combination, Integral, Letter, Poly, Surd, in_one_field, irreducible_factors};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::formula::Formula;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// Roots of a higher order than this are never all quadratic. Those of one layer alone may lie in several fields.
const HIGHEST_ROOT: u32 = 24;
/// A nest of depth d over classes modulo 1/L has L^d words. Past this many, no formula would be readable.
const MOST_WORDS: usize = 20_000;

fn not_quadratic() -> Obstacle {
    out_of_reach("the roots of its ratios do not lie in one quadratic field")
}

/// One part c z^m / m^s of a layer, where m = L y runs through all positive integers.
struct Part {
    c: Surd,
    z: Surd,
}

/// The mean of z^(m - a) over the roots z of z^L = x is x^((m-a)/L) if m = a mod L, and otherwise 0. So if the
/// layer begins at y = a/L, its term x^ceil(y) / y^s is the sum over those roots of x L^(s-1) z^(m-a) / m^s.
fn parts_of(layer: &Layer, scale: u32) -> Attempt<Vec<Part>> {
    let equation = (&Poly::linear(1, 0).pow(scale) - &Poly::constant(&layer.ratio)).primitive().1;
    let a = (layer.variable(1) * scale).numer().to_u32_wrapping();
    let size = Surd::from(layer.ratio.clone() * Integer::from(scale).pow(layer.exponent - 1));
    let mut parts = Vec::new();
    for factor in irreducible_factors(&equation) {
        let roots = Surd::roots(&factor).ok_or_else(not_quadratic)?;
        parts.extend(roots.into_iter().map(|z| Part { c: &size / &z.pow(a), z }));
    }
    Ok(parts)
}

/// The word of the outer layers of a nest, for one choice of their parts.
struct Beginning {
    word: Integral,
    coefficient: Surd,
    /// z_1 ... z_i.
    product: Surd,
}

impl Beginning {
    fn with(&self, exponent: u32, part: &Part) -> Self {
        let product = &self.product * &part.z;
        let zeros = vec![Letter::Zero; exponent as usize - 1];
        let word = [&self.word[..], &zeros, &[Letter::at(product.recip())]].concat();
        Self { word, coefficient: (&self.coefficient * &part.c).negated(), product }
    }
}

/// The words of a nest whose variables are multiples of 1/`scale`, unless they are more than `room`.
fn words_of(nest: &[Layer], scale: u32, room: usize) -> Attempt<Vec<Beginning>> {
    let parts: Vec<Vec<Part>> = nest.iter().map(|layer| parts_of(layer, scale)).collect::<Attempt<_>>()?;
    if nest.len() > 1 && !in_one_field(parts.iter().flatten().map(|part| &part.z)) {
        return Err(not_quadratic());
    }
    let mut words = vec![Beginning { word: Integral::new(), coefficient: 1.into(), product: 1.into() }];
    for (layer, parts) in nest.iter().zip(&parts) {
        if words.len() * parts.len() > room {
            return Err(out_of_reach("it has too many multiple polylogarithms"));
        }
        words = words
            .iter()
            .flat_map(|start| parts.iter().map(|part| start.with(layer.exponent, part)))
            .collect();
    }
    Ok(words)
}

/// The total of these multiples of nests, with log k + gamma taken as 0.
///
/// A sum and its integral diverge differently. By the comparison theorem of Ihara, Kaneko and Zagier, a sum whose
/// word begins with n letters 1 is the total over j <= n of (-1)^j e_j times G of the word without its first j letters.
pub fn as_integrals(nests: &[(Nest, Rational)]) -> Attempt<Combination<Integral, Formula>> {
    let mut as_sums = BTreeMap::<(u32, Integral), Formula>::new();
    for (nest, c) in nests {
        let scale = nest.iter().fold(Integer::from(1), |lcm, layer| lcm.lcm(layer.shift.denom()));
        let scale = scale.to_u32().filter(|&scale| scale <= HIGHEST_ROOT).ok_or_else(not_quadratic)?;
        for Beginning { word, coefficient, .. } in
            words_of(nest, scale, MOST_WORDS.saturating_sub(as_sums.len()))?
        {
            let total = as_sums.entry((scale, word)).or_default();
            *total = &*total + &Formula::from(&coefficient).scaled(c);
        }
    }
    let mut integrals = Vec::new();
    for ((scale, word), c) in as_sums {
        let ones = word.iter().take_while(|letter| **letter == Letter::One).count();
        for (j, e) in elementary_sums(ones, scale).iter().enumerate() {
            integrals.push((word[j..].to_vec(), (&c * e).scaled(if j % 2 == 0 { 1 } else { -1 })));
        }
    }
    Ok(integrals.into_iter().collect())
}

/// e_0, ..., e_`last`, where e_j is the sum of 1/(m_1 ... m_j) over L k >= m_1 > ... > m_j > 0.
///
/// By Newton's identities j e_j is the sum of (-1)^(i-1) p_i e_(j-i), where p_i is zeta(i), and p_1 is log L.
fn elementary_sums(last: usize, scale: u32) -> Vec<Formula> {
    let power_sum = |i: usize| if i == 1 { Formula::log(scale) } else { Formula::zeta(i as u32) };
    let mut known = vec![Formula::constant(1)];
    for j in 1..=last {
        let term = |i: usize| (&power_sum(i) * &known[j - i]).scaled((if i % 2 == 1 { 1 } else { -1 }, j));
        known.push((1..=j).map(term).sum());
    }
    known
}
