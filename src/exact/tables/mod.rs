//! Multiple zeta values at roots of unity, reduced to a few constants by relations that are derived and certified here.
//!
//! Start at `words`, the sums that a table knows, and at [`formula_of_words`].
//!
//! | File | Has |
//! | --- | --- |
//! | `integrals`, `regularisation` | The shuffle of words and changes of variable; values for divergent words |
//! | `relations`, `sixth_roots` | The relations of one level and weight; further ones for level 6 |
//! | `table`, `columns`, `derivation` | A table, and solving the relations for it |
//! | `store`, `cache`, `soundness` | Getting a table: from memory, from a file that is tested first, or afresh |
//! | `constants`, `naming` | The constants that people know, and trading a table's generators for them |
//! | `double_sums` | Sums of depth 2 past the tables |
//! | `reach` | The levels and weights that are covered |

mod cache;
mod columns;
mod constants;
mod derivation;
mod double_sums;
mod integrals;
mod naming;
mod reach;
mod regularisation;
mod relations;
mod sixth_roots;
mod soundness;
mod store;
mod table;
mod words;

pub use constants::{convergent_words, in_multiple_sums, multiple_sum};
pub use integrals::words_of_letters;
pub use naming::named;
pub use reach::{
    allow_deep_tables, are_deep_tables_allowed, has_basis, has_deep_table, has_table, has_table_of_integrals,
    reduces, reduces_quickly,
};

use crate::base::error::Result;
use crate::exact::obstacle::{Obstacle, out_of_reach};
use crate::formula::{Formula, MultipleSum, Naming};
use naming::NamedTable;
use rug::Integer;
use words::Words;

/// The formula of a convergent combination, which the tables must [reduce](reduces).
pub fn formula_of_words(words: &Words, level: u32, weight: u32, naming: Naming) -> Result<Formula> {
    let depth = words.keys().map(Vec::len).max().unwrap_or(0) as u32;
    if reach::has_light_table(level, weight) || !reduces_quickly(level, weight, depth) {
        return Ok(NamedTable::get(level, weight, naming)?.formula(words));
    }
    double_sums::formula(words, level, weight, naming)
}

/// A multiple sum in the constants of its table, or in those of the double sums, if either reaches it.
pub fn reduced(sum: &MultipleSum, naming: Naming) -> Option<Formula> {
    let level = sum.level().to_u32().filter(|level| reduces(*level, sum.weight(), sum.0.len() as u32))?;
    formula_of_words(&multiple_sum(sum, level).sum, level, sum.weight(), naming).ok()
}

/// Why sums of this kind have no formula.
pub fn past_the_tables(level: &Integer, weight: u32, depth: u32) -> Obstacle {
    let is_deep = level.to_u32().is_some_and(|level| has_deep_table(level, weight));
    let hint = if is_deep { ", unless --deep is given" } else { "" };
    out_of_reach(format!(
        "nested sums of level {level}, weight {weight} and depth {depth} are past the tables{hint}"
    ))
}

/// Why the formula of a table holds, for a derivation.
pub fn reason(level: u32, weight: u32) -> String {
    let others = match level {
        1 => "",
        6 if weight > 2 => ", distribution and change-of-variable",
        _ => " and distribution",
    };
    format!("The double shuffle{others} relations of level {level} and weight {weight}")
}

#[cfg(test)]
mod tests;
