//! From an expression in y to a function in the ring.
//!
//! The result is the expression from y = 0 up to the first of the [`Reader::points`] that is positive.

use super::factored::Factored;
use super::functions::{exp, polylog};
use super::ring::Function;
use super::snag::{Trial, snag};
use crate::algebra::{RationalFn, Surd};
use crate::exact::obstacle::stay_within;
use crate::formula::{Atom, Formula};
use crate::syntax::{Expr, Func, Trig, exact_value};
use rug::{Complete, Integer, Rational};
use std::collections::{BTreeSet, HashMap};

/// No letter that is typed has this name.
pub const Y: &str = "#y";
/// The most terms of a product, before like ones are collected.
const MOST_TERMS: u32 = 60_000;
/// The counts of a shuffle must fit a machine word.
const HEAVIEST: usize = 60;
const HIGHEST_POWER: u32 = 200;

#[derive(Default)]
pub struct Reader {
    /// The zeros and poles of all that stands under a logarithm, a root or an absolute value.
    pub points: BTreeSet<Surd>,
    known: HashMap<Expr, Function>,
}

fn i() -> Formula {
    Atom::I.into()
}

/// The product, unless it is too long. Words of the lengths m and n have up to binomial(m+n,n) shuffles.
pub fn product(a: &Function, b: &Function) -> Trial<Function> {
    let weight = a.weight() + b.weight();
    stay_within("the weight of its integrand", weight, HEAVIEST)?;
    let letters: BTreeSet<_> = a.keys().chain(b.keys()).flat_map(|shape| &shape.word).collect();
    let shuffles = if letters.len() > 1 {
        Integer::binomial_u(weight as u32, a.weight() as u32).complete()
    } else {
        1.into()
    };
    stay_within(
        "the number of terms in its integrand",
        shuffles * a.terms().len() * b.terms().len(),
        MOST_TERMS.into(),
    )?;
    Ok(a.times(b))
}

/// The expression as a rational function of x over Q, if it is one.
pub fn rational_function(expr: &Expr, x: &str) -> Option<RationalFn> {
    Reader::default().read(&expr.with(x, &Expr::var(Y))).ok()?.as_rational()
}

impl Reader {
    pub fn read(&mut self, expr: &Expr) -> Trial<Function> {
        if !self.known.contains_key(expr) {
            let function = self.derive(expr)?;
            self.known.insert(expr.clone(), function);
        }
        Ok(self.known[expr].clone())
    }

    fn derive(&mut self, expr: &Expr) -> Trial<Function> {
        if !expr.uses(Y) {
            return Ok((&Formula::of_constant(expr)?.with_functions_worked_out()).into());
        }
        match expr {
            Expr::Var(_) => Ok(Function::variable()),
            Expr::Neg(size) => Ok(self.read(size)?.scaled(-1)),
            Expr::Add(terms) => terms.iter().map(|term| self.read(term)).sum(),
            Expr::Mul(factors) => self.times_each(Function::number(1), factors),
            Expr::Div(top, bottom) => product(&self.read(top)?, &self.reciprocal(bottom)?),
            Expr::Pow(base, exponent) => self.power(base, exponent),
            Expr::Call(func, arguments) => self.call(expr, *func, arguments),
            Expr::Sum { index, start, end: Some(end), body } => {
                Expr::range(start, end)?.map(|k| self.read(&body.with_values(&[(index, k)]))).sum()
            }
            _ => Err(snag("its integrand has an infinite sum or an integral")),
        }
    }

    /// A power is multiplied in one factor at a time, which keeps the shuffles short.
    fn times_each(&mut self, mut all: Function, factors: &[Expr]) -> Trial<Function> {
        for factor in factors {
            let (base, n) = match factor {
                Expr::Pow(base, exponent) => count(exponent).map_or((factor, 1), |n| (&**base, n)),
                _ => (factor, 1),
            };
            let base = self.read(base)?;
            all = (0..n).try_fold(all, |all, _| product(&all, &base))?;
        }
        Ok(all)
    }

    /// Each factor is inverted alone, since one such as 1 + pi has no part in the field of the others.
    fn reciprocal(&mut self, divisor: &Expr) -> Trial<Function> {
        match divisor {
            _ if !divisor.uses(Y) => {
                Ok((&Formula::of_constant(divisor)?.with_functions_worked_out().reciprocal()).into())
            }
            Expr::Mul(factors) => factors
                .iter()
                .try_fold(Function::number(1), |all, factor| product(&all, &self.reciprocal(factor)?)),
            _ => self.read(divisor)?.inverse(),
        }
    }

    fn factored(&mut self, g: &Function) -> Trial<Factored> {
        let factored = g.factored()?;
        self.points.extend(factored.powers.keys().cloned());
        Ok(factored)
    }

    fn log(&mut self, g: &Function) -> Trial<Function> {
        self.factored(g)?.log()
    }

