//! Exact algebra over Q, which knows nothing of sums.
//!
//! Start at `poly` and `rational_fn`. `factor` and `modular` factor polynomials, and `principal_part` gives partial fractions.
//! `multivariate` and `quotient` are the same in several letters, and `surd` has quadratic numbers.
//!
//! `combination` is a formal linear combination. `words` has the shuffle and the stuffle of any words, and `integral`
//! the one alphabet of iterated integrals. `linear` solves systems with `echelon` modulo each prime, and `sparse` those of tens of thousands of unknowns.

mod combination;
mod echelon;
mod factor;
mod integral;
mod linear;
mod modular;
mod multivariate;
mod poly;
mod principal_part;
mod quotient;
mod rational_fn;
pub mod sparse;
mod surd;
pub mod words;

pub use combination::{Addend, Combination, Pending};
pub use factor::irreducible_factors;
pub use integral::{Form, Integral, Letter, common_level};
pub use linear::{Solution, System};
pub use modular::Prime;
pub use multivariate::{LETTERS, MultiPoly};
pub use poly::Poly;
pub use principal_part::{Field, PrincipalPart, principal_parts};
pub use quotient::Quotient;
pub use rational_fn::RationalFn;
pub use surd::{Surd, in_one_field};
