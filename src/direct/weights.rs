//! The second use of Euler-Maclaurin: W(n,j), the sum over k >= N of
//! (N/k)^n log(k/N)^j, with or without (-1)^(k-N).
//!
//! With s = n + e, the sum of (N/k)^s is N/(s-1) + 1/2 + the sum over m of
//! B_2m (s)_(2m-1) / ((2m)! N^(2m-1)), and W(n,j) is (-1)^j j! times its coefficient of
//! e^j. With the sign, the integral N/(s-1) drops out and B_2m gains a factor 4^m - 1.

use super::Cutoff;
use crate::base::memo::Memo;
use crate::numeric::{Ball, Mag, bernoulli};
use rug::Integer;
use std::sync::Arc;

/// `weights[n][j]` is W(n,j). Rows for which the sum diverges are empty.
pub type Weights = Vec<Vec<Ball>>;

/// W(n,j) for n < cutoff.order and j <= logs, shared by all sums with this cutoff.
pub fn cached(cutoff: &Cutoff, logs: u32, alternating: bool) -> Arc<Weights> {
    static WEIGHTS: Memo<(Cutoff, u32, bool), Weights> = Memo::new(1024);
    WEIGHTS.get((*cutoff, logs, alternating), || compute(cutoff, logs as usize, alternating))
}

/// Bounds every W(n,j), and the sum of (N/k)^2 log(k/N)^j, by (N + 1) j!.
pub fn largest(cutoff: &Cutoff, j: usize) -> Mag {
    (2..=j).fold(Mag::of(cutoff.end as f64 + 1.0), |bound, i| bound * Mag::of(i as f64))
}

/// Bits that W(n,.) needs, given that the coefficient which it multiplies falls with n.
fn precision(cutoff: &Cutoff, n: usize) -> u32 {
    let share = (cutoff.order - n) as f64 / (cutoff.order - cutoff.flat) as f64;
    (share.min(1.0) * f64::from(cutoff.bits)) as u32 + 32
}

/// The bound 8 N (n+1)_2M / (w N)^2M of each coefficient of the remainder after M Bernoulli
/// terms, where w is 2 pi, or pi with the sign. Also its log2 after each of the M terms.
fn remainder(n: usize, end: i64, alternating: bool, prec: u32) -> (Mag, Vec<f64>) {
    let period = Mag::below_two_pi().shift(-i64::from(alternating));
    let ratio = Mag::ONE.over(period).over(Mag::new(end as f64, 0)).pow(2);
    let (mut bound, mut sizes) = (Mag::of(end as f64).shift(3), Vec::new());
    for top in (n + 2..).step_by(2) {
        let step = Mag::of((top * (top - 1)) as f64) * ratio;
        if !sizes.is_empty() && (bound < Mag::pow2(-i64::from(prec)) || step > Mag::ONE) {
            break;
        }
        bound = bound * step;
        sizes.push(bound.exponent() as f64);
    }
    (bound, sizes)
}

/// Multiplies a polynomial in e by c + e.
fn times_linear(polynomial: &mut [Ball], c: u64) {
    for j in (0..polynomial.len()).rev() {
        let (lower, rest) = polynomial.split_at_mut(j);
        rest[0].mul_u64(c);
        if let Some(below) = lower.last() {
            rest[0] += below;
        }
    }
}

