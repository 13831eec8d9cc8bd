//! Exact Bernoulli numbers, and the coefficients that they give to H(x,r).

use super::{Ball, Mag};
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};
use std::sync::{Arc, Mutex, PoisonError};

/// Up to B_(2 * this), tangent numbers are cheaper than zeta values.
const TANGENT_COUNT: usize = 96;

/// A table whose entry m is B_2m, for m = 0..=count at least.
pub fn even(count: usize) -> Vec<Arc<Rational>> {
    static TABLE: Mutex<Vec<Arc<Rational>>> = Mutex::new(Vec::new());
    let mut table = TABLE.lock().unwrap_or_else(PoisonError::into_inner);
    if table.len() <= count.min(TANGENT_COUNT) {
        let wanted = count.max(2 * table.len()).min(TANGENT_COUNT);
        *table = from_tangents(wanted).into_iter().map(Arc::new).collect();
    }
    while table.len() <= count {
        // Short ranges keep the starting precision close to what each number needs.
        let (first, last) = (table.len(), (count + 8).min(table.len() + 256));
        let numbers = (0..).find_map(|tries| from_zeta(first, last, 48 << tries));
        table.extend(numbers.into_iter().flatten().map(Arc::new));
    }
    table[..=count].to_vec()
}

/// B_0, B_2, ..., B_2count by Brent and Harvey's recurrence for tangent numbers:
/// B_2m = (-1)^(m-1) 2m T_m / (4^m (4^m - 1)).
fn from_tangents(count: usize) -> Vec<Rational> {
    // Their table is filled column by column, with T_j / (j-k)! in row k of column j. A step is
    // then one multiply-add in place.
    let room = 2 * count * (count + 1).ilog2() as usize + 128;
    let mut column: Vec<Integer> =
        (0..count).map(|k| Integer::with_capacity(room) + u32::from(k == 0)).collect();
    let number = |m: usize| {
        for k in 1..m {
            let (before, rest) = column.split_at_mut(k);
            rest[0] += &before[k - 1] * ((m - k) * (m - k + 1)) as u32;
        }
        let sign = if m % 2 == 1 { 1 } else { -1 };
        let odd = (Integer::from(1) << (2 * m)) - 1u32;
        let denominator = denominator(m);
        let numerator = (Integer::from(&column[m - 1] * (sign * 2 * m as i64)) * &denominator) >> (2 * m);
        Rational::from((numerator.div_exact(&odd), denominator))
    };
    [Rational::from(1)].into_iter().chain((1..=count).map(number)).collect()
}

/// The denominator of B_2m: the product of the primes p with p - 1 dividing 2m.
fn denominator(m: usize) -> Integer {
    let is_prime = |p: usize| match p {
        ..65_536 => (2..).take_while(|d| d * d <= p).all(|d| !p.is_multiple_of(d)),
        _ => Integer::from(p).is_probably_prime(25) != IsPrime::No,
    };
    let mut product = Integer::from(2);
    for d in (1..).take_while(|d| d * d <= m).filter(|d| m.is_multiple_of(*d)) {
        let divisors = if d * d == m { vec![d] } else { vec![d, m / d] };
        for p in divisors.into_iter().map(|d| 2 * d + 1).filter(|&p| is_prime(p)) {
            product *= p;
        }
    }
    product
}

