//! Whether an infinite sum over k converges for every n.
//!
//! Every simple term must tend to 0. Those like Z(k)/k diverge one by one, and are summed less their powers of
//! T = log k + gamma. That is right if the total of their Z, which is a polynomial in T up to o(1), is zero.

use super::fractions::Fraction;
use super::region::{Simple, Split};
use crate::algebra::Combination;
use crate::base::error::Error;
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::sums::{Eventual, Nest, Sequence, Terms, constant_at_infinity, grows_slowly};
use crate::syntax::Expr;

fn tends_to_zero(term: &Simple) -> bool {
    let has_pole = matches!(term.fraction, Fraction::Pole { .. });
    let size = term.ratio.as_abs();
    term.nests.iter().all(|nest| grows_slowly(nest)) && (*size < 1 || (*size == 1 && has_pole))
}

/// The products, each with its factor in n. `whole` and its index `k` are for the message.
pub fn check(products: &[(Eventual, Split)], ring: &mut Terms, whole: &Expr, k: &str) -> Attempt<()> {
    let mut slow = Vec::new();
    for (outer, split) in products {
        for (term, coefficient) in split.terms.terms() {
            if !tends_to_zero(term) {
                return Err(out_of_reach("its terms do not each tend to 0, once they are multiplied out"));
            }
            if term.ratio == 1 && matches!(term.fraction, Fraction::Pole { order: 1, .. }) {
                // At infinity it does not matter up to which form a nested sum runs.
                let product = term
                    .nests
                    .iter()
                    .fold(Sequence::of_nest(&[]), |all, nest| all.times(&Sequence::of_nest(nest)));
                let coefficient = coefficient.times(&outer.sequence);
                slow.extend(
                    product
                        .into_iter()
                        .map(|(shape, count)| (shape.nest, coefficient.times_number(count.scale()))),
                );
            }
        }
    }
    let mut polynomial: Combination<Nest, Sequence> = slow.into_iter().collect();
    while !polynomial.is_zero() {
        let at_zero = value_at_zero(&polynomial, ring)?;
        if let Some(first) = at_zero.keys().next() {
            // Different constants might still cancel, by a relation that the tables lack.
            if at_zero.keys().any(|shape| shape.constant != first.constant) {
                return Err(out_of_reach(format!("its terms seem to fall off no faster than 1/{k}")));
            }
            return Err(
                Error::Diverges(format!("the terms of {whole:#} fall off no faster than 1/{k}")).into()
            );
        }
        polynomial = derivative(polynomial);
    }
    Ok(())
}

fn value_at_zero(polynomial: &Combination<Nest, Sequence>, ring: &mut Terms) -> Attempt<Sequence> {
    let mut parts = Vec::new();
    for (nest, coefficient) in polynomial.terms() {
        let constant =
            constant_at_infinity(&Sequence::of_nest(nest), &mut ring.summation, ring.record)?.formula;
        parts.push(coefficient.times(&(&constant).into()));
    }
    Ok(parts.into_iter().sum())
}

/// d/dT takes off an outer layer 1/y, and makes any other nested sum 0.
fn derivative(polynomial: Combination<Nest, Sequence>) -> Combination<Nest, Sequence> {
    let diverges = |(nest, _): &(Nest, Sequence)| {
        nest.first().is_some_and(|outer| outer.exponent == 1 && outer.ratio == 1)
    };
    polynomial.into_iter().filter(diverges).map(|(nest, c)| (nest[1..].to_vec(), c)).collect()
}
