//! Definite integrals: the sign with its differential, and the calls of the algebra systems.
//!
//! The grammar reads a differential as one more factor. It is then taken out of the product in which it stands.

use super::parser::Parser;
use super::scripts::Typed;
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::syntax::{Definite, Expr, Func};

enum Limit {
    MinusInfinity,
    Finite(Expr),
    Infinity,
}

/// The factor that stands for a differential. No letter that is typed has a space.
pub fn differential(variable: &str) -> Expr {
    Expr::Var(format!("d {variable}"))
}

/// The variables of the differentials that an expression still has.
fn open_differentials(expr: &Expr) -> Vec<String> {
    expr.free_names().into_iter().filter_map(|name| name.strip_prefix("d ")).map(String::from).collect()
}

/// The term without its factor `dx`, if that is a factor of it and stands nowhere else.
fn without_factor(term: &Expr, dx: &Expr) -> Option<Expr> {
    let has_it = |part: &Expr| part.find(&|node| node == dx).is_some();
    match term {
        _ if term == dx => Some(Expr::number(1)),
        Expr::Neg(size) => Some(without_factor(size, dx)?.negated()),
        Expr::Div(top, bottom) if !has_it(bottom) => Some(without_factor(top, dx)?.over((**bottom).clone())),
        Expr::Mul(factors) => {
            let mut others = factors.clone();
            let rest = without_factor(&others.remove(factors.iter().position(has_it)?), dx)?;
            if others.iter().any(has_it) {
                return None;
            }
            if rest != Expr::number(1) {
                others.insert(factors.iter().position(has_it)?, rest);
            }
            Some(Expr::product(others))
        }
        // As in the integral of `\sum_k x^k dx`.
        Expr::Sum { index, start, end, body } => {
            Some(without_factor(body, dx)?.summed(index, (**start).clone(), end.as_deref().cloned()))
        }
        _ => None,
    }
}

fn between(variable: String, limits: [Limit; 2], body: Expr) -> Result<Expr> {
    let integral = |lower, upper| Expr::from(Definite { variable, lower, upper, body });
    Ok(match limits {
        [Limit::Finite(a), Limit::Finite(b)] => integral(Some(a), Some(b)),
        [Limit::Finite(a), Limit::Infinity] => integral(Some(a), None),
        [Limit::MinusInfinity, Limit::Finite(b)] => integral(None, Some(b)),
        [Limit::MinusInfinity, Limit::Infinity] => integral(None, None),
        [Limit::Infinity, Limit::Finite(b)] => integral(Some(b), None).negated(),
        [Limit::Finite(a), Limit::MinusInfinity] => integral(None, Some(a)).negated(),
        [Limit::Infinity, Limit::MinusInfinity] => integral(None, None).negated(),
        _ => return Err(Error::invalid("an integral has the same infinity at both ends")),
    })
}

fn without_limits() -> Error {
    Error::invalid("an integral needs two limits, as in int(f, x=0..1) or \\int_0^1 f\\,dx")
}

