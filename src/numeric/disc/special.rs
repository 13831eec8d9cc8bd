//! Li_n, psi and Gamma of a disc.

use super::{Disc, polylog};
use crate::numeric::{Ball, Complex, Mag, polygamma};
use rug::{Complete, Integer};

/// The most steps of the recurrence that move a disc to the right of the poles.
const MOST_STEPS: f64 = 1000.0;
/// Gamma of this is still far from the end of MPFR's range of exponents.
const LARGEST_GAMMA: f64 = 1e6;

/// A bound of |psi(q,z)| for q >= 1 and Re z >= x >= 1. The sum of q!/(x+k)^(q+1) is below its first term and an integral.
fn polygamma_bound(q: u32, x: Mag) -> Mag {
    Mag::of_integer(&Integer::factorial(q).complete()).shift(1) * Mag::ONE.over(x).pow(q)
}

impl Disc {
    /// Li_n, for n >= 2.
    ///
    /// The derivative Li_(n-1)(z)/z is a mean of 1/(1 - s z) over s in [0,1]. That denominator is at least 1/2 for
    /// s |z| <= 1/2. Otherwise it is at least the distance of z from the cut, over 2|z|.
    pub fn polylog(&self, n: u32) -> Option<Self> {
        let from_one = self.plus(&Self::integer(-1, self.prec()));
        let is_left_of_one = (-from_one.centre.re.clone()).is_positive();
        let distance = match is_left_of_one {
            true => Self::from(from_one.centre).least.minus_down(from_one.radius),
            false => self.imaginary_part().lower(),
        };
        if distance.is_zero() {
            return None;
        }
        let slope = Mag::ONE.max(self.most.over(distance)).shift(1);
        Some(Self::around(polylog::at(n, &self.centre), self.radius * slope))
    }

    /// The discs z, z + 1, ... that are passed on the way to Re z >= 2, and the disc that is reached.
    fn moved_right(&self) -> Option<(Vec<Self>, Self)> {
        let steps =
            Some((2.0 - self.real_part().ends().0).ceil().max(0.0)).filter(|steps| *steps <= MOST_STEPS)?;
        let moved = |by: i64| self.plus(&Self::integer(by, self.prec()));
        Some(((0..steps as i64).map(moved).collect(), moved(steps as i64)))
    }

    /// By psi(q,z) = psi(q,z+1) - (-1)^q q!/z^(q+1).
    pub fn psi(&self, q: u32) -> Option<Self> {
        let (passed, far) = self.moved_right()?;
        let value = polygamma::at_complex(&far.centre, q, self.prec()).swap_remove(q as usize);
        let mut sum = Self::around(value, far.radius * polygamma_bound(q + 1, far.real_part().lower()));
        let factor = Integer::factorial(q).complete() * if q % 2 == 1 { 1 } else { -1 };
        let factor = Self::from(Complex::from(Ball::of(&factor, self.prec())));
        for z in passed {
            sum = sum.plus(&z.recip()?.pow(q + 1).times(&factor));
        }
        Some(sum)
    }

    /// Gamma(z) is Gamma(m) times e to the integral of psi from m = Re c to z. And 0 < psi(m) < log m.
    /// So the disc is narrow only if its centre is real.
    pub fn gamma(&self) -> Option<Self> {
        let (passed, far) = self.moved_right()?;
        let m = Some(&far.centre.re).filter(|m| *m.mid() < LARGEST_GAMMA)?;
        let reach = far.radius + far.centre.imaginary().upper();
        let psi = Mag::of(m.upper().log2() * 0.7) + reach * polygamma_bound(1, far.real_part().lower());
        let change = Self::around(Complex::integer(0, self.prec()), reach * psi).exp();
        let mut product =
            Self::from(Complex::from(Ball::of(m.mid().gamma_ref(), self.prec()))).times(&change);
        for z in passed {
            product = product.times(&z.recip()?);
        }
        Some(product)
    }
}
