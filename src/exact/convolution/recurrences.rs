//! The sum S(n) of a simple term f(n,k) over a region, by a recurrence of the first order.
//!
//! Take f(n-1, k+t), with the t that keeps the form of its fraction fixed. Its sum over the region is S(n-1), but for a few
//! terms at the ends. It is also c(n) f(n,k) plus simpler terms, since moving a nested sum leaves shallower ones. So
//!
//! ```text
//! c(n) S(n) - S(n-1) = terms at the ends - the sum of the simpler terms.
//! ```
//!
//! Without factorials c is a constant. With 1/(k! (n-k)!) it is linear, and the simpler terms include the next lower power of the pole.

use super::fractions::Fraction;
use super::open_sums::{self, N};
use super::region::{Form, Region, Simple, Split};
use crate::algebra::RationalFn;
use crate::base::error::Error;
use crate::exact::obstacle::{Attempt, stay_within};
use crate::exact::record::Step;
use crate::exact::sums::{
    Eventual, Line, Partly, Sequence, Terms, constant_at_infinity, denominators, in_letter,
};
use crate::formula::{Formula, unit_part};
use crate::series::Hypergeometric;
use crate::syntax::Expr;
use indexmap::IndexMap;
use rug::Rational;
use rug::ops::Pow;

/// The most simple terms that one sum may need, and their greatest depth. Past either it would take minutes.
const MOST_TERMS: usize = 1500;
const DEEPEST: usize = 7;

pub struct Solver<'a, 'b> {
    region: &'a Region,
    ring: &'a mut Terms<'b>,
    /// Each after those that it rests on.
    known: IndexMap<Simple, Eventual>,
}

/// The least n from which an indefinite sum of these terms has them as its differences past n.
fn past_poles(terms: &Sequence) -> i64 {
    denominators(terms).into_iter().map(|z| (-z).ceil().numer().to_i64_wrapping()).fold(1, i64::max)
}

/// h(n) and 1/h(n), where c(n) h(n) = `weight` h(n-1). For c = a (n + z), h is (`weight`/a)^n / Gamma(n + z + 1).
fn homogeneous_solution(c: &RationalFn, weight: &Rational) -> [Sequence; 2] {
    let mut factor = Hypergeometric { ratio: weight / c.leading(), ..Hypergeometric::default() };
    let mut rational = RationalFn::from(Rational::from(1));
    if let [(line, _)] = c.factors() {
        let after = line.mean_shift() + 1u32;
        let unit = unit_part(&after);
        let steps = (after - &unit).numer().to_i32_wrapping();
        for i in steps.min(0)..steps.max(0) {
            rational = rational.mul(&RationalFn::linear_power(1, unit.clone() + i, -steps.signum()));
        }
        factor.rising.insert(unit, -1);
    }
    [
        Sequence::hypergeometric(factor.clone(), rational.clone()),
        Sequence::hypergeometric(factor.inverse(), rational.pow(-1)),
    ]
}

impl<'a, 'b> Solver<'a, 'b> {
    pub fn new(region: &'a Region, ring: &'a mut Terms<'b>) -> Self {
        Self { region, ring, known: IndexMap::new() }
    }

    pub fn total(&mut self, split: &Split) -> Attempt<Eventual> {
        let mut parts = vec![Eventual::zero_from(split.from.max(self.region.from))];
        for (simple, coefficient) in split.terms.terms() {
            let Eventual { sequence, from } = self.sum_of(simple)?;
            parts.push(Eventual { sequence: sequence.times(coefficient), from });
        }
        Ok(parts.into_iter().sum())
    }

    fn sum_of(&mut self, term: &Simple) -> Attempt<Eventual> {
        if let Some(known) = self.known.get(term) {
            return Ok(known.clone());
        }
        stay_within("the number of sums in its recurrences", self.known.len(), MOST_TERMS)?;
        stay_within("the depth of its nested sums", term.nests.iter().map(Vec::len).sum(), DEEPEST)?;
        let own = term.fraction.form();
        let has_one_form = term.nests.iter().enumerate().all(|(i, nest)| i == own || nest.is_empty());
        let Form { sign, slope } = self.region.forms[own];
        let sum = match term.fraction {
            _ if has_one_form && !term.has_factorials => self.in_one_form(term)?,
            // This is Pascal's rule: (n - k) f and k f add up to n f.
            Fraction::Power(0) if term.has_factorials => {
                self.by_recurrence(term, &[(0, 1.into()), (-1, term.ratio.clone())])?
            }
            Fraction::Power(_) if term.has_factorials => self.with_a_lower_power(term)?,
            _ => self.by_recurrence(term, &[(sign * slope, 1.into())])?,
        };
        Ok(self.known.entry(term.clone()).or_insert(sum).clone())
    }

