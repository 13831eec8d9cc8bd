//! A formula in letters with cotangents in the place of psi, where reflection makes it plainer.

use super::names::Letters;
use super::total::Total;
use crate::algebra::{LETTERS, Quotient};
use crate::formula::reflection::{WITH_COTANGENTS, cotangent, factor_of_the_steps, reflected};
use crate::formula::{Atom, Formula};
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;

/// The most steps of the recurrence, and the most terms of a formula that is rewritten.
const LONGEST_MOVE: i64 = 12;
const MOST_TERMS: usize = 60;

/// The order and the point of a value of psi.
pub fn order_and_point(atom: &Atom, letters: &Letters) -> Option<(u32, Quotient)> {
    let Atom::Other(Expr::Call(Func::Psi, list)) = atom else { return None };
    Some((exact_value(&list[0], &[]).ok()??.numer().to_u32()?, letters.quotient(&list[1]).ok()?))
}

fn steps_between(x: &Quotient, from: &Quotient) -> Option<i64> {
    x.distance_from(from).filter(Rational::is_integer)?.numer().to_i64().filter(|n| n.abs() <= LONGEST_MOVE)
}

/// cot(pi z), with the constant term of a polynomial z taken out.
fn cot_at(z: &Quotient, letters: &Letters) -> Option<Formula> {
    let is_a_polynomial = z.factors.values().all(|power| *power > 0);
    let r = if is_a_polynomial { z.at(&[const { rug::Integer::ZERO }; LETTERS])? } else { Rational::new() };
    Some(cotangent(&Formula::expand(&letters.expr(&z.shifted(-r.clone()).ok()?)), &r))
}

/// psi(q, x) in psi(q, z), if x or 1 - x is z plus an integer.
fn tied(q: u32, x: &Quotient, z: &Quotient, letters: &Letters) -> Option<Vec<(Quotient, Formula)>> {
    let mirror = x.scaled(-1).shifted(1).ok()?;
    let (n, is_mirrored) =
        steps_between(x, z).map(|n| (n, false)).or_else(|| Some((steps_between(&mirror, z)?, true)))?;
    let psi = Formula::call(Func::Psi, vec![Expr::number(q), letters.expr(z)]);
    let sign = if is_mirrored && q % 2 == 1 { -1 } else { 1 };
    let mut terms = vec![(
        Quotient::constant(1),
        if is_mirrored { reflected(q, &psi, &cot_at(z, letters)?) } else { psi },
    )];
    for j in n.min(0)..n.max(0) {
        terms.push((
            z.shifted(j).ok()?.pow(-1 - q as i32).ok()?,
            Formula::constant(factor_of_the_steps(q, n) * sign),
        ));
    }
    Some(terms)
}

/// The total, and its forms with one value of psi for all the points that reflection and the recurrence tie together.
pub fn forms(total: Total, letters: &Letters) -> Vec<Total> {
    let constants: Vec<Formula> = total.terms().map(|(_, constants)| constants).collect();
    let mut points: Vec<Quotient> = constants
        .iter()
        .flat_map(Formula::atoms)
        .filter_map(|atom| Some(order_and_point(atom, letters)?.1))
        .collect();
    points.sort_by_cached_key(|z| (z.scale < 0, letters.expr(z).to_string().len()));
    let has_mirrors =
        || points.iter().any(|x| points.iter().any(|z| steps_between(&x.scaled(-1), z).is_some()));
    if constants.len() > MOST_TERMS || !has_mirrors() {
        return vec![total];
    }
    let with_cotangents = total.substituted(|atom| {
        let (q, x) = order_and_point(atom, letters)?;
        points.iter().find_map(|z| tied(q, &x, z, letters))
    });
    let rewritten = |rewrite: &fn(&Formula) -> Formula| {
        Total::of(with_cotangents.as_ref().ok()?.terms().map(|(c, f)| (c.clone(), rewrite(&f)))).ok()
    };
    [total].into_iter().chain(WITH_COTANGENTS.iter().filter_map(rewritten)).collect()
}

/// The shortest form, of those without psi if there are any.
pub fn plainest(forms: &[Total], letters: &Letters) -> Expr {
    let has_psi = |form: &Expr| form.find(&|node| matches!(node, Expr::Call(Func::Psi, _))).is_some();
    let written = forms.iter().map(|form| form.to_expr(letters));
    written.min_by_key(|form| (has_psi(form), form.to_string().len())).unwrap_or(Expr::number(0))
}
