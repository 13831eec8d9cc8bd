//! A function of one real letter: a text with power series in it, or with integrals up to it.

use super::convolution::resolve;
use super::integrals::up_to_a_letter;
use super::letters::{Condition, General};
use super::obstacle::{Attempt, Obstacle, out_of_reach};
use super::proof::in_known_constants;
use super::range::{InRange, Range};
use super::record::{Keep, Record};
use super::sums::power_series;
use crate::base::error::{Error, Result};
use crate::formula::{Formula, Naming};
use crate::series::{CONSTANTS, Function};
use crate::syntax::Expr;

#[derive(Clone, Debug, PartialEq)]
pub struct RealFunction {
    pub expr: Expr,
    pub letter: String,
}

/// A formula that is proved wherever the letter is in all of the ranges.
#[derive(Clone)]
pub struct RealFormula {
    pub formula: Expr,
    pub ranges: Vec<Range>,
    pub proof: String,
}

fn is_a_power_series(node: &Expr, x: &str) -> bool {
    let Expr::Sum { index, end: None, body, .. } = node else { return false };
    let is_a_power = |part: &Expr| matches!(part, Expr::Pow(base, exponent) if base.uses(x) && !base.uses(index) && exponent.uses(index));
    index != x && body.find(&is_a_power).is_some()
}

fn ends_at(node: &Expr, x: &str) -> bool {
    matches!(node, Expr::Integral(integral) if integral.limits().any(|limit| limit.uses(x)))
}

impl RealFunction {
    /// A whole text, or a bare summand from `from` on. A free k is always an index.
    pub fn read(expr: &Expr, from: Option<i64>) -> Option<Self> {
        Self::of_whole(expr).or_else(|| {
            let sum = General::read(expr, from).ok()?.filter(|sum| expr.uses(&sum.typed_index))?;
            Self::of_whole(&expr.clone().summed(&sum.typed_index, Expr::number(sum.start), None))
        })
    }

    pub fn of_whole(expr: &Expr) -> Option<Self> {
        let letters: Vec<&str> =
            expr.unknowns().into_iter().filter(|name| !CONSTANTS.contains(name)).collect();
        let [x] = letters[..] else { return None };
        expr.find(&|node| is_a_power_series(node, x) || ends_at(node, x))
            .filter(|_| x != "k" && Function::read(expr).is_none())?;
        Some(Self { expr: expr.with_constants_named().simplified_in_order(), letter: x.into() })
    }

    /// The caller must check that each sum and integral converges at one point of the ranges.
    pub fn derive(&self, naming: Naming) -> Result<RealFormula> {
        let (x, mut record, mut ranges) = (&self.letter, Record::new(naming, Keep::FormulaOnly), Vec::new());
        match self.worked_out(&self.expr, &mut ranges, &mut record) {
            Ok(formula) => {
                let proof = if self.expr.has_integral() {
                    "iterated integrals"
                } else {
                    "a generating function in iterated integrals"
                };
                Ok(RealFormula { formula: formula.simplified_in_order(), ranges, proof: proof.into() })
            }
            Err(Obstacle::Fault(error)) => Err(error),
            Err(Obstacle::OutOfReach(why)) => Err(Error::invalid(format!(
                "this is a function of {x}, and has no formula, since {why}; --set {x}=1/2 gives it at one {x}"
            ))),
        }
    }

    /// The expression with the formula of each of its infinite sums and integrals.
    fn worked_out(&self, expr: &Expr, ranges: &mut Vec<Range>, record: &mut Record) -> Attempt<Expr> {
        let x = &self.letter;
        let InRange { formula, range } = match expr {
            Expr::Sum { .. } | Expr::Integral(_) if !expr.uses(x) => {
                let value = in_known_constants(&Formula::of_constant(expr)?, record.naming).to_expr();
                return if value.has_sum() || value.has_integral() {
                    Err(out_of_reach(format!("{expr:#} has no theorem")))
                } else {
                    Ok(value)
                };
            }
            Expr::Sum { index, start, end: None, body } => {
                let series =
                    power_series(body, (index, *Expr::range(start, start)?.start()), x, resolve, record)?;
                InRange { formula: self.worked_out(&series.formula, ranges, record)?, ..series }
            }
            Expr::Sum { .. } => return Err(out_of_reach(format!("{x} stands in a finite sum"))),
            Expr::Integral(integral) => up_to_a_letter(integral, x)?,
            _ => {
                let children =
                    expr.children().into_iter().map(|child| self.worked_out(child, ranges, record));
                let mut children = children.collect::<Attempt<Vec<_>>>()?.into_iter();
                return Ok(expr.map(|child| children.next().unwrap_or_else(|| child.clone())));
            }
        };
        if !ranges.contains(&range) {
            ranges.push(range);
        }
        Ok(formula)
    }
}

impl RealFormula {
    pub fn conditions(&self) -> Vec<Condition> {
        let mut conditions = Vec::new();
        for range in &self.ranges {
            conditions.push(Condition::Within(range.clone()));
            conditions
                .extend(range.lacks_zero.then(|| Condition::Differs(range.of.clone(), Expr::number(0))));
        }
        conditions
    }
}