    fn along(&mut self, factor: &Sequence, line: Line) -> Attempt<Eventual> {
        self.ring.summation.along(&Eventual::of(factor.clone()), line)
    }

    /// A sum over its one form m, where x^k is x^(sign m) x^(-sign slope n).
    fn in_one_form(&mut self, term: &Simple) -> Attempt<Eventual> {
        let form = self.region.forms[term.fraction.form()];
        let ratio = term.ratio.clone().pow(form.sign as i32);
        let terms = Sequence::of_nest(&term.nests[term.fraction.form()])
            .times_elementary(&ratio, &term.fraction.function());
        let sums = self.ring.summation.indefinite_sum(terms)?;
        let (mut first, mut last) =
            (form.along(self.region.first), self.region.last.map(|last| form.along(last)));
        if let Some(last) = last.as_mut().filter(|_| form.sign < 0) {
            std::mem::swap(&mut first, last);
        }
        let upper = match last {
            Some(last) => self.along(&sums, last)?,
            None => Eventual::of((&self.limit(&sums)?).into()),
        };
        let parts = [
            upper,
            self.along(&sums, first.plus(-1))?.times_number(-1),
            Eventual::zero_from(self.region.from),
        ];
        let in_n = Sequence::elementary(ratio.pow(-form.slope as i32), Rational::from(1).into());
        Ok(parts.into_iter().sum::<Eventual>().times(&Eventual::of(in_n)))
    }

    fn limit(&mut self, sums: &Sequence) -> Attempt<Formula> {
        Ok(constant_at_infinity(sums, &mut self.ring.summation, self.ring.record)?.formula)
    }

    /// With 1/k!, the term f(n,k) is g(n-1, k-1) for a g that has a lower power of k.
    fn with_a_lower_power(&mut self, term: &Simple) -> Attempt<Eventual> {
        let mut g = term.factors();
        g[0] = self.along(&g[0], Line::new(1, 1))?.sequence;
        let total = self.total(&self.region.split(&g)?)?;
        Ok([open_sums::along(&mut self.ring.summation, &total, Line::new(1, -1))?, self.ends(&g, -1)?]
            .into_iter()
            .sum())
    }

    /// The sum of f(n-1, k+t) over the region at n, less the sum of f(n-1, k) over the region at n - 1.
    fn ends(&mut self, f: &[Sequence], t: i64) -> Attempt<Eventual> {
        let (first, last) = (self.region.first, self.region.last);
        let mut parts = vec![Eventual::zero_from(self.region.from + 1)];
        // Each end is given by the first k past it, at n - 1. It has moved up by its slope and by t.
        for (end, sign) in [(first, -1)].into_iter().chain(last.map(|last| (last.plus(1), 1))) {
            let moved = end.slope + t;
            for i in moved.min(0)..moved.max(0) {
                let k = end.plus(i - end.slope);
                let mut product = Eventual::of(Sequence::of_nest(&[]).times_number(sign * moved.signum()));
                for (factor, form) in f.iter().zip(&self.region.forms) {
                    product = product.times(&self.along(factor, form.along(k).plus(-form.slope))?);
                }
                parts.push(product);
            }
        }
        Ok(parts.into_iter().sum())
    }

