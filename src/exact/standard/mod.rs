//! A plain series as a combination of standard sums, whatever its shifts and its start.
//!
//! This is a second path beside the ring of nested sums in `sums`, and stays because it reaches further: it takes
//! irrational poles, and keeps each product of harmonic numbers whole, as the residue kernels need.
//!
//! Start at `sum`, which says what a standard sum is, and at `decomposition`. That writes the summand as a
//! `mixture` of partial `fractions`, sums its polynomial parts in `by_parts`, and brings each pole home in `moving`.

mod by_parts;
mod decomposition;
mod fractions;
mod mixture;
mod moving;
mod sum;

pub use decomposition::Decomposition;
pub use sum::Standard;
