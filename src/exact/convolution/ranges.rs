//! Cutting the range of a sum into regions in which every factor is in the ring.
//!
//! The range is cut where a form k + c n changes its sign. In each part, a factor is a sequence in the size m of its
//! form, and is in the ring from some m on. The few terms with a smaller m lie on lines k = a n + b, and are read as typed.

use super::factors::{Direction, Letters, Product};
use super::recurrences::Solver;
use super::region::{Form, Region};
use super::{convergence, open_sums};
use crate::algebra::Poly;
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::record::Step;
use crate::exact::sums::{Eventual, Line, Terms, denominators};
use crate::series::{Entangled, Grouped, Resolver};
use crate::syntax::Expr;
use rug::Integer;
use std::collections::BTreeSet;

/// The most terms that are read one by one at an end of a range.
const MOST_SINGLE_TERMS: i64 = 200;
/// The most that two forms may differ by, in multiples of n. A recurrence moves the nested sums that far.
const GREATEST_SPREAD: i64 = 12;

pub enum Outcome {
    Summed(Eventual),
    NeedsStride(u32),
}

pub struct Reading<'a> {
    sum: &'a Entangled,
    k: String,
    body: Expr,
    ring: Terms<'a>,
    resolver: Resolver,
    /// One case of each infinite sum in the terms.
    pub tails: Vec<Expr>,
    pub lemmas: Vec<Step>,
}

/// The expression with a prime on each index that is also the name of one around it.
fn without_hiding(expr: &Expr, around: &[&str]) -> Expr {
    let Expr::Sum { index, start, end, body } = expr else {
        return expr.map(|child| without_hiding(child, around));
    };
    let own = if around.contains(&index.as_str()) {
        format!("{index}{}", "'".repeat(around.len()))
    } else {
        index.clone()
    };
    let body = without_hiding(&body.with(index, &Expr::var(&own)), &[around, &[&own]].concat());
    body.summed(&own, without_hiding(start, around), end.as_ref().map(|end| without_hiding(end, around)))
}

fn line_of(limit: &Poly) -> Line {
    let [offset, slope] = [0, 1].map(|i| limit.coefficient(i).numer().to_i64_wrapping());
    Line::new(slope, offset)
}

/// A product in one part of the range: its factor in n, and one for each form.
struct Read {
    outer: Eventual,
    factors: Vec<Eventual>,
}

impl<'a> Reading<'a> {
    pub fn new(sum: &'a Entangled, ring: Terms<'a>, resolver: Resolver) -> Self {
        let (k, body) = match without_hiding(&sum.whole, &[&sum.outer]) {
            Expr::Sum { index, body, .. } => (index, *body),
            other => (String::new(), other),
        };
        Self { sum, k, body, ring, resolver, tails: Vec::new(), lemmas: Vec::new() }
    }

    pub fn total(&mut self) -> Attempt<Outcome> {
        let (mut first, last) = (line_of(&self.sum.start), self.sum.end.as_ref().map(line_of));
        let mut letters = Letters::new([&self.k, &self.sum.outer], first, last);
        let products = letters.products(&self.body)?;
        let mut parts = vec![Eventual::zero_from(letters.from.get())];
        let inner =
            |direction: &Direction| if let Direction::Inner(c) = direction { Some(c.clone()) } else { None };
        let mut directions: BTreeSet<_> = products.iter().flat_map(Product::keys).filter_map(inner).collect();
        if directions.is_empty() {
            directions.insert(0.into());
        }
        let stride = directions.iter().fold(Integer::from(1), |all, c| all.lcm(c.denom()));
        if stride > 1 {
            return Ok(Outcome::NeedsStride(stride.to_u32().unwrap_or(u32::MAX)));
        }
        for c in &directions {
            stay_within(
                "the size of a coefficient in a linear form",
                c.clone().abs(),
                GREATEST_SPREAD.into(),
            )?;
        }
        let slopes: Vec<i64> = directions.iter().map(|c| c.numer().to_i64_wrapping()).collect();

        for zero in slopes.iter().rev().map(|c| Line::new(-c, 0)) {
            if zero.slope > first.slope && last.is_none_or(|last| zero.slope < last.slope) {
                parts.push(self.between(first, Some(zero.plus(-1)), &slopes, &products)?);
                first = zero;
            }
        }
        parts.push(self.between(first, last, &slopes, &products)?);
        Ok(Outcome::Summed(parts.into_iter().sum()))
    }

    /// An expression in one letter, in the ring.
    fn sequence_of(&mut self, expr: &Expr, letter: &str) -> Attempt<Eventual> {
        let Grouped { parts, first, tails, .. } = Grouped::read(expr, letter, 1, Some(self.resolver))?;
        let [summand] = &parts[..] else {
            return Err(out_of_reach("a factor of its terms depends on a residue class"));
        };
        self.tails.extend(tails);
        self.ring.eventually(summand, first)
    }

