//! The derivation of a theorem, as equalities that a reader can follow. Each is checked before it is printed.

mod fractions;
mod nested;

use crate::base::error::{Error, Result};
use crate::exact::letters::General;
use crate::exact::proof::{self, Basis, Derivation, Theorem};
use crate::exact::residue;
use crate::series::Series;
use crate::syntax::{Expr, exact_value};
use crate::value;
use fractions::{Fraction, Split};

const PAPER: &str = "of Bailey, McPhedran and Salvy";
const MOST_PIECES: usize = 40;
/// Past this distance of the start or a pole, the steps between would have long fractions.
const NEAR: f64 = 30.0;
/// The bits to which the members of a step must agree.
const BITS: u32 = 128;

/// Expressions that are equal, and why.
pub struct Step {
    pub reason: String,
    pub members: Vec<Expr>,
}

impl Step {
    fn new(reason: &str, members: impl IntoIterator<Item = Expr>) -> Self {
        let mut members: Vec<Expr> = members.into_iter().collect();
        members.dedup_by_key(|member| member.to_string());
        Self { reason: reason.into(), members }
    }

    /// Free letters get values that no pole has.
    fn check(&self, general: Option<&General>) -> Result<()> {
        let case = general.map(|sum| sum.case(0));
        let at = |member: &Expr| {
            let member = member.with(general.map_or("k", General::index), &Expr::number((1_000_003, 1009)));
            value::complex_to_accuracy(&case.iter().fold(member, |member, case| case.of(&member)), BITS)
        };
        let values = self.members.iter().map(at).collect::<Result<Vec<_>>>()?;
        if values.iter().all(|value| value.is_finite() && (value - &values[0]).lower().is_zero()) {
            return Ok(());
        }
        Err(Error::Internal(format!("the step for {} fails its check", self.members[0])))
    }
}

/// The terms c x.
fn combination(parts: &[(Expr, Expr)]) -> Vec<Expr> {
    let term = |(c, x): &(Expr, Expr)| match exact_value(c, &[]) {
        Ok(Some(c)) if x.has_sum() => Expr::term(&c, vec![x.clone()], Vec::new()),
        _ if x.has_sum() => match c {
            Expr::Neg(size) => Expr::Neg((**size).clone().times(x.clone()).into()),
            _ => c.clone().times(x.clone()),
        },
        _ => c.clone().times(x.clone()).simplified(),
    };
    parts.iter().map(term).collect()
}

/// The theorem or the relations behind a proof.
fn reason(series: &Series, theorem: &Theorem) -> String {
    let poles: Vec<_> = series.summand().denominators().collect();
    let text = match &poles[..] {
        _ if !residue::applies(series) => {
            let kernels = theorem.proof.replace("residues", "the residue kernels of Flajolet and Salvy");
            return format!("By {kernels}");
        }
        _ if series.summand().harmonics().next().is_none() => {
            return "The series for the polygamma functions".into();
        }
        _ if poles.iter().any(|(f, _)| f.degree() > 1) => format!("Residues, by Theorem 3 {PAPER}"),
        _ if poles.iter().all(|(_, power)| *power == 1) => format!("Theorem 1 {PAPER}"),
        [_] => format!("Theorem 2 {PAPER}"),
        _ => format!("Theorem 3 {PAPER}"),
    };
    let is_integer = poles.iter().any(|(f, _)| f.degree() == 1 && *f.leading() == 1);
    if is_integer { text + ", in the limit at an integer" } else { text }
}

struct Deriver {
    basis: Basis,
    steps: Vec<Step>,
}

impl Deriver {
    fn add(&mut self, step: Step) {
        if step.members.len() > 1 && self.steps.iter().all(|known| known.members != step.members) {
            self.steps.push(step);
        }
    }

    fn theorem(series: &Series, basis: Basis) -> Result<Box<Theorem>> {
        match proof::derive(series, basis)? {
            Derivation::Proved(theorem) => Ok(theorem),
            Derivation::OutOfReach(why) => Err(Error::Limit(why.to_string())),
        }
    }

