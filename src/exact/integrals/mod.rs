//! Iterated integrals up to a variable y: their ring, its integration, and its values at the ends of the path.
//!
//! The letters are those of [`crate::algebra::Letter`]. Start at `ring`, and then at `definite`.
//!
//! | File | Does |
//! | --- | --- |
//! | `ring`, `factored`, `functions` | Rational functions times iterated integrals; their roots and logarithms; exp and Li_n |
//! | `integration`, `ends` | Primitives, and their constant terms at 0 and at 1 |
//! | `reading`, `substitutions`, `snag` | From an integrand to the ring, and why that may fail |
//! | `definite` | Puts these together for a definite integral |
//! | `indefinite` | The same up to a letter, as a formula in it |
//! | `moments` | The same with x^n in the integrand, as nested sums up to n |
//! | `cyclotomic` | By that, an integral with poles at other roots of unity as a series |
//! | `values` | Integrals from 0 to 1 in constants: by the tables, after a `moebius` map, in `classical` polylogarithms, or by their `names` |
//! | `polylogarithms`, `variable`, `tangents` | A function of y as a formula in a letter |

mod classical;
mod cyclotomic;
mod definite;
mod ends;
mod factored;
mod functions;
mod indefinite;
mod integration;
mod moebius;
mod moments;
mod names;
mod polylogarithms;
mod reading;
mod ring;
mod snag;
mod substitutions;
mod tangents;
mod values;
pub mod variable;

pub use cyclotomic::as_a_series;
pub use definite::definite;
pub use ends::{End, constant_term, value_inside};
pub use indefinite::up_to_a_letter;
pub use integration::integral_from_zero;
pub use moments::{Moments, moments};
pub use polylogarithms::{InSymbols, in_symbols};
pub use reading::rational_function;
pub use ring::Function;
pub use snag::{Snag, Trial};
pub use tangents::Tangent;
pub use values::{in_constants, in_fewest_constants, of_a_polylogarithm};
