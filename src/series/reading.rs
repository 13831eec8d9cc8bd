//! From a syntax tree to a summand.

use super::{Harmonic, Product, Summand, Term};
use crate::algebra::{Poly, RationalFn};
use crate::error::{Error, Result};
use crate::limits::{self, check};
use crate::syntax::checked_power;
use crate::syntax::{Bindings, Expr, Func, exact_value};
use rug::Rational;

/// Numerators and unreduced intermediate results get this much room.
const WORKING_DEGREE: usize = 2 * limits::DEGREE;

pub struct Reader<'a> {
    pub index: &'a str,
    pub bindings: Bindings<'a>,
}

fn check_degrees(top: usize, bottom: usize) -> Result<()> {
    if bottom > WORKING_DEGREE {
        return check("the degree of the denominator", bottom, limits::DEGREE);
    }
    check("the degree of the numerator", top, WORKING_DEGREE)
}

/// Bits that the coefficients could reach if the function were multiplied out.
fn height(r: &RationalFn) -> u64 {
    let factors = r.factors().iter().map(|(f, e)| u64::from(f.height_bits()) * u64::from(e.unsigned_abs()));
    factors.sum::<u64>() + u64::from(Poly::constant(r.scale()).height_bits())
}

fn check_height(bits: u64) -> Result<()> {
    check("the length in bits of the summand's coefficients", bits, limits::COEFFICIENT_BITS)
}

fn checked(r: RationalFn) -> Result<RationalFn> {
    check_degrees(r.side_degree(1), r.side_degree(-1))?;
    check_height(height(&r))?;
    Ok(r)
}

pub(super) fn add(group: Vec<RationalFn>) -> Result<RationalFn> {
    // Checked piece by piece, so that an absurd sum is refused before it is multiplied out.
    let mut common = RationalFn::from(Rational::from(1));
    for r in group.iter().filter(|r| group.len() > 1 && r.side_degree(-1) > 0) {
        common = checked(RationalFn::common_denominator(&[common, r.clone()]))?;
    }
    checked(RationalFn::sum(group))
}

pub(super) fn multiply(left: &Summand, right: &Summand) -> Result<Summand> {
    let count = left.terms().len() * right.terms().len();
    check("the number of terms in the summand", count, limits::SUMMAND_TERMS)?;
    let mut terms = Vec::new();
    for (a, b) in left.terms().iter().flat_map(|a| right.terms().iter().map(move |b| (a, b))) {
        let product = a.product.times(&b.product);
        check("the number of harmonic factors", product.factor_count(), limits::HARMONIC_FACTORS)?;
        terms.push(Term { product, rational: checked(a.rational.clone().mul(&b.rational))? });
    }
    Summand::collect(terms, add)
}

fn constant(value: impl Into<Rational>) -> Summand {
    RationalFn::from(value.into()).into()
}

/// (a, b), if the summand is a*k + b with integers a and b.
fn as_linear(summand: &Summand) -> Option<(rug::Integer, rug::Integer)> {
    let poly = match summand.terms() {
        [] => Poly::default(),
        [Term { product, rational }] if *product == Product::default() && rational.side_degree(-1) == 0 => {
            rational.expanded_side(1).scaled(rational.scale())
        }
        _ => return None,
    };
    let integral = poly.degree() <= 1 && poly.coefficients().iter().all(Rational::is_integer);
    integral.then(|| (poly.coefficient(1).numer().clone(), poly.coefficient(0).numer().clone()))
}

/// `expr` as a non-zero polynomial in `variable`, in square-free factors.
pub fn read_polynomial(expr: &Expr, variable: &str) -> Result<RationalFn> {
    match (Reader { index: variable, bindings: &[] }).read(expr)?.terms() {
        [Term { product, rational }] if *product == Product::default() && rational.side_degree(-1) == 0 => {
            Ok(rational.clone())
        }
        _ => Err(Error::invalid(format!("{expr:#} is not a non-zero polynomial in {variable}"))),
    }
}

