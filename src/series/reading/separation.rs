//! Taking the outer index out of an inner sum.

use crate::algebra::Poly;
use crate::base::limits;
use crate::syntax::{Expr, exact_value};
use rug::Rational;

/// Products of a factor that is free of the inner indices and one that is free of k.
type Parts = Vec<(Expr, Expr)>;

/// A product without factors 1, which a message would quote.
fn times(a: &Expr, b: &Expr) -> Expr {
    Expr::product([a, b].into_iter().filter(|factor| **factor != Expr::number(1)).cloned().collect())
}

fn products(a: &Parts, b: &Parts) -> Option<Parts> {
    let with = |(p, q): &(Expr, Expr)| b.iter().map(|(r, s)| (times(p, r), times(q, s))).collect::<Parts>();
    (a.len() * b.len() <= limits::SUMMAND_TERMS).then(|| a.iter().flat_map(with).collect())
}

/// `expr` as a sum of [`Parts`], if it plainly is one.
pub fn separated(expr: &Expr, k: &str, inner: &[&str]) -> Option<Parts> {
    let (one, parts) = (|| Expr::number(1), |expr: &Expr| separated(expr, k, inner));
    let single = |expr: &Expr| <[_; 1]>::try_from(parts(expr)?).ok().map(|[part]| part);
    if !expr.uses(k) {
        return Some(vec![(one(), expr.clone())]);
    }
    if !inner.iter().any(|j| expr.uses(j)) {
        return Some(vec![(expr.clone(), one())]);
    }
    match expr {
        Expr::Neg(size) => products(&vec![(Expr::number(-1), one())], &parts(size)?),
        Expr::Add(terms) => Some(terms.iter().map(parts).collect::<Option<Vec<_>>>()?.concat()),
        Expr::Mul(factors) => {
            factors.iter().try_fold(vec![(one(), one())], |all, next| products(&all, &parts(next)?))
        }
        Expr::Div(top, bottom) => {
            let (outside, inside) = single(bottom)?;
            products(&parts(top)?, &vec![(one().over(outside), one().over(inside))])
        }
        Expr::Pow(base, exponent) if base.free_names().is_empty() => {
            let [a, b, c] = plane(exponent, inner[inner.len() - 1], k)?;
            let power = |line: Poly, x| (**base).clone().raised(Expr::polynomial(&line, x));
            Some(vec![(power(Poly::linear(b, 0), k), power(Poly::linear(a, c), inner[inner.len() - 1]))])
        }
        Expr::Pow(base, exponent) => {
            let n = exact_value(exponent, &[]).ok()?.filter(Rational::is_integer)?;
            if let Some((outside, inside)) = single(base) {
                return Some(vec![(outside.raised(Expr::number(&n)), inside.raised(Expr::number(n)))]);
            }
            let (base, n) = (parts(base)?, n.numer().to_u32().filter(|&n| n <= limits::HARMONIC_FACTORS)?);
            (0..n).try_fold(vec![(one(), one())], |power, _| products(&power, &base))
        }
        Expr::Sum { index, start, end, body }
            if !start.uses(k) && !end.as_ref().is_some_and(|end| end.uses(k)) =>
        {
            let summed = |(outside, inside): (Expr, Expr)| {
                (outside, inside.summed(index, (**start).clone(), end.as_deref().cloned()))
            };
            Some(separated(body, k, &[inner, &[index]].concat())?.into_iter().map(summed).collect())
        }
        _ => None,
    }
}

/// (a, b, c), if `expr` is a j + b k + c.
fn plane(expr: &Expr, j: &str, k: &str) -> Option<[Rational; 3]> {
    let at = |name, value| expr.with(name, &Expr::number(value));
    let (low, high, across) = (at(k, 0).as_linear(j)?, at(k, 1).as_linear(j)?, at(j, 0).as_linear(k)?);
    let is_flat = low.coefficient(1) == high.coefficient(1) && at(j, 1).as_linear(k).is_some();
    is_flat.then(|| [low.coefficient(1), across.coefficient(1), low.coefficient(0)].map(Rational::clone))
}

/// A sum whose first denominator or argument in both indices is a multiple of j + c k + d, with j + c k as its index.
pub fn shifted(sum: &Expr, k: &str) -> Option<Expr> {
    let Expr::Sum { index: j, start, end, body } = sum else { return None };
    let mixed = |node: &Expr| plane(node, j, k).filter(|[a, b, _]| *a != 0 && *b != 0);
    let [a, b, _] = mixed(without_exponents(body).find(&|node| mixed(node).is_some())?)?;
    let slope = Some(b / a).filter(|c| c.is_integer() && *c > 0)?;
    let limit = |limit: &Expr| Expr::Add(vec![limit.clone(), Expr::number(&slope).times(Expr::var(k))]);
    Some(moved(body, j, k, &slope).summed(j, limit(start), end.as_deref().map(limit)))
}

/// `node` with j - `slope` k in place of j, and each linear form collected again.
fn moved(node: &Expr, j: &str, k: &str, slope: &Rational) -> Expr {
    let Some([a, b, c]) = plane(node, j, k).filter(|[a, ..]| *a != 0) else {
        return node.map(|child| moved(child, j, k, slope));
    };
    let in_k = Poly::linear(b - a.clone() * slope, 0);
    let mut terms = vec![Expr::polynomial(&Poly::linear(a, c), j)];
    if !in_k.is_zero() {
        terms.push(Expr::polynomial(&in_k, k));
    }
    Expr::sum(terms)
}

fn without_exponents(expr: &Expr) -> Expr {
    if let Expr::Pow(base, _) = expr { without_exponents(base) } else { expr.map(without_exponents) }
}
