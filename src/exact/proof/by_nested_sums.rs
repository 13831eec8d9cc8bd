//! A standard sum that no kernel has summed, as nested sums at infinity.

use crate::algebra::words::stuffle;
use crate::algebra::{Combination, Poly};
use crate::base::limits;
use crate::base::memo::Memo;
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::record::{Keep, Record, Reduction};
use crate::exact::residue::Values;
use crate::exact::standard::Standard;
use crate::exact::sums::{Kind, Layer, Nest, as_multiple_sum, by_relations, harmonic_nests};
use crate::exact::tables;
use crate::formula::{Atom, Formula, MultipleSum, Naming, Place};
use rug::Rational;

/// How far a standard sum can be reduced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// By the relations that we derive.
    Reduced,
    /// Not at all, but it is a multiple sum, and can be kept as one.
    Kept,
    /// Not at all, but it is a combination of a few multiple sums.
    KeptInPieces,
}

/// A longer formula in unreduced sums says nothing that the sum itself does not.
pub const MOST_UNREDUCED_TERMS: usize = 200;

/// Whether it takes no heavy table, and gives no deep sums that are unreduced. A residue kernel is better than either.
pub fn is_near_at_hand(standard: &Standard) -> bool {
    let is_quick =
        || tables::reduces_quickly(standard.level().to_u32_wrapping(), standard.weight(), standard.depth());
    has_names(standard) && (is_one_double_sum(standard) || is_quick())
}

fn has_names(standard: &Standard) -> bool {
    standard.shift().is_some()
        && standard.level() <= limits::MULTIPLE_LEVEL
        && standard.weight() <= limits::MULTIPLE_WEIGHT
}

fn is_one_double_sum(standard: &Standard) -> bool {
    standard.depth() <= 2 && standard.product.harmonics.keys().all(|h| h.step == 1)
}

pub fn reach(standard: &Standard) -> Attempt<Reach> {
    if standard.shift().is_none() {
        return Err(out_of_reach("no kernel sums these harmonic numbers over an irrational pole"));
    }
    let (level, weight, depth) = (standard.level(), standard.weight(), standard.depth());
    if has_names(standard) {
        if tables::reduces(level.to_u32_wrapping(), weight, depth) {
            return Ok(Reach::Reduced);
        }
        if is_one_double_sum(standard) {
            return Ok(Reach::Kept);
        }
        if multiple_sums(standard, MOST_UNREDUCED_TERMS).is_ok() {
            return Ok(Reach::KeptInPieces);
        }
    }
    Err(tables::past_the_tables(&level, weight, depth))
}

/// The formula of a standard sum that has a harmonic number. The sums of a catalog share few standard ones.
pub fn formula(standard: &Standard, values: Values, record: &mut Record) -> Attempt<Formula> {
    if values == Values::AtOwnPoles && standard.scale() > 1 && is_one_double_sum(standard) {
        return kept(standard, record);
    }
    static FORMULAS: Memo<(Standard, Naming), Attempt<Formula>> = Memo::new(1 << 14);
    if reach(standard)? != Reach::Reduced {
        record.kept_unreduced(tables::has_deep_table(standard.level().to_u32_wrapping(), standard.weight()));
    }
    record.used_multiple_sums(standard.level().to_u32_wrapping(), standard.weight());
    if record.steps.are_kept() {
        return derive(standard, record);
    }
    let derive = || derive(standard, &mut Record::new(record.naming, Keep::FormulaOnly));
    Attempt::clone(&FORMULAS.get((standard.clone(), record.naming), derive))
}

