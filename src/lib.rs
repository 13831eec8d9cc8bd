#![allow(dead_code, unused_imports, missing_docs)]
mod algebra;
mod direct;
mod error;
mod expr;
mod limits;
mod memo;
mod numeric;
mod relation;
mod residue;
mod solve;
#[cfg(test)]
mod testing;
mod value;
pub use error::Error;
pub use solve::*;
