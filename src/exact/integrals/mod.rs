//! Iterated integrals up to a variable y: their ring, its integration, and its values at the ends of the path.
//!
//! The letters are those of [`crate::algebra::Letter`].
//!
//! - `ring` has the functions, which are rational functions times iterated integrals. Start there.
//! - `integration` finds their primitives, and `ends` their constant terms at 0 and at 1.
//! - `values` turns integrals from 0 to 1 into constants: by the tables, or by `classical` polylogarithms.
//!   What is left keeps its name from `names`.

mod classical;
mod ends;
mod integration;
mod names;
mod ring;
mod values;

pub use ends::{End, constant_term};
pub use integration::integral_from_zero;
pub use ring::Function;
pub use values::in_constants;
