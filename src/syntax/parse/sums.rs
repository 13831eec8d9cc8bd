//! The summation sign, in its many notations.

use super::grammar::Parser;
use super::lexer::Token;
use crate::error::Result;
use crate::syntax::{Expr, Func};

impl Parser<'_> {
    /// The rest of a sum, after `sum`.
    pub fn sum(&mut self) -> Result<Expr> {
        let (index, start, body) = match self.open() {
            Some(close) => {
                let body = self.expression()?;
                self.expect(",")?;
                let (index, start) = self.range()?;
                self.expect(close)?;
                (index, start, body)
            }
            None if self.rest().nth(3) == Some(&Token::Symbol(":")) => return self.root_sum(),
            None => {
                let (index, start) = self.limits()?;
                let body = self.body(&index)?;
                (index, start, body)
            }
        };
        Ok(Expr::Sum { index, start: Box::new(start), body: Box::new(body) })
    }

    fn index(&mut self) -> Result<String> {
        let position = self.position();
        match self.advance() {
            Token::Name(name) => Ok(name),
            _ => Err(self.error_at(position, "expected the letter of the index")),
        }
    }

    fn infinity(&mut self) -> Result<()> {
        let close = self.open();
        self.eat("+");
        if *self.peek() != Token::Infinity {
            return Err(self.error("the upper limit must be infinity"));
        }
        self.advance();
        close.map_or(Ok(()), |close| self.expect(close))
    }

    /// `k=1..infinity`, `{k, 1, Infinity}`, `{k, Infinity}`, `(k, 1, oo)` or `k, 1, inf`.
    fn range(&mut self) -> Result<(String, Expr)> {
        let close = self.open();
        let index = self.index()?;
        let separator = if self.eat("=") { ".." } else { self.expect(",").map(|()| ",")? };
        let mut start = Expr::number(1);
        if *self.peek() != Token::Infinity {
            start = self.additive()?;
            if !self.eat(separator) {
                return Err(self.error(format!("expected `{separator}` and the upper limit, infinity")));
            }
        }
        self.infinity()?;
        close.map_or(Ok(()), |close| self.expect(close))?;
        Ok((index, start))
    }

    /// `_{k=1}^\infty` in either order, `_{k>=1}`, `_{k>0}` or `_{k=1..oo}`.
    fn limits(&mut self) -> Result<(String, Expr)> {
        let mut unbounded = self.eat("^");
        if unbounded {
            self.infinity()?;
        }
        let Some(close) = self.eat("_").then(|| self.open()).flatten() else {
            return Err(self.error("expected the limits of the sum, as in _{k=1}^\\infty or _{k>=1}"));
        };
        let index = self.index()?;
        let Some(relation) = ["=", ">=", ">"].into_iter().find(|relation| self.eat(relation)) else {
            return Err(self.error("expected `=`, `>=` or `>`"));
        };
        let mut start = self.additive()?;
        if relation == ">" {
            start = Expr::Add(vec![start, Expr::number(1)]);
        }
        unbounded |= relation != "=" || self.sees("..");
        if self.eat("..") {
            self.infinity()?;
        }
        self.expect(close)?;
        if self.eat("^") {
            self.infinity()?;
        } else if !unbounded {
            return Err(self.error("expected the upper limit, ^\\infty"));
        }
        Ok((index, start))
    }

    /// The summand runs on through the later terms that use the index.
    fn body(&mut self, index: &str) -> Result<Expr> {
        let mut terms = vec![self.signed(Self::term)?];
        while (self.sees("+") || self.sees("-")) && self.next_term_uses(index) {
            terms.push(self.signed(Self::term)?);
        }
        Ok(Expr::sum(terms))
    }

    fn next_term_uses(&self, index: &str) -> bool {
        for (depth, token) in self.ahead() {
            match token {
                Token::Name(name) if name == index => return true,
                Token::Symbol(")" | "]" | "}" | "+" | "-" | ",") if depth == 0 => return false,
                Token::Sum => return false,
                _ => {}
            }
        }
        false
    }

    /// `_{a: P = 0} f`, the sum over the roots of a polynomial.
    fn root_sum(&mut self) -> Result<Expr> {
        self.expect("_")?;
        self.expect("{")?;
        if self.advance() != Token::Name("a".into()) {
            return Err(self.error("a sum over roots must call the root `a`"));
        }
        self.expect(":")?;
        let polynomial = self.additive()?;
        self.expect("=")?;
        if self.advance() != Token::Number("0".into()) {
            return Err(self.error("expected `= 0`"));
        }
        self.expect("}")?;
        Ok(Expr::Call(Func::RootSum, vec![polynomial, self.term()?]))
    }
}
