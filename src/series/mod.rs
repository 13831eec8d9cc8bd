//! Summands and series: reading them, their convergence, and exact rewriting.

mod checked;
mod convergence;
mod fingerprint;
mod reading;
mod shifts;
mod summand;

pub use checked::Series;
pub use fingerprint::Distinct;
pub use reading::read_polynomial;
pub use summand::{Harmonic, Product, Summand, Term};

#[cfg(test)]
mod tests;
