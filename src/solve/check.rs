//! The check of one route against the other, and the digits that may then be printed.

use super::record::Outcome;
use super::{Evidence, Quantity, Settings, Status};
use crate::base::error::{Error, Result};
use crate::direct;
use crate::numeric::decimal::{round_ball, zero_within};
use crate::numeric::precision::{MOST_CANCELLATION, digits_of_bits};
use crate::numeric::{Ball, Mag};

/// The bits that are added, in turn, to decide the last digit. Each try costs more than all before it.
const FURTHER_BITS: [u32; 4] = [64, 256, 1024, MOST_FURTHER_BITS];
const MOST_FURTHER_BITS: u32 = 4096;

/// The two balls must overlap, and be narrower than the digits asked for.
pub fn compare(
    quantity: Quantity,
    formula: &Ball,
    direct: &Ball,
    settings: &Settings,
    evidence: &mut Evidence,
) -> Result<()> {
    let scale = if formula.contains_zero() { quantity.size() } else { formula.lower() };
    let distance = (formula - direct).upper();
    let agreed = match distance.is_zero() {
        true => settings.digits,
        false => digits_of_bits((scale.log2() - distance.log2()).min(1e9) as i64),
    };
    (evidence.formula_bound, evidence.digits_agreed) = (formula.rad().to_text(), Some(agreed));
    if !formula.overlaps(direct) {
        let by = distance.to_text();
        return Err(Error::invalid(format!("the direct sum and the formula differ by {by}")));
    }
    if agreed < settings.digits {
        return Err(Error::PrecisionExhausted(format!("the routes agree to only {agreed} digits")));
    }
    Ok(())
}

/// The correctly rounded digits of a value that is not zero, from narrower balls if need be.
///
/// If no ball tells the value from a tie, it gets one more digit, and a note says so.
pub fn decide(
    quantity: Quantity,
    settings: &Settings,
    mut ball: Ball,
    notes: &mut Vec<String>,
    mut narrower: impl FnMut(u32) -> Result<Ball>,
) -> Result<String> {
    for attempt in 0..=FURTHER_BITS.len() {
        if let Some(digits) = round_ball(&ball, settings.digits) {
            return Ok(digits);
        }
        let further = FURTHER_BITS.get(attempt).copied().unwrap_or_else(|| bits_of_the_last_try(quantity));
        ball = narrower(settings.bits() + further)?;
    }
    if let Some(digits) = round_ball(&ball, settings.digits) {
        return Ok(digits);
    }
    notes.push("the value has one more digit than was asked for, since it cannot be told from a tie".into());
    round_ball(&ball, settings.digits + 1)
        .ok_or_else(|| Error::PrecisionExhausted("the last digit cannot be decided".into()))
}

/// The smallest part of the sum may be all that keeps it from a tie.
fn bits_of_the_last_try(quantity: Quantity) -> u32 {
    let Quantity::Series(series) = quantity else { return MOST_FURTHER_BITS };
    let (detail, spread) = (2 * series.to_expr().detail_bits(), series.spread_bits());
    if spread <= detail {
        return MOST_FURTHER_BITS + detail;
    }
    let is_within_reach = spread <= MOST_CANCELLATION && direct::is_quick_at_high_precision(series);
    if is_within_reach { MOST_FURTHER_BITS + spread } else { MOST_FURTHER_BITS }
}

/// All that is known of a sum that no precision has told from zero: its bound, if that is small.
pub fn near_zero(ball: &Ball, settings: &Settings, evidence: &mut Evidence) -> Result<Outcome> {
    if ball.upper() > Mag::ONE.shift(-i64::from(settings.bits())) {
        return Err(Error::PrecisionExhausted(format!(
            "the terms cancel through more than {} digits, which is the limit",
            digits_of_bits(MOST_CANCELLATION.into())
        )));
    }
    evidence.pslq = "none".into();
    evidence.note = format!(
        "the sum cannot be told from zero: it is smaller than {}, and is not proved to be zero",
        ball.upper().to_text()
    );
    Ok(Outcome { status: Status::NoFormula, formula: String::new(), value: zero_within(ball.upper()) })
}
