//! What a typed text is about: a constant, a series, or a function of a letter in its limits.
//!
//! A spec or a catalog says that its text is a summand. Only for `eval` must that be told from the text.

use super::{CONSTANTS, Series};
use crate::base::error::{Error, Result};
use crate::syntax::Expr;

pub struct Subject {
    pub is_constant: bool,
    /// How a letter was understood, if that is a guess.
    pub guess: Option<String>,
    /// A letter in a limit that is taken for the index only if the series converges.
    doubtful_index: Option<String>,
}

/// The free letters that stand in a limit of a sum.
fn letters_in_limits(expr: &Expr) -> Vec<&str> {
    let stands_in_a_limit = |letter: &&str| {
        // With the letter renamed, an inner index of the same name cannot be taken for it.
        let marked = expr.with(letter, &Expr::var("#"));
        let has_it = |node: &Expr| matches!(node, Expr::Sum { start, end, .. } if start.uses("#") || end.as_ref().is_some_and(|end| end.uses("#")));
        marked.find(&has_it).is_some()
    };
    expr.free_names().into_iter().filter(stands_in_a_limit).collect()
}

fn stands_outside_sums(expr: &Expr, letter: &str) -> bool {
    match expr {
        Expr::Var(name) => name == letter,
        Expr::Sum { .. } => false,
        _ => expr.children().into_iter().any(|child| stands_outside_sums(child, letter)),
    }
}

/// Whether the letter counts something, as in H(e) or (-1)^e.
fn is_a_counter(expr: &Expr, letter: &str) -> bool {
    let counts = |node: &Expr| match node {
        Expr::Call(func, arguments) => func.is_harmonic() && arguments[0].uses(letter),
        Expr::Pow(base, exponent) => matches!(**base, Expr::Neg(_)) && exponent.uses(letter),
        _ => false,
    };
    expr.find(&counts).is_some()
}

fn function_of(letter: &str, advice: &str) -> Error {
    Error::invalid(format!(
        "this is a function of {letter}, which stands in a limit, and a formula in {letter} is not supported; \
         give {letter} a value, as with --set {letter}=10{advice}"
    ))
}

impl Subject {
    /// `has_start` says that a first index was given beside the text, which makes it a summand.
    pub fn of(expr: &Expr, has_start: bool) -> Result<Self> {
        let mut subject = Self { is_constant: false, guess: None, doubtful_index: None };
        if has_start
            && expr
                .free_names()
                .iter()
                .any(|letter| !["I", "G"].contains(letter) || is_a_counter(expr, letter))
        {
            return Ok(subject);
        }
        for letter in letters_in_limits(expr) {
            let is_outside = stands_outside_sums(expr, letter);
            if letter != "k" && !is_outside {
                return Err(function_of(letter, ", or sum over it with --from 1"));
            }
            if letter != "k" || !is_outside {
                subject.guess = Some(format!(
                    "the text is read as a summand in {letter}, which runs from 1 to infinity; \
                     --set {letter}=10 gives it at one {letter}"
                ));
                subject.doubtful_index = (letter != "k").then(|| letter.into());
            }
        }
        let is_a_constant = |letter: &&str| CONSTANTS.contains(letter) && !is_a_counter(expr, letter);
        subject.is_constant = expr.unknowns().iter().all(is_a_constant) && !Series::is_written_in(expr);
        if expr.free_names() == ["i"] && !is_a_counter(expr, "i") && subject.guess.is_none() {
            subject.guess = Some(match subject.is_constant {
                true => "i is read as the imaginary unit; --from 1 makes it the index of a summand".into(),
                false => "i is read as the index of a summand; the imaginary unit is I".into(),
            });
        }
        Ok(subject)
    }

    /// The error to report for the series. If it has no sum, a text with a letter in a limit was meant as a function.
    pub fn explain(&self, error: Error) -> Error {
        match &self.doubtful_index {
            Some(letter) if matches!(error, Error::Diverges(_)) => function_of(letter, ""),
            _ => error,
        }
    }
}
