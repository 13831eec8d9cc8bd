//! Quotients and powers: 1/f(k), f(k)^n and x^(a k + b).

use super::{Reader, check_degrees, check_height, checked, constant, height, multiply, of_formula};
use crate::algebra::Poly;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::series::{Hypergeometric, Product, Summand, Term};
use crate::syntax::{Expr, checked_power, exact_value};
use rug::{Integer, Rational};

/// Any larger exponent is past the limit on degrees, and could overflow the count of them.
const LARGEST_EXPONENT: u32 = 1 << 20;

impl Reader<'_> {
    /// 1/`divisor`.
    pub(super) fn reciprocal(&mut self, divisor: &Expr) -> Result<Summand> {
        if !divisor.uses(self.index) {
            return self.read(&Expr::number(1).over(divisor.clone()));
        }
        if self.ends_infinite(divisor)? {
            return Ok(Summand::default());
        }
        // A factor such as 1 + pi would make several terms of the product, so each factor is inverted alone.
        if let Expr::Mul(factors) = divisor
            && factors.iter().any(|factor| self.is_an_irrational_constant(factor))
        {
            return factors.iter().try_fold(constant(1), |a, b| multiply(&a, &self.reciprocal(b)?));
        }
        match self.read(divisor)?.terms() {
            [] => Err(Error::division_by_zero()),
            [term] if term.product.harmonics.is_empty() && term.extra().sums_and_logs.is_empty() => {
                inverse(term)
            }
            _ => Err(Error::invalid(format!(
                "a division by {divisor:#} is not supported: a denominator is a product of constants, polynomials \
                 with rational coefficients, powers and factorials"
            ))),
        }
    }

    fn is_an_irrational_constant(&self, factor: &Expr) -> bool {
        !factor.uses(self.index) && matches!(exact_value(factor, self.bindings), Ok(None))
    }

    /// x^(a k + b), as (x^a)^k x^b.
    pub(super) fn geometric(&mut self, x: Rational, exponent: &Poly) -> Result<Summand> {
        let ratio = checked_power(x.clone(), exponent.coefficient(1).numer())?;
        let sign = Product { alternating: ratio < 0, ..Product::default() };
        self.has_extra_factors |= *ratio.as_abs() != 1;
        let size = Hypergeometric { ratio: ratio.abs(), ..Hypergeometric::default() };
        let power = Term::new(sign, Rational::from(1).into(), size.into());
        let at_zero = self.read(&Expr::number(x).raised(Expr::number(exponent.coefficient(0))))?;
        multiply(&power.into(), &at_zero)
    }

    /// `whole`, which is `base` to the power `exponent`.
    pub(super) fn power(&mut self, whole: &Expr, base: &Expr, exponent: &Expr) -> Result<Summand> {
        let line = self.line(exponent, whole)?;
        if line.degree() > 0 {
            let Some(x) = exact_value(base, self.bindings)?.filter(|x| *x != 0) else {
                return Err(Error::unsupported(format!(
                    "{whole:#}, whose base is not a rational number other than 0,"
                )));
            };
            return self.geometric(x, &line);
        }
        if !line.coefficient(0).is_integer() {
            return Err(Error::unsupported(format!("the fractional power {whole:#}")));
        }
        let n = line.coefficient(0).numer();
        let base = if *n < 0 { self.reciprocal(base)? } else { self.read(base)? };
        raised(&base, size_of_exponent(n)?)
    }
}

/// 1/`term`, for a term without harmonic numbers, inner sums or logarithms.
fn inverse(term: &Term) -> Result<Summand> {
    let rational = checked(term.rational.clone().pow(-1))?;
    let variable = Term::new(term.product.clone(), rational, term.extra().hypergeometric.inverse().into());
    if term.extra.is_none() {
        return Ok(variable.into());
    }
    multiply(&variable.into(), &of_formula(&term.constant().inverse())?)
}

fn size_of_exponent(n: &Integer) -> Result<u32> {
    let too_large = || format!("the exponent {n} is too large; the degree limit is {}", limits::DEGREE);
    n.as_abs().to_u32().filter(|&size| size <= LARGEST_EXPONENT).ok_or_else(|| Error::Limit(too_large()))
}

/// `base`^n. A rational function keeps its factors; anything else is multiplied out.
fn raised(base: &Summand, n: u32) -> Result<Summand> {
    if let [Term { product, rational, extra: None }] = base.terms()
        && product.harmonics.is_empty()
    {
        check_degrees(rational.side_degree(1) * n as usize, rational.side_degree(-1) * n as usize)?;
        check_height((height(rational) - 1) * u64::from(n))?;
        let sign = if n % 2 == 1 { product.clone() } else { Product::default() };
        return Ok(Summand::single(sign, rational.clone().pow(n as i32)));
    }
    check("the power of a factor that is not rational", n, limits::HARMONIC_FACTORS)?;
    (0..n).try_fold(constant(1), |power, _| multiply(&power, base))
}
