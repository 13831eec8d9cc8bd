//! Summands and series: reading them, their convergence, and exact rewriting.

pub mod asymptotic;
mod checked;
mod convergence;
mod draft;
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

pub use checked::{Series, ValueOf, Written};
pub use convergence::constant_at_infinity;
pub use draft::{CONSTANTS, Draft, Reading, misread, split_sum, stated_start};
pub use fingerprint::Distinct;
pub use first_terms::{partial_sum, product_values};
pub use hypergeometric::{Hypergeometric, steady};
pub use product::{Harmonic, Product};
pub use reading::read_polynomial;
pub use subject::Subject;
pub use summand::Summand;
pub use term::{ExtraFactors, Factor, Inner, Term};

#[cfg(test)]
mod tests;
