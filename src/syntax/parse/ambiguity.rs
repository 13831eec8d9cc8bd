//! Brackets that may be more than grouping: the argument of a function, a floor, or Legendre's symbol.
//!
//! Nobody writes a product with brackets round one letter or one number, and nobody groups a lone
//! quotient in `[ ]` or `\{ \}`. Such a text is refused with both readings.

use super::dialect::Dialect;
use super::parser::Parser;
use super::token::Token;
use crate::base::error::Result;
use crate::syntax::{Constant, Expr, Func};

/// Letters that are taken for an index even where no summation sign says so.
const USUAL_INDICES: [&str; 4] = ["k", "n", "j", "m"];

/// How a group opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    /// `\{`, or in plain text a `{` that holds no script.
    Curly,
    /// LaTeX's `{`, which does not show.
    Unseen,
}

/// Where a factor begins, and with which bracket.
#[derive(Clone, Copy)]
pub struct Mark {
    position: usize,
    bracket: Option<Bracket>,
}

/// One number or letter, with at most a sign and a numeric factor: `2`, `n`, `-1/2`, `2n`.
pub fn is_lone(expr: &Expr) -> bool {
    match expr {
        Expr::Int(_) | Expr::Var(_) => true,
        Expr::Neg(size) => is_lone(size),
        Expr::Div(top, bottom) => is_lone(top) && matches!(**bottom, Expr::Int(_)),
        Expr::Mul(factors) => matches!(factors[..], [Expr::Int(_), Expr::Var(_)]),
        _ => false,
    }
}

fn without_a_fixed_power(expr: &Expr) -> &Expr {
    match expr {
        Expr::Pow(base, exponent) if matches!(**exponent, Expr::Int(_)) => base,
        _ => expr,
    }
}

fn has_letters(expr: &Expr) -> bool {
    !expr.free_names().is_empty()
}

/// Whether it has a harmonic number, a factorial, a sign or the like, as the terms of a series do.
fn has_a_sequence(expr: &Expr) -> bool {
    let is_one = |node: &Expr| match node {
        Expr::Call(func, _) => !matches!(func, Func::Sqrt | Func::Log),
        Expr::Pow(base, _) => matches!(**base, Expr::Neg(_)),
        _ => matches!(node, Expr::Sum { .. }),
    };
    expr.find(&is_one).is_some()
}

/// Whether one would take the floor or the fractional part of `inner`. A power is a reason to group.
fn invites_a_floor(inner: &Expr, is_raised: bool) -> bool {
    let is_irrational = |node: &Expr| matches!(node, Expr::Const(_) | Expr::Call(..) | Expr::Div(..));
    let slope = inner.free_names().first().and_then(|letter| inner.as_linear(letter));
    match inner {
        Expr::Neg(size) => invites_a_floor(size, is_raised),
        Expr::Var(_) => true,
        _ if slope.is_some_and(|line| !line.coefficient(1).is_integer()) => true,
        _ if is_raised || has_a_sequence(inner) => false,
        Expr::Const(_) => true,
        // The floor of 1/(n(n+1)) would be 0.
        Expr::Div(top, bottom) => **top != Expr::number(1) || !has_letters(bottom) || is_lone(bottom),
        Expr::Add(_) => false,
        _ => has_letters(inner) && inner.find(&is_irrational).is_some(),
    }
}

/// `(n/3)` or `(-4/n)`, set as a fraction.
fn may_be_legendres_symbol(inner: &Expr) -> bool {
    let Expr::Div(top, bottom) = inner else { return false };
    match (&**top, &**bottom) {
        (Expr::Var(_), Expr::Int(modulus)) => *modulus >= 3,
        (Expr::Int(n), Expr::Var(_)) => *n >= 2,
        (Expr::Neg(size), Expr::Var(_)) => matches!(**size, Expr::Int(_)),
        _ => false,
    }
}

/// Whether it is a quotient by one letter or an odd number, as a symbol of Legendre's would be.
fn has_a_modulus(inner: &Expr) -> bool {
    let Expr::Div(top, bottom) = inner else { return false };
    match &**bottom {
        Expr::Int(modulus) => modulus.is_odd() && has_letters(top),
        Expr::Var(letter) => !["x", "z", "t"].contains(&letter.as_str()) && !top.uses("z"),
        _ => false,
    }
}

