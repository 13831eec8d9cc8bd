//! Nested sums at infinity, in constants. With signs alone they are multiple sums, and go to the tables.
//! With other ratios they become iterated integrals.
//!
//! A divergent one stands for its sum to k, less the powers of log k + gamma.

use super::in_integrals::as_integrals;
use super::nest::{Nest, as_multiple_sum};
use crate::algebra::Combination;
use crate::base::limits;
use crate::exact::obstacle::Attempt;
use crate::exact::record::{MOST_SHOWN, Record, Reduction};
use crate::exact::{integrals, tables};
use crate::formula::{Atom, Formula, MultipleSum, Place, lerch_sum, unit_part};
use std::collections::BTreeMap;

/// The nests must grow slowly.
pub fn nests_at_infinity(nests: Combination<Nest>, record: &mut Record) -> Attempt<Reduction> {
    let (mut with_signs, mut with_ratios) = (Vec::new(), Vec::new());
    for (nest, c) in nests {
        match as_multiple_sum(&nest) {
            Some(sum) => with_signs.push((sum, c)),
            None => with_ratios.push((nest, c)),
        }
    }
    // The nests are real, so the multiples of i add up to zero.
    let polylogarithms =
        integrals::in_constants(as_integrals(&with_ratios)?, record)?.map(Formula::real_part);
    Ok([polylogarithms, multiple_sums(with_signs.into_iter().collect(), record)?].into_iter().sum())
}

/// Multiple sums that are reduced together. Their variables are multiples of 1/`scale`, and a sign makes
/// the level twice that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Kind {
    pub level: u32,
    pub weight: u32,
    pub scale: u32,
}

fn multiple_sums(sums: Combination<MultipleSum>, record: &mut Record) -> Attempt<Reduction> {
    let mut parts = Vec::new();
    let mut by_kind = BTreeMap::<Kind, Vec<_>>::new();
    for (sum, c) in sums {
        let (level, weight, depth) = (sum.level().to_u32().unwrap_or(u32::MAX), sum.weight(), sum.0.len());
        let has_a_name = level <= limits::MULTIPLE_LEVEL && weight <= limits::MULTIPLE_WEIGHT;
        if depth == 0 {
            parts.push(Formula::constant(c).into());
        } else if depth == 1 {
            record.used_multiple_sums(level, weight);
            parts.push(single_sum(&sum.0[0]).scaled(c).into());
        } else if has_a_name && tables::reduces(level, weight, depth as u32) {
            by_kind
                .entry(Kind { level, weight, scale: sum.scale().to_u32_wrapping() })
                .or_default()
                .push((sum, c));
        } else if has_a_name && !sum.is_regularised() {
            record.kept_unreduced(tables::has_deep_table(level, weight));
            parts.push(Formula::from(Atom::Other(sum.to_expr())).scaled(c).into());
        } else {
            return Err(tables::past_the_tables(&sum.level(), weight, depth as u32));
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
pub fn by_relations(sums: &Combination<MultipleSum>, kind: Kind, record: &mut Record) -> Attempt<Reduction> {
    let Kind { level, weight, scale } = kind;
    record.used_multiple_sums(level, weight);
    let words = tables::convergent_words(sums, scale, level);
    let formula = tables::formula_of_words(&words, level, weight, record.naming)?;
    if !record.steps.are_kept() {
        return Ok(formula.into());
    }
    let diverges = sums.keys().any(MultipleSum::is_regularised);
    let convergent = if diverges { &tables::in_multiple_sums(&words, level) } else { sums };
    Ok(Reduction::new(formula, record_each(convergent, kind, record)?))
}

/// The formula of a combination is linear in it. If it has few sums, this records the part of each, and returns
/// the combination by their names.
fn record_each(sums: &Combination<MultipleSum>, kind: Kind, record: &mut Record) -> Attempt<Option<Formula>> {
    if sums.terms().len() > MOST_SHOWN {
        return Ok(None);
    }
    let Kind { level, weight, .. } = kind;
    let mut outline = Vec::new();
    for (sum, c) in sums.terms() {
        let named = tables::multiple_sum(sum, level);
        let value = tables::formula_of_words(&named.sum, level, weight, record.naming)?.in_standard_order();
        outline.push(named.formula.scaled(c));
        record.steps.equation(&tables::reason(level, weight), &[named.formula, value]);
    }
    Ok(Some(outline.into_iter().sum()))
}
