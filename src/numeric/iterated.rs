//! Iterated integrals from 0 to 1, by Hoelder convolution (Borwein, Bradley, Broadhurst and
//! Lisonek, Trans. AMS 353). The path is cut at one point; each half is a power series.
//!
//! `docs/method.md` proves the bound.

use super::{Ball, Mag};
use crate::algebra::Poly;
use rug::{Assign, Integer, Rational};

/// The series are bounded on a circle that is this many times nearer to the first pole than to the centre.
const NEARNESS: u32 = 63;
/// The residues of a form add up to at most this in size.
const RESIDUES: u32 = 2;

/// The form `numerator / denominator dt`. Its poles are simple, at 0 or at roots of unity.
#[derive(Clone)]
pub struct Form {
    pub numerator: Poly,
    pub denominator: Poly,
}

/// A step from one node to a later one.
#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub weight: Integer,
    pub form: Form,
}

/// The sum, over all paths from node 0 to the last node, of the weights times the iterated integral of
/// the forms, innermost first. Forms out of node 0 have no pole at 0, and those into the last node
/// none at 1. All poles but 0 are roots of unity of order `level`.
///
/// Error: about 2^-prec. Cost: about prec * max(1, level/4) terms for each edge, in linear memory.
pub fn integral(edges: &[Edge], level: u32, prec: u32) -> Ball {
    let last = edges.iter().map(|edge| edge.to).max().unwrap_or(0);
    // No other pole is nearer to 1 than this, since 2 sin(pi/N) >= 6/N.
    let distance = Rational::from((6, level.max(6)));
    let cut = (distance + 1u32).recip();
    let from_one = |edge: &Edge| {
        let [numerator, denominator] =
            [&edge.form.numerator, &edge.form.denominator].map(|p| p.compose(&Poly::linear(-1, 1)));
        Edge {
            from: last - edge.to,
            to: last - edge.from,
            weight: edge.weight.clone(),
            form: Form { numerator, denominator },
        }
    };
    // Both halves reach the same share of their radius.
    let ratio = Mag::of_rational(&(cut.clone() * Rational::from((NEARNESS + 1, NEARNESS))));
    let left = half(edges.to_vec(), &cut, ratio, prec);
    let right = half(edges.iter().map(from_one).collect(), &(1 - cut), ratio, prec);
    left.iter().zip(right.iter().rev()).fold(Ball::zero(prec + 32), |sum, (a, b)| &sum + &(a * b))
}

/// The latest coefficients of a series, in fixed point. They get shorter as they fall.
struct Window(Vec<Integer>);

impl Window {
    fn new(length: usize) -> Self {
        Self(vec![Integer::new(); length.next_power_of_two()])
    }

    fn slot(&self, n: usize) -> usize {
        n & (self.0.len() - 1)
    }

    /// Adds the sum of c_i times coefficient n - i.
    fn convolve(&self, polynomial: &[(usize, Integer)], n: usize, sum: &mut Integer) {
        for (i, c) in polynomial.iter().filter(|(i, _)| *i <= n) {
            add_multiple(sum, c, &self.0[self.slot(n - i)]);
        }
    }
}

fn add_multiple(sum: &mut Integer, factor: &Integer, value: &Integer) {
    match factor.to_i8() {
        Some(1) if sum.is_zero() => sum.assign(value),
        Some(1) => *sum += value,
        Some(-1) => *sum -= value,
        _ => *sum += factor * value,
    }
}

/// An edge at work: f = A g / B, coefficient by coefficient, where the form is A(v) / (v B(v)) dv.
struct Recurrence {
    edge: Edge,
    /// The terms of A and of B(0) - B, with their powers.
    a: Vec<(usize, Integer)>,
    b: Vec<(usize, Integer)>,
    divisor: Integer,
    outputs: Window,
}

impl Recurrence {
    /// The variable is v = t / `end`.
    fn new(edge: Edge, end: &Rational) -> Self {
        let top = &edge.form.numerator * &Poly::linear(1, 0);
        let vanishes = usize::from(*edge.form.denominator.coefficient(0) == 0);
        let [top, bottom] = [&top, &edge.form.denominator]
            .map(|p| Poly::new(p.coefficients()[vanishes..].to_vec()).compose(&Poly::linear(end, 0)));
        let [top, bottom] = [&top, &bottom].map(|p| p.scaled(&bottom.coefficient(0).clone().recip()));
        let all = top.coefficients().iter().chain(bottom.coefficients());
        let divisor = all.fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let [a, b] = [top, &Poly::constant(1) - &bottom].map(|p| {
            let integers = p.coefficients().iter().map(|c| (c.clone() * &divisor).into_numer_denom().0);
            integers.enumerate().filter(|(_, c)| *c != 0).collect()
        });
        Self { edge, a, b, divisor, outputs: Window::new(bottom.degree()) }
    }

