//! Exact values of rational expressions.

use super::{Bindings, Expr, Func};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::numeric::bernoulli;
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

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

impl Expr {
    /// The values of the index of a finite sum.
    pub fn range(start: &Self, end: &Self) -> Result<std::ops::RangeInclusive<i64>> {
        let limit = |limit: &Self| {
            let value = exact_value(limit, &[])?.filter(Rational::is_integer);
            let value =
                value.ok_or_else(|| Error::invalid(format!("the limit {limit:#} of a sum is no integer")))?;
            limits::check("the limit of a finite sum", &*value.numer().as_abs(), &limits::TERMS.into())?;
            Ok(value.numer().to_i64_wrapping())
        };
        Ok(limit(start)?..=limit(end)?)
    }
}

fn too_long() -> Error {
    Error::Limit(format!("a number is too long; the limit is {} bits", limits::NUMBER_BITS))
}

/// The value of `expr`, or `None` if it is not plainly rational.
pub fn exact_value(expr: &Expr, bindings: Bindings) -> Result<Option<Rational>> {
    match of_operands(expr, bindings) {
        Err(error) if matches!(expr, Expr::Div(..) | Expr::Pow(..)) && error.denies_a_value() => {
            let vanishing = expr.with_values(bindings).as_vanishing_quotient().ok_or(error)?;
            exact_value(&vanishing, &[])
        }
        value => value,
    }
}

/// [`exact_value`], if every operand has a value.
fn of_operands(expr: &Expr, bindings: Bindings) -> Result<Option<Rational>> {
    let operands = match expr {
        Expr::Int(n) => return Ok(Some(n.into())),
        Expr::Var(name) => return Ok(bindings.iter().find(|b| b.0 == name).map(|b| b.1.into())),
        Expr::Const(_) | Expr::Sum { .. } | Expr::Integral(_) => return Ok(None),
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
        (Expr::Call(func, _), _) => {
            let value =
                if *func < Func::Gcd { sequence(*func, &values) } else { call(*func, &values).map(Some) };
            value.map_err(|error| error.at(format!("in {expr:#}")))?
        }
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
        _ => return Err(Error::division_by_zero()),
    })
}

/// The most factors in a factorial that is written out.
const LONGEST_PRODUCT: u32 = 100_000;

/// x (x + step) ... with `count` factors.
pub fn progression(x: &Rational, step: i32, count: u32) -> Result<Rational> {
    fn split(x: &Rational, step: i32, first: u32, end: u32) -> Integer {
        match end - first {
            0 => 1.into(),
            1 => x.numer() + x.denom() * Integer::from(first) * step,
            count => split(x, step, first, first + count / 2) * split(x, step, first + count / 2, end),
        }
    }
    if u64::from(count) * size(x).max(count.max(1).ilog2().into()) > limits::NUMBER_BITS {
        return Err(too_long());
    }
    Ok((split(x, step, 0, count), x.denom().clone().pow(count)).into())
}

/// A harmonic number, a factorial or the like, where it is rational and not too long.
fn sequence(func: Func, values: &[Rational]) -> Result<Option<Rational>> {
    let count = |x: &Rational| x.numer().to_u32().filter(|&n| x.is_integer() && n <= LONGEST_PRODUCT);
    let (x, last, one) = (&values[0], &values[values.len() - 1], Rational::ONE);
    let is_negative = |x: &Rational| x.is_integer() && *x < 0;
    match func {
        Func::Floor => Ok(Some(x.clone().floor())),
        Func::Bernoulli => {
            let point = values.get(1).unwrap_or(Rational::ZERO);
            Ok(count(x)
                .filter(|&n| n <= limits::ORDER && size(point) <= 256)
                .map(|n| bernoulli::polynomial(n, point)))
        }
        // n!! is (n+2)!!/(n+2), which leads down from 1!! through the odd numbers.
        Func::Factorial2 if is_negative(x) && x.numer().is_odd() => {
            let steps = count(&(-(x.clone() + 1u32) / 2u32));
            steps.map(|n| Ok(progression(Rational::NEG_ONE, -2, n)?.recip())).transpose()
        }
        Func::Factorial | Func::Factorial2 if is_negative(x) => {
            Err(Error::Undefined(format!("the factorial of {x} is infinite")))
        }
        Func::Factorial => count(x).map(|n| progression(one, 1, n)).transpose(),
        Func::Factorial2 => count(x).map(|n| progression(x, -2, n.div_ceil(2))).transpose(),
        Func::Pochhammer if is_negative(last) => {
            let below = count(&-last.clone()).map(|n| progression(&(x.clone() - 1u32), -1, n)).transpose()?;
            below.map(|below| checked_power(below, &(-1).into())).transpose()
        }
        Func::Pochhammer => count(last).map(|n| progression(x, 1, n)).transpose(),
        Func::Binomial if is_negative(last) && !is_negative(x) => Ok(Some(Rational::new())),
        Func::Binomial if is_negative(last) => {
            Err(Error::invalid("systems disagree on a binomial coefficient of two negative integers"))
        }
        Func::Binomial => {
            let rest = count(&(x - last).into());
            let Some(n) = count(last).into_iter().chain(rest).min() else { return Ok(None) };
            Ok(Some(progression(x, -1, n)? / progression(one, 1, n)?))
        }
        // By its definition in zeta it is a polynomial.
        Func::Harmonic if values.get(1).is_some_and(|r| r.is_integer() && *r <= 0) => Ok(None),
        Func::Harmonic if is_negative(x) => Err(Error::Undefined(format!("H has a pole at {x}"))),
        _ => {
            let order = values.get(1).map_or(Some(1), count).filter(|&r| r > 0 && !is_negative(x));
            let Some(r) = order else {
                return Err(Error::invalid(format!(
                    "{}(n,r) needs n >= 0 and an integer r >= 1",
                    func.name()
                )));
            };
            if func == Func::Hbar && !x.is_integer() {
                return Err(Error::invalid("Hbar(n) needs an integer n"));
            }
            let is_short = |n: &i64| x.is_integer() && *n <= limits::START / i64::from(r);
            let part = |n: i64, halvings: u32| harmonic_number(n, r) >> halvings;
            Ok(x.numer().to_i64().filter(is_short).map(|n| match func {
                Func::Hbar => part(n, 0) - part(n / 2, r - 1),
                Func::Odd => part(2 * n, 0) - part(n, r),
                _ => part(n, 0),
            }))
        }
    }
}
