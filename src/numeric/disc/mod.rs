//! Complex discs: enclosures that stay useful when they are wide, as the bounds of a quadrature need.
//!
//! A function of a disc is `None` unless it is seen to be analytic on all of it, on its principal branch.
//! `elementary` and `special` have the functions, and `polylog` the values of Li_n at the centre.

mod elementary;
mod polylog;
mod special;

use super::{Ball, Complex, Mag};

/// Numbers within `radius` of `centre`, whose moduli are also between `least` and `most`.
///
/// Those two still say something where the disc does not: that e^z is far from 0, or too large to hold.
#[derive(Clone, Debug)]
pub struct Disc {
    /// It is exact.
    centre: Complex,
    radius: Mag,
    least: Mag,
    most: Mag,
}

impl From<Complex> for Disc {
    fn from(z: Complex) -> Self {
        Self::around(z, Mag::ZERO)
    }
}

/// A lower and an upper bound of the modulus of an exact number.
fn modulus(z: &Complex) -> (Mag, Mag) {
    let Some(im) = &z.im else { return (z.re.lower(), z.re.upper()) };
    (z.re.lower().hypot(im.lower()).lowered(), z.re.upper().hypot(im.upper()))
}

impl Disc {
    /// The numbers within `radius` of some point of `z`.
    pub fn around(mut z: Complex, radius: Mag) -> Self {
        let radius = radius + z.rad();
        if !radius.is_finite() {
            return Self::ring(Mag::ZERO, Mag::INFINITY, z.prec());
        }
        z.parts_mut().for_each(Ball::drop_radius);
        let (low, high) = modulus(&z);
        Self { centre: z, radius, least: low.minus_down(radius), most: high + radius }
    }

    /// All numbers with a modulus from `least` to `most`.
    fn ring(least: Mag, most: Mag, prec: u32) -> Self {
        Self { centre: Complex::integer(0, prec), radius: most, least, most }
    }

    /// Adds what else is known of the modulus.
    fn within(self, least: Mag, most: Mag) -> Self {
        let (least, most) = (least.max(self.least), most.min(self.most));
        if most < self.radius { Self::ring(least, most, self.prec()) } else { Self { least, most, ..self } }
    }

    pub fn integer(n: i64, prec: u32) -> Self {
        Complex::integer(n, prec).into()
    }

    pub fn prec(&self) -> u32 {
        self.centre.prec()
    }

    /// An upper bound of the modulus.
    pub fn upper(&self) -> Mag {
        self.most
    }

    pub fn radius(&self) -> Mag {
        self.radius
    }

    pub fn centre(&self) -> &Complex {
        &self.centre
    }

    /// A ball that holds the disc. If the centre is real, it holds only the real numbers of the disc.
    fn to_complex(&self) -> Complex {
        self.centre.clone().widen(self.radius)
    }

    pub fn real_part(&self) -> Ball {
        self.centre.re.clone().widen(self.radius)
    }

    fn imaginary_part(&self) -> Ball {
        self.centre.imaginary().widen(self.radius)
    }

    pub fn negated(&self) -> Self {
        Self { centre: -self.centre.clone(), ..*self }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let least = self.least.minus_down(other.most).max(other.least.minus_down(self.most));
        Self::around(&self.centre + &other.centre, self.radius + other.radius)
            .within(least, self.most + other.most)
    }

    pub fn times(&self, other: &Self) -> Self {
        let radius =
            self.radius * (modulus(&other.centre).1 + other.radius) + other.radius * modulus(&self.centre).1;
        Self::around(&self.centre * &other.centre, radius)
            .within((self.least * other.least).lowered(), self.most * other.most)
    }

    pub fn pow(&self, n: u32) -> Self {
        match n {
            0 => Self::integer(1, self.prec()),
            1 => self.clone(),
            _ if n % 2 == 1 => self.pow(n - 1).times(self),
            _ => self.times(self).pow(n / 2),
        }
    }

    /// |1/z - 1/c| is |z - c|/(|z| |c|).
    pub fn recip(&self) -> Option<Self> {
        if self.least.is_zero() {
            return None;
        }
        let least = if self.most.is_finite() { Mag::ONE.over(self.most).lowered() } else { Mag::ZERO };
        let radius = self.radius.over(self.least).over(modulus(&self.centre).0);
        Some(Self::around(self.centre.recip(), radius).within(least, Mag::ONE.over(self.least)))
    }

    /// The absolute value of a function that is real on the axis, continued from there.
    pub fn abs(&self) -> Option<Self> {
        let re = self.real_part();
        (!re.contains_zero()).then(|| if re.is_positive() { self.clone() } else { self.negated() })
    }
}

#[cfg(test)]
mod tests;
