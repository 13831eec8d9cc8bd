//! The ring of nested sums is closed under moving the index and under summation.

use super::nest::{Layer, Nest, UpperLimit, ceiling};
use super::poles::{RationalPole, rational_poles};
use super::ring::{Sequence, Shape};
use super::telescoping::{Telescoped, telescoped};
use crate::algebra::{Pending, Poly, RationalFn};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use rug::Rational;
use rug::ops::Pow;
use std::collections::HashMap;
use std::rc::Rc;

/// The two operations, with the moves that have been worked out.
#[derive(Default)]
pub struct Summation {
    excesses: HashMap<(Nest, UpperLimit), Rc<Sequence>>,
}

/// A sum that is done but for some terms: all its terms are G(k) - G(k-1) + `rest`, where G is `sum`.
pub struct Partly {
    pub sum: Sequence,
    pub rest: Sequence,
}

pub fn factorials_remain() -> Obstacle {
    out_of_reach("its factorials do not telescope, and are not those of exp, cosh or binomial(2k,k)")
}

impl Summation {
    /// The nested sum up to another limit than k.
    pub fn up_to(&mut self, nest: &[Layer], limit: UpperLimit) -> Sequence {
        Sequence::of_nest(nest).plus(Sequence::clone(&self.excess(nest, limit)))
    }

    /// Z(k) - Z(k-1).
    pub fn difference(&mut self, nest: &[Layer]) -> Sequence {
        self.excess(nest, UpperLimit::up_to(-1)).times_number(-1)
    }

    /// The nested sum up to `limit`, less the same up to k.
    ///
    /// That is the total, over the y = k + d between the two limits, of the outer term at y times the other
    /// layers below y. So it has only shallower sums.
    fn excess(&mut self, nest: &[Layer], limit: UpperLimit) -> Rc<Sequence> {
        let Some((outer, inner)) = nest.split_first() else { return Rc::default() };
        let last = limit.last(outer);
        let key = (nest.to_vec(), limit);
        if let Some(known) = self.excesses.get(&key) {
            return known.clone();
        }
        let mut parts = Vec::new();
        for j in last.min(0) + 1..=last.max(0) {
            let d = outer.variable(j);
            let size = outer.ratio.clone().pow(j as i32) * last.signum();
            let term = RationalFn::inverse_power(&d, outer.exponent).scaled(size);
            parts.push(self.up_to(inner, UpperLimit::below(d)).times_elementary(&outer.ratio, &term));
        }
        self.excesses.entry(key).or_insert(Rc::new(parts.into_iter().sum())).clone()
    }

    /// A G with G(k) - G(k-1) = `terms`.
    pub fn indefinite_sum(&mut self, terms: Sequence) -> Attempt<Sequence> {
        let Partly { sum, rest } = self.as_far_as_it_goes(terms)?;
        if rest.is_zero() { Ok(sum) } else { Err(factorials_remain()) }
    }

    /// The indefinite sum, but for the terms with factorials that do not telescope.
    ///
    /// Each rational function is split into its polynomial part and its poles. Summing either leaves only
    /// shallower terms, so the deepest are taken first.
    pub fn as_far_as_it_goes(&mut self, terms: Sequence) -> Attempt<Partly> {
        let mut pending = Pending::of(terms);
        let (mut sums, mut left_over) = (Vec::new(), Vec::new());
        while let Some((shape, r)) = pending.take_greatest() {
            let mut parts = Vec::new();
            if shape.rising.is_empty() {
                parts.push(self.by_parts(&shape.nest, &shape.ratio, &r.polynomial_part()));
                for pole in rational_poles(&r)? {
                    parts.push(self.over_a_pole(&shape.nest, &shape.ratio, &pole));
                }
            } else {
                let Telescoped { g, rest } = telescoped(&shape.hypergeometric(), &r)?;
                parts.push(self.with_factorials(&shape, g));
                left_over.push((shape.clone(), rest));
            }
            let with_constant = |(own, r): (Shape, RationalFn)| {
                (Shape::of(own.nest.clone(), own.hypergeometric(), shape.constant.clone()), r)
            };
            for Partly { sum, rest } in parts {
                sums.extend(sum.into_iter().map(with_constant));
                pending.add(rest.into_iter().map(with_constant));
            }
        }
        Ok(Partly { sum: sums.into_iter().collect(), rest: left_over.into_iter().collect() })
    }

