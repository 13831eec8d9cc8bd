//! The limit of a sequence in the ring.
//!
//! More generally it is the constant in its expansion for large k, with log k + gamma taken as 0.

use super::in_constants::nests_at_infinity;
use super::nest::{Nest, grows_slowly};
use super::ring::{Sequence, Shape};
use super::summation::Summation;
use crate::algebra::{Combination, RationalFn};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::{Record, Reduction};
use crate::formula::{Formula, Monomial};
use crate::series::asymptotic::{Anchor, Exact, Expansion, Growth, Piece};
use std::collections::BTreeMap;

pub fn constant_at_infinity(
    sequence: &Sequence,
    summation: &mut Summation,
    record: &mut Record,
) -> Attempt<Reduction> {
    let mut parts = Vec::new();
    let mut by_constant = BTreeMap::<&Monomial, Vec<_>>::new();
    for (shape, r) in sequence.terms() {
        if !shape.rising.is_empty() {
            if tends_to_zero(shape, r) {
                continue;
            }
            return Err(out_of_reach("its factorials telescope, but to terms that do not tend to 0"));
        }
        let (size, is_slow) = (shape.ratio.as_abs(), grows_slowly(&shape.nest));
        if *size > 1 || (*size == 1 && !is_slow) {
            return Err(out_of_reach("its nested sums grow geometrically"));
        }
        if r.gap() < 0 || !is_slow {
            // One factor grows and another falls, as in k (H(k,2) - zeta(2)).
            let expansion = expansion_through(0, shape, r, summation, record)?;
            parts.extend(expansion.constant_term(&Formula::default()).map(Reduction::from));
        } else if shape.ratio == 1 && r.gap() == 0 {
            by_constant.entry(&shape.constant).or_default().push((shape.nest.clone(), r.leading()));
        }
        // Any other term tends to 0, or has the sign (-1)^k and so no constant.
    }
    for (constant, nests) in by_constant {
        let value = nests_at_infinity(nests.into_iter().collect(), record)?;
        parts.push(value.times(&Formula::term(constant.clone(), 1)));
    }
    Ok(parts.into_iter().sum())
}

/// A term without factorials for large k, through 1/k^`power` at least. Each layer can use up one power of 1/k, and so
/// can each degree of r.
pub fn expansion_through(
    power: usize,
    shape: &Shape,
    r: &RationalFn,
    summation: &mut Summation,
    record: &mut Record,
) -> Attempt<Expansion<Formula>> {
    let length = power + shape.nest.len() + 2 + r.gap().min(0).unsigned_abs() as usize;
    Expander { summation, record, length }.term(shape, r)
}

/// Whether a term with factorials falls: like 1/k!, geometrically, or like a power of k.
fn tends_to_zero(shape: &Shape, r: &RationalFn) -> bool {
    let (h, size) = (shape.hypergeometric(), shape.ratio.as_abs());
    let falls_otherwise = *size < 1 || (*size == 1 && h.decay() + r.gap() > 0);
    h.factorials() < 0 || (h.factorials() == 0 && grows_slowly(&shape.nest) && falls_otherwise)
}

/// Exact expansions in `length` powers of 1/k.
struct Expander<'a> {
    summation: &'a mut Summation,
    record: &'a mut Record,
    length: usize,
}

impl Expander<'_> {
    fn term(&mut self, shape: &Shape, r: &RationalFn) -> Attempt<Expansion<Formula>> {
        let anchor = Exact { length: self.length, limit: &|_| Formula::default() };
        let rational = anchor.rational(r).scaled(&Formula::term(shape.constant.clone(), 1));
        let factor = Expansion([(Growth { ratio: shape.ratio.clone(), ..Growth::none() }, rational)].into());
        if shape.nest.is_empty() {
            return Ok(factor);
        }
        Ok(self.nest(&shape.nest)?.times(&factor))
    }

    /// Z(k) is its constant at infinity, plus the sum of the expansion of Z(k) - Z(k-1).
    ///
    /// If Z grows geometrically, its constant is left out. The factor beside Z then falls geometrically, and
    /// so would their product.
    fn nest(&mut self, nest: &Nest) -> Attempt<Expansion<Formula>> {
        let mut differences = Vec::new();
        for (shape, r) in self.summation.difference(nest) {
            differences.extend(self.term(&shape, &r)?.0);
        }
        let mut constant = Formula::default();
        if grows_slowly(nest) {
            constant = nests_at_infinity(Combination::of(nest.clone()), self.record)?.formula;
        }
        Ok(Expansion::from_iter(differences).summed(1).plus(Piece::constant(constant, self.length).into()))
    }
}
