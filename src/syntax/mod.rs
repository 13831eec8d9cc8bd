//! The syntax tree, its parser, and plain printing.

mod ast;
mod detail;
mod exact;
mod parse;
mod print;

pub use ast::{Constant, Expr, Func};
pub use exact::{Bindings, checked_power, exact_value, harmonic_number};
pub use parse::{Dialect, is_reserved, parse, parse_in, parse_noting};
