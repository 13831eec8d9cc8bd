//! Sums with h_k = binomial(2k,k)/4^k or its inverse, by generating functions.
//!
//! The series of h_k Z(k) x^k obeys a differential equation of the first order, whose right side has shallower
//! nested sums. A change of x to y makes its square roots rational, so the solution is in the ring of iterated
//! integrals. By Abel's theorem the sum is its constant term at y = 1.

use super::nest::{self, Layer, Nest};
use super::poles::{RationalPole, rational_poles};
use super::ring::{Sequence, Shape};
use super::summation::Summation;
use crate::algebra::{Combination, Integral, Poly, RationalFn};
use crate::exact::integrals::{End, Function, constant_term, integral_from_zero};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::formula::{Formula, Monomial};
use crate::series::Hypergeometric;
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

/// The series begins with x^first, so the degrees of the rational functions of y grow with the first index.
const LATEST_START: i64 = 24;

/// What h_k is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Central {
    /// 4^k/binomial(2k,k).
    Inverse,
    /// binomial(2k,k)/4^k, which is (1/2)_k / k!.
    Binomial,
}

impl Central {
    pub fn of(factor: &Hypergeometric) -> Option<Self> {
        [Self::Binomial, Self::Inverse].into_iter().find(|central| central.factor() == *factor)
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

/// x as a function of y in [0,1]. With w = y^`degree` it is 4w/(1+w)^2, and sqrt(1 - x) is (1-w)/(1+w).
struct Substitution {
    /// 2 if sqrt(x) must be rational too, and otherwise 1.
    degree: i32,
    /// x^(1/`degree`).
    root: RationalFn,
    /// sqrt(1 - x).
    complement: RationalFn,
}

impl Substitution {
    fn new(degree: i32) -> Self {
        let w = Poly::linear(1, 0).pow(degree as u32);
        let (one_minus_w, one_plus_w) = (&Poly::constant(1) - &w, &Poly::constant(1) + &w);
        let root =
            RationalFn::linear_power(4 / degree, 0, 1).mul(&RationalFn::from(&one_plus_w).pow(-2 / degree));
        Self { degree, root, complement: RationalFn::quotient(&one_minus_w, &one_plus_w) }
    }

    /// x^z, where z is a multiple of 1/`degree`.
    fn x_to(&self, z: Rational) -> RationalFn {
        self.root.clone().pow((z * self.degree).numer().to_i32_wrapping())
    }

    /// dx/(x dy), which is `degree` sqrt(1 - x)/y.
    fn logarithmic_derivative(&self) -> RationalFn {
        self.complement.clone().mul(&RationalFn::linear_power(1, 0, -1)).scaled(self.degree)
    }

    /// x d/dx, which multiplies the coefficient of x^k by k.
    fn times_k(&self, series: &Function) -> Function {
        series.derivative().times(&self.logarithmic_derivative().pow(-1))
    }

    /// The integral against dx/x, which divides the coefficient of x^k by k.
    fn over_k(&self, series: &Function) -> Function {
        integral_from_zero(&series.times(&self.logarithmic_derivative()))
    }
}

/// The sum of h_k `terms` from `first`, which is past every pole, as iterated integrals from 0 to 1.
pub fn as_integrals(
    central: Central,
    terms: &Sequence,
    first: i64,
    summation: &mut Summation,
) -> Attempt<Combination<Integral, Formula>> {
    let substitution = substitution_for(central, terms, first)?;
    let mut generator = Generator { central, first, summation, substitution, known: HashMap::new() };
    let mut by_constant = BTreeMap::<&Monomial, Vec<Function>>::new();
    for (shape, r) in terms.terms() {
        by_constant.entry(&shape.constant).or_default().push(generator.of_term(shape, r)?);
    }
    let mut integrals = Vec::new();
    for (constant, series) in by_constant {
        let at_one = constant_term(&series.into_iter().sum(), End::One);
        integrals.extend(at_one.into_iter().map(|(word, c)| (word, Formula::term(constant.clone(), c))));
    }
    Ok(integrals.into_iter().collect())
}

fn substitution_for(central: Central, terms: &Sequence, first: i64) -> Attempt<Substitution> {
    let mut shifts = Vec::new();
    for (shape, r) in terms.terms() {
        if shape.ratio != 1 || !shape.rising.is_empty() || shape.nest.iter().any(|layer| layer.ratio != 1) {
            return Err(out_of_reach("binomial(2k,k)/4^k is summed only without signs or other powers"));
        }
        shifts.extend(rational_poles(r)?.into_iter().map(|pole| pole.z));
        shifts.extend(shape.nest.iter().map(|layer| layer.shift.clone()));
    }
    if shifts.iter().any(|z| *z.denom() > 2) || first > LATEST_START {
        return Err(out_of_reach(
            "binomial(2k,k)/4^k is summed only over poles at small integers and half-integers",
        ));
    }
    let needs_square_root = central == Central::Inverse || shifts.iter().any(|z| !z.is_integer());
    Ok(Substitution::new(if needs_square_root { 2 } else { 1 }))
}

/// Generating functions, as series over k >= `first`.
struct Generator<'a> {
    central: Central,
    first: i64,
    summation: &'a mut Summation,
    substitution: Substitution,
    known: HashMap<Nest, Function>,
}

impl Generator<'_> {
    /// The series of h_k r(k) Z(k) x^k. To divide its terms by k + z, multiply by x^z, divide by k, and multiply by x^-z.
    fn of_term(&mut self, shape: &Shape, r: &RationalFn) -> Attempt<Function> {
        let series = self.of_nest(&shape.nest)?;
        let change = &self.substitution;
        let mut parts = Vec::new();
        let mut multiplied = series.clone();
        for (degree, c) in r.polynomial_part().coefficients().iter().enumerate() {
            if degree > 0 {
                multiplied = change.times_k(&multiplied);
            }
            parts.push(multiplied.times(&c.clone().into()));
        }
        for RationalPole { z, coefficients } in rational_poles(r)? {
            let mut divided = series.times(&change.x_to(z.clone()));
            for c in coefficients {
                divided = change.over_k(&divided);
                parts.push(divided.times(&change.x_to(-z.clone()).scaled(c)));
            }
        }
        Ok(parts.into_iter().sum())
    }

