//! Sums whose start or poles are far out, with their long finite sums kept as symbols.
//!
//! The sum of H(k)/(k (k+3000)) is zeta(2)/3000 and a fraction of 2,600 digits, or (zeta(2) + H(2999)^2/2 + H(2999,2)/2)/3000.
//! Such a formula comes from the ring of nested sums, at one large n.
//!
//! Start at `split`, which parts the `fraction`s with far poles from the rest. `recurrence` gives the sum over a pole as a sequence
//! in its distance, and `poles` adds those up. `late_start` has the terms before the start.

mod fraction;
mod late_start;
mod poles;
mod recurrence;
mod split;

pub use split::formula;

use crate::series::Series;

/// A finite sum of up to this many terms is worked out. Its fraction is then about as short as a symbol.
const NEAR: i64 = 12;

/// How many terms its finite sums have, about.
pub fn distance(series: &Series) -> f64 {
    (series.start() as f64).max(series.reach_log2().exp2())
}

/// Whether the series is plain, and its start or a pole lies far out.
pub fn applies(series: &Series) -> bool {
    series.is_plain() && distance(series) > NEAR as f64
}
