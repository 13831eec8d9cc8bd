//! A constant that a user wrote, in the atoms that proofs give, so that equal ones cancel.

use super::{Atom, Formula, cos_and_sin, hurwitz_from_psi, named_psi, own_psi, unit_part};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::syntax::{Constant, Expr, Func, Trig, exact_value};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

/// A finite sum with more terms, its inner sums' included, stays whole. So does psi this far from 0.
const LONGEST_SUM: i64 = 2000;
/// The most terms of a product, and the highest power, that are multiplied out.
const MOST_TERMS: usize = 4096;
const HIGHEST_POWER: u32 = 1024;

impl Formula {
    /// The exact value of an expression without an index. What has no normal form stays one atom.
    pub fn of_constant(expr: &Expr) -> Result<Self> {
        Reducer { terms_left: 10 * LONGEST_SUM, psi: named_psi }.reduce(expr)
    }

    /// The same, but that psi at a fraction stays a polygamma value.
    pub fn of_constant_in_polygamma_values(expr: &Expr) -> Result<Self> {
        Reducer { terms_left: 10 * LONGEST_SUM, psi: own_psi }.reduce(expr)
    }
}

/// How psi(q,t) is written, for t in (0,1].
type Psi = fn(u32, &Rational) -> Formula;

struct Reducer {
    terms_left: i64,
    psi: Psi,
}

fn product(a: &Formula, b: &Formula) -> Result<Formula> {
    check("the number of terms in a constant", a.terms().len() * b.terms().len(), MOST_TERMS)?;
    check(
        "the length in bits of a number",
        u64::from(a.height_bits() + b.height_bits()),
        limits::NUMBER_BITS,
    )?;
    let highest = |f: &Formula| f.terms().flat_map(|(m, _)| m.powers()).map(|(_, power)| *power).max();
    check("the power of a constant", highest(a).max(highest(b)).unwrap_or(0), HIGHEST_POWER)?;
    Ok(a * b)
}

fn inverse(formula: &Formula) -> Result<Formula> {
    if formula.is_zero() { Err(Error::division_by_zero()) } else { Ok(formula.inverse()) }
}

