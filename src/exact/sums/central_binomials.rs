//! The sum of h_k r(k) Z(k) z^k, where h_k is binomial(2k,k)/4^k or its inverse: at a rational z, or as a formula in z.
//!
//! With z = sin(t)^2, its generating function is made of iterated integrals in a tangent of t (Davydychev and Kalmykov,
//! hep-th/0303162). At z = 1 and -1, Abel's theorem makes the sum the value of that function.

use super::generating::{Central, generating_function};
use super::ring::Sequence;
use super::summation::Summation;
use crate::algebra::{Combination, Integral, Surd};
use crate::exact::integrals::variable::{Variable, to_expr};
use crate::exact::integrals::{
    self, End, Function, InSymbols, Snag, Tangent, Trial, constant_term, in_symbols, value_inside,
};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::exact::record::{Record, Reduction};
use crate::formula::Formula;
use crate::syntax::Expr;
use rug::Rational;

fn no_tangent() -> Obstacle {
    out_of_reach("no tangent makes its generating function rational")
}

/// The terms r(k) Z(k), from an index past every pole.
pub struct BinomialSeries<'a> {
    pub central: Central,
    pub terms: &'a Sequence,
    pub first: i64,
}

impl BinomialSeries<'_> {
    /// `None` if the variable leaves a radical.
    fn in_tangent(
        &self,
        tangent: Tangent,
        c: &Rational,
        summation: &mut Summation,
    ) -> Trial<Option<Function>> {
        match generating_function(Some(self.central), self.terms, (self.first, tangent.z(c)), summation) {
            Err(Snag::Radical(_)) => Ok(None),
            Ok(function) if tangent == Tangent::HalfSquared && function.radical().is_some() => Ok(None),
            function => function.map(Some),
        }
    }

    /// The formula in z, which has the `sign` wherever x is positive. It holds for |z| < 1, if it is not one-sided.
    pub fn in_symbols(&self, z: &Variable, sign: i32, summation: &mut Summation) -> Attempt<InSymbols> {
        for tangent in [Tangent::HalfSquared, Tangent::Whole, Tangent::Half] {
            let Some(function) = self.in_tangent(tangent, &sign.into(), summation)? else { continue };
            let mut formula = in_symbols(&function, &tangent.y(z, sign), &tangent.angle(z, sign))?;
            formula.is_one_sided |= tangent != Tangent::HalfSquared;
            // tan(t) outgrows the circle in which a multiple polylogarithm converges.
            if !(formula.has_a_series && tangent == Tangent::Whole && sign > 0) {
                return Ok(formula);
            }
        }
        Err(no_tangent())
    }

    /// The sum at a z in [-1,1].
    pub fn at(&self, z: &Rational, summation: &mut Summation, record: &mut Record) -> Attempt<Reduction> {
        let one = Rational::from(1);
        let s = Surd::sqrt(&(one.clone() - z));
        let sum = if let Some(function) = self.in_tangent(Tangent::HalfSquared, &one, summation)? {
            let y = &(&Surd::from(1) - &s) / &(&Surd::from(1) + &s);
            if *z == 1 { constant_term(&function, End::One) } else { value_inside(&function, &y)? }
        } else if *z == 1 {
            constant_term(&self.in_tangent(Tangent::Half, &one, summation)?.ok_or_else(no_tangent)?, End::One)
        } else if let Some(function) = self.in_tangent(Tangent::Whole, &(z / (one - z)), summation)? {
            return self.shorter(value_inside(&function, &1.into())?, z, summation, record);
        } else {
            return self.by_its_formula(z, summation, record);
        };
        Ok(integrals::in_fewest_constants(sum, record)?.map(Formula::real_part))
    }

    /// The value of a sum of iterated integrals, unless that leaves polylogarithms and the formula in z is shorter.
    fn shorter(
        &self,
        sum: Combination<Integral, Formula>,
        z: &Rational,
        summation: &mut Summation,
        record: &mut Record,
    ) -> Attempt<Reduction> {
        let value = integrals::in_fewest_constants(sum, record).map(|value| value.map(Formula::real_part));
        let length = |value: &Reduction| value.formula.to_expr().to_string().len();
        match value {
            Ok(value) if record.only_multiple_sums().is_some() => Ok(value),
            Ok(value) => Ok(self
                .by_its_formula(z, summation, record)
                .ok()
                .filter(|other| length(other) < length(&value))
                .unwrap_or(value)),
            Err(_) => self.by_its_formula(z, summation, record),
        }
    }

    /// tan(t/2) and the letters need not lie in one quadratic field, so z is put into the formula.
    fn by_its_formula(
        &self,
        z: &Rational,
        summation: &mut Summation,
        record: &mut Record,
    ) -> Attempt<Reduction> {
        let unused = Expr::number(0);
        let constant = Variable::Base(unused.clone()).mapped(z.clone().into());
        let formula = self.in_symbols(&constant, z.cmp0() as i32, summation)?;
        let value = Formula::of_constant(&to_expr(&formula.written, &unused))?.with_functions_worked_out();
        record.used_polylogarithms(value.atoms().filter_map(|atom| atom.special_weight()).max().unwrap_or(1));
        Ok(value.into())
    }
}