    /// By the total of the relations for several t, each with its weight.
    fn by_recurrence(&mut self, term: &Simple, moves: &[(i64, Rational)]) -> Attempt<Eventual> {
        let f = term.factors();
        let (mut moved_terms, mut from, mut right_side) = (Vec::new(), 0, Vec::new());
        for (t, weight) in moves {
            let mut moved = Vec::new();
            for (factor, form) in f.iter().zip(&self.region.forms) {
                moved.push(self.along(factor, Line::new(1, form.sign * t - form.slope))?.sequence);
            }
            let split = self.region.split(&moved)?;
            from = split.from.max(from);
            moved_terms.extend(split.terms.into_iter().map(|(simple, c)| (simple, c.times_number(weight))));
            right_side.push(self.ends(&f, *t)?.times_number(weight));
        }
        let (own, simpler): (Vec<_>, Vec<_>) =
            moved_terms.into_iter().partition(|(simple, _)| simple == term);
        right_side.push(self.total(&Split { terms: simpler.into_iter().collect(), from })?.times_number(-1));
        let own: Sequence = own.into_iter().map(|(_, c)| c).sum();
        let [(_, c)] = own.terms().collect::<Vec<_>>()[..] else {
            return Err(Error::Internal("a recurrence has lost its leading term".into()).into());
        };
        self.solve(term, c, &moves.iter().map(|(_, weight)| weight).sum(), &right_side.into_iter().sum())
    }

    /// The S with c(n) S(n) - `weight` S(n-1) = g(n). It is h times a sum of g/(c h), whose constant is fixed at one n.
    fn solve(&mut self, term: &Simple, c: &RationalFn, weight: &Rational, g: &Eventual) -> Attempt<Eventual> {
        let over_c = Eventual::of(Sequence::elementary(1.into(), c.clone().pow(-1)));
        let right_side = g.times(&over_c);
        if *weight == 0 {
            return Ok(right_side);
        }
        let [h, inverse] = homogeneous_solution(c, weight).map(Eventual::of);
        let terms = right_side.sequence.times(&inverse.sequence);
        let first = [right_side.from - 1, h.from, inverse.from, past_poles(&terms)]
            .into_iter()
            .fold(self.region.from, i64::max);
        let (closed, open) = open_sums::parted(terms);
        let Partly { sum: sums, rest } = self.ring.summation.as_far_as_it_goes(closed)?;
        let first = first.max(Eventual::of(sums.clone()).from).max(Eventual::of(rest.clone()).from - 1);
        let left_over = open_sums::sum_past(&rest.plus(open), first, self.known.len())?;
        let constant = &(&self.value_at(term, first)? * &inverse.sequence.at(first)) - &sums.at(first);
        Ok(Eventual {
            sequence: sums.plus((&constant).into()).plus(left_over).times(&h.sequence),
            from: first,
        })
    }

    /// S(n) at one n. An infinite sum is then an ordinary one, less its powers of log k + gamma.
    fn value_at(&mut self, term: &Simple, n: i64) -> Attempt<Formula> {
        let (factors, region) = (term.factors(), self.region);
        let first = region.first.at(n);
        if let Some(last) = region.last {
            let at = |k: i64| {
                let values = factors
                    .iter()
                    .zip(&region.forms)
                    .map(|(factor, form)| factor.at(form.sign * k + form.slope * n));
                values.fold(Formula::constant(1), |product, value| &product * &value)
            };
            return Ok((first..=last.at(n)).map(at).sum());
        }
        let terms = region.terms_at(n, term, &mut self.ring.summation)?;
        let sums = self.ring.summation.indefinite_sum(terms)?;
        Ok(&self.limit(&sums)? - &sums.at(first - 1))
    }

    /// If steps are kept, each finite sum that has been solved. An infinite one may diverge by itself.
    pub fn lemmas(&self, n: &str) -> Attempt<Vec<Step>> {
        let Some(last) = self.region.last.filter(|_| self.ring.record.steps.are_kept()) else {
            return Ok(Vec::new());
        };
        let k = if n == "k" { "i" } else { "k" };
        let mut steps = Vec::new();
        for (term, sum) in &self.known {
            let mut factors = Vec::new();
            for (factor, form) in term.factors().iter().zip(&self.region.forms) {
                let size =
                    Expr::Add(vec![Line::new(form.slope, 0).to_expr(n), Line::new(form.sign, 0).to_expr(k)]);
                factors.push(in_letter(factor, &[k, n])?.with(k, &size));
            }
            let whole = Expr::product(factors).simplified().summed(
                k,
                self.region.first.to_expr(n),
                Some(last.to_expr(n)),
            );
            let step = Step::new(
                "One partial fraction, by its recurrence",
                [whole, in_letter(&sum.sequence, &[n])?.with(N, &Expr::var(n)).with_usual_indices(n)],
            );
            steps.push(step.holding_from(n, sum.from));
        }
        Ok(steps)
    }
}
