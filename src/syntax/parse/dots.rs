//! `1 + 1/3 + ... + 1/(2n-1)`: a finite sum that is given by its first terms and its last.

use super::grammar::Parser;
use crate::algebra::Poly;
use crate::error::{Error, Result};
use crate::syntax::{Expr, exact_value};

impl Parser<'_> {
    /// Reads the sign, the dots and the last term, and puts a sum in place of the terms that they continue.
    pub fn fill_in_dots(&mut self, terms: &mut Vec<Expr>) -> Result<()> {
        if self.is_document() {
            return Err(self.error("dots stand for terms that are not written"));
        }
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
