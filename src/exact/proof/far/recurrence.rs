//! The sum over a pole, as a sequence in the distance of that pole.
//!
//! Let F(t) be the sum of P(k)/(k+t)^p, where P is a product of harmonic numbers with the sign s^k. Let the pole lie at
//! t = d (n - e), where d is 1 or -1 and e is in [0,1), and write f(n) for F(t). Putting k + d for k in F(t - d) gives
//!
//! ```text
//! f(n-1) = s f(n) + g(n).
//! ```
//!
//! Here g has such sums with fewer harmonic numbers, since P(k+d) - s P(k) has fewer. So by induction g is in the ring
//! of nested sums up to n. Then so is f, since s^n f(n) is an indefinite sum of -s^(n-1) g(n).

use super::fraction::Fraction;
use crate::algebra::RationalFn;
use crate::exact::obstacle::{Attempt, stay_within};
use crate::exact::proof::standard_sums::StandardSums;
use crate::exact::sums::{DEEPEST, Sequence, Summation, Terms};
use crate::formula::Formula;
use crate::series::{Product, Summand, Term, product_values};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet};

/// The n at which f is taken from the standard sums. From here on, no pole of g is passed.
pub const FIRST_STEP: i64 = 2;
/// With more nested sums than this, the formula would fill pages.
const MOST_NESTS: usize = 600;

/// The poles t = d (n - e), for all n.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Path {
    e: Rational,
    d: i32,
}

impl Path {
    /// The path through t, and the n of t on it.
    pub fn through(t: &Rational) -> (Self, i64) {
        let n = t.clone().abs().ceil();
        let path = Self { d: if *t < 0 { -1 } else { 1 }, e: &n - t.clone().abs() };
        (path, n.numer().to_i64_wrapping())
    }

    fn at(&self, n: i64) -> Rational {
        (n - self.e.clone()) * self.d
    }

    /// 1/(t - u)^power, as a function of n.
    fn inverse_distance(&self, u: &Rational, power: u32) -> RationalFn {
        RationalFn::linear_power(self.d, self.at(0) - u, -(power as i32))
    }

    /// Whether the poles are at positive integers. F then begins at k = n + 1, and otherwise at k = 1.
    fn is_in_the_range(&self) -> bool {
        self.d < 0 && self.e == 0
    }
}

pub struct Recurrence<'a> {
    pub sums: &'a mut StandardSums,
    summation: Summation,
    known: BTreeMap<(Path, Product, u32), Sequence>,
}

impl<'a> Recurrence<'a> {
    pub fn new(sums: &'a mut StandardSums) -> Self {
        Self { sums, summation: Summation::default(), known: BTreeMap::new() }
    }

    /// F at a pole that is near.
    pub fn near(&mut self, fraction: &Fraction) -> Attempt<Formula> {
        let value =
            self.sums.without_steps(|sums| sums.regularised(&fraction.term().into(), fraction.first()))?;
        Ok(value.formula)
    }

    /// f, for n from [`FIRST_STEP`] on.
    pub fn solution(&mut self, path: &Path, product: &Product, power: u32) -> Attempt<Sequence> {
        let key = (path.clone(), product.clone(), power);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let first = self.near(&Fraction {
            product: product.clone(),
            t: path.at(FIRST_STEP),
            power,
            coefficient: 1.into(),
        })?;
        let s = Rational::from(product.sign_at(1));
        let differences =
            self.inhomogeneous_part(path, product, power)?.times_elementary(&s, &(-s.clone()).into());
        let sum = self.summation.indefinite_sum(differences)?;
        let constant = &first.scaled(product.sign_at(FIRST_STEP)) - &sum.at(FIRST_STEP);
        let f = sum.plus((&constant).into()).times_elementary(&s, &Rational::from(1).into());

        let nests: BTreeSet<_> = f.keys().map(|shape| &shape.nest).collect();
        stay_within("the number of finite sums", nests.len(), MOST_NESTS)?;
        stay_within("the depth of a finite sum", f.depth(), DEEPEST)?;
        self.known.insert(key, f.clone());
        Ok(f)
    }

    /// g, which is the sum of (P(k+d) - s P(k))/(k+t)^p, and the one term that moving k adds or drops.
    fn inhomogeneous_part(&mut self, path: &Path, product: &Product, power: u32) -> Attempt<Sequence> {
        let mut parts = vec![edge_term(path, product, power)];
        let moved = Summand::unshifted(&[
            Term::plain(product.clone(), Rational::from(1).into()).advanced(path.d.into())
        ])?;
        // s P(k) has no pole, and so no fraction.
        for lighter in moved.terms().iter().flat_map(Fraction::all) {
            parts.push(self.over_two_poles(path, &lighter, power)?);
        }
        Ok(parts.into_iter().sum())
    }

    /// The sum of `lighter`/(k+t)^p, where `lighter` is c Q(k)/(k+u)^r. With w = t - u, the partial fractions are
    ///
    /// ```text
    /// 1/((k+u)^r (k+t)^p) = the sum over i <= r of binomial(-p, r-i) w^(i-p-r) / (k+u)^i
    ///                     + the sum over i <= p of binomial(-r, p-i) (-w)^(i-p-r) / (k+t)^i.
    /// ```
    fn over_two_poles(&mut self, path: &Path, lighter: &Fraction, p: u32) -> Attempt<Sequence> {
        let (u, r) = (&lighter.t, lighter.power);
        let binomial = |top: u32, bottom: u32| Integer::from(-i64::from(top)).binomial(bottom);
        let mut parts = Vec::new();
        for i in 1..=r {
            let factor = path.inverse_distance(u, p + r - i).scaled(binomial(p, r - i));
            let at_u = Fraction { power: i, coefficient: 1.into(), ..lighter.clone() };
            parts.push(self.over_a_fixed_pole(path, &at_u)?.times_elementary(Rational::ONE, &factor));
        }
        for i in 1..=p {
            let sign = if (p + r - i).is_multiple_of(2) { 1 } else { -1 };
            let factor = path.inverse_distance(u, p + r - i).scaled(binomial(r, p - i) * sign);
            parts.push(self.solution(path, &lighter.product, i)?.times_elementary(Rational::ONE, &factor));
        }
        Ok(parts.into_iter().sum::<Sequence>().times_number(&lighter.coefficient))
    }

    /// The sum of a fraction whose pole is near 0, over the range of F.
    fn over_a_fixed_pole(&mut self, path: &Path, fraction: &Fraction) -> Attempt<Sequence> {
        let whole = Sequence::from(&self.near(fraction)?);
        if !path.is_in_the_range() {
            return Ok(whole);
        }
        let up_to_n = Terms::new(&mut self.sums.record).partial_sum(&[&fraction.term()], 1)?;
        Ok(whole.plus(up_to_n.times_number(-1)))
    }
}

/// F(t - d) is the sum of P(k+d)/(k+t)^p from k = 1 - d. That has one term more than from 1, or one fewer.
/// Where F begins past its pole, its start moves with the pole, and there is no such term.
fn edge_term(path: &Path, product: &Product, power: u32) -> Sequence {
    if path.is_in_the_range() {
        return Sequence::default();
    }
    let k = if path.d > 0 { 0 } else { 1 };
    let numerator = product_values(product, k + i64::from(path.d)).next().unwrap_or_default();
    Sequence::elementary(1.into(), path.inverse_distance(&(-k).into(), power).scaled(numerator * path.d))
}
