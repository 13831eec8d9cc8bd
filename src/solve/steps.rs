//! Checking the recorded steps of a proof before they are printed.

use crate::base::error::{Error, Result};
use crate::exact::letters::General;
use crate::exact::record::Step;
use crate::syntax::Expr;
use crate::value;

/// The bits to which the members of a step must agree.
const BITS: u32 = 128;
/// No reader follows more steps, and each costs a direct sum.
const MOST_STEPS: usize = 100;
/// The value of the index in a step of partial fractions. It lies past the limit on poles, and is no integer.
const GENERIC_INDEX: (i64, i64) = (100_000_000_003, 1009);
/// A step about integers is checked this far past the least one, at which too much may hold by chance.
const PAST_THE_LEAST: i64 = 3;

/// The steps, each of which holds numerically. `general` is the sum, if it has letters.
///
/// If there are too many, or one is past a limit of the evaluator, only the total is left, by the `methods` of the proof.
pub fn checked(steps: Vec<Step>, methods: &str, general: Option<&General>) -> Result<Vec<Step>> {
    if steps.len() <= MOST_STEPS {
        match steps.iter().try_for_each(|step| check(step, general)) {
            Ok(()) => return Ok(steps),
            Err(error) if error.is_a_limit() => {}
            Err(error) => return Err(error),
        }
    }
    // That is the theorem itself, which has had its check.
    let total = |last: &Step| {
        let ends = [last.members.first(), last.members.last()];
        Step {
            reason: format!("By {methods}"),
            members: ends.into_iter().flatten().cloned().collect(),
            from: last.from.clone(),
        }
    };
    Ok(steps.last().map(total).into_iter().collect())
}

fn check(step: &Step, general: Option<&General>) -> Result<()> {
    let mut values = Vec::new();
    for member in &step.members {
        let mut member = match &step.from {
            Some((letter, least)) => member.with_values(&[(letter, least + PAST_THE_LEAST)]),
            None => member.with(general.map_or("k", General::index), &Expr::number(GENERIC_INDEX)),
        };
        if let Some(sum) = general {
            member = sum.case(0).of(&member);
        }
        values.push(value::complex_to_accuracy(&member, BITS)?);
    }
    if values.iter().all(|value| value.is_finite() && (value - &values[0]).lower().is_zero()) {
        return Ok(());
    }
    Err(Error::Internal(format!("the step for {} fails its check", step.members[0])))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    #[test]
    fn a_false_step_is_not_printed() {
        let steps = |left, right| vec![Step::new("", [parse(left).unwrap(), parse(right).unwrap()])];
        assert!(checked(steps("sum(H(k)/k^2, k=1..infinity)", "2*zeta(3)"), "", None).is_ok());
        assert!(checked(steps("sum(H(k)/k^2, k=1..infinity)", "2*zeta(3) + 10^-30"), "", None).is_err());
        assert!(checked(steps("1/(k*(k+1))", "1/k - 1/(k+2)"), "", None).is_err());
    }
}
