//! Factors that are more than a name or a group: factorials, letters that are functions, and other systems' words.

use super::dialect::Dialect;
use super::parser::Parser;
use super::token::Token;
use super::words::is_plain_letter;
use crate::base::error::{Error, Result};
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
        if !self.sees("!") {
            return Ok(Expr::Call(Func::Factorial, vec![base]));
        }
        match self.dialect {
            Dialect::Maple => {
                let readings = format!("write doublefactorial({base:#}) or (({base:#})!)!");
                return Err(
                    self.error(format!("this is ambiguous, since Maple repeats the factorial: {readings}"))
                );
            }
            Dialect::Pari => {
                self.note("!! is read as the double factorial; PARI/GP 2.15 repeats the factorial".into())
            }
            _ => {}
        }
        self.advance();
        Ok(Expr::Call(Func::Factorial2, vec![base]))
    }

    /// The two arguments of `\frac`, unless they make a derivative, as in d/dx or d^2y/dx^2.
    pub fn fraction(&mut self) -> Result<Expr> {
        let (top, bottom) = (self.latex_argument()?, self.latex_argument()?);
        let is_d = |factor: &Expr| match factor {
            Expr::Pow(base, _) => **base == Expr::var("d"),
            _ => *factor == Expr::var("d"),
        };
        let begins_with_d = |side: &Expr| matches!(side, Expr::Mul(factors) if is_d(&factors[0]));
        if (is_d(&top) || begins_with_d(&top)) && begins_with_d(&bottom) && !self.is_parameter("d") {
            return Err(Error::unsupported("a derivative"));
        }
        Ok(top.over(bottom))
    }

    /// A letter, which what follows may show to be a function.
    pub fn letter(&mut self, name: String, position: usize) -> Result<Expr> {
        let is_free = !self.is_parameter(&name) && !self.took_a_script();
        // In a document, O(1) is a bound and C(n,k) may be anything.
        let is_typed = is_free && !self.is_document();
        if name == "S"
            && is_free
            && let Some(sum) = self.harmonic_sum()?
        {
            return Ok(sum);
        }
        match name.as_str() {
            "M" if self.sees_two_arguments() => self.call(Func::M, position),
            "C" if is_typed && self.sees_two_arguments() => self.call(Func::Binomial, position),
            "O" if (is_free && self.sees("_")) || (is_typed && self.sees("(")) => {
                self.call(Func::Odd, position)
            }
            // SymPy's S(1), in a text that does not otherwise show SymPy.
            "S" if is_typed && self.sees("(") && self.sees_a_wrapper() => self.primary(),
            "F" | "L" if is_free && self.sees("_") => {
                Err(Error::unsupported(format!("{name}_n, a Fibonacci or Lucas number or the like,")))
            }
            "B" if is_free && self.sees("_") => self.call(Func::Bernoulli, position),
            "E" if is_free && self.is_document() && self.sees_a_letter_below() => self.euler_number(),
            _ if is_free && self.is_document() => self.letter_of_a_document(name),
            _ if is_typed && self.eat("_") => match self.latex_argument() {
                Ok(Expr::Int(n)) => Ok(Expr::Var(format!("{name}_{n}"))),
                _ => Err(Error::unsupported(format!("the sequence {name}_n"))),
            },
            _ if is_typed
                && self.sees_a_call_of(&name)
                && !["e", "E", "I"].contains(&name.as_str())
                && !self.is_also_a_letter(&name) =>
            {
                Err(Error::invalid(format!("unknown function `{name}`; write a product with `*`")))
            }
            _ => Ok(Expr::Var(name)),
        }
    }

    /// Whether a subscript with a letter in it comes next.
    fn sees_a_letter_below(&self) -> bool {
        let script = self.ahead().enumerate().take_while(|(i, (depth, _))| *i == 0 || *depth > 0);
        self.sees("_") && script.into_iter().any(|(_, (_, token))| matches!(token, Token::Name(_)))
    }

    /// Euler's polynomial E_n(x) = 2 (B_m(x) - 2^m B_m(x/2)) / m with m = n + 1, or his number E_n = 2^n E_n(1/2).
    fn euler_number(&mut self) -> Result<Expr> {
        self.expect("_")?;
        let n = self.latex_argument()?;
        self.note("E with a subscript is read as Euler's number or polynomial".into());
        let (two, m) = (Expr::number(2), n.clone().plus(1));
        let bernoulli = |x: Expr| Expr::Call(Func::Bernoulli, vec![m.clone(), x]);
        let polynomial = |x: Expr| {
            let halved = two.clone().raised(m.clone()).times(bernoulli(x.clone().over(two.clone())));
            two.clone().times(bernoulli(x).minus(halved)).over(m.clone())
        };
        Ok(match &self.bernoulli_arguments(Vec::new())?[..] {
            [] => two.clone().raised(n).times(polynomial(Expr::number((1, 2)))),
            [x] => polynomial(x.clone()),
            _ => return Err(Error::invalid("the sequence E has no definition that could be read")),
        })
    }

    /// A parameter such as `p` or `m_1`. What looks like a function or a sequence must have been defined.
    fn letter_of_a_document(&mut self, name: String) -> Result<Expr> {
        let is_index = self.is_index(&name);
        if self.eat("_") {
            return match self.latex_argument()? {
                Expr::Int(n) if !self.sees("(") => Ok(Expr::Var(format!("{name}_{n}"))),
                _ => Err(Error::invalid(format!("the sequence {name} has no definition that could be read"))),
            };
        }
        // A capital or a letter in another font is an operator before a square bracket, as in E[X+Y].
        let is_an_operator = self.sees("[") && !name.starts_with(char::is_lowercase) && name != "G";
        let is_call = is_an_operator || self.sees_a_call_of(&name);
        match name.as_str() {
            _ if is_index => Ok(Expr::Var(name)),
            "G" if self.sees("(") && !is_call => {
                self.note("G is read as Catalan's constant, times what follows".into());
                Ok(Expr::Var(name))
            }
            "e" => Ok(Expr::Call(Func::Exp, vec![Expr::number(1)])),
            _ if is_call || name == "I" => {
                Err(Error::invalid(format!("{name} has no definition that could be read")))
            }
            _ => Ok(Expr::Var(name)),
        }
    }

    /// Whether the name stands anywhere with no bracket after it.
    fn is_also_a_letter(&self, name: &str) -> bool {
        self.has_pair(|first, second| {
            matches!(first, Token::Name(own) if own == name) && *second != Token::Symbol("(")
        })
    }

    /// Whether a bracket comes next that holds arguments of `name`, rather than a factor.
    fn sees_a_call_of(&self, name: &str) -> bool {
        self.sees("(")
            && (self.sees_a_lone_argument()
                || self.sees_two_arguments()
                || !(is_plain_letter(name) || self.is_also_a_letter(name)))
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
}
