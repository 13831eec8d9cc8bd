//! From a syntax tree to a summand.
//!
//! Start at [`Reader::read`], which goes down the tree, and adds and multiplies what it finds within the limits on size.
//! `powers` reads quotients and powers, `functions` and `circular` read calls, and `inner` reads inner sums, with the help of
//! `separation` and `dependence`. `quoting` puts the user's own spelling back into an error.
//!
//! What is read may equal the text only from some k on, as with binomial(k,5). [`Reader::first`] keeps track of that k.

mod circular;
mod dependence;
mod functions;
mod inner;
mod powers;
mod quoting;
mod separation;

use super::{ExtraFactors, Harmonic, Hypergeometric, Resolver, Rewriting, Summand, Term};
use crate::algebra::{Poly, RationalFn, irreducible_factors};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::Formula;
use crate::syntax::{Bindings, Expr, exact_value};
use rug::{Integer, Rational};
use std::collections::HashMap;

/// Numerators and unreduced intermediate results get this much room.
const WORKING_DEGREE: usize = 2 * limits::DEGREE;

pub struct Reader<'a> {
    index: &'a str,
    bindings: Bindings<'a>,
    /// No smaller index matters.
    least: i64,
    /// What was read equals the expression from this index on. It is never below `least`.
    pub first: i64,
    /// If it is above 1, the reading failed, and needs the terms in groups of this many.
    pub stride: u32,
    /// Whether the expression has more than rational functions, H and (-1)^k.
    pub has_extra_factors: bool,
    /// One case of each infinite inner sum. They must converge.
    pub tails: Vec<Expr>,
    /// Without one, an entangled sum is refused.
    pub resolver: Option<Resolver>,
    /// Whether the expression has such a sum, and what has been put in the place of each.
    pub has_entangled_sums: bool,
    pub rewritings: Vec<Rewriting>,
    /// Those that have been read. A long formula has the same ones many times.
    inner_sums: HashMap<Expr, Summand>,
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
    for a in left.terms() {
        for b in right.terms() {
            terms.push(within_limits(a.times(b))?);
        }
    }
    Summand::collect(terms, add)
}

fn within_limits(mut term: Term) -> Result<Term> {
    let ExtraFactors { hypergeometric: Hypergeometric { ratio, rising }, sums_and_logs, .. } = term.extra();
    let count = term.product.factor_count() + sums_and_logs.values().sum::<u32>();
    check("the number of harmonic factors", count, limits::HARMONIC_FACTORS)?;
    if term.extra.is_some() {
        let count = rising.values().map(|power| power.unsigned_abs() as usize).sum();
        check("the number of rising factorials in a term", count, limits::DEGREE)?;
        check_height(Poly::constant(ratio).height_bits().into())?;
    }
    term.rational = checked(term.rational)?;
    Ok(term)
}

fn constant(value: impl Into<Rational>) -> Summand {
    RationalFn::from(value.into()).into()
}

fn total(parts: impl IntoIterator<Item = Result<Summand>>) -> Result<Summand> {
    let parts = parts.into_iter().collect::<Result<Vec<_>>>()?;
    let sum = Summand::collect(parts.into_iter().flat_map(Summand::into_terms), add)?;
    check("the number of terms in the summand", sum.terms().len(), limits::SUMMAND_TERMS)?;
    Ok(sum)
}

fn of_formula(formula: &Formula) -> Result<Summand> {
    total(formula.terms().map(|(monomial, c)| {
        Ok(Term::of(ExtraFactors { constant: monomial.clone(), ..ExtraFactors::default() }, c).into())
    }))
}

fn as_polynomial(summand: &Summand) -> Option<Poly> {
    let r = summand.as_rational().filter(|r| r.side_degree(-1) == 0)?;
    Some(r.expanded_side(1).scaled(r.scale()))
}

/// `expr` as a non-zero polynomial in `variable`, in square-free factors.
pub fn read_polynomial(expr: &Expr, variable: &str) -> Result<RationalFn> {
    let r = Reader::new(variable, &[], 0).read(expr)?.as_rational();
    r.filter(|r| !r.is_zero() && r.side_degree(-1) == 0)
        .ok_or_else(|| Error::invalid(format!("{expr:#} is not a non-zero polynomial in {variable}")))
}

