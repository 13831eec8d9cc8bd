//! Summands and series: reading them, their convergence, and exact rewriting.

mod checked;
mod convergence;
mod fingerprint;
mod reading;
mod shifts;
mod standard;
mod summand;

pub use checked::Series;
pub use fingerprint::Distinct;
pub use reading::read_polynomial;
pub use standard::{Decomposition, Standard};
pub use summand::{Harmonic, Product, Summand, Term};

#[cfg(test)]
mod tests;
