//! From a typed text to a series that both routes can work on.
//!
//! Start at `Reading::of` in `draft.rs`. It has `reading/` turn the syntax tree into a [`Summand`], a sum of
//! [`Term`]s. A term is a rational function times a [`Product`] of harmonic numbers, and perhaps [`ExtraFactors`].
//!
//! - `convergence` decides exactly whether a plain summand has a sum, and `asymptotic/` expands the others.
//! - `checked` has [`Series`], a summand with a start that is known to converge.
//! - `shifts`, `scales` and `first_terms` rewrite a series exactly, and `poles` says how far out its poles lie.
//! - `entangled` describes the inner sums that the reader must hand to exact algebra.
//! - `waves` writes products of cos(t k) and sin(t k) as sums.
//! - `fingerprint` finds the series that are one in two spellings.
//! - `subject` tells whether a text means a series at all.

pub mod asymptotic;
mod checked;
mod convergence;
mod draft;
mod entangled;
mod fingerprint;
mod first_terms;
mod hypergeometric;
mod poles;
mod product;
mod reading;
mod scales;
mod shifts;
mod subject;
mod summand;
mod term;
mod waves;

pub use checked::{Series, ValueOf, Written};
pub use convergence::constant_at_infinity;
pub use draft::{CONSTANTS, Draft, Grouped, Reading, misread, split_sum, stated_start};
pub use entangled::{Entangled, Resolved, Resolver, Rewriting};
pub use fingerprint::Distinct;
pub use first_terms::{partial_sum, product_values};
pub use hypergeometric::{Hypergeometric, steady};
pub use product::{Harmonic, Product};
pub use reading::read_polynomial;
pub use subject::{Function, Subject, is_an_integral};
pub use summand::Summand;
pub use term::{ExtraFactors, Factor, Inner, Term, Wave};

#[cfg(test)]
mod tests;
