//! Digamma and polygamma, all orders in one pass (paper, section 5).
//!
//! psi(q,t) = (-1)^(q+1) q! zeta(q+1,t). The recurrence moves t right to a point x
//! where the Euler-Maclaurin series of the Hurwitz zeta function gives the digits.

use super::power_sums::power_sums;
use super::{Ball, Complex, Mag, bernoulli};
use crate::base::memo::Memo;
use rug::{Integer, Rational};
use std::f64::consts::TAU;
use std::sync::Arc;

/// Covers the rounding errors of up to 2^24 steps.
const GUARD: u32 = 24;

/// psi(q,t) for q = 0..=order at least, computed once for each point and precision.
pub fn cached(t: &Rational, order: u32, prec: u32) -> Arc<Vec<Ball>> {
    static VALUES: Memo<(Rational, u32, u32), Vec<Ball>> = Memo::new(8192);
    // Neighbouring orders share one pass.
    let order = if order <= 8 { 8 } else { order.next_multiple_of(16) };
    VALUES.get((t.clone(), order, prec), || at_rational(t, order, prec))
}

/// psi(q,t) for q = 0..=order at a rational t = n/m that is not a pole.
///
/// Error: about 2^-prec of the largest term of the Hurwitz series. Cost: about one product
/// by a word for each order and each step of the recurrence.
pub fn at_rational(t: &Rational, order: u32, prec: u32) -> Vec<Ball> {
    let prec = prec + GUARD;
    // A step is cheap here, so long shifts pay: they save Bernoulli numbers.
    let reach = f64::from(prec) * (0.55 + f64::from(prec).sqrt() / 600.0) + f64::from(order);
    let steps = (reach - t.to_f64()).ceil().max(0.0) as u64;
    let (n, m) = (t.numer(), t.denom());

    // The largest term is at least |nearest|^-(q+1).
    let nearest = if *t > 0 { n } else { m };
    let sums = power_sums(n, m, steps, order as usize + 1, prec + (order + 1) * nearest.significant_bits());

    let x = Rational::from(t + steps);
    let far = asymptotic(&Ball::of(&x, prec).into(), Some(&x), order, prec);
    let mut scale = Integer::from(-1);
    let shifted = |(q, (sum, far)): (u32, (Ball, Complex))| {
        scale *= m;
        if q > 0 {
            scale *= -i64::from(q);
        }
        &sum.with_prec(prec).mul_integer(&scale) + &far.re
    };
    (0..).zip(sums.into_iter().zip(far)).map(shifted).collect()
}

/// psi(q,t) for q = 0..=order on a complex ball. The balls are infinite near a pole.
///
/// Cost: about prec/4 - Re t steps of `order` products each.
pub fn at_complex(t: &Complex, order: u32, prec: u32) -> Vec<Complex> {
    if !t.is_finite() || t.rad() > Mag::ONE {
        return vec![Complex::unknown(prec); order as usize + 1];
    }
    let prec = prec + GUARD;
    let reach = f64::from(prec) / 4.0 + f64::from(order) + 2.0;
    let steps = (reach - t.re.mid().to_f64()).ceil().max(0.0) as u64;
    let mut x = t.clone().map(|part| part.with_prec(prec));
    let one = Ball::of(1, 2);
    let mut sums = vec![Complex::integer(0, prec); order as usize + 1];
    for _ in 0..steps {
        let inverse = x.recip();
        let mut power = inverse.clone();
        for (q, sum) in sums.iter_mut().enumerate() {
            if q > 0 {
                power = &power * &inverse;
            }
            *sum += &power;
        }
        x.re += &one;
    }
    let mut scale = Integer::from(-1);
    let shifted = |(q, (sum, far)): (i64, (Complex, Complex))| {
        if q > 0 {
            scale *= -q;
        }
        &sum.map(|part| part.mul_integer(&scale)) + &far
    };
    (0..).zip(sums.into_iter().zip(asymptotic(&x, None, order, prec))).map(shifted).collect()
}

/// log2 of each term's size relative to the value, at the highest order, down to 2^-prec.
fn term_sizes(re_x: f64, order: u32, prec: u32) -> Vec<f64> {
    let (scale, order) = ((TAU * re_x.min(1e150)).log2(), f64::from(order));
    let mut sizes = vec![2.0 + (order + 1.0).log2() * 2.0 - 2.0 * scale];
    let mut n = order + 2.0;
    while let Some(&last) = sizes.last().filter(|&&size| size > -f64::from(prec)) {
        let ratio = (n * (n + 1.0)).log2() - 2.0 * scale;
        if ratio >= 0.0 {
            break;
        }
        sizes.push(last + ratio);
        n += 2.0;
    }
    sizes
}

