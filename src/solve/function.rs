//! A formula in n, checked against the text by plain addition, and the least n from which it holds.

use super::record::timed;
use super::{Evaluation, Evidence, Settings, Status};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::exact::function::{self, Derived};
use crate::exact::letters::Condition;
use crate::exact::proof::in_known_constants;
use crate::exact::record::{Keep, Step};
use crate::formula::{Formula, Naming, Reduced};
use crate::series::Function;
use crate::syntax::Expr;
use crate::value;

/// How many of the first values are checked.
const FIRST_VALUES: i64 = 4;
/// How far past them the large one lies, for sums nested to the depth 1, 2, 3 or more. Each has some thousand terms.
const LARGE_VALUES: [i64; 4] = [100, 40, 14, 6];
/// A text that has no value this far past the start of its proof is taken to have none at all.
const MOST_WITHOUT_VALUES: i64 = 20;
/// The bits to which a tail is evaluated, to see that it converges.
const FEW_BITS: u32 = 64;

/// The formula, which is still to be checked. It is an error if a sum in the text diverges, or has a term without a value.
pub fn derive(function: &Function, settings: &Settings, keep: Keep) -> Result<Derived> {
    for tail in &function::tails(function)? {
        value::at_precision(tail, FEW_BITS).map_err(|error| error.at(format!("in {tail:#}")))?;
    }
    let derived = function::derive(function, settings.basis.naming(), keep)?;
    let from = first_with_values(function, derived.from.max(function.least))?;
    if function.expr.has_integral() {
        let place = |error: Error| error.at(format!("at {} = {from}", function.letter));
        value::real_value(&function.at(&function.expr, from), FEW_BITS).map_err(place)?;
    }
    Ok(Derived { from, ..derived })
}

/// The proof has cancelled k/k and k H(k-1) at k = 0. The text must have values as it stands, so a range that moves
/// with n must first pass such terms. It is an error if it does not.
fn first_with_values(function: &Function, from: i64) -> Result<i64> {
    let lack =
        |n: i64| Formula::of_constant(&function.at(&function.expr, n)).err().filter(Error::denies_a_value);
    let (mut first, mut n) = (from, from);
    while n < first + FIRST_VALUES {
        match lack(n) {
            Some(error) if n >= from + MOST_WITHOUT_VALUES => return Err(error),
            Some(_) => first = n + 1,
            None => {}
        }
        n += 1;
    }
    Ok(first)
}

/// The formula, checked, and its steps if they are kept.
pub fn evaluate(function: &Function, settings: &Settings, keep: Keep) -> Result<(Evaluation, Vec<Step>)> {
    let mut seconds = 0.0;
    let mut derived = timed(&mut seconds, || derive(function, settings, keep))?;
    let mut result = confirm(function, &derived, settings);
    result.evidence.formula_seconds = seconds;
    if keep == Keep::Steps {
        let total = Step {
            reason: "The total".into(),
            members: vec![function.expr.clone(), derived.formula],
            from: None,
        };
        derived.steps.push(total.holding_from(&function.letter, result.start));
    }
    Ok((result, derived.steps))
}

pub fn confirm(function: &Function, derived: &Derived, settings: &Settings) -> Evaluation {
    let mut evidence = Evidence { pslq: "none".into(), proof: derived.proof.clone(), ..Evidence::default() };
    let comparison = Comparison { function, formula: &derived.formula, settings };
    let from = derived.from;
    let mut seconds = 0.0;
    let checked = timed(&mut seconds, || {
        contained(|| Ok((comparison.check(from, &mut evidence)?, comparison.least(from))))
    });
    evidence.direct_seconds = seconds;
    let (status, formula, start, note) = match checked {
        Ok((places, least)) => {
            let note = [places.as_str()].into_iter().chain(derived.note).collect::<Vec<_>>().join("; ");
            (Status::Theorem, derived.formula.to_string(), least, note)
        }
        Err(error) => (Status::Failed, String::new(), from, error.brief()),
    };
    evidence.note = note;
    let condition = Condition::From { letter: function.letter.clone(), least: start };
    Evaluation {
        summand: format!("{:#}", function.expr),
        start,
        status,
        formula,
        value: String::new(),
        conditions: (status == Status::Theorem).then(|| condition.to_string()).into_iter().collect(),
        variable: Some(function.letter.clone()),
        evidence,
    }
}

fn depth(expr: &Expr) -> usize {
    usize::from(matches!(expr, Expr::Sum { .. })) + expr.children().into_iter().map(depth).max().unwrap_or(0)
}

struct Comparison<'a> {
    function: &'a Function,
    formula: &'a Expr,
    settings: &'a Settings,
}

