//! The generating function of h_k r(k) Z(k), where h_k is 1, binomial(2k,k)/4^k or its inverse.
//!
//! The series of h_k Z(k) x^k obeys an equation of the first order, whose right side has shallower nested sums.
//! A change of x to y makes the roots in it rational, so the solution is in the ring of iterated integrals.

use super::nest::{self, Layer, Nest};
use super::poles::{RationalPole, rational_poles};
use super::ring::{Sequence, Shape};
use super::summation::Summation;
use crate::algebra::RationalFn;
use crate::exact::integrals::{Function, Trial, integral_from_zero};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::formula::Formula;
use crate::series::Hypergeometric;
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::HashMap;

/// The series begins with x^first, so the degrees of the rational functions of y grow with the first index.
const LATEST_START: i64 = 24;

/// What h_k is, if it is not 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Central {
    /// 4^k/binomial(2k,k).
    Inverse,
    /// binomial(2k,k)/4^k, which is (1/2)_k / k!.
    Binomial,
}

impl Central {
    /// The factor may have any ratio besides.
    pub fn of(factor: &Hypergeometric) -> Option<Self> {
        [Self::Binomial, Self::Inverse].into_iter().find(|central| central.factor().rising == factor.rising)
    }

    fn factor(self) -> Hypergeometric {
        let binomial =
            Hypergeometric { ratio: 1.into(), rising: [((1, 2).into(), 1), (1.into(), -1)].into() };
        if self == Self::Binomial { binomial } else { binomial.inverse() }
    }

    /// The a(k) of a(k) h_k = b(k) h_(k-1). The two are k and k - 1/2, or the reverse.
    fn denominator_of_ratio(self) -> RationalFn {
        RationalFn::linear_power(1, if self == Self::Binomial { (0, 1) } else { (-1, 2) }, 1)
    }
}

/// The least L for which every pole of the terms, and every class of their nested sums, is a multiple of 1/L.
pub fn common_denominator(terms: &Sequence) -> Attempt<Integer> {
    let mut lcm = Integer::from(1);
    for (shape, r) in terms.terms() {
        rational_poles(r)?.iter().for_each(|pole| lcm.lcm_mut(pole.z.denom()));
        shape.nest.iter().for_each(|layer| lcm.lcm_mut(layer.shift.denom()));
    }
    Ok(lcm)
}

/// The sum of h_k `terms` x^k from `first`, which is past every pole, as a function of y.
pub fn generating_function(
    central: Option<Central>,
    terms: &Sequence,
    (first, x): (i64, RationalFn),
    summation: &mut Summation,
) -> Trial<Function> {
    let has_powers = |shape: &Shape| shape.ratio != 1 || shape.nest.iter().any(|layer| layer.ratio != 1);
    if central.is_some() && terms.keys().any(has_powers) {
        return Err(
            out_of_reach("binomial(2k,k) is summed only beside nested sums without signs or powers").into()
        );
    }
    if central.is_some() && (common_denominator(terms)? > 2 || first > LATEST_START) {
        return Err(out_of_reach(
            "binomial(2k,k) is summed only over poles at small integers and half-integers",
        )
        .into());
    }
    let mut generator = Generator { central, first, summation, x, known: HashMap::new() };
    let mut parts = Vec::new();
    for (shape, r) in terms.terms() {
        parts.push(generator.of_term(shape, r)?.times_constant(&Formula::term(shape.constant.clone(), 1)));
    }
    Ok(parts.into_iter().sum())
}

/// Generating functions, as series over k >= `first`.
struct Generator<'a> {
    central: Option<Central>,
    first: i64,
    summation: &'a mut Summation,
    x: RationalFn,
    /// By the nested sum and the ratio.
    known: HashMap<(Nest, Rational), Function>,
}

/// A function to a rational power, up to a constant factor. It is 1 at y = 0, or a power of y.
fn power(function: RationalFn, exponent: Rational) -> Trial<Function> {
    Function::from(function).factored()?.normalised().pow(&exponent)?.to_function()
}

