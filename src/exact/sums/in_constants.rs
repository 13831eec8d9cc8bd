//! Nested sums at infinity. With signs alone they go to the tables, and with other ratios to polylogarithms.

use super::in_integrals as colours;
use super::ring::{Nest, Step};
use crate::base::limits;
use crate::exact::integrals;
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use crate::exact::record::Record;
use crate::exact::tables::regularisation::regularised;
use crate::exact::tables::words::Words;
use crate::exact::tables::{constants, formula_of_words, has_table, reduces_double_sums};
use crate::formula::{Atom, Formula, MultipleSum, Place, hurwitz_from_psi, named_psi, unit_part};
use rug::Rational;
use std::collections::BTreeMap;

/// The total of these multiples of tame nests, with log k + gamma taken as 0.
pub fn at_infinity(terms: Vec<(Nest, Rational)>, record: &mut Record) -> Attempt<Formula> {
    let (signed, others): (Vec<_>, Vec<_>) =
        terms.into_iter().partition(|(nest, _)| nest.iter().all(|step| *step.ratio.as_abs() == 1));
    let mut parts = Vec::new();
    if !others.is_empty() {
        let words = colours::in_letters(&others)?;
        let total = integrals::in_constants(words.into_iter().collect(), record)?;
        // The nests and all atoms but i are real, so the multiples of i add up to zero.
        let real = total.terms().filter(|(monomial, _)| !matches!(monomial.powers(), [(Atom::I, _), ..]));
        parts.push(real.map(|(monomial, c)| (monomial.clone(), c.clone())).collect());
    }
    let mut groups = BTreeMap::<(u32, u32, u32), Words>::new();
    for (nest, c) in signed {
        let place = |step: &Step| Place {
            exponent: step.exponent,
            barred: step.ratio < 0,
            shift: step.shift.clone(),
        };
        let sum = MultipleSum(nest.iter().map(place).collect());
        let (level, weight) = (sum.level().to_u32().unwrap_or(u32::MAX), sum.weight());
        let is_small = level <= limits::MULTIPLE_LEVEL && weight <= limits::MULTIPLE_WEIGHT;
        match &sum.0[..] {
            [] => parts.push(Formula::constant(c)),
            [place] => {
                record.used_multiple_sums(level, weight);
                parts.push(single(place).scaled(c));
            }
            all if has_table(level, weight)
                || (all.len() == 2 && is_small && reduces_double_sums(level, weight)) =>
            {
                let scale = sum.scale().to_u32_wrapping();
                groups
                    .entry((level, weight, scale))
                    .or_default()
                    .add_multiple(&c, &constants::in_words(&sum, scale, level));
            }
            _ if is_small && !sum.is_regularised() => {
                record.has_unreduced_sums = true;
                parts.push(Formula::from(Atom::Other(sum.to_expr())).scaled(c));
            }
            all => {
                let depth = all.len();
                return Err(out_of_reach(format!(
                    "nested sums of level {}, weight {weight} and depth {depth} are past the tables",
                    sum.level()
                )));
            }
        }
    }
    for ((level, weight, scale), words) in groups {
        // Cut at n = scale k, H_k is the sum of scale/n over the multiples of the scale.
        let share = |n: u32| {
            Rational::from(n.is_multiple_of(level))
                - Rational::from((scale * u32::from(n.is_multiple_of(scale)), level))
        };
        record.used_multiple_sums(level, weight);
        let convergent = regularised(words, &Words::single(level, 1, share));
        parts.push(formula_of_words(&convergent, level, weight, record.naming)?);
    }
    Ok(parts.into_iter().sum())
}

fn single(place: &Place) -> Formula {
    let (s, t) = (place.exponent, unit_part(&place.shift));
    let hurwitz = |t: Rational| hurwitz_from_psi(s, named_psi(s - 1, &t));
    match place.barred {
        true => (&hurwitz((t.clone() + 1u32) / 2u32) - &hurwitz(t / 2u32)).scaled(Rational::from(1) >> s),
        false => hurwitz(t),
    }
}
