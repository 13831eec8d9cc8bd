//! An infinite sum, as the limit of its partial sums.

use super::at_infinity::constant_at_infinity;
use super::exponential;
use super::generating::{self, Central};
use super::summation::Partly;
use super::terms::{Terms, past_poles};
use crate::exact::integrals;
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::{Record, Reduction};
use crate::series::Term;
use std::collections::BTreeMap;

/// With a central binomial the integrals have at least level 2, whose tables end at this weight.
const HEAVIEST_CENTRAL: u32 = 8;

/// The sum of the terms from `start`. If it diverges, this is the constant in the expansion of the partial
/// sums, with log k + gamma taken as 0. Terms with binomials must converge.
pub fn infinite_sum(terms: &[Term], start: i64, record: &mut Record) -> Attempt<Reduction> {
    let mut by_binomial = BTreeMap::<Option<Central>, Vec<&Term>>::new();
    for term in terms {
        by_binomial.entry(Central::of(&term.hypergeometric())).or_default().push(term);
    }
    if by_binomial.len() > 1 && terms.iter().any(has_a_binomial_and_falls_slowly) {
        return Err(out_of_reach("its terms with binomials converge only beside others"));
    }
    let mut ring = Terms::new(record);
    let mut parts = Vec::new();
    for (central, group) in by_binomial {
        parts.push(match central {
            None => as_a_limit(&group, start, &mut ring)?,
            Some(central) => by_generating_function(central, &group, start, &mut ring)?,
        });
    }
    Ok(parts.into_iter().sum())
}

fn has_a_binomial_and_falls_slowly(term: &Term) -> bool {
    let factor = term.hypergeometric();
    Central::of(&factor).is_some() && factor.decay() + term.rational.gap() <= 1
}

fn as_a_limit(terms: &[&Term], start: i64, ring: &mut Terms) -> Attempt<Reduction> {
    let (Partly { sum, rest }, last) = ring.partial_sum_and_rest(terms, start)?;
    let exponentials = exponential::sum_past(&rest, last)?;
    ring.record.has_exponentials |= !rest.is_zero();
    Ok([constant_at_infinity(&sum, &mut ring.summation, ring.record)?, exponentials.into()].into_iter().sum())
}

fn by_generating_function(
    central: Central,
    terms: &[&Term],
    start: i64,
    ring: &mut Terms,
) -> Attempt<Reduction> {
    let first = past_poles(terms, start)?;
    if terms.iter().any(|term| term.variable_part().weight() > HEAVIEST_CENTRAL) {
        return Err(out_of_reach("its weight is past the tables"));
    }
    let sequence = terms.iter().map(|term| ring.without_factorials(term)).sum::<Attempt<_>>()?;
    ring.record.has_generating_function = true;
    let at_one = generating::as_integrals(central, &sequence, first, &mut ring.summation)?;
    let rest = integrals::in_constants(at_one, ring.record)?;
    Ok([rest, ring.exact_sum(terms, start, first - 1)?.into()].into_iter().sum())
}
