//! An infinite sum, as the limit of its partial sums.

use super::at_infinity::constant_at_infinity;
use super::central_binomials::BinomialSeries;
use super::generating::Central;
use super::ring::Sequence;
use super::summation::Partly;
use super::terms::{Terms, past_poles};
use super::{dirichlet, exponential};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::exact::record::{Record, Reduction};
use crate::series::Term;
use rug::Rational;
use std::collections::BTreeMap;

/// With a central binomial the integrals have at least level 2, whose tables end at this weight.
const HEAVIEST_CENTRAL: u32 = 8;

/// The sum of the terms from `start`. If it diverges, this is the constant in the expansion of the partial
/// sums, with log k + gamma taken as 0. Terms with binomials must converge.
pub fn infinite_sum(terms: &[Term], start: i64, record: &mut Record) -> Attempt<Reduction> {
    let mut by_binomial = BTreeMap::<Option<(Central, Rational)>, Vec<&Term>>::new();
    let mut parts = Vec::new();
    for term in terms {
        if let Some(logarithm) = dirichlet::logarithm_in(term) {
            parts.push(dirichlet::sum(term, logarithm, start)?.into());
            record.has_dirichlet_series = true;
            continue;
        }
        let factor = term.hypergeometric();
        by_binomial
            .entry(Central::of(&factor).map(|central| (central, factor.ratio)))
            .or_default()
            .push(term);
    }
    if by_binomial.len() > 1 && terms.iter().any(has_a_binomial_and_falls_slowly) {
        return Err(out_of_reach("its terms with binomials converge only beside others"));
    }
    let mut ring = Terms::new(record);
    for (central, group) in by_binomial {
        parts.push(match central {
            None => as_a_limit(&group, start, &mut ring)?,
            Some((central, z)) => match by_generating_function(central, &z, &group, start, &mut ring) {
                // What the generating function does not reach may still telescope.
                Err(why @ Obstacle::OutOfReach(_)) if z != 1 => {
                    as_a_limit(&group, start, &mut ring).map_err(|_| why)?
                }
                value => value?,
            },
        });
    }
    Ok(parts.into_iter().sum())
}

fn has_a_binomial_and_falls_slowly(term: &Term) -> bool {
    let factor = term.hypergeometric();
    let least_decay = i32::from(factor.ratio == 1);
    Central::of(&factor).is_some()
        && *factor.ratio.as_abs() >= 1
        && factor.decay() + term.rational.gap() <= least_decay
}

fn as_a_limit(terms: &[&Term], start: i64, ring: &mut Terms) -> Attempt<Reduction> {
    let (Partly { sum, rest }, last) = ring.partial_sum_and_rest(terms, start)?;
    let exponentials = exponential::sum_past(&rest, last)?;
    ring.record.has_exponentials |= !rest.is_zero();
    Ok([constant_at_infinity(&sum, &mut ring.summation, ring.record)?, exponentials.into()].into_iter().sum())
}

fn by_generating_function(
    central: Central,
    z: &Rational,
    terms: &[&Term],
    start: i64,
    ring: &mut Terms,
) -> Attempt<Reduction> {
    let first = past_poles(terms, start)?;
    if *z.as_abs() > 1 {
        return Err(out_of_reach("its terms with binomials converge only beside others"));
    }
    if terms.iter().any(|term| term.variable_part().weight() > HEAVIEST_CENTRAL) {
        return Err(out_of_reach("its weight is past the tables"));
    }
    let sequence: Sequence = terms.iter().map(|term| ring.without_factorials(term)).sum::<Attempt<_>>()?;
    let without_z = sequence.times_elementary(&z.clone().recip(), &Rational::from(1).into());
    let rest =
        BinomialSeries { central, terms: &without_z, first }.at(z, &mut ring.summation, ring.record)?;
    ring.record.has_generating_function = true;
    Ok([rest, ring.exact_sum(terms, start, first - 1)?.into()].into_iter().sum())
}
