//! A search whose relation is then tested on digits that it did not see.

use super::pslq::search_from;
use super::{Outcome, Patience, Search};
use crate::numeric::{Ball, Mag};

/// Bits that the values need beyond those searched: 50 digits, and a margin for the sum.
pub const UNSEEN_BITS: u32 = 167 + 16;
/// How far, beyond the length of the coefficients, a search follows numbers of unequal size.
pub const WIDEST_SPAN: u32 = 192;

/// Searches the first `bits` bits of each value. A relation that the next 50 digits do not
/// bear out counts as precision exhausted. A value may be zero to within its radius.
///
/// It gives up on meeting a combination that is 2^`patience.widest` times smaller than the others and
/// yet not zero: a relation through that would need a coefficient as large.
pub fn search_and_confirm(values: &[Ball], bits: u32, patience: Patience) -> Search {
    let sizes = || values.iter().filter(|value| !value.contains_zero()).map(|value| value.upper().exponent());
    let shift = i64::from(bits) + 2 - sizes().min().unwrap_or(0);
    let fixed = |value: &Ball| {
        let (x, error) = value.with_prec(bits).to_fixed(shift);
        (x, error.shift(shift))
    };
    let (x, errors): (Vec<_>, Vec<_>) = values.iter().map(fixed).unzip();
    let mut result = search_from(&x, &errors, f64::INFINITY, 53, patience);
    if let Outcome::Relation { coefficients, .. } = &result.outcome {
        let terms: Vec<Ball> =
            values.iter().zip(coefficients).map(|(value, m)| value.clone().mul_integer(m)).collect();
        let residual = terms.iter().fold(Ball::zero(bits + 2 * UNSEEN_BITS), |sum, term| &sum + term);
        let scale = terms.iter().map(Ball::lower).fold(Mag::ZERO, Mag::max);
        if !residual.contains_zero() || residual.rad() > scale.shift(-i64::from(bits + 167)) {
            result.outcome = Outcome::PrecisionExhausted;
        }
    }
    result
}
