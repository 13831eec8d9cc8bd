//! Numbers a + b sqrt(d), in one quadratic field at a time.

use super::Poly;
use rug::{Integer, Rational};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

/// Units (p + q sqrt(d))/2 are sought for q below this.
const LARGEST_UNIT: u32 = 1000;

/// `d` has no small square factor, and is 0 if `b` is.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Surd {
    pub a: Rational,
    pub b: Rational,
    pub d: Integer,
}

impl<T: Into<Rational>> From<T> for Surd {
    fn from(a: T) -> Self {
        Self { a: a.into(), b: Rational::new(), d: Integer::new() }
    }
}

impl Surd {
    fn new(a: Rational, b: Rational, d: &Integer) -> Self {
        Self { d: if b == 0 { Integer::new() } else { d.clone() }, a, b }
    }

    /// The principal root.
    pub fn sqrt(x: &Rational) -> Self {
        let (mut d, mut b) = (Integer::from(x.numer() * x.denom()), Rational::from((1, x.denom())));
        for factor in 2..10_000u32 {
            while d != 0 && d.is_divisible_u(factor * factor) {
                (d, b) = (d / (factor * factor), b * factor);
            }
        }
        if d.as_abs().is_perfect_square() {
            (b, d) = (b * d.clone().abs().sqrt(), d.signum());
        }
        if d == 1 { b.into() } else { Self::new(Rational::new(), b, &d) }
    }

    /// The roots of an irreducible polynomial, if its degree is at most 2.
    pub fn roots(f: &Poly) -> Option<Vec<Self>> {
        match f.coefficients() {
            [b, a] => Some(vec![(-b.clone() / a).into()]),
            [c, b, a] => {
                let centre = -b.clone() / a / 2u32;
                let root = &Self::sqrt(&(centre.clone().square() - c.clone() / a)) + &centre.into();
                Some(vec![root.conjugate(), root])
            }
            _ => None,
        }
    }

    pub fn conjugate(&self) -> Self {
        Self { b: -self.b.clone(), ..self.clone() }
    }

    /// The product with the conjugate.
    pub fn norm(&self) -> Rational {
        (self * &self.conjugate()).a
    }

    pub fn is_real(&self) -> bool {
        self.d >= 0
    }

    /// The sign of the real part.
    pub fn sign(&self) -> Ordering {
        if self.d > 0 && self.norm() < 0 { self.b.cmp0() } else { self.a.cmp0() }
    }

    /// How the modulus compares with 1.
    pub fn size(&self) -> Ordering {
        (&if self.is_real() { self * self } else { self.norm().into() } - &1.into()).sign()
    }

    pub fn recip(&self) -> Self {
        &self.conjugate() * &self.norm().recip().into()
    }

    pub fn negated(&self) -> Self {
        self * &(-1).into()
    }

    pub fn pow(&self, n: u32) -> Self {
        (0..n).fold(1.into(), |power: Self, _| &power * self)
    }

    /// Its order, if it is a root of unity.
    pub fn order(&self) -> Option<u32> {
        (self.norm() == 1).then(|| [1, 2, 3, 4, 6].into_iter().find(|&n| self.pow(n) == 1.into()))?
    }

    /// Whether it is a real number between 0 and 1.
    pub fn is_in_the_unit_interval(&self) -> bool {
        self.is_real() && self.sign().is_gt() && self.size().is_lt()
    }

    /// The least unit above 1 of its field, if that is real and the unit is small.
    pub fn fundamental_unit(&self) -> Option<Self> {
        let candidates =
            (1..LARGEST_UNIT).flat_map(|q| [-4, 4].map(|norm| (self.d.clone() * q * q + norm, q)));
        let (square, q) = candidates
            .filter(|_| self.d > 0)
            .find(|(square, _): &(Integer, _)| square.is_perfect_square())?;
        Some(Self::new((square.sqrt(), 2).into(), (q, 2).into(), &self.d))
    }

    fn field<'a>(&'a self, other: &'a Self) -> &'a Integer {
        assert!(self.d == 0 || other.d == 0 || self.d == other.d, "two quadratic fields have met");
        if self.d == 0 { &other.d } else { &self.d }
    }
}

/// Whether the numbers may meet in arithmetic.
pub fn in_one_field<'a>(numbers: impl IntoIterator<Item = &'a Surd>) -> bool {
    let mut fields = numbers.into_iter().map(|z| &z.d).filter(|d| **d != 0);
    fields.next().is_none_or(|first| fields.all(|other| other == first))
}

impl Add for &Surd {
    type Output = Surd;
    fn add(self, other: Self) -> Surd {
        Surd::new((&self.a + &other.a).into(), (&self.b + &other.b).into(), self.field(other))
    }
}

impl Sub for &Surd {
    type Output = Surd;
    fn sub(self, other: Self) -> Surd {
        self.add(&other.negated())
    }
}

impl Mul for &Surd {
    type Output = Surd;
    fn mul(self, other: Self) -> Surd {
        let d = self.field(other);
        let a = self.a.clone() * &other.a + self.b.clone() * &other.b * d;
        Surd::new(a, self.a.clone() * &other.b + self.b.clone() * &other.a, d)
    }
}

impl Div for &Surd {
    type Output = Surd;
    fn div(self, other: Self) -> Surd {
        self.mul(&other.recip())
    }
}
