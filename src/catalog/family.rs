//! From a `[[family]]` table to its sums.

use super::loops::{Budget, Loops, integer, parse_parameters, with};
use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::exact::letters::General;
use crate::exact::real_function::RealFunction;
use crate::series::{Function, Series, is_an_integral};
use crate::solve::{Basis, Quantity, Symbolic};
use crate::syntax::{self, Bindings, Context, Expr, Parsed, parse};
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
    /// In the place of the spec's.
    pub basis: Option<Basis>,
}

/// A family whose sums have been counted. Each is made when it is asked for, by the number of its case.
pub struct Outline {
    pub basis: Option<Basis>,
    names: Vec<String>,
    symbols: Vec<String>,
    values: Vec<Vec<i64>>,
    /// Those of a long list are parsed again, to save memory.
    summands: Vec<(String, Option<Box<Parsed>>)>,
    from: Option<Expr>,
}

/// A row that has a value.
#[derive(Clone)]
pub enum Numeric {
    Series(Series),
    Integrals(Expr),
}

impl Numeric {
    /// An integral is taken to a few digits, which shows that it has a value.
    fn read(text: &Expr, from: Option<i64>, bindings: Bindings) -> Result<Self> {
        let Some(whole) = text.has_integral().then(|| text.with_values(bindings)).filter(is_an_integral)
        else {
            return crate::value::series(text, from, bindings).map(Self::Series);
        };
        if from.is_some() {
            return Err(Error::invalid("an integral has its own limits, and takes no `from`"));
        }
        let tidy = whole.tidy("");
        crate::value::real_value(&tidy, 64).map(|_| Self::Integrals(tidy))
    }

    pub fn quantity(&self) -> Quantity<'_> {
        match self {
            Self::Series(series) => Quantity::Series(series),
            Self::Integrals(expr) => Quantity::Integrals(expr),
        }
    }

    pub fn series(&self) -> Option<&Series> {
        if let Self::Series(series) = self { Some(series) } else { None }
    }
}

const LONG_LIST: usize = 20_000;

fn parse_summand(text: &str, names: &[impl AsRef<str>], symbols: &[String]) -> Result<Parsed> {
    let letters = symbols.iter().map(String::as_str).filter(|symbol| symbol.len() == 1);
    let known: Vec<&str> = names.iter().map(AsRef::as_ref).chain(letters).collect();
    syntax::read(text, Context { names: &known, ..Context::default() })
}

