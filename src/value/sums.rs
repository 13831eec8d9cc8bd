//! Sums and integrals that a user wrote. They alone are evaluated by the direct route.

use super::{at_precision, real_part};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::base::memo::Memo;
use crate::direct::quadrature::{self, Quadrature};
use crate::numeric::{Ball, Complex};
use crate::series::{Draft, Series};
use crate::syntax::{Bindings, Definite, Expr};
use crate::{admission, direct};
use std::ops::RangeInclusive;

/// A finite sum of more terms, its inner sums' included, is read as a summand and walked.
const FEW_TERMS: f64 = 200.0;
/// The most terms of one that cannot be read so, and of one that can.
const MOST_TERMS: f64 = 1e6;
const LONGEST_WALK: i64 = 100_000_000;

pub fn real_value(expr: &Expr, prec: u32) -> Result<Ball> {
    real_part(expr, at_precision(expr, prec)?)
}

/// Reads a summand, or a whole sum with rational factors in front of it.
///
/// `from` is the start of a bare summand (1 by default); a whole sum states its own.
pub fn series(expr: &Expr, from: Option<i64>, bindings: Bindings) -> Result<Series> {
    admission::series(expr, from, bindings, real_value)
}

pub fn infinite(sum: &Expr, prec: u32) -> Result<Ball> {
    static SERIES: Memo<Expr, Result<Series>> = Memo::new(256);
    static SUMS: Memo<(Series, u32), Ball> = Memo::new(256);
    let series = Result::clone(&SERIES.get_racing(sum.clone(), || Ok(series(sum, None, &[])?.simplified())))?;
    Ok((*SUMS.get_racing((series.clone(), prec), || direct::at_precision(&series, prec).value())).clone())
}

pub fn integral(integral: &Definite, prec: u32) -> Result<Quadrature> {
    static INTEGRALS: Memo<(Definite, u32), Result<Quadrature>> = Memo::new(1024);
    let compute = || quadrature::integral(integral, prec, at_precision);
    Result::clone(&INTEGRALS.get_racing((integral.clone(), prec), compute))
}

/// About how many terms an expression has, with each inner sum taken at the last index around it.
fn work(expr: &Expr) -> f64 {
    match expr {
        Expr::Sum { index, start, end: Some(end), body } => Expr::range(start, end).map_or(1.0, |range| {
            let (first, last) = range.into_inner();
            (last - first + 1).max(0) as f64 * work(&body.with_values(&[(index, last)]))
        }),
        _ => expr.children().into_iter().map(work).fold(1.0, f64::max),
    }
}

/// The value of an expression, at the precision of the sum that it is part of.
type Evaluate<'a> = &'a mut dyn FnMut(&Expr) -> Result<Complex>;

pub fn finite(whole: &Expr, prec: u32, value: Evaluate) -> Result<Complex> {
    let Expr::Sum { index, start, end: Some(end), body } = whole else { return value(whole) };
    let (range, work) = (Expr::range(start, end)?, work(whole));
    if work > FEW_TERMS {
        match walked(body, index, range.clone(), prec, value) {
            Err(error) if work > MOST_TERMS => {
                return Err(error.at(format!("a finite sum of over {MOST_TERMS} terms")));
            }
            // A walk takes only real constants.
            Ok(sum) if !sum.is_finite() && work <= MOST_TERMS => {}
            Err(_) => {}
            sum => return sum,
        }
    }
    let mut sum = Complex::integer(0, prec);
    for j in range {
        sum += &value(&body.with_values(&[(index, j)]))
            .map_err(|error| error.at(format!("at {index} = {j}")))?;
    }
    Ok(sum)
}

fn walked(
    body: &Expr,
    index: &str,
    range: RangeInclusive<i64>,
    prec: u32,
    value: Evaluate,
) -> Result<Complex> {
    check("the last index", *range.end(), LONGEST_WALK)?;
    check("the distance of the start from 0", range.start().abs(), limits::START)?;
    let Draft { summand, start, early, parts, tails, body, .. } =
        Draft::read(body, index, *range.start(), &[], None)?;
    let stride = parts.len() as i64;
    let groups = (range.end() + 1).div_euclid(stride);
    if groups <= start {
        return Err(Error::invalid("its terms take their final form only past its end"));
    }
    tails.iter().try_for_each(|tail| value(tail).map(drop))?;
    let odd_ones = (groups * stride..=*range.end()).map(|k| body.with_values(&[("k", k)]));
    let ends = Expr::sum(early.iter().map(|term| term.to_expr()).chain(odd_ones).collect());
    let middle = match summand.is_plain() {
        // No formula of ours has a longer one.
        true if groups <= 2 * limits::POLE as i64 && start <= FEW_TERMS as i64 => {
            super::finite::sum(&summand, start..groups, prec)
        }
        true => direct::finite(&summand, start..groups, prec),
        false => direct::recurrences::finite(&summand, start..=groups - 1, prec, real_value),
    };
    Ok(&value(&ends)? + &middle.into())
}
