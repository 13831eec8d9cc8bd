//! One sum from end to end: both routes, the check, and PSLQ. Start at [`solve`].
//!
//! | File | What it does |
//! | --- | --- |
//! | `quantity` | Lets all the rest treat a series and an integral alike |
//! | `direct_value` | Holds the direct sum, and makes a longer one when a later step needs more bits |
//! | `theorem` | Confirms a proved formula by the direct sum; `general`, `function` and `real_function` do so for one in letters, in n or in x, and `steps` for its derivation |
//! | `constant` | Reduces an expression without an index, and checks that |
//! | `symbolic` | Lets a catalog treat those three kinds alike |
//! | `check` | Compares two balls, and decides the printed digits |
//! | `recovery` | Has PSLQ find a theorem's coefficients again, as a second witness |
//! | `experiment` | Searches for a formula where there is no proof, among the constants that `basis`, `binomial_basis`, `integral_basis` and `generators` propose |
//! | `record` | The result, an [`Evaluation`] |
//! | `cost` | How long all this will take |

mod basis;
mod binomial_basis;
mod check;
pub mod constant;
mod cost;
mod direct_value;
mod experiment;
pub mod function;
pub mod general;
mod generators;
mod integral_basis;
mod quantity;
pub mod real_function;
mod record;
mod recovery;
pub mod steps;
mod symbolic;
mod theorem;

pub use crate::exact::proof::Basis;
pub use cost::cost;
pub use quantity::Quantity;
pub use record::{Evaluation, Evidence, Status};
pub use symbolic::{Symbolic, Unconfirmed};

use crate::base::error::Result;
use crate::base::panics::contained;
use crate::direct::Direct;
use crate::exact::proof::Derivation;
use crate::exact::record::{Keep, Step};
use crate::numeric::precision::bits_of_digits;
use crate::syntax::Expr;
use crate::value;
use direct_value::DirectValue;
use record::{Outcome, timed};

/// All that decides a result, besides the sum.
#[derive(Clone, Debug)]
pub struct Settings {
    pub digits: u32,
    pub basis: Basis,
    /// Further constants for the search.
    pub constants: Vec<Expr>,
    /// Whether a search may take minutes.
    pub long_search: bool,
}

impl Settings {
    pub fn new(digits: u32, basis: Basis) -> Self {
        Self { digits, basis, constants: Vec::new(), long_search: false }
    }

    /// The correct bits that each route must reach. The extra ones nearly always decide
    /// the rounding of the last digit.
    pub fn bits(&self) -> u32 {
        bits_of_digits(self.digits) + 16
    }

    /// Adds a constant for the search. It must be real and not zero.
    pub fn add_constant(&mut self, text: &str) -> Result<()> {
        let read = || {
            let expr = crate::syntax::parse(text)?;
            value::constants(std::slice::from_ref(&expr), 64).map(|_| expr)
        };
        self.constants.push(read().map_err(|error| error.at(format!("constant \"{text}\"")))?);
        crate::base::limits::check(
            "the number of constants",
            self.constants.len(),
            crate::base::limits::CONSTANTS,
        )
    }

    /// A text that names these settings in saved work.
    pub fn key(&self) -> String {
        let constants: Vec<String> = self.constants.iter().map(|constant| format!("{constant:#}")).collect();
        let basis = match self.basis {
            Basis::Polygamma => 0,
            Basis::Constants => 1,
            Basis::Mzv => 2,
        };
        format!(
            "{} {} [{}]{}{}",
            self.digits,
            basis,
            constants.join(";"),
            if self.long_search { " long" } else { "" },
            if crate::exact::tables::are_deep_tables_allowed() { " deep" } else { "" }
        )
    }
}

/// Finds and checks the formula of `quantity`. `direct` computes its direct value to
/// [`Settings::bits`]. Whatever goes wrong, a panic included, makes the status `failed`, with a note.
pub fn solve(quantity: Quantity, settings: &Settings, direct: impl FnOnce() -> Result<Direct>) -> Evaluation {
    solve_keeping(Keep::FormulaOnly, quantity, settings, direct).0
}

/// [`solve`], and the steps that its proof recorded. They are still to be [checked](steps::checked).
pub fn solve_keeping(
    keep: Keep,
    quantity: Quantity,
    settings: &Settings,
    direct: impl FnOnce() -> Result<Direct>,
) -> (Evaluation, Vec<Step>) {
    let mut steps = Vec::new();
    let derive = |basis| {
        let mut derivation = quantity.derive(basis, keep)?;
        if let Derivation::Proved(theorem) = &mut derivation
            && keep == Keep::Steps
        {
            steps = theorem.take_steps(quantity.to_expr());
        }
        Ok(derivation)
    };
    (solve_with(quantity, settings, direct, derive), steps)
}

fn solve_with(
    quantity: Quantity,
    settings: &Settings,
    direct: impl FnOnce() -> Result<Direct>,
    derive: impl FnOnce(Basis) -> Result<Derivation>,
) -> Evaluation {
    let mut evidence = Evidence::default();
    let outcome = contained(|| {
        let mut source = DirectValue::new(quantity, timed(&mut evidence.direct_seconds, direct)?)?;
        let outcome = match timed(&mut evidence.formula_seconds, || derive(settings.basis))? {
            Derivation::Proved(theorem) => theorem.confirm(&mut source, settings, &mut evidence),
            Derivation::OutOfReach(why) => {
                evidence.note = format!("there is no proof, since {why}; a search was made instead");
                experiment::run(&mut source, settings, &mut evidence)
            }
        };
        source.describe(&mut evidence);
        outcome
    });
    let Outcome { status, formula, value } = outcome.unwrap_or_else(|error| {
        evidence.note = error.brief();
        Outcome { status: Status::Failed, formula: String::new(), value: String::new() }
    });
    let (summand, start) = quantity.name();
    Evaluation { summand, start, status, formula, value, conditions: Vec::new(), variable: None, evidence }
}

#[cfg(test)]
mod tests;
