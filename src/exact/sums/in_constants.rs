//! Nested sums at infinity, in constants. With signs alone they are multiple sums, and go to the tables.
//! With other ratios they become iterated integrals.
//!
//! A divergent one stands for its sum to k, less the powers of log k + gamma.

use super::in_integrals::as_integrals;
use super::nest::{Nest, as_multiple_sum};
use crate::algebra::Combination;
use crate::base::limits;
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::Record;
use crate::exact::{integrals, tables};
use crate::formula::{Atom, Formula, MultipleSum, Place, lerch_sum, unit_part};
use std::collections::BTreeMap;

/// The nests must grow slowly.
pub fn nests_at_infinity(nests: Combination<Nest>, record: &mut Record) -> Attempt<Formula> {
    let (mut with_signs, mut with_ratios) = (Vec::new(), Vec::new());
    for (nest, c) in nests {
        match as_multiple_sum(&nest) {
            Some(sum) => with_signs.push((sum, c)),
            None => with_ratios.push((nest, c)),
        }
    }
    let polylogarithms = integrals::in_constants(as_integrals(&with_ratios)?, record)?;
    Ok(&real_part(&polylogarithms) + &multiple_sums(with_signs.into_iter().collect(), record)?)
}

/// The nests are real, and so is every atom but i. So the multiples of i add up to zero.
fn real_part(formula: &Formula) -> Formula {
    let real = formula.terms().filter(|(monomial, _)| !matches!(monomial.powers(), [(Atom::I, _), ..]));
    real.map(|(monomial, c)| (monomial.clone(), c.clone())).collect()
}

/// Multiple sums that are reduced together. Their variables are multiples of 1/`scale`, and a sign makes
/// the level twice that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    pub level: u32,
    pub weight: u32,
    pub scale: u32,
}

fn multiple_sums(sums: Combination<MultipleSum>, record: &mut Record) -> Attempt<Formula> {
    let mut parts = Vec::new();
    let mut by_kind = BTreeMap::<Kind, Vec<_>>::new();
    for (sum, c) in sums {
        let (level, weight, depth) = (sum.level().to_u32().unwrap_or(u32::MAX), sum.weight(), sum.0.len());
        let has_a_name = level <= limits::MULTIPLE_LEVEL && weight <= limits::MULTIPLE_WEIGHT;
        if depth == 0 {
            parts.push(Formula::constant(c));
        } else if depth == 1 {
            record.used_multiple_sums(level, weight);
            parts.push(single_sum(&sum.0[0]).scaled(c));
        } else if has_a_name && tables::reduces(level, weight, depth as u32) {
            by_kind
                .entry(Kind { level, weight, scale: sum.scale().to_u32_wrapping() })
                .or_default()
                .push((sum, c));
        } else if has_a_name && !sum.is_regularised() {
            record.has_unreduced_sums = true;
            parts.push(Formula::from(Atom::Other(sum.to_expr())).scaled(c));
        } else {
            let level = sum.level();
            return Err(out_of_reach(format!(
                "nested sums of level {level}, weight {weight} and depth {depth} are past the tables"
            )));
        }
    }
    for (kind, sums) in by_kind {
        parts.push(by_relations(&sums.into_iter().collect(), kind, record)?);
    }
    Ok(parts.into_iter().sum())
}

/// Its first variable has the ceiling 1, and so the sign -1 if it has a sign.
fn single_sum(place: &Place) -> Formula {
    let sum = lerch_sum(place.exponent, &unit_part(&place.shift), place.barred);
    if place.barred { sum.scaled(-1) } else { sum }
}

/// The formula of sums that the tables reduce at this level and weight.
pub fn by_relations(sums: &Combination<MultipleSum>, kind: Kind, record: &mut Record) -> Attempt<Formula> {
    let Kind { level, weight, scale } = kind;
    record.used_multiple_sums(level, weight);
    let words = tables::convergent_words(sums, scale, level);
    Ok(tables::formula_of_words(&words, level, weight, record.naming)?)
}
