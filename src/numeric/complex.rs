//! Complex balls, as rectangles. Numbers known to be real cost no more than real balls.

use super::{Ball, Mag};
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Ball,
    /// `None` when the number is known to be real.
    pub im: Option<Ball>,
}

impl From<Ball> for Complex {
    fn from(re: Ball) -> Self {
        Self { re, im: None }
    }
}

impl Complex {
    pub fn new(re: Ball, im: Ball) -> Self {
        Self { re, im: Some(im) }
    }

    pub fn integer(value: i64, prec: u32) -> Self {
        Ball::of(value, prec).into()
    }

    pub fn unknown(prec: u32) -> Self {
        Self::new(Ball::unknown(prec), Ball::unknown(prec))
    }

    pub fn prec(&self) -> u32 {
        self.re.prec()
    }

    pub fn imaginary(&self) -> Ball {
        self.im.clone().unwrap_or_else(|| Ball::zero(self.prec()))
    }

    pub fn is_finite(&self) -> bool {
        self.rad().is_finite()
    }

    pub fn rad(&self) -> Mag {
        self.re.rad() + self.im.as_ref().map_or(Mag::ZERO, Ball::rad)
    }

    /// An upper bound of the modulus.
    pub fn upper(&self) -> Mag {
        self.re.upper() + self.im.as_ref().map_or(Mag::ZERO, Ball::upper)
    }

    /// A lower bound of the modulus.
    pub fn lower(&self) -> Mag {
        self.re.lower().max(self.im.as_ref().map_or(Mag::ZERO, Ball::lower))
    }

    /// Applies a real-linear map, given by its action on one part.
    pub fn map(self, f: impl Fn(Ball) -> Ball) -> Self {
        Self { re: f(self.re), im: self.im.map(f) }
    }

    pub fn parts_mut(&mut self) -> impl Iterator<Item = &mut Ball> {
        std::iter::once(&mut self.re).chain(&mut self.im)
    }

    /// Adds an error of modulus at most `error`, which is real if `self` is.
    pub fn widen(self, error: Mag) -> Self {
        self.map(|part| part.widen(error))
    }

    /// The square of the modulus.
    pub fn norm(&self) -> Ball {
        let square = &self.re * &self.re;
        self.im.as_ref().map(|im| &square + &(im * im)).unwrap_or(square)
    }

    pub fn recip(&self) -> Self {
        let one = Ball::of(1, self.prec());
        let Some(im) = &self.im else { return (&one / &self.re).into() };
        let scale = &one / &self.norm();
        Self::new(&self.re * &scale, -(im * &scale))
    }

    pub fn pow(&self, n: u32) -> Self {
        match n {
            0 => Self::integer(1, self.prec()),
            1 => self.clone(),
            _ if n % 2 == 1 => &self.pow(n - 1) * self,
            _ => (self * self).pow(n / 2),
        }
    }

    /// The imaginary part, unless it is exactly zero. On the negative axis that decides the branch.
    fn off_the_axis(&self) -> Option<&Ball> {
        self.im.as_ref().filter(|im| !im.is_exact_zero())
    }

    pub fn is_exact_zero(&self) -> bool {
        self.re.is_exact_zero() && self.off_the_axis().is_none()
    }

    /// The principal logarithm.
    pub fn log(&self) -> Self {
        match self.off_the_axis() {
            Some(im) => Self::new(self.norm().log().shift(-1), im.atan2(&self.re)),
            None if self.re.is_positive() => self.re.log().into(),
            None => Self::new((-self.re.clone()).log(), Ball::pi(self.prec())),
        }
    }

    pub fn exp(&self) -> Self {
        let modulus = self.re.exp();
        let Some(im) = &self.im else { return modulus.into() };
        let (cos, sin) = im.cos_sin();
        Self::new(&modulus * &cos, &modulus * &sin)
    }

    /// The principal square root.
    pub fn sqrt(&self) -> Self {
        if self.lower().is_zero() && !self.is_exact_zero() {
            // Near 0 every root is small, whatever its branch.
            let size = self.upper().to_rational().map(|size| Ball::of(&size, 64).sqrt().upper());
            let part = Ball::zero(self.prec()).widen(size.unwrap_or(Mag::INFINITY));
            return Self::new(part.clone(), part);
        }
        match self.off_the_axis() {
            Some(_) => self.log().map(|part| part.shift(-1)).exp(),
            None if self.re.is_positive() || self.re.is_exact_zero() => self.re.sqrt().into(),
            None => Self::new(Ball::zero(self.prec()), (-self.re.clone()).sqrt()),
        }
    }
}

impl AddAssign<&Complex> for Complex {
    fn add_assign(&mut self, other: &Self) {
        self.re += &other.re;
        if let Some(im) = &other.im {
            let prec = self.prec();
            *self.im.get_or_insert_with(|| Ball::zero(prec)) += im;
        }
    }
}

impl Add for &Complex {
    type Output = Complex;
    fn add(self, other: Self) -> Complex {
        let (longer, shorter) = if self.prec() < other.prec() { (other, self) } else { (self, other) };
        let mut sum = longer.clone();
        sum += shorter;
        sum
    }
}

impl Neg for Complex {
    type Output = Self;
    fn neg(self) -> Self {
        self.map(Neg::neg)
    }
}

impl Sub for &Complex {
    type Output = Complex;
    fn sub(self, other: Self) -> Complex {
        self.add(&other.clone().neg())
    }
}

impl Mul for &Complex {
    type Output = Complex;
    fn mul(self, other: Self) -> Complex {
        let re = &self.re * &other.re;
        match (&self.im, &other.im) {
            (None, None) => re.into(),
            (Some(a), None) => Complex::new(re, a * &other.re),
            (None, Some(b)) => Complex::new(re, b * &self.re),
            (Some(a), Some(b)) => Complex::new(&re - &(a * b), &(a * &other.re) + &(b * &self.re)),
        }
    }
}

impl Div for &Complex {
    type Output = Complex;
    fn div(self, other: Self) -> Complex {
        match other.im {
            None => self.clone().map(|part| &part / &other.re),
            Some(_) => self.mul(&other.recip()),
        }
    }
}