impl Generator<'_> {
    /// dx/(x dy).
    fn logarithmic_derivative(&self) -> RationalFn {
        self.x.derivative().mul(&self.x.clone().pow(-1))
    }

    /// x d/dx, which multiplies the coefficient of x^k by k.
    fn times_k(&self, series: &Function) -> Function {
        series.derivative().times_rational(&self.logarithmic_derivative().pow(-1))
    }

    /// The integral against dx/x, which divides the coefficient of x^k by k.
    fn over_k(&self, series: &Function) -> Trial<Function> {
        integral_from_zero(&series.times_rational(&self.logarithmic_derivative()))
    }

    /// 1 - `ratio` x.
    fn complement(&self, ratio: &Rational) -> RationalFn {
        RationalFn::sum(vec![Rational::from(1).into(), self.x.clone().scaled(-ratio.clone())])
    }

    /// The series of h_k r(k) Z(k) (ratio x)^k. To divide its terms by k + z, multiply by x^z, divide by k, and
    /// divide by x^z.
    fn of_term(&mut self, shape: &Shape, r: &RationalFn) -> Trial<Function> {
        let series = self.of_nest(&shape.nest, &shape.ratio)?;
        let mut parts = Vec::new();
        let mut multiplied = series.clone();
        for (degree, c) in r.polynomial_part().coefficients().iter().enumerate() {
            if degree > 0 {
                multiplied = self.times_k(&multiplied);
            }
            parts.push(multiplied.scaled(c));
        }
        for RationalPole { z, coefficients } in rational_poles(r)? {
            let back = power(self.x.clone(), -z.clone())?;
            let mut divided = series.times(&power(self.x.clone(), z)?);
            for c in coefficients {
                divided = self.over_k(&divided)?;
                parts.push(divided.times(&back).scaled(c));
            }
        }
        Ok(parts.into_iter().sum())
    }

    /// The series A of h_k Z(k) (ratio x)^k. With B from [`Self::right_side`], and without h_k, (1 - ratio x) A is B.
    ///
    /// With h_k the ratio is 1, and its recurrence gives (1 - x) x A' - (a function of x) A = B. If U solves that
    /// for B = 0, then A is U times the integral of B/((1 - x) U) dx/x.
    fn of_nest(&mut self, nest: &[Layer], ratio: &Rational) -> Trial<Function> {
        let key = (nest.to_vec(), ratio.clone());
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let quotient = self.right_side(nest, ratio)?.times_rational(&self.complement(ratio).pow(-1));
        let u = match self.central {
            None => return Ok(self.known.entry(key).or_insert(quotient).clone()),
            Some(Central::Binomial) => self.complement(ratio).pow(-1),
            Some(Central::Inverse) => self.complement(ratio).pow(-3).mul(&self.x),
        };
        let integral = self.over_k(&quotient.times(&power(u.clone(), (-1, 2).into())?))?;
        Ok(self.known.entry(key).or_insert(integral.times(&power(u, (1, 2).into())?)).clone())
    }

    /// The series of a(k) h_k (Z(k) - Z(k-1)) (ratio x)^k, and the term a(k) h_k Z(k-1) (ratio x)^k at the first k.
    fn right_side(&mut self, nest: &[Layer], ratio: &Rational) -> Trial<Function> {
        let k = self.first;
        let a = self.central.map_or(Rational::from(1).into(), Central::denominator_of_ratio);
        let h = self.central.map_or(Ok(1.into()), |central| central.factor().at(k as u32))?;
        let boundary = a.at(k) * h * nest::value(nest, k - 1) * ratio.clone().pow(k as u32);
        let mut parts = vec![Function::from(self.x.clone().pow(k as i32).scaled(boundary))];
        for (shape, r) in self.summation.difference(nest).times_elementary(ratio, &a) {
            parts.push(self.of_term(&shape, &r)?);
        }
        Ok(parts.into_iter().sum())
    }
}
