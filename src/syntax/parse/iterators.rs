//! A sum written as a call, with its ranges among the arguments.

use super::assumptions::Proviso;
use super::dialect::Dialect;
use super::parser::Parser;
use super::range::{Range, minus_infinity};
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func, exact_value};

/// How a system writes one range.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Mathematica's `{k, 1, n}`. The first is the outermost.
    Braces,
    /// SymPy's `(k, 1, n)`. The first is the innermost.
    Tuple,
    /// `k=1..n`, or Maxima's `k, 1, n`. No system gives several of these an order.
    Bare,
}

impl Parser<'_> {
    /// The ranges, the outermost first, and the summand. `word` is the name of the call.
    pub fn sum_as_a_call(&mut self, word: &str) -> Result<(Vec<Range>, Expr)> {
        let has_range_first = self.rest().nth(2) == Some(&Token::Symbol("="));
        let close = self.open().unwrap_or(")");
        let whole = if has_range_first { self.range_first(word)? } else { self.body_first(word)? };
        self.expect(close).map(|()| whole)
    }

    fn body_first(&mut self, word: &str) -> Result<(Vec<Range>, Expr)> {
        let mut body = self.expression()?;
        let (mut ranges, mut styles) = (Vec::new(), Vec::new());
        while ranges.is_empty() || self.sees(",") {
            self.expect(",")?;
            let position = self.position();
            let style = match self.peek() {
                Token::Symbol("{") => Style::Braces,
                Token::Symbol("(" | "[") => Style::Tuple,
                _ => Style::Bare,
            };
            let (range, step) = self.iterator(style)?;
            let has_signed_ranges = self.dialect == Dialect::Sympy
                || (self.dialect == Dialect::Maple && !["add", "mul"].contains(&word));
            if has_signed_ranges {
                self.refuse_a_reversed_range(&range, position);
            }
            ranges.push((range, step));
            styles.push(style);
        }
        if styles.len() > 1 && styles.iter().any(|style| *style != styles[0] || *style == Style::Bare) {
            return Err(self.error("the order of these ranges is not clear; write one sum inside the other"));
        }
        if styles[0] == Style::Braces {
            ranges.reverse();
        }
        // From the innermost out, since a step changes the index in all that is inside.
        let mut inside: Vec<Range> = Vec::new();
        for (mut range, step) in ranges {
            if let Some(step) = step {
                let stepped = range.in_steps_of(&step)?;
                body = body.with(&range.index, &stepped);
                inside.iter_mut().for_each(|inner| inner.substitute(&range.index, &stepped));
                self.provisos
                    .iter_mut()
                    .for_each(|proviso| proviso.cover(&range.index, &stepped, Some(&stepped)));
            }
            inside.insert(0, range);
        }
        Ok((inside, body))
    }

    /// `k=1..n`, `k, 1, n`, `(k, 1, n)`, `{k, n}`, `{k, 1, n}`, or `{k, 1, n, 2}` with its step.
    fn iterator(&mut self, style: Style) -> Result<(Range, Option<Expr>)> {
        let close = self.open();
        let index = self.index()?;
        let separator = if self.eat("=") { ".." } else { self.expect(",").map(|()| ",")? };
        if self.eat_minus_infinity() {
            self.expect(separator)?;
            let end = self.end(Self::additive)?;
            close.map_or(Ok(()), |close| self.expect(close))?;
            return Ok((Range { index, start: minus_infinity(), end }, None));
        }
        if self.sees("{") && style == Style::Braces {
            return Err(Error::unsupported("a sum over a list of values"));
        }
        let (start, end) = match self.end(Self::additive)? {
            Some(start) if self.eat(separator) => (start, self.end(Self::additive)?),
            Some(_) if style != Style::Braces => {
                return Err(self.error(format!("expected `{separator}` and the upper limit")));
            }
            None if self.sees(separator) => return Err(Error::unsupported("a sum that starts at infinity")),
            end => (Expr::number(1), end),
        };
        let step = (style == Style::Braces && self.eat(",")).then(|| self.additive()).transpose()?;
        close.map_or(Ok(()), |close| self.expect(close))?;
        Ok((Range { index, start, end }, step))
    }

    /// Passes `-infinity`, if that comes next.
    pub fn eat_minus_infinity(&mut self) -> bool {
        let is_next = self.rest().take(2).eq(&[Token::Symbol("-"), Token::Infinity]);
        if is_next {
            (0..2).for_each(|_| drop(self.advance()));
        }
        is_next
    }

    /// To us a range that runs backwards is empty. SymPy and Maple's `sum` subtract the terms between its limits.
    fn refuse_a_reversed_range(&mut self, range: &Range, position: usize) {
        let Some(end) = range.end.as_ref().filter(|_| range.start != minus_infinity()) else { return };
        let (typed, system) = (self.typed_since(position), self.dialect.name());
        let refusal = format!(
            "the range {typed} can run backwards: {system} then subtracts terms, which is not supported"
        );
        self.provisos.push(Proviso::new(end.clone().minus(range.start.clone()).plus(2), refusal));
    }

    /// PARI's `k=1, n, f` and `k=1, f`, and `k=1..n, f` of the OEIS.
    fn range_first(&mut self, word: &str) -> Result<(Vec<Range>, Expr)> {
        let index = self.index()?;
        self.expect("=")?;
        let start = self.additive()?;
        if !self.eat("..") {
            self.expect(",")?;
        }
        let is_always_infinite = word.starts_with("sum") && word != "sum";
        let (end, body) = match self.end(Self::additive)? {
            Some(body) if !self.sees(",") => (None, body),
            // The last argument of `sumalt` and its like only chooses a method.
            Some(body) if is_always_infinite => {
                self.expect(",")?;
                self.primary()?;
                (None, body)
            }
            end => (end, self.expect(",").and_then(|()| self.expression())?),
        };
        Ok((vec![Range { index, start, end }], body))
    }
}

impl Range {
    /// Makes the index count steps from 0, and returns its old value in the new one.
    fn in_steps_of(&mut self, step: &Expr) -> Result<Expr> {
        let is_usable =
            exact_value(step, &[])?.is_some_and(|step| step > 0 || (step < 0 && self.end.is_some()));
        if !is_usable || self.start.uses(&self.index) {
            return Err(Error::unsupported(format!("the step {step:#} of this sum")));
        }
        let start = std::mem::replace(&mut self.start, Expr::number(0));
        let count = |end: Expr| Expr::Call(Func::Floor, vec![end.minus(start.clone()).over(step.clone())]);
        self.end = self.end.take().map(|end| count(end).simplified());
        Ok(Expr::Add(vec![step.clone().times(Expr::var(&self.index)), start]).simplified())
    }

    fn substitute(&mut self, letter: &str, value: &Expr) {
        self.start = self.start.with(letter, value);
        self.end = self.end.as_ref().map(|end| end.with(letter, value));
    }
}
