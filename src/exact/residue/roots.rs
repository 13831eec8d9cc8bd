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

/// A term with a value of psi, and its coefficient in Q(alpha).
type Term = (Monomial, Poly);

/// The total of a share over the roots alpha = -t. A term without psi gives the trace of its coefficient.
pub fn sum_over_roots(Local { field, mut terms }: Local) -> Formula {
    let modulus = &field.modulus;
    terms.retain(|_, coefficient| !coefficient.is_zero());
    if modulus.degree() == 1 {
        let t = modulus.mean_shift();
        let at_t = |monomial| with_psi(monomial, |q, a, b| Atom::Psi(a * &t + b, q));
        return terms.iter().map(|(monomial, c)| (at_t(monomial), c.coefficient(0).clone())).collect();
    }
    let has_psi =
        |(monomial, _): &Term| monomial.powers().iter().any(|(atom, _)| matches!(atom, Atom::Psi(..)));
    let (with_psi, without): (Vec<Term>, Vec<Term>) = terms.into_iter().partition(has_psi);
    let of_psi = if modulus.degree() == 2 {
        over_two_roots(modulus, &with_psi)
    } else {
        as_root_sum(modulus, &with_psi)
    };
    let traces = without.into_iter().map(|(monomial, c)| Formula::term(monomial, field.trace(&c)));
    [of_psi].into_iter().chain(traces).sum()
}

/// The two t are their mean, plus and minus a square root.
fn over_two_roots(modulus: &Poly, terms: &[Term]) -> Formula {
    let mean = modulus.mean_shift();
    let radical =
        square_root(mean.clone().square() - Rational::from(modulus.coefficient(0) / modulus.leading()));
    let mut parts = Vec::new();
    for sign in [1, -1] {
        // a t + b.
        let line =
            |a: Rational, b: Rational| &Formula::constant(a.clone() * &mean + b) + &radical.scaled(a * sign);
        for (monomial, c) in terms {
            let coefficient = line(-c.coefficient(1).clone(), c.coefficient(0).clone());
            let monomial = with_psi(monomial, |q, a, b| psi_at(q, &line(a, b).to_expr()));
            parts.push(&coefficient * &Formula::term(monomial, 1));
        }
    }
    parts.into_iter().sum()
}

/// One `rootsum`, in which the root is called `a`.
fn as_root_sum(modulus: &Poly, terms: &[Term]) -> Formula {
    if terms.is_empty() {
        return Formula::default();
    }
    let mut written = Vec::new();
    for (monomial, c) in terms {
        let (content, polynomial) = c.primitive();
        let psi =
            |q, slope: Rational, offset| psi_at(q, &Expr::polynomial(&Poly::linear(-slope, offset), "a"));
        let mut factors = with_psi(monomial, psi).factors();
        if polynomial.degree() > 0 {
            factors.insert(0, Expr::polynomial(&polynomial, "a"));
        }
        written.push(Expr::term(&content, factors, Vec::new()));
    }
    Atom::Other(Expr::Call(Func::RootSum, vec![Expr::polynomial(modulus, "a"), Expr::sum(written)])).into()
}

/// The root of a rational that is no square, with small square factors taken out.
fn square_root(value: Rational) -> Formula {
    let Surd { b: outside, d, .. } = Surd::sqrt(&value);
    let radicand = d.abs();
    let atoms = [(value < 0).then_some(Atom::I), (radicand > 1).then_some(Atom::Sqrt(radicand))];
    Formula::term(Monomial::of(atoms.into_iter().flatten()), outside)
}
