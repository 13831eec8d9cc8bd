//! The partial fractions of a summand, as a derivation shows them: over Q, or in the letters of the sum.

use crate::algebra::{Field, Poly, RationalFn, irreducible_factors};
use crate::base::error::Result;
use crate::exact::letters::General;
use crate::series::{Series, Term, read_polynomial};
use crate::syntax::Expr;
use rug::Rational;

pub struct Fraction {
    pub coefficient: Expr,
    pub shape: Expr,
    /// c, if the shape is about c/k at infinity.
    pub tail: Option<Rational>,
}

/// One term of a summand: `factor` times `rational`, which is the total of `fractions`.
pub struct Split {
    pub factor: Expr,
    pub rational: Expr,
    pub fractions: Vec<Fraction>,
}

fn written(rational: &RationalFn) -> Expr {
    Term::plain(Default::default(), rational.clone()).to_expr()
}

/// The numerators over the powers of each irreducible factor, and the polynomial part.
fn over_the_rationals(rational: &RationalFn) -> Vec<Fraction> {
    let (top, bottom) = (rational.expanded_side(1).scaled(rational.scale()), rational.expanded_side(-1));
    let mut parts = vec![(rational.polynomial_part(), RationalFn::from(Rational::from(1)))];
    for (f, power) in
        rational.side(-1).flat_map(|(f, power)| irreducible_factors(f).into_iter().map(move |f| (f, power)))
    {
        let ring = Field { modulus: f.pow(power) };
        let others = ring.reduce(bottom.div_rem(&ring.modulus).0);
        let mut rest = ring.mul(&top, &ring.inverse(&others));
        for p in (1..=power).rev() {
            let digit: Poly;
            (rest, digit) = rest.div_rem(&f);
            parts.push((digit, RationalFn::from(&f).pow(-(p as i32))));
        }
    }
    let fraction = |(top, below): (Poly, RationalFn)| {
        let (content, top) = top.primitive();
        let shape = below.mul(&(&top).into());
        Fraction {
            coefficient: Expr::number(content),
            tail: (shape.gap() == 1).then(|| shape.leading()),
            shape: written(&shape),
        }
    };
    parts.into_iter().filter(|(top, _)| !top.is_zero()).map(fraction).collect()
}

/// The factors of a term as it was written, each with the power 1 or -1.
fn factors(term: &Expr, power: i32) -> Vec<(Expr, i32)> {
    match term {
        Expr::Neg(size) => [vec![(Expr::number(-1), 1)], factors(size, power)].concat(),
        Expr::Mul(all) => all.iter().flat_map(|factor| factors(factor, power)).collect(),
        Expr::Div(top, bottom) => [factors(top, power), factors(bottom, -power)].concat(),
        _ => vec![(term.clone(), power)],
    }
}

fn split(term: &Expr) -> Split {
    let (mut rational, mut others) = (RationalFn::from(Rational::from(1)), [Vec::new(), Vec::new()]);
    for (factor, power) in factors(term, 1) {
        let is_plain = factor.find(&|node| matches!(node, Expr::Call(..) | Expr::Sum { .. })).is_none();
        match read_polynomial(&factor, "k").ok().filter(|polynomial| is_plain && !polynomial.is_zero()) {
            Some(polynomial) => rational = rational.mul(&polynomial.pow(power)),
            None => others[usize::from(power < 0)].push(factor),
        }
    }
    let [top, bottom] = others;
    Split {
        factor: Expr::fraction(top, bottom),
        rational: written(&rational),
        fractions: over_the_rationals(&rational),
    }
}

pub fn of_series(series: &Series) -> Vec<Split> {
    match series.body() {
        Expr::Add(terms) => terms.iter().map(split).collect(),
        term => vec![split(&term)],
    }
}

pub fn of_general(sum: &General) -> Result<Vec<Split>> {
    let fraction = |(coefficient, base, power): (Expr, Expr, u32)| Fraction {
        coefficient,
        shape: Expr::number(1).over(base.power(power)),
        tail: (power == 1).then(|| 1.into()),
    };
    let split = |(factor, rational, fractions): (Expr, Expr, Vec<_>)| Split {
        factor,
        rational,
        fractions: fractions.into_iter().map(fraction).collect(),
    };
    Ok(sum.partial_fractions()?.into_iter().map(split).collect())
}
