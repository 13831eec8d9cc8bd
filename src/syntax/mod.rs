//! The syntax tree, its parser, and plain printing. Nothing here is approximate.
//!
//! Start at `ast`. `parse/` reads every notation into that tree, and `print` and `tidy` write it again. `exact` gives the
//! value of a rational expression, `definitions` writes one function by others, and `detail` says how many digits a value needs.

mod ast;
mod definitions;
mod detail;
mod exact;
mod parse;
mod print;
mod separation;
mod tidy;

pub use ast::{Bindings, Constant, Definite, Expr, Func, Trig};
pub use exact::{checked_power, exact_value, harmonic_number, progression};
pub use parse::{
    Assumption, Context, GREEK, Head, Parsed, Symbol, TYPE_SIZES, is_plain_letter, is_reserved, parse,
    parse_in, read,
};
pub use separation::Separated;
