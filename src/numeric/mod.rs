//! Numbers with proved error bounds, and the special functions of the formulas.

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
