//! The tail by factorial series, for many digits. It needs no Bernoulli numbers and no long products.
//!
//! For k >= N, a function is written as the sum of f_n (N)_n / (k)_n. A product by a rational function and
//! a sum over k are then short recurrences in n. Summation by parts lowers the product of harmonic numbers
//! until none is left. All series move together, one n at a time, so none is stored.
//! `docs/method/direct.md` proves the bounds.

use super::{Cutoff, fixed_point, harmonic};
use crate::algebra::RationalFn;
use crate::numeric::{Ball, Mag};
use crate::series::{Harmonic, Term};
use rug::{Assign, Integer, Rational};

/// The series end when all their coefficients are this short.
const NEGLIGIBLE_BITS: u32 = 16;

/// The step from coefficient `n` to the next. The last step sets that to zero.
#[derive(Clone, Copy)]
struct Step {
    end: i64,
    n: i64,
    is_last: bool,
}

impl Step {
    /// Divides `value`, and returns a bound of the remainder.
    fn divide(self, value: &mut Integer, divisor: &Integer) -> Mag {
        if self.is_last {
            return Mag::of_integer(&std::mem::take(value));
        }
        fixed_point::divide(value, divisor);
        Mag::of_integer(divisor)
    }
}

/// The product of a series F by A(k)/B(k), where A has the lower degree. State i is the series of k^i F/B.
#[derive(Clone)]
struct Quotient {
    top: Vec<Integer>,
    bottom: Vec<Integer>,
    states: Vec<Integer>,
    /// The latest coefficient of the product.
    output: Integer,
    remainders: Mag,
}

fn norm(coefficients: &[Integer]) -> Mag {
    coefficients.iter().map(Mag::of_integer).sum()
}

impl Quotient {
    /// For `scale` times the factors of `r`.
    fn new(r: &RationalFn, scale: &Rational) -> Self {
        let side = |sign, factor: &Integer| -> Vec<Integer> {
            r.expanded_side(sign).coefficients().iter().map(|c| Integer::from(c.numer() * factor)).collect()
        };
        let (top, bottom) = (side(1, scale.numer()), side(-1, scale.denom()));
        let states = vec![Integer::new(); bottom.len() - 1];
        Self { top, bottom, states, output: Integer::new(), remainders: Mag::ZERO }
    }

    /// For H(k) - H(k-1), in the index of `h`.
    fn increment(h: Harmonic) -> Self {
        let part = |i| RationalFn::linear_power(h.step, h.shift - i64::from(i), -(h.order as i32));
        let sum = RationalFn::sum((0..h.step).map(part).collect());
        Self::new(&sum, sum.scale())
    }

    /// Takes coefficient n of F, and forms coefficient n+1 of the product.
    fn advance(&mut self, input: &Integer, step: Step) {
        let (last, Self { top, bottom, states, output, .. }) = (self.states.len() - 1, &mut *self);
        let (mut small, mut remainders) = (Integer::from(&bottom[last + 1] * (step.n - 1)), Mag::ZERO);
        small -= &bottom[last];
        output.assign(&states[last] * &small);
        *output += input;
        small.assign(step.end + step.n);
        for i in 0..last {
            let (own, above) = states[i..].split_at_mut(1);
            *output -= &bottom[i] * &own[0];
            own[0] *= step.n - 1;
            own[0] += &above[0];
            remainders += step.divide(&mut own[0], &small);
        }
        small *= &bottom[last + 1];
        remainders += step.divide(output, &small);
        std::mem::swap(output, &mut states[last]);
        output.assign(&states[0] * &top[0]);
        top.iter().zip(&*states).skip(1).for_each(|(a, state)| *output += a * state);
        self.remainders += remainders;
    }

    fn is_negligible(&self) -> bool {
        self.states.iter().all(|state| state.significant_bits() <= NEGLIGIBLE_BITS)
    }

    /// If F errs by at most `error`/k, the product errs by at most the result over k^2.
    fn error(&self, error: Mag, end: i64) -> Mag {
        let (degree, end) = (self.states.len(), Mag::new(end as f64, 0));
        // A bound of the polynomial over k^(degree-1).
        let far = |coefficients: &[Integer]| {
            let size = |i: usize| coefficients.get(i).map_or(Mag::ZERO, Mag::of_integer);
            (0..degree).fold(Mag::ZERO, |sum, i| sum.over(end) + size(i))
        };
        let least = Mag::below_integer(&self.bottom[degree]).minus_down(far(&self.bottom).over(end));
        (error * far(&self.top) + self.gain() * end * self.remainders).over(least)
    }

    /// How much a remainder can weigh in the product.
    fn gain(&self) -> Mag {
        (norm(&self.top) * norm(&self.bottom)).shift(1)
    }
}

/// One term of Q(k) - Q(k-1), times T: a product of increments, and the lower product that it stands beside.
struct Link {
    quotient: Quotient,
    /// The link with one increment fewer, or `None` for T itself.
    source: Option<usize>,
    target: usize,
    weight: Integer,
}

/// A product Q of some of the harmonic numbers. It stands beside a series F, and T(k) is the sum of F from k on.
struct Node {
    powers: Vec<u32>,
    links: Vec<Link>,
    /// The latest coefficient of T and, with a sign, the next one.
    latest: Integer,
    next: Integer,
    /// T(N).
    total: Integer,
    remainders: Mag,
}

