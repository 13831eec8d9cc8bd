//! A false statement, and the formula that should have stood there.

use super::compare::{self, TermChange};
use crate::exact::residue;
use crate::formula::Formula;
use crate::series::{Series, is_an_integral};
use crate::solve::{self, Basis, Quantity, Settings, Status};
use crate::syntax::{Expr, parse};

/// One small edit that makes a false statement true.
#[derive(Clone)]
pub struct Correction {
    pub line: usize,
    /// The text around it, before and after.
    pub old: String,
    pub new: String,
    /// Whether it only changes a sign or a digit.
    pub is_minimal: bool,
}

#[derive(Clone, Default)]
pub struct Fault {
    /// The lines of the sides that disagree.
    pub lines: Vec<usize>,
    pub what: String,
    /// The two sides, if both are exact.
    pub(super) sides: Option<(Expr, Expr)>,
    /// Their values, whether both are real, and whether one has none because its sum diverges.
    pub values: Vec<String>,
    pub is_real: bool,
    pub diverges: bool,
    /// The values of the free letters at which it fails.
    pub counterexample: Vec<(String, String)>,
    pub correction: Option<Correction>,
    /// The right formula with its status, where one can be derived.
    pub right: Option<(String, Status)>,
    /// From the printed coefficients to the right ones.
    pub terms: Vec<TermChange>,
}

impl Fault {
    pub fn new(lines: Vec<usize>, what: String, sides: Option<(Expr, Expr)>) -> Self {
        Self { lines, what, sides, is_real: true, ..Self::default() }
    }

    pub fn has_values(&self) -> bool {
        !self.values.is_empty()
    }

    /// Derives the right formula, in the basis that is nearer to the printed one.
    pub fn correct(&mut self) {
        let Some((sum, printed)) =
            self.sides.as_ref().filter(|(sum, _)| Series::is_written_in(sum) || is_an_integral(sum))
        else {
            return;
        };
        let Ok(series) = (!is_an_integral(sum)).then(|| crate::value::series(sum, None, &[])).transpose()
        else {
            return;
        };
        let quantity = series.as_ref().map_or(Quantity::Integrals(sum), Quantity::Series);
        let printed = Formula::expand(printed);
        let derive = |basis| {
            let settings = Settings::new(compare::LEAST_DIGITS, basis);
            let result = solve::solve(quantity, &settings, || quantity.to_accuracy(settings.bits()));
            let right = Formula::expand(&parse(&result.formula).ok()?);
            Some((compare::term_changes(&printed, &right), right.terms().len(), result))
        };
        let bases = [Basis::Constants, Basis::Polygamma]
            .into_iter()
            .take(1 + usize::from(series.as_ref().is_some_and(residue::applies)));
        if let Some((terms, length, result)) =
            bases.filter_map(derive).min_by_key(|(terms, _, _)| terms.len())
        {
            self.right = Some((result.formula, result.status));
            self.terms = if terms.len() < length + printed.terms().len() { terms } else { Vec::new() };
        }
    }
}