    /// The terms at k = `first`, `first` + 1, ..., `count` of them.
    fn single_terms(&mut self, first: Line, count: i64) -> Attempt<Eventual> {
        stay_within("the number of terms that must be taken one by one", count, MOST_SINGLE_TERMS)?;
        let n = self.sum.outer.as_str();
        let mut terms = Vec::new();
        for k in (0..count).map(|i| first.plus(i).to_expr(n)) {
            let term = self.sequence_of(&self.body.with(&self.k, &k).simplified(), n);
            terms.push(term.map_err(|obstacle| obstacle.at(format!("at {} = {k}", self.k)))?);
        }
        Ok(terms.into_iter().sum())
    }

    fn read(&mut self, product: &Product, slopes: &[i64], signs: &[i64]) -> Attempt<Read> {
        let (k, n) = (self.k.clone(), self.sum.outer.as_str());
        let factor = |direction| product.get(&direction).cloned().unwrap_or(Expr::number(1));
        let mut factors = Vec::new();
        for (&c, &sign) in slopes.iter().zip(signs) {
            // A function of k + c n is known from its values at n = 0.
            let in_its_size = factor(Direction::Inner(c.into()))
                .with_values(&[(n, 0)])
                .with(&k, &Line::new(sign, 0).to_expr(&k));
            factors.push(self.sequence_of(&in_its_size, &k)?);
        }
        Ok(Read { outer: self.sequence_of(&factor(Direction::Outer).with_values(&[(&k, 0)]), n)?, factors })
    }

    /// The sum over a part of the range in which no form k + c n changes its sign, for c among `slopes`.
    fn between(
        &mut self,
        first: Line,
        last: Option<Line>,
        slopes: &[i64],
        products: &[Product],
    ) -> Attempt<Eventual> {
        if let Some(last) = last.filter(|last| last.slope <= first.slope) {
            let lack = Line::new(first.slope - last.slope, first.offset - last.offset - 1);
            return if lack.slope == 0 {
                self.single_terms(first, -lack.offset)
            } else {
                Ok(Eventual::zero_from(lack.reaches(0)))
            };
        }
        let signs: Vec<i64> = slopes.iter().map(|c| if first.slope + c >= 0 { 1 } else { -1 }).collect();
        let read =
            products.iter().map(|product| self.read(product, slopes, &signs)).collect::<Attempt<Vec<_>>>()?;
        let forms: Vec<Form> =
            slopes.iter().zip(&signs).map(|(c, &sign)| Form { sign, slope: sign * c }).collect();
        // A recurrence moves a form by at most the spread, and its nested sums must then still have a term.
        let margin = (slopes[slopes.len() - 1] - slopes[0] + 1).max(2);
        let least =
            |i: usize| read.iter().map(|product| least_size(&product.factors[i])).fold(margin, i64::max);
        let region = Region::within(first, last, forms, &(0..slopes.len()).map(least).collect::<Vec<_>>());

        let mut parts = vec![self.single_terms(first, region.first.offset - first.offset)?];
        if let Some((own, last)) = region.last.zip(last) {
            parts.push(self.single_terms(own.plus(1), last.offset - own.offset)?);
        }
        parts.push(self.over_a_region(region, read)?);
        Ok(parts.into_iter().sum())
    }

    fn over_a_region(&mut self, typed: Region, read: Vec<Read>) -> Attempt<Eventual> {
        let mut parts = vec![Eventual::zero_from(typed.from)];
        let (region, order, scale) = typed.in_standard_form();
        let mut split = Vec::new();
        for Read { outer, factors } in read {
            let factors: Vec<_> = order.iter().map(|&i| factors[i].sequence.clone()).collect();
            split.push((outer, region.split(&factors)?));
        }
        if region.last.is_none() {
            convergence::check(&region, &split, &mut self.ring, &self.sum.whole, &self.k)?;
        }
        let mut solver = Solver::new(&region, &mut self.ring);
        let totals = split.iter().map(|(_, terms)| solver.total(terms)).collect::<Attempt<Vec<_>>>()?;
        self.lemmas.extend(solver.lemmas(&self.sum.outer)?);
        for ((outer, _), total) in split.iter().zip(totals) {
            parts.push(outer.times(&open_sums::along(
                &mut self.ring.summation,
                &total,
                Line::new(scale, 0),
            )?));
        }
        Ok(parts.into_iter().sum())
    }
}

/// The least m at which a factor is in the ring, and lies at least 1 past each of its poles.
fn least_size(factor: &Eventual) -> i64 {
    let past = |z: rug::Rational| (1u32 - z).ceil().numer().to_i64_wrapping();
    denominators(&factor.sequence).into_iter().map(past).fold(factor.from, i64::max)
}
