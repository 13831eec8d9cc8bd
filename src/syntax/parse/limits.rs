//! What stands under a summation sign, where it is more than one index with one bound.

use super::parser::Parser;
use super::range::{Range, minus_infinity};
use super::restrictions::{Restriction, several};
use super::token::Token;
use crate::base::error::Result;
use crate::syntax::Expr;

const RELATIONS: [&str; 4] = ["<=", "<", ">=", ">"];

fn range(index: &Expr, start: Expr, end: Option<Expr>) -> Result<Range> {
    let Expr::Var(index) = index else { return Err(several()) };
    Ok(Range { index: index.clone(), start, end })
}

/// What stands under one sign.
pub struct Limits {
    /// The outermost first.
    pub ranges: Vec<Range>,
    /// The highest letter of a chain, with its range if it should turn out to be an index too.
    pub bound: Option<Range>,
    pub restrictions: Vec<Restriction>,
}

impl Parser<'_> {
    /// `_{m,n\ge1}`, `_{m\ge1,n>m}`, `_{1\le i<j\le n}`, `_{m>n>0}` or `_{n\in\mathbb N}`, if one of these comes next.
    pub fn several_limits(&mut self) -> Result<Option<Limits>> {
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
        let has_a_total = matches!(inside[..], [Token::Name(_), Token::Symbol("+"), ..]);
        let is_a_list = has_a_total || count(&[",", "atop", "!=", "odd", "even"]) > 0;
        let is_chain = !is_a_list && (count(&RELATIONS) > 2 || count(&[">", ">="]) == 2);
        if !is_braced || !(is_chain || is_a_list || count(&["in"]) > 0) {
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
            true => trial.advance() == Token::Name(r"\mathbb{Z}".into()) && trial.eat("}"),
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

    fn chain(&mut self) -> Result<Limits> {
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
        let gap = |sign: &str| i32::from(!sign.ends_with('='));
        let (Some(Some(least)), Some(lowest)) = (items.pop(), signs.pop()) else { return Err(several()) };
        let start = least.shifted(gap(lowest));
        let bound = match &items[0] {
            Some(top @ Expr::Var(_)) => {
                Some(range(top, start.clone().shifted(signs.iter().map(|sign| gap(sign)).sum()), None)?)
            }
            _ => None,
        };
        let each = items.windows(2).zip(signs).map(|(pair, sign)| {
            range(
                pair[1].as_ref().ok_or_else(several)?,
                start.clone(),
                pair[0].clone().map(|above| above.shifted(-gap(sign))),
            )
        });
        Ok(Limits { ranges: each.collect::<Result<_>>()?, bound, restrictions: Vec::new() })
    }

    /// Groups such as `m,n\ge1` and restrictions such as `m\ne n`, with commas between them or in rows.
    fn list(&mut self) -> Result<Limits> {
        let (mut ranges, mut restrictions) = (Vec::new(), Vec::new());
        while !self.eat("}") {
            match self.restriction()? {
                Some(restriction) => restrictions.push(restriction),
                None => ranges.extend(self.group_of_indices()?),
            }
            if !(self.eat(",") || self.eat("atop") || self.sees("}")) {
                return Err(several());
            }
            self.eat(",");
        }
        for restriction in &restrictions {
            self.complete(&mut ranges, restriction)?;
        }
        let end = self.upper_script()?.flatten();
        ranges.iter_mut().for_each(|range| range.end = range.end.take().or(end.clone()));
        // An index whose start depends on another lies inside it.
        let indices: Vec<String> = ranges.iter().map(|range| range.index.clone()).collect();
        ranges.sort_by_key(|range| indices.iter().any(|index| range.start.uses(index)));
        for (i, outer) in ranges.iter().enumerate() {
            let repeats = ranges[i + 1..].iter().any(|inner| inner.index == outer.index);
            let left_out = restrictions.iter().filter_map(|restriction| match restriction {
                Restriction::Without { index, value } if *index == outer.index => Some(value),
                _ => None,
            });
            let mut limits = left_out.chain([&outer.start]).chain(&outer.end);
            if repeats || limits.any(|limit| ranges[i..].iter().any(|inner| limit.uses(&inner.index))) {
                return Err(several());
            }
        }
        Ok(Limits { ranges, bound: None, restrictions })
    }

    /// Gives a range to each index that only a restriction names. Of `i \ne j`, the second must be the outer one.
    fn complete(&mut self, ranges: &mut Vec<Range>, restriction: &Restriction) -> Result<()> {
        for index in restriction.indices() {
            if ranges.iter().all(|range| range.index != *index) {
                let least = match restriction {
                    Restriction::Without { .. } => return Err(several()),
                    Restriction::Parity { .. } => 1,
                    Restriction::Total { .. } => 0,
                };
                self.note_a_close_call(format!("{index} has no lower limit, and is taken from {least}"));
                ranges.push(Range { index: index.clone(), start: Expr::number(least), end: None });
            }
        }
        if let Restriction::Without { value, .. } = restriction {
            ranges.sort_by_key(|range| !value.uses(&range.index));
        }
        Ok(())
    }

    /// `1 \le i,j \le n`, after its first number.
    fn indices_between(&mut self, least: Expr) -> Result<Vec<Range>> {
        let start = least.shifted(i32::from(self.advance() == Token::Symbol("<")));
        let mut indices = vec![Expr::Var(self.index()?)];
        while let [Token::Symbol(","), Token::Name(_), Token::Symbol("," | "<" | "<=")] =
            self.rest().take(3).collect::<Vec<_>>()[..]
        {
            self.advance();
            indices.push(Expr::Var(self.index()?));
        }
        let end = match ["<", "<="].into_iter().find(|sign| self.eat(sign)) {
            Some(sign) => self.end(Self::additive)?.map(|end| end.shifted(-i32::from(sign == "<"))),
            None => None,
        };
        indices.iter().map(|index| range(index, start.clone(), end.clone())).collect()
    }

    fn group_of_indices(&mut self) -> Result<Vec<Range>> {
        let mut indices = vec![self.additive()?];
        if indices[0].free_names().is_empty() && (self.sees("<") || self.sees("<=")) {
            return self.indices_between(indices.remove(0));
        }
        while self.eat(",") {
            indices.push(self.additive()?);
        }
        let sign = ["=", ">=", ">", "in"].into_iter().find(|sign| self.eat(sign)).ok_or_else(several)?;
        let least = if self.eat_minus_infinity() { minus_infinity() } else { self.additive()? };
        let start = match (sign, least) {
            ("in", Expr::Var(set)) if set == r"\mathbb{Z}" => minus_infinity(),
            (_, least) if least == minus_infinity() => least,
            ("in", Expr::Var(set)) if set == r"\mathbb{N}" => {
                self.note_a_close_call("the natural numbers are taken from 1".into());
                Expr::number(1)
            }
            ("in", _) => return Err(several()),
            (sign, least) => least.shifted(i32::from(sign == ">")),
        };
        indices.iter().map(|index| range(index, start.clone(), None)).collect()
    }

    /// In `\sum_{m>n>0} 1/(m^2 n)` the m is summed too: it stands in the summand, and nowhere outside such signs.
    pub fn with_tops_of_chains_summed(&mut self, mut expr: Expr) -> Expr {
        let chains = std::mem::take(&mut self.chains);
        let outside = chains.iter().fold(expr.clone(), |expr, (sum, _)| expr.replaced(sum, &Expr::number(0)));
        let free: Vec<String> = expr.free_names().into_iter().map(String::from).collect();
        for (i, (sum, top)) in chains.iter().enumerate() {
            let is_new = chains[..i].iter().all(|(earlier, _)| earlier != sum);
            if is_new
                && free.contains(&top.index)
                && !outside.uses(&top.index)
                && !self.is_parameter(&top.index)
            {
                self.note(format!("{} is read as an index too, which runs to infinity", top.index));
                expr = expr.replaced(sum, &sum.clone().summed(&top.index, top.start.clone(), None));
            }
        }
        expr
    }
}
