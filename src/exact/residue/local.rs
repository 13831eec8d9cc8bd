//! T(t,p) of Theorem 2, and what a class of poles adds to a sum.

use crate::algebra::{Field, Poly, PrincipalPart};
use crate::formula::{Atom, Monomial};
use indexmap::IndexMap;
use rug::{Complete, Integer, Rational};

/// The recurrence of psi moves a rational pole at most this far. It makes fractions of about this many digits
/// for each order, so further out the polygamma value is the better formula.
pub const LONGEST_MOVE: i64 = 10_000;

/// The share of the poles at alpha - n, for integers n, written in polygamma values at
/// t = -alpha, with coefficients in Q(alpha).
pub struct Local {
    pub field: Field,
    /// In the paper's order. `Atom::Psi(0, q)` stands for psi(q,t), and `Atom::Psi(j, q)`
    /// for psi at the kernels' point number j.
    pub terms: IndexMap<Monomial, Poly>,
}

fn psi(q: usize) -> Atom {
    Atom::Psi(Rational::new(), q as u32)
}

/// (-1)^n n!
fn signed_factorial(n: usize) -> Integer {
    Integer::factorial(n as u32).complete() * if n.is_multiple_of(2) { 1 } else { -1 }
}

impl Local {
    pub fn new(modulus: Poly) -> Self {
        Self { field: Field { modulus }, terms: IndexMap::new() }
    }

    /// n, if the roots of `other` are those of this class less a moderate integer n.
    pub fn distance_to(&self, other: &Poly) -> Option<i64> {
        let (own, degree) = (&self.field.modulus, other.degree());
        if own.degree() != degree || own.leading() != other.leading() {
            return None;
        }
        let n = other.mean_shift() - own.mean_shift();
        // In a field of degree d, each step of the recurrence adds about d^2 times as many digits.
        let longest = LONGEST_MOVE / (degree * degree) as i64 + 1;
        let n = n.is_integer().then(|| n.numer().to_i64())?.filter(|n| n.abs() <= longest)?;
        (own.compose(&Poly::linear(1, n)) == *other).then_some(n)
    }

    /// 1/(t + n), 1/(t + n)^2, ...
    fn inverse_powers(&self, n: i64) -> impl Iterator<Item = Poly> {
        let inverse = self.field.inverse(&self.field.reduce(Poly::linear(-1, n)));
        std::iter::successors(Some(inverse.clone()), move |power| Some(self.field.mul(power, &inverse)))
    }

    /// psi(q, t + n) - psi(q, t) for q = 0..=order. Each step from t + j to t + j + 1 adds (-1)^q q!/(t + j)^(q+1).
    fn moves(&self, n: i64, order: usize) -> Vec<Poly> {
        let mut sums = vec![Poly::default(); order + 1];
        for j in n.min(0)..n.max(0) {
            for (sum, power) in sums.iter_mut().zip(self.inverse_powers(j)) {
                *sum = &*sum + &power;
            }
        }
        sums.iter()
            .enumerate()
            .map(|(q, sum)| sum.scaled(&(signed_factorial(q) * n.signum()).into()))
            .collect()
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: &Poly) {
        let sum = self.terms.entry(monomial).or_default();
        *sum = &*sum + coefficient;
    }

    pub fn add(&mut self, other: &Self) {
        for (monomial, coefficient) in &other.terms {
            self.add_term(monomial.clone(), coefficient);
        }
    }

    /// Adds `coefficient` times a product of factors, each an atom plus an element.
    fn add_product(&mut self, coefficient: Poly, factors: &[(Atom, &Poly)]) {
        let mut products = vec![(Vec::new(), coefficient)];
        for (atom, element) in factors {
            let mut with_element = Vec::new();
            for (atoms, c) in &mut products {
                if !element.is_zero() {
                    with_element.push((atoms.clone(), self.field.mul(c, element)));
                }
                atoms.push(atom.clone());
            }
            products.extend(with_element);
        }
        for (atoms, c) in products {
            self.add_term(Monomial::of(atoms), &c);
        }
    }

    /// For each power p of a principal part of this class, the sum over k >= 1 of that fraction, with or without H_k.
    ///
    /// For p = 1 it omits a divergent part that is the same for every t, and that cancels in a convergent sum.
    pub fn shares(&self, part: &PrincipalPart, with_harmonic: bool) -> Vec<(u32, Self)> {
        let n = self.distance_to(&part.field.modulus).unwrap_or(0);
        let moves = self.moves(n, part.coefficients.len());
        let mut terms_at_zero = self.inverse_powers(n);
        let mut shares = Vec::new();
        for (p, c) in (1..).zip(&part.coefficients) {
            // H_0 is 0.
            let term_at_zero = if with_harmonic { None } else { terms_at_zero.next() };
            if c.is_zero() {
                continue;
            }
            let c = c.compose(&Poly::linear(1, -n));
            let mut share = Self::new(self.field.modulus.clone());
            match term_at_zero {
                None => share.add_theorem_two(&c, p, &moves),
                Some(term) => share.add_polygamma_series(&c, p, &moves, &term),
            }
            shares.push((p as u32, share));
        }
        shares
    }

    /// Adds c T(t,p), the sum of c H_k/(k+t)^p. With psi(q) for psi(q,t),
    ///
    /// ```text
    /// T(t,p) = (-1)^(p-1)/(p-1)! (psi(p)/2 - gamma psi(p-1) - the sum over i < p of binomial(p-1,i) psi(i) psi(p-1-i)/2).
    /// ```
    fn add_theorem_two(&mut self, c: &Poly, p: usize, moves: &[Poly]) {
        let at = |q: usize| (psi(q), &moves[q]);
        let factor = c.scaled(&(1, signed_factorial(p - 1)).into());
        self.add_product(factor.scaled(&(1, 2).into()), &[at(p)]);
        self.add_product(factor.scaled(Rational::NEG_ONE), &[(Atom::Gamma, &Poly::default()), at(p - 1)]);
        // The terms i and p - 1 - i are equal.
        for i in 0..=(p - 1) / 2 {
            let binomial = Integer::from(p - 1).binomial(i as u32);
            let halved = if 2 * i == p - 1 { 2 } else { 1 };
            self.add_product(factor.scaled(&(-binomial, halved).into()), &[at(i), at(p - 1 - i)]);
        }
    }

    /// Adds the sum of c/(k+t)^p, which is c ((-1)^p psi(p-1,t)/(p-1)! - 1/t^p).
    fn add_polygamma_series(&mut self, c: &Poly, p: usize, moves: &[Poly], term_at_zero: &Poly) {
        self.add_product(c.scaled(&(-1, signed_factorial(p - 1)).into()), &[(psi(p - 1), &moves[p - 1])]);
        self.add_product(self.field.mul(c, term_at_zero).scaled(Rational::NEG_ONE), &[]);
    }
}
