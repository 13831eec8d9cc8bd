//! The direct route for terms with extra factors: a walk to some N, and the sum of their expansion from there.
//!
//! Start at [`sum`]. `sequences` steps every factor by its recurrence, and `anchor` ties the expansions to the values at N.
//! `stretches` takes many steps at once. `waves` has the tail with cos(t k), and `zeta` the values of zeta(k).

mod anchor;
mod sequences;
mod stretches;
mod waves;
mod zeta;

use super::Direct;
use super::cutoff::pole_order;
use crate::numeric::{Ball, Mag};
use crate::series::asymptotic::{Anchor, Expander, Expansion};
use crate::series::{Factor, Series, Summand, Term, ValueOf, Wave, Written, steady};
use anchor::AtCutoff;
use rug::Rational;
use sequences::Sequences;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// Bits for the rounding errors of the walk and of the expansions.
const GUARD: u32 = 64;
/// The walk gives up after this many terms more than it was asked for.
const LONGEST_WALK: i64 = 1 << 28;

/// The work of a binomial times two harmonic numbers, and the bits that take a second there.
const TYPICAL_WORK: f64 = 24.0;
const TYPICAL_BITS: f64 = 2300.0;
/// Terms that outrun their poles may fall slowly, and only a telescoping sum of them has a short formula.
const BITS_WITH_FAR_POLES: u32 = 200;
/// Each term with a wave takes a sine, and the search for such a sum has only a few constants.
const BITS_WITH_WAVES: u32 = 300;

/// Whether the terms fall so fast that the tail needs only a bound. With a sign, a slow fall is better expanded.
pub fn is_geometric(summand: &Summand) -> bool {
    let is_slow = |term: &Term| {
        term.product.alternating && term.pace() > (0, Rational::from((9, 10))) && !term.outruns_its_poles()
    };
    summand.terms().iter().all(|term| term.pace() < steady() && !is_slow(term))
}

/// Whether each further bit of the sum takes some seventy terms or more.
pub fn falls_slowly(summand: &Summand) -> bool {
    is_geometric(summand) && summand.terms().iter().any(|term| term.pace() > (0, Rational::from((99, 100))))
}

/// The bits that take about a second. The time grows like their power 2.5, and like the work of the expansions.
pub fn cheap_bits(summand: &Summand) -> u32 {
    let work = |term: &Term| {
        (term.factors().len() + 1) * (term.weight() as usize + term.rational.side_degree(-1) / 4 + 1)
    };
    let total: usize = summand.terms().iter().flat_map(Term::with_bodies).map(work).sum();
    if summand.terms().iter().any(Term::outruns_its_poles) {
        return BITS_WITH_FAR_POLES;
    }
    if summand.terms().iter().any(|term| term.wave().is_some()) {
        return BITS_WITH_WAVES;
    }
    let share = if is_geometric(summand) { 1.0 } else { (TYPICAL_WORK / total as f64).powf(0.4) };
    (TYPICAL_BITS * share.clamp(0.2, 1.0)) as u32
}

/// The powers of u that growth, logarithms and summing can take from an expansion.
fn margin(term: &Term) -> usize {
    let own = &term.extra().hypergeometric;
    let growth = (-own.decay() - term.rational.gap()).to_f64().max(0.0) as usize
        + own.factorials().unsigned_abs() as usize;
    let inner: usize = term.inner_sums().map(|(inner, power)| margin(&inner.body) * power as usize).sum();
    growth + inner + term.factors().iter().map(|(_, power)| *power as usize).sum::<usize>() + 4
}

/// The least N, and the powers of u for a given N. These are estimates; no bound rests on them.
struct Plan<'a> {
    summand: &'a Summand,
    is_geometric: bool,
    bits: u32,
    /// The least angle by which a term turns in one step: pi for a sign. The expansion is in powers of 1/(angle N).
    turn: f64,
}