impl Family {
    pub fn outline(&self, budget: &mut Budget) -> Result<Outline> {
        let loops = Loops::read(&self.loops, &self.conditions)?;
        let names = loops.names();
        for symbol in &self.symbols {
            let is_letter = matches!(parse(symbol), Ok(Expr::Var(name)) if name == *symbol);
            if !is_letter || symbol == "k" || names.contains(&symbol.as_str()) {
                let why = "must be a letter, such as t, t_1 or alpha, that is not k and that no loop sets";
                return Err(Error::invalid(format!("the symbol {symbol:?} {why}")));
            }
        }
        let texts: Vec<&str> = self.summand.iter().chain(&self.sums).map(String::as_str).collect();
        let summands = parallel::try_map(&texts, |&text| {
            let place = |error: Error| error.at(format!("\"{text}\""));
            let parsed = parse_summand(text, &names, &self.symbols).map_err(place)?;
            let expr = &parsed.expr;
            let has_index = expr.has_sum()
                || expr.has_integral()
                || expr.free_names().iter().any(|name| !names.contains(name));
            if !has_index && names.contains(&"k") {
                return Err(place(Error::invalid("`k` is the index of the sum, so no loop may set it")));
            }
            Ok((text.into(), (texts.len() <= LONG_LIST).then(|| Box::new(parsed))))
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
        let names = names.into_iter().map(String::from).collect();
        Ok(Outline { basis: self.basis, names, symbols: self.symbols.clone(), values, summands, from })
    }
}

impl Outline {
    pub fn cases(&self) -> usize {
        self.values.len() * self.summands.len()
    }

    pub fn has_symbols(&self) -> bool {
        !self.symbols.is_empty()
    }

    fn uses_symbols(&self, summand: &Expr) -> bool {
        self.symbols.iter().any(|symbol| summand.uses(symbol))
    }

    /// The sum of a case, unless it has symbols.
    pub fn numeric(&self, case: usize) -> Result<Option<Numeric>> {
        self.with_case(case, |summand, from, bindings| {
            (!self.uses_symbols(summand)).then(|| Numeric::read(summand, from, bindings)).transpose()
        })
    }

    /// The sum of a case, if it has symbols. One of them in a limit makes it a function of that.
    pub fn general(&self, case: usize) -> Result<Option<Symbolic>> {
        let (bindings, (text, _)) = (self.bindings(case), &self.summands[case % self.summands.len()]);
        let parsed = parse_summand(text, &self.names, &self.symbols)?;
        if let Some(function) = self.function_in(&parsed.expr, &bindings) {
            let read = || match self.from {
                Some(_) => Err(Error::invalid(format!(
                    "it is a function of {}, and takes no `from`",
                    function.letter
                ))),
                None => Ok(Some(Symbolic::Function(Function {
                    least: parsed.least_start(&bindings)?,
                    ..function
                }))),
            };
            return read().map_err(|error| error.at(self.name(case)));
        }
        self.with_case(case, |summand, from, bindings| {
            let read = || self.read_symbolic(&summand.with_values(bindings), from);
            self.uses_symbols(summand).then(read).transpose()
        })
    }

    fn function_in(&self, summand: &Expr, bindings: Bindings) -> Option<Function> {
        let function =
            self.uses_symbols(summand).then(|| Function::read(&summand.with_values(bindings)))??;
        self.symbols.contains(&function.letter).then_some(function)
    }

    fn read_symbolic(&self, summand: &Expr, from: Option<i64>) -> Result<Symbolic> {
        match RealFunction::read(summand, from).filter(|function| self.symbols.contains(&function.letter)) {
            Some(function) if from.is_some() && RealFunction::of_whole(summand).is_some() => {
                Err(Error::invalid(format!("it is a function of {}, and takes no `from`", function.letter)))
            }
            Some(function) => Ok(Symbolic::Real(function)),
            None => self.read_general(summand, from).map(Symbolic::General),
        }
    }

    fn read_general(&self, summand: &Expr, from: Option<i64>) -> Result<General> {
        let no_index = || Error::invalid("it has no index besides its symbols; use k");
        let sum = General::read(summand, from)?.ok_or_else(no_index)?;
        if let Some(name) = sum.parameters().iter().find(|name| !self.symbols.contains(name)) {
            return Err(Error::invalid(format!(
                "unknown parameter `{name}` (the index is `{}`)",
                sum.typed_index
            )));
        }
        Ok(sum)
    }

    /// Calls `read` with the summand of a case, its first index and the values of its loops. An error names the case.
    fn with_case<T>(
        &self,
        case: usize,
        read: impl Fn(&Expr, Option<i64>, Bindings) -> Result<T>,
    ) -> Result<T> {
        let (bindings, (text, parsed)) = (self.bindings(case), &self.summands[case % self.summands.len()]);
        let from = self.from.as_ref().map(|from| integer(from, &bindings)).transpose();
        let checked = |parsed: &Parsed, from: Option<i64>| {
            if self.function_in(&parsed.expr, &bindings).is_none() {
                parsed.check(&bindings, from.unwrap_or(1))?;
            }
            read(&parsed.expr, from, &bindings)
        };
        let found = from.and_then(|from| match parsed {
            Some(parsed) => checked(parsed, from),
            None => checked(&parse_summand(text, &self.names, &self.symbols)?, from),
        });
        found.map_err(|error| error.at(self.name(case)))
    }

    fn bindings(&self, case: usize) -> Vec<(&str, i64)> {
        let values = &self.values[case / self.summands.len()];
        self.names.iter().map(String::as_str).zip(values.iter().copied()).collect()
    }

    /// A case as messages name it.
    pub fn name(&self, case: usize) -> String {
        format!("\"{}\"{}", self.summands[case % self.summands.len()].0, with(&self.bindings(case)))
    }
}
