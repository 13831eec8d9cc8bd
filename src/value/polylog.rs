//! The polylogarithm in the whole plane. On its cut, from 1 to infinity, it is the limit from below.

use crate::algebra::Letter;
use crate::numeric::iterated::{Integrand, chain, integral};
use crate::numeric::{Ball, Complex, Mag};
use rug::Integer;
use rug::ops::Pow;

/// In the unit disc the series is used if n is so high that it needs about 2 to this power of terms.
const FEW_TERMS_LOG2: u32 = 12;

/// Li_n(z), for n >= 2 and z other than 1.
pub fn polylog(n: u32, z: &Complex, prec: u32) -> Complex {
    if !z.is_finite() || z.rad() > z.upper().max(Mag::ONE).shift(-20) {
        return Complex::unknown(prec);
    }
    let modulus = (&z.norm() + &Ball::of(1, 64).shift(-4 * i64::from(prec))).sqrt().upper();
    // The margin lets 0.95 itself pass, which is not a binary fraction.
    if modulus <= Mag::new(0.951, 0) || (modulus <= Mag::ONE && prec <= FEW_TERMS_LOG2 * n) {
        return series(n, z, modulus, prec);
    }
    if (&z.norm() - &Ball::of(1, 64)).is_positive() {
        return inverted(n, z, prec);
    }
    let mut forms = vec![Integrand::Pole(z.recip())];
    forms.resize(n as usize, Integrand::Letter(Letter::Zero));
    -integral(&chain(forms), prec)
}

/// Li_n(z) + (-1)^n Li_n(1/z) is twice the sum over even j of Li_j(-1) log(-z)^(n-j) / (n-j)!.
fn inverted(n: u32, z: &Complex, prec: u32) -> Complex {
    let mirror = polylog(n, &z.recip(), prec);
    let (log, mut power) = ((-z.clone()).log(), Complex::integer(2, prec));
    let mut sum = if n % 2 == 1 { mirror } else { -mirror };
    for m in 0..=n {
        if (n - m).is_multiple_of(2) {
            let zeta = Ball::of(rug::Float::zeta_u(n - m), prec);
            sum += &(&power * &(&zeta.clone().shift(1 + i64::from(m) - i64::from(n)) - &zeta).into());
        }
        power = (&power * &log).map(|part| part.div_integer(&(m + 1).into()));
    }
    sum
}

/// Li_n(z) by its series, for |z| <= 1. The rest after z^K is below |z|^(K+1) / K^(n-1).
fn series(n: u32, z: &Complex, modulus: Mag, prec: u32) -> Complex {
    let (mut sum, mut bound) = (Complex::integer(0, prec + 16), modulus);
    // Rectangles grow by up to sqrt(2) at each product, so the error of z^k is kept as a disc.
    let (centre, mut power, mut error) = (z.clone().map(shortest), Complex::integer(1, prec + 16), Mag::ZERO);
    for k in 1..u64::MAX {
        let next = &power * &centre;
        error = error * modulus + power.upper() * z.rad() + next.rad();
        power = next.map(|part| part.centre());
        let divisor = Integer::from(k).pow(n);
        sum += &power.clone().widen(error).map(|part| part.div_integer(&divisor));
        bound = bound * modulus;
        let rest = (bound * Mag::of(k as f64)).over(Mag::below_integer(&divisor));
        if rest < modulus.shift(-i64::from(prec) - 8) {
            return sum.widen(rest);
        }
    }
    Complex::unknown(prec)
}

/// The midpoint in as few bits as hold it, which makes a product by 1/2 cheap.
fn shortest(ball: Ball) -> Ball {
    let needed = ball.mid().to_integer_exp().and_then(|(m, _)| Some(m.significant_bits() - m.find_one(0)?));
    ball.centre().with_prec(needed.unwrap_or(0).max(64))
}
