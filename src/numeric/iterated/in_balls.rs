//! The two halves of an iterated integral, for poles anywhere off the path.
//!
//! Each half is taken in steps of at most half the distance to the nearest pole, with a Taylor series for each step.

use super::graph::{Edge, Halves, Integrand, last_node};
use crate::algebra::Surd;
use crate::numeric::{Ball, Complex, Mag};

/// A path that needs more steps passes a pole too closely.
const MOST_STEPS: usize = 1 << 16;
/// Bits for the rounding errors of all steps. Each integration gets one more.
const GUARD: u32 = 48;

/// The a of dt/(t - a), or `None` where it is exactly the point at which the series is centred.
type Pole = Option<Complex>;

fn ball_of(point: &Surd, prec: u32) -> Complex {
    let [a, b] = [&point.a, &point.b].map(|part| Complex::from(Ball::of(part, prec)));
    if point.b == 0 { a } else { &a + &(&b * &Complex::from(Ball::of(&point.d, prec)).sqrt()) }
}

/// The pole of a form as it is seen from an end of the path, 0 or 1. A cyclotomic letter has no single pole.
fn pole_from(end: i64, form: &Integrand, prec: u32) -> Option<Pole> {
    let pole = match form {
        Integrand::Pole(pole) => pole.clone(),
        Integrand::Letter(letter) if letter.point()? == end.into() => return Some(None),
        Integrand::Letter(letter) => ball_of(&letter.point()?, prec),
        Integrand::Difference(..) => return None,
    };
    Some(Some(if end == 0 { pole } else { &Complex::integer(1, prec) - &pole }))
}

/// The path is cut at 1/2. With s = 1 - t, dt/(t - a) from there to 1 is -ds/(s - (1 - a)) from 0 to 1/2.
pub fn halves(edges: &[Edge], prec: u32) -> Option<Halves> {
    let last = last_node(edges);
    let work = prec + GUARD + last as u32;
    let (mut forwards, mut backwards) = (Vec::new(), Vec::new());
    for edge in edges {
        forwards.push(edge.with(pole_from(0, &edge.form, work)?));
        let reversed = edge.reversed(last, pole_from(1, &edge.form, work)?);
        backwards.push(Edge { weight: -reversed.weight, ..reversed });
    }
    let cut = Ball::of(0.5, work);
    Some(Halves { from_zero: walk(forwards, &cut)?, from_one: walk(backwards, &cut)? })
}

/// For each node, the integrals from 0 to `end` along the paths from node 0 to it.
fn walk(mut edges: Vec<Edge<Pole>>, end: &Ball) -> Option<Vec<Complex>> {
    edges.sort_by_key(|edge| edge.to);
    let work = end.prec();
    let mut values = vec![Complex::integer(0, work); last_node(&edges) + 1];
    values[0] = Complex::integer(1, work);
    let mut here = Ball::zero(work);
    for count in 0..MOST_STEPS {
        let seen_from_here = |edge: &Edge<Pole>| match &edge.form {
            None if count == 0 => edge.with(None),
            None => edge.with(Some((-here.clone()).into())),
            Some(pole) => edge.with(Some(pole - &here.clone().into())),
        };
        let local: Vec<_> = edges.iter().map(seen_from_here).collect();
        let distances = local.iter().flat_map(|edge| &edge.form).map(Complex::lower);
        let nearest = distances.fold(Mag::pow2(64), |a, b| if b < a { b } else { a });
        if nearest.is_zero() {
            return None;
        }
        let longest = Ball::of(1, work).shift(nearest.exponent() - 2);
        let left = end - &here;
        let is_last = left.mid() <= longest.mid();
        let length = if is_last { left } else { longest };
        values = step(&values, &local, &length, length.upper().over(nearest));
        if is_last {
            return Some(values);
        }
        here += &length;
    }
    None
}

/// The values after a step of `length` from 0, which is at most the `share` of the distance to any pole but 0.
///
/// An edge gives g' = f/(t - a). With the terms of each series taken at t = `length`, those of t f/(t - a) obey
/// q_n = (q_(n-1) - f_(n-1)) `length`/a, or are f_n if a is 0. Then g_n is q_n/n.
fn step(values: &[Complex], edges: &[Edge<Pole>], length: &Ball, share: Mag) -> Vec<Complex> {
    let (work, length) = (length.prec(), Complex::from(length.clone()));
    let zero = Complex::integer(0, work);
    let ratios: Vec<Pole> = edges.iter().map(|edge| edge.form.as_ref().map(|pole| &length / pole)).collect();
    let count = (f64::from(work) / -share.log2()) as u32 + values.len() as u32;
    let (mut sums, mut terms) = (values.to_vec(), values.to_vec());
    let mut quotients = vec![zero.clone(); edges.len()];
    for n in 1..=count {
        let mut next = vec![zero.clone(); values.len()];
        for ((edge, ratio), q) in edges.iter().zip(&ratios).zip(&mut quotients) {
            *q = match ratio {
                Some(ratio) => &(&*q - &terms[edge.from]) * ratio,
                None => next[edge.from].clone(),
            };
            next[edge.to] += &q.clone().map(|part| part.mul_integer(&edge.weight).div_integer(&n.into()));
        }
        sums.iter_mut().zip(&next).for_each(|(sum, term)| *sum += term);
        terms = next;
    }
    let rest = share.pow(count + 1).over(Mag::ONE.minus_down(share));
    let bounds = coefficient_bounds(values, edges);
    for node in 1..sums.len() {
        sums[node] = sums[node].clone().widen(bounds[node] * rest);
    }
    sums
}

/// For each node, a B such that B/(1 - v) majorises its series in the share v of the distance to the nearest pole.
///
/// Every form is majorised by dv/(1 - v), and the integral of B dv/(1 - v)^2 by B/(1 - v).
fn coefficient_bounds(values: &[Complex], edges: &[Edge<Pole>]) -> Vec<Mag> {
    let mut bounds: Vec<Mag> = values.iter().map(Complex::upper).collect();
    for edge in edges {
        let passed_on = bounds[edge.from] * Mag::of_integer(&edge.weight);
        bounds[edge.to] += passed_on;
    }
    bounds
}
