//! A `rootsum` of psi over roots that come in pairs a and 2m - a, in circular functions. That of 1/(k^4+1) is one.

use super::reflection::{WITH_COTANGENTS, cotangent, factor_of_the_steps, reflected};
use super::{Atom, Formula, Monomial, cos_and_sin};
use crate::algebra::{Field, Poly, Surd};
use crate::syntax::{Expr, Func, Trig};
use indexmap::IndexMap;
use rug::Rational;

/// The most steps of the recurrence.
const LONGEST_MOVE: i64 = 24;

fn root() -> Atom {
    Atom::Other(Expr::var("a"))
}

fn in_the_root(poly: &Poly) -> Formula {
    Formula::expand(&Expr::polynomial(poly, "a"))
}

/// psi(q, `point`), at a point whose slope is positive and whose constant is in [0,1).
fn normal_psi(q: u32, point: &Poly, field: &Field) -> Option<Formula> {
    let (slope, constant) = (point.coefficient(1), point.coefficient(0));
    if *slope < 0 {
        let z = &Poly::constant(1) - point;
        let cot = cotangent(&Formula::from(root()).scaled(z.coefficient(1)), z.coefficient(0));
        return Some(reflected(q, &normal_psi(q, &z, field)?, &cot));
    }
    let (base, n) = (
        constant.clone().rem_floor(),
        constant.clone().floor().numer().to_i64().filter(|n| n.abs() <= LONGEST_MOVE)?,
    );
    let step =
        |j: i64| in_the_root(&field.inverse(&field.reduce(Poly::linear(slope, base.clone() + j).pow(q + 1))));
    let steps = (n.min(0)..n.max(0)).map(step).sum::<Formula>().scaled(factor_of_the_steps(q, n));
    Some(
        &Formula::call(Func::Psi, vec![Expr::number(q), Expr::polynomial(&Poly::linear(slope, base), "a")])
            + &steps,
    )
}

/// For each product of the other atoms, its coefficient in the field.
fn by_coefficients(formula: &Formula, field: &Field) -> IndexMap<Monomial, Poly> {
    let mut all = IndexMap::<Monomial, Poly>::new();
    for (monomial, c) in formula.terms() {
        let factors = monomial.powers().iter().flat_map(|(atom, power)| vec![atom.clone(); *power as usize]);
        let (roots, others): (Vec<Atom>, Vec<Atom>) = factors.partition(|atom| *atom == root());
        let sum = all.entry(Monomial::of(others)).or_default();
        *sum = field.reduce(&*sum + &Poly::linear(1, 0).pow(roots.len() as u32).scaled(c));
    }
    all.retain(|_, c| !c.is_zero());
    all
}

/// The root m + u + i v of a quartic that is even about m, if u^2 and v^2 are rational.
fn first_root(modulus: &Poly, m: &Rational) -> Option<Formula> {
    let centred = modulus.compose(&Poly::linear(1, m));
    let [c, _, b, _, a] = centred.coefficients() else { return None };
    let square =
        Surd::roots(&Poly::new(vec![c.clone(), b.clone(), a.clone()]))?.pop().filter(|s| !s.is_real())?;
    let size = Some(Surd::sqrt(&square.norm())).filter(|size| size.b == 0)?.a;
    let [u, v] = [1, -1].map(|sign| Formula::sqrt(&((size.clone() + square.a.clone() * sign) / 2u32)));
    Some([Formula::constant(m), u, &v * &Atom::I.into()].into_iter().sum())
}

/// The four roots give four times the real part at one. cot(x + i y) is (sin 2x - i sinh 2y)/(cosh 2y - cos 2x).
fn at_four_roots(body: &Formula, first: &Formula) -> Formula {
    let at_the_root = |formula: &Formula| formula.substitute(|atom| (*atom == root()).then(|| first.clone()));
    let value = body.substitute(|atom| {
        let Atom::Other(Expr::Call(Func::Trig(kind), angle)) = atom else { return None };
        let (twice, sign) =
            (at_the_root(&Formula::expand(&angle[0])).scaled(2), if *kind == Trig::Cot { -1 } else { 1 });
        let [cos, sin] = cos_and_sin(&twice.real_part());
        let [cosh, sinh] = [Trig::Cosh, Trig::Sinh]
            .map(|kind| Formula::call(Func::Trig(kind), vec![twice.imaginary_part().to_expr()]));
        Some(&(&sin + &(&sinh * &Atom::I.into()).scaled(sign)) * &(&cosh + &cos.scaled(sign)).inverse())
    });
    at_the_root(&value).real_part().scaled(4)
}

impl Formula {
    /// Each `rootsum` from which reflection takes every psi away, in that form.
    pub fn with_even_roots_reflected(&self) -> Self {
        self.substitute(|atom| match atom {
            Atom::Other(Expr::Call(Func::RootSum, list)) => without_psi(&list[0], &list[1]),
            _ => None,
        })
    }
}

fn without_psi(polynomial: &Expr, body: &Expr) -> Option<Formula> {
    let expanded = Formula::expand(polynomial);
    let degree = expanded
        .terms()
        .flat_map(|(monomial, _)| monomial.powers())
        .map(|(_, power)| *power as usize)
        .max()?;
    let field = Field {
        modulus: Poly::new(
            (0..=degree).map(|n| expanded.coefficient(&Monomial::of(vec![root(); n])).clone()).collect(),
        ),
    };
    let m = -field.modulus.mean_shift();
    let mirror = Some(Poly::linear(-1, m.clone() * 2u32))
        .filter(|mirror| field.modulus.compose(mirror) == field.modulus)?;
    let both = Expr::Add(vec![body.clone(), body.with("a", &Expr::polynomial(&mirror, "a"))]);
    let even = Formula::expand(&both).scaled((1, 2)).substitute(|atom| {
        let Atom::Other(Expr::Call(Func::Psi, list)) = atom else { return None };
        normal_psi(list[0].as_linear("a")?.coefficient(0).numer().to_u32()?, &list[1].as_linear("a")?, &field)
    });
    let has_the_root = |monomial: &Monomial| monomial.to_expr().uses("a");
    let (varying, fixed): (Vec<_>, Vec<_>) =
        by_coefficients(&even, &field).into_iter().partition(|(monomial, _)| has_the_root(monomial));
    let body: Formula =
        varying.iter().map(|(monomial, c)| &in_the_root(c) * &Formula::term(monomial.clone(), 1)).sum();
    if body.atoms().any(|atom| matches!(atom, Atom::Other(Expr::Call(Func::Psi, _)))) {
        return None;
    }
    let is_linear = varying
        .iter()
        .flat_map(|(monomial, _)| monomial.powers())
        .all(|(atom, power)| *power == 1 || *atom == Atom::Pi);
    let sum = match first_root(&field.modulus, &m).filter(|_| is_linear) {
        Some(first) => at_four_roots(&body, &first),
        None => {
            let shortest =
                WITH_COTANGENTS.iter().map(|rewritten| rewritten(&body)).min_by_key(Formula::length)?;
            Formula::call(Func::RootSum, vec![polynomial.clone(), shortest.to_expr()])
        }
    };
    Some(
        [sum]
            .into_iter()
            .chain(fixed.into_iter().map(|(monomial, c)| Formula::term(monomial, field.trace(&c))))
            .sum(),
    )
}
