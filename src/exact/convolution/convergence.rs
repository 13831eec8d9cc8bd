//! Whether an infinite sum over k converges for every n.
//!
//! Simple terms may diverge one by one, and are then summed less their powers of k and of log k + gamma. That is right if
//! all that is too large in their expansions cancels. For one term, each such coefficient is a polynomial in n of a known
//! degree, on the even n and on the odd ones. So it is found from a few values.

use super::fractions::Fraction;
use super::region::{Region, Simple, Split};
use crate::algebra::{Combination, Poly, RationalFn};
use crate::base::error::Error;
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::sums::{Eventual, Sequence, Terms, expansion_through, grows_slowly};
use crate::formula::Formula;
use crate::series::asymptotic::Growth;
use crate::syntax::Expr;
use rug::Rational;
use std::collections::BTreeSet;

/// The highest power of k in a term that must cancel against others. Each takes two more expansions.
const HIGHEST_POWER: usize = 8;

/// One term of an expansion: its growth, and its powers of 1/k and of log k + gamma.
type Order = (Growth, i32, usize);

/// The products, each with its factor in n. `whole` and its index `k` are for the message.
pub fn check(
    region: &Region,
    products: &[(Eventual, Split)],
    ring: &mut Terms,
    whole: &Expr,
    k: &str,
) -> Attempt<()> {
    let with_outer = |(outer, split): &(Eventual, Split)| -> Combination<Simple, Sequence> {
        split
            .terms
            .terms()
            .map(|(term, coefficient)| (term.clone(), coefficient.times(&outer.sequence)))
            .collect()
    };
    let mut parts = Vec::new();
    for (term, coefficient) in products.iter().map(with_outer).sum::<Combination<_, _>>() {
        parts.extend(
            too_large(&term, region, ring)?
                .into_iter()
                .map(|(order, size)| (order, size.times(&coefficient))),
        );
    }
    let total: Combination<Order, Sequence> = parts.into_iter().collect();
    // Different constants might still cancel, by a relation that the tables lack.
    let is_not_zero =
        |size: &Sequence| size.keys().map(|shape| &shape.constant).collect::<BTreeSet<_>>().len() == 1;
    if total.terms().any(|(_, size)| is_not_zero(size)) {
        return Err(Error::Diverges(format!("the terms of {whole:#} fall off no faster than 1/{k}")).into());
    }
    if total.is_zero() {
        Ok(())
    } else {
        Err(out_of_reach(format!("its terms seem to fall off no faster than 1/{k}")))
    }
}

/// The part of a term's expansion that has no sum. Moving a nested sum by a multiple of n costs one power of k for each power of n.
fn too_large(term: &Simple, region: &Region, ring: &mut Terms) -> Attempt<Combination<Order, Sequence>> {
    if *term.ratio.as_abs() > 1 || !term.nests.iter().all(|nest| grows_slowly(nest)) {
        return Err(out_of_reach("its terms grow geometrically, once they are multiplied out"));
    }
    let degree = match term.fraction {
        _ if *term.ratio.as_abs() < 1 => return Ok(Combination::default()),
        Fraction::Power(power) => power + 1,
        Fraction::Pole { order: 1, .. } if term.ratio == 1 => 0,
        Fraction::Pole { .. } => return Ok(Combination::default()),
    };
    stay_within("the power of its index in terms that must cancel", degree, HIGHEST_POWER + 1)?;
    let mut parts = Vec::new();
    for n in 0..2 * (degree as i64 + 1) {
        let weight = lagrange(n, degree as i64);
        parts.extend(
            large_terms_at(n, term, region, ring)?
                .into_iter()
                .map(|(order, c)| (order, weight.times(&(&c).into()))),
        );
    }
    Ok(parts.into_iter().collect())
}

/// The sequence that is 1 at `node`, 0 at the other n up to 2 `degree` + 1, and a polynomial of that degree on each parity.
fn lagrange(node: i64, degree: i64) -> Sequence {
    let mut polynomial = Poly::constant((1, 2));
    for other in (0..=degree).map(|i| 2 * i + node % 2).filter(|other| *other != node) {
        polynomial = &polynomial * &Poly::linear(1, -other).scaled(&Rational::from((1, node - other)));
    }
    let half = RationalFn::from(&polynomial);
    let signed = half.clone().scaled(if node % 2 == 0 { 1 } else { -1 });
    Sequence::elementary(1.into(), half).plus(Sequence::elementary((-1).into(), signed))
}

fn large_terms_at(
    n: i64,
    term: &Simple,
    region: &Region,
    ring: &mut Terms,
) -> Attempt<Vec<(Order, Formula)>> {
    let mut found = Vec::new();
    for (shape, r) in region.terms_at(n, term, &mut ring.summation)?.terms() {
        if r.gap() > 1 || *shape.ratio.as_abs() < 1 {
            continue;
        }
        let expansion = expansion_through(1, shape, r, &mut ring.summation, ring.record)?;
        if !expansion.has_small_rest(true) {
            return Err(Error::Internal("an expansion is too short to show convergence".into()).into());
        }
        found.extend(
            expansion
                .large(true)
                .into_iter()
                .map(|(growth, power, logs, c)| ((growth.clone(), power, logs), c.clone())),
        );
    }
    Ok(found)
}
