//! Elementary functions of a disc: the value at its centre, and a bound on the change from there.

use super::{Disc, modulus};
use crate::numeric::{Ball, Complex, Mag};

/// Past this real part, e^z is known only by its size.
const HUGE: f64 = 1e6;

/// An upper bound of e^r - 1.
fn growth(r: Mag) -> Mag {
    if r < Mag::pow2(-4) { r + r * r } else { Mag::exp(r.to_f64()).minus_up(Mag::ONE) }
}

impl Disc {
    pub fn exp(&self) -> Self {
        let (low, high) = self.real_part().ends();
        let (least, most) = (Mag::below_exp(low), Mag::exp(high));
        if low < -HUGE || high > HUGE {
            return Self::ring(least, most, self.prec());
        }
        let value = self.centre.exp();
        let radius = Self::from(value.clone()).most * growth(self.radius);
        Self::around(value, radius).within(least, most)
    }

    /// Whether it is clear of the real numbers up to 0.
    fn avoids_the_negative_axis(&self) -> bool {
        let is_clear_of_zero = modulus(&self.centre).0 > self.radius;
        (self.centre.re.is_positive() && is_clear_of_zero) || !self.imaginary_part().contains_zero()
    }

    /// The derivative is at most 1/`least`.
    pub fn log(&self) -> Option<Self> {
        let nearest = modulus(&self.centre).0.minus_down(self.radius);
        self.avoids_the_negative_axis().then(|| Self::around(self.centre.log(), self.radius.over(nearest)))
    }

    /// With u = (z - c)/c in the unit disc, |sqrt(1 + u) - 1| is at most |u|.
    pub fn sqrt(&self) -> Option<Self> {
        if !self.avoids_the_negative_axis() {
            return None;
        }
        let root = self.centre.sqrt();
        let radius = Self::from(root.clone()).most * self.radius.over(modulus(&self.centre).0);
        Some(Self::around(root, radius).within(self.least.sqrt().lowered(), self.most.sqrt()))
    }

    /// Every derivative of either is at most e^|Im c| at the centre.
    pub fn cos_sin(&self) -> [Self; 2] {
        let (low, high) = self.centre.imaginary().ends();
        let radius = Mag::exp(high.max(-low)) * growth(self.radius);
        let (cos, sin) = self.centre.re.cos_sin();
        let Some(y) = &self.centre.im else {
            return [cos, sin].map(|value| Self::around(value.into(), radius));
        };
        let (up, down) = (y.exp().shift(-1), (-y.clone()).exp().shift(-1));
        let (cosh, sinh) = (&up + &down, &up - &down);
        let values = [Complex::new(&cos * &cosh, -(&sin * &sinh)), Complex::new(&sin * &cosh, &cos * &sinh)];
        values.map(|value| Self::around(value, radius))
    }

    /// It is (log(1 + iz) - log(1 - iz))/(2i), with the derivative 1/((1 + iz)(1 - iz)).
    pub fn atan(&self) -> Option<Self> {
        let (one, prec) = (Self::integer(1, self.prec()), self.prec());
        let turned =
            Self::around(Complex::new(-self.centre.imaginary(), self.centre.re.clone()), self.radius);
        let (above, below) = (one.plus(&turned), one.plus(&turned.negated()));
        if !above.avoids_the_negative_axis() || !below.avoids_the_negative_axis() {
            return None;
        }
        let value = match self.centre.im {
            None => self.centre.re.atan2(&Ball::of(1, prec)).into(),
            Some(_) => {
                let twice = &above.log()?.to_complex() - &below.log()?.to_complex();
                return Some(Self::from(
                    Complex::new(twice.imaginary(), -twice.re).map(|part| part.shift(-1)),
                ));
            }
        };
        Some(Self::around(value, self.radius.over(above.least).over(below.least)))
    }
}
