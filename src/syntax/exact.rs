//! Exact values of rational expressions.

use super::{Expr, Func};
use crate::error::{Error, Result};
use crate::limits;
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

/// Parameters and their values.
pub type Bindings<'a> = &'a [(&'a str, i64)];

/// The sum of j^-order over `first..=last`, by binary splitting.
fn power_sum(first: i64, last: i64, order: u32) -> Rational {
    if first >= last {
        return if first > last {
            Rational::new()
        } else {
            Rational::from((1, Integer::from(first).pow(order)))
        };
    }
    let middle = first + (last - first) / 2;
    power_sum(first, middle, order) + power_sum(middle + 1, last, order)
}

pub fn harmonic_number(n: i64, order: u32) -> Rational {
    power_sum(1, n, order)
}

fn size(value: &Rational) -> u64 {
    value.numer().significant_bits().max(value.denom().significant_bits()).into()
}

/// `base^exponent`, refused if it is undefined or too long to hold.
pub fn checked_power(base: Rational, exponent: &Integer) -> Result<Rational> {
    if base == 0 && *exponent < 0 {
        return Err(Error::division_by_zero());
    }
    if size(&base) <= 1 {
        return Ok(base.pow(if *exponent == 0 { 0u32 } else { 2 - u32::from(exponent.is_odd()) }));
    }
    match exponent.to_i32() {
        Some(n) if (size(&base) - 1) * u64::from(n.unsigned_abs()) <= limits::NUMBER_BITS => Ok(base.pow(n)),
        _ => Err(too_long()),
    }
}

fn too_long() -> Error {
    Error::Limit(format!("a number is too long; the limit is {} bits", limits::NUMBER_BITS))
}

/// The value of `expr`, or `None` if it is not plainly rational.
pub fn exact_value(expr: &Expr, bindings: Bindings) -> Result<Option<Rational>> {
    let operands = match expr {
        Expr::Int(n) => return Ok(Some(n.into())),
        Expr::Var(name) => return Ok(bindings.iter().find(|b| b.0 == name).map(|b| b.1.into())),
        Expr::Const(_) | Expr::Sum { .. } => return Ok(None),
        Expr::Call(func, _) if *func < Func::Harmonic => return Ok(None),
        _ => expr.children(),
    };
    let (mut values, mut total) = (Vec::with_capacity(operands.len()), 0);
    for operand in operands {
        let Some(value) = exact_value(operand, bindings)? else { return Ok(None) };
        total += size(&value);
        if total > 16 * limits::NUMBER_BITS {
            return Err(too_long());
        }
        values.push(value);
    }
    Ok(match (expr, values.as_slice()) {
        (Expr::Add(_), _) => Some(values.into_iter().sum()),
        (Expr::Mul(_), _) => Some(values.into_iter().product()),
        (Expr::Neg(_), [a]) => Some(-a.clone()),
        (Expr::Div(..), [_, b]) if *b == 0 => return Err(Error::division_by_zero()),
        (Expr::Div(..), [a, b]) => Some((a / b).into()),
        (Expr::Pow(..), [a, b]) if b.is_integer() => Some(checked_power(a.clone(), b.numer())?),
        (Expr::Call(func, _), _) => Some(call(*func, &values).map_err(|e| e.at(format!("in {expr:#}")))?),
        _ => None,
    })
}

fn call(func: Func, values: &[Rational]) -> Result<Rational> {
    let integers = || values.iter().map(|value| value.numer());
    let first = values.first().cloned().unwrap_or_default();
    Ok(match (func, values) {
        (Func::Equal, [a, b]) => (a == b).into(),
        (Func::Less, [a, b]) => (a < b).into(),
        (Func::Not, _) => (first == 0).into(),
        (Func::Abs, _) => first.abs(),
        (Func::Min, _) => values.iter().cloned().fold(first, Ord::min),
        (Func::Max, _) => values.iter().cloned().fold(first, Ord::max),
        _ if !values.iter().all(Rational::is_integer) => return Err(Error::invalid("integers are needed")),
        (Func::Gcd, _) => integers().fold(Integer::new(), |a, b| a.gcd(b)).into(),
        (Func::Lcm, _) => integers().fold(Integer::from(1), |a, b| a.lcm(b)).into(),
        (Func::Mod, [a, b]) if *b != 0 => a.numer().clone().rem_euc(b.numer()).into(),
        (Func::Mod, _) => return Err(Error::division_by_zero()),
        _ => {
            let order = values.get(1).map_or(Some(1), |r| r.numer().to_u32()).filter(|&r| r > 0);
            let (Some(n), Some(order)) = (first.numer().to_u32(), order) else {
                return Err(Error::invalid("H(n,r) needs integers n >= 0 and r >= 1"));
            };
            limits::check("n times r", u64::from(n) * u64::from(order), limits::START as u64)?;
            harmonic_number(n.into(), order)
        }
    })
}
