//! Iterated integrals: their ring, its integration, and their values at the ends of the path.

mod classical;
mod ring;
mod values;

pub use ring::Function;
pub use values::Hyperlogs;
