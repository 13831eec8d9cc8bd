//! What stands under a summation sign, where it is more than one index with one bound.

use super::grammar::Parser;
use super::lexer::Token;
use super::sums::Range;
use crate::error::{Error, Result};
use crate::syntax::Expr;

const RELATIONS: [&str; 4] = ["<=", "<", ">=", ">"];

fn range(index: &Expr, start: Expr, end: Option<Expr>) -> Result<Range> {
    let Expr::Var(index) = index else { return Err(several()) };
    Ok(Range { index: index.clone(), start, end })
}

pub fn several() -> Error {
    Error::unsupported("a summation sign with such conditions")
}

impl Parser<'_> {
    /// The ranges of `_{m,n\ge1}`, `_{1\le i<j\le n}`, `_{m>n>0}` or `_{n\in\mathbb N}`, the outermost first, if
    /// one of these comes next. The highest letter of a chain is a bound, not an index.
    pub fn several_limits(&mut self) -> Result<Option<Vec<Range>>> {
        let is_braced = self.rest().take(2).eq(&[Token::Symbol("_"), Token::Symbol("{")]);
        let inside: Vec<&Token> = self
            .ahead()
            .skip(1)
            .take_while(|(depth, _)| *depth > 0)
            .filter(|(depth, _)| *depth == 1)
            .map(|(_, token)| token)
            .collect();
        let count = |marks: &[&str]| {
            inside.iter().filter(|token| matches!(token, Token::Symbol(mark) if marks.contains(mark))).count()
        };
        let is_chain = count(&RELATIONS) > 2 || count(&[">", ">="]) == 2;
        if !is_braced || !(is_chain || count(&[",", "in"]) > 0) {
            return Ok(None);
        }
        (0..2).for_each(|_| drop(self.advance()));
        if is_chain { self.chain() } else { self.list() }.map(Some)
    }

    /// Passes `_{n\in\mathbb Z}` or `_{n=-\infty}^\infty`, if that comes next, and returns the index.
    pub fn all_integers(&mut self) -> Option<String> {
        let mut trial = self.clone();
        let (true, Token::Name(index)) = (trial.eat("_") && trial.eat("{"), trial.advance()) else {
            return None;
        };
        let is_whole = match trial.eat("in") {
            true => trial.advance() == Token::Name("bbZ".into()) && trial.eat("}"),
            false => {
                trial.eat("=")
                    && trial.eat("-")
                    && trial.advance() == Token::Infinity
                    && trial.eat("}")
                    && trial.upper_script() == Ok(Some(None))
            }
        };
        is_whole.then(|| *self = trial).map(|()| index)
    }

    fn chain(&mut self) -> Result<Vec<Range>> {
        let (mut items, mut signs) = (vec![self.end(Self::additive)?], Vec::new());
        while let Some(sign) = RELATIONS.into_iter().find(|sign| self.eat(sign)) {
            signs.push(sign);
            items.push(self.end(Self::additive)?);
        }
        if !self.eat("}") {
            return Err(several());
        }
        if signs.iter().all(|sign| sign.starts_with('<')) {
            items.reverse();
            signs.reverse();
        } else if signs.iter().any(|sign| sign.starts_with('<')) {
            return Err(several());
        }
        if let Some(Expr::Var(top)) = items[0].as_ref().filter(|_| !self.is_document()) {
            self.note(format!(
                "{top} is read as the bound of an inner sum; if no sign sums over it, it runs from --from"
            ));
        }
        let gap = |sign: &str| i32::from(!sign.ends_with('='));
        let (Some(Some(least)), Some(lowest)) = (items.pop(), signs.pop()) else { return Err(several()) };
        let start = least.plus(gap(lowest));
        let each = items.windows(2).zip(signs).map(|(pair, sign)| {
            range(
                pair[1].as_ref().ok_or_else(several)?,
                start.clone(),
                pair[0].clone().map(|above| above.plus(-gap(sign))),
            )
        });
        each.collect()
    }

    fn list(&mut self) -> Result<Vec<Range>> {
        let mut indices = vec![self.additive()?];
        while self.eat(",") {
            indices.push(self.additive()?);
        }
        let sign = ["=", ">=", ">", "in"].into_iter().find(|sign| self.eat(sign)).ok_or_else(several)?;
        let start = match (sign, self.additive()?) {
            ("in", Expr::Var(set)) if set == "bbN" => {
                self.note("the natural numbers are taken from 1".into());
                Expr::number(1)
            }
            ("in", _) => return Err(several()),
            (sign, least) => least.plus(i32::from(sign == ">")),
        };
        if !self.eat("}") {
            return Err(several());
        }
        let end = self.upper_script()?.flatten();
        indices.iter().map(|index| range(index, start.clone(), end.clone())).collect()
    }
}
