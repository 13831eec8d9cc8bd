//! log, exp and Li_n of a function in the ring. Each is found from its derivative, and its constant term at y = 0.

use super::factored::Factored;
use super::integration::integral_from_zero;
use super::ring::{Function, point_of};
use super::snag::{Trial, not_quadratic, snag};
use crate::algebra::{Combination, Surd};
use crate::formula::Formula;
use rug::Rational;
use std::cmp::Ordering;

/// e^g, where g is a constant and rational multiples of logarithms.
pub fn exp(g: &Function) -> Trial<Function> {
    let (mut constant, mut powers) = (Formula::default(), Vec::new());
    for (shape, r) in g.terms() {
        let c = Formula::term(shape.constant.clone(), r.scale());
        let is_a_number = r.factors().is_empty() && shape.radical.is_empty();
        match (&shape.word[..], c.as_rational()) {
            ([], _) if is_a_number => constant = &constant + &c,
            ([letter], Some(exponent)) if is_a_number => powers.push((point_of(letter), exponent.clone())),
            _ => return Err(snag("no substitution that was tried makes its exponentials or waves rational")),
        }
    }
    let powers: Combination<Surd> = powers.into_iter().collect();
    Factored { scale: constant.exponential(), powers: powers.into_iter().collect() }.to_function()
}

/// The constant term of Li_n(g) at y = 0, where g is about c y^m. For m < 0 it comes from the inversion formula.
fn polylog_at_zero(n: u32, g: &Factored) -> Trial<Formula> {
    let value = match g.powers.get(&0.into()).map_or(Ordering::Equal, Rational::cmp0) {
        Ordering::Greater => Some(Formula::default()),
        Ordering::Equal => g.scale.as_surd().and_then(|c| Formula::polylog_at(n, &c, &[])),
        Ordering::Less => g.scale.scaled(-1).logarithm().map(|log| Formula::inversion(n, &log)),
    };
    value.ok_or_else(not_quadratic)
}

/// Li_n(g) for n >= 1, given 1 - g. Its derivative is Li_(n-1)(g) g'/g.
pub fn polylog(n: u32, g: &Factored, complement: &Factored) -> Trial<Function> {
    let logarithmic_derivative = g.clone().normalised().log()?.derivative();
    let mut value = complement.log()?.scaled(-1);
    for order in 2..=n {
        let change = integral_from_zero(&value.times(&logarithmic_derivative))?;
        value = change.plus((&polylog_at_zero(order, g)?).into());
    }
    Ok(value)
}
