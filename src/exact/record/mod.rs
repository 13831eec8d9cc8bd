//! The record of a proof: the methods that it has used and, if they are wanted, its steps.
//!
//! Every part of a proof writes into one [`Record`], and `eval --steps` prints what it holds. Start at `methods`.
//! `steps` keeps the equalities. A `reduction` carries a value together with the sums that it was reduced to.
//! `series` writes a sum so that it can stand in a step, even if the proof took it as a regularised one.

mod methods;
mod reduction;
mod series;
mod steps;

pub use methods::{Record, TELESCOPING};
pub use reduction::{MOST_SHOWN, Reduction};
pub use series::{counterterm, regularised_series};
pub use steps::{Keep, Step, Steps, tidied};