    /// Adds the steps for a sum that is not split further, and returns its formula.
    fn explain(&mut self, sum: &Expr) -> Result<Expr> {
        if let Some(general) = General::read(sum, None)? {
            let formula = general.formula()?;
            self.add(Step::new(
                &format!("Residues, as in Theorem 3 {PAPER}"),
                [sum.clone(), formula.clone()],
            ));
            return Ok(formula);
        }
        let series = value::series(sum, None, &[])?;
        let theorem = Self::theorem(&series, self.basis)?;
        let is_near =
            series.is_plain() && (series.start().abs() as f64).max(series.reach_log2().exp2()) <= NEAR;
        let (mut members, mut reason) = (vec![sum.clone()], reason(&series, &theorem));
        if is_near && residue::applies(&series) {
            members.push(Self::theorem(&series, Basis::Polygamma)?.reduced.formula().to_expr());
            if members[1].to_string().contains("psi") && members[1] != theorem.printed {
                reason += ", and the identities of psi";
            } else {
                members.pop();
            }
        } else if is_near && theorem.proof != "residues" && self.through_nested_sums(sum, &series)? {
            reason = "These together".into();
        }
        self.add(Step::new(&reason, members.into_iter().chain([theorem.printed.clone()])));
        Ok(theorem.printed)
    }

    /// Splits the sum by its partial fractions, and explains each piece. Returns whether that gave steps.
    fn in_pieces(&mut self, whole: &Expr, splits: &[Split]) -> Result<bool> {
        let Expr::Sum { index, start, .. } = whole else { return Ok(false) };
        let mut pieces = Vec::new();
        for Split { factor, rational, fractions } in splits {
            let parts: Vec<_> =
                fractions.iter().map(|each| (each.coefficient.clone(), each.shape.clone())).collect();
            if fractions.len() > 1 {
                self.add(Step::new("Partial fractions", [rational.clone(), Expr::sum(combination(&parts))]));
            }
            let sum_of =
                |shape: Expr| factor.clone().times(shape).simplified().summed(index, (**start).clone(), None);
            // Simple poles that diverge alone are each taken with the last.
            let diverges = |each: &&Fraction| {
                each.tail.is_some()
                    && value::series(&sum_of(Expr::number(1).over(Expr::var(index).plus((1, 7)))), None, &[])
                        .is_err()
            };
            let last = fractions.iter().rfind(diverges);
            for each in fractions.iter().filter(|each| last.is_none_or(|last| !std::ptr::eq(*each, last))) {
                let partner = last.zip(each.tail.clone()).and_then(|(last, tail)| {
                    Some(Expr::number(tail / last.tail.as_ref()?).times(last.shape.clone()))
                });
                pieces.push((
                    each.coefficient.clone(),
                    sum_of(partner.into_iter().fold(each.shape.clone(), Expr::minus)),
                ));
            }
        }
        let count: usize = splits.iter().map(|split| split.fractions.len()).sum();
        if count < 2 || pieces.len() > MOST_PIECES {
            return Ok(false);
        }
        let (before, split) = (
            self.steps.len(),
            Step::new("The sum in pieces", [whole.clone(), Expr::sum(combination(&pieces))]),
        );
        let holds = split.check(General::read(whole, None)?.as_ref()).is_ok();
        self.add(split);
        // A piece alone may diverge, or have no formula.
        if holds && pieces.iter().all(|(_, piece)| self.explain(piece).is_ok()) {
            return Ok(true);
        }
        self.steps.truncate(before);
        Ok(false)
    }
}

/// The steps from a sum to its proved formula. `sum` is as its result names it.
pub fn derive(sum: &Expr, formula: &Expr, basis: Basis) -> Result<Vec<Step>> {
    let (general, mut deriver) = (General::read(sum, None)?, Deriver { basis, steps: Vec::new() });
    let splits = match &general {
        Some(general) => fractions::of_general(general).unwrap_or_default(),
        None => fractions::of_series(&value::series(sum, None, &[])?),
    };
    if deriver.in_pieces(sum, &splits)? {
        deriver.add(Step::new("The total", [sum.clone(), formula.clone()]));
    } else {
        deriver.explain(sum)?;
    }
    deriver.steps.iter().try_for_each(|step| step.check(general.as_ref()))?;
    Ok(deriver.steps)
}
