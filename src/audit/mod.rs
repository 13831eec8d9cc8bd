//! Auditing catalogs and manuscripts: `diff` and `verify`.

mod compare;
mod conventions;
pub mod diff;
mod fault;
mod source;
pub mod verify;

pub use fault::Fault;
pub use source::Source;
