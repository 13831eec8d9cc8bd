//! Auditing catalogs and manuscripts: `diff` and `verify`.

mod compare;
pub mod diff;
mod source;
pub mod verify;

pub use source::Source;
