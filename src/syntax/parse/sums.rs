//! The summation sign, in its many notations.

use super::parser::Parser;
use super::range::{Range, minus_infinity};
use super::restrictions::{Restriction, restricted, several};
use super::scripts::Typed;
use super::token::Token;
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::syntax::{Expr, Func};

/// Each sum around a proviso may double its corners.
const MOST_CORNERS: usize = 256;

/// The product over the first `depth` ranges of what was read as a sum.
fn as_product(sum: Expr, depth: usize) -> Result<Expr> {
    match sum {
        _ if depth == 0 => Ok(sum),
        // The two parts of a range with one index left out.
        Expr::Add(parts) => {
            Ok(Expr::Mul(parts.into_iter().map(|part| as_product(part, depth)).collect::<Result<_>>()?))
        }
        Expr::Sum { index, start, end: Some(end), body } => {
            let body = as_product(*body, depth - 1)?;
            let may_end_early = depth == 1;
            let mut inside = if let Expr::Mul(factors) = body { factors } else { vec![body] };
            let is_apart = |factor: &Expr| {
                may_end_early && matches!(factor, Expr::Call(Func::Product, _)) && !factor.uses(&index)
            };
            let later = inside.iter().skip(1).position(is_apart).map_or(inside.len(), |at| at + 1);
            let outside = if inside[later..].iter().any(|factor| factor.uses(&index)) {
                Vec::new()
            } else {
                inside.split_off(later)
            };
            let own =
                Expr::Call(Func::Product, vec![Expr::product(inside).summed(&index, *start, Some(*end))]);
            Ok(Expr::product([vec![own], outside].concat()))
        }
        _ => Err(Error::unsupported("an infinite product")),
    }
}

