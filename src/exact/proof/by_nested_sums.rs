//! A standard sum that no kernel has summed, as nested sums at infinity.

use crate::algebra::words::stuffle;
use crate::algebra::{Combination, Poly};
use crate::base::limits;
use crate::base::memo::Memo;
use crate::exact::obstacle::{Attempt, out_of_reach};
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
}

fn is_one_double_sum(standard: &Standard) -> bool {
    standard.depth() <= 2 && standard.product.harmonics.keys().all(|h| h.step == 1)
}

pub fn reach(standard: &Standard) -> Attempt<Reach> {
    if standard.shift().is_none() {
        return Err(out_of_reach("no kernel sums these harmonic numbers over an irrational pole"));
    }
    let (level, weight, depth) = (standard.level(), standard.weight(), standard.depth());
    if level <= limits::MULTIPLE_LEVEL && weight <= limits::MULTIPLE_WEIGHT {
        if tables::reduces(level.to_u32_wrapping(), weight, depth) {
            return Ok(Reach::Reduced);
        }
        if is_one_double_sum(standard) {
            return Ok(Reach::Kept);
        }
    }
    Err(out_of_reach(format!(
        "nested sums of level {level}, weight {weight} and depth {depth} are past the tables"
    )))
}

/// The formula of a standard sum that has a harmonic number. The sums of a catalog share few standard ones.
pub fn formula(standard: &Standard, values: Values, record: &mut Record) -> Attempt<Formula> {
    if values == Values::AtOwnPoles && standard.scale() > 1 && is_one_double_sum(standard) {
        return kept(standard, record);
    }
    static FORMULAS: Memo<(Standard, Naming), Attempt<Formula>> = Memo::new(1 << 14);
    record.has_unreduced_sums |= reach(standard)? == Reach::Kept;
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
        Reach::Reduced => {
            by_relations(&multiple_sums(standard), Kind { level, weight: standard.weight(), scale }, record)?
        }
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
fn multiple_sums(standard: &Standard) -> Combination<MultipleSum> {
    let mut product = Combination::of(Nest::new());
    for (h, power) in &standard.product.harmonics {
        for _ in 0..*power {
            product = product.bilinear(&harmonic_nests(*h), |u, v| stuffle(u, v));
        }
    }
    let sign = if standard.product.alternating { -1 } else { 1 };
    let outer = [Layer::through(&standard.pole.mean_shift(), standard.power, sign.into())];
    let around =
        |(inner, c): (Nest, Rational)| Some((as_multiple_sum(&[&outer[..], &inner].concat())?, c * sign));
    product.into_iter().filter_map(around).collect()
}

/// The sum of H(k,r)/(k+t)^p, with or without a sign, as the one multiple sum that it is.
fn kept(standard: &Standard, record: &mut Record) -> Attempt<Formula> {
    let constant = |sum: &MultipleSum| Formula::from(Atom::Other(sum.to_expr()));
    let as_it_stands = multiple_sums(standard).terms().map(|(sum, c)| constant(sum).scaled(c)).sum();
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