/// How far the angle of a wave is from the nearest multiple of pi.
pub fn distance_from_half_turns(wave: &Wave, value_of: ValueOf) -> f64 {
    let sine = value_of(&wave.angle, 128 + wave.angle.detail_bits()).map(|angle| angle.cos_sin().1.lower());
    sine.map_or(0.0, |sine| sine.log2().exp2().min(1.0).asin())
}

impl<'a> Plan<'a> {
    fn new(summand: &'a Summand, is_geometric: bool, bits: u32, value_of: ValueOf) -> Self {
        let turns = summand
            .terms()
            .iter()
            .filter_map(Term::wave)
            .map(|wave| distance_from_half_turns(wave, value_of));
        Self { summand, is_geometric, bits, turn: turns.fold(PI, f64::min) }
    }

    /// The tail costs about the cube of the bits, and the head in stretches little more than their square. A longer head shortens the tail.
    fn terms_for_a_bit(&self) -> f64 {
        let is_simple =
            |(factor, _): &(Factor, u32)| matches!(factor, Factor::Harmonic(_) | Factor::Hypergeometric(_));
        let has_stretches = self.summand.terms().iter().all(|term| term.factors().iter().all(is_simple));
        if has_stretches { (f64::from(self.bits) / 300.0).clamp(2.0, 100.0) } else { 2.0 }
    }

    fn least_end(&self) -> i64 {
        let bodies = self.summand.terms().iter().flat_map(Term::with_bodies);
        let firsts = bodies.flat_map(Term::inner_sums).map(|(inner, _)| inner.first);
        let for_digits = if self.is_geometric {
            32
        } else {
            (f64::from(self.bits) * (1.5 / self.turn).max(self.terms_for_a_bit())) as i64
        };
        firsts
            .fold(for_digits, i64::max)
            .max(8 * self.margin() as i64)
            .max((self.summand.walk_log2() + 2.0).exp2() as i64)
    }

    fn margin(&self) -> usize {
        self.summand.terms().iter().map(margin).max().unwrap_or(1)
    }

    fn length(&self, end: i64) -> usize {
        if self.is_geometric {
            return self.margin();
        }
        // The terms of Euler-Maclaurin with a sign: n! / (pi N)^n.
        let (mut size, mut bernoulli) = (0.0, 0);
        while size > -f64::from(self.bits) && bernoulli < end {
            bernoulli += 1;
            size += (bernoulli as f64 / (self.turn * end as f64)).log2();
        }
        let poles = self.summand.terms().iter().map(Term::weight).max().unwrap_or(0);
        let fall = (end as f64).log2() - self.summand.walk_log2().max(0.0);
        self.margin() + pole_order(poles, fall, self.bits).max(bernoulli as usize)
    }
}

/// A sum in its two parts.
struct Parts {
    head: Ball,
    tail: Ball,
    end: i64,
    length: usize,
    /// The terms past the end that have no wave.
    terms: Expansion<Ball>,
}

/// What the terms past the walk add to the sum, and their expansion.
fn tail(summand: &Summand, walk: &Sequences, length: usize) -> (Ball, Expansion<Ball>) {
    let mut expander = Expander::new(AtCutoff { walk, length });
    let mut parts = summand.by_wave();
    let terms = expander.terms(parts.remove(&None).unwrap_or_default().terms());
    let (sums, anchor) = (terms.clone().summed(walk.k), &expander.anchor);
    let mut tail = &sums.constant_term(&anchor.origin()).unwrap_or(Ball::zero(64)) - &anchor.value(&sums);
    for (wave, part) in parts.into_iter().filter_map(|(wave, part)| Some((wave?, part))) {
        tail += &waves::tail(wave, &expander.terms(part.terms()), walk);
    }
    (tail, terms)
}

/// How many more terms bring the error to its goal, if it goes on falling as it did over the `last` ones. It may come to fall
/// faster, so the `count` of terms is at most tripled.
fn geometric_step(count: i64, last: i64, [before, now, goal]: [Mag; 3]) -> i64 {
    let needed = last as f64 * (now.log2() - goal.log2()) / (before.log2() - now.log2());
    16 + if needed.is_finite() && needed > 0.0 { (needed as i64).min(2 * count) } else { count / 4 }
}

