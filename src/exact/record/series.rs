//! The sum of a plain term, as a convergent series that a reader can check.
//!
//! A proof gives the sum of P(k)/(k+t) a value although it diverges: its sum to K, less the powers of log K + gamma.
//! H_K is log K + gamma up to o(1). So that value is the sum of the term less differences of powers of H.

use crate::algebra::{Poly, RationalFn};
use crate::formula::{Atom, Formula};
use crate::series::{Product, Term};
use crate::syntax::{Expr, Func};
use rug::Rational;

fn harmonic(argument: Expr) -> Expr {
    Expr::Call(Func::Harmonic, vec![argument])
}

/// The a_j for which the product is about the sum of a_j H_k^j. H(a k) is about H_k + log a, and H(a k, r) about zeta(r).
fn in_powers_of_h(product: &Product) -> Vec<Formula> {
    let mut coefficients = vec![Formula::constant(1)];
    for (h, power) in &product.harmonics {
        for _ in 0..*power {
            let constant = if h.order == 1 { Formula::log(h.step) } else { Atom::Zeta(h.order).into() };
            let mut next: Vec<Formula> = coefficients.iter().map(|a| a * &constant).collect();
            if h.order == 1 {
                next.push(Formula::default());
                (1..).zip(&coefficients).for_each(|(j, a)| next[j] = &next[j] + a);
            }
            coefficients = next;
        }
    }
    coefficients
}

/// C(H_n) - C(H_(n-1)) at n = k + `offset`, where C(H_k) grows like the sum of `product`/k, and C(0) is 0.
pub fn counterterm(product: &Product, offset: i32) -> Formula {
    let n = |back: i32| Expr::polynomial(&Poly::linear(1, offset - back), "k");
    let difference = |j: u32| match j {
        1 => Formula::from(Atom::Inverse(Atom::Other(n(0)).into())),
        _ => {
            let [at_n, before] = [0, 1].map(|back| Formula::from(Atom::Other(harmonic(n(back)))).pow(j));
            (&at_n - &before).scaled((1, j))
        }
    };
    (1..).zip(in_powers_of_h(product)).map(|(j, a)| &a * &difference(j)).sum()
}

/// The sum of `product` times `rational` from `first` >= 0, as a multiple of one series. The rational function tends to 0.
pub fn regularised_series(product: &Product, rational: &RationalFn, first: i64) -> Formula {
    if rational.is_zero() {
        return Formula::default();
    }
    let shape = rational.clone().scaled(rational.scale().clone().recip());
    let term = Term::plain(product.clone(), shape.clone()).to_expr();
    let series = |body: Expr| Formula::from(Atom::Other(body.summed("k", Expr::number(first), None)));
    if shape.gap() >= product.least_gap() {
        return series(term).scaled(rational.scale());
    }
    // The differences begin at n = 1 if they can, and otherwise lack C(H_(first-1)).
    let offset = i32::from(first == 0);
    let subtracted = counterterm(product, offset).scaled(-shape.leading()).to_expr();
    let cancels = *product == Product::default() && shape == RationalFn::inverse_power(&offset.into(), 1);
    let convergent =
        if cancels { Formula::default() } else { series(Expr::Add(vec![term, subtracted]).simplified()) };
    (&convergent - &at_harmonic_number(product, first - 1).scaled(shape.leading())).scaled(rational.scale())
}

/// C(H_n).
fn at_harmonic_number(product: &Product, n: i64) -> Formula {
    if n <= 0 {
        return Formula::default();
    }
    let h = Formula::from(Atom::Other(harmonic(Expr::number(n))));
    (1..).zip(in_powers_of_h(product)).map(|(j, a)| (&a * &h.pow(j)).scaled(Rational::from((1, j)))).sum()
}