/// B_2m for m = first..=last, from |B_n| = 2 n! zeta(n) / (2 pi)^n, going down in n.
///
/// Each numerator is the one integer in a ball. `None` if `guard` bits were too few.
fn from_zeta(first: usize, last: usize, guard: u32) -> Option<Vec<Rational>> {
    let denominators: Vec<Integer> = (first..=last).map(denominator).collect();
    let extra = denominators.iter().map(Integer::significant_bits).max()? + guard;
    let bits = |n: u32| (f64::from(n + 1) * (f64::from(n) / 17.0).log2()) as u32 + extra;
    let top = 2 * last as u32;
    let mut prec = bits(top);

    let mut two_pi_squared = Ball::pi(prec).shift(1).pow(2);
    let factorial = Integer::factorial(top).complete();
    let mut scale = &Ball::of(&factorial, prec).shift(1) / &two_pi_squared.pow(top / 2);
    let bits_of_power = |k: u32, n: u32| f64::from(bits(n)) - f64::from(n) * f64::from(k).log2();
    // k^-n for odd k; the even k follow from the factor 1/(1 - 2^-n).
    let odd = |i: usize| 2 * i as u32 + 3;
    let mut powers: Vec<Ball> = (0..)
        .map(odd)
        .take_while(|&k| bits_of_power(k, top) > 0.0 || bits_of_power(k, 2 * first as u32) > 0.0)
        .map(|k| {
            let prec = bits_of_power(k, top).max(0.0) as u32 + 64;
            &Ball::of(1, prec) / &Ball::of(k, prec).pow(top)
        })
        .collect();

    let mut numbers = Vec::new();
    for (m, denominator) in (first..last + 1).zip(denominators).rev() {
        let n = 2 * m as u32;
        prec = bits(n);
        let omitted = Mag::ONE.over(Mag::new(odd(powers.len()).into(), 0)).pow(n - 1);
        let mut sum = Ball::zero(64).widen(omitted);
        for power in powers.iter().rev() {
            sum = &sum + power;
        }
        let odd_zeta = &sum + &Ball::of(1, prec);
        let mut zeta = odd_zeta.clone().widen(Mag::pow2(2 - i64::from(prec)));
        for step in 1..=prec / n {
            zeta += &odd_zeta.clone().shift(-i64::from(step * n));
        }
        let numerator = scale.mul_prec(&zeta, prec).mul_integer(&denominator);
        if numerator.rad() > Mag::pow2(-2) {
            return None;
        }
        let sign = if m % 2 == 1 { 1 } else { -1 };
        numbers.push(Rational::from((numerator.mid().to_integer()? * sign, denominator)));

        two_pi_squared.set_prec(prec);
        scale = scale.mul_prec(&two_pi_squared, prec).div_integer(&(Integer::from(n) * (n - 1)));
        for (i, power) in powers.iter_mut().enumerate() {
            power.mul_u64(u64::from(odd(i)).pow(2));
        }
    }
    numbers.reverse();
    Some(numbers)
}

/// The coefficient of x^-i, for i >= 1, in the asymptotic series of H(x,r), the sum of
/// j^-r up to x. `table` comes from [`even`] and reaches B_i.
///
/// For real x > 0, the error of the series cut anywhere after x^-r is at most the
/// first non-zero term left out, because x^-r is completely monotone.
pub fn harmonic_coefficient(r: u32, i: u32, table: &[Arc<Rational>]) -> Rational {
    if i == r {
        return Rational::from((1, 2));
    }
    if i + 1 < r || (i + 1 - r) % 2 == 1 {
        return Rational::new();
    }
    let n = i + 1 - r;
    let factor = match r {
        1 => Rational::from((-1, n)),
        _ => Rational::from((-Integer::binomial_u(i - 1, r - 2).complete(), r - 1)),
    };
    factor * &*table[n as usize / 2]
}

/// The Bernoulli polynomial B_n(x), the sum of C(n,j) B_j x^(n-j).
pub fn polynomial(n: u32, x: &Rational) -> Rational {
    let table = even(n as usize / 2);
    let mut sum = Rational::new();
    for j in 0..=n {
        sum *= x;
        if j == 1 {
            sum -= Rational::from((n, 2));
        } else if j % 2 == 0 {
            sum += Rational::from(Integer::binomial_u(n, j).complete()) * &*table[j as usize / 2];
        }
    }
    sum
}

/// zeta(n) / pi^n for even n >= 2.
pub fn zeta_over_pi_power(n: u32) -> Rational {
    let number = &even(n as usize / 2)[n as usize / 2];
    Rational::from((Integer::from(2).pow(n - 1), Integer::factorial(n).complete())) * &*number.as_abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_values() {
        let table = even(30);
        let text = |m: usize| table[m].to_string();
        assert_eq!([text(0), text(1), text(2), text(6)], ["1", "1/6", "-1/30", "-691/2730"]);
        assert_eq!(text(30), "-1215233140483755572040304994079820246041491/56786730");
    }

    #[test]
    fn zeta_values_and_tangent_numbers_agree() {
        let table: Vec<Rational> = even(700).iter().map(|b| (**b).clone()).collect();
        assert_eq!(table, from_tangents(700));
    }
}
