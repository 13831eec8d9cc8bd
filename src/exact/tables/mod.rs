//! Formulas by nested sums: a standard sum becomes multiple zeta values at roots of unity, and
//! relations that are derived and certified here reduce those to a few constants.

mod cache;
pub mod constants;
mod double_sums;
mod integrals;
mod naming;
pub mod regularisation;
mod relations;
mod soundness;
mod table;
pub mod words;

pub use integrals::words_of_forms;
pub use naming::Naming;

use crate::algebra::Poly;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::memo::Memo;
use crate::exact::standard::Standard;
use crate::formula::{Atom, Formula, MultipleSum, Place};
use naming::NamedTable;
use rug::Rational;
use words::Words;

/// Each level that has tables, with their greatest weight. The largest have 2,000 to 4,000 unknowns.
const TABLES: [(u32, u32); 5] = [(1, 14), (2, 8), (3, 6), (4, 5), (6, 4)];
/// Double sums are reduced while level^2 * weight stays below that of level 14 and weight 8, up to this weight.
const MOST_DOUBLE_SUMS: u32 = 14 * 14 * 8;
const HEAVIEST_DOUBLE_SUM: u32 = 40;

pub fn has_table(level: u32, weight: u32) -> bool {
    TABLES.iter().any(|&(tabled, heaviest)| tabled == level && weight <= heaviest)
}

/// Whether its table comes down to the known dimension.
pub fn has_basis(level: u32, weight: u32) -> bool {
    has_table(level, weight) && table::known_dimension(level, weight).is_some()
}

pub fn reduces_double_sums(level: u32, weight: u32) -> bool {
    level * level * weight <= MOST_DOUBLE_SUMS && weight <= HEAVIEST_DOUBLE_SUM
}

/// How far a standard sum can be reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    /// By the relations that we derive.
    Reduced,
    /// Not at all, but it is a multiple sum, and can be kept as one.
    Kept,
}

/// `None` if the sum is past both.
pub fn reach(standard: &Standard) -> Option<Reach> {
    standard.shift()?;
    let level = standard.level().to_u32().filter(|&level| level <= limits::MULTIPLE_LEVEL)?;
    let weight = standard.weight();
    if has_table(level, weight) {
        return Some(Reach::Reduced);
    }
    if standard.depth() > 2 || weight > limits::MULTIPLE_WEIGHT {
        return None;
    }
    if reduces_double_sums(level, weight) {
        return Some(Reach::Reduced);
    }
    standard.product.harmonics.keys().all(|h| h.step == 1).then_some(Reach::Kept)
}

/// The formula of a standard sum that is within [`reach`], and has a harmonic number.
pub fn formula(standard: &Standard, naming: Naming) -> Result<Formula> {
    static FORMULAS: Memo<(Standard, Naming), Result<Formula>> = Memo::new(1 << 14);
    let derive = || {
        let (Some(reach), Some(t)) = (reach(standard), standard.shift()) else {
            return Err(Error::Internal("a sum is past the tables".into()));
        };
        let (level, weight) = (standard.level().to_u32_wrapping(), standard.weight());
        match reach {
            Reach::Kept => kept(standard, t, naming),
            _ if has_table(level, weight) => {
                Ok(NamedTable::get(level, weight, naming)?.formula(&constants::standard_sum(standard, &t)))
            }
            _ => double_sums::formula(&constants::standard_sum(standard, &t), level, weight, naming),
        }
    };
    Result::clone(&FORMULAS.get((standard.clone(), naming), derive))
}

/// A multiple sum in the constants of its table, if it has one.
pub fn named(sum: &MultipleSum, naming: Naming) -> Option<Formula> {
    let level = sum.level().to_u32().filter(|&level| has_table(level, sum.weight()))?;
    Some(NamedTable::get(level, sum.weight(), naming).ok()?.formula(&constants::multiple_sum(sum, level).sum))
}

/// The sum of H(k,r) / (k+t)^p, with or without a sign, as the multiple sum that it is.
fn kept(standard: &Standard, t: Rational, naming: Naming) -> Result<Formula> {
    let barred = standard.product.alternating;
    let inner = Place { exponent: standard.product.weight(), barred: false, shift: Rational::new() };
    let sum = MultipleSum(vec![Place { exponent: standard.power, barred, shift: t.rem_floor() }, inner]);
    let constant = Formula::from(Atom::Other(sum.to_expr())).scaled(if barred { -1 } else { 1 });
    if !sum.is_regularised() {
        return Ok(constant);
    }
    if sum.scale() > 1 {
        return Ok(&constant + &formula(&Standard { pole: Poly::linear(1, 1), ..standard.clone() }, naming)?);
    }
    // By the stuffle product with H_K, which counts as 0.
    let r = standard.product.weight();
    let reversed =
        MultipleSum([r, 1].map(|exponent| Place { exponent, barred: false, shift: Rational::new() }).into());
    Ok((&Formula::from(Atom::Other(reversed.to_expr())) + &Formula::zeta(r + 1)).scaled(-1))
}

/// The formula of a convergent combination. Its level and weight have a table, or its depth is 2 and
/// [`reduces_double_sums`] holds.
pub fn formula_of_words(words: &Words, level: u32, weight: u32, naming: Naming) -> Result<Formula> {
    if has_table(level, weight) {
        return Ok(NamedTable::get(level, weight, naming)?.formula(words));
    }
    double_sums::formula(words, level, weight, naming)
}

#[cfg(test)]
mod tests;
