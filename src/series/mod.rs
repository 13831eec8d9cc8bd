//! Summands and series: reading them, their convergence, and exact rewriting.

pub mod asymptotic;
mod checked;
mod convergence;
mod draft;
mod fingerprint;
mod first_terms;
mod poles;
mod reading;
mod scales;
mod shifts;
mod subject;
mod summand;
mod wide;

pub use checked::{Series, ValueOf, Written};
pub use convergence::constant_at_infinity;
pub use draft::{CONSTANTS, Draft, Reading, misread, split_sum, stated_start};
pub use fingerprint::Distinct;
pub use first_terms::{partial_sum, product_values};
pub use reading::read_polynomial;
pub use subject::Subject;
pub use summand::{Harmonic, Product, Summand, Term};
pub use wide::{Factor, Hypergeometric, Inner, Wide, steady};

#[cfg(test)]
mod tests;
