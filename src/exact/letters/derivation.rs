//! From a sum with letters to its formula.

use super::fractions;
use super::general::{General, LATEST_START, Reading};
use super::names::{Letters, refusal};
use super::reflection;
use super::summation::Summation;
use super::terms::Terms;
use super::total::Total;
use crate::algebra::Quotient;
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::exact::record::{Keep, Step, Steps};
use crate::formula::Formula;
use crate::syntax::Expr;

impl General {
    /// The formula. No number is evaluated.
    pub fn formula(&self) -> Result<Expr> {
        Ok(self.derivation(Keep::FormulaOnly)?.0)
    }

    /// The formula, and the steps to it if they are kept.
    pub fn derivation(&self, keep: Keep) -> Result<(Expr, Vec<Step>)> {
        if !self.halves.is_empty() {
            return self.by_halves(keep);
        }
        let mut steps = Steps::new(keep);
        let formula = self.plainest(&mut steps).map_err(|error| {
            // The error is sought again in the user's own index, so that it quotes the user's text.
            let as_typed = self
                .in_typed_index()
                .and_then(|typed| typed.plainest(&mut Steps::new(Keep::FormulaOnly)).err());
            as_typed.unwrap_or(error)
        })?;
        Ok((formula.clone(), steps.ending_in(self.to_expr(), formula)))
    }

    /// Together, the poles of the two halves would bring their differences into the denominators.
    fn by_halves(&self, keep: Keep) -> Result<(Expr, Vec<Step>)> {
        let (mut formulas, mut steps) = (Vec::new(), Vec::new());
        for half in &self.halves {
            let sum =
                Self::read(half, None)?.ok_or_else(|| Error::Internal(format!("{half} has no letters")))?;
            let (formula, its_steps) =
                sum.derivation(keep).map_err(|error| error.at(format!("in the half {half:#}")))?;
            formulas.push(formula);
            steps.extend(its_steps);
        }
        let formula = Expr::Add(formulas).simplified();
        steps.extend(Steps::new(keep).ending_in(self.to_expr(), formula.clone()));
        Ok((formula, steps))
    }

    fn in_typed_index(&self) -> Option<Self> {
        if self.typed_index == self.index() {
            return None;
        }
        let body = self.body.with(self.index(), &Expr::var(&self.typed_index));
        let letters = Letters([std::slice::from_ref(&self.typed_index), self.parameters()].concat());
        Some(Self {
            body,
            start: self.start,
            halves: Vec::new(),
            typed_index: self.typed_index.clone(),
            letters,
        })
    }

    fn plainest(&self, steps: &mut Steps) -> Result<Expr> {
        if let Some(p) = self.order_letter() {
            return self.at_any_order(p);
        }
        let Some(turned) = self.turned() else {
            return Ok(reflection::plainest(
                &reflection::forms(self.derive(steps)?, &self.letters),
                &self.letters,
            ));
        };
        let forms = turned
            .sum
            .derive(&mut Steps::new(Keep::FormulaOnly))
            .map(|total| reflection::forms(total, &turned.sum.letters));
        let real: Vec<Total> = forms.iter().flatten().filter_map(|form| turned.made_real(form)).collect();
        if real.is_empty() {
            // A fault of the sum itself is named first.
            self.check_degrees(&self.reading()?.terms)?;
            return Err(refusal(
                "a sum of squares in a denominator, beside harmonic numbers that no residue kernel takes,"
                    .into(),
            ));
        }
        Ok(reflection::plainest(&real, &self.letters))
    }

    fn derive(&self, steps: &mut Steps) -> Result<Total> {
        let reading = self.reading()?;
        self.check_degrees(&reading.terms)?;
        let first = self.first_regular_index(&reading)?;
        let mut summation = Summation::new(&self.letters, first, steps);
        for k in reading.start..first {
            for value in self.early_term(&reading, k, first)?.0.values() {
                summation.total.add(value, &Formula::constant(1))?;
            }
        }
        summation.include_summand(&reading.terms, self.to_expr())?;
        summation.run()
    }

    /// Each term must converge by itself. If one alone is the largest, it proves that the sum does not.
    fn check_degrees(&self, terms: &Terms) -> Result<()> {
        let slow =
            terms.0.iter().filter(|(product, rational)| -rational.degree() < i64::from(product.least_gap()));
        let mut sizes: Vec<_> = slow
            .map(|(product, rational)| (rational.degree(), product.log_power(), product.alternating))
            .collect();
        sizes.sort_unstable();
        let Some(largest) = sizes.pop() else { return Ok(()) };
        let verdict = match sizes.last() == Some(&largest) {
            true => "could not be proved to converge",
            false => "does not converge",
        };
        Err(Error::invalid(format!(
            "the sum {verdict} for general values of {}: a rational function in it has degree {}",
            self.parameters().join(", "),
            largest.0
        )))
    }

    /// The first index from 1 on that is past every pole at an integer.
    fn first_regular_index(&self, reading: &Reading) -> Result<i64> {
        let mut first = reading.start.max(1);
        for rational in reading.terms.0.values() {
            for place in fractions::places(rational, &self.letters)? {
                if let Some(t) = Quotient::as_rational(&place).filter(|t| t.is_integer() && **t < 0) {
                    let pole = t.numer().as_neg().to_i64().unwrap_or(i64::MAX - 1);
                    first = first.max(pole + 1);
                }
            }
        }
        check(
            "the first index past the poles of a sum with letters",
            first.unsigned_abs(),
            2 * LATEST_START,
        )?;
        Ok(first)
    }

    /// The term at a k before the regular index `first`. If it has no value, k is a pole.
    fn early_term(&self, reading: &Reading, k: i64, first: i64) -> Result<Terms> {
        let term = Terms::read(&reading.body.with_values(&[(self.index(), k)]), &self.letters);
        term.map_err(|error| {
            if error.is_a_limit() {
                return error;
            }
            let (index, stride) = (self.index().chars().next().unwrap_or('k'), reading.stride);
            Error::PoleInRange { index, pole: k / stride, from: (first + stride - 1) / stride }
        })
    }
}
