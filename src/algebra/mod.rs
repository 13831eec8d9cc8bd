//! Exact polynomials and rational functions over Q, and exact linear systems.

mod echelon;
mod factor;
mod linear;
mod modular;
mod poly;
mod principal_part;
mod rational_fn;
mod surd;

pub use factor::irreducible_factors;
pub use linear::{Solution, System};
pub use poly::Poly;
pub use principal_part::{Field, PrincipalPart, principal_parts};
pub use rational_fn::RationalFn;
pub use surd::Surd;
