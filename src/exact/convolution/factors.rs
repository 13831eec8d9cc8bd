//! The terms of a sum over k as products, each of whose factors depends on k and n through one linear form.

use crate::algebra::{LETTERS, MultiPoly};
use crate::base::error::Result;
use crate::base::limits::{self, check};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

/// What a factor is a function of.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    /// n alone, or nothing.
    Outer,
    /// k + c n.
    Inner(Rational),
}

pub type Product = BTreeMap<Direction, Expr>;

/// A sum of products of factors.
type Expanded = Vec<Vec<Expr>>;

/// Which side of the fraction bar something stands on.
#[derive(Clone, Copy, PartialEq)]
enum Side {
    Above,
    Below,
}

impl Side {
    fn opposite(self) -> Self {
        if self == Self::Above { Self::Below } else { Self::Above }
    }

    fn put(self, factor: Expr) -> Expanded {
        vec![vec![if self == Self::Above { factor } else { Expr::number(1).over(factor) }]]
    }
}

/// The coefficient of each letter in a plainly linear expression. The constant has the empty name.
fn linear_form(expr: &Expr) -> Option<BTreeMap<&str, Rational>> {
    let number = |expr: &Expr| exact_value(expr, &[]).ok().flatten();
    let (inner, factor) = match expr {
        Expr::Var(name) => return Some([(name.as_str(), 1.into())].into()),
        Expr::Add(terms) => {
            let mut total = BTreeMap::<&str, Rational>::new();
            for (letter, c) in
                terms.iter().map(linear_form).collect::<Option<Vec<_>>>()?.into_iter().flatten()
            {
                *total.entry(letter).or_default() += c;
            }
            return Some(total);
        }
        _ if expr.free_names().is_empty() => return Some([("", number(expr)?)].into()),
        Expr::Neg(size) => (&**size, Rational::from(-1)),
        Expr::Div(top, bottom) => (&**top, number(bottom).filter(|c| *c != 0)?.recip()),
        Expr::Mul(factors) => {
            let at = factors.iter().position(|factor| !factor.free_names().is_empty())?;
            (&factors[at], number(&Expr::product([&factors[..at], &factors[at + 1..]].concat()))?)
        }
        _ => return None,
    };
    Some(linear_form(inner)?.into_iter().map(|(letter, c)| (letter, c * &factor)).collect())
}

fn product_of(parts: Vec<Expanded>) -> Result<Expanded> {
    let mut all = vec![Vec::new()];
    for part in parts {
        check("the number of terms in the summand", all.len() * part.len(), limits::SUMMAND_TERMS)?;
        all = all
            .iter()
            .flat_map(|first| part.iter().map(move |second| [&first[..], second].concat()))
            .collect();
        check("the number of factors in a term", all.first().map_or(0, Vec::len), 4 * limits::DEGREE)?;
    }
    Ok(all)
}

/// The two letters. No sum inside the terms may have either as its index.
pub struct Letters<'a> {
    pub k: &'a str,
    pub n: &'a str,
}