fn derive(standard: &Standard, record: &mut Record) -> Attempt<Formula> {
    let place = record.steps.next_lemma();
    let (level, scale) = (standard.level().to_u32_wrapping(), standard.scale().to_u32_wrapping());
    let value: Reduction = match reach(standard)? {
        Reach::Kept => kept(standard, record)?.into(),
        Reach::KeptInPieces => in_pieces(standard, record.naming)?.into(),
        Reach::Reduced => by_relations(
            &multiple_sums(standard, usize::MAX)?,
            Kind { level, weight: standard.weight(), scale },
            record,
        )?,
    };
    if record.steps.are_kept() {
        let members = [standard.series(&Poly::constant(1)), value.outline().clone()];
        record.steps.equation_at(
            place,
            "The harmonic numbers as nested sums, multiplied out by the stuffle",
            &members,
        );
    }
    Ok(value.formula)
}

/// With y = k + t, each harmonic number of a standard sum is a sum over the variables below y. Their product is
/// their stuffle, and 1/y^p is one more layer around it. The sign (-1)^k is -(-1)^ceil(y).
fn multiple_sums(standard: &Standard, most: usize) -> Attempt<Combination<MultipleSum>> {
    let mut product = Combination::of(Nest::new());
    for (h, power) in &standard.product.harmonics {
        for _ in 0..*power {
            product = product.bilinear(&harmonic_nests(*h), |u, v| stuffle(u, v));
            stay_within("the number of its multiple sums", product.terms().len(), most)?;
        }
    }
    let sign = if standard.product.alternating { -1 } else { 1 };
    let outer = [Layer::through(&standard.pole.mean_shift(), standard.power, sign.into())];
    let around =
        |(inner, c): (Nest, Rational)| Some((as_multiple_sum(&[&outer[..], &inner].concat())?, c * sign));
    Ok(product.into_iter().filter_map(around).collect())
}

/// At levels 1 and 2 the double sums are reduced, since few constants are left of them.
fn reduced_where_short(sums: &Combination<MultipleSum>, naming: Naming) -> Formula {
    let one = |(sum, c): (&MultipleSum, &Rational)| {
        let reduced = (sum.0.len() <= 2 && sum.level() <= 2).then(|| tables::reduced(sum, naming)).flatten();
        reduced.unwrap_or_else(|| Atom::Other(sum.to_expr()).into()).scaled(c)
    };
    sums.terms().map(one).sum()
}

/// Its multiple sums. If they diverge, the stuffle first takes the powers of log k + gamma out of them.
fn in_pieces(standard: &Standard, naming: Naming) -> Attempt<Formula> {
    let sums = multiple_sums(standard, MOST_UNREDUCED_TERMS)?;
    if !sums.keys().any(MultipleSum::is_regularised) {
        return Ok(reduced_where_short(&sums, naming));
    }
    let (level, scale) = (standard.level().to_u32_wrapping(), standard.scale().to_u32_wrapping());
    let convergent = tables::in_multiple_sums(&tables::convergent_words(&sums, scale, level), level);
    stay_within("the number of its multiple sums", convergent.terms().len(), MOST_UNREDUCED_TERMS)?;
    Ok(reduced_where_short(&convergent, naming))
}

/// The sum of H(k,r)/(k+t)^p, with or without a sign, as the one multiple sum that it is.
fn kept(standard: &Standard, record: &mut Record) -> Attempt<Formula> {
    let constant = |sum: &MultipleSum| Formula::from(Atom::Other(sum.to_expr()));
    let as_it_stands =
        multiple_sums(standard, usize::MAX)?.terms().map(|(sum, c)| constant(sum).scaled(c)).sum();
    if standard.power >= standard.product.least_gap() as u32 {
        return Ok(as_it_stands);
    }
    // The name of a divergent sum means its difference from the same sum at t = 1.
    if standard.scale() > 1 {
        let at_one = Standard { pole: Poly::linear(1, 1), ..standard.clone() };
        return Ok(&as_it_stands + &derive(&at_one, record)?);
    }
    // H_K H(K,r) counts as 0, and is zeta(1,r) + zeta(r,1) + zeta(r+1).
    let r = standard.product.weight();
    let reversed = [r, 1].map(|exponent| Place { exponent, barred: false, shift: Rational::new() });
    Ok((&constant(&MultipleSum(reversed.into())) + &Formula::zeta(r + 1)).scaled(-1))
}
