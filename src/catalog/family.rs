//! From a `[[family]]` table to its sums.

use super::loops::{Budget, Loops, integer, parse_parameters, with};
use crate::error::{Error, Result};
use crate::parallel;
use crate::series::Series;
use crate::symbolic::General;
use crate::syntax::{Bindings, Dialect, Expr, parse, parse_in};
use serde::Deserialize;

/// A value that TOML may give as a number or as text.
#[derive(Debug, Deserialize)]
#[serde(untagged, expecting = "expected a number, or text in quotes")]
pub enum Scalar {
    Integer(i64),
    Float(f64),
    Text(String),
}

impl Scalar {
    pub fn text(&self) -> String {
        match self {
            Self::Integer(n) => n.to_string(),
            Self::Float(x) => x.to_string(),
            Self::Text(text) => text.clone(),
        }
    }
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Family {
    #[serde(default)]
    pub title: String,
    pub title_tex: Option<String>,
    summand: Option<String>,
    #[serde(default)]
    sums: Vec<String>,
    #[serde(default, rename = "for")]
    loops: Vec<String>,
    #[serde(default, rename = "where")]
    conditions: Vec<String>,
    from: Option<Scalar>,
    /// Letters that stay in the formulas.
    #[serde(default)]
    symbols: Vec<String>,
}

/// One sum of a family.
pub enum Member {
    /// With its fingerprint.
    Numeric(Series, u128),
    /// With its formula.
    General(General, Expr),
}

/// A family whose sums have been counted, but not yet made.
pub struct Outline<'a> {
    names: Vec<&'a str>,
    symbols: &'a [String],
    values: Vec<Vec<i64>>,
    summands: Vec<(&'a str, Expr)>,
    from: Option<Expr>,
}

impl Family {
    pub fn outline(&self, budget: &mut Budget) -> Result<Outline<'_>> {
        let loops = Loops::read(&self.loops, &self.conditions)?;
        let names = loops.names();
        for symbol in &self.symbols {
            let is_letter = matches!(parse(symbol), Ok(Expr::Var(name)) if name == *symbol);
            if !is_letter || symbol == "k" || names.contains(&symbol.as_str()) {
                let why = "must be a letter, such as t, t_1 or alpha, that is not k and that no loop sets";
                return Err(Error::invalid(format!("the symbol {symbol:?} {why}")));
            }
        }
        let letters = self.symbols.iter().map(String::as_str).filter(|symbol| symbol.len() == 1);
        let known: Vec<&str> = names.iter().copied().chain(letters).collect();
        let texts: Vec<&str> = self.summand.iter().chain(&self.sums).map(String::as_str).collect();
        let summands = parallel::try_map(&texts, |&text| {
            let place = |error: Error| error.at(format!("\"{text}\""));
            let expr = parse_in(text, Dialect { names: &known, ..Dialect::default() }).map_err(place)?;
            let has_index = expr.has_sum() || expr.free_names().iter().any(|name| !names.contains(name));
            if !has_index && names.contains(&"k") {
                return Err(place(Error::invalid("`k` is the index of the sum, so no loop may set it")));
            }
            Ok((text, expr))
        })?;
        if summands.is_empty() {
            return Err(Error::invalid("the family is empty: it needs `summand` or `sums`"));
        }
        let from = self.from.as_ref().map(|from| parse_parameters(&from.text(), &names));
        let from = from.transpose().map_err(|error| error.at("from"))?;
        let values = loops.values(budget)?;
        if values.is_empty() {
            return Err(Error::invalid("the family is empty: no values pass its `for` and `where`"));
        }
        budget.take_sums(values.len() * (summands.len() - 1))?;
        Ok(Outline { names, symbols: &self.symbols, values, summands, from })
    }
}

impl Outline<'_> {
    fn member(&self, summand: &Expr, bindings: Bindings) -> Result<Member> {
        let from = self.from.as_ref().map(|from| integer(from, bindings)).transpose()?;
        if !self.symbols.iter().any(|symbol| summand.uses(symbol)) {
            let series = crate::value::series(summand, from, bindings)?;
            let fingerprint = series.fingerprint();
            return Ok(Member::Numeric(series, fingerprint));
        }
        let no_index = || Error::invalid("it has no index besides its symbols; use k");
        let sum = General::read(&summand.with_values(bindings), from)?.ok_or_else(no_index)?;
        if let Some(name) = sum.parameters().iter().find(|name| !self.symbols.contains(name)) {
            return Err(Error::invalid(format!(
                "unknown parameter `{name}` (the index is `{}`)",
                sum.typed_index
            )));
        }
        let formula = sum.formula()?;
        Ok(Member::General(sum, formula))
    }

    pub fn sums(&self) -> Result<Vec<Member>> {
        let cases: Vec<_> =
            self.values.iter().flat_map(|v| self.summands.iter().map(move |s| (v, s))).collect();
        parallel::try_map(&cases, |(values, (text, summand))| {
            let bindings: Vec<_> = self.names.iter().copied().zip(values.iter().copied()).collect();
            self.member(summand, &bindings)
                .map_err(|error| error.at(format!("\"{text}\"{}", with(&bindings))))
        })
    }
}