impl Letters<'_> {
    pub fn products(&self, body: &Expr) -> Attempt<Vec<Product>> {
        let sorted = |factors: Vec<Expr>| {
            let mut groups = BTreeMap::<Direction, Vec<Expr>>::new();
            for factor in factors {
                groups
                    .entry(self.directions(&factor).pop_first().unwrap_or(Direction::Outer))
                    .or_default()
                    .push(factor);
            }
            groups.into_iter().map(|(direction, all)| (direction, Expr::product(all))).collect()
        };
        Ok(self.expanded(body, Side::Above)?.into_iter().map(sorted).collect())
    }

    /// Those of the largest linear parts of an expression. If there is just one, the whole is a function of it.
    fn directions(&self, expr: &Expr) -> BTreeSet<Direction> {
        let Some(form) = linear_form(expr) else {
            return expr.children().into_iter().flat_map(|child| self.directions(child)).collect();
        };
        let [a, b] = [self.k, self.n].map(|letter| form.get(letter).cloned().unwrap_or_default());
        if a != 0 {
            [Direction::Inner(b / a)].into()
        } else {
            (b != 0).then_some(Direction::Outer).into_iter().collect()
        }
    }

    /// Products are always taken apart, so that the factors of an inner sum that lack its index can come out of it.
    fn expanded(&self, expr: &Expr, side: Side) -> Attempt<Expanded> {
        let is_whole = self.directions(expr).len() <= 1;
        let parts = match expr {
            Expr::Neg(size) => vec![side.put(Expr::number(-1)), self.expanded(size, side)?],
            Expr::Mul(factors) => {
                factors.iter().map(|factor| self.expanded(factor, side)).collect::<Attempt<_>>()?
            }
            Expr::Div(top, bottom) => {
                vec![self.expanded(top, side)?, self.expanded(bottom, side.opposite())?]
            }
            Expr::Pow(base, exponent) => return self.power(expr, base, exponent, side),
            _ if is_whole => return Ok(side.put(expr.clone())),
            Expr::Add(terms) if side == Side::Above => {
                return Ok(terms
                    .iter()
                    .map(|term| self.expanded(term, side))
                    .collect::<Attempt<Vec<_>>>()?
                    .concat());
            }
            Expr::Add(_) => {
                let factors = linear_factors(expr, self.k)?.ok_or_else(|| self.refusal(expr))?;
                factors.into_iter().map(|factor| side.put(factor)).collect()
            }
            Expr::Call(Func::Binomial, arguments) => {
                let factorial = |x: Expr| Expr::Call(Func::Factorial, vec![x]);
                let [a, b] = [&arguments[0], &arguments[1]].map(Expr::clone);
                return self.expanded(
                    &factorial(a.clone()).over(factorial(b.clone()).times(factorial(a.minus(b)))),
                    side,
                );
            }
            Expr::Sum { .. } if side == Side::Above => return self.inner_sum(expr),
            _ => return Err(self.refusal(expr)),
        };
        Ok(product_of(parts)?)
    }

    /// x^(a k + b n) is x^(a k) x^(b n).
    fn power(&self, whole: &Expr, base: &Expr, exponent: &Expr, side: Side) -> Attempt<Expanded> {
        if base.free_names().is_empty()
            && let Some(form) = linear_form(exponent)
        {
            let part = |(letter, c): (&str, Rational)| {
                let letters = (!letter.is_empty()).then(|| Expr::var(letter));
                side.put(base.clone().raised(Expr::term(&c, letters.into_iter().collect(), Vec::new())))
            };
            return Ok(product_of(form.into_iter().map(part).collect())?);
        }
        let is_whole = self.directions(whole).len() <= 1;
        if is_whole && !matches!(base, Expr::Mul(_) | Expr::Div(..) | Expr::Neg(_)) {
            return Ok(side.put(whole.clone()));
        }
        let power =
            exact_value(exponent, &[])?.filter(Rational::is_integer).and_then(|power| power.numer().to_i32());
        let power = power.ok_or_else(|| self.refusal(whole))?;
        check("the degree of the denominator", power.unsigned_abs() as usize, limits::DEGREE)?;
        let once = self.expanded(base, if power < 0 { side.opposite() } else { side })?;
        Ok(product_of(vec![once; power.unsigned_abs() as usize])?)
    }

    /// A sum with its factors in front, as far as they lack its index.
    fn inner_sum(&self, whole: &Expr) -> Attempt<Expanded> {
        let Expr::Sum { index, start, end, body } = whole else { return Err(self.refusal(whole)) };
        let mut products = Vec::new();
        for factors in self.expanded(body, Side::Above)? {
            let (inside, mut outside): (Vec<Expr>, Vec<Expr>) =
                factors.into_iter().partition(|factor| factor.uses(index));
            let sum = Expr::product(inside).summed(index, (**start).clone(), end.as_deref().cloned());
            if self.directions(&sum).len() > 1 {
                return Err(self.refusal(whole));
            }
            outside.push(sum);
            products.push(outside);
        }
        Ok(products)
    }

    fn refusal(&self, factor: &Expr) -> crate::exact::obstacle::Obstacle {
        let Self { k, n } = self;
        out_of_reach(format!(
            "{factor:#} is no product of functions of linear forms, such as {k}, {n} and {k}+{n}"
        ))
    }
}

fn as_polynomial(expr: &Expr, letters: &[&str]) -> Result<Option<MultiPoly>> {
    if let Some(value) = exact_value(expr, &[])? {
        return Ok(Some(MultiPoly::constant(value)));
    }
    let operands = match expr {
        Expr::Var(name) => {
            return Ok(letters.iter().position(|letter| letter == name).map(MultiPoly::letter));
        }
        Expr::Add(all) | Expr::Mul(all) => all.clone(),
        Expr::Neg(size) => vec![Expr::number(-1), (**size).clone()],
        Expr::Pow(base, exponent) => match &**exponent {
            Expr::Int(power) if *power <= limits::DEGREE => vec![(**base).clone(); power.to_usize_wrapping()],
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let is_a_sum = matches!(expr, Expr::Add(_));
    let mut total = MultiPoly::constant(u32::from(!is_a_sum));
    for operand in &operands {
        let Some(next) = as_polynomial(operand, letters)? else { return Ok(None) };
        total = if is_a_sum { total.plus(&next) } else { total.times(&next)? };
    }
    Ok(Some(total))
}

/// The factors of a polynomial that was multiplied out, such as k^2 n + k n^2, if all are linear.
fn linear_factors(expr: &Expr, k: &str) -> Result<Option<Vec<Expr>>> {
    let letters: Vec<&str> = [k]
        .into_iter()
        .chain(expr.free_names().into_iter().filter(|name| *name != k))
        .take(LETTERS)
        .collect();
    let Some(polynomial) = as_polynomial(expr, &letters)?.filter(|polynomial| !polynomial.is_zero()) else {
        return Ok(None);
    };
    let powers = |exponents: &[u32]| -> Vec<Expr> {
        letters
            .iter()
            .zip(exponents)
            .flat_map(|(letter, power)| vec![Expr::var(letter); *power as usize])
            .collect()
    };
    let (scale, exponents, mut rest) = polynomial.primitive();
    let mut factors = powers(&exponents);
    let roots = if rest.degree(0) > 0 { rest.linear_factors()?.unwrap_or_default() } else { Vec::new() };
    for (a, b) in roots {
        let factor = a.times(&MultiPoly::letter(0))?.plus(&b).primitive().2;
        while let Some(quotient) = rest.divided(&factor).filter(|_| factor.degree(0) > 0) {
            rest = quotient;
            factors.push(Expr::sum(
                factor.terms().map(|(exponents, c)| Expr::term(c, powers(exponents), Vec::new())).collect(),
            ));
        }
    }
    let [(exponents, c)] = rest.terms().collect::<Vec<_>>()[..] else { return Ok(None) };
    factors.extend(powers(exponents).into_iter().chain([Expr::number(scale * c)]));
    Ok(factors.iter().all(|factor| linear_form(factor).is_some()).then_some(factors))
}
