//! What a proof rests on, and why there may be none.

use crate::base::error::Error;
use std::collections::BTreeMap;

/// Why there is no proof. It goes on from "since".
pub fn out_of_reach(why: impl Into<String>) -> Error {
    Error::Limit(why.into())
}

/// What the formulas so far rest on.
#[derive(Default)]
pub struct Grounds {
    /// The greatest weight at each level.
    pub levels: BTreeMap<u32, u32>,
    pub polylog_weight: u32,
    pub has_generating_function: bool,
    pub has_unreduced: bool,
}

impl Grounds {
    pub fn used(&mut self, level: u32, weight: u32) {
        let heaviest = self.levels.entry(level).or_default();
        *heaviest = weight.max(*heaviest);
    }
}
