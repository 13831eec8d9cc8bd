//! The exact test of convergence.
//!
//! Terms that diverge one by one may cancel, as in (H(k+1) - H(k))/k. So the summand is
//! expanded at infinity, with log k and the constants as symbols.

use super::{Harmonic, Summand, Term};
use crate::algebra::RationalFn;
use crate::base::error::{Error, Result};
use crate::formula::{Atom, Formula};
use crate::numeric::bernoulli;
use crate::syntax::Expr;
use rug::Rational;
use rug::ops::Pow;

/// The most orders of 1/k that are expanded with harmonic numbers in them.
const MOST_ORDERS: usize = 16;

/// Refuses a plain summand whose sum diverges. Terms with and without (-1)^k cannot cancel each other.
pub fn check(summand: &Summand, index: char) -> Result<()> {
    for alternating in [false, true] {
        let diverges_alone = |term: &&Term| term.rational.gap() < term.product.least_gap();
        let same_sign = summand.terms().iter().filter(|term| term.product.alternating == alternating);
        let terms: Vec<&Term> = same_sign.filter(diverges_alone).collect();
        check_cancellation(&terms, index)?;
    }
    Ok(())
}

/// The sum of `terms` converges exactly if their expansion has no power of 1/k below the least gap.
fn check_cancellation(terms: &[&Term], index: char) -> Result<()> {
    let Some(first) = terms.iter().map(|term| term.rational.gap()).min() else { return Ok(()) };
    let needed = terms[0].product.least_gap();
    let orders = (needed - first) as usize;
    // The leading order is cheap, and nearly always decides.
    for length in [1, orders.min(MOST_ORDERS)] {
        if let Some(i) = expansion(terms, first, length).iter().position(|c| !c.is_zero()) {
            return Err(Error::Diverges(reason(first + i as i32, needed, index)));
        }
    }
    crate::base::limits::check("the number of orders in which the terms must cancel", orders, MOST_ORDERS)
}

fn reason(gap: i32, needed: i32, index: char) -> String {
    let behaviour = match gap {
        1 => format!("its terms fall off no faster than 1/{index}"),
        0 => "its terms do not tend to 0".into(),
        _ => format!("its terms grow like {}", Expr::var(&index.to_string()).power(gap.unsigned_abs())),
    };
    format!(
        "{behaviour}; the degree of the denominator must exceed that of the numerator by at least {needed}"
    )
}

/// The constant in the expansion of a term at infinity, with log k + gamma taken as 0.
pub fn constant_at_infinity(term: &Term) -> Formula {
    let first = term.rational.gap().min(0);
    let constant = expansion(&[term], first, (1 - first) as usize).pop().unwrap_or_default();
    constant.substitute(|atom| matches!(atom, Atom::Other(_)).then(Formula::default))
}

/// The coefficients of k^-first, k^-(first+1), ... in the sum of the terms, without (-1)^k.
fn expansion(terms: &[&Term], first: i32, length: usize) -> Vec<Formula> {
    let mut total = vec![Formula::default(); length];
    for term in terms {
        let offset = ((term.rational.gap() - first) as usize).min(length);
        add_to(&mut total[offset..], term_series(term, length - offset));
    }
    total
}

/// The first `length` coefficients of a term in powers of 1/k, from its leading one on.
fn term_series(term: &Term, length: usize) -> Vec<Formula> {
    let mut series = rational_series(&term.rational, length);
    for (harmonic, power) in &term.product.harmonics {
        let factor = harmonic_series(*harmonic, length.max(1));
        for _ in 0..*power {
            series = cauchy_product(&series, &factor);
        }
    }
    series
}

fn rational_series(rational: &RationalFn, length: usize) -> Vec<Formula> {
    rational.series_at_infinity(length).into_iter().map(Formula::constant).collect()
}

/// The product of two power series, to the length of the first.
fn cauchy_product(a: &[Formula], b: &[Formula]) -> Vec<Formula> {
    (0..a.len()).map(|n| (0..=n).map(|i| &a[i] * &b[n - i]).sum()).collect()
}

fn add_to(total: &mut [Formula], series: Vec<Formula>) {
    for (sum, coefficient) in total.iter_mut().zip(series) {
        *sum = &*sum + &coefficient;
    }
}

/// H(a k + b, r) in powers of 1/k. The symbol `L` stands for log k + gamma.
///
/// By Euler-Maclaurin, H(n, r) is zeta(r), or log n + gamma, plus a series in 1/n. Here n = a k + b.
fn harmonic_series(h: Harmonic, length: usize) -> Vec<Formula> {
    let table = bernoulli::even(length);
    let mut series = vec![Formula::default(); length];
    series[0] = match h.order {
        1 => &Formula::from(Atom::Other(Expr::var("L"))) + &Formula::log(h.step),
        order => Formula::zeta(order),
    };
    for i in 1..length {
        if h.order == 1 {
            // log(a k + b) = log(a k) + log(1 + b/(a k)).
            let log_term = -Rational::from((-h.shift, h.step)).pow(i as u32) / i;
            series[i] = &series[i] + &Formula::constant(log_term);
        }
        let coefficient = bernoulli::harmonic_coefficient(h.order, i as u32, &table);
        let power = RationalFn::linear_power(h.step, h.shift, -(i as i32)).scaled(coefficient);
        add_to(&mut series[i..], rational_series(&power, length - i));
    }
    series
}
