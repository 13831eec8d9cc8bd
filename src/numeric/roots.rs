//! Certified enclosures of all complex roots of a square-free polynomial.

use super::{Ball, Complex, Mag};
use rug::Rational;
use std::f64::consts::TAU;

/// One ball for each root of the polynomial with these coefficients, constant first.
///
/// Aberth's iteration finds the centres. The disc of radius n |p(z)/p'(z)| about any z
/// holds a root, so n disjoint discs hold one each. `None` if `prec` bits do not
/// separate them.
pub fn isolate(coefficients: &[Rational], prec: u32) -> Option<Vec<Complex>> {
    let degree = coefficients.len() - 1;
    let mut roots = first_guesses(coefficients);
    let mut work = 64;
    loop {
        let polynomial: Vec<Ball> = coefficients.iter().map(|c| Ball::of(c, work)).collect();
        for root in &mut roots {
            root.parts_mut().for_each(|part| part.set_prec(work));
        }
        let mut settled = vec![false; degree];
        // A cluster gains only a few bits a sweep, so the allowance grows with precision.
        for _ in 0..100 + work.min(4096) {
            if !sweep(&polynomial, &mut roots, &mut settled) {
                break;
            }
        }
        if work >= prec {
            return certify(&polynomial, &roots);
        }
        work = (2 * work).min(prec);
    }
}

/// Points on circles whose radii come from the Newton polygon, off the real axis.
fn first_guesses(coefficients: &[Rational]) -> Vec<Complex> {
    let heights: Vec<f64> = coefficients.iter().map(|c| Mag::of_rational(c).log2()).collect();
    let mut guesses = Vec::new();
    while guesses.len() + 1 < heights.len() {
        let i = guesses.len();
        let slope = |j: usize| (heights[j] - heights[i].max(-1e6)) / (j - i) as f64;
        let steepest = (i + 1..heights.len()).max_by(|&a, &b| slope(a).total_cmp(&slope(b)));
        let j = steepest.unwrap_or(i + 1);
        let log_radius = -slope(j);
        for step in 0..j - i {
            let angle = TAU * step as f64 / (j - i) as f64 + 0.7 + i as f64;
            let part = |x: f64| Ball::of(x * log_radius.fract().exp2(), 64).shift(log_radius as i64);
            guesses.push(Complex::new(part(angle.cos()), part(angle.sin())));
        }
    }
    guesses
}

/// p(z) and p'(z) at an exact z. Rectangles can grow by sqrt(2) at each product, so
/// the errors are carried as discs.
fn value_and_slope(polynomial: &[Ball], z: &Complex) -> (Complex, Complex) {
    let modulus = z.norm().sqrt().upper();
    let step = |(state, error): &(Complex, Mag), (added, added_error): (&Complex, Mag)| {
        let next = &(state * z) + added;
        let error = *error * modulus + added_error + next.rad();
        (next.map(|part| part.centre()), error)
    };
    let mut value = (Complex::integer(0, z.prec()), Mag::ZERO);
    let mut slope = value.clone();
    for coefficient in polynomial.iter().rev() {
        slope = step(&slope, (&value.0, value.1));
        value = step(&value, (&coefficient.clone().into(), Mag::ZERO));
    }
    (value.0.widen(value.1), slope.0.widen(slope.1))
}

/// Improves each root whose residual stands above the rounding noise; false if none does.
fn sweep(polynomial: &[Ball], roots: &mut [Complex], settled: &mut [bool]) -> bool {
    let centre = |z: Complex| z.map(|part| part.centre());
    for i in 0..roots.len() {
        if settled[i] {
            continue;
        }
        roots[i] = centre(roots[i].clone());
        let (value, slope) = value_and_slope(polynomial, &roots[i]);
        settled[i] = value.lower() <= value.rad().shift(2);
        let mut pull = centre(&centre(slope) / &centre(value));
        for (_, other) in roots.iter().enumerate().filter(|&(j, _)| j != i) {
            pull += &-centre((&roots[i] - other).recip());
        }
        let next = &roots[i] - &centre(pull).recip();
        if !settled[i] && next.is_finite() {
            roots[i] = centre(next);
        }
    }
    settled.contains(&false)
}

fn certify(polynomial: &[Ball], roots: &[Complex]) -> Option<Vec<Complex>> {
    let mut balls: Vec<Complex> = Vec::new();
    for root in roots {
        let root = root.clone().map(|part| part.centre());
        let (value, slope) = value_and_slope(polynomial, &root);
        let ball = root.widen((value.upper() * Mag::of(roots.len() as f64)).over(slope.lower()));
        if !ball.is_finite() || balls.iter().any(|other| (&ball - other).lower().is_zero()) {
            return None;
        }
        balls.push(ball);
    }
    Some(balls)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn close_roots_are_separated_and_enclosed() {
        // (x - 1)(x - 1 - e)(x^2 + 1) with e = 2^-100.
        let b = Rational::from(1) + (Rational::from(1) >> 100u32);
        let s = -(b.clone() + 1u32);
        let polynomial = [b.clone(), s.clone(), b.clone() + 1u32, s, 1.into()];
        assert!(isolate(&polynomial, 64).is_none());
        let roots = isolate(&polynomial, 500).unwrap();
        let near = Complex::from(Ball::of(&b, 500));
        let hits: Vec<_> = roots.iter().filter(|z| (*z - &near).lower().is_zero()).collect();
        assert_eq!(hits.len(), 1);
        assert!(hits[0].rad() < Mag::pow2(-380));
    }
}
