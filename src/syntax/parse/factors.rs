//! Factors that are more than a name or a group: factorials, letters that are functions, and other systems' words.

use super::grammar::Parser;
use super::lexer::{Alias, Token};
use crate::error::{Error, Result};
use crate::syntax::{Expr, Func};

impl Parser<'_> {
    /// A primary, with the `!` or the `_n` of a rising factorial that may follow it.
    pub fn factor(&mut self) -> Result<Expr> {
        let is_group = self.sees("(");
        let is_plain = is_group || matches!(self.peek(), Token::Name(_) | Token::Number(_));
        let base = self.primary()?;
        if is_group && self.eat("_") {
            return Ok(Expr::Call(Func::Pochhammer, vec![base, self.latex_argument()?]));
        }
        let ends_a_sentence =
            self.is_document() && base.free_names().is_empty() && self.rest().nth(1) == Some(&Token::End);
        if !is_plain || self.has_conditions() || ends_a_sentence || !self.eat("!") {
            return Ok(base);
        }
        Ok(Expr::Call(if self.eat("!") { Func::Factorial2 } else { Func::Factorial }, vec![base]))
    }

    /// A letter, which what follows may show to be a function.
    pub fn letter(&mut self, name: String, position: usize) -> Result<Expr> {
        let is_free = !self.is_parameter(&name) && !self.took_a_script();
        // In a document, O(1) is a bound and C(n,k) may be anything.
        let is_typed = is_free && !self.is_document();
        match name.as_str() {
            "M" if self.sees_two_arguments() => self.call(Func::M, position),
            "C" if is_typed && self.sees_two_arguments() => self.call(Func::Binomial, position),
            "O" if (is_free && self.sees("_")) || (is_typed && self.sees("(")) => {
                self.call(Func::Odd, position)
            }
            // Mathematica's N[x, 30] and SymPy's S(1).
            "N" | "S"
                if is_typed && self.sees(if name == "N" { "[" } else { "(" }) && self.sees_a_wrapper() =>
            {
                let close = self.open().unwrap_or(")");
                let inner = self.expression()?;
                if self.eat(",") {
                    self.advance();
                }
                self.expect(close).map(|()| inner)
            }
            "F" | "L" if is_free && self.sees("_") => {
                Err(Error::unsupported(format!("{name}_n, a Fibonacci or Lucas number or the like,")))
            }
            _ if is_typed && self.sees("_") => Err(Error::unsupported(format!("the sequence {name}_n"))),
            _ => Ok(Expr::Var(name)),
        }
    }

    /// Whether the bracket that comes next holds a lone number, or begins with a sum.
    fn sees_a_wrapper(&self) -> bool {
        let inside: Vec<&Token> = self.rest().skip(1).take(2).collect();
        matches!(inside[..], [Token::Sum, _] | [Token::Number(_), Token::Symbol(")")])
    }

    /// `\bar H_n`, `\overline{H}_n` or `\overline{H_n}`, after the bar.
    pub fn barred(&mut self, position: usize) -> Result<Expr> {
        let alone = [Token::Symbol("{"), Token::Func(Func::Harmonic), Token::Symbol("}")];
        if self.rest().take(3).eq(&alone) {
            alone.iter().for_each(|_| drop(self.advance()));
            return self.call(Func::Hbar, position);
        }
        match self.primary()? {
            Expr::Call(Func::Harmonic, arguments) => Ok(Expr::Call(Func::Hbar, arguments)),
            Expr::Pow(base, power) if matches!(*base, Expr::Call(Func::Harmonic, _)) => {
                Ok(Expr::Call(Func::Hbar, base.children().into_iter().cloned().collect()).raised(*power))
            }
            _ => Err(self.error_at(position, "a bar stands only on H, or on an argument of zeta")),
        }
    }

    pub fn alias(&mut self, alias: Alias, position: usize) -> Result<Expr> {
        if alias == Alias::UprightE {
            return Ok(Expr::Call(Func::Exp, vec![Expr::number(1)]));
        }
        let arguments = self.arguments(Func::Gamma)?;
        Ok(match (alias, &arguments[..]) {
            (Alias::OrderFirst, [r, n]) => Expr::Call(Func::Harmonic, vec![n.clone(), r.clone()]),
            (Alias::Trigamma, [x]) => Expr::Call(Func::Psi, vec![Expr::number(1), x.clone()]),
            (Alias::Quotient, [top, bottom]) => top.clone().over(bottom.clone()),
            (Alias::SmallGamma, [x]) if !self.is_document() => {
                self.note(format!(
                    "gamma({x:#}) is read as the Gamma function; Euler's constant is gamma*(...)"
                ));
                Expr::Call(Func::Gamma, arguments)
            }
            _ => return Err(self.error_at(position, "this function has the wrong number of arguments")),
        })
    }
}