/// Cost: about order^2 (logs + 1) / 4 products by one word. With G_n = (1+e)...(n-1+e),
/// (s)_(2m-1) is G_(n+2m-1) / G_n, so going down a column of numerators takes only those.
fn compute(cutoff: &Cutoff, logs: usize, alternating: bool) -> Weights {
    let (prec, end) = (cutoff.bits + 32, Integer::from(cutoff.end));
    let rows: Vec<(Mag, Vec<f64>)> =
        (1..cutoff.order).map(|n| remainder(n, cutoff.end, alternating, precision(cutoff, n))).collect();
    let columns = rows.iter().map(|(_, sizes)| sizes.len()).max().unwrap_or(0);
    let numbers = bernoulli::even(columns);
    let unit = |prec| (0..=logs).map(|j| Ball::of(u32::from(j == 0), prec)).collect::<Vec<_>>();

    let mut sums: Weights =
        (1..cutoff.order).map(|n| vec![Ball::zero(precision(cutoff, n)); logs + 1]).collect();
    // G_2m / ((2m)! N^(2m-1)).
    let mut rising: Vec<Ball> = unit(prec).into_iter().map(|ball| ball.mul_integer(&end)).collect();
    for (m, number) in numbers.iter().enumerate().skip(1) {
        if m > 1 {
            times_linear(&mut rising, 2 * m as u64 - 2);
        }
        times_linear(&mut rising, 2 * m as u64 - 1);
        let divisor = Integer::from(&end * &end) * (2 * m * (2 * m - 1));
        rising = rising.into_iter().map(|ball| ball.div_integer(&divisor)).collect();

        // The bits that each row needs of this column: never fewer than a later row does.
        let mut needs: Vec<u32> = Vec::new();
        for (i, (_, sizes)) in rows.iter().enumerate().rev() {
            let own = sizes
                .get(m - 1)
                .map(|size| (f64::from(precision(cutoff, i + 1)) + size).max(0.0) as u32 + 48);
            needs.extend(own.max(needs.last().copied()).map(|bits| bits.min(prec)));
        }
        needs.reverse();
        let mut factor = Ball::of(number.numer(), needs[0]).div_integer(number.denom());
        if alternating {
            factor = &factor.clone().shift(2 * m as i64) - &factor;
        }
        let mut numerator: Vec<Ball> =
            rising.iter().map(|ball| &ball.with_prec(needs[0]) * &factor).collect();
        for (i, bits) in needs.into_iter().enumerate() {
            if bits + 128 < numerator[0].prec() {
                numerator.iter_mut().for_each(|ball| ball.set_prec(bits));
            }
            if m <= rows[i].1.len() {
                sums[i].iter_mut().zip(&numerator).for_each(|(sum, term)| *sum += term);
            }
            times_linear(&mut numerator, (i + 2 * m) as u64);
        }
    }

    let mut weights = vec![Vec::new()];
    let mut denominator = unit(prec);
    for (n, (sum, (error, _))) in (1..).zip(sums.into_iter().zip(rows)) {
        denominator.iter_mut().for_each(|ball| ball.set_prec(precision(cutoff, n)));
        let integral = (!alternating).then_some((&end, n));
        weights.push(if n == 1 && !alternating {
            Vec::new()
        } else {
            finish(sum, &denominator, integral, error)
        });
        times_linear(&mut denominator, n as u64);
    }
    weights
}

/// Divides the Bernoulli sum by G_n, adds 1/2 and the integral, and takes derivatives.
fn finish(
    mut series: Vec<Ball>,
    denominator: &[Ball],
    integral: Option<(&Integer, usize)>,
    error: Mag,
) -> Vec<Ball> {
    let prec = series[0].prec();
    for j in 0..series.len() {
        for i in 0..j {
            let known = &series[i] * &denominator[j - i];
            series[j] -= &known;
        }
        series[j] = &series[j] / &denominator[0];
    }
    series[0] += &Ball::of(0.5, 2);
    let mut integral = integral.map(|(end, n)| (Ball::of(end, prec), Integer::from(n - 1)));
    let mut factorial = Integer::from(1);
    let derivative = |(j, coefficient): (u32, Ball)| {
        factorial *= j.max(1);
        let mut weight = if j % 2 == 0 { coefficient } else { -coefficient }.widen(error);
        if let Some((power, divisor)) = &mut integral {
            *power = power.clone().div_integer(divisor);
            weight += power;
        }
        weight.mul_integer(&factorial)
    };
    (0..).zip(series).map(derivative).collect()
}
