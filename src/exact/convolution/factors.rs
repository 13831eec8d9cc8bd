//! The terms of a sum over k as products, each of whose factors depends on k and n through one linear form.

use super::linear::{linear_factors, linear_form};
use crate::base::error::Result;
use crate::base::limits::{self, check};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::sums::Line;
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;
use std::cell::Cell;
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
    k: &'a str,
    n: &'a str,
    /// The range of k.
    first: Line,
    last: Option<Line>,
    /// The forms of the factors that are no polynomials. A polynomial in any other is multiplied out.
    needed: BTreeSet<Direction>,
    /// The products are the terms for n from here on.
    pub from: Cell<i64>,
}

impl<'a> Letters<'a> {
    pub fn new([k, n]: [&'a str; 2], first: Line, last: Option<Line>) -> Self {
        let needed = [Direction::Outer, Direction::Inner(0.into())].into();
        Self { k, n, first, last, needed, from: 0.into() }
    }

    pub fn products(&mut self, body: &Expr) -> Attempt<Vec<Product>> {
        self.note_the_needed(body);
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

    fn note_the_needed(&mut self, expr: &Expr) {
        match expr {
            Expr::Var(_) | Expr::Add(_) | Expr::Mul(_) | Expr::Neg(_) if linear_form(expr).is_some() => {}
            Expr::Add(_) | Expr::Mul(_) | Expr::Neg(_) => {
                expr.children().into_iter().for_each(|child| self.note_the_needed(child))
            }
            Expr::Pow(base, exponent) if matches!(**exponent, Expr::Int(_)) => self.note_the_needed(base),
            Expr::Div(top, bottom) => {
                self.note_the_needed(top);
                self.needed.append(&mut self.directions(bottom));
            }
            _ => self.needed.append(&mut self.directions(expr)),
        }
    }

    /// Whether an expression can stay one factor.
    fn is_whole(&self, expr: &Expr, side: Side) -> bool {
        let directions = self.directions(expr);
        directions.len() <= 1
            && (side == Side::Below
                || directions.is_subset(&self.needed)
                || matches!(expr, Expr::Call(..) | Expr::Sum { .. }))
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
        let parts = match expr {
            Expr::Neg(size) => vec![side.put(Expr::number(-1)), self.expanded(size, side)?],
            Expr::Mul(factors) => {
                factors.iter().map(|factor| self.expanded(factor, side)).collect::<Attempt<_>>()?
            }
            Expr::Div(top, bottom) => {
                vec![self.expanded(top, side)?, self.expanded(bottom, side.opposite())?]
            }
            Expr::Pow(base, exponent) => return self.power(expr, base, exponent, side),
            _ if self.is_whole(expr, side) => return Ok(side.put(expr.clone())),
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
        if self.is_whole(whole, side) && !matches!(base, Expr::Mul(_) | Expr::Div(..) | Expr::Neg(_)) {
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
            if self.directions(&sum).len() <= 1 {
                outside.push(sum);
                products.push(outside);
                continue;
            }
            let parts = self.as_a_difference(&sum).ok_or_else(|| self.refusal(whole))?;
            products.extend(parts.into_iter().map(|part| [outside.clone(), part].concat()));
        }
        Ok(products)
    }

    /// An inner sum whose terms lose k and n when its index is moved, as the sum up to its end less that before its start.
    /// For example, the sum of 1/(k + j) over j = 1..n is H(k + n) - H(k).
    fn as_a_difference(&self, sum: &Expr) -> Option<Expanded> {
        let Expr::Sum { index: j, start, end, body } = sum else { return None };
        let is_mixed =
            |node: &Expr| node.uses(j) && linear_form(node).is_some() && !self.directions(node).is_empty();
        let mut shift = Expr::number(0);
        if let Some(mixed) = body.find(&is_mixed) {
            let of_j = linear_form(mixed)?.remove(j.as_str()).filter(|c| *c != 0)?;
            let part = |letter: &str| {
                Some(Expr::var(letter).times(Expr::number(linear_form(mixed)?.remove(letter)? / &of_j)))
            };
            shift = Expr::sum([self.k, self.n].into_iter().filter_map(part).collect());
        }
        if !self.directions(&body.with(j, &Expr::var(j).minus(shift.clone()))).is_empty() {
            return None;
        }
        let terms = body.with_values(&[(self.k, 0), (self.n, 0)]);
        let moved = |limit: &Expr| Expr::Add(vec![limit.clone(), shift.clone()]);
        let (start, Some(end)) = (moved(start), end.as_deref().map(moved)) else {
            return Some(vec![vec![terms.summed(j, moved(start), None)]]);
        };
        // An empty sum is 0, and no difference, if its end lies more than 1 before its start.
        self.require_positive(&end.clone().minus(start.clone()).plus(2))?;
        let lowest = self
            .at_the_ends(&start)?
            .into_iter()
            .filter(|line| line.slope == 0)
            .map(|line| line.offset)
            .min()
            .unwrap_or(1);
        self.require_positive(&start.clone().plus(1 - lowest))?;
        let up_to = |end: Expr| terms.clone().summed(j, Expr::number(lowest), Some(end));
        Some(vec![vec![up_to(end)], vec![Expr::number(-1), up_to(start.plus(-1))]])
    }

    /// A form with integer coefficients at the ends of the range of k. `None` if it has other letters, or falls without end.
    fn at_the_ends(&self, expr: &Expr) -> Option<Vec<Line>> {
        let mut form = linear_form(expr)?;
        let mut integer = |letter| {
            Some(form.remove(letter).unwrap_or_default())
                .filter(Rational::is_integer)?
                .numer()
                .to_i32()
                .map(i64::from)
        };
        let (a, b, c) = (integer(self.k)?, integer(self.n)?, integer("")?);
        let at = |k: Line| Line::new(a * k.slope + b, a * k.offset + c);
        (form.is_empty() && (a >= 0 || self.last.is_some()))
            .then(|| [self.first].into_iter().chain(self.last).map(at).collect())
    }

    /// Raises `from` to where the form is positive throughout the range, if there is such an n.
    fn require_positive(&self, expr: &Expr) -> Option<()> {
        for line in self.at_the_ends(expr)? {
            if line.slope < 0 || (line.slope == 0 && line.offset < 1) {
                return None;
            }
            if line.slope > 0 {
                self.from.set(self.from.get().max(line.reaches(1)));
            }
        }
        Some(())
    }

    fn refusal(&self, factor: &Expr) -> crate::exact::obstacle::Obstacle {
        let Self { k, n, .. } = self;
        out_of_reach(format!(
            "{factor:#} is no product of functions of linear forms, such as {k}, {n} and {k}+{n}"
        ))
    }
}
