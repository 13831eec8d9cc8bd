//! What a proof rests on, as the evidence of its result names it.

use super::steps::{Keep, Steps};
use crate::formula::Naming;
use std::collections::BTreeMap;

/// The method of a proof that has used no other.
pub const TELESCOPING: &str = "telescoping";

pub struct Record {
    /// The constants in which the tables are to answer.
    pub naming: Naming,
    pub steps: Steps,
    pub has_residues: bool,
    pub has_generating_function: bool,
    /// Whether an integrand was written in iterated integrals.
    pub has_integration: bool,
    /// Whether an integral was taken term by term.
    pub has_a_series: bool,
    /// Whether a constant has sums or integrals, each with its own theorem.
    pub has_theorems_of_its_parts: bool,
    /// Whether it differentiates the series of zeta.
    pub has_dirichlet_series: bool,
    /// Whether values of psi were left as they are, though they may have names.
    pub has_own_poles: bool,
    /// Whether a Moebius map has moved their letters.
    pub has_a_change_of_variable: bool,
    /// Whether a convolution or the like was summed by recurrences.
    pub has_recurrences: bool,
    /// Whether it uses the series of exp, cosh or cos.
    pub has_exponentials: bool,
    /// Whether a multiple sum was past the tables, and stands in the formula as it is.
    pub has_unreduced_sums: bool,
    /// Whether a table of `--deep` would reduce some of those.
    pub has_deep_sums: bool,
    /// Whether a recurrence has carried a sum to a far pole, or a finite sum stands for a late start.
    pub has_finite_sums: bool,
    /// For each level of multiple sums, the greatest weight.
    levels: BTreeMap<u32, u32>,
    /// The greatest weight of a polylogarithm that no table covers.
    polylog_weight: Option<u32>,
}

impl Record {
    pub fn new(naming: Naming, keep: Keep) -> Self {
        Self {
            naming,
            steps: Steps::new(keep),
            has_residues: false,
            has_generating_function: false,
            has_integration: false,
            has_a_series: false,
            has_theorems_of_its_parts: false,
            has_dirichlet_series: false,
            has_own_poles: false,
            has_a_change_of_variable: false,
            has_recurrences: false,
            has_exponentials: false,
            has_unreduced_sums: false,
            has_deep_sums: false,
            has_finite_sums: false,
            levels: BTreeMap::new(),
            polylog_weight: None,
        }
    }

    pub fn kept_unreduced(&mut self, has_a_deep_table: bool) {
        self.has_unreduced_sums = true;
        self.has_deep_sums |= has_a_deep_table;
    }

    pub fn note_on_unreduced_sums(&self) -> Option<String> {
        let hint = if self.has_deep_sums { ", unless --deep is given" } else { "" };
        self.has_unreduced_sums.then(|| format!("past the tables, multiple sums are kept unreduced{hint}"))
    }

    pub fn used_multiple_sums(&mut self, level: u32, weight: u32) {
        let heaviest = self.levels.entry(level).or_default();
        *heaviest = weight.max(*heaviest);
    }

    pub fn used_polylogarithms(&mut self, weight: u32) {
        self.polylog_weight = self.polylog_weight.max(Some(weight));
    }

    pub fn has_only_level_one(&self) -> bool {
        !self.has_a_series && self.levels.keys().all(|level| *level == 1)
    }

    /// The levels and weights of its multiple sums, unless it has polylogarithms besides.
    pub fn only_multiple_sums(&self) -> Option<&BTreeMap<u32, u32>> {
        (self.polylog_weight.is_none() && !self.has_a_series).then_some(&self.levels)
    }

    /// As `residues, and nested sums of level 2 to weight 5`.
    pub fn methods(&self) -> String {
        let mut methods: Vec<String> = Vec::new();
        if self.has_recurrences {
            methods.push("recurrences".into());
        }
        if self.has_residues {
            methods.push("residues".into());
        }
        if self.has_generating_function {
            methods.push("a generating function".into());
        }
        if self.has_integration {
            methods.push("iterated integrals".into());
        }
        if self.has_a_series {
            methods.push("integration term by term".into());
        }
        if self.has_theorems_of_its_parts {
            methods.push("the theorems for its sums and integrals".into());
        }
        if self.has_dirichlet_series {
            methods.push("the derivatives of a Dirichlet series".into());
        }
        if self.has_a_change_of_variable {
            methods.push("a Moebius map".into());
        }
        if self.has_exponentials {
            methods.push("the exponential series".into());
        }
        if !self.levels.is_empty() {
            let levels =
                self.levels.iter().map(|(level, weight)| format!("of level {level} to weight {weight}"));
            methods.push(format!("nested sums {}", levels.collect::<Vec<_>>().join(" and ")));
        }
        if let Some(weight) = self.polylog_weight {
            methods.push(format!("polylogarithms to weight {weight}"));
        }
        if methods.is_empty() {
            methods.push(TELESCOPING.into());
        }
        if self.has_finite_sums {
            methods.push("moving the index".into());
        }
        methods.join(", and ")
    }
}
