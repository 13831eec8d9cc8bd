//! Sums with h_k = binomial(2k,k)/4^k or its inverse, by generating functions.
//!
//! The series of h_k Z(k) x^k obeys an equation of the first order whose right side has shallower nests. With
//! x = 4y/(1+y)^2, sqrt(1-x) is rational in y; with y^2 for y, so is sqrt(x). Abel's theorem gives the sum at y = 1.

use super::ring::{self, Key, Nest, Nests, Step};
use super::summation::{Cuts, Stop, rational_poles};
use crate::algebra::{Poly, RationalFn};
use crate::exact::integrals::{self, End, Function, integral_from_zero};
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use crate::exact::record::Record;
use crate::formula::{Formula, Monomial};
use crate::series::Hypergeometric;
use crate::syntax::progression;
use rug::Rational;
use rug::ops::Pow;
use std::collections::{BTreeMap, HashMap};

/// The rational functions of y grow with the first index.
const LATEST_START: i64 = 24;

/// 1 or -1, if the factor is that power of binomial(2k,k)/4^k.
pub fn power_of(factor: &Hypergeometric) -> Option<i32> {
    [1, -1]
        .into_iter()
        .find(|&e| factor.ratio == 1 && factor.rising == [((1, 2).into(), e), (1.into(), -e)].into())
}

struct Generator<'a> {
    power: i32,
    first: i64,
    cuts: &'a mut Cuts,
    /// x is `root` to this power: 1, or 2 if there are half-integers.
    degree: i32,
    root: RationalFn,
    /// sqrt(1 - x).
    complement: RationalFn,
    known: HashMap<Nest, Function>,
}

/// The sum of h_k `terms` from `first`, which is past every pole.
pub fn sum(power: i32, terms: &Nests, first: i64, cuts: &mut Cuts, record: &mut Record) -> Attempt<Formula> {
    let mut shifts = Vec::new();
    for (key, r) in terms.terms() {
        if key.ratio != 1 || key.nest.iter().any(|step| step.ratio != 1) {
            return Err(out_of_reach("binomial(2k,k)/4^k is summed only without signs or other powers"));
        }
        shifts.extend(
            rational_poles(r)?
                .into_iter()
                .map(|(z, _)| z)
                .chain(key.nest.iter().map(|step| step.shift.clone())),
        );
    }
    if shifts.iter().any(|z| *z.denom() > 2) || first > LATEST_START {
        return Err(out_of_reach(
            "binomial(2k,k)/4^k is summed only over poles at small integers and half-integers",
        ));
    }
    let degree = if power < 0 || shifts.iter().any(|z| !z.is_integer()) { 2 } else { 1 };
    let w = Poly::linear(1, 0).pow(degree as u32);
    let [below, above] = [&Poly::constant(1) - &w, &Poly::constant(1) + &w].map(|f| RationalFn::from(&f));
    let root = RationalFn::linear_power(4 / degree, 0, 1).mul(&above.clone().pow(-2 / degree));
    let complement = below.mul(&above.pow(-1));
    let mut generator = Generator { power, first, cuts, degree, root, complement, known: HashMap::new() };

    let mut by_constant = BTreeMap::<&Monomial, Vec<Function>>::new();
    for (key, r) in terms.terms() {
        by_constant.entry(&key.constant).or_default().push(generator.term(key, r)?);
    }
    let mut integrals = Vec::new();
    for (constant, parts) in by_constant {
        let at_one = integrals::constant_term(&parts.into_iter().sum(), End::One);
        integrals.extend(at_one.into_iter().map(|(word, c)| (word, Formula::term(constant.clone(), c))));
    }
    integrals::in_constants(integrals.into_iter().collect(), record)
}

impl Generator<'_> {
    fn x_to(&self, z: Rational) -> RationalFn {
        self.root.clone().pow((z * self.degree).numer().to_i32_wrapping())
    }

    /// dx / (x dy).
    fn slope(&self) -> RationalFn {
        self.complement.clone().mul(&RationalFn::linear_power(1, 0, -1)).scaled(self.degree)
    }

    /// The series of h_k r(k) Z(k) x^k. A factor k is x d/dx, and 1/(k+z) is x^-z times the integral of x^z dx/x.
    fn term(&mut self, key: &Key, r: &RationalFn) -> Attempt<Function> {
        let (plain, mut parts) = (self.nest(&key.nest)?, Vec::new());
        let mut derived = plain.clone();
        for (n, c) in r.polynomial_part().coefficients().iter().enumerate() {
            if n > 0 {
                derived = derived.derivative().times(&self.slope().pow(-1));
            }
            parts.push(derived.times(&c.clone().into()));
        }
        for (z, coefficients) in rational_poles(r)? {
            let mut integrated = plain.times(&self.x_to(z.clone()));
            for c in coefficients {
                integrated = integral_from_zero(&integrated.times(&self.slope()));
                parts.push(integrated.times(&self.x_to(-z.clone()).scaled(c)));
            }
        }
        Ok(parts.into_iter().sum())
    }

    /// The series A of h_k Z(k) x^k. With a(k) h_k = b(k) h_(k-1), the series B of a(k) h_k (Z(k) - Z(k-1)) x^k
    /// and a solution U of the homogeneous equation give A = U times the integral of B dx / (x (1-x) U).
    fn nest(&mut self, nest: &[Step]) -> Attempt<Function> {
        if let Some(known) = self.known.get(nest) {
            return Ok(known.clone());
        }
        let a = RationalFn::linear_power(1, (self.power - 1, 4), 1);
        let before = self.first as u32;
        let central = progression(&(1, 2).into(), 1, before)? / progression(Rational::ONE, 1, before)?;
        let boundary = a.at(self.first) * central.pow(self.power) * ring::value(nest, self.first - 1);
        let mut parts = vec![Function::from(self.x_to(self.first.into()).scaled(boundary))];
        let step_back = self.cuts.excess(nest, Stop::At((-1).into()));
        for (key, r) in step_back.scaled(Rational::ONE, &a.scaled(-1)) {
            parts.push(self.term(&key, &r)?);
        }
        let s = &self.complement;
        let solution = if self.power > 0 { s.clone().pow(-1) } else { s.clone().pow(-3).mul(&self.root) };
        let weight = s.clone().pow(2).mul(&solution).pow(-1).mul(&self.slope());
        let series = integral_from_zero(&parts.into_iter().sum::<Function>().times(&weight)).times(&solution);
        Ok(self.known.entry(nest.to_vec()).or_insert(series).clone())
    }
}
