//! The terms of a series as sequences in the ring, and their partial sums.
//!
//! An equation in the ring holds only past the poles. So a partial sum is an indefinite sum, with its constant
//! fixed by adding the first terms exactly. An inner sum is such a partial sum, and so is the whole series.

use super::at_infinity::constant_at_infinity;
use super::lines::Eventual;
use super::nest::{Nest, UpperLimit, harmonic_nests};
use super::ring::{Sequence, Shape};
use super::summation::{Partly, Summation, factorials_remain};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::exact::record::Record;
use crate::formula::Formula;
use crate::series::{Factor, Harmonic, Hypergeometric, Inner, Summand, Term};
use crate::syntax::harmonic_number;
use rug::Rational;
use std::collections::HashMap;

/// The most that the distance of a pole may be, times the weight. Moving a nested sum to the pole gives
/// rational functions of about that degree.
const FARTHEST_POLE: i64 = 150;
/// The same for the start. The terms before it are added as exact formulas.
const LATEST_START: i64 = 10_000;
/// Past this weight those two limits fall no further.
const HEAVIEST_FOR_DISTANCES: u32 = 20;
/// The most poles of a term and its inner sums together. All of them meet in one denominator.
const MOST_POLES: usize = 32;
/// The most pairs of terms in one product, and its greatest depth. The stuffle of depths m and n has
/// more than binomial(m+n,n) terms.
const MOST_PAIRS: usize = 5000;
const DEEPEST: usize = 12;

/// An inner sum in the ring.
#[derive(Clone)]
struct InnerSum {
    sequence: Sequence,
    /// Its values from before its first term on, as far as they were needed. A tail begins at minus its limit.
    values: Vec<Formula>,
}

pub struct Terms<'a> {
    pub summation: Summation,
    pub record: &'a mut Record,
    /// Whether a partial sum has failed because its factorials do not telescope.
    pub has_met_a_rest: bool,
    inner_sums: HashMap<Inner, InnerSum>,
}

fn no_nested_sum(factor: &Factor) -> Obstacle {
    out_of_reach(match factor {
        Factor::ZetaTail(_) => "zeta(k) is no nested sum",
        Factor::Wave(_) => "the step of its angle is no multiple of pi/4 or pi/6",
        _ => "log k is no nested sum",
    })
}

impl<'a> Terms<'a> {
    pub fn new(record: &'a mut Record) -> Self {
        Self { summation: Summation::default(), record, has_met_a_rest: false, inner_sums: HashMap::new() }
    }

    /// The sum of the terms from `start` to k. It holds from [`past_poles`] on.
    pub fn partial_sum(&mut self, terms: &[&Term], start: i64) -> Attempt<Sequence> {
        let (Partly { sum, rest }, _) = self.partial_sum_and_rest(terms, start)?;
        self.has_met_a_rest |= !rest.is_zero();
        if rest.is_zero() { Ok(sum) } else { Err(factorials_remain()) }
    }

    /// The same, but for terms with factorials. Those are still to be added past the index that is returned.
    pub fn partial_sum_and_rest(&mut self, terms: &[&Term], start: i64) -> Attempt<(Partly, i64)> {
        let k = past_poles(terms, start)?;
        let sequence = terms.iter().map(|term| self.in_the_ring(term)).sum::<Attempt<_>>()?;
        let Partly { sum, rest } = self.summation.as_far_as_it_goes(sequence)?;
        let constant = &self.exact_sum(terms, start, k)? - &sum.at(k);
        Ok((Partly { sum: sum.plus((&constant).into()), rest }, k))
    }

    /// A summand that holds from `first` on, in the ring.
    pub fn eventually(&mut self, summand: &Summand, first: i64) -> Attempt<Eventual> {
        let terms: Vec<&Term> = summand.terms().iter().collect();
        let for_inner_sums = past_poles(&terms, first)?;
        let sequence = terms.iter().map(|term| self.in_the_ring(term)).sum::<Attempt<_>>()?;
        let has_inner_sums = terms.iter().any(|term| term.inner_sums().next().is_some());
        Ok(Eventual { sequence, from: if has_inner_sums { for_inner_sums.max(first) } else { first } })
    }

    fn in_the_ring(&mut self, term: &Term) -> Attempt<Sequence> {
        let (rest, rising) = (self.without_factorials(term)?, term.hypergeometric().rising);
        if rising.is_empty() {
            return Ok(rest);
        }
        Ok(rest.times(&Sequence::hypergeometric(
            Hypergeometric { ratio: 1.into(), rising },
            Rational::from(1).into(),
        )))
    }

