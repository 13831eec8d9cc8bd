//! Polynomials modulo a prime below 2^31, and their factors (Cantor-Zassenhaus).

use rug::{Integer, Rational};

/// Residues from the constant up, with no zero at the top.
pub type Residues = Vec<u64>;

/// Arithmetic modulo this odd prime.
#[derive(Clone, Copy)]
pub struct Prime(pub u64);

/// True only if two integer polynomials are coprime; false says nothing.
pub fn surely_coprime(a: &[Rational], b: &[Rational]) -> bool {
    Prime::all().take(2).any(|p| {
        let image = p.reduce(a);
        image.len() == a.len() && p.gcd(image, p.reduce(b)).len() == 1
    })
}

fn trimmed(mut f: Residues) -> Residues {
    while f.last() == Some(&0) {
        f.pop();
    }
    f
}

impl Prime {
    pub const LARGEST: Self = Self((1 << 31) - 1);

    pub fn all() -> impl Iterator<Item = Self> {
        let before = |p: &u64| Integer::from(*p).prev_prime().to_u64();
        std::iter::successors(Some(Self::LARGEST.0), before).map(Self)
    }

    /// The image of a polynomial with integer coefficients.
    pub fn reduce(self, f: &[Rational]) -> Residues {
        trimmed(f.iter().map(|c| c.numer().mod_u(self.0 as u32).into()).collect())
    }

    pub fn inverse(self, a: u64) -> u64 {
        (0..31).rev().fold(1, |power, bit| {
            let square = power * power % self.0;
            if (self.0 - 2) >> bit & 1 == 1 { square * a % self.0 } else { square }
        })
    }

    pub fn monic(self, f: &[u64]) -> Residues {
        self.mul(f, &[self.inverse(f.last().copied().unwrap_or(1))])
    }

    pub fn sub(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |f: &[u64], i: usize| f.get(i).copied().unwrap_or(0);
        trimmed((0..a.len().max(b.len())).map(|i| (at(a, i) + self.0 - at(b, i)) % self.0).collect())
    }

    pub fn mul(self, a: &[u64], b: &[u64]) -> Residues {
        let mut sums = vec![0u128; a.len() + b.len()];
        for (i, x) in a.iter().enumerate() {
            for (sum, y) in sums[i..].iter_mut().zip(b) {
                *sum += u128::from(x * y);
            }
        }
        trimmed(sums.into_iter().map(|sum| (sum % u128::from(self.0)) as u64).collect())
    }

    /// Quotient and remainder by a non-zero `b`.
    pub fn div_rem(self, a: &[u64], b: &[u64]) -> (Residues, Residues) {
        let (degree, p) = (b.len() - 1, u128::from(self.0));
        let inverse = if b[degree] == 1 { 1 } else { self.inverse(b[degree]) };
        let mut rest: Vec<u128> = a.iter().map(|&c| c.into()).collect();
        let mut quotient = vec![0; a.len().saturating_sub(degree)];
        for (i, q) in quotient.iter_mut().enumerate().rev() {
            *q = (rest[i + degree] % p) as u64 * inverse % self.0;
            for (r, d) in rest[i..].iter_mut().zip(b) {
                *r += u128::from((self.0 - *q) * d);
            }
        }
        (trimmed(quotient), trimmed(rest.into_iter().take(degree).map(|r| (r % p) as u64).collect()))
    }

    pub fn mul_mod(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.div_rem(&self.mul(a, b), modulus).1
    }

    pub fn pow_mod(self, base: &[u64], exponent: &Integer, modulus: &[u64]) -> Residues {
        (0..exponent.significant_bits()).rev().fold(vec![1], |power, bit| {
            let square = self.mul_mod(&power, &power, modulus);
            if exponent.get_bit(bit) { self.mul_mod(&square, base, modulus) } else { square }
        })
    }

    /// The monic greatest common divisor.
    pub fn gcd(self, mut a: Residues, mut b: Residues) -> Residues {
        while !b.is_empty() {
            let rest = self.div_rem(&a, &b).1;
            (a, b) = (b, rest);
        }
        self.monic(&a)
    }

    /// The inverse of `a` modulo a polynomial coprime to it.
    pub fn inverse_mod(self, a: &[u64], modulus: &[u64]) -> Residues {
        let (mut r0, mut r1) = (modulus.to_vec(), self.div_rem(a, modulus).1);
        let (mut s0, mut s1) = (vec![], vec![1]);
        while !r1.is_empty() {
            let (quotient, rest) = self.div_rem(&r0, &r1);
            let next = self.sub(&s0, &self.mul(&quotient, &s1));
            (r0, r1, s0, s1) = (r1, rest, s1, next);
        }
        self.mul(&s0, &[self.inverse(r0[0])])
    }

    /// The monic irreducible factors of a square-free polynomial.
    pub fn factors(self, f: &[u64]) -> Vec<Residues> {
        let (mut rest, mut factors) = (self.monic(f), Vec::new());
        let mut frobenius = vec![0, 1];
        let mut degree = 1;
        while rest.len() > 2 * degree {
            frobenius = self.pow_mod(&frobenius, &self.0.into(), &rest);
            let product = self.gcd(rest.clone(), self.sub(&frobenius, &[0, 1]));
            rest = self.div_rem(&rest, &product).0;
            self.split(product, degree, &mut factors);
            degree += 1;
        }
        factors.extend(Some(rest).filter(|rest| rest.len() > 1));
        factors
    }

    /// Splits a product of irreducible factors that all have this degree.
    fn split(self, product: Residues, degree: usize, factors: &mut Vec<Residues>) {
        let exponent = Integer::from(Integer::u_pow_u(self.0 as u32, degree as u32)) / 2;
        let mut pending = vec![product];
        let mut shift = 0;
        while let Some(f) = pending.pop() {
            if f.len() == degree + 1 {
                factors.push(f);
            } else if f.len() > 1 {
                // x + shift is a square modulo about half of the factors.
                shift += 1;
                let character = self.pow_mod(&[shift, 1], &exponent, &f);
                let part = self.gcd(f.clone(), self.sub(&character, &[1]));
                pending.extend([self.div_rem(&f, &part).0, part]);
            }
        }
    }
}
