//! Integer relations by multipair PSLQ (Bailey and Broadhurst, Math. Comp. 70).
//!
//! Start at `pslq`. It keeps the exact `lattice` in a `matrix`, and runs the `iteration` on a `trapezoid` of `scalar`s. `confirmed` tests a relation
//! on further digits; `margin` weighs one among numbers that have no more.

mod confirmed;
mod iteration;
mod lattice;
mod margin;
mod matrix;
mod pslq;
mod scalar;
mod trapezoid;

pub use confirmed::{UNSEEN_BITS, WIDEST_SPAN, search_and_confirm};
pub use margin::{Candidate, Datum, LEAST_MARGIN, search_data};
pub use pslq::{Outcome, Patience, Search, search};

#[cfg(test)]
mod tests;