impl Reducer {
    fn reduce(&mut self, expr: &Expr) -> Result<Formula> {
        if let Some(value) = exact_value(expr, &[])? {
            return Ok(Formula::constant(value));
        }
        if let Some(vanishing) = expr.as_vanishing_quotient() {
            return self.reduce(&vanishing);
        }
        let known = match expr {
            Expr::Var(name) if !["I", "i", "G"].contains(&name.as_str()) => {
                return Err(Error::invalid(format!("unknown parameter `{name}`")));
            }
            Expr::Int(_) | Expr::Const(_) | Expr::Var(_) => Some(Formula::expand(expr)),
            Expr::Neg(inner) => Some(self.reduce(inner)?.scaled(-1)),
            Expr::Add(terms) => Some(terms.iter().map(|term| self.reduce(term)).sum::<Result<_>>()?),
            Expr::Mul(factors) => {
                Some(factors.iter().try_fold(Formula::constant(1), |a, b| product(&a, &self.reduce(b)?))?)
            }
            Expr::Div(top, bottom) => Some(product(&self.reduce(top)?, &inverse(&self.reduce(bottom)?)?)?),
            Expr::Pow(base, exponent) => self.power(base, exponent)?,
            Expr::Call(Func::Sqrt, arguments) => self.power(&arguments[0], &Expr::number((1, 2)))?,
            Expr::Call(Func::Trig(kind @ (Trig::Cos | Trig::Sin)), arguments) => {
                let [cos, sin] = cos_and_sin(&self.reduce(&arguments[0])?);
                // What is no multiple of pi/12 is shorter as it stands.
                let is_algebraic = cos.atoms().all(|atom| matches!(atom, Atom::Sqrt(_)));
                is_algebraic.then_some(if *kind == Trig::Cos { cos } else { sin })
            }
            Expr::Call(func, arguments) => match expr.by_definition() {
                Some(definition) => Some(self.reduce(&definition)?),
                None => call(*func, arguments, self.psi)?,
            },
            Expr::Sum { index, start, end: Some(end), body } => self.finite_sum(index, [start, end], body)?,
            Expr::Sum { .. } | Expr::Integral(_) => None,
        };
        Ok(known.unwrap_or_else(|| Atom::Other(expr.tidy("")).into()))
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Result<Option<Formula>> {
        let Some(exponent) = exact_value(exponent, &[])?.filter(|n| *n.denom() <= 2) else { return Ok(None) };
        let Some(times) = exponent.numer().as_abs().to_u32().filter(|&n| n <= HIGHEST_POWER) else {
            return Ok(None);
        };
        let mut base = self.reduce(base)?;
        if !exponent.is_integer() {
            base = match base.as_rational() {
                Some(x) if base.height_bits() <= 256 => Formula::sqrt(x),
                _ if base == Formula::expand(&Expr::Const(Constant::Pi)) => Atom::RootPi.into(),
                _ => return Ok(None),
            };
        }
        let base = if exponent < 0 { inverse(&base)? } else { base };
        (0..times).try_fold(Formula::constant(1), |power, _| product(&power, &base)).map(Some)
    }

    fn finite_sum(&mut self, index: &str, limits: [&Expr; 2], body: &Expr) -> Result<Option<Formula>> {
        let range = Expr::range(limits[0], limits[1])?;
        let count = (range.end() - range.start() + 1).max(0);
        if count > LONGEST_SUM.min(self.terms_left) {
            return Ok(None);
        }
        self.terms_left -= count;
        range
            .map(|j| {
                self.reduce(&body.with_values(&[(index, j)]))
                    .map_err(|error| error.at(format!("at {index} = {j}")))
            })
            .sum::<Result<_>>()
            .map(Some)
    }
}

/// psi(q,t), moved into (0,1] and named.
fn psi(q: u32, t: &Rational, written: Psi) -> Result<Option<Formula>> {
    if t.is_integer() && *t <= 0 {
        return Err(Error::Undefined(format!("psi has a pole at {t}")));
    }
    let unit = unit_part(t);
    let Some(steps) = Rational::from(t - &unit).numer().to_i64().filter(|n| n.abs() <= LONGEST_SUM) else {
        return Ok(None);
    };
    let passed: Rational = (steps.min(0)..steps.max(0)).map(|j| (unit.clone() + j).recip().pow(q + 1)).sum();
    let sign = if q.is_multiple_of(2) { steps.signum() } else { -steps.signum() };
    Ok(Some(&written(q, &unit) + &Formula::constant(passed * Integer::factorial(q).complete() * sign)))
}

/// By the functional equation, zeta'(0) is -log(2 pi)/2, and zeta'(-2n) is (-1)^n (2n)! zeta(2n+1)/(2 (2 pi)^2n).
fn slope_of_zeta(s: &Integer) -> Option<Formula> {
    let (m, two_pi) = (
        s.as_neg().to_u32().filter(|m| m % 2 == 0 && *m <= limits::ORDER)?,
        Formula::from(Atom::Pi).scaled(2),
    );
    if m == 0 {
        return Some(two_pi.logarithm()?.scaled((-1, 2)));
    }
    let factor = Integer::factorial(m).complete() * if m % 4 == 0 { 1 } else { -1 };
    Some((&Formula::zeta(m + 1) * &two_pi.inverse().pow(m)).scaled((factor, 2)))
}

fn call(func: Func, arguments: &[Expr], written: Psi) -> Result<Option<Formula>> {
    let values =
        arguments.iter().map(|argument| exact_value(argument, &[])).collect::<Result<Option<Vec<_>>>>()?;
    let Some(values) = values.filter(|all| all.iter().all(|x| Formula::constant(x).height_bits() <= 256))
    else {
        return Ok(None);
    };
    let order = values[0].numer().to_u32().filter(|&n| values[0].is_integer() && n <= limits::ORDER);
    let hurwitz = |s: u32, t: &Rational| Ok(psi(s - 1, t, written)?.map(|psi| hurwitz_from_psi(s, psi)));
    match (func, order, &values[..]) {
        (Func::Log, _, [x]) if *x == 0 => Err(Error::Undefined("log(0) is infinite".into())),
        (Func::Log, _, [x]) if *x > 0 => Ok(Some(Formula::log(x))),
        (Func::ZetaDerivative(1), _, [s]) if *s <= 0 && s.is_integer() => Ok(slope_of_zeta(s.numer())),
        (Func::Exp, Some(0), _) => Ok(Some(Formula::constant(1))),
        (Func::Gamma, _, [x]) => Formula::gamma(x).map(Some),
        (Func::Psi, Some(q), [_, t]) => psi(q, t, written),
        (Func::Zeta, Some(s @ 2..), [_]) => Ok(Some(Formula::zeta(s))),
        (Func::Zeta, Some(s @ 2..), [_, t]) => hurwitz(s, t),
        (Func::Beta, Some(s @ 1..), _) => {
            let [a, b] = [1, 3].map(|n| hurwitz_from_psi(s, named_psi(s - 1, &(n, 4).into())));
            Ok(Some((&a - &b).scaled(Rational::from(1) >> (2 * s))))
        }
        (Func::Polylog, Some(1), [_, x]) if *x < 1 => Ok(Some(Formula::log(1 - x.clone()).scaled(-1))),
        (Func::Polylog, Some(s @ 2..), [_, x]) if *x.as_abs() == 1 => {
            Ok(Some(Formula::zeta(s).scaled(if *x == 1 {
                1.into()
            } else {
                (Rational::from(2) >> s) - 1u32
            })))
        }
        _ => Ok(None),
    }
}
