//! Numbers with proved error bounds, and the special functions of the formulas.
//!
//! Start at `ball`. Its radius is a `mag`, and `complex` pairs two balls. `precision` repeats a computation until its ball is
//! narrow enough, and `decimal` prints it.
//!
//! The functions are in `elementary`, `polygamma` (with `power_sums` and `bernoulli`), `dirichlet` (with `splitting`),
//! `roots` and `iterated/`. `docs/method/values.md` proves their bounds.

mod ball;
pub mod bernoulli;
mod complex;
pub mod decimal;
pub mod dirichlet;
mod elementary;
pub mod iterated;
mod mag;
pub mod polygamma;
mod power_sums;
pub mod precision;
pub mod roots;
mod splitting;

pub use ball::Ball;
pub use complex::Complex;
pub use mag::Mag;
