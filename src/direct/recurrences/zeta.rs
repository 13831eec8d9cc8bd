//! zeta(s) - 1 as a factor of a term, to full relative precision.

use crate::numeric::{Ball, Mag};
use rug::Float;

/// The series is added where s is at least the precision over this. It then has at most 2^9 terms.
const SHARE_FOR_THE_SERIES: u32 = 8;

/// For s >= 2. The terms past m add up to less than m^(1-s).
pub fn zeta_less_one(s: u32, prec: u32) -> Ball {
    if s < prec / SHARE_FOR_THE_SERIES {
        // The subtraction loses s bits.
        return (&Ball::of(Float::zeta_u(s), prec + s) - &Ball::of(1, prec + s)).with_prec(prec);
    }
    let last = (f64::from(prec + s) / f64::from(s - 1)).exp2().ceil() as u32;
    let mut sum = Ball::zero(prec);
    for m in 2..=last {
        sum += &Ball::of(&rug::Rational::from((1, m)), prec + s.ilog2()).pow(s);
    }
    sum.widen(Mag::of_rational(&(1, last).into()).pow(s - 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_encloses_the_value_of_mpfr_narrowly() {
        for s in [2, 24, 25, 26, 199, 200, 201, 5000] {
            let exact = &Ball::of(Float::zeta_u(s), 6000) - &Ball::of(1, 6000);
            let ball = zeta_less_one(s, 200);
            assert!(ball.overlaps(&exact) && ball.accuracy() >= 185, "{s}: {ball:?}");
        }
    }
}
