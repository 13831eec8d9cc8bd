//! Summands and formulas: their types, parsing and plain printing.

mod ast;
mod convergence;
mod detail;
mod exact;
mod expand;
mod fingerprint;
mod formula;
mod identities;
mod parse;
mod print;
mod reading;
mod series;
mod shifts;
mod summand;

pub use ast::{Constant, Expr, Func};
pub use exact::{Bindings, exact_value, harmonic_number};
pub use fingerprint::Distinct;
pub use formula::{Atom, Formula, Monomial};
pub use identities::{Reduced, psi_at_one, unit_part};
pub use parse::{Dialect, is_reserved, parse, parse_in, parse_noting};
pub use reading::read_polynomial;
pub use series::Series;
pub use summand::{Harmonic, Product, Summand, Term};

#[cfg(test)]
mod tests;
