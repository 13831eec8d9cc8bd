//! Two things set one above the other, and powers with a bar: binomials, Stirling's numbers, factorial powers.

use super::parser::Parser;
use super::token::{Stack, Token};
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func};

fn binomial(top: Expr, bottom: Expr) -> Expr {
    Expr::Call(Func::Binomial, vec![top, bottom])
}

/// The sum of (-1)^(k-j) binomial(k,j) j^n / k! over j = 0..k.
fn subsets(n: Expr, k: Expr, index: &str) -> Expr {
    let j = Expr::var(index);
    let sign = Expr::number(-1).raised(k.clone().minus(j.clone()));
    let term = Expr::Mul(vec![sign, binomial(k.clone(), j.clone()), j.raised(n)]);
    term.summed(index, Expr::number(0), Some(k.clone())).over(Expr::Call(Func::Factorial, vec![k]))
}

/// Schlömilch's formula: with d = n - k, the sum over i = 0..d of
/// (-1)^(d+i) binomial(n-1+i, d+i) binomial(n+d, d-i) subsets(d+i, i).
fn cycles(n: Expr, k: Expr, index: &str, inner_index: &str) -> Expr {
    let (i, d) = (Expr::var(index), n.clone().minus(k));
    let d_plus_i = Expr::Add(vec![d.clone(), i.clone()]);
    let term = Expr::Mul(vec![
        Expr::number(-1).raised(d_plus_i.clone()),
        binomial(Expr::Add(vec![n.clone(), i.clone()]).plus(-1), d_plus_i.clone()),
        binomial(Expr::Add(vec![n, d.clone()]), d.clone().minus(i.clone())),
        subsets(d_plus_i, i, inner_index),
    ]);
    term.summed(index, Expr::number(0), Some(d))
}

impl Parser<'_> {
    pub fn stack(&mut self, kind: Stack, top: Expr, bottom: Expr) -> Result<Expr> {
        if kind == Stack::Binomial {
            return Ok(binomial(top, bottom));
        }
        if !self.is_document() {
            return Err(Error::unsupported("a Stirling number"));
        }
        // No letter that is written has a prime and a number.
        let [outer, inner] = ["i", "j"].map(|letter| format!("{letter}'{}", self.position()));
        self.note("two numbers above each other, in [ ] or { }, are read as Stirling's number".into());
        Ok(if kind == Stack::Subsets {
            subsets(top, bottom, &inner)
        } else {
            cycles(top, bottom, &outer, &inner)
        })
    }

    /// `({n \atop k})` or `[n \atop k]`, if that comes next.
    pub fn bracketed_stack(&mut self) -> Result<Option<Expr>> {
        let kind = match self.peek() {
            Token::Symbol("(") if self.sees_a_set_brace() => Some(Stack::Subsets),
            Token::Symbol(open) => Stack::in_bracket(open),
            _ => None,
        };
        let has_braces = self.rest().nth(1) == Some(&Token::Symbol("{"));
        let depth = (kind.is_some() && self.is_latex())
            .then(|| {
                self.ahead()
                    .take_while(|(depth, _)| *depth > 0)
                    .find(|(_, token)| **token == Token::Symbol("atop"))
            })
            .flatten()
            .map(|(depth, _)| depth);
        let (Some(kind), Some(depth)) = (kind, depth.filter(|depth| *depth <= 1 + i32::from(has_braces)))
        else {
            return Ok(None);
        };
        let closers: Vec<&str> = (0..depth).filter_map(|_| self.open()).collect();
        let top = self.additive()?;
        self.expect("atop")?;
        let bottom = self.additive()?;
        closers.iter().rev().try_for_each(|close| self.expect(close))?;
        self.stack(kind, top, bottom).map(Some)
    }

    /// After `^`: the falling power `x^{\underline n}` or the rising one `x^{\overline n}`, if that comes next.
    pub fn factorial_power(&mut self, base: &Expr) -> Result<Option<Expr>> {
        let has_braces = self.sees("{");
        let is_falling = match self.rest().nth(usize::from(has_braces)) {
            Some(Token::Symbol("underline")) => true,
            Some(Token::Symbol("bar")) => false,
            _ => return Ok(None),
        };
        self.eat("{");
        self.advance();
        let count = self.latex_argument()?;
        if has_braces {
            self.expect("}")?;
        }
        if !is_falling && matches!(&count, Expr::Var(letter) if ["s", "w", "z"].contains(&letter.as_str())) {
            self.note(format!(
                "the bar on the exponent {count} is read as a rising factorial, not as a conjugate"
            ));
        }
        let lowest = if is_falling { base.clone().minus(count.clone()).plus(1) } else { base.clone() };
        Ok(Some(Expr::Call(Func::Pochhammer, vec![lowest, count])))
    }
}
