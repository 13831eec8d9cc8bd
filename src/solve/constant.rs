//! The reduced form of a constant, checked against the value of its text.

use super::{Basis, Status};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::base::parallel;
use crate::exact::proof::{Derivation, derive_constant};
use crate::exact::tables::are_deep_tables_allowed;
use crate::formula::Formula;
use crate::numeric::Complex;
use crate::syntax::{Expr, Func, exact_value};
use crate::value::{self, Digits};
use std::time::Duration;

/// The digits have been found by then, and a reduction that takes longer is given up, but for `--deep`.
const DEADLINE: Duration = Duration::from_secs(30);
const BITS: u32 = 256;
/// A longer fraction says less than its digits do.
const LONGEST_FRACTION: usize = 400;

pub struct ReducedForm {
    /// The text itself, if there is no other form.
    pub formula: Expr,
    pub status: Status,
    pub proof: String,
    pub note: String,
}

/// Whether it has constants among which our bases choose.
fn has_a_basis(expr: &Expr) -> bool {
    use Func::*;
    let is_one =
        |node: &Expr| matches!(node, Expr::Call(Zeta | Beta | Eta | Psi | Polylog | M | Mzv | Mhz | Mpl, _));
    expr.find(&is_one).is_some() || expr.has_sum_or_integral()
}

/// `known` is the value of the text, which serves if it is about as narrow as a new one would be.
fn check(expr: &Expr, known: Option<Complex>, formula: &Expr) -> Result<()> {
    let reduced = value::complex_to_accuracy(formula, BITS)?;
    let text = match known.filter(|known| known.rad() < known.lower().shift(-i64::from(BITS) * 3 / 4)) {
        Some(known) => known,
        None if reduced.is_exact_zero() => value::at_precision(expr, 2 * BITS)?,
        None => value::complex_to_accuracy(expr, BITS)?,
    };
    let difference = &text - &reduced;
    if difference.is_finite() && difference.lower().is_zero() {
        return Ok(());
    }
    Err(Error::Internal(format!("{formula} is not the value of the text")))
}

fn reduce(expr: &Expr, known: Option<Complex>, basis: Basis) -> Result<ReducedForm> {
    let as_typed =
        |status, note: String| ReducedForm { formula: expr.clone(), status, proof: String::new(), note };
    let theorem = match derive_constant(expr, basis)? {
        Derivation::Proved(theorem) => theorem,
        Derivation::OutOfReach(why) => {
            return Ok(as_typed(Status::NoFormula, format!("it is not reduced, since {why}")));
        }
    };
    let (formula, length) = (theorem.printed.clone(), theorem.printed.to_string().len());
    if length > LONGEST_FRACTION && matches!(exact_value(&formula, &[]), Ok(Some(_))) {
        return Ok(as_typed(
            Status::Theorem,
            format!("it is a rational number of {length} characters, which is not written out"),
        ));
    }
    let has_the_same_constants = !has_a_basis(expr) || Formula::expand(&formula) == Formula::expand(expr);
    if has_the_same_constants && length >= expr.to_string().len() {
        return Ok(match theorem.notes.first() {
            Some(why) => as_typed(Status::NoFormula, why.clone()),
            None => as_typed(
                Status::Theorem,
                "it is already reduced: no relation that we derive shortens it".into(),
            ),
        });
    }
    check(expr, known, &formula)?;
    Ok(ReducedForm { formula, status: Status::Theorem, proof: theorem.proof, note: theorem.notes.join("; ") })
}

/// `digits` are those of the constant. A fault of the proof gives the status `failed`.
pub fn reduced_form(expr: &Expr, digits: &Digits, basis: Basis) -> ReducedForm {
    let (own, known) = (expr.clone(), digits.ball.clone());
    let work = move || reduce(&own, known, basis);
    let outcome =
        if are_deep_tables_allowed() { Some(contained(work)) } else { parallel::within(DEADLINE, work) };
    let (status, note) = match outcome {
        // `theorem` beside a row of zeros would be taken for a proof that it is 0.
        Some(Ok(form)) if digits.near_zero && form.formula != Expr::number(0) => (
            Status::NoFormula,
            "it cannot be told from zero, and no relation that we derive makes it so".into(),
        ),
        Some(Ok(form)) => return form,
        Some(Err(error @ Error::Internal(_))) => (Status::Failed, error.brief()),
        Some(Err(error)) => (Status::NoFormula, format!("it is not reduced: {}", error.brief())),
        None => {
            (Status::NoFormula, format!("it is not reduced, since that takes over {} s", DEADLINE.as_secs()))
        }
    };
    ReducedForm { formula: expr.clone(), status, proof: String::new(), note }
}
