//! The result for one sum. Text, JSON, CSV and LaTeX are all made from it.

use serde::{Deserialize, Serialize};
use std::fmt;
use std::time::Instant;

/// How far a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// Exact algebra at every step, confirmed by the direct sum.
    Theorem,
    /// Found by PSLQ alone, and confirmed with 50 more digits. Not proved.
    Experimental,
    /// The value alone: no formula was found, or the sum cannot be told from zero.
    NoFormula,
    /// The routes disagree. There is no formula and no value.
    Failed,
}

impl Status {
    pub(crate) const ALL: [Self; 4] = [Self::Theorem, Self::Experimental, Self::NoFormula, Self::Failed];
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Theorem => "theorem",
            Self::Experimental => "experimental",
            Self::NoFormula => "no-formula",
            Self::Failed => "failed",
        })
    }
}

/// A sum with its formula and value.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// The summand as it was understood, in the index `k`. For an integral, or a function of n or x, it is the whole text.
    pub summand: String,
    /// The first value of `k`. For a function of n it is the least n from which the formula holds. For an integral or a function of x it is 0.
    pub start: i64,
    /// How far the formula can be trusted.
    pub status: Status,
    /// The closed form in plain text, or empty.
    pub formula: String,
    /// The value, correctly rounded, as `3.9332e-1`. Empty if the status is `Failed`.
    /// A sum that cannot be told from zero has its bound here: `0e-650` is smaller than 10^-650.
    /// A formula in letters has no value.
    pub value: String,
    /// For a formula in letters: what they must satisfy, such as `a != b`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub conditions: Vec<String>,
    /// For a finite sum, a tail, a power series or an integral with a letter, the letter of which it is a function. Such a result has no value.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    /// How the result was reached and checked.
    pub evidence: Evidence,
}

/// What backs a result. Unlike the result, it varies with the cutoff and the machine.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Evidence {
    /// Terms added explicitly.
    pub terms: u64,
    /// Powers of 1/k in the tail.
    pub tail_order: usize,
    /// The proved error bound of the direct sum, as `3.1e-290`.
    pub direct_bound: String,
    /// The proved error bound of the formula's value.
    pub formula_bound: String,
    /// Digits to which the two provably agree, if there is a formula.
    pub digits_agreed: Option<u32>,
    /// What PSLQ worked on: `whole`, `by-pole`, `search` or `none`.
    pub pslq: String,
    /// Iterations of PSLQ.
    pub pslq_iterations: u64,
    /// The relation's residual over the other rows' when it was detected; small is good.
    pub confidence: String,
    /// Constants that provably depend on earlier ones, separated by `; `.
    pub constants_dropped: String,
    /// Without a formula: the constants of the last search, separated by `; `.
    pub basis_tried: String,
    /// Without a formula: no relation with those constants has a smaller norm.
    pub norm_bound: String,
    /// Time on the direct route, without the blocks that sums share.
    pub direct_seconds: f64,
    /// Time on the formula and its value.
    pub formula_seconds: f64,
    /// Time on relation searches.
    pub pslq_seconds: f64,
    /// Why a sum failed, or what else a reader should know.
    pub note: String,
    /// What a theorem rests on, such as `residues` or `nested sums of level 2 to weight 5`.
    pub proof: String,
}

/// The part of a result that mathematics decides.
pub(super) struct Outcome {
    pub status: Status,
    pub formula: String,
    pub value: String,
}

/// Does `work`, and adds its time to `seconds`.
pub(super) fn timed<T>(seconds: &mut f64, work: impl FnOnce() -> T) -> T {
    let clock = Instant::now();
    let result = work();
    *seconds = ((*seconds + clock.elapsed().as_secs_f64()) * 1e6).round() / 1e6;
    result
}
