//! A formula by exact algebra, and its confirmation by the direct sum.

use super::record::{Outcome, timed};
use super::{Basis, DirectValue, Evidence, Settings, Status, check, recovery};
use crate::error::Result;
use crate::formula::Reduced;
use crate::numeric::Ball;
use crate::numeric::decimal::round_exact;
use crate::series::Series;
use crate::syntax::Expr;
use crate::{direct, residue, value};
use rug::Rational;

/// The skipped terms of a late start make a fraction of about start times degree bits.
const LONGEST_FRACTION: u64 = 1 << 20;

/// A formula that no numerical step has touched.
pub struct Theorem {
    /// In polygamma values.
    pub(super) reduced: Reduced,
    pub(super) printed: Expr,
    /// The value, if the formula has no constant left.
    pub(super) rational: Option<Rational>,
}

/// The formula that a `theorem` would print, with no sum computed.
pub fn proved_formula(series: &Series, basis: Basis) -> Option<String> {
    Theorem::derive(series, basis).map(|theorem| theorem.printed.to_string())
}

impl Theorem {
    /// `None` if no theorem covers the series.
    pub fn derive(typed: &Series, basis: Basis) -> Option<Self> {
        let series = if residue::applies(typed) { typed } else { &typed.simplified() };
        let degree: u32 = series.summand().denominators().map(|(_, power)| power).sum();
        let is_too_late =
            series != typed && typed.start().unsigned_abs() * u64::from(degree) > LONGEST_FRACTION;
        if is_too_late || !residue::applies(series) {
            return None;
        }
        let reduced = Reduced::new(&residue::closed_form(series));
        let mut rational = reduced.formula().as_rational().cloned();
        let printed = if basis == Basis::Constants && rational.is_none() {
            let named = residue::in_named_constants(series);
            rational = named.as_rational().cloned();
            named.to_expr()
        } else {
            reduced.formula().to_expr_over_one_denominator()
        };
        Some(Self { reduced, printed, rational })
    }

    /// Checks the formula, as it will be printed, against the direct sum.
    pub(super) fn confirm(
        &self,
        source: &mut DirectValue,
        settings: &Settings,
        evidence: &mut Evidence,
    ) -> Result<Outcome> {
        let series = source.series;
        let ball = timed(&mut evidence.formula_seconds, || self.value(source, settings.bits()))?;
        check::compare(series, &ball, &source.stated(), settings, evidence)?;
        let value = match &self.rational {
            Some(exact) => round_exact(exact, settings.digits),
            None if ball.accuracy() == 0 => return Ok(check::near_zero(&ball, evidence)),
            None => {
                let narrower = |bits| value::to_radius(&self.printed, bits, source.radius_for(bits));
                timed(&mut evidence.formula_seconds, || check::decide(series, settings, ball, narrower))?
            }
        };
        let dropped: Vec<String> = self.reduced.dropped().iter().map(|c| c.to_expr().to_string()).collect();
        evidence.constants_dropped = dropped.join("; ");
        recovery::witness(&self.reduced, source, evidence)?;
        Ok(Outcome { status: Status::Theorem, formula: self.printed.to_string(), value })
    }

    /// The formula to `bits` correct bits. Whichever route first tells the sum from zero gives
    /// the other its size, and so the precision at which its terms stop cancelling.
    fn value(&self, source: &mut DirectValue, bits: u32) -> Result<Ball> {
        if !source.is_blank() {
            return value::to_radius(&self.printed, bits, source.radius_for(bits));
        }
        let ball = value::to_accuracy(&self.printed, bits)?;
        if ball.accuracy() > 0 && !ball.is_exact_zero() {
            source.restate(direct::to_radius(source.series, bits, ball.lower().shift(-i64::from(bits)))?)?;
        }
        Ok(ball)
    }
}
