//! Linear forms in several letters, as they are typed.

use crate::algebra::{LETTERS, MultiPoly};
use crate::base::error::Result;
use crate::base::limits;
use crate::syntax::{Expr, exact_value};
use rug::Rational;
use std::collections::BTreeMap;

/// The coefficient of each letter in a plainly linear expression. The constant has the empty name.
pub fn linear_form(expr: &Expr) -> Option<BTreeMap<&str, Rational>> {
    let number = |expr: &Expr| exact_value(expr, &[]).ok().flatten();
    let (inner, factor) = match expr {
        Expr::Var(name) => return Some([(name.as_str(), 1.into())].into()),
        Expr::Add(terms) => {
            let mut total = BTreeMap::<&str, Rational>::new();
            for (letter, c) in
                terms.iter().map(linear_form).collect::<Option<Vec<_>>>()?.into_iter().flatten()
            {
                *total.entry(letter).or_default() += c;
            }
            return Some(total);
        }
        _ if expr.free_names().is_empty() => return Some([("", number(expr)?)].into()),
        Expr::Neg(size) => (&**size, Rational::from(-1)),
        Expr::Div(top, bottom) => (&**top, number(bottom).filter(|c| *c != 0)?.recip()),
        Expr::Mul(factors) => {
            let at = factors.iter().position(|factor| !factor.free_names().is_empty())?;
            (&factors[at], number(&Expr::product([&factors[..at], &factors[at + 1..]].concat()))?)
        }
        _ => return None,
    };
    Some(linear_form(inner)?.into_iter().map(|(letter, c)| (letter, c * &factor)).collect())
}

fn as_polynomial(expr: &Expr, letters: &[&str]) -> Result<Option<MultiPoly>> {
    if let Some(value) = exact_value(expr, &[])? {
        return Ok(Some(MultiPoly::constant(value)));
    }
    let operands = match expr {
        Expr::Var(name) => {
            return Ok(letters.iter().position(|letter| letter == name).map(MultiPoly::letter));
        }
        Expr::Add(all) | Expr::Mul(all) => all.clone(),
        Expr::Neg(size) => vec![Expr::number(-1), (**size).clone()],
        Expr::Pow(base, exponent) => match &**exponent {
            Expr::Int(power) if *power <= limits::DEGREE => vec![(**base).clone(); power.to_usize_wrapping()],
            _ => return Ok(None),
        },
        _ => return Ok(None),
    };
    let is_a_sum = matches!(expr, Expr::Add(_));
    let mut total = MultiPoly::constant(u32::from(!is_a_sum));
    for operand in &operands {
        let Some(next) = as_polynomial(operand, letters)? else { return Ok(None) };
        total = if is_a_sum { total.plus(&next) } else { total.times(&next)? };
    }
    Ok(Some(total))
}

/// The factors of a polynomial that was multiplied out, such as k^2 n + k n^2, if all are linear.
pub fn linear_factors(expr: &Expr, k: &str) -> Result<Option<Vec<Expr>>> {
    let letters: Vec<&str> = [k]
        .into_iter()
        .chain(expr.free_names().into_iter().filter(|name| *name != k))
        .take(LETTERS)
        .collect();
    let Some(polynomial) = as_polynomial(expr, &letters)?.filter(|polynomial| !polynomial.is_zero()) else {
        return Ok(None);
    };
    let powers = |exponents: &[u32]| -> Vec<Expr> {
        letters
            .iter()
            .zip(exponents)
            .flat_map(|(letter, power)| vec![Expr::var(letter); *power as usize])
            .collect()
    };
    let (scale, exponents, mut rest) = polynomial.primitive();
    let mut factors = powers(&exponents);
    let roots = if rest.degree(0) > 0 { rest.linear_factors()?.unwrap_or_default() } else { Vec::new() };
    for (a, b) in roots {
        let factor = a.times(&MultiPoly::letter(0))?.plus(&b).primitive().2;
        while let Some(quotient) = rest.divided(&factor).filter(|_| factor.degree(0) > 0) {
            rest = quotient;
            factors.push(Expr::sum(
                factor.terms().map(|(exponents, c)| Expr::term(c, powers(exponents), Vec::new())).collect(),
            ));
        }
    }
    let [(exponents, c)] = rest.terms().collect::<Vec<_>>()[..] else { return Ok(None) };
    factors.extend(powers(exponents).into_iter().chain([Expr::number(scale * c)]));
    Ok(factors.iter().all(|factor| linear_form(factor).is_some()).then_some(factors))
}