    /// The terms (h(k) g(k) - h(k-1) g(k-1)) Z(k). Then G = h g Z leaves -h(k-1) g(k-1) (Z(k) - Z(k-1)).
    fn with_factorials(&mut self, shape: &Shape, g: RationalFn) -> Partly {
        let h = shape.hypergeometric();
        let before = g.at_linear(&Poly::linear(1, -1)).mul(&h.quotient().pow(-1)).scaled(-1);
        Partly {
            sum: Sequence::of_nest(&shape.nest).times(&Sequence::hypergeometric(h.clone(), g)),
            rest: self.difference(&shape.nest).times(&Sequence::hypergeometric(h, before)),
        }
    }

    /// The terms x^k p(k) Z(k). If x q(k+1) - q(k) = p(k), then G(k) = x^(k+1) q(k+1) Z(k) leaves
    /// -x^k q(k) (Z(k) - Z(k-1)).
    fn by_parts(&mut self, nest: &[Layer], x: &Rational, p: &Poly) -> Partly {
        if p.is_zero() {
            return Partly { sum: Sequence::default(), rest: Sequence::default() };
        }
        let q = p.antidifference(x);
        let q_ahead = q.compose(&Poly::linear(1, 1)).scaled(x);
        Partly {
            sum: Sequence::of_nest(nest).times_elementary(x, &(&q_ahead).into()),
            rest: self.difference(nest).times_elementary(x, &RationalFn::from(&q).scaled(-1)),
        }
    }

    /// The terms c x^k Z(k)/(k + z)^p. With y = k + z they are those of a nested sum with one more layer, once
    /// Z stops below y. That move leaves -c x^k (Z(below y) - Z(k))/(k + z)^p.
    fn over_a_pole(&mut self, nest: &[Layer], x: &Rational, pole: &RationalPole) -> Partly {
        let RationalPole { z, coefficients } = pole;
        let (mut sums, mut fractions) = (Vec::new(), Vec::new());
        for (p, c) in (1..).zip(coefficients).filter(|(_, c)| **c != 0) {
            let deeper = [&[Layer::through(z, p, x.clone())], nest].concat();
            let size = x.clone().pow(-ceiling(z) as i32) * c;
            sums.push(self.up_to(&deeper, UpperLimit::up_to(z.clone())).times_number(size));
            fractions.push(RationalFn::inverse_power(z, p).scaled(-c.clone()));
        }
        let moved = self.excess(nest, UpperLimit::below(z.clone()));
        let rest = if moved.is_zero() {
            Sequence::default()
        } else {
            moved.times_elementary(x, &RationalFn::sum(fractions))
        };
        Partly { sum: sums.into_iter().sum(), rest }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Formula;
    use crate::testing::seeded;
    use proptest::prelude::*;

    fn layers() -> impl Strategy<Value = Nest> {
        let layer = |(exponent, ratio, sixths): (u32, i32, i32)| {
            Layer::through(&(sixths, 6).into(), exponent, (2 * ratio + 1, 3).into())
        };
        prop::collection::vec((1..3u32, -2..2, prop::sample::select(vec![0, 0, 2, 3])).prop_map(layer), 0..3)
    }

    proptest! {
        #![proptest_config(seeded(40))]

        #[test]
        fn an_indefinite_sum_has_its_terms_as_differences(
            u in layers(), v in layers(), x in -2..3i32, sixths in -12..12, power in 0..3i32, degree in 0..3,
        ) {
            let r = RationalFn::linear_power(6, sixths, -power).mul(&RationalFn::linear_power(1, 5, degree));
            let terms = Sequence::of_nest(&u).times(&Sequence::of_nest(&v)).times_elementary(&(2 * x - 1).into(), &r);
            let sum = Summation::default().indefinite_sum(terms).unwrap();
            let (k, value) = (7, super::super::nest::value);
            let term = r.at(k) * Rational::from(2 * x - 1).pow(k as u32) * value(&u, k) * value(&v, k);
            prop_assert_eq!(&sum.at(k) - &sum.at(k - 1), Formula::constant(term));
        }
    }
}
