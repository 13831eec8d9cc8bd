//! A formula in letters, checked against direct sums at rational points.

use super::record::timed;
use super::{Evaluation, Evidence, Settings, Status, check};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::exact::letters::{Case, Condition, General};
use crate::syntax::Expr;
use crate::{direct, value};

/// The points at which a formula is checked, and the most that are drawn to find them.
const POINTS: usize = 3;
const DRAWS: u8 = 40;

/// Points that meet the conditions, and at which the direct sum is within its limits.
pub fn points_for(sum: &General, conditions: &[Condition]) -> Result<Vec<Case>> {
    let is_usable = |case: &Case| {
        conditions.iter().all(|condition| condition.holds(|x| case.of(x)))
            && !matches!(value::series(&case.of(&sum.to_expr()), None, &[]), Err(Error::Limit(_)))
    };
    let points: Vec<Case> =
        (0..DRAWS).map(|number| sum.case(number)).filter(is_usable).take(POINTS).collect();
    if points.len() < POINTS {
        return Err(Error::Limit("too few points were found at which the direct sum can check it".into()));
    }
    Ok(points)
}

fn check_at(sum: &Expr, formula: &Expr, settings: &Settings, evidence: &mut Evidence) -> Result<()> {
    let (series, least) = (value::series(sum, None, &[])?, evidence.digits_agreed);
    let direct =
        timed(&mut evidence.direct_seconds, || direct::to_accuracy(&series, settings.bits()))?.value();
    let formula = timed(&mut evidence.formula_seconds, || value::to_accuracy(formula, settings.bits()))?;
    check::compare((&series).into(), &formula, &direct, settings, evidence)?;
    evidence.digits_agreed = evidence.digits_agreed.into_iter().chain(least).min();
    Ok(())
}

/// What ties the sum that is left in a formula to that at 1 - t. It is checked as any formula is.
fn reflection(formula: &Expr, settings: &Settings) -> Result<Option<String>> {
    let Some((both, formula)) = General::reflection(formula) else { return Ok(None) };
    let conditions = both.conditions(&formula)?;
    let case = &points_for(&both, &conditions)?[0];
    check_at(&case.of(&both.to_expr()), &case.of(&formula), settings, &mut Evidence::default())?;
    let conditions: Vec<String> = conditions.iter().map(Condition::to_string).collect();
    Ok(Some(format!(
        ", and by reflection {} = {formula}, where {}",
        both.to_expr(),
        conditions.join(" and ")
    )))
}

/// The result for `sum`, whose formula has been derived. It has no value.
pub fn confirm(sum: &General, formula: &Expr, settings: &Settings) -> Evaluation {
    let mut evidence = Evidence { pslq: "none".into(), proof: "residues".into(), ..Evidence::default() };
    let checked = contained(|| {
        let conditions = sum.conditions(formula)?;
        let points = points_for(sum, &conditions)?;
        for case in &points {
            check_at(&case.of(&sum.to_expr()), &case.of(formula), settings, &mut evidence)
                .map_err(|error| error.at(format!("at {}", case.name())))?;
        }
        evidence.note =
            format!("checked at {}", points.iter().map(Case::name).collect::<Vec<_>>().join("; "));
        if let Some(p) = sum.order_letter() {
            evidence.note += &format!("; {p} stands for an integer");
        }
        if General::is_left_in(formula) {
            let tie = reflection(formula, settings)?.unwrap_or_default();
            evidence.note += &format!("; no residue kernel gives the double sum that is left{tie}");
        }
        Ok(conditions.iter().map(Condition::to_string).collect())
    });
    evidence.formula_bound.clear();
    let (status, formula, conditions) = match checked {
        Ok(conditions) => (Status::Theorem, formula.to_string(), conditions),
        Err(error) => {
            evidence.note = error.brief();
            (Status::Failed, String::new(), Vec::new())
        }
    };
    let summand = if sum.index() == "k" { &sum.body } else { &sum.to_expr() };
    Evaluation {
        summand: format!("{summand:#}"),
        start: sum.start,
        status,
        formula,
        value: String::new(),
        conditions,
        variable: None,
        evidence,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Basis;
    use crate::syntax::parse;

    #[test]
    fn a_wrong_formula_fails_its_check() {
        let sum = General::read(&parse("1/((k+a)*(k+a+1))").unwrap(), None).unwrap().unwrap();
        let settings = Settings::new(30, Basis::Constants);
        let status = |formula| confirm(&sum, &parse(formula).unwrap(), &settings).status;
        assert_eq!(status("1/(a+1)"), Status::Theorem);
        assert_eq!(status("1/(a+1)+a/10^28"), Status::Failed);
        assert_eq!(status("1/(sqrt(a^2)+1)"), Status::Failed);
    }
}
