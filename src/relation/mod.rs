//! Integer relations by multipair PSLQ (Bailey and Broadhurst, Math. Comp. 70).

mod confirmed;
mod iteration;
mod lattice;
mod margin;
mod pslq;
mod scalar;
mod trapezoid;

pub use confirmed::{UNSEEN_BITS, WIDEST_SPAN, search_and_confirm};
pub use margin::{Candidate, Datum, LEAST_MARGIN, search_data};
pub use pslq::{Outcome, Patience, Search, search};

#[cfg(test)]
mod tests;
