//! One row of a catalog.

use crate::base::error::Result;
use crate::exact::letters::{Case, General};
use crate::series::Series;
use crate::solve::{Evaluation, Status};
use crate::syntax::{Expr, parse};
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
        }
    }

    pub fn series(&self) -> Result<Series> {
        parse(&self.summand)
            .and_then(|summand| crate::value::series(&summand, Some(self.start), &[]))
            .map_err(|error| error.at("summand"))
    }

    /// The sum, if it has letters besides its index. Such a row has no value.
    pub fn general(&self) -> Option<General> {
        let summand = Some(&self.summand).filter(|_| self.value.is_empty())?;
        General::read(&parse(summand).ok()?, Some(self.start)).ok()?
    }

    /// The sum and its formula, if it has both letters and a formula.
    pub fn formula_in_letters(&self) -> Result<Option<(General, Expr)>> {
        let Some(sum) = self.general() else { return Ok(None) };
        Ok(self.closed_form()?.map(|formula| (sum, formula)))
    }

    /// The whole sum, as it is set.
    pub fn sum(&self) -> Result<Expr> {
        let body = parse(&self.summand).map_err(|error| error.at("summand"))?;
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
        if self.general().is_some_and(|sum| sum.index() != "k") && self.summand.starts_with("sum(") {
            return self.summand.clone();
        }
        format!("sum({}, k={}..infinity)", self.summand, self.start)
    }
}
