//! The many functions that are written zeta.

use super::parser::Parser;
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::syntax::{Expr, Func, exact_value};

/// The most arguments of a star value, which has 2^(depth-1) terms, and the most repeats in `\{2\}^n`.
const DEEPEST_STAR: usize = 8;
const MOST_REPEATS: usize = 30;

/// The ways to add up neighbours in a list.
fn merged(list: &[Expr]) -> Vec<Vec<Expr>> {
    let [first, second, rest @ ..] = list else { return vec![list.to_vec()] };
    let apart = merged(&list[1..]).into_iter().map(|later| [vec![first.clone()], later].concat());
    let together = [&[Expr::Add(vec![first.clone(), second.clone()])], rest].concat();
    apart.chain(merged(&together)).collect()
}

impl Parser<'_> {
    /// `^\star(2,1)`, the sum in which indices may be equal, if that comes next.
    pub fn star_value(&mut self) -> Result<Option<Expr>> {
        let is_star = |token: &Token| matches!(token, Token::Symbol("star" | "*"));
        let length = match self.rest().take(4).collect::<Vec<_>>()[..] {
            [Token::Symbol("^"), star, ..] if is_star(star) => 2,
            [Token::Symbol("^"), Token::Symbol("{"), star, Token::Symbol("}")] if is_star(star) => 4,
            _ => return Ok(None),
        };
        if (0..length).filter(|_| self.advance() == Token::Symbol("*")).count() > 0 {
            self.note(
                "a zeta with an asterisk is read as the star value, in which indices may be equal".into(),
            );
        }
        let (func, arguments) = self.zeta_arguments()?;
        if func == Func::Mhz || arguments.iter().any(|s| matches!(s, Expr::Neg(_))) {
            return Err(Error::unsupported("a star value with bars or shifts"));
        }
        check("the depth of a star value", arguments.len(), DEEPEST_STAR)?;
        let value = |list: Vec<Expr>| Expr::Call(if list.len() == 1 { Func::Zeta } else { Func::Mzv }, list);
        Ok(Some(Expr::sum(merged(&arguments).into_iter().map(value).collect())))
    }

    /// `\{3,1\}^2` or `\{1\}_3`, written out.
    fn repeated(&mut self) -> Result<Vec<Expr>> {
        let block = self.bracketed_list()?;
        let times = if self.eat("^") || self.eat("_") { self.latex_argument()? } else { Expr::number(1) };
        let count = exact_value(&times, &[])?.filter(|n| n.is_integer()).and_then(|n| n.numer().to_usize());
        let count = count
            .ok_or_else(|| Error::unsupported(format!("a zeta whose arguments repeat {times:#} times")))?;
        check("the number of repeats", count, MOST_REPEATS)?;
        Ok((0..count).flat_map(|_| block.clone()).collect())
    }

    /// The arguments of a zeta function, which tell which one it is: `(3)`, `(3,1/2)`, `(\bar5,1)`,
    /// `(2,1,1)` or `(3,1;1/5,0)`. Two positive integers are a double zeta value only in LaTeX.
    pub fn zeta_arguments(&mut self) -> Result<(Func, Vec<Expr>)> {
        let Some(close) = self.open() else { return Err(self.error("expected `(` after zeta")) };
        let (mut arguments, mut is_multiple, mut exponents) = (Vec::new(), false, None);
        loop {
            if self.sees_a_set_brace() {
                arguments.extend(self.repeated()?);
                is_multiple = true;
            } else if self.eat("bar") {
                arguments.push(self.latex_argument()?.negated());
                is_multiple = true;
            } else {
                arguments.push(self.expression()?);
            }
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
        let is_double = match &arguments[..] {
            [Expr::Int(_), Expr::Int(_)] if self.is_document() => true,
            [Expr::Int(s), Expr::Int(t)] => self.is_latex() && *s >= 2 && *t >= 1,
            _ => false,
        };
        let func = match exponents {
            Some(_) => Func::Mhz,
            None if is_multiple || is_double || arguments.len() > 2 => Func::Mzv,
            None => Func::Zeta,
        };
        if let ([s, t], false) = (&arguments[..], is_multiple || exponents.is_some() || self.is_document()) {
            self.note_the_other_zeta(func, s, t);
        }
        Ok((func, arguments))
    }

    fn note_the_other_zeta(&mut self, func: Func, s: &Expr, t: &Expr) {
        if func == Func::Mzv {
            self.note(format!(
                "\\zeta({s},{t}) is read as the double zeta value, with the largest index first; \
                 Hurwitz's function is \\zeta({s},{t}/1)"
            ));
        } else if matches!((s, t), (Expr::Int(_), Expr::Int(_))) {
            self.note(format!(
                "zeta({s},{t}) is read as Hurwitz's function, not as the double zeta value, which is written mzv"
            ));
        }
    }
}
