//! Constants, formulas in them, and their exact identities.
//!
//! Start at `polynomial`: a [`Formula`] is a polynomial in [`Atom`]s. `expand` and `constant` make one from an expression.
//!
//! Each kind of constant has one normal form, so that equal ones cancel: `elementary` for logarithms, roots and Gamma,
//! `named`, `real`, `reflection` and `even_roots` for polygamma values, `angles`, `functions`, `polylog`, and `multiple` for multiple zeta values. `identities/` finds
//! the relations that remain among products, and `short/` the form that is printed.

mod angles;
mod constant;
mod elementary;
mod even_roots;
mod expand;
mod functions;
mod identities;
mod lines;
mod multiple;
mod named;
mod polylog;
mod polynomial;
mod real;
pub mod reflection;
mod short;

pub use angles::{cos_and_sin, split_angle};
pub use identities::{Reduced, psi_at_one, unit_part};
pub use lines::slope;
pub use multiple::{MultipleSum, Naming, Place};
pub use named::{hurwitz_from_psi, is_named, lerch_sum, named_psi, own_psi};
pub use polynomial::{Atom, Formula, Monomial};
