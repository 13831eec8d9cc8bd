//! Formulas in letters: the paper's algorithm over Q(a, b, ...), with the further residue kernels.
//!
//! This is a second path beside `standard`, and stays because it reaches further: its poles and coefficients are
//! rational functions of letters, where those of the ring of nested sums are numbers.
//!
//! Start at `general`, a sum with letters, and at `derivation`. The summand is read into `terms`, with the letters
//! in `names`. It is split into partial `fractions`, and `summation` adds their kernels to a `total`.
//! `conditions` says where the formula holds, and `cases` draws the points at which it is checked.
//! `reflection` brings in cotangents, `imaginary` takes k^2 + a^2, and `any_order` an exponent that is a letter.
//! `open_sums` ties a double sum that is left to its mirror image. `steps` writes the record.

mod any_order;
mod cases;
mod conditions;
mod derivation;
mod fractions;
mod general;
mod imaginary;
mod names;
mod open_sums;
mod reflection;
mod steps;
mod summation;
mod terms;
mod total;

pub use cases::Case;
pub use conditions::Condition;
pub use general::{Fingerprint, General};
