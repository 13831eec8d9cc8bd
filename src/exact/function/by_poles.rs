//! A finite sum of a rational function, with one single sum for each pole: (H(n) - H(n+10) + H(10))/10.
//!
//! This is a second path beside the ring, and stays because it reaches further. The ring moves all sums to one limit,
//! which leaves a fraction for each step between the poles.

use crate::exact::sums::{Layer, Line, Sequence, in_letter, rational_poles};
use crate::formula::{Atom, Formula};
use crate::series::{Factor, Grouped, Inner, Term};
use crate::syntax::Expr;

/// `None` unless each term is plain, or is a constant times one such sum.
pub fn formula(grouped: &Grouped, letter: &str) -> Option<Expr> {
    let [summand] = &grouped.parts[..] else { return None };
    let mut parts = Vec::new();
    for term in summand.terms() {
        let own = if term.is_nearly_plain() {
            Formula::expand(&term.variable_part().to_expr().with("k", &Expr::var(letter)))
        } else {
            let [(Factor::Inner(inner), 1)] = &term.factors()[..] else { return None };
            let scale = term.rational.factors().is_empty().then(|| term.rational.scale())?;
            single_sums(inner, letter, grouped.first)?.scaled(scale)
        };
        parts.push(&own * &term.constant());
    }
    Some(parts.into_iter().sum::<Formula>().to_expr().simplified())
}

/// With m = ceil(z), the sum of x^j/(j + z)^p from s to n is x^-m (Z(n + m) - Z(s - 1 + m)), for the single sum Z of that class.
fn single_sums(Inner { first, body, is_tail }: &Inner, letter: &str, least: i64) -> Option<Formula> {
    let Term { product, rational, extra: None } = body else { return None };
    if *is_tail || !product.harmonics.is_empty() || rational.gap() < 1 || least < first - 1 {
        return None;
    }
    let mut parts = Vec::new();
    for pole in rational_poles(rational).ok()? {
        let m = pole.z.clone().ceil().numer().to_i64().filter(|m| first + m >= 1)?;
        for (order, c) in (1..).zip(pole.coefficients) {
            let layer = Layer::through(&pole.z, order, product.sign_at(1).into());
            let sum = Formula::expand(&in_letter(&Sequence::of_nest(&[layer]), &[letter]).ok()?);
            let at = |end: Line| sum.substitute(|atom| Some(with_limit(atom, letter, end)));
            parts.push(
                (&at(Line::new(1, m)) - &at(Line::new(0, first - 1 + m))).scaled(c * product.sign_at(m)),
            );
        }
    }
    Some(parts.into_iter().sum())
}

/// A single sum up to `end`: a fraction if that is short, and otherwise a symbol.
fn with_limit(sum: &Atom, letter: &str, end: Line) -> Formula {
    let moved = sum.to_expr().with(letter, &end.to_expr(letter)).simplified();
    if matches!(moved, Expr::Call(..) | Expr::Sum { .. }) {
        Atom::Other(moved).into()
    } else {
        Formula::expand(&moved)
    }
}
