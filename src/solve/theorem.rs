//! The confirmation of a proved formula by the direct sum.

use super::record::{Outcome, timed};
use super::{DirectValue, Evidence, Quantity, Settings, Status, check, experiment, recovery};
use crate::base::error::Result;
use crate::exact::proof::{Route, Theorem};
use crate::numeric::Ball;
use crate::numeric::decimal::round_exact;
use crate::value;

impl Theorem {
    /// Checks the formula, as it will be printed, against the direct sum.
    pub(super) fn confirm(
        &self,
        source: &mut DirectValue,
        settings: &Settings,
        evidence: &mut Evidence,
    ) -> Result<Outcome> {
        let quantity = source.quantity;
        let ball = timed(&mut evidence.formula_seconds, || self.value(source, settings.bits()))?;
        check::compare(quantity, &ball, &source.stated(), settings, evidence)?;
        let mut notes = self.notes.clone();
        let value = match &self.rational {
            Some(exact) => round_exact(exact, settings.digits),
            None if ball.accuracy() == 0 => return check::near_zero(&ball, settings, evidence),
            None => {
                let narrower = |bits| value::to_radius(&self.printed, bits, source.radius_for(bits));
                timed(&mut evidence.formula_seconds, || {
                    check::decide(quantity, settings, ball, &mut notes, narrower)
                })?
            }
        };
        self.call_the_witness(source, settings, evidence)?;
        notes.extend(timed(&mut evidence.pslq_seconds, || self.note_on_a_shorter_form(source, settings))?);
        (evidence.proof, evidence.note) = (self.proof.clone(), notes.join("; "));
        Ok(Outcome { status: Status::Theorem, formula: self.printed.to_string(), value })
    }

    /// PSLQ always recovers a formula of the paper's algorithm, and any other if that is cheap.
    fn call_the_witness(
        &self,
        source: &mut DirectValue,
        settings: &Settings,
        evidence: &mut Evidence,
    ) -> Result<()> {
        let dropped: Vec<String> = self.reduced.dropped().iter().map(|c| c.to_expr().to_string()).collect();
        evidence.constants_dropped = dropped.join("; ");
        match self.route {
            Route::Linear => recovery::witness(&self.reduced, source, evidence),
            _ => recovery::cheap_witness(&self.reduced, source, settings.bits(), evidence),
        }
    }

    /// A search may find a shorter form where the tables did not reach a basis, or in the user's own constants.
    fn note_on_a_shorter_form(
        &self,
        source: &mut DirectValue,
        settings: &Settings,
    ) -> Result<Option<String>> {
        let has_own_constants = self.route == Route::ToBasis && !settings.constants.is_empty();
        let is_a_series = matches!(source.quantity, Quantity::Series(_));
        let may_be_shorter = has_own_constants || (self.route == Route::Partly && is_a_series);
        if !may_be_shorter {
            return Ok(None);
        }
        let shorter = experiment::shorter_formula(source, settings, self.reduced.formula().terms().len())?;
        Ok(shorter.map(|formula| format!("a search finds a shorter form, which is not proved: {formula}")))
    }

    /// The formula to `bits` correct bits. Whichever route first tells the sum from zero gives
    /// the other its size, and so the precision at which its terms stop cancelling.
    fn value(&self, source: &mut DirectValue, bits: u32) -> Result<Ball> {
        if !source.is_blank() {
            return value::to_radius(&self.printed, bits, source.radius_for(bits));
        }
        let ball = value::to_accuracy(&self.printed, bits)?;
        if ball.accuracy() > 0 && !ball.is_exact_zero() {
            source.restate(source.quantity.to_radius(bits, ball.lower().shift(-i64::from(bits)))?)?;
        }
        Ok(ball)
    }
}
