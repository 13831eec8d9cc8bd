//! Iterated integrals from 0 to 1 of forms dt/(t - a), for any complex a off the path.
//!
//! The path is taken in steps of at most half the distance to the nearest pole. In the share v of that distance
//! a form is majorised by dv/(1 - v), so no coefficient of a step's series passes the total of its first values.

use super::{Ball, Complex, Mag};

/// A path that needs more steps passes a pole too closely.
const MOST_STEPS: usize = 1 << 16;

#[derive(Clone)]
pub enum Pole {
    Zero,
    One,
    Other(Complex),
}

/// G(a_1, ..., a_n), outermost first. The first pole is not 1, and the last is not 0.
pub fn integral(poles: &[Pole], prec: u32) -> Complex {
    let work = prec + 48 + poles.len() as u32;
    let (one, zero) = (Complex::integer(1, work), Complex::integer(0, work));
    // The poles as they are seen from 0 and from 1, with `None` for one at that end.
    let from = |end: &Complex, is_own: fn(&Pole) -> bool| {
        let place = |pole: &Pole| match pole {
            Pole::Zero => zero.clone(),
            Pole::One => one.clone(),
            Pole::Other(a) => a.clone(),
        };
        poles.iter().map(|pole| (!is_own(pole)).then(|| &place(pole) - end)).collect::<Vec<_>>()
    };
    let mut left = from(&zero, |pole| matches!(pole, Pole::Zero));
    let right: Vec<_> =
        from(&one, |pole| matches!(pole, Pole::One)).into_iter().map(|a| a.map(|a| -a)).collect();
    left.reverse();
    let half = Ball::of(0.5, work);
    let (Some(inner), Some(outer)) = (walk(&left, &half), walk(&right, &half)) else {
        return Complex::unknown(prec);
    };
    // Running the outer half backwards gives each of its forms a sign.
    let term = |(i, a): (usize, &Complex)| {
        let product = a * &inner[poles.len() - i];
        if i % 2 == 1 { -product } else { product }
    };
    outer.iter().enumerate().map(term).fold(zero, |sum, term| &sum + &term)
}

/// The integrals from 0 to `end` of the first 0, 1, 2, ... forms, innermost first.
fn walk(poles: &[Option<Complex>], end: &Ball) -> Option<Vec<Complex>> {
    let work = end.prec();
    let mut values = vec![Complex::integer(0, work); poles.len() + 1];
    values[0] = Complex::integer(1, work);
    let mut here = Ball::zero(work);
    for count in 0..MOST_STEPS {
        let distance = |pole: &Option<Complex>| match pole {
            None if count == 0 => None,
            _ => Some(&pole.clone().unwrap_or(Complex::integer(0, work)) - &here.clone().into()),
        };
        let distances: Vec<_> = poles.iter().map(distance).collect();
        let nearest = distances
            .iter()
            .flatten()
            .map(Complex::lower)
            .fold(Mag::pow2(64), |a, b| if b < a { b } else { a });
        if nearest.is_zero() {
            return None;
        }
        let (longest, left) = (Ball::of(1, work).shift(nearest.exponent() - 2), end - &here);
        let is_last = left.mid() <= longest.mid();
        let length = if is_last { left } else { longest };
        values = step(&values, &distances, &length, length.upper().over(nearest));
        if is_last {
            return Some(values);
        }
        here += &length;
    }
    None
}

/// The values after a step of `length`, which is at most the `share` of the distance to a pole.
fn step(values: &[Complex], distances: &[Option<Complex>], length: &Ball, share: Mag) -> Vec<Complex> {
    let (work, length) = (length.prec(), Complex::from(length.clone()));
    let ratios: Vec<_> = distances.iter().map(|d| d.as_ref().map(|d| &length / d)).collect();
    let count = (f64::from(work) / -share.log2()) as u32 + values.len() as u32;
    let (mut sums, mut terms) = (values.to_vec(), values.to_vec());
    // The coefficients of f/(t - a), which the next integral divides by n.
    let mut quotients = vec![Complex::integer(0, work); ratios.len()];
    for n in 1..=count {
        let mut next = vec![Complex::integer(0, work)];
        for (i, ratio) in ratios.iter().enumerate() {
            quotients[i] =
                ratio.as_ref().map_or_else(|| next[i].clone(), |ratio| &(&quotients[i] - &terms[i]) * ratio);
            next.push(quotients[i].clone().map(|part| part.div_integer(&n.into())));
        }
        sums.iter_mut().zip(&next).for_each(|(sum, term)| *sum += term);
        terms = next;
    }
    let rest = share.pow(count + 1).over(Mag::ONE.minus_down(share));
    let mut total = Mag::ZERO;
    let widened = |(i, (sum, first)): (usize, (Complex, &Complex))| {
        total += first.upper();
        if i == 0 { sum } else { sum.widen(total * rest) }
    };
    sums.into_iter().zip(values).enumerate().map(widened).collect()
}
