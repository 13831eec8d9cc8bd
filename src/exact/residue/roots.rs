//! Summing a class's share over the conjugate poles, and writing those poles down.

use super::kernels::Point;
use super::local::Local;
use crate::algebra::{Poly, Surd};
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::{Expr, Func};
use rug::Rational;

/// `monomial` with each psi(q, a t + b) replaced by `psi(q, a, b)`.
fn with_psi(monomial: &Monomial, psi: impl Fn(u32, Rational, Rational) -> Atom) -> Monomial {
    let replace = |atom: &Atom| match atom {
        Atom::Psi(j, q) => {
            let (a, b) = Point::ALL[j.numer().to_usize_wrapping()].line();
            psi(*q, a, b)
        }
        _ => atom.clone(),
    };
    Monomial::of(monomial.powers().iter().flat_map(|(atom, power)| vec![replace(atom); *power as usize]))
}

fn psi_at(q: u32, point: &Expr) -> Atom {
    Atom::Other(Expr::Call(Func::Psi, vec![Expr::number(q), point.clone()]))
}

/// A rational pole gives its terms as they are, a quadratic pair gives square roots, and
/// higher degrees give one `rootsum`.
pub fn sum_over_roots(Local { field, mut terms }: Local) -> Formula {
    let modulus = &field.modulus;
    terms.retain(|_, coefficient| !coefficient.is_zero());
    // The mean of t over the roots.
    let centre =
        Rational::from(modulus.coefficient(modulus.degree() - 1) / modulus.leading()) / modulus.degree();
    if modulus.degree() == 1 {
        let term = |(monomial, c): (&Monomial, &Poly)| {
            (with_psi(monomial, |q, a, b| Atom::Psi(a * &centre + b, q)), c.coefficient(0).clone())
        };
        return terms.iter().map(term).collect();
    }
    let has_psi =
        |monomial: &Monomial| monomial.powers().iter().any(|(atom, _)| matches!(atom, Atom::Psi(..)));
    let (terms, plain): (Vec<_>, Vec<_>) = terms.into_iter().partition(|(monomial, _)| has_psi(monomial));
    let mut parts: Vec<Formula> = Vec::new();
    if modulus.degree() == 2 {
        let radical =
            square_root(centre.clone().square() - Rational::from(modulus.coefficient(0) / modulus.leading()));
        for sign in [1, -1] {
            let t = &Formula::constant(&centre) + &radical.scaled(sign);
            let psi = |q, a: Rational, b| {
                psi_at(
                    q,
                    &(&Formula::constant(a.clone() * &centre + b) + &radical.scaled(a * sign)).to_expr(),
                )
            };
            parts.extend(terms.iter().map(|(monomial, c)| {
                let coefficient = &Formula::constant(c.coefficient(0)) - &t.scaled(c.coefficient(1));
                &coefficient * &Formula::term(with_psi(monomial, psi), 1)
            }));
        }
    } else if !terms.is_empty() {
        let psi = |q, a: Rational, b| psi_at(q, &Expr::polynomial(&Poly::linear(-a, b), "a"));
        let term = |(monomial, c): &(Monomial, Poly)| {
            let (content, polynomial) = c.primitive();
            let mut factors = with_psi(monomial, psi).factors();
            if polynomial.degree() > 0 {
                factors.insert(0, Expr::polynomial(&polynomial, "a"));
            }
            Expr::term(&content, factors, Vec::new())
        };
        let arguments = vec![Expr::polynomial(modulus, "a"), Expr::sum(terms.iter().map(term).collect())];
        parts.push(Atom::Other(Expr::Call(Func::RootSum, arguments)).into());
    }
    parts.extend(plain.into_iter().map(|(monomial, c)| Formula::term(monomial, field.trace(&c))));
    parts.into_iter().sum()
}

/// The root of a rational that is no square, with small square factors taken out.
fn square_root(value: Rational) -> Formula {
    let Surd { b: outside, d, .. } = Surd::sqrt(&value);
    let radicand = d.abs();
    let atoms = [(value < 0).then_some(Atom::I), (radicand > 1).then_some(Atom::Sqrt(radicand))];
    Formula::term(Monomial::of(atoms.into_iter().flatten()), outside)
}
