//! Constants that are not polygamma values.

use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::numeric::{Ball, Complex};
use crate::syntax::Constant;
use rug::float::Round;

/// Beyond this, MPFR's own Gamma is faster than the recurrence.
const LONGEST_RECURRENCE: u32 = 10_000;
/// Gamma of this is still within MPFR's range of exponents.
const LARGEST_GAMMA: u32 = 40_000_000;

pub fn constant(constant: Constant, prec: u32) -> Complex {
    match constant {
        Constant::I => Complex::new(Ball::zero(prec), Ball::of(1, prec)),
        Constant::Gamma => Ball::euler_gamma(prec).into(),
        Constant::Pi => Ball::pi(prec).into(),
        Constant::Catalan => Ball::of(rug::float::Constant::Catalan, prec).into(),
    }
}

/// Gamma at a real point, which the recurrence moves into [1,2] unless it is large.
pub fn gamma(x: &Complex) -> Result<Complex> {
    let (true, Some(floor)) = (x.im.is_none(), x.re.mid().to_integer_round(Round::Down)) else {
        return Err(Error::unsupported("Gamma at a point that is not real"));
    };
    if floor.0 > LONGEST_RECURRENCE {
        check("Gamma's argument", &floor.0, &LARGEST_GAMMA.into())?;
        return Ok(x.re.gamma_from_two().into());
    }
    check("the size of Gamma's argument", &*floor.0.as_abs(), &limits::START.into())?;
    let (steps, prec) = (floor.0.to_i64_wrapping() - 1, x.prec());
    let moved = |by: i64| &x.re - &Ball::of(by, 64);
    let passed = (steps.min(0) + 1..=steps.max(0)).fold(Ball::of(1, prec), |product, j| &product * &moved(j));
    let near = moved(steps).gamma_near_one();
    Ok(if steps >= 0 { &near * &passed } else { &near / &passed }.into())
}
