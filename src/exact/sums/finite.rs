//! A sequence of the ring at one large number: nested sums that are too long to work out.

use super::nest::{Nest, UpperLimit, variables};
use super::ring::Sequence;
use crate::algebra::Combination;
use crate::formula::Formula;

/// A combination of nested sums that all stop at one number.
#[derive(Clone)]
pub struct FiniteSums {
    pub terms: Combination<Nest, Formula>,
    pub limit: UpperLimit,
}

impl FiniteSums {
    /// The sequence at a k past every pole.
    pub fn of(sequence: &Sequence, k: i64) -> Self {
        Self { terms: sequence.coefficients_at(k), limit: UpperLimit::up_to(k) }
    }

    /// The same value in sums that stop at `limit`, which admits no variable that their own does not.
    ///
    /// Each y between the two is taken off in turn: a nested sum up to y is the same below y, plus its outer
    /// term at y times its other layers below y.
    pub fn lowered_to(self, limit: UpperLimit) -> Self {
        let passed = variables(self.terms.keys().flatten(), &limit, &self.limit);
        let mut terms = self.terms;
        for y in passed.iter().rev() {
            let mut taken_off = Vec::new();
            for (nest, c) in terms.terms() {
                if let Some((outer, inner)) = nest.split_first().filter(|(outer, _)| outer.has(y)) {
                    taken_off.push((inner.to_vec(), c.scaled(outer.term(y))));
                }
            }
            terms = terms.into_iter().chain(taken_off).collect();
        }
        Self { terms, limit }
    }

    /// The total, in sums that stop at the earlier of the two limits.
    pub fn plus(self, other: Self) -> Self {
        let limit = self.limit.clone().min(other.limit.clone());
        let [own, other] = [self, other].map(|sums| sums.lowered_to(limit.clone()).terms);
        Self { terms: own.plus(other), limit }
    }

    /// The value, with every sum as a fraction.
    pub fn worked_out(self) -> Formula {
        let empty_sums = self.lowered_to(UpperLimit::up_to(0)).terms;
        empty_sums.into_iter().filter(|(nest, _)| nest.is_empty()).map(|(_, c)| c).sum()
    }
}
