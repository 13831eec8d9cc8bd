//! Constants, formulas in them, and their exact identities.

mod constant;
mod elementary;
mod expand;
mod identities;
mod multiple;
mod named;
mod polylog;
mod polynomial;
mod real;

pub use identities::{Reduced, psi_at_one, unit_part};
pub use multiple::{MultipleSum, Naming, Place};
pub use named::{hurwitz_from_psi, is_named, lerch_sum, named_psi};
pub use polynomial::{Atom, Formula, Monomial};