impl Comparison<'_> {
    fn sides(&self, n: i64) -> [Expr; 2] {
        [&self.function.expr, self.formula].map(|side| self.function.at(side, n))
    }

    /// The text less the formula, with every finite sum added term by term.
    fn exact_difference(&self, n: i64) -> Result<Formula> {
        let [text, formula] = self.sides(n);
        let difference = &Formula::of_constant(&text)? - &Formula::of_constant(&formula)?;
        Ok(Reduced::new(&in_known_constants(&difference, Naming::Classical)).formula().clone())
    }

    /// Whether the values overlap. An infinite sum in the text goes by the direct route.
    fn agree_in_balls(&self, n: i64) -> Result<bool> {
        let [text, formula] =
            self.sides(n).map(|side| value::complex_to_accuracy(&side, self.settings.bits()));
        let difference = &text? - &formula?;
        Ok(difference.is_finite() && difference.lower().is_zero())
    }

    /// Compares the two at the first values and at a large one, and says how. Balls decide where constants are left
    /// that exact algebra cannot cancel, and are a second witness for a tail.
    fn check(&self, from: i64, evidence: &mut Evidence) -> Result<String> {
        let deepest = depth(&self.function.expr).max(depth(self.formula)).clamp(1, LARGE_VALUES.len());
        let (mut exactly, mut in_balls) = (Vec::new(), Vec::new());
        for n in (from..from + FIRST_VALUES).chain([from + LARGE_VALUES[deepest - 1]]) {
            // A tail with n in its terms has a far pole at a large n, and would take minutes in exact algebra.
            let is_cheap = n < from + FIRST_VALUES
                || !(self.function.has_an_infinite_sum() && self.function.has_its_letter_in_a_sum());
            // The exact value of an integral would come from the algebra that is being checked.
            let is_cheap = is_cheap && !self.function.has_its_letter_in_an_integral();
            let difference = is_cheap.then(|| self.exact_difference(n)).transpose()?;
            let is_equal = difference.as_ref().is_some_and(Formula::is_zero);
            let needs_balls = !is_equal || self.function.has_a_limit_process();
            if difference.as_ref().and_then(Formula::as_rational).is_some_and(|gap| *gap != 0)
                || (needs_balls && !self.agree_in_balls(n)?)
            {
                return Err(Error::invalid(format!(
                    "the formula and the text differ at {} = {n}",
                    self.function.letter
                )));
            }
            exactly.extend(is_equal.then(|| n.to_string()));
            in_balls.extend(needs_balls.then(|| n.to_string()));
        }
        evidence.digits_agreed = (!in_balls.is_empty()).then_some(self.settings.digits);
        let ways = [
            ("in exact arithmetic".into(), exactly),
            (format!("to {} digits", self.settings.digits), in_balls),
        ];
        let said = |(how, values): (String, Vec<String>)| {
            (!values.is_empty()).then(|| format!("{how} at {} = {}", self.function.letter, values.join(", ")))
        };
        Ok(format!("checked {}", ways.into_iter().filter_map(said).collect::<Vec<_>>().join(", and ")))
    }

    /// The proof holds from `from` on. Below that each value must be equal exactly.
    fn least(&self, from: i64) -> i64 {
        let holds = |n: &i64| {
            // The exact value of an integral takes its convergence for granted.
            if self.function.expr.has_integral() && self.agree_in_balls(*n) != Ok(true) {
                return false;
            }
            let is_equal = self.exact_difference(*n).is_ok_and(|difference| difference.is_zero());
            is_equal && (!self.function.has_a_limit_process() || self.agree_in_balls(*n) == Ok(true))
        };
        (self.function.least..from).rev().take_while(holds).last().unwrap_or(from)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solve::Basis;
    use crate::syntax::parse;

    #[test]
    fn a_wrong_formula_fails_its_check() {
        let settings = Settings::new(30, Basis::Constants);
        let status = |text, formula| {
            let function = Function::read(&parse(text).unwrap()).unwrap();
            let derived = Derived {
                formula: parse(formula).unwrap(),
                ..derive(&function, &settings, Keep::FormulaOnly).unwrap()
            };
            confirm(&function, &derived, &settings).status
        };
        assert_eq!(status("sum(H(k), k=1..n)", "(n+1)*(H(n+1)-1)"), Status::Theorem);
        assert_eq!(status("sum(H(k), k=1..n)", "(n+1)*H(n)-n+floor(n/50)/10^90"), Status::Failed);
        assert_eq!(status("sum(1/k^2, k=n..infinity)", "psi(1,n)"), Status::Theorem);
        assert_eq!(status("sum(1/k^2, k=n..infinity)", "psi(1,n)+pi/10^20"), Status::Failed);
    }
}
