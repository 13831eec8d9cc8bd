//! Nested sums up to k: their ring, its summation, and its limit.
//!
//! Start at `nest` for one such sum, at `ring` for the sequences made of them, and at `summation`. Then:
//!
//! | File | Does |
//! | --- | --- |
//! | `poles`, `telescoping` | Give `summation` the partial fractions, and the part of a term with factorials that telescopes |
//! | `terms` | Writes the terms of a series in the ring, inner sums included, and gives their partial sums |
//! | `at_infinity` | Takes a sequence to its limit, which is a combination of nested sums at infinity |
//! | `in_constants`, `in_integrals` | Hand those to the tables, or to the iterated integrals |
//! | `generating`, `central_binomials` | Give the generating function of a sequence, and by that the sum of terms with binomial(2k,k) |
//! | `power_series` | Writes a series in x^k as a formula in x |
//! | `exponential` | Sums what is left of terms with 1/k! and 1/(2k)! |
//! | `dirichlet` | Sums terms with log k |
//! | `series` | Puts these together for an infinite sum |
//! | `finite`, `symbols` | Take a sequence at one large k, and write it in H, O, psi and `sum` |
//! | `lines`, `in_letter` | Take a sequence at a n + b, and write it as a formula in n |

mod at_infinity;
mod central_binomials;
mod dirichlet;
mod exponential;
mod finite;
mod generating;
mod in_constants;
mod in_integrals;
mod in_letter;
mod lines;
mod nest;
mod poles;
mod power_series;
mod ring;
mod series;
mod summation;
mod symbols;
mod telescoping;
mod terms;

pub use at_infinity::{constant_at_infinity, expansion_through};
pub use finite::FiniteSums;
pub use in_constants::{Kind, by_relations};
pub use in_letter::{complexity, in_letter, simplest_in_letter};
pub use lines::{Eventual, Line, denominators};
pub use nest::{Layer, Nest, UpperLimit, as_multiple_sum, grows_slowly, harmonic_nests};
pub use poles::rational_poles;
pub use power_series::power_series;
pub use ring::{Sequence, Shape};
pub use series::infinite_sum;
pub use summation::{Partly, Summation};
pub use symbols::{DEEPEST, in_symbols};
pub use terms::{Terms, past_poles};
