//! The formula route: all that makes a theorem. No number is computed here.
//!
//! Start at `proof`, which chooses a method. The subject has two algebras, and they are the centre:
//!
//! | Folder | Has |
//! | --- | --- |
//! | `sums` | Nested sums up to n: their ring, its summation, and its limit |
//! | `convolution` | Sums whose terms have n in them too, by recurrences in that ring |
//! | `function` | The formula of a finite sum or a tail, as a function of its limit |
//! | `integrals` | Iterated integrals up to x: their ring, its integration, and its end values |
//! | `real_function`, `range` | The formula of a power series or of an integral up to x, and where it holds |
//! | `tables` | The relations among their values at roots of unity, which lead to a few constants |
//! | `standard`, `residue`, `letters` | Second paths, for poles that are irrational or in letters |
//! | `record` | The methods and the steps of a proof, as `--steps` prints them |
//!
//! `obstacle` has the result of a method that does not reach a sum.

pub mod convolution;
pub mod function;
mod integrals;
pub mod letters;
pub mod obstacle;
pub mod proof;
pub mod range;
pub mod real_function;
pub mod record;
pub mod residue;
pub mod standard;
pub mod sums;
pub mod tables;