    fn real_power(&mut self, g: &Function, n: &Rational) -> Trial<Function> {
        self.factored(g)?.pow(n)?.to_function()
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> Trial<Function> {
        let Some(n) = exact_value(exponent, &[])? else {
            let base = self.read(base)?;
            return exp(&product(&self.log(&base)?, &self.read(exponent)?)?);
        };
        if !n.is_integer() {
            let base = self.read(base)?;
            return self.real_power(&base, &n);
        }
        stay_within("a power in its integrand", n.numer().clone().abs(), HIGHEST_POWER.into())?;
        let base = if n < 0 { self.reciprocal(base)? } else { self.read(base)? };
        (0..n.numer().as_abs().to_u32_wrapping()).try_fold(Function::number(1), |all, _| product(&all, &base))
    }

    fn call(&mut self, whole: &Expr, func: Func, arguments: &[Expr]) -> Trial<Function> {
        let is_known =
            matches!(func, Func::Log | Func::Exp | Func::Sqrt | Func::Abs | Func::Trig(_) | Func::Arc(_));
        let order =
            count(&arguments[0]).filter(|n| func == Func::Polylog && (1..=HEAVIEST as u32).contains(n));
        if !is_known && order.is_none() {
            let unknown = || snag(format!("its integrand has the function {}", func.name()));
            return self.read(
                &whole
                    .by_definition()
                    .filter(|_| matches!(func, Func::Polylog | Func::Bernoulli))
                    .ok_or_else(unknown)?,
            );
        }
        let g = self.read(&arguments[arguments.len() - 1])?;
        match func {
            Func::Log => self.log(&g),
            Func::Exp => exp(&g),
            Func::Sqrt => self.real_power(&g, &(1, 2).into()),
            Func::Abs => self.abs(g),
            Func::Trig(kind) => trig(kind, &g),
            Func::Arc(kind) => self.arc(kind, &g),
            _ => {
                // Li_n is regular where its argument vanishes.
                let own = g.factored()?;
                self.points.extend(own.powers.iter().filter(|(_, e)| **e < 0).map(|(a, _)| a.clone()));
                polylog(order.unwrap_or(1), &own, &self.factored(&Function::number(1).minus(&g))?)
            }
        }
    }

    /// A constant that has a logarithm is positive.
    fn abs(&mut self, g: Function) -> Trial<Function> {
        let scale = self.factored(&g)?.scale;
        let sign = [1, -1].into_iter().find(|sign| scale.scaled(*sign).logarithm().is_some());
        Ok(g.scaled(sign.ok_or_else(|| snag("the sign under an absolute value is not known"))?))
    }

    /// In logarithms of numbers that are not left of the imaginary axis, and so never cross the cut.
    fn arc(&mut self, kind: Trig, g: &Function) -> Trial<Function> {
        let one = || Function::number(1);
        let mut root = |sign: i32, more: i32| {
            self.real_power(&g.times(g).scaled(sign).plus(Function::number(more)), &(1, 2).into())
        };
        match kind {
            Trig::Sin => {
                let point = root(-1, 1)?.plus(g.times_constant(&i()));
                Ok(self.log(&point)?.times_constant(&i().scaled(-1)))
            }
            Trig::Cos => {
                Ok(Function::from(&Formula::from(Atom::Pi).scaled((1, 2))).minus(&self.arc(Trig::Sin, g)?))
            }
            Trig::Sinh | Trig::Cosh => {
                let point = root(1, if kind == Trig::Sinh { 1 } else { -1 })?.plus(g.clone());
                self.log(&point)
            }
            Trig::Tan => Ok(self.arc(Trig::Tanh, &g.times_constant(&i()))?.times_constant(&i().scaled(-1))),
            Trig::Tanh => {
                Ok(self.log(&one().plus(g.clone()))?.minus(&self.log(&one().minus(g))?).scaled((1, 2)))
            }
            Trig::Cot => self.arc(Trig::Tan, &g.inverse()?),
            Trig::Coth => self.arc(Trig::Tanh, &g.inverse()?),
        }
    }
}

/// A small exponent or order.
fn count(expr: &Expr) -> Option<u32> {
    exact_value(expr, &[]).ok()?.filter(|n| n.is_integer())?.numer().to_u32().filter(|n| *n <= HIGHEST_POWER)
}

fn trig(kind: Trig, g: &Function) -> Trial<Function> {
    let turn = if kind >= Trig::Sinh { Formula::constant(1) } else { i() };
    let (up, down) = (exp(&g.times_constant(&turn))?, exp(&g.times_constant(&turn.scaled(-1)))?);
    let even = up.clone().plus(down.clone()).scaled((1, 2));
    let odd = up.minus(&down).times_constant(&turn.inverse().scaled((1, 2)));
    match kind {
        Trig::Sin | Trig::Sinh => Ok(odd),
        Trig::Cos | Trig::Cosh => Ok(even),
        Trig::Tan | Trig::Tanh => Ok(odd.times(&even.inverse()?)),
        Trig::Cot | Trig::Coth => Ok(even.times(&odd.inverse()?)),
    }
}
