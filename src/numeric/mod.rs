//! Numbers with proved error bounds, and the special functions of the formulas.
//!
//! Start at `ball`. Its radius is a `mag`, and `complex` pairs two balls. `precision` repeats a computation until its ball is
//! narrow enough, and `decimal` prints it.
//!
//! The functions are in `elementary`, `polygamma` (with `power_sums` and `bernoulli`), `dirichlet` (with `splitting`),
//! `roots` and `iterated/`. `disc/` and `legendre` serve quadrature. `docs/method/values.md` proves their bounds.

mod ball;
pub mod bernoulli;
mod complex;
pub mod decimal;
pub mod dirichlet;
mod disc;
mod elementary;
pub mod iterated;
pub mod legendre;
mod mag;
pub mod polygamma;
mod power_sums;
pub mod precision;
pub mod roots;
mod splitting;
pub mod zeta_derivatives;

pub use ball::Ball;
pub use complex::Complex;
pub use disc::Disc;
pub use mag::Mag;