    /// A term in the ring, but for its rising factorials.
    pub fn without_factorials(&mut self, term: &Term) -> Attempt<Sequence> {
        let shape = Shape::new(Nest::new(), term.hypergeometric().ratio, term.extra().constant.clone());
        let mut product = Sequence::term(shape, term.rational.clone());
        for (factor, power) in term.factors() {
            let factor = match factor {
                Factor::Hypergeometric(_) => continue,
                Factor::Harmonic(h) => self.harmonic_number(h),
                Factor::Inner(inner) => self.inner_sum(&inner)?.sequence.clone(),
                other => return Err(no_nested_sum(&other)),
            };
            for _ in 0..power {
                let pairs = product.terms().len() * factor.terms().len();
                if pairs > MOST_PAIRS || product.depth() + factor.depth() > DEEPEST {
                    return Err(out_of_reach("its product of sums is too long to multiply out"));
                }
                product = product.times(&factor);
            }
        }
        Ok(product)
    }

    /// The nested sums of H(a k + b, r) stop at k + b/a.
    fn harmonic_number(&mut self, h: Harmonic) -> Sequence {
        let limit = UpperLimit::up_to((h.shift, h.step));
        harmonic_nests(h)
            .into_iter()
            .map(|(nest, c)| self.summation.up_to(&nest, limit.clone()).times_number(c))
            .sum()
    }

    fn inner_sum(&mut self, inner: &Inner) -> Attempt<&mut InnerSum> {
        if !self.inner_sums.contains_key(inner) {
            let sum = self.partial_sum(&[&inner.body], inner.first)?;
            let mut offset = Formula::default();
            if inner.is_tail {
                offset = constant_at_infinity(&sum, &mut self.summation, self.record)?.formula.scaled(-1);
            }
            let sequence = sum.plus((&offset).into());
            self.inner_sums.insert(inner.clone(), InnerSum { sequence, values: vec![offset] });
        }
        Ok(self.inner_sums.get_mut(inner).expect("it has just been put there"))
    }

    /// The terms from `first` to `last`, or minus those between them if `last` is before `first`.
    pub fn exact_sum(&mut self, terms: &[&Term], first: i64, last: i64) -> Attempt<Formula> {
        let mut values = Vec::new();
        for k in first.min(last + 1)..first.max(last + 1) {
            for term in terms {
                values.push(self.exact_term(term, k)?);
            }
        }
        Ok(values.into_iter().sum::<Formula>().scaled(if last < first { -1 } else { 1 }))
    }

    fn exact_term(&mut self, term: &Term, k: i64) -> Attempt<Formula> {
        let mut value = term.constant().scaled(term.rational.at(k));
        for (factor, power) in term.factors() {
            let factor = match factor {
                Factor::Hypergeometric(own) => Formula::constant(own.at(k as u32)?),
                Factor::Harmonic(h) => Formula::constant(harmonic_number(h.argument(k), h.order)),
                Factor::Inner(inner) => self.exact_inner_sum(&inner, k)?,
                other => return Err(no_nested_sum(&other)),
            };
            value = &value * &factor.pow(power);
        }
        Ok(value)
    }

    fn exact_inner_sum(&mut self, inner: &Inner, k: i64) -> Attempt<Formula> {
        let count = (k + 1 - inner.first).max(0) as usize;
        for added in self.inner_sum(inner)?.values.len() - 1..count {
            let term = self.exact_term(&inner.body, inner.first + added as i64)?;
            let values = &mut self.inner_sum(inner)?.values;
            values.push(&values[added] + &term);
        }
        Ok(self.inner_sum(inner)?.values[count].clone())
    }
}

/// An index past every pole and shift of the terms, and past the first term of each inner sum.
pub fn past_poles(terms: &[&Term], start: i64) -> Attempt<i64> {
    let mut index = 1;
    for &term in terms {
        // The bound on the poles is rounded, and a nested sum is moved by up to one more step.
        let reach = Summand::from(term.clone()).reach_log2().min(40.0).exp2().round() as i64 + 2;
        let inner_sums = term.with_bodies().into_iter().flat_map(Term::inner_sums);
        index = inner_sums.map(|(inner, _)| inner.first).fold(index.max(reach), i64::max);
    }
    let weight = terms.iter().map(|term| term.weight()).max().unwrap_or(0).clamp(1, HEAVIEST_FOR_DISTANCES);
    if index * i64::from(weight) > FARTHEST_POLE || start * i64::from(weight) > LATEST_START {
        return Err(out_of_reach("the start or a pole is too far out for exact finite sums"));
    }
    if terms.iter().any(|term| count_poles(term) > MOST_POLES) {
        return Err(out_of_reach("it has too many poles"));
    }
    Ok(index)
}

fn count_poles(term: &Term) -> usize {
    let denominators = term.with_bodies().into_iter().flat_map(|body| body.rational.side(-1));
    denominators.map(|(f, _)| f.degree()).sum()
}