impl Parser<'_> {
    /// The rest of an integral, after its word or sign.
    pub fn integral(&mut self) -> Result<Expr> {
        if self.sees_two_arguments() {
            return self.integral_as_a_call();
        }
        let limits = self.limits_of_a_sign()?;
        let (variable, body) = self.integrand()?;
        between(variable, limits, body)
    }

    /// Whether the letter is the variable of an integral sign anywhere in the text.
    pub fn is_a_variable_of_integration(&self, name: &str) -> bool {
        self.has_pair(|first, _| matches!(first, Token::Differential(own) if own == name))
    }

    /// An infinity with its sign, or else what `finite` reads.
    fn limit(&mut self, finite: fn(&mut Self) -> Result<Expr>) -> Result<Limit> {
        let mut trial = self.clone();
        let close = trial.open();
        if trial.eat_minus_infinity() && close.is_none_or(|close| trial.eat(close)) {
            *self = trial;
            return Ok(Limit::MinusInfinity);
        }
        Ok(match self.end(finite)? {
            None => Limit::Infinity,
            Some(Expr::Var(name)) if name == "e" => {
                Limit::Finite(Expr::Call(Func::Exp, vec![Expr::number(1)]))
            }
            Some(limit) => Limit::Finite(limit),
        })
    }

    /// One limit of a sign, which may name the variable, as `_{x=0}` does.
    fn script_limit(&mut self) -> Result<Limit> {
        let next: Vec<&Token> = self.rest().take(3).collect();
        if let [Token::Symbol("{"), Token::Name(_), Token::Symbol("=")] = next[..] {
            (0..3).for_each(|_| drop(self.advance()));
            let limit = self.limit(Self::additive)?;
            return self.expect("}").map(|()| limit);
        }
        self.limit(|parser| {
            let mark = if parser.previous() == Some(&Token::Symbol("_")) { "_" } else { "^" };
            parser.one_digit_script(mark, Typed::AllDigits)?.map_or_else(|| parser.primary(), Ok)
        })
    }

    fn limits_of_a_sign(&mut self) -> Result<[Limit; 2]> {
        let (mut lower, mut upper) = (None, None);
        loop {
            if lower.is_none() && self.eat("_") {
                lower = Some(self.script_limit()?);
            } else if upper.is_none() && self.eat("^") {
                upper = Some(self.script_limit()?);
            } else {
                return lower.zip(upper).map(Into::into).ok_or_else(without_limits);
            }
        }
    }

    /// The variable and the integrand. That runs through the term with the differential, and if that stands first,
    /// through the later terms that use the variable.
    fn integrand(&mut self) -> Result<(String, Expr)> {
        let is_first = matches!(self.peek(), Token::Differential(_));
        let mut terms = vec![self.signed(Self::term)?];
        while open_differentials(&terms[terms.len() - 1]).is_empty() {
            if !self.sees("+") && !self.sees("-") {
                return Err(Error::invalid("an integral lacks its differential, such as dx"));
            }
            terms.push(self.signed(Self::term)?);
        }
        let last = terms.pop().unwrap_or(Expr::number(0));
        let Ok([variable]) = <[String; 1]>::try_from(open_differentials(&last)) else {
            return Err(Error::unsupported("a multiple integral"));
        };
        if !terms.is_empty() && !matches!(self.previous(), Some(Token::Differential(_))) {
            return Err(self.error("this is ambiguous: put brackets round an integrand of several terms"));
        }
        let no_factor =
            || Error::unsupported(format!("an integral whose d{variable} is no factor of its integrand"));
        terms.push(without_factor(&last, &differential(&variable)).ok_or_else(no_factor)?);
        while is_first && (self.sees("+") || self.sees("-")) && self.next_term_uses(&variable) {
            self.note_a_close_call(format!(
                "the later terms with {variable} are read as part of the integrand"
            ));
            terms.push(self.signed(Self::term)?);
        }
        Ok((variable, Expr::sum(terms)))
    }

    /// `(f, x=a..b)`, `[f, {x,a,b}]`, `(f, x, a, b)`, `(f, (x,a,b))`, or PARI's `(x=a, b, f)`.
    fn integral_as_a_call(&mut self) -> Result<Expr> {
        let has_range_first = self.rest().nth(2) == Some(&Token::Symbol("="));
        let close = self.open().unwrap_or(")");
        let (variable, limits, body);
        if has_range_first {
            (variable, limits) = self.range_of_a_call()?;
            self.expect(",")?;
            body = self.expression()?;
        } else {
            body = self.expression()?;
            self.expect(",")?;
            let inner = self.open();
            (variable, limits) = self.range_of_a_call()?;
            inner.map_or(Ok(()), |inner| self.expect(inner))?;
        }
        if self.sees(",") {
            return Err(Error::unsupported(
                "an integral with more than one range, or with further arguments,",
            ));
        }
        self.expect(close)?;
        between(variable, limits, body)
    }

    fn range_of_a_call(&mut self) -> Result<(String, [Limit; 2])> {
        let variable = self.index()?;
        if !self.eat("=") && !self.eat(",") {
            return Err(without_limits());
        }
        let lower = self.limit_of_a_call()?;
        if !self.eat("..") && !self.eat(",") {
            return Err(without_limits());
        }
        Ok((variable, [lower, self.limit_of_a_call()?]))
    }

    /// PARI's `[a, hint]` is the limit a, with a word on how the integrand behaves there. `[1]` is an old infinity.
    fn limit_of_a_call(&mut self) -> Result<Limit> {
        if !self.sees("[") {
            return self.limit(Self::additive);
        }
        if !self.sees_two_arguments() {
            return Err(self.error("this is ambiguous: write a limit without [ ], and infinity as oo"));
        }
        self.advance();
        let limit = self.limit_of_a_call()?;
        self.expect(",")?;
        self.additive()?;
        self.expect("]").map(|()| limit)
    }

    /// The angle of `\sin 2x` or `\cos n\pi x`, after its `first` factor, if it ends in a variable of integration.
    pub fn angle_in_an_integrand(&mut self, first: &Expr) -> Result<Option<Expr>> {
        let is_a_factor = |token: &&Token| matches!(token, Token::Name(_) | Token::Const(_));
        let count = self.rest().take_while(is_a_factor).count();
        let last = count.checked_sub(1).and_then(|last| self.rest().nth(last));
        let ends_in_the_variable =
            matches!(last, Some(Token::Name(x)) if self.is_a_variable_of_integration(x));
        let is_a_coefficient = match first {
            Expr::Var(letter) => !self.is_a_variable_of_integration(letter),
            _ => matches!(first, Expr::Int(_) | Expr::Const(_)),
        };
        if !ends_in_the_variable || !is_a_coefficient {
            return Ok(None);
        }
        let mut factors = vec![first.clone()];
        for _ in 0..count {
            factors.push(self.primary()?);
        }
        Ok(Some(Expr::Mul(factors)))
    }
}
