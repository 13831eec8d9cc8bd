//! Why a function could not be formed, or integrated, in the variable at hand.

use super::ring::Radical;
use crate::base::error::Error;
use crate::exact::obstacle::{Obstacle, out_of_reach};

#[derive(Clone, Debug)]
pub enum Snag {
    /// Another variable may make this radical rational.
    Radical(Radical),
    Other(Obstacle),
}

pub type Trial<T> = Result<T, Snag>;

pub fn snag(why: impl Into<String>) -> Snag {
    Snag::Other(out_of_reach(why))
}

pub fn not_quadratic() -> Snag {
    snag("its singular points and limits do not lie in one quadratic field")
}

impl From<Obstacle> for Snag {
    fn from(obstacle: Obstacle) -> Self {
        Self::Other(obstacle)
    }
}

impl From<Error> for Snag {
    fn from(error: Error) -> Self {
        Self::Other(error.into())
    }
}

impl From<Snag> for Obstacle {
    fn from(snag: Snag) -> Self {
        match snag {
            Snag::Radical(_) => out_of_reach("no substitution that was tried makes its roots rational"),
            Snag::Other(obstacle) => obstacle,
        }
    }
}
