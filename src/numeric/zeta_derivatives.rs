//! The derivatives of Riemann's zeta function at an integer, by the Euler-Maclaurin formula in power series.

use super::{Ball, Mag, bernoulli};
use rug::{Complete, Integer, Rational};

/// A power series in e, to a fixed length.
type Series = Vec<Ball>;

fn product(a: &[Ball], b: &[Ball]) -> Series {
    (0..a.len()).map(|n| (1..=n).fold(&a[0] * &b[n], |sum, i| &sum + &(&a[i] * &b[n - i]))).collect()
}

/// k^-(s+e), given log k.
fn power(k: u32, log: &Ball, s: i32, length: usize) -> Series {
    let size = Ball::of(k, log.prec()).pow(s.unsigned_abs());
    let mut series = vec![if s > 0 { &Ball::of(1, log.prec()) / &size } else { size }];
    for j in 1..length {
        series.push((&series[j - 1] * log).div_integer(&-Integer::from(j)));
    }
    series
}

/// The product with c + e.
fn times_line(series: &[Ball], c: i64) -> Series {
    let own = |j: usize| series[j].clone().mul_integer(&c.into());
    (0..series.len()).map(|j| if j == 0 { own(0) } else { &own(j) + &series[j - 1] }).collect()
}

/// The derivative of that `order` at an s other than 1. With z = s + e, and (z)_n the rising factorial,
///
/// ```text
/// zeta(z) = the sum of k^-z over k < N + N^-z (N/(z-1) + 1/2 + the sum over j <= m of B_2j (z)_(2j-1)/((2j)! N^(2j-1))).
/// ```
///
/// That is off by at most 4 |(z)_2m| N^(1-x-2m)/((2 pi)^2m (x+2m-1)), where x is Re z (Johansson, arXiv 1309.2877).
/// The error is analytic, so its bound on |e| = 1 bounds each of its coefficients.
pub fn at(order: u32, s: i32, prec: u32) -> Ball {
    let (size, length) = (s.unsigned_abs(), order as usize + 1);
    let m = (prec + size) / 4 + size + 4;
    let n = 2 * m + size;
    let prec = prec + 32 + if s < 0 { (size + 1) * (n.ilog2() + 1) } else { 0 };
    let mut logs = vec![Ball::zero(prec); 2];
    for k in 2..=n {
        let divisor = (2..=k.isqrt()).find(|d| k.is_multiple_of(*d));
        logs.push(
            divisor.map_or_else(|| Ball::of(k, prec).log(), |d| &logs[d as usize] + &logs[(k / d) as usize]),
        );
    }
    let inverse = Rational::from((1, 1 - s));
    let over_the_pole = std::iter::successors(Some(-inverse.clone() * n), |c| Some(c.clone() * &inverse));
    let mut bracket: Series = over_the_pole.take(length).map(|c| Ball::of(&c, prec)).collect();
    bracket[0] = &bracket[0] + &Ball::of(1, prec).shift(-1);
    let mut rising: Series =
        (0..length).map(|j| Ball::of(u32::from(j == 0), prec).mul_integer(&n.into())).collect();
    let (numbers, mut error) = (bernoulli::even(m as usize + 1), Mag::of(4.0));
    for j in 1..=i64::from(m) {
        let divisor = Integer::from(2 * j * (2 * j - 1)) * n * n;
        let earlier = if j == 1 { rising } else { times_line(&rising, i64::from(s) + 2 * j - 3) };
        rising = times_line(&earlier, i64::from(s) + 2 * j - 2)
            .into_iter()
            .map(|c| c.div_integer(&divisor))
            .collect();
        for (sum, c) in bracket.iter_mut().zip(&rising) {
            *sum = &*sum + &c.clone().mul_rational(&numbers[j as usize]);
        }
        // Two more factors of |(z)_2m|, over (2 pi N)^2.
        let factor = Mag::of((i64::from(size) + 2 * j) as f64)
            .over((Mag::below_two_pi() * Mag::of(n.into())).lowered());
        error = error * factor * factor;
    }
    let error = error * Mag::of(n.into()).pow((2 - s).max(0) as u32).over(Mag::pow2((s - 2).max(0).into()));
    let tail =
        product(&power(n, &logs[n as usize], s, length), &bracket).swap_remove(length - 1).widen(error);
    let total = (1..n).fold(tail, |sum, k| &sum + &power(k, &logs[k as usize], s, length)[length - 1]);
    total.mul_integer(&Integer::factorial(order).complete())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_balls_are_narrow_and_hold_the_known_values() {
        for prec in [64, 400, 3000] {
            // zeta'(0) is -log(2 pi)/2.
            let twice = at(1, 0, prec).shift(1);
            assert!((&twice + &Ball::pi(prec + 64).shift(1).log()).contains_zero(), "{prec}");
            for (order, s) in [(1, 0), (1, 2), (2, 3), (2, -7), (1, 40)] {
                let (ball, finer) = (at(order, s, prec), at(order, s, 2 * prec));
                assert!((&ball - &finer).contains_zero(), "{order} {s} {prec}");
                assert!(ball.accuracy() >= i64::from(prec) - 16, "{order} {s} {prec}: {}", ball.accuracy());
            }
        }
    }
}
