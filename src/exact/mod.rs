//! The formula route: all that makes a theorem. No number is computed here.

pub mod letters;
pub mod proof;
pub mod residue;
pub mod standard;
pub mod tables;