impl Parser<'_> {
    /// The bracket that comes next.
    pub fn bracket(&self) -> Option<Bracket> {
        let Token::Symbol(symbol) = self.peek() else { return None };
        let is_an_argument = matches!(
            self.previous(),
            Some(Token::Symbol("^" | "_" | "}" | "bar") | Token::Frac | Token::Radical)
        );
        Some(match *symbol {
            "(" if self.sees_a_set_brace() => Bracket::Curly,
            "(" => Bracket::Round,
            "[" => Bracket::Square,
            "{" if self.is_latex() || is_an_argument => Bracket::Unseen,
            "{" => Bracket::Curly,
            _ => return None,
        })
    }

    pub fn mark(&self) -> Mark {
        Mark { position: self.position(), bracket: self.bracket() }
    }

    /// The expression in the bracket that comes next.
    pub fn group(&mut self, bracket: Bracket) -> Result<Expr> {
        let (position, is_script) =
            (self.position(), matches!(self.previous(), Some(Token::Symbol("^" | "_"))));
        let is_call = self.dialect == Dialect::Mathematica
            && matches!(self.previous(), Some(Token::Name(_) | Token::Const(_)));
        let close = self.open().unwrap_or(")");
        let is_a_set_fraction = *self.peek() == Token::Frac;
        let inner = self.expression()?;
        self.expect(close)?;
        let is_raised = self.sees("^") || self.sees("_") || self.sees("!");
        // Integrals of fractional parts are a subject of their own.
        let varies = inner.free_names().iter().any(|name| self.is_a_variable_of_integration(name));
        let other_reading = match bracket {
            _ if is_call => return Ok(inner),
            Bracket::Square
                if !is_raised && matches!(&inner, Expr::Pow(base, _) if matches!(**base, Expr::Var(_))) =>
            {
                let why = format!("[{inner:#}] may take a coefficient, which is not supported");
                return Err(self
                    .error_at(position, format!("this is ambiguous: {why}; for a factor, write {inner:#}")));
            }
            Bracket::Square if invites_a_floor(&inner, is_raised) => format!("floor({inner:#})"),
            Bracket::Curly
                if invites_a_floor(&inner, is_raised) || (varies && !matches!(inner, Expr::Add(_))) =>
            {
                format!("({inner:#}-floor({inner:#}))")
            }
            Bracket::Round
                if is_a_set_fraction && !is_raised && !is_script && may_be_legendres_symbol(&inner) =>
            {
                let why = "Legendre's symbol is not supported, and a quotient needs no brackets";
                return Err(self.error_at(position, format!("this is ambiguous: {why}; write {inner:#}")));
            }
            Bracket::Round
                if self.is_document()
                    && is_a_set_fraction
                    && !is_raised
                    && !is_script
                    && has_a_modulus(&inner) =>
            {
                self.note_a_close_call(format!(
                    "({inner:#}) is read as a quotient, not as Legendre's symbol"
                ));
                return Ok(inner);
            }
            Bracket::Square | Bracket::Curly
                if (!is_raised && matches!(inner, Expr::Div(..)))
                    || (varies && bracket == Bracket::Curly) =>
            {
                self.note(format!(
                    "the brackets round {inner:#} are read as grouping, not as an integer or fractional part"
                ));
                return Ok(inner);
            }
            _ => return Ok(inner),
        };
        Err(self.error_at(position, format!("this is ambiguous: write {other_reading} or ({inner:#})")))
    }

    /// Whether a letter may name a function or a sequence.
    fn may_name_a_function(&self, letter: &str) -> bool {
        let is_usual_index = !self.is_document() && USUAL_INDICES.contains(&letter);
        !(is_usual_index || self.is_index(letter) || self.is_parameter(letter))
    }

    /// Looks at two factors that have no sign between them, and refuses the second if it may be an argument of the first.
    pub fn check_neighbours(
        &mut self,
        (before, first): (&Expr, Mark),
        (factor, second): (&Expr, Mark),
    ) -> Result<()> {
        let position = first.position;
        let is_a_fraction = matches!(factor, Expr::Div(top, bottom) if matches!((&**top, &**bottom), (Expr::Int(a), Expr::Int(b)) if a < b));
        if matches!(before, Expr::Int(_)) && is_a_fraction && second.bracket.is_none() {
            self.note(format!("{} is read as a product, not as a mixed number", self.typed_since(position)));
        }
        let (Some(bracket), None | Some(Bracket::Unseen)) = (second.bracket, first.bracket) else {
            return Ok(());
        };
        let unsigned = if let Expr::Neg(size) = before { size } else { before };
        let (name, argument) = (without_a_fixed_power(unsigned), without_a_fixed_power(factor));
        let is_call = match (self.dialect, bracket) {
            (Dialect::Mathematica, bracket) => bracket == Bracket::Square,
            (_, Bracket::Square) if !self.is_latex() && matches!(name, Expr::Var(_)) => true,
            (_, bracket) => matches!(bracket, Bracket::Round | Bracket::Square) && is_lone(argument),
        };
        let function = match name {
            _ if !is_call => return Ok(()),
            Expr::Call(func, list) if func.is_harmonic() && list.len() == 1 => {
                format!("{}({:#},{argument:#})", func.name(), list[0])
            }
            Expr::Call(func, _) if func.is_harmonic() => {
                "a function of one more argument, which is not supported".into()
            }
            Expr::Const(Constant::Pi) => "the number of primes, which is not supported".into(),
            Expr::Var(letter)
                if self.dialect != Dialect::Mathematica && !self.may_name_a_function(letter) =>
            {
                return Ok(());
            }
            Expr::Const(_) | Expr::Var(_) => format!("a function {name}, which is not known"),
            _ => return Ok(()),
        };
        let (typed, product) = (self.typed_since(position), before.clone().times(factor.clone()));
        Err(self.error_at(
            position,
            format!("this is ambiguous: {typed} may be the product {product:#}, or {function}"),
        ))
    }

    /// Whether `{(r)}` comes next, with one number or letter in it: after `^`, that is no power.
    pub fn sees_an_order(&self) -> bool {
        let next: Vec<&Token> = self.rest().take(5).collect();
        let [Token::Symbol("{"), Token::Symbol("("), inner, Token::Symbol(")"), Token::Symbol("}")] =
            next[..]
        else {
            return false;
        };
        matches!(inner, Token::Number(_) | Token::Name(_))
    }

    /// After `2^`, refuses `2k`: nobody writes 4k so. People do write 10000k as `10^4k`.
    pub fn refuse_a_split_exponent(&mut self, base: &Expr, start: Mark) -> Result<()> {
        let next: Vec<&Token> = self.rest().take(3).collect();
        let [Token::Number(n), Token::Name(letter), after] = next[..] else { return Ok(()) };
        let is_own_factor =
            self.is_latex() || self.dialect == Dialect::Mathematica || *after == Token::Symbol("^");
        if is_own_factor || !is_lone(base) || has_letters(base) {
            return Ok(());
        }
        let typed = self.typed_since(start.position);
        let (whole, split) = (format!("{typed}({n}*{letter})"), format!("{typed}{n}*{letter}"));
        if *base == Expr::number(10) {
            self.note(format!("{typed}{n}{letter} is read as {split}, not as {whole}"));
            return Ok(());
        }
        Err(self.error(format!("this is ambiguous: write {whole} or {split}")))
    }

    /// `base^{(r)}`, after the `^`.
    pub fn with_an_order(&mut self, base: Expr, Mark { position, bracket }: Mark) -> Result<Expr> {
        let order = self.primary()?;
        let typed = self.typed_since(position);
        match &base {
            Expr::Call(func, list) if func.is_harmonic() && list.len() == 1 => {
                let with_order = Expr::Call(*func, vec![list[0].clone(), order.clone()]);
                if matches!(bracket, Some(Bracket::Unseen | Bracket::Curly)) {
                    return Ok(with_order);
                }
                let power = base.raised(order);
                Err(self.error_at(position, format!("this is ambiguous: write {with_order:#} or {power:#}")))
            }
            _ if matches!(base, Expr::Var(_) | Expr::Call(..))
                || (self.is_document() && has_letters(&base)) =>
            {
                self.note_a_close_call(format!(
                    "{typed} is read as a power, not as a rising factorial or a derivative"
                ));
                Ok(base.raised(order))
            }
            _ => Ok(base.raised(order)),
        }
    }
}