impl Reader<'_> {
    pub fn read(&self, expr: &Expr) -> Result<Summand> {
        if let Some(value) = exact_value(expr, self.bindings)? {
            return checked(value.into()).map(Summand::from);
        }
        match expr {
            Expr::Var(name) if name == self.index => Ok(RationalFn::linear_power(1, 0, 1).into()),
            Expr::Var(name) => Err(Error::invalid(format!("unknown parameter `{name}`"))),
            Expr::Neg(inner) => multiply(&self.read(inner)?, &constant(-1)),
            Expr::Add(terms) => {
                let parts = terms.iter().map(|term| self.read(term)).collect::<Result<Vec<_>>>()?;
                let sum = Summand::collect(parts.into_iter().flat_map(Summand::into_terms), add)?;
                check("the number of terms in the summand", sum.terms().len(), limits::SUMMAND_TERMS)?;
                Ok(sum)
            }
            Expr::Mul(factors) => factors.iter().try_fold(constant(1), |a, b| multiply(&a, &self.read(b)?)),
            Expr::Div(top, bottom) => multiply(&self.read(top)?, &self.reciprocal(bottom)?),
            Expr::Pow(base, exponent) => self.power(expr, base, exponent),
            Expr::Call(Func::Harmonic, arguments) => self.harmonic(expr, arguments),
            _ => Err(unsupported(expr)),
        }
    }

    fn reciprocal(&self, expr: &Expr) -> Result<Summand> {
        match self.read(expr)?.terms() {
            [] => Err(Error::division_by_zero()),
            [term] if term.product.harmonics.is_empty() => {
                Ok(Summand::single(term.product.clone(), checked(term.rational.clone().pow(-1))?))
            }
            _ => Err(Error::invalid(format!(
                "cannot divide by {expr:#}: a denominator must be rational in {}",
                self.index
            ))),
        }
    }

    fn power(&self, whole: &Expr, base: &Expr, exponent: &Expr) -> Result<Summand> {
        let Some((slope, n)) = as_linear(&self.read(exponent)?) else { return Err(unsupported(whole)) };
        if slope != 0 {
            let Some(unit) = exact_value(base, self.bindings)?.filter(|value| *value.as_abs() == 1) else {
                return Err(unsupported(whole));
            };
            let product = Product { alternating: unit < 0 && slope.is_odd(), ..Product::default() };
            return Ok(Summand::single(product, checked_power(unit, &n)?.into()));
        }
        let base = if n < 0 { self.reciprocal(base)? } else { self.read(base)? };
        let times = n.as_abs().to_u32().filter(|&times| times <= 1 << 20);
        let Some(times) = times else {
            return Err(Error::Limit(format!(
                "the exponent {n} is too large; the degree limit is {}",
                limits::DEGREE
            )));
        };
        match base.terms() {
            [term] if term.product.harmonics.is_empty() => {
                let r = &term.rational;
                check_degrees(r.side_degree(1) * times as usize, r.side_degree(-1) * times as usize)?;
                check_height((height(r) - 1) * u64::from(times))?;
                let product = if times % 2 == 1 { term.product.clone() } else { Product::default() };
                Ok(Summand::single(product, r.clone().pow(times as i32)))
            }
            _ => {
                check("the power of a sum of terms or a harmonic number", times, limits::HARMONIC_FACTORS)?;
                (0..times).try_fold(constant(1), |power, _| multiply(&power, &base))
            }
        }
    }

    fn harmonic(&self, whole: &Expr, arguments: &[Expr]) -> Result<Summand> {
        let order = match arguments.get(1) {
            Some(order) => as_linear(&self.read(order)?).filter(|(slope, _)| *slope == 0).map(|(_, r)| r),
            None => Some(1.into()),
        };
        let argument = as_linear(&self.read(&arguments[0])?).filter(|(step, _)| *step > 0);
        let (Some((step, shift)), Some(order)) = (argument, order.filter(|r| *r > 0)) else {
            return Err(Error::invalid(format!(
                "{whole:#} is not of the form H(a*{}+b, r) with integers a >= 1, b and r >= 1",
                self.index
            )));
        };
        check("a in H(a*k+b)", &step, &limits::HARMONIC_ARGUMENT.into())?;
        check("r in H(k,r)", &order, &limits::HARMONIC_ARGUMENT.into())?;
        check("|b| in H(a*k+b)", &*shift.as_abs(), &limits::HARMONIC_SHIFT.into())?;
        let harmonic = Harmonic {
            order: order.to_u32_wrapping(),
            step: step.to_u32_wrapping(),
            shift: shift.to_i64_wrapping(),
        };
        Ok(Summand::single(Product::of(harmonic, 1), Rational::from(1).into()))
    }
}

fn unsupported(expr: &Expr) -> Error {
    Error::invalid(format!(
        "{expr:#} cannot stand in a summand, which is made of rational functions with \
         rational coefficients, harmonic numbers and (-1)^k"
    ))
}
