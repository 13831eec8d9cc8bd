//! `1 + 1/3 + ... + 1/(2n-1)`: a finite sum or product that is given by its first terms and its last.

use super::parser::Parser;
use super::token::Token;
use crate::algebra::Poly;
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;

impl Parser<'_> {
    /// Reads the sign, the dots and the last term, and puts a sum in place of the terms that they continue.
    pub fn fill_in_dots(&mut self, terms: &mut Vec<Expr>) -> Result<()> {
        (0..2).for_each(|_| drop(self.advance()));
        let last = (self.sees("+") || self.sees("-")).then(|| self.signed(Self::term)).transpose()?;
        let Some((count, sum)) = last.and_then(|last| continuation(terms, &last)) else {
            return Err(Error::invalid(
                "dots are supported only between at least two numbers and the general term that gives them; write a sum",
            ));
        };
        self.note(format!("the dots are read as {sum}"));
        terms.splice(terms.len() - count.., [sum]);
        Ok(())
    }

    pub fn sees_dots_in_a_product(&self) -> bool {
        matches!(self.rest().take(2).collect::<Vec<_>>()[..], [Token::Symbol("..."), Token::Symbol("(")])
    }

    /// `(n+1)(n+2)...(n+m)`: puts a rising factorial in place of the factors that the dots continue.
    pub fn fill_in_factors(&mut self, factors: &mut Vec<Expr>) -> Result<()> {
        self.advance();
        let last = self.power()?;
        let step = |pair: &[Expr]| {
            Some(difference(&pair[1], &pair[0])?.numer().to_i32_wrapping()).filter(|step| step.abs() == 1)
        };
        let direction = factors.rchunks_exact(2).next().and_then(step);
        let run = factors
            .windows(2)
            .rev()
            .take_while(|pair| direction.is_some() && step(pair) == direction)
            .count();
        if run == 0 || !matches!(last, Expr::Add(_)) {
            return Err(Error::invalid(
                "dots in a product are supported only after two factors that differ by 1",
            ));
        }
        let first = factors.split_off(factors.len() - run - 1).swap_remove(0);
        let (low, high) = if direction == Some(1) { (first, last) } else { (last, first) };
        factors.push(Expr::Call(Func::Pochhammer, vec![low.clone(), high.minus(low).plus(1)]));
        Ok(())
    }
}

/// a - b, if it is an integer whatever their one letter is.
fn difference(a: &Expr, b: &Expr) -> Option<Rational> {
    let gap = a.clone().minus(b.clone());
    let line = gap.as_linear(gap.free_names().first()?).filter(|line| line.degree() == 0)?;
    Some(line.coefficient(0).clone()).filter(|n| n.is_integer() && n.numer().significant_bits() < 8)
}

/// How many of `terms`, at their end, are the first values of `last`, and the sum that they begin.
fn continuation(terms: &[Expr], last: &Expr) -> Option<(usize, Expr)> {
    if let Expr::Neg(size) = last {
        let negated: Vec<Expr> = terms.iter().map(|term| term.clone().negated()).collect();
        return continuation(&negated, size).map(|(count, sum)| (count, sum.negated()));
    }
    let [n] = last.free_names()[..] else { return None };
    let index = if n == "j" { "l" } else { "j" };
    // The index runs to n, or to an argument such as the 2n of 1 + 1/2 + ... + 1/(2n).
    let argument = last.find(&|node| node.uses(n) && node.as_linear(n).is_some())?.as_linear(n)?;
    for end in [Poly::linear(1, 0), argument].into_iter().filter(|end| *end.coefficient(1) >= 1) {
        let slope = end.coefficient(1).clone().recip();
        let body = last
            .with(n, &Expr::polynomial(&Poly::linear(&slope, -slope.clone() * end.coefficient(0)), index));
        let value = |expr: &Expr, j| exact_value(expr, &[(index, j)]).ok().flatten();
        for (count, first) in (2..=terms.len()).rev().flat_map(|count| [1, 0, 2].map(|first| (count, first)))
        {
            let mut pairs = terms[terms.len() - count..].iter().zip(first..);
            if pairs.all(|(term, j)| value(term, 0).is_some_and(|number| Some(number) == value(&body, j))) {
                return Some((
                    count,
                    body.summed(index, Expr::number(first), Some(Expr::polynomial(&end, n))),
                ));
            }
        }
    }
    None
}
