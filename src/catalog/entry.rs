//! One row of a catalog.

use crate::base::error::Result;
use crate::exact::letters::{Case, Condition, General};
use crate::exact::real_function::RealFunction;
use crate::formula::Naming;
use crate::series::{Function, Series, is_an_integral};
use crate::solve::{Evaluation, Status};
use crate::syntax::{Expr, exact_value, parse};
use serde::Serialize;

/// Only what mathematics decides. The formula and the value may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Entry {
    pub family: String,
    /// The same title in LaTeX that its author vouches for, or empty.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub family_tex: String,
    pub summand: String,
    pub start: i64,
    /// `None` for a source that does not say.
    pub status: Option<Status>,
    pub formula: String,
    pub value: String,
    /// For a function of n or of x, that letter. `summand` is then its whole text, and `start` the least n, or 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
}

impl Entry {
    pub fn new(family: &str, result: &Evaluation) -> Self {
        Self {
            family: family.into(),
            family_tex: String::new(),
            summand: result.summand.clone(),
            start: result.start,
            status: Some(result.status),
            formula: result.formula.clone(),
            value: result.value.clone(),
            variable: result.variable.clone(),
        }
    }

    pub fn series(&self) -> Result<Series> {
        parse(&self.summand)
            .and_then(|summand| crate::value::series(&summand, Some(self.start), &[]))
            .map_err(|error| error.at("summand"))
    }

    /// The constant with integrals that the row is about, if it is about one. `summand` is then its whole text.
    pub fn integral(&self) -> Option<Expr> {
        let may_be_one = ["int", "Int", "∫"].iter().any(|word| self.summand.contains(word));
        may_be_one.then(|| parse(&self.summand).ok())?.filter(is_an_integral)
    }

    /// Whether `summand` is the whole text, and `start` no first index.
    pub fn is_whole(&self) -> bool {
        self.variable.is_some() || self.integral().is_some()
    }

    /// The sum, if it has letters besides its index. Such a row has no value.
    pub fn general(&self) -> Option<General> {
        let summand = Some(&self.summand).filter(|_| self.value.is_empty() && self.variable.is_none())?;
        General::read(&parse(summand).ok().filter(|expr| !is_an_integral(expr))?, Some(self.start))
            .ok()?
            .filter(|sum| !self.is_a_double_sum(sum))
    }

    /// A summand that is itself a sum may have k as its outer index, or as a letter. A formula without k says the
    /// former, unless it is a mere number and a status vouches for the lack of a value.
    fn is_a_double_sum(&self, sum: &General) -> bool {
        let says_so = |formula: Expr| {
            !formula.uses("k")
                && (self.status.is_none() || !matches!(exact_value(&formula, &[]), Ok(Some(_))))
        };
        sum.parameters() == ["k"] && self.closed_form().is_ok_and(|formula| formula.is_some_and(says_so))
    }

    /// The function of n that the row is about, if it is about one. Such a row has no value.
    pub fn function(&self) -> Option<Function> {
        Function::read(&parse(self.variable.as_ref().and(Some(&self.summand))?).ok()?)
    }

    /// The function of a real letter that the row is about, if it is about one. Such a row has no value.
    pub fn real_function(&self) -> Option<RealFunction> {
        RealFunction::of_whole(&parse(self.variable.as_ref().and(Some(&self.summand))?).ok()?)
    }

    /// The letters of its formula.
    pub fn letters(&self) -> Vec<String> {
        match &self.variable {
            Some(letter) => vec![letter.clone()],
            None => self.general().map(|sum| sum.parameters().to_vec()).unwrap_or_default(),
        }
    }

    /// What those letters must satisfy.
    pub fn conditions(&self) -> Result<Vec<Condition>> {
        if self.formula.is_empty() {
            return Ok(Vec::new());
        }
        if let Some(function) = self.real_function() {
            return Ok(function.derive(Naming::Classical)?.conditions());
        }
        if let Some(letter) = &self.variable {
            return Ok(vec![Condition::From { letter: letter.clone(), least: self.start }]);
        }
        let Some(sum) = self.general() else { return Ok(Vec::new()) };
        self.closed_form()?.map_or(Ok(Vec::new()), |formula| sum.conditions(&formula))
    }

    /// The whole sum, as it is set.
    pub fn sum(&self) -> Result<Expr> {
        let body = parse(&self.summand).map_err(|error| error.at("summand"))?;
        if self.is_whole() {
            return Ok(body);
        }
        Ok(match (self.general(), &body.free_names()[..]) {
            (Some(general), _) => general.to_expr(),
            (_, ["k"]) => body.summed("k", Expr::number(self.start), None),
            (_, []) if !body.has_sum() => body.summed("k", Expr::number(self.start), None),
            _ => self.series()?.to_expr(),
        })
    }

    /// The row with these values for its letters.
    pub fn at(&self, sum: &General, case: &Case) -> Result<Self> {
        let formula = self.closed_form()?.map(|formula| case.of(&formula).to_string()).unwrap_or_default();
        Ok(Self { summand: case.of(&sum.body).to_string(), formula, ..self.clone() })
    }

    pub fn closed_form(&self) -> Result<Option<Expr>> {
        (!self.formula.is_empty())
            .then(|| parse(&self.formula).map_err(|error| error.at("formula")))
            .transpose()
    }

    /// The sum in the notation that `eval` reads.
    pub fn name(&self) -> String {
        let has_its_own_index =
            || self.general().is_some_and(|sum| sum.index() != "k") && self.summand.starts_with("sum(");
        if self.is_whole() || has_its_own_index() {
            return self.summand.clone();
        }
        format!("sum({}, k={}..infinity)", self.summand, self.start)
    }
}
