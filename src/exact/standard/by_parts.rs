//! Summing the polynomial parts of a summand by parts.

use super::fractions::Fractions;
use super::mixture::Mixture;
use crate::algebra::Poly;
use crate::formula::Formula;
use crate::series::{Harmonic, Product, Term, constant_at_infinity, partial_sum};
use rug::Rational;

/// Takes the polynomial parts out of the sum from `first`, and returns the boundary terms.
///
/// Let the heaviest be p(k) P(k), where P has the sign s^k, and let s q(k+1) - q(k) = p(k). With G(k) = q(k) P(k),
/// subtracting G(k+1) - G(k) from the summand leaves only lighter products beside polynomials. It takes
/// G at infinity less G(`first`) from the sum.
pub fn without_polynomials(mixture: &mut Mixture, first: i64) -> Formula {
    let mut boundary = Formula::default();
    while let Some((product, p)) = heaviest_polynomial(mixture) {
        let s = Rational::from(product.sign_at(1));
        let q = p.antidifference(&s);
        let mut next = Mixture::default();
        let advanced = product.map(|h| Harmonic { shift: h.argument(1), ..h });
        next.add_multiple(advanced, &-s, &Fractions::of_polynomial(q.compose(&Poly::linear(1, 1))));
        mixture.add(next.with_shifts(|_| 0));
        mixture.add_multiple(product.clone(), Rational::ONE, &Fractions::of_polynomial(q.clone()));

        let g = Term::plain(product, (&q).into());
        boundary = &boundary - &Formula::constant(partial_sum(&g.clone().into(), first..first + 1));
        // What alternates at infinity cancels in the whole.
        if !g.product.alternating {
            boundary = &boundary + &constant_at_infinity(&g);
        }
    }
    boundary
}

fn heaviest_polynomial(mixture: &Mixture) -> Option<(Product, Poly)> {
    let with_polynomial = mixture.0.iter().filter(|(_, fractions)| !fractions.polynomial.is_zero());
    let (product, fractions) = with_polynomial.max_by_key(|(product, _)| product.weight())?;
    Some((product.clone(), fractions.polynomial.clone()))
}
