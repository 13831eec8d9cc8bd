//! Indefinite summation of [`Nests`], by partial fractions and summation by parts.

use super::ring::{Key, Nest, Nests, Step};
use crate::algebra::{Pending, Poly, RationalFn, principal_parts};
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use rug::Rational;
use rug::ops::Pow;
use std::collections::HashMap;
use std::rc::Rc;

/// Where the first variable of a nest stops: at k + z, or just before it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Stop {
    At(Rational),
    Before(Rational),
}

/// Nests with other upper limits, written in those that stop at k.
#[derive(Default)]
pub struct Cuts(HashMap<(Nest, Stop), Rc<Nests>>);

fn ceiling(z: &Rational) -> i32 {
    z.clone().ceil().numer().to_i32_wrapping()
}

/// The z and the coefficients of 1/(k+z), 1/(k+z)^2, ..., for each pole of `r`.
pub fn rational_poles(r: &RationalFn) -> Attempt<Vec<(Rational, Vec<Rational>)>> {
    let pole = |part: crate::algebra::PrincipalPart| match part.field.modulus.coefficients() {
        [b, a] => Ok(((b / a).into(), part.coefficients.iter().map(|c| c.coefficient(0).clone()).collect())),
        _ => Err(out_of_reach("no kernel sums these terms over an irrational pole")),
    };
    principal_parts(r).into_iter().map(pole).collect()
}

impl Cuts {
    /// The nest up to `stop`, less the nest up to k. Only shallower nests remain.
    pub fn excess(&mut self, nest: &[Step], stop: Stop) -> Rc<Nests> {
        let Some((step, rest)) = nest.split_first() else { return Rc::default() };
        let key = (nest.to_vec(), stop);
        if let Some(known) = self.0.get(&key) {
            return known.clone();
        }
        // The values of the first variable are k + shift + n. These are the last n before either limit.
        let own = -ceiling(&step.shift);
        let last = match &key.1 {
            Stop::Before(z) => ceiling(&(z.clone() - &step.shift)) - 1,
            Stop::At(z) => -ceiling(&(step.shift.clone() - z)),
        };
        let mut terms = Vec::new();
        for d in (own.min(last) + 1..=own.max(last)).map(|n| step.shift.clone() + n) {
            let size = step.ratio.clone().pow(ceiling(&d)) * (last - own).signum();
            let r = RationalFn::linear_power(1, &d, -(step.exponent as i32)).scaled(size);
            terms.extend(self.up_to(rest, Stop::Before(d)).scaled(&step.ratio, &r));
        }
        self.0.entry(key).or_insert(Rc::new(terms.into_iter().collect())).clone()
    }

    pub fn up_to(&mut self, nest: &[Step], stop: Stop) -> Nests {
        Nests::of_nest(nest).plus((*self.excess(nest, stop)).clone())
    }

    /// A G with G(k) - G(k-1) equal to `terms`, for k past every pole. The deepest nest is summed first,
    /// and what that leaves is shallower.
    pub fn summed(&mut self, terms: Nests) -> Attempt<Nests> {
        let (mut pending, mut sum) = (Pending::of(terms), Vec::new());
        while let Some((key, r)) = pending.take_greatest() {
            let (x, one) = (&key.ratio, Rational::ONE);
            let with_constant =
                |(own, r): (Key, RationalFn)| (Key::new(own.nest, own.ratio, key.constant.clone()), r);
            let mut left = Vec::new();
            let q = r.polynomial_part().antidifference(x);
            if !q.is_zero() {
                sum.push((key.clone(), (&q.compose(&Poly::linear(1, 1)).scaled(x)).into()));
                left.extend(self.excess(&key.nest, Stop::At((-1).into())).scaled(x, &(&q).into()));
            }
            for (z, coefficients) in rational_poles(&r)? {
                let mut principal = Vec::new();
                for (exponent, c) in (1..).zip(coefficients).filter(|(_, c)| *c != 0) {
                    let deeper =
                        [&[Step { exponent, ratio: x.clone(), shift: z.clone().rem_floor() }], &key.nest[..]]
                            .concat();
                    let size = RationalFn::from(x.clone().pow(-ceiling(&z)) * &c);
                    sum.extend(
                        self.up_to(&deeper, Stop::At(z.clone())).scaled(one, &size).map(with_constant),
                    );
                    principal.push(RationalFn::linear_power(1, &z, -(exponent as i32)).scaled(-c));
                }
                left.extend(self.excess(&key.nest, Stop::Before(z)).scaled(x, &RationalFn::sum(principal)));
            }
            pending.add(left.into_iter().map(with_constant));
        }
        Ok(sum.into_iter().collect())
    }
}
