//! Formulas in polygamma values, by residues.
//!
//! This is a second path beside the ring of nested sums, and stays because it reaches further: it takes poles at
//! any algebraic number, at any weight, and it gives the paper's formulas in the paper's own form.
//!
//! - `linear` is the paper's Algorithm HarmonicSum (sections 2.3 and 3), for A(k) H_k + B(k). Start there. It finds the
//!   `poles`, and the share of each in `local` and `integer_poles`. `finite` allows for the start.
//! - `kernels` has the further sums that residues give, and `elimination` takes them out of a combination of standard sums.
//! - `roots` adds a share over conjugate poles, and `steps` writes the record. Both serve either path.

mod elimination;
mod finite;
mod integer_poles;
mod kernels;
mod linear;
mod local;
mod poles;
mod roots;
mod steps;

pub use elimination::{Values, apply_kernels};
pub use kernels::{Kernel, Point, elementary, heaviest};
pub use linear::{Constants, Residues, applies, closed_form};
