//! The formula route: all that makes a theorem. No number is computed here.

mod integrals;
pub mod letters;
pub mod obstacle;
pub mod proof;
pub mod record;
pub mod residue;
pub mod standard;
pub mod sums;
pub mod tables;
