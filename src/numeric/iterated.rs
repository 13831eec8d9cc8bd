//! Iterated integrals from 0 to 1, by Hoelder convolution (Borwein, Bradley, Broadhurst and
//! Lisonek, Trans. AMS 353). The path is cut at one point; each half is a power series.
//!
//! `docs/method.md` proves the bound.

use super::{Ball, Mag};
use crate::algebra::Poly;
use rug::{Integer, Rational};
use std::collections::VecDeque;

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

/// An edge at work: f = A g / B, coefficient by coefficient, where the form is A(v) / (v B(v)) dv.
struct Recurrence {
    edge: Edge,
    a: Vec<Integer>,
    b: Vec<Integer>,
    /// The latest coefficients of g and f, newest first.
    inputs: VecDeque<Ball>,
    outputs: VecDeque<Ball>,
}

impl Recurrence {
    /// The variable is v = t / `end`.
    fn new(edge: Edge, end: &Rational) -> Self {
        let top = &edge.form.numerator * &Poly::linear(1, 0);
        let vanishes = usize::from(*edge.form.denominator.coefficient(0) == 0);
        let [top, bottom] = [&top, &edge.form.denominator]
            .map(|p| Poly::new(p.coefficients()[vanishes..].to_vec()).compose(&Poly::linear(end, 0)));
        let scale = top
            .coefficients()
            .iter()
            .chain(bottom.coefficients())
            .fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let [a, b] = [top, bottom]
            .map(|p| p.coefficients().iter().map(|c| (c.clone() * &scale).into_numer_denom().0).collect());
        Self { edge, a, b, inputs: VecDeque::new(), outputs: VecDeque::new() }
    }

    /// Bits by which the radii can grow in a step: log2 of the x at which the sum of |b_i / b_0| x^-i is 1.
    fn growth(&self) -> f64 {
        let sizes: Vec<f64> = self.b.iter().map(|c| Mag::of_integer(c).log2()).collect();
        let sum = |x: f64| (1..sizes.len()).map(|i| (sizes[i] - sizes[0] - x * i as f64).exp2()).sum::<f64>();
        (0..).map(|step| f64::from(step) / 32.0).find(|&x| sum(x) <= 1.0).unwrap_or(0.0)
    }

    fn next(&mut self, input: Ball) -> Ball {
        let mut sum = Ball::zero(input.prec());
        self.inputs.push_front(input);
        self.inputs.truncate(self.a.len());
        for (c, g) in self.a.iter().zip(&self.inputs).filter(|(c, _)| !c.is_zero()) {
            sum += &g.clone().mul_integer(c);
        }
        for (c, f) in self.b[1..].iter().zip(&self.outputs).filter(|(c, _)| !c.is_zero()) {
            sum -= &f.clone().mul_integer(c);
        }
        self.outputs.push_front(sum.div_integer(&self.b[0]));
        self.outputs.truncate(self.b.len());
        self.outputs[0].clone()
    }
}

/// For each node, the integrals from 0 to `end` along the paths from node 0 to it.
fn half(mut edges: Vec<Edge>, end: &Rational, ratio: Mag, prec: u32) -> Vec<Ball> {
    edges.sort_by_key(|edge| edge.to);
    let mut bounds = vec![Mag::ZERO; edges.last().map_or(0, |edge| edge.to) + 1];
    bounds[0] = Mag::ONE;
    for edge in &edges {
        let step = bounds[edge.from] * Mag::of_integer(&edge.weight) * Mag::of((RESIDUES * NEARNESS).into());
        bounds[edge.to] += step;
    }
    let largest = bounds.iter().copied().fold(Mag::ONE, Mag::max);
    let terms = ((f64::from(prec + 16) + largest.log2()) / -ratio.log2()) as u32 + 1;
    let mut steps: Vec<Recurrence> = edges.into_iter().map(|edge| Recurrence::new(edge, end)).collect();
    let growth = steps.iter().map(Recurrence::growth).fold(0.0, f64::max);
    let work = prec + 64 + (growth * f64::from(terms) + largest.log2() / 2.0) as u32;

    let mut sums = vec![Ball::zero(work); bounds.len()];
    for n in 0..=terms {
        let mut coefficients = vec![Ball::zero(work); bounds.len()];
        coefficients[0] = Ball::of(u32::from(n == 0), work);
        for step in &mut steps {
            let f = step.next(coefficients[step.edge.from].clone());
            if n > 0 {
                coefficients[step.edge.to] += &f.mul_integer(&step.edge.weight).div_integer(&n.into());
            }
        }
        sums.iter_mut().zip(&coefficients).for_each(|(sum, coefficient)| *sum += coefficient);
    }
    let rest = ratio.pow(terms + 1).over(Mag::ONE.minus_down(ratio));
    sums.into_iter().zip(bounds).map(|(sum, bound)| sum.with_prec(prec + 32).widen(bound * rest)).collect()
}