/// The integers at which a denominator vanishes.
pub fn integer_poles(summand: &Summand) -> impl Iterator<Item = i64> {
    let factors = summand.denominators().flat_map(|(f, _)| irreducible_factors(f));
    let monic = factors.filter(|f| f.degree() == 1 && *f.leading() == 1);
    monic.filter_map(|f| f.coefficient(0).numer().to_i64()?.checked_neg())
}

impl<'a> Reader<'a> {
    pub fn new(index: &'a str, bindings: Bindings<'a>, least: i64) -> Self {
        Self {
            index,
            bindings,
            least,
            first: least,
            stride: 1,
            has_extra_factors: false,
            tails: Vec::new(),
            resolver: None,
            has_entangled_sums: false,
            rewritings: Vec::new(),
            inner_sums: HashMap::new(),
        }
    }

    pub fn read(&mut self, expr: &Expr) -> Result<Summand> {
        if let Some(value) = exact_value(expr, self.bindings)? {
            return checked(value.into()).map(Summand::from);
        }
        match expr {
            Expr::Var(name) if name == self.index => Ok(RationalFn::linear_power(1, 0, 1).into()),
            Expr::Neg(inner) => multiply(&self.read(inner)?, &constant(-1)),
            Expr::Add(terms) => total(terms.iter().map(|term| self.read(term))),
            Expr::Mul(factors) => factors.iter().try_fold(constant(1), |a, b| multiply(&a, &self.read(b)?)),
            _ if !expr.uses(self.index) => {
                self.has_extra_factors = true;
                of_formula(&Formula::of_constant(&expr.with_values(self.bindings).tidy(""))?)
            }
            Expr::Div(top, bottom) => multiply(&self.read(top)?, &self.reciprocal(bottom)?),
            Expr::Pow(base, exponent) => self.power(expr, base, exponent),
            Expr::Call(func, arguments) => self.call(expr, *func, arguments),
            Expr::Integral(_) => {
                Err(Error::unsupported(format!("{expr:#}, an integral that depends on {},", self.index)))
            }
            _ => self.inner_sum(&expr.with_values(self.bindings)),
        }
    }

    /// Reads `expr` with `line` in place of the index.
    pub fn read_at(&mut self, expr: &Expr, line: &Poly) -> Result<Summand> {
        let moved = expr.with(self.index, &Expr::polynomial(line, self.index));
        self.read(&moved).map_err(|error| quoting::as_typed(error, &moved, expr))
    }

    /// Raises [`Self::first`] past the poles of `summand`, and to where its harmonic numbers are finite.
    pub fn pass_poles(&mut self, summand: &Summand) {
        let finite = summand.harmonics().map(Harmonic::first_finite);
        let past_poles = integer_poles(summand).map(|pole| pole.saturating_add(1));
        self.first = past_poles.chain(finite).fold(self.first, i64::max);
    }

    /// Raises [`Self::first`] to where a rising line is at least `bound`.
    fn require(&mut self, line: &Poly, bound: i32) {
        let least = ((bound - line.coefficient(0).clone()) / line.coefficient(1)).ceil();
        let far = if least < 0 { i64::MIN } else { i64::MAX };
        self.first = self.first.max(least.numer().to_i64().unwrap_or(far));
    }

    /// a k + b with an integer a. A fraction there asks for a stride.
    fn line(&mut self, argument: &Expr, whole: &Expr) -> Result<Poly> {
        let Some(line) = as_polynomial(&self.read(argument)?).filter(|line| line.degree() <= 1) else {
            let index = self.index;
            return Err(Error::unsupported(format!(
                "{whole:#}, where {argument:#} is not a*{index}+b with rational a and b,"
            )));
        };
        self.need_integer(line.coefficient(1))?;
        Ok(line)
    }

    fn need_integer(&mut self, slope: &Rational) -> Result<()> {
        if slope.is_integer() {
            return Ok(());
        }
        self.stride = slope.denom().to_u32().unwrap_or(u32::MAX);
        Err(Error::invalid(format!("{} has the coefficient {slope}, which is no integer", self.index)))
    }

    /// An argument that must be an integer from `least` on.
    fn order(&self, order: &Expr, least: u32, whole: &Expr) -> Result<Integer> {
        let value = as_polynomial(&Reader::new(self.index, self.bindings, 0).read(order)?);
        let value = value.filter(|value| value.degree() == 0).map(|value| value.coefficient(0).clone());
        let why =
            || Error::unsupported(format!("{whole:#}, whose order is not a fixed integer from {least} on,"));
        Ok(value.filter(|n| n.is_integer() && *n >= least).ok_or_else(why)?.into_numer_denom().0)
    }
}