impl Parser<'_> {
    /// The rest of a sum, after its word or sign.
    pub fn sum(&mut self) -> Result<Expr> {
        self.sum_with_depth().map(|(sum, _)| sum)
    }

    /// The rest of a finite product. It ends before a later product that does not have its index.
    pub fn product(&mut self) -> Result<Expr> {
        let (sum, depth) = self.sum_with_depth()?;
        as_product(sum, depth)
    }

    /// Also returns the number of ranges under this one sign.
    fn sum_with_depth(&mut self) -> Result<(Expr, usize)> {
        let (word, first_proviso) = (self.last_word(), self.provisos.len());
        let (mut bound, mut restrictions) = (None, Vec::new());
        let (ranges, body) = if self.sees_two_arguments() {
            self.sum_as_a_call(&word)?
        } else if self.rest().nth(3) == Some(&Token::Symbol(":")) {
            return Ok((self.root_sum()?, 1));
        } else if let Some(mut index) = self.all_integers() {
            let body = self.body(&mut index)?;
            (vec![Range { index, start: minus_infinity(), end: None }], body)
        } else if let Some(mut limits) = self.several_limits()? {
            let body = self.body(&mut limits.ranges.last_mut().ok_or_else(several)?.index)?;
            restrictions = limits.restrictions;
            bound = limits.bound.filter(|range| body.uses(&range.index));
            (limits.ranges, body)
        } else {
            let mut range = self.limits()?;
            let body = self.body(&mut range.index)?;
            (vec![range], body)
        };
        ranges.iter().rev().try_for_each(|range| self.cover_provisos(first_proviso, range))?;
        let totals = restrictions.iter().filter(|each| matches!(each, Restriction::Total { .. })).count();
        let depth = ranges.len().saturating_sub(totals);
        let has_no_start = ranges.iter().any(|range| range.start == minus_infinity());
        let mut sum = restricted(body, ranges, &restrictions)?;
        if has_no_start {
            sum = self.with_mirrored_halves(&sum);
        }
        self.chains.extend(bound.map(|range| (sum.clone(), range)));
        Ok((sum, depth))
    }

    /// Lets the provisos that a sum's own text has made hold over its range.
    fn cover_provisos(&mut self, first: usize, range: &Range) -> Result<()> {
        for proviso in &mut self.provisos[first..] {
            proviso.cover(&range.index, &range.start, range.end.as_ref());
            check(
                "the number of cases in which a reading must be checked",
                proviso.corner_count(),
                MOST_CORNERS,
            )?;
        }
        Ok(())
    }

    /// A sum from minus infinity has its negative indices turned into positive ones.
    fn with_mirrored_halves(&mut self, expr: &Expr) -> Expr {
        let expr = expr.map(|child| self.with_mirrored_halves(child));
        let Expr::Sum { index, start, end, body } = &expr else { return expr };
        if **start != minus_infinity() {
            return expr;
        }
        let mirrored = body.with(index, &Expr::var(index).negated());
        if let Some(end) = end {
            return mirrored.summed(index, (**end).clone().negated().simplified(), None);
        }
        self.note_a_close_call(
            "a sum over all integers is read as two sums, which must each converge".into(),
        );
        let halves = [((**body).clone(), 0), (mirrored, 1)];
        Expr::Add(halves.map(|(terms, first)| terms.summed(index, Expr::number(first), None)).into())
    }

    pub fn index(&mut self) -> Result<String> {
        let position = self.position();
        match self.advance() {
            Token::Name(name) => Ok(name),
            _ => Err(self.error_at(position, "expected the letter of the index")),
        }
    }

    /// Infinity, with or without a sign and brackets, or else what `finite` reads.
    pub fn end(&mut self, finite: fn(&mut Self) -> Result<Expr>) -> Result<Option<Expr>> {
        let is_opening = |token: &&Token| matches!(token, Token::Symbol("(" | "[" | "{" | "+"));
        if self.rest().take(3).find(|token| !is_opening(token)) != Some(&Token::Infinity) {
            return finite(self).map(Some);
        }
        let close = self.open();
        self.eat("+");
        if self.advance() != Token::Infinity {
            return Err(self.error("expected the upper limit"));
        }
        close.map_or(Ok(()), |close| self.expect(close)).map(|()| None)
    }

    /// `^\infty`, `^n` or `^{n-1}`, if that comes next.
    pub fn upper_script(&mut self) -> Result<Option<Option<Expr>>> {
        let script = |parser: &mut Self| {
            parser.one_digit_script("^", Typed::AllDigits)?.map_or_else(|| parser.primary(), Ok)
        };
        self.eat("^").then(|| self.end(script)).transpose()
    }

    /// `_{k=1}^\infty` in either order, `_{k>=1}`, `_{k=1..n}`, `_{1<=j<k}`, `_k`, or nothing.
    /// The index is empty if none is named.
    fn limits(&mut self) -> Result<Range> {
        let (mut index, mut start, mut end) = (String::new(), None, self.upper_script()?);
        if self.eat("_") {
            let close = self.open();
            if let Token::Number(_) = self.peek() {
                let least = if close.is_some() { self.additive()? } else { self.latex_argument()? };
                start = Some(if self.eat("<") { least.shifted(1) } else { least });
                self.eat("<=");
            }
            if start.is_none() || (close.is_some() && matches!(self.peek(), Token::Name(_))) {
                index = self.index()?;
            }
            if let Some(close) = close {
                self.relation(&mut start, &mut end)?;
                self.expect(close)?;
            }
        }
        let end = self.upper_script()?.or(end);
        if start.is_none() {
            self.note_a_close_call("the sum has no lower limit, and is taken from 1".into());
        } else if end.is_none() {
            self.note_a_close_call("the sum has no upper limit, and is taken to infinity".into());
        }
        Ok(Range { index, start: start.unwrap_or(Expr::number(1)), end: end.flatten() })
    }

    /// What follows the index under the sign.
    fn relation(&mut self, start: &mut Option<Expr>, end: &mut Option<Option<Expr>>) -> Result<()> {
        match ["=", ">=", ">", "<=", "<"].into_iter().find(|relation| self.eat(relation)) {
            None => {}
            Some("<") => *end = Some(self.end(Self::additive)?.map(|bound| bound.shifted(-1))),
            Some("<=") => *end = Some(self.end(Self::additive)?),
            Some(relation) => {
                let least = self.additive()?;
                *start = Some(if relation == ">" { least.shifted(1) } else { least });
                if self.eat("..") {
                    *end = Some(self.end(Self::additive)?);
                } else if relation != "=" {
                    end.get_or_insert(None);
                }
            }
        }
        if self.sees(",") || self.sees(">") || self.sees(">=") || self.sees("<") || self.sees("<=") {
            return Err(several());
        }
        Ok(())
    }

    /// The summand runs on through the later terms that use the index. An empty index is set to its one letter.
    fn body(&mut self, index: &mut String) -> Result<Expr> {
        let mut terms = vec![self.signed(Self::term)?];
        if index.is_empty() {
            let mut names = terms[0].unknowns();
            names.retain(|name| !self.is_parameter(name));
            let [name] = names[..] else {
                return Err(self.error("the sum must name its index, as in _{k>=1}"));
            };
            *index = name.into();
        }
        while (self.sees("+") || self.sees("-")) && self.next_term_uses(index) {
            terms.push(self.signed(Self::term)?);
        }
        Ok(Expr::sum(terms))
    }

    pub fn next_term_uses(&self, index: &str) -> bool {
        for (depth, token) in self.ahead() {
            match token {
                Token::Name(name) if name == index => return true,
                Token::Symbol(")" | "]" | "}" | "+" | "-" | ",") if depth == 0 => return false,
                Token::Sum | Token::Integral => return false,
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