/// The constant in the expansion of the partial sums, with log k + gamma taken as 0. If the sum
/// converges, that is its value. The head goes at least to `least_end`, and on while the tail is too inexact.
fn regularised(summand: &Summand, start: i64, least_end: i64, prec: u32, value_of: ValueOf) -> Parts {
    let plan = Plan::new(summand, is_geometric(summand), prec + GUARD / 2, value_of);
    let mut inner_sums = summand.terms().iter().flat_map(Term::with_bodies).flat_map(Term::inner_sums);
    let has_falling_tail = inner_sums.any(|(inner, _)| inner.is_tail && inner.body.pace() < steady());
    let mut walk = Sequences::new((prec + GUARD) << u32::from(has_falling_tail), value_of);
    let prepared: Vec<_> = summand.terms().iter().map(|term| walk.prepare(term)).collect();
    let (mut head, mut largest, mut last_error) = (Ball::zero(walk.bits), Mag::ZERO, Mag::INFINITY);
    let mut end = plan.least_end().max(least_end).max(start);
    let (length, mut last_step) = (plan.length(end), 0);
    loop {
        let (more, size) = walk.add_up(&prepared, start, end);
        (head, largest) = (&head + &more, largest.max(size));
        let (tail, terms) = tail(summand, &walk, length);
        // What a doubled N does not shrink is rounding.
        let has_stalled = !plan.is_geometric && tail.is_finite() && tail.rad() > last_error.shift(-2);
        let is_hopeless = !head.is_finite() || end - least_end > LONGEST_WALK;
        if tail.rad() <= largest.shift(-i64::from(prec)) || has_stalled || is_hopeless {
            return Parts { head, tail, end, length, terms };
        }
        let goal = largest.shift(-i64::from(prec));
        let step = if plan.is_geometric {
            geometric_step(end - start, last_step, [last_error, tail.rad(), goal])
        } else {
            end
        };
        (last_error, last_step, end) = (tail.rad(), step, end + step);
    }
}

/// The terms for large k, each coefficient to about `prec` bits.
pub fn expansion(summand: &Summand, prec: u32, value_of: ValueOf) -> Expansion<Ball> {
    let plan = Plan { summand, is_geometric: false, bits: prec, turn: PI };
    let (mut walk, end) = (Sequences::new(prec + GUARD, value_of), plan.least_end());
    summand.terms().iter().for_each(|term| drop(walk.prepare(term)));
    walk.add_up(&[], 1, end);
    Expander::new(AtCutoff { walk: &walk, length: plan.length(end) }).terms(summand.terms())
}

/// The sum over a range of k >= 1.
pub fn finite(summand: &Summand, range: RangeInclusive<i64>, prec: u32, value_of: ValueOf) -> Ball {
    let mut walk = Sequences::new(prec + GUARD, value_of);
    let prepared: Vec<_> = summand.terms().iter().map(|term| walk.prepare(term)).collect();
    walk.add_up(&prepared, *range.start(), *range.end()).0
}

/// The sum with at least `count` terms in its head.
pub fn sum(series: &Series, written: &Written, count: u64, prec: u32) -> Direct {
    let (stride, first) = (written.stride as i64, written.start);
    let least_end = (first + count as i64 - 1).div_euclid(stride);
    let parts = regularised(series.summand(), series.start(), least_end, prec, written.value);
    // The series converges, so these are zero. It is a check on the proof of that.
    let converges = parts.terms.large(true).iter().all(|(.., c)| c.contains_zero());
    let head = &parts.head + &Sequences::new(prec + GUARD, written.value).constant(&written.head);
    let tail = if converges { parts.tail } else { Ball::unknown(prec) };
    Direct {
        head,
        tail,
        terms: ((parts.end + 1) * stride - first) as u64,
        order: parts.length,
        prec,
        is_cut_short: false,
    }
}

#[cfg(test)]
mod tests;
