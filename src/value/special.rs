//! Constants that are not polygamma values.

use crate::direct;
use crate::error::{Error, Result};
use crate::memo::Memo;
use crate::numeric::{Ball, Complex, Mag};
use crate::series::Series;
use crate::syntax::Constant;
use rug::Integer;
use rug::ops::Pow;

pub fn constant(constant: Constant, prec: u32) -> Complex {
    match constant {
        Constant::I => Complex::new(Ball::zero(prec), Ball::of(1, prec)),
        Constant::Gamma => Ball::euler_gamma(prec).into(),
        Constant::Pi => Ball::pi(prec).into(),
        Constant::Catalan => Ball::of(rug::float::Constant::Catalan, prec).into(),
    }
}

/// A sum that the user wrote, by the direct route.
pub fn sum(series: &Series, prec: u32) -> Ball {
    static SUMS: Memo<(Series, u32), Ball> = Memo::new(256);
    (*SUMS.get_racing((series.clone(), prec), || direct::at_precision(series, prec).value())).clone()
}

/// Li_n(z) by its series, for |z| <= 0.95. The rest after z^K is below 21 |z|^(K+1).
pub fn polylog(n: u32, z: &Complex, prec: u32) -> Result<Complex> {
    let modulus = (&z.norm() + &Ball::of(1, 64).shift(-4 * i64::from(prec))).sqrt().upper();
    if !z.is_finite() || z.rad() > Mag::pow2(-20) {
        return Ok(Complex::unknown(prec));
    }
    // The margin lets 0.95 itself pass, which is not a binary fraction.
    if modulus > Mag::new(0.951, 0) {
        return Err(Error::invalid("polylog(n,z) is available for |z| <= 0.95 and for z = 1 or -1"));
    }
    let (mut sum, mut bound) = (Complex::integer(0, prec + 16), modulus);
    // Rectangles grow by up to sqrt(2) at each product, so the error of z^k is kept as a disc.
    let (centre, mut power, mut error) = (z.clone().map(shortest), Complex::integer(1, prec + 16), Mag::ZERO);
    for k in 1u64.. {
        let next = &power * &centre;
        error = error * modulus + power.upper() * z.rad() + next.rad();
        power = next.map(|part| part.centre());
        let divisor = Integer::from(k).pow(n);
        sum += &power.clone().widen(error).map(|part| part.div_integer(&divisor));
        bound = bound * modulus;
        if bound < modulus.shift(-i64::from(prec) - 8) {
            break;
        }
    }
    Ok(sum.widen(bound.shift(5)))
}

/// The midpoint in as few bits as hold it, which makes a product by 1/2 cheap.
fn shortest(ball: Ball) -> Ball {
    let needed = ball.mid().to_integer_exp().and_then(|(m, _)| Some(m.significant_bits() - m.find_one(0)?));
    ball.centre().with_prec(needed.unwrap_or(0).max(64))
}