/// psi(q,x) for Re x > 0, from
/// (-1)^(q+1) x^-q ((q-1)! + q!/(2x) + sum over j <= M of B_2j (2j)_q / (2j x^2j)),
/// with -log x in place of (q-1)! when q = 0. `exact` is x, if that is rational.
///
/// Error: at most 4 (q+2M-1)! / ((2 pi)^2M (Re x)^(q+2M)); see `docs/method/values.md`.
fn asymptotic(x: &Complex, exact: Option<&Rational>, order: u32, prec: u32) -> Vec<Complex> {
    let sizes = term_sizes(x.re.mid().to_f64(), order, prec);
    let numbers = bernoulli::even(sizes.len());
    let inverse = x.recip();
    let mut inverse_square = &inverse * &inverse;
    let exact_square = exact.map(|x| x.clone().recip().square());

    // The sums are kept in fixed point. Next to (q-1)!, the factors (2j)_q magnify an error
    // by up to a binomial coefficient.
    let two_m = 2 * sizes.len() as u32;
    let guard: f64 = (1..=order).map(|i| (f64::from(two_m + i) / f64::from(i)).log2()).sum();
    let bits = i64::from(prec) + guard as i64 + 16;
    let parts = 1 + usize::from(x.im.is_some());
    let mut sums = vec![vec![(Integer::new(), Mag::ZERO); order as usize + 1]; parts];
    let mut power = Complex::integer(1, prec);
    for (j, size) in (1u64..).zip(&sizes) {
        let needed = (f64::from(prec) + size.min(0.0)).max(0.0) as u32 + 32;
        power.parts_mut().for_each(|part| part.set_prec(needed));
        power = match &exact_square {
            Some(square) => power.map(|part| part.mul_rational(square)),
            None => {
                inverse_square.parts_mut().for_each(|part| part.set_prec(needed));
                &power * &inverse_square
            }
        };
        let number = &numbers[j as usize];
        let divisor = Integer::from(number.denom() * (2 * j));
        let factor = Ball::of(number.numer(), needed).div_integer(&divisor);
        for (part, sums) in power.parts_mut().zip(&mut sums) {
            let (mut term, mut error) = (&*part * &factor).to_fixed(bits);
            for (q, sum) in (0..).zip(sums) {
                sum.0 += &term;
                sum.1 += error;
                term *= 2 * j + q;
                error = error * Mag::of((2 * j + q) as f64);
            }
        }
    }
    let series = (0..=order as usize).map(|q| {
        let part = |sums: &Vec<(Integer, Mag)>| Ball::from_fixed(&sums[q].0, bits, sums[q].1).with_prec(prec);
        Complex { re: part(&sums[0]), im: sums.get(1).map(part) }
    });

    let over_x = if x.re.is_positive() { Mag::ONE.over(x.re.lower()) } else { Mag::INFINITY };
    let ratio = over_x.over(Mag::below_two_pi());
    let mut error = (1..two_m).fold(ratio.shift(2), |bound, i| bound * ratio * Mag::of(i.into()));
    let half_inverse = inverse.clone().map(|part| part.shift(-1));
    let mut factor = Complex::integer(-1, prec);
    let mut factorial = Integer::from(1);
    let value = |(q, mut sum): (u32, Complex)| {
        if q == 0 {
            sum += &-x.log();
        } else {
            sum.re += &Ball::of(&factorial, prec);
            factorial *= q;
            factor = -(&factor * &inverse);
            error = error * over_x * Mag::of((q + two_m - 1).into());
        }
        sum += &half_inverse.clone().map(|part| part.mul_integer(&factorial));
        (&sum * &factor).widen(error)
    };
    (0..).zip(series).map(value).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;
    use proptest::prelude::*;
    use rug::Float;

    proptest! {
        #![proptest_config(seeded(60))]
        #[test]
        fn digamma_matches_mpfr_and_both_methods_agree(
            n in -3000i64..3000, m in 2i64..40, order in 0u32..30, prec in 30u32..1500,
        ) {
            let t = Rational::from((n * m + 1, m * m));
            let values = at_rational(&t, order, prec);
            let point = Float::with_val(prec + 200, &t);
            prop_assert!(values[0].overlaps(&Ball::of(point.digamma(), prec + 100)));
            let others = at_complex(&Ball::of(&t, prec + 64).into(), order, prec);
            for (value, other) in values.iter().zip(others) {
                prop_assert!(value.overlaps(&other.re));
                prop_assert!(value.accuracy().min(other.re.accuracy()) > i64::from(prec) - 20);
            }
        }
    }

    #[test]
    fn values_at_one_are_zeta_values() {
        for (q, value) in (0..).zip(at_rational(&1.into(), 12, 4000)).skip(1) {
            let factorial = Integer::from(Integer::factorial(q)) * if q % 2 == 1 { 1 } else { -1 };
            assert!(value.overlaps(&Ball::of(Float::zeta_u(q + 1), 4100).mul_integer(&factorial)));
            assert!(value.accuracy() >= 4000);
        }
    }

    #[test]
    fn the_imaginary_part_of_digamma_at_i() {
        // Im psi(i) = 1/2 + (pi/2) coth(pi).
        let value = &at_complex(&Complex::new(Ball::zero(500), Ball::of(1, 500)), 0, 500)[0];
        let pi = Ball::pi(600);
        let expected = &(&pi / &Ball::of(pi.mid().tanh_ref(), 590)) + &Ball::of(1, 600);
        assert!(value.imaginary().overlaps(&expected.shift(-1)));
        assert!(value.imaginary().accuracy() >= 500);
    }
}
