//! T(t,p) of Theorem 2, and what a class of poles adds to a sum.

use super::LONGEST_MOVE;
use crate::algebra::{Field, Poly, PrincipalPart};
use crate::formula::{Atom, Monomial};
use indexmap::IndexMap;
use rug::{Complete, Integer, Rational};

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
        let n = Rational::from(other.coefficient(degree - 1) - own.coefficient(degree - 1))
            / own.leading()
            / degree;
        let longest = LONGEST_MOVE / (degree * degree) as i64 + 1;
        let n = n.is_integer().then(|| n.numer().to_i64())?.filter(|n| n.abs() <= longest)?;
        (own.compose(&Poly::linear(1, n)) == *other).then_some(n)
    }

    /// 1/(t + n), 1/(t + n)^2, ...
    fn inverse_powers(&self, n: i64) -> impl Iterator<Item = Poly> {
        let inverse = self.field.inverse(&self.field.reduce(Poly::linear(-1, n)));
        std::iter::successors(Some(inverse.clone()), move |power| Some(self.field.mul(power, &inverse)))
    }

    /// psi(q, t + n) - psi(q, t) for q = 0..=order, by the recurrence.
    fn moves(&self, n: i64, order: usize) -> Vec<Poly> {
        let mut sums = vec![Poly::default(); order + 1];
        for j in n.min(0)..n.max(0) {
            sums.iter_mut().zip(self.inverse_powers(j)).for_each(|(sum, power)| *sum = &*sum + &power);
        }
        sums.iter()
            .enumerate()
            .map(|(q, sum)| sum.scaled(&(signed_factorial(q) * n.signum()).into()))
            .collect()
    }

    /// Adds `coefficient` times a product of factors, each an atom plus an element.
    fn include(&mut self, coefficient: Poly, factors: &[(Atom, &Poly)]) {
        let mut products = vec![(Vec::new(), coefficient)];
        for (atom, element) in factors {
            let scaled = products.iter().filter(|_| !element.is_zero());
            let without: Vec<_> =
                scaled.map(|(atoms, c)| (Vec::clone(atoms), self.field.mul(c, element))).collect();
            products.iter_mut().for_each(|(atoms, _)| atoms.push(atom.clone()));
            products.extend(without);
        }
        for (atoms, c) in products {
            let sum = self.terms.entry(Monomial::of(atoms)).or_default();
            *sum = &*sum + &c;
        }
    }

    /// Adds the sum over k >= 1 of a principal part, with or without H_k.
    ///
    /// With it, 1/(k+t)^p gives T(t,p) = (-1)^(p-1) / (2 (p-1)!) times
    /// psi(p) - 2 gamma psi(p-1) - sum over i of C(p-1,i) psi(i) psi(p-1-i).
    /// Without, it gives (-1)^p psi(p-1) / (p-1)! - 1/t^p. For p = 1 both omit a divergent
    /// part that is the same for every t, and that cancels in a convergent sum.
    pub fn add(&mut self, part: &PrincipalPart, with_harmonic: bool) {
        let n = self.distance_to(&part.field.modulus).unwrap_or(0);
        let moves = self.moves(n, part.coefficients.len());
        let at = |q: usize| (psi(q), &moves[q]);
        let first_terms: Vec<Poly> =
            self.inverse_powers(n).take(if with_harmonic { 0 } else { moves.len() }).collect();
        for (p, c) in (1..).zip(&part.coefficients).filter(|(_, c)| !c.is_zero()) {
            let c = c.compose(&Poly::linear(1, -n));
            let unit = c.scaled(&(1, signed_factorial(p - 1)).into());
            if !with_harmonic {
                self.include(unit.scaled(Rational::NEG_ONE), &[at(p - 1)]);
                self.include(self.field.mul(&c, &first_terms[p - 1]).scaled(Rational::NEG_ONE), &[]);
                continue;
            }
            self.include(unit.scaled(&(1, 2).into()), &[at(p)]);
            self.include(unit.scaled(Rational::NEG_ONE), &[(Atom::Gamma, &Poly::default()), at(p - 1)]);
            for i in 0..=(p - 1) / 2 {
                let binomial = Integer::from(p - 1).binomial(i as u32);
                let halved = if 2 * i == p - 1 { 2 } else { 1 };
                self.include(unit.scaled(&(-binomial, halved).into()), &[at(i), at(p - 1 - i)]);
            }
        }
    }
}
