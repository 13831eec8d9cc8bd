//! Integer relations by multipair PSLQ (Bailey and Broadhurst, Math. Comp. 70).

mod confirmed;
mod iteration;
mod lattice;
mod numbers;
mod pslq;
mod scalar;
mod trapezoid;

pub use confirmed::{UNSEEN_BITS, search_and_confirm};
pub use numbers::read_numbers;
pub use pslq::{Outcome, Search, search};

#[cfg(test)]
mod tests;
