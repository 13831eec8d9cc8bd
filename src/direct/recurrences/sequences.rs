//! Terms with extra factors at consecutive k, in balls. All the sequences in them step together from k = 0.

use super::stretches::{Shape, Stretch};
use super::zeta::zeta_less_one;
use super::{GUARD, regularised};
use crate::algebra::RationalFn;
use crate::base::memo::Memo;
use crate::formula::Formula;
use crate::numeric::{Ball, Mag};
use crate::series::{Factor, Inner, Term, ValueOf, Wave, steady};
use indexmap::IndexMap;
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The first terms are taken singly, so that their sizes are seen. Fewer terms than this are no work for a stretch.
const SINGLE_STEPS: i64 = 64;
/// The integers of a stretch are as long as the balls, but not so short that the work on the balls outweighs theirs.
const LEAST_BITS_OF_A_STRETCH: u32 = 3000;
/// A stretch costs the square of its coefficients, so it takes a long product of balls to make up for another one.
const BITS_FOR_A_COEFFICIENT: u32 = 400;

/// A term, with the numbers of its factors in the walk.
pub struct Prepared {
    constant: Ball,
    rational: RationalFn,
    factors: Vec<(usize, u32)>,
}

struct Sequence {
    value: Ball,
    /// What a step adds to an inner sum, or multiplies a hypergeometric factor by. For a wave it is the angle.
    step: Option<Prepared>,
}

pub struct Sequences {
    pub k: i64,
    pub bits: u32,
    value_of: ValueOf,
    /// Each after those that it needs.
    all: IndexMap<Factor, Sequence>,
}

impl Sequences {
    pub fn new(bits: u32, value_of: ValueOf) -> Self {
        Self { k: 0, bits, value_of, all: IndexMap::new() }
    }

    pub fn constant(&self, constant: &Formula) -> Ball {
        match constant.as_rational() {
            Some(exact) => Ball::of(exact, self.bits),
            None => (self.value_of)(&constant.to_expr(), self.bits).unwrap_or(Ball::unknown(self.bits)),
        }
    }

    pub fn angle(&self, wave: &Wave) -> Ball {
        (self.value_of)(&wave.angle, self.bits).unwrap_or(Ball::unknown(self.bits))
    }

    pub fn value(&self, factor: &Factor) -> &Ball {
        &self.all[factor].value
    }

    /// Takes a term into the walk, which must not have begun.
    pub fn prepare(&mut self, term: &Term) -> Prepared {
        let factors =
            term.factors().into_iter().map(|(factor, power)| (self.include(factor), power)).collect();
        let constant = self.constant(&term.constant()).mul_rational(term.rational.scale());
        Prepared { constant, rational: term.rational.clone(), factors }
    }

    fn include(&mut self, factor: Factor) -> usize {
        if let Some(number) = self.all.get_index_of(&factor) {
            return number;
        }
        let mut value = Ball::zero(self.bits);
        let step = match &factor {
            Factor::Hypergeometric(own) => {
                value = Ball::of(1, self.bits);
                Some(Prepared { constant: value.clone(), rational: own.quotient(), factors: Vec::new() })
            }
            Factor::Harmonic(h) => {
                (1..=h.shift).for_each(|n| value += &self.reciprocal(n, h.order));
                None
            }
            Factor::Inner(inner) => {
                if inner.is_tail {
                    value = self.tail(inner, inner.first);
                }
                Some(self.prepare(&inner.body))
            }
            Factor::Wave(wave) => {
                let rational = Rational::from(1).into();
                Some(Prepared { constant: self.angle(wave), rational, factors: Vec::new() })
            }
            Factor::Log(_) | Factor::ZetaTail(_) => None,
        };
        self.all.insert_full(factor, Sequence { value, step }).0
    }

    fn reciprocal(&self, n: i64, order: u32) -> Ball {
        Ball::of(1, self.bits).div_integer(&Integer::from(n).pow(order))
    }

    /// Minus the sum of the body from `first` on.
    fn tail(&self, inner: &Inner, first: i64) -> Ball {
        static TAILS: Memo<(Term, i64, u32), Ball> = Memo::new(256);
        let tail = TAILS.get_racing((inner.body.clone(), first, self.bits), || {
            let sum = regularised(&inner.body.clone().into(), first, first, self.bits - GUARD, self.value_of);
            -(&sum.head + &sum.tail).with_prec(self.bits)
        });
        (*tail).clone()
    }

    /// The term at the present k.
    pub fn term(&self, term: &Prepared) -> Ball {
        let mut value = at(&term.rational, self.k, term.constant.clone());
        for &(number, power) in &term.factors {
            let factor = &self.all[number].value;
            value = if power == 1 { &value * factor } else { &value * &factor.pow(power) };
        }
        value
    }

    /// The sum of `terms` from `start` to `end`, as far as they are still to come, and the size of the largest.
    pub fn add_up(&mut self, terms: &[Prepared], start: i64, end: i64) -> (Ball, Mag) {
        let (mut sum, mut largest) = (Ball::zero(self.bits), Mag::ZERO);
        let (first, first_leap) = (self.k, self.k.max(start) + SINGLE_STEPS);
        while self.k < end {
            if self.k == first_leap || self.k == first {
                let goal = if self.k == first { start.min(end) } else { end };
                let (more, size) = self.leap(terms, start, goal - 1);
                (sum, largest) = (&sum + &more, largest.max(size));
            }
            self.advance();
            for value in terms.iter().filter(|_| self.k >= start).map(|term| self.term(term)) {
                largest = largest.max(value.upper());
                sum += &value;
            }
        }
        (sum, largest)
    }

