//! Constants, formulas in them, and their exact identities.

mod expand;
mod identities;
mod polynomial;

pub use identities::{Reduced, psi_at_one, unit_part};
pub use polynomial::{Atom, Formula, Monomial};
