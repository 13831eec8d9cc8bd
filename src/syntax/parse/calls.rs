//! Functions, with their subscripts, superscripts and primes.

use super::grammar::Parser;
use super::lexer::Token;
use super::scripts::Typed;
use crate::error::Result;
use crate::syntax::{Constant, Expr, Func};

/// What is written around a function's name.
#[derive(Default)]
struct Scripts {
    /// `H_k`, `\psi_1`, `\operatorname{Li}_4`.
    below: Option<Expr>,
    /// `H^{(2)}`, `\psi''`.
    order: Option<Expr>,
    /// `\log^2`.
    power: Option<Expr>,
}

impl Parser<'_> {
    /// Whether `(a, b)` follows, which tells the function M from a letter M.
    pub fn sees_two_arguments(&self) -> bool {
        let mut inside = self.ahead().take_while(|(depth, _)| *depth > 0);
        self.sees("(") && inside.any(|found| found == (1, &Token::Symbol(",")))
    }

    fn scripts(&mut self, func: Func) -> Result<Scripts> {
        let mut scripts = Scripts::default();
        loop {
            let primes = self.rest().take_while(|token| **token == Token::Symbol("'")).count();
            if primes > 0 && func == Func::Psi && scripts.order.is_none() {
                (0..primes).for_each(|_| drop(self.advance()));
                scripts.order = Some(Expr::number(primes));
            } else if scripts.below.is_none() && self.eat("_") {
                let bare_number = matches!(self.peek(), Token::Number(_));
                let digit = self.one_digit_script("_", Typed::AllDigits)?;
                scripts.below = Some(digit.map_or_else(|| self.primary(), Ok)?);
                if let (true, Func::Harmonic, Token::Name(name), Some(n)) =
                    (bare_number, func, self.peek(), &scripts.below)
                {
                    return Err(
                        self.error(format!("this is ambiguous: write H({n}*{name}) or H({n})*{name}"))
                    );
                }
            } else if scripts.power.is_none() && self.eat("^") {
                let inner = self.rest().find(|token| **token != Token::Symbol("{"));
                let is_order =
                    inner == Some(&Token::Symbol("(")) && matches!(func, Func::Harmonic | Func::Psi);
                // Only a function that takes a bare argument has a use for the other digits.
                let takes_digits = matches!(func, Func::Log | Func::Re | Func::Im);
                let typed = if takes_digits { Typed::OneDigit } else { self.reading_of_exponent() };
                let digit = self.one_digit_script("^", typed)?;
                let slot =
                    if is_order && scripts.order.is_none() { &mut scripts.order } else { &mut scripts.power };
                *slot = Some(digit.map_or_else(|| self.signed(Self::primary), Ok)?);
            } else {
                return Ok(scripts);
            }
        }
    }

    fn arguments(&mut self, func: Func) -> Result<Vec<Expr>> {
        if let Some(close) = self.open() {
            let mut arguments = vec![self.expression()?];
            while self.eat(",") {
                arguments.push(self.expression()?);
            }
            return self.expect(close).map(|()| arguments);
        }
        let bare = match func {
            // `Hk`, as a subscript comes out of a PDF.
            Func::Harmonic => matches!(self.peek(), Token::Name(_)),
            Func::Log | Func::Re | Func::Im => true,
            _ => false,
        };
        if !bare {
            return Err(self.error(format!("expected `(` after {}", func.name())));
        }
        let argument = self.primary()?;
        if func == Func::Log
            && (self.sees("^") || matches!(self.peek(), Token::Name(_) | Token::Const(Constant::Pi)))
        {
            return Err(
                self.error(format!("this is ambiguous: write log({argument:#}...) or log({argument:#})..."))
            );
        }
        Ok(vec![argument])
    }

    /// The arguments of a zeta function, which tell which one it is: `(3)`, `(3,1/2)`, `(\bar5,1)`,
    /// `(2,1,1)` or `(3,1;1/5,0)`. Two positive integers are a double zeta value only in a document.
    fn zeta_arguments(&mut self) -> Result<(Func, Vec<Expr>)> {
        let Some(close) = self.open() else { return Err(self.error("expected `(` after zeta")) };
        let (mut arguments, mut has_bar, mut exponents) = (Vec::new(), false, None);
        loop {
            let is_barred = self.eat("bar");
            has_bar |= is_barred;
            arguments.push(if is_barred { self.latex_argument()?.negated() } else { self.expression()? });
            if exponents.is_none() && self.eat(";") {
                exponents = Some(arguments.len());
            } else if !self.eat(",") {
                break;
            }
        }
        if exponents.is_some_and(|count| 2 * count != arguments.len()) {
            return Err(self.error("expected as many shifts after `;` as exponents before it"));
        }
        self.expect(close)?;
        let is_double = self.is_document() && matches!(&arguments[..], [Expr::Int(_), Expr::Int(_)]);
        let func = match exponents {
            Some(_) => Func::Mhz,
            None if has_bar || is_double || arguments.len() > 2 => Func::Mzv,
            None => Func::Zeta,
        };
        Ok((func, arguments))
    }

    /// The rest of a call, after the name at `position`.
    pub fn call(&mut self, mut func: Func, position: usize) -> Result<Expr> {
        let Scripts { below, order, power } = self.scripts(func)?;
        let mut arguments = match (func, below) {
            (Func::Harmonic, Some(index)) => vec![index],
            (Func::Psi | Func::Polylog, Some(order)) => [vec![order], self.arguments(func)?].concat(),
            (_, Some(_)) => {
                return Err(self.error_at(position, format!("{} takes no subscript", func.name())));
            }
            (Func::Zeta, None) => {
                let arguments;
                (func, arguments) = self.zeta_arguments()?;
                arguments
            }
            (_, None) => self.arguments(func)?,
        };
        match (func, order) {
            (Func::Harmonic, Some(order)) => arguments.push(order),
            (_, Some(order)) => arguments.insert(0, order),
            (Func::Psi, None) if arguments.len() == 1 => arguments.insert(0, Expr::number(0)),
            _ => {}
        }
        let (allowed, wording) = match func {
            Func::Harmonic | Func::Zeta => (1..=2, "one or two arguments"),
            Func::Psi | Func::Polylog | Func::M | Func::RootSum | Func::Mod => (2..=2, "two arguments"),
            Func::Gcd | Func::Lcm | Func::Min | Func::Max => (2..=usize::MAX, "two or more arguments"),
            Func::Mzv => (1..=usize::MAX, "one or more arguments"),
            Func::Mhz => (arguments.len().next_multiple_of(2)..=usize::MAX, "as many shifts as exponents"),
            _ => (1..=1, "one argument"),
        };
        if !allowed.contains(&arguments.len()) {
            return Err(self.error_at(position, format!("{} takes {wording}", func.name())));
        }
        let call = Expr::Call(func, arguments);
        Ok(if let Some(power) = power { call.raised(power) } else { call })
    }
}
