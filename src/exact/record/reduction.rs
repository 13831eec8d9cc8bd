//! A value on its way through a proof.

use crate::formula::Formula;

/// An outline with more multiple sums or integrals than this in one group would hide the argument.
pub const MOST_SHOWN: usize = 24;

/// A formula, and perhaps its outline: the same value in the sums and integrals to which the proof reduced it.
/// The record has a step for each of those. An outline is made only if steps are kept.
#[derive(Clone, Default)]
pub struct Reduction {
    pub formula: Formula,
    outline: Option<Formula>,
}

impl From<Formula> for Reduction {
    fn from(formula: Formula) -> Self {
        Self { formula, outline: None }
    }
}

impl Reduction {
    pub fn new(formula: Formula, outline: Option<Formula>) -> Self {
        Self { formula, outline }
    }

    pub fn outline(&self) -> &Formula {
        self.outline.as_ref().unwrap_or(&self.formula)
    }

    pub fn map(&self, change: impl Fn(&Formula) -> Formula) -> Self {
        Self { formula: change(&self.formula), outline: self.outline.as_ref().map(change) }
    }

    pub fn times(&self, factor: &Formula) -> Self {
        self.map(|own| factor * own)
    }
}

impl std::iter::Sum for Reduction {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let parts: Vec<Self> = parts.collect();
        let has_outline = parts.iter().any(|part| part.outline.is_some());
        let outline = has_outline.then(|| parts.iter().map(|part| part.outline().clone()).sum());
        Self { formula: parts.into_iter().map(|part| part.formula).sum(), outline }
    }
}
