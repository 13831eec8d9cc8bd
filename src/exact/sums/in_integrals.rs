//! From nests with any ratios to iterated integrals.
//!
//! With L the denominator of the shifts and m = L y, the class of m is picked out by the L-th roots of the ratio.

use super::ring::{Nest, Step};
use crate::algebra::{Integral, Letter, Poly, Surd, irreducible_factors};
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use crate::formula::{Formula, unit_part};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// Roots of a higher order than 6 are never all in a quadratic field.
const HIGHEST_ROOT: u32 = 6;
const MOST_WORDS: usize = 20_000;

/// The roots y of y^L = ratio, each with the c that makes the step's term the sum of c y^m / m^s.
fn colours(step: &Step, scale: u32) -> Option<Vec<(Surd, Surd)>> {
    let equation = (&Poly::linear(1, 0).pow(scale) - &Poly::constant(&step.ratio)).primitive().1;
    let roots = irreducible_factors(&equation).iter().map(Surd::roots).collect::<Option<Vec<_>>>()?.concat();
    let class = (unit_part(&step.shift) * scale).numer().to_u32_wrapping();
    let size = Surd::from(step.ratio.clone() * Integer::from(scale).pow(step.exponent - 1));
    Some(roots.into_iter().map(|y| (&size / &y.pow(class), y)).collect())
}

/// The sums of 1/(m_1 ... m_j) over L k >= m_1 > ... > m_j, with log k + gamma taken as 0, by Newton's identities.
fn ones(count: usize, scale: u32) -> Vec<Formula> {
    let power_sum = |m: usize| if m == 1 { Formula::log(scale) } else { Formula::zeta(m as u32) };
    let mut known = vec![Formula::constant(1)];
    for j in 1..=count {
        let term = |m: usize| (&power_sum(m) * &known[j - m]).scaled((if m % 2 == 1 { 1 } else { -1 }, j));
        known.push((1..=j).map(term).sum());
    }
    known
}

/// Words with their coefficients. A nest that begins with n simple poles is the sum over j of
/// [`ones`] times the word without its first j letters (Ihara, Kaneko and Zagier).
pub fn in_letters(terms: &[(Nest, Rational)]) -> Attempt<BTreeMap<Integral, Formula>> {
    let not_quadratic = || out_of_reach("the roots of its ratios do not lie in one quadratic field");
    let mut words = BTreeMap::<(u32, Integral), Formula>::new();
    for (nest, c) in terms {
        let scale = nest.iter().fold(Integer::from(1), |lcm, step| lcm.lcm(step.shift.denom()));
        let scale = scale.to_u32().filter(|&scale| scale <= HIGHEST_ROOT).ok_or_else(not_quadratic)?;
        let all = nest
            .iter()
            .map(|step| colours(step, scale))
            .collect::<Option<Vec<_>>>()
            .ok_or_else(not_quadratic)?;
        let mut fields = all.iter().flatten().map(|(_, y)| &y.d).filter(|d| **d != 0);
        if fields.next().is_some_and(|first| fields.any(|other| other != first)) {
            return Err(not_quadratic());
        }
        // The coefficient, the product of the roots so far, and the word.
        let mut partial = vec![(Surd::from(c), Surd::from(1), Integral::new())];
        for (step, colours) in nest.iter().zip(&all) {
            let longer = |(c, product, word): &(Surd, Surd, Integral), (size, y): &(Surd, Surd)| {
                let (product, zeros) = (product * y, vec![Letter::Zero; step.exponent as usize - 1]);
                let last = Letter::at(product.recip());
                ((c * size).negated(), product, [&word[..], &zeros, &[last]].concat())
            };
            partial =
                partial.iter().flat_map(|start| colours.iter().map(|colour| longer(start, colour))).collect();
            if words.len() + partial.len() > MOST_WORDS {
                return Err(out_of_reach("it has too many multiple polylogarithms"));
            }
        }
        for (c, _, word) in partial {
            let sum = words.entry((scale, word)).or_default();
            *sum = &*sum + &Formula::from(&c);
        }
    }
    let mut regularised = BTreeMap::<Integral, Formula>::new();
    for ((scale, word), c) in words {
        let count = word.iter().take_while(|letter| **letter == Letter::One).count();
        for (j, factor) in ones(count, scale).iter().enumerate() {
            let sum = regularised.entry(word[j..].to_vec()).or_default();
            *sum = &*sum + &(&c * factor).scaled(if j % 2 == 0 { 1 } else { -1 });
        }
    }
    regularised.retain(|_, c| !c.is_zero());
    Ok(regularised)
}
