//! The terms that a late start skips.

use super::NEAR;
use crate::exact::record::{Record, Reduction};
use crate::exact::sums::{DEEPEST, FiniteSums, Terms, in_symbols, past_poles};
use crate::formula::Formula;
use crate::series::{Summand, Term, partial_sum};
use crate::syntax::Expr;

/// The stuffle of more harmonic numbers takes long, and its nested sums are seldom fewer than the one that was typed.
const MOST_FACTORS: u32 = 3;

/// The sum of the terms from `first` to before `end`, in the way that makes `total` less it the shorter.
pub fn finite_sum(
    summand: &Summand,
    first: i64,
    end: i64,
    total: &Formula,
    record: &mut Record,
) -> Reduction {
    if summand.terms().is_empty() || end - first <= NEAR {
        return Formula::constant(partial_sum(summand, first..end)).into();
    }
    let body = summand.to_expr().with("k", &Expr::var("j"));
    let as_it_stands = Formula::expand(&body.summed("j", Expr::number(first), Some(Expr::number(end - 1))));
    let length = |way: &Formula| (total - way).to_expr().to_string().len();
    let Some(shorter) =
        in_nested_sums(summand, first, end - 1, record).filter(|way| length(way) < length(&as_it_stands))
    else {
        return as_it_stands.into();
    };
    if !record.steps.are_kept() {
        return shorter.into();
    }
    record.steps.equation("The finite sum in nested sums", &[as_it_stands.clone(), shorter.clone()]);
    Reduction::new(shorter, Some(as_it_stands))
}

/// The sum to `last`, if the ring of nested sums gives it quickly. That is the shorter way where it telescopes.
fn in_nested_sums(summand: &Summand, first: i64, last: i64, record: &mut Record) -> Option<Formula> {
    let terms: Vec<&Term> = summand.terms().iter().collect();
    let holds_from = past_poles(&terms, first).ok()?;
    if holds_from > NEAR || terms.iter().any(|term| term.product.factor_count() > MOST_FACTORS) {
        return None;
    }
    let sequence = Terms::new(record).partial_sum(&terms, first).ok()?;
    (sequence.depth() <= DEEPEST).then(|| in_symbols(&FiniteSums::of(&sequence, last)))
}
