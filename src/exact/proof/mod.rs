//! From a series to a [`Theorem`]. Start at `derive`, which chooses the method.
//!
//! | The series | Goes to |
//! | --- | --- |
//! | A(k) H_k + B(k) | The paper's algorithm, in `residue` |
//! | Any other product of harmonic numbers, with or without a sign | `standard_sums`, and on to `by_nested_sums` |
//! | Either of those with a far pole or a late start | `far` as well; the shorter formula wins |
//! | With constants, x^k, binomials or inner sums | `extra_factors` |
//! | No series, but a constant with integrals | `integrals` |
//! | Any other constant | `constants` |
//!
//! `theorem` puts the formula in the form that is printed.

mod by_nested_sums;
mod constants;
mod derive;
mod extra_factors;
mod far;
mod integrals;
mod standard_sums;
mod theorem;

pub use constants::derive_constant;
pub use derive::{Derivation, derive};
pub use extra_factors::in_known_constants;
pub use integrals::derive_integrals;
pub use theorem::{Basis, Route, Theorem};
