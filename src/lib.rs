//! Checked closed forms of Euler sums.
//!
//! Every sum is computed twice, directly and from its formula, and both results carry proved
//! error bounds. The `eulersum` program builds whole catalogs; this library evaluates one sum.
//!
//! ```
//! use eulersum::{Options, Status, eval};
//!
//! let sum = eval(r"\sum_{n=1}^\infty \frac{H_n}{n^2}", &Options::default())?;
//! assert_eq!(sum.formula, "2*zeta(3)");
//! assert_eq!(sum.status, Status::Theorem);
//! assert!(sum.value.starts_with("2.404113806319188570799476323"));
//! # Ok::<(), eulersum::Error>(())
//! ```
//!
//! The default feature `mimalloc` is for the program. Depend on the library with `default-features = false`:
//! if your program uses mimalloc too, that feature would make it replace `malloc` on Linux.

mod admission;
mod algebra;
mod api;
mod audit;
mod base;
mod catalog;
mod cli;
mod direct;
mod exact;
mod formula;
mod numeric;
mod output;
mod relation;
mod series;
mod solve;
mod syntax;
#[cfg(test)]
mod testing;
mod value;

pub use api::{Format, Options, constant, convert, eval};
pub use base::error::Error;
pub use direct::Terms;
pub use solve::{Basis, Evaluation, Evidence, Status};

/// The entry point of the `eulersum` program. Not part of the library's interface.
#[doc(hidden)]
pub use cli::main as run_program;
