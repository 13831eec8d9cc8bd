//! What a typed text is about: a constant, a series, or a function of a letter in its limits.
//!
//! A spec or a catalog says that its text is a summand. Only for `eval` must that be told from the text.

use super::{CONSTANTS, Series};
use crate::base::error::{Error, Result};
use crate::syntax::{Constant, Definite, Expr, Func};

pub struct Subject {
    pub is_constant: bool,
    /// Whether it is a real constant with integrals, which then gets a formula.
    pub has_integrals: bool,
    /// How a letter was understood, if that is a guess.
    pub guess: Option<String>,
    /// The text as a function of a letter in its limits.
    pub function: Option<Function>,
    /// Whether that letter also stands outside the sums. It is then the index of a summand, if that has a sum.
    pub may_be_a_summand: bool,
}

/// An expression in one letter, which stands for an integer. It is in a limit of a sum, or in an exponent under an integral.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub expr: Expr,
    pub letter: String,
    /// No smaller value of the letter is considered.
    pub least: i64,
}

impl Function {
    /// `None` if the expression is not of that kind. A k outside the sums is always the index of a summand.
    pub fn read(expr: &Expr) -> Option<Self> {
        let letter = letters_in_limits(expr)
            .into_iter()
            .find(|letter| *letter != "k" || !stands_outside_sums(expr, "k"))
            .or_else(|| exponent_under_an_integral(expr))?;
        other_letter(expr, letter).is_none().then(|| Self {
            expr: if expr.has_integral() { expr.with_constants_named() } else { expr.clone() }.simplified(),
            letter: letter.into(),
            least: 0,
        })
    }

    /// An expression in its letter, at one value.
    pub fn at(&self, expr: &Expr, n: i64) -> Expr {
        expr.with_values(&[(&self.letter, n)])
    }

    /// Whether the letter stands in the terms of a sum, and not only in its limits.
    pub fn has_its_letter_in_a_sum(&self) -> bool {
        let has_it = |node: &Expr| matches!(node, Expr::Sum { index, body, .. } if *index != self.letter && body.uses(&self.letter));
        self.expr.find(&has_it).is_some()
    }

    pub fn has_its_letter_in_an_integral(&self) -> bool {
        self.expr
            .integrals()
            .into_iter()
            .any(|integral| integral.variable != self.letter && integral.body.uses(&self.letter))
    }

    /// Whether the text has a value only if something in it converges.
    pub fn has_a_limit_process(&self) -> bool {
        self.has_an_infinite_sum() || self.expr.has_integral()
    }

    pub fn has_an_infinite_sum(&self) -> bool {
        self.expr.find(&|node| matches!(node, Expr::Sum { end: None, .. })).is_some()
    }
}

/// Whether a text is a constant with an integral in it, and no series that has one in its terms.
pub fn is_an_integral(expr: &Expr) -> bool {
    expr.has_integral() && other_letter(expr, "").is_none() && !Series::is_written_in(expr)
}

fn other_letter<'a>(expr: &'a Expr, letter: &str) -> Option<&'a str> {
    expr.unknowns().into_iter().find(|name| *name != letter && !CONSTANTS.contains(name))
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

/// A free letter in an exponent of an integrand, such as the n of x^n or of exp(-n x).
fn exponent_under_an_integral(expr: &Expr) -> Option<&str> {
    let is_one = |letter: &&str| {
        let has_it = |node: &Expr| match node {
            Expr::Pow(_, exponent) => exponent.uses(letter),
            _ => matches!(node, Expr::Call(Func::Exp, _)) && node.uses(letter),
        };
        let in_its_body =
            |integral: &&Definite| integral.variable != *letter && integral.body.find(&has_it).is_some();
        !CONSTANTS.contains(letter) && expr.integrals().iter().any(in_its_body)
    };
    expr.unknowns().into_iter().find(is_one)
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

impl Subject {
    /// `has_start` says that a first index was given beside the text, which makes it a summand.
    pub fn of(expr: &Expr, has_start: bool) -> Result<Self> {
        let mut subject = Self {
            is_constant: false,
            has_integrals: false,
            guess: None,
            function: None,
            may_be_a_summand: false,
        };
        if is_an_integral(expr) {
            let has_i = expr.uses("I")
                || expr.uses("i")
                || expr.find(&|node| *node == Expr::Const(Constant::I)).is_some();
            return Ok(Self { is_constant: has_i, has_integrals: !has_i, ..subject });
        }
        if let Some(function) = Function::read(expr).filter(Function::has_its_letter_in_an_integral) {
            if has_start {
                return Err(Error::invalid(format!(
                    "this is a function of {}, and takes no first index",
                    function.letter
                )));
            }
            return Ok(Self { function: Some(function), ..subject });
        }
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
                if let Some(other) = other_letter(expr, letter) {
                    return Err(Error::invalid(format!(
                        "this is a function of {letter}, which stands in a limit, and its formula can have no other letter; \
                         give {other} a value, as with --set {other}=2"
                    )));
                }
                return Ok(Self { function: Function::read(expr), ..subject });
            }
            if letter != "k" || !is_outside {
                subject.guess = Some(format!(
                    "the text is read as a summand in {letter}, which runs from 1 to infinity; \
                     --set {letter}=10 gives it at one {letter}"
                ));
                (subject.function, subject.may_be_a_summand) = (Function::read(expr), true);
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
}