    /// The series A of h_k Z(k) x^k.
    ///
    /// The recurrence a(k) h_k = b(k) h_(k-1) makes it obey (1 - x) x A' - (a function of x) A = B, where B is
    /// [`Self::right_side`]. If U solves that for B = 0, then A is U times the integral of B/((1 - x) U) dx/x.
    fn of_nest(&mut self, nest: &[Layer]) -> Attempt<Function> {
        if let Some(known) = self.known.get(nest) {
            return Ok(known.clone());
        }
        let b = self.right_side(nest)?;
        let Substitution { complement, root, .. } = &self.substitution;
        let u = match self.central {
            Central::Binomial => complement.clone().pow(-1),
            Central::Inverse => complement.clone().pow(-3).mul(root),
        };
        let divisor = complement.clone().pow(2).mul(&u);
        let series = self.substitution.over_k(&b.times(&divisor.pow(-1))).times(&u);
        Ok(self.known.entry(nest.to_vec()).or_insert(series).clone())
    }

    /// The series of a(k) h_k (Z(k) - Z(k-1)) x^k, and the term a(k) h_k Z(k-1) x^k at the first k.
    fn right_side(&mut self, nest: &[Layer]) -> Attempt<Function> {
        let (a, k) = (self.central.denominator_of_ratio(), self.first);
        let boundary = a.at(k) * self.central.factor().at(k as u32)? * nest::value(nest, k - 1);
        let mut parts = vec![Function::from(self.substitution.x_to(k.into()).scaled(boundary))];
        for (shape, r) in self.summation.difference(nest).times_elementary(Rational::ONE, &a) {
            parts.push(self.of_term(&shape, &r)?);
        }
        Ok(parts.into_iter().sum())
    }
}