impl Node {
    /// `all` lists the products in a mixed radix, so that the number of a quotient is a difference.
    fn new(number: usize, all: &[Vec<u32>], increments: &[(usize, Quotient)]) -> Self {
        let powers = all[number].clone();
        let divides = |&part: &usize| all[part].iter().zip(&powers).all(|(part, whole)| part <= whole);
        let parts: Vec<usize> = (1..=number).filter(divides).collect();
        let link = |&part: &usize| {
            let (stride, quotient) = &increments[all[part].iter().position(|&d| d > 0).unwrap_or(0)];
            let ways = powers.iter().zip(&all[part]).map(|(&e, &d)| Integer::from(e).binomial(d));
            let sign = if all[part].iter().sum::<u32>() % 2 == 1 { 1 } else { -1 };
            let (source, target) = (parts.binary_search(&(part - stride)).ok(), number - part);
            Link { quotient: quotient.clone(), source, target, weight: ways.product::<Integer>() * sign }
        };
        let [latest, next, total] = Default::default();
        Self { links: parts.iter().map(link).collect(), powers, latest, next, total, remainders: Mag::ZERO }
    }

    /// Takes coefficient n+1 of F, which is last in `series`, and adds to those of the lower products.
    fn advance(&mut self, series: &mut [Integer], alternating: bool, step: Step) {
        let Some((own, lower)) = series.split_last_mut() else { return };
        if alternating {
            self.latest.assign(&self.next);
            self.next *= step.n;
            self.next /= step.end + step.n;
            self.next += &*own;
            self.remainders += Mag::ONE + step.divide(&mut self.next, &2.into());
        } else if step.n > 0 {
            self.latest.assign(&*own * (step.end + step.n));
            self.latest /= step.n;
            self.remainders += Mag::ONE;
        }
        own.assign(0);
        self.total += &self.latest;
        for i in (0..self.links.len()).rev() {
            let (before, rest) = self.links.split_at_mut(i);
            let Link { quotient, source, target, weight } = &mut rest[0];
            quotient.advance(source.map_or(&self.latest, |source| &before[source].quotient.output), step);
            lower[*target] += &*weight * &quotient.output;
        }
    }

    fn is_negligible(&self) -> bool {
        self.next.significant_bits() <= NEGLIGIBLE_BITS
            && self.links.iter().all(|link| link.quotient.is_negligible())
    }

    /// The error of T(N). Each F errs by at most its entry of `errors` over k^2; the last is this node's.
    fn error(&self, errors: &mut [Mag], end: i64) -> Mag {
        let (size, mut passed) = (Mag::new(end as f64, 0), Vec::<Mag>::new());
        let own = errors[errors.len() - 1].shift(1) + self.remainders * size;
        for link in &self.links {
            let error = link.quotient.error(link.source.map_or(own, |i| passed[i].over(size)), end);
            errors[link.target] += error * Mag::of_integer(&link.weight);
            passed.push(error);
        }
        own.over(size)
    }
}

/// The sum over k >= cutoff.end, for a term that converges by itself.
pub fn term_sum(term: &Term, cutoff: &Cutoff) -> Ball {
    let (end, product) = (cutoff.end, &term.product);
    let (mut all, mut increments) = (vec![Vec::new()], Vec::new());
    for (&h, &most) in &product.harmonics {
        increments.push((all.len(), Quotient::increment(h)));
        all = (0..=most).flat_map(|e| all.iter().map(move |powers| [&powers[..], &[e]].concat())).collect();
    }
    let mut nodes: Vec<Node> = (0..all.len()).map(|number| Node::new(number, &all, &increments)).collect();
    let mut first = Quotient::new(&term.rational, &1.into());

    let gain = increments.iter().fold(first.gain().pow(2), |gain, (_, own)| gain * own.gain());
    let levels = product.factor_count() * (product.factor_count() + 1).ilog2();
    let bits = cutoff.bits + gain.exponent() as u32 + (first.states.len() as u32 + 3) * end.ilog2() + levels;
    // With this unit the first step is exact. An error there would not fall with k.
    let unit = Integer::from(&first.bottom[first.states.len()] * end);
    let (mut input, mut series) = (Integer::from(&unit << bits), vec![Integer::new(); nodes.len()]);
    for n in 0.. {
        let has_ended = n > 0 && first.is_negligible() && nodes.iter().all(Node::is_negligible);
        let step = Step { end, n, is_last: has_ended || n > 2 * cutoff.order as i64 };
        first.advance(&std::mem::take(&mut input), step);
        std::mem::swap(&mut series[nodes.len() - 1], &mut first.output);
        for (i, node) in nodes.iter_mut().enumerate().rev() {
            node.advance(&mut series[..=i], product.alternating, step);
        }
        if step.is_last {
            break;
        }
    }

    let before = |h: &Harmonic| {
        let (value, error) = harmonic::value(h.argument(end - 1), h.order, bits);
        Ball::from_fixed(&value, bits.into(), error)
    };
    let harmonics: Vec<Ball> = product.harmonics.keys().map(before).collect();
    let (mut sum, mut errors) = (Ball::zero(bits + 32), vec![Mag::ZERO; nodes.len()]);
    errors[nodes.len() - 1] = first.error(Mag::ZERO, end);
    for (i, node) in nodes.iter().enumerate().rev() {
        let total = Ball::of(&node.total, bits + 32).widen(node.error(&mut errors[..=i], end));
        sum += &harmonics.iter().zip(&node.powers).fold(total, |part, (h, &power)| &part * &h.pow(power));
    }
    let sign = if product.alternating && end % 2 == 1 { -1 } else { 1 };
    sum.shift(-i64::from(bits)).mul_rational(&(term.rational.scale().clone() * sign / unit))
}