    fn degree(&self) -> usize {
        self.b.last().map_or(0, |(i, _)| *i)
    }

    /// Adds the weight times coefficient `n` of f to `sum`.
    fn add_next(&mut self, inputs: &Window, n: usize, scratch: &mut Integer, sum: &mut Integer) {
        if self.b.is_empty() && self.divisor == 1 && self.edge.weight == 1 {
            return inputs.convolve(&self.a, n, sum);
        }
        scratch.assign(0);
        inputs.convolve(&self.a, n, scratch);
        self.outputs.convolve(&self.b, n, scratch);
        divide(scratch, &self.divisor);
        add_multiple(sum, &self.edge.weight, scratch);
        let slot = self.outputs.slot(n);
        std::mem::swap(scratch, &mut self.outputs.0[slot]);
    }
}

/// By a positive integer, with an error below 1.
fn divide(value: &mut Integer, divisor: &Integer) {
    match divisor.to_u64() {
        _ if divisor.is_power_of_two() => *value >>= divisor.significant_bits() - 1,
        Some(word) => *value /= word,
        None => *value /= divisor,
    }
}

/// For each node, the integrals from 0 to `end` along the paths from node 0 to it.
fn half(mut edges: Vec<Edge>, end: &Rational, ratio: Mag, prec: u32) -> Vec<Ball> {
    edges.sort_by_key(|edge| edge.to);
    let mut bounds = vec![Mag::ZERO; edges.last().map_or(0, |edge| edge.to) + 1];
    bounds[0] = Mag::ONE;
    let gain = |edge: &Edge| Mag::of_integer(&edge.weight) * Mag::of((RESIDUES * NEARNESS).into());
    for edge in &edges {
        let step = bounds[edge.from] * gain(edge);
        bounds[edge.to] += step;
    }
    let largest = bounds.iter().copied().fold(Mag::ONE, Mag::max);
    let terms = ((f64::from(prec + 16) + largest.log2()) / -ratio.log2()) as u32 + 1;
    let mut steps: Vec<Recurrence> = edges.into_iter().map(|edge| Recurrence::new(edge, end)).collect();

    // For each node, the sum of the errors of all its coefficients, in units of the last bit.
    let (mut errors, count) = (vec![Mag::ZERO; bounds.len()], Mag::of(f64::from(terms + 1)));
    for step in &steps {
        let own = count * Mag::ONE.over(Mag::ONE.minus_down(ratio)).pow(step.degree() as u32);
        let error = errors[step.edge.from] * gain(&step.edge) + own * Mag::of_integer(&step.edge.weight);
        errors[step.edge.to] += error + count;
    }
    let bits = i64::from(prec) + 16 + errors.iter().copied().fold(Mag::ONE, Mag::max).exponent();

    let length = steps.iter().flat_map(|step| &step.a).map(|(i, _)| i + 1).max().unwrap_or(1);
    let mut series: Vec<Window> = bounds.iter().map(|_| Window::new(length)).collect();
    let (mut sums, [mut scratch, mut sum]) = (vec![Integer::new(); bounds.len()], Default::default());
    sums[0] = Integer::from(1) << bits as u32;
    series[0].0[0] = sums[0].clone();
    for n in 1..=terms as usize {
        let slot = series[0].slot(n);
        series[0].0[slot].assign(0);
        for into in steps.chunk_by_mut(|a, b| a.edge.to == b.edge.to) {
            Integer::assign(&mut sum, 0);
            into.iter_mut()
                .for_each(|step| step.add_next(&series[step.edge.from], n, &mut scratch, &mut sum));
            sum /= n;
            sums[into[0].edge.to] += &sum;
            std::mem::swap(&mut sum, &mut series[into[0].edge.to].0[slot]);
        }
    }
    let rest = ratio.pow(terms + 1).over(Mag::ONE.minus_down(ratio));
    let ball = |((sum, bound), error): ((&Integer, Mag), Mag)| {
        Ball::from_fixed(sum, bits, bound * rest + error.shift(-bits)).with_prec(prec + 32)
    };
    sums.iter().zip(bounds).zip(errors).map(ball).collect()
}
