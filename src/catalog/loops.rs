//! The nested loops and conditions of a family.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::syntax::{Bindings, Context, Expr, exact_value, is_reserved, parse_in};

struct Loop<'a> {
    text: &'a str,
    name: &'a str,
    first: Expr,
    last: Expr,
}

pub struct Loops<'a> {
    loops: Vec<Loop<'a>>,
    /// Each condition, with the number of loops that must be entered before it can be tested.
    conditions: Vec<(&'a str, Expr, usize)>,
}

/// What a spec may still use.
pub struct Budget {
    pub sums: usize,
    pub steps: u64,
}

impl Budget {
    pub fn take_sums(&mut self, count: usize) -> Result<()> {
        let refusal = || Error::Limit(format!("the spec has too many sums; the limit is {}", limits::SUMS));
        self.sums = self.sums.checked_sub(count).ok_or_else(refusal)?;
        Ok(())
    }

    fn take_steps(&mut self, count: u64) -> Result<()> {
        self.steps = self.steps.checked_sub(count).ok_or_else(|| {
            Error::Limit(format!(
                "the loops are too long; the limit is {} values tried and {} sums kept",
                limits::LOOP_STEPS,
                limits::SUMS
            ))
        })?;
        Ok(())
    }
}

/// An expression in the parameters `names`, and in nothing else.
pub fn parse_parameters(text: &str, names: &[&str]) -> Result<Expr> {
    let expr = parse_in(text, Context { names, conditions: true, ..Context::default() })?;
    match expr.free_names().into_iter().find(|name| !names.contains(name)) {
        Some(name) if names.is_empty() => Err(Error::invalid(format!("unknown parameter `{name}`"))),
        Some(name) => {
            Err(Error::invalid(format!("unknown parameter `{name}`; known here: {}", names.join(", "))))
        }
        None => Ok(expr),
    }
}

pub fn integer(expr: &Expr, bindings: Bindings) -> Result<i64> {
    let value = exact_value(expr, bindings)?.filter(|value| value.is_integer());
    let value = value.ok_or_else(|| Error::invalid(format!("{expr:#} is not an integer")))?;
    value
        .numer()
        .to_i64()
        .ok_or_else(|| Error::Limit(format!("{expr:#} is too large; the limit is 2^63 - 1")))
}

impl<'a> Loop<'a> {
    fn read(text: &'a str, outer: &[&str]) -> Result<Self> {
        let shape = || Error::invalid("a loop is written as \"p in 2..8\"");
        let (name, rest) = text.trim().split_once(char::is_whitespace).ok_or_else(shape)?;
        let range = rest.trim_start().strip_prefix("in").and_then(|range| range.split_once(".."));
        let (first, last) = range.filter(|(_, last)| !last.starts_with('.')).ok_or_else(shape)?;
        if !name.starts_with(|c: char| c.is_ascii_alphabetic())
            || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        {
            return Err(Error::invalid("a parameter's name is a letter, then letters, digits or `_`"));
        }
        if is_reserved(name) || outer.contains(&name) {
            return Err(Error::invalid(format!("the name `{name}` is already in use")));
        }
        let last = last.strip_prefix('=').unwrap_or(last);
        Ok(Self { text, name, first: parse_parameters(first, outer)?, last: parse_parameters(last, outer)? })
    }
}

impl<'a> Loops<'a> {
    pub fn read(loops: &'a [String], conditions: &'a [String]) -> Result<Self> {
        limits::check("the number of loops", loops.len(), limits::NESTING)?;
        let mut read = Self { loops: Vec::new(), conditions: Vec::new() };
        for text in loops {
            read.loops
                .push(Loop::read(text, &read.names()).map_err(|error| error.at(format!("for \"{text}\"")))?);
        }
        let names = read.names();
        for text in conditions {
            let expr =
                parse_parameters(text, &names).map_err(|error| error.at(format!("where \"{text}\"")))?;
            let depth = names.iter().rposition(|name| expr.free_names().contains(name)).map_or(0, |i| i + 1);
            // Never before the conditions above it, which may guard against a division by zero.
            let depth = read.conditions.last().map_or(depth, |earlier| depth.max(earlier.2));
            read.conditions.push((text, expr, depth));
        }
        Ok(read)
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.loops.iter().map(|each| each.name).collect()
    }

    /// The values of the parameters that pass the conditions, the last loop running fastest.
    pub fn values(&self, budget: &mut Budget) -> Result<Vec<Vec<i64>>> {
        let mut found = Vec::new();
        self.descend(&mut Vec::new(), budget, &mut found)?;
        Ok(found)
    }

    fn descend(
        &self,
        bound: &mut Vec<(&'a str, i64)>,
        budget: &mut Budget,
        found: &mut Vec<Vec<i64>>,
    ) -> Result<()> {
        for (text, condition, _) in self.conditions.iter().filter(|(_, _, depth)| *depth == bound.len()) {
            let place = |error: Error| error.at(format!("where \"{text}\"{}", with(bound)));
            match integer(condition, bound).map_err(place)? {
                0 => return Ok(()),
                1 => {}
                _ => {
                    return Err(place(Error::invalid(
                        "a condition must be a comparison, such as gcd(m,n) == 1",
                    )));
                }
            }
        }
        let Some(next) = self.loops.get(bound.len()) else {
            found.push(bound.iter().map(|(_, value)| *value).collect());
            return budget.take_sums(1);
        };
        let place = |error: Error| error.at(format!("for \"{}\"{}", next.text, with(bound)));
        let (first, last) =
            (integer(&next.first, bound).map_err(place)?, integer(&next.last, bound).map_err(place)?);
        if first <= last {
            budget.take_steps(last.abs_diff(first).saturating_add(1)).map_err(place)?;
        }
        for value in first..=last {
            bound.push((next.name, value));
            self.descend(bound, budget, found)?;
            bound.pop();
        }
        Ok(())
    }
}

/// ` with m = 2, n = 1`, for messages.
pub fn with(bindings: Bindings) -> String {
    let each: Vec<String> = bindings.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if each.is_empty() { String::new() } else { format!(" with {}", each.join(", ")) }
}
