//! The formula route: all that makes a theorem. No number is computed here.

mod grounds;
mod integrals;
pub mod letters;
pub mod proof;
pub mod residue;
pub mod standard;
pub mod sums;
pub mod tables;