    /// A term as `stretches` takes it, if it does.
    fn shape(&self, term: &Prepared, start: i64) -> Option<Shape> {
        let mut shape = Shape { ratio: None, rational: term.rational.clone(), harmonics: Vec::new(), start };
        for &(number, power) in &term.factors {
            match self.all.get_index(number)? {
                (Factor::Harmonic(h), _) => shape.harmonics.push((*h, power)),
                (Factor::Hypergeometric(_), Sequence { step: Some(step), .. })
                    if power == 1 && shape.ratio.is_none() =>
                {
                    shape.ratio = Some(step.rational.clone());
                }
                _ => return None,
            }
        }
        (shape.size() <= 2 + (self.bits / BITS_FOR_A_COEFFICIENT) as usize).then_some(shape)
    }

    /// Goes to `last` in stretches if the terms allow that, and else stays. It gives their sum, and about the size of the largest.
    fn leap(&mut self, terms: &[Prepared], start: i64, last: i64) -> (Ball, Mag) {
        let (mut sum, mut largest) = (Ball::zero(self.bits), Mag::ZERO);
        let is_in_a_term =
            |number| terms.iter().flat_map(|term| &term.factors).any(|(own, _)| *own == number);
        let shapes: Option<Vec<Shape>> = terms.iter().map(|term| self.shape(term, start)).collect();
        let Some(shapes) =
            shapes.filter(|_| last - self.k >= SINGLE_STEPS && (0..self.all.len()).all(is_in_a_term))
        else {
            return (sum, largest);
        };
        let bits_per_term = shapes.iter().map(|shape| shape.bits_at(last)).fold(1, u32::max);
        let length = i64::from(self.bits.max(LEAST_BITS_OF_A_STRETCH) / bits_per_term).max(1);
        while self.k < last {
            let range = self.k + 1..=last.min(self.k + length);
            let mut after: Vec<Option<Ball>> = vec![None; self.all.len()];
            for (term, shape) in terms.iter().zip(&shapes) {
                let part = self.sum_of_a_stretch(term, shape, &shape.over(range.clone()), &mut after);
                largest = largest.max(part.upper().over(Mag::of(length as f64)));
                sum += &part;
            }
            self.all
                .values_mut()
                .zip(after.into_iter().flatten())
                .for_each(|(sequence, value)| sequence.value = value);
            self.k = *range.end();
        }
        (sum, largest)
    }

    /// It also puts the values of the term's sequences at the end of the stretch into `after`.
    fn sum_of_a_stretch(
        &self,
        term: &Prepared,
        shape: &Shape,
        stretch: &Stretch,
        after: &mut [Option<Ball>],
    ) -> Ball {
        let (mut factor, mut harmonics) = (term.constant.clone(), Vec::new());
        for &(number, _) in &term.factors {
            let Sequence { value, step } = &self.all[number];
            // Of the two kinds, only a hypergeometric factor has a step.
            if step.is_some() {
                factor = &factor * value;
                after[number]
                    .get_or_insert_with(|| value.clone().mul_integer(&stretch.u).div_integer(&stretch.w));
            } else {
                let (a, b) = &stretch.gains[harmonics.len()];
                after[number].get_or_insert_with(|| value + &Ball::of(a, self.bits).div_integer(b));
                harmonics.push(value);
            }
        }
        &factor * &shape.sum(stretch, &harmonics, self.bits)
    }

    fn advance(&mut self) {
        self.k += 1;
        for number in 0..self.all.len() {
            let (factor, Sequence { value, step }) = self.all.get_index(number).expect("it is in range");
            let next = match (factor, step) {
                (Factor::Harmonic(h), _) => {
                    let new = h.argument(self.k - 1).max(0) + 1..=h.argument(self.k);
                    new.fold(value.clone(), |sum, n| &sum + &self.reciprocal(n, h.order))
                }
                (Factor::Log(line), _) => {
                    let mut argument = Integer::new();
                    line.assign_value(self.k, &mut argument);
                    Ball::of(argument, self.bits).log()
                }
                (Factor::ZetaTail(line), _) => {
                    let mut s = Integer::new();
                    line.assign_value(self.k, &mut s);
                    s.to_u32()
                        .filter(|&s| s >= 2)
                        .map_or(Ball::unknown(self.bits), |s| zeta_less_one(s, self.bits))
                }
                (Factor::Wave(wave), Some(Prepared { constant: angle, .. })) => {
                    let (cos, sin) = angle.clone().mul_integer(&self.k.into()).cos_sin();
                    if wave.is_sine { sin } else { cos }
                }
                (Factor::Inner(inner), Some(body)) if self.k >= inner.first => {
                    let next = value + &self.term(body);
                    // A tail that falls geometrically loses its digits, and is then summed afresh.
                    let is_spent = inner.is_tail && next.accuracy() < i64::from(self.bits / 2);
                    if is_spent && inner.body.pace() < steady() { self.tail(inner, self.k + 1) } else { next }
                }
                (Factor::Hypergeometric(_), Some(Prepared { rational, .. })) => {
                    at(rational, self.k, value.clone().mul_rational(rational.scale()))
                }
                _ => continue,
            };
            self.all[number].value = next;
        }
    }
}

/// `factor` times r(k), without the scale of r.
fn at(r: &RationalFn, k: i64, factor: Ball) -> Ball {
    if r.factors().is_empty() {
        return factor;
    }
    let mut sides = Default::default();
    r.assign_sides(k, &mut sides);
    factor.mul_integer(&sides[0]).div_integer(&sides[1])
}
