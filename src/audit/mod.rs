//! Auditing catalogs and manuscripts: `diff` and `verify`. Start at `verify`.
//!
//! A `source` is a catalog, whose `rows` are all claims, or a `manuscript/`. That is read with its author's `conventions`, `symbols`
//! and `zetas`. `claims` picks the statements, and `judge` tries each as read: at `points`, as a `chain` of sides to `compare`.
//! For one that fails, `accusation` weighs the doubts from `doubts`, `letters`, `integrands`, `readings` and `document` against an
//! edit from `correction`. `diff` compares what two sources have `stated`.

mod accusation;
mod causes;
mod chain;
mod claims;
mod compare;
mod conventions;
mod correction;
pub mod diff;
mod document;
mod doubts;
mod exclusions;
mod fault;
mod integrands;
mod judge;
mod letters;
pub mod manuscript;
mod points;
mod readings;
pub mod rows;
mod slips;
mod source;
mod stated;
mod symbols;
pub mod verify;
mod zetas;

pub use causes::cause;
pub use chain::Finding;
pub use fault::Fault;
pub use source::Source;
#[cfg(test)]
pub use source::read_manuscript;
