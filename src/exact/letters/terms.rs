//! A summand with letters, as products of H(k,r) and (-1)^k, each times a rational function.

use super::names::{Letters, exponent, refusal};
use crate::algebra::Quotient;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::series::{Harmonic, Product};
use crate::syntax::{Expr, Func, exact_value, harmonic_number};
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;

/// The most that b may be in H(k+b).
const LONGEST_SHIFT: u64 = 20;
const MOST_TERMS: usize = 100;

/// No rational function is zero.
#[derive(Clone, Default)]
pub struct Terms(pub BTreeMap<Product, Quotient>);

/// The value of a product at an index from 0 on.
pub fn value_at(product: &Product, k: i64) -> Rational {
    let powers = product.harmonics.iter().map(|(h, power)| harmonic_number(k, h.order).pow(power));
    powers.product::<Rational>() * product.sign_at(k)
}

/// b, if the expression is k + b for an integer b.
fn shift(expr: &Expr, index: &str) -> Option<i64> {
    let line = expr.as_linear(index).filter(|line| *line.coefficient(1) == 1)?;
    line.coefficient(0).is_integer().then(|| line.coefficient(0).numer().to_i64())?
}

impl Terms {
    pub fn single(product: Product, rational: Quotient) -> Self {
        Self((!rational.is_zero()).then_some((product, rational)).into_iter().collect())
    }

    fn rational(rational: Quotient) -> Self {
        Self::single(Product::default(), rational)
    }

    pub fn plus(mut self, other: Self) -> Result<Self> {
        for (product, rational) in other.0 {
            let sum = self.0.remove(&product).unwrap_or_default().plus(&rational)?;
            self.0.append(&mut Self::single(product, sum).0);
        }
        check("the number of terms in a summand with letters", self.0.len(), MOST_TERMS).map(|()| self)
    }

    pub fn times(&self, other: &Self) -> Result<Self> {
        let mut pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        pairs.try_fold(Self::default(), |sum, ((a, x), (b, y))| {
            let product = a.times(b);
            check(
                "the number of harmonic numbers in one term",
                product.factor_count(),
                limits::HARMONIC_FACTORS,
            )?;
            sum.plus(Self::single(product, x.times(y)))
        })
    }

    /// `base` is its text.
    fn pow(&self, n: i32, base: &Expr) -> Result<Self> {
        match self.0.first_key_value() {
            None => Ok(Self::rational(Quotient::default().pow(n)?)),
            Some((product, rational)) if self.0.len() == 1 && product.harmonics.is_empty() => {
                let sign = Product { alternating: product.alternating && n % 2 != 0, ..Product::default() };
                Ok(Self::single(sign, rational.pow(n)?))
            }
            _ if n < 0 => Err(Error::unsupported(format!("{base:#} in a denominator"))),
            _ => {
                check("the power of a sum of terms", n.unsigned_abs(), limits::HARMONIC_FACTORS)?;
                (0..n).try_fold(Self::rational(Quotient::constant(1)), |power, _| power.times(self))
            }
        }
    }

    /// H(k+b, r), written with H(k, r).
    fn harmonic(order: u32, shift: i64) -> Result<Self> {
        check("the shift of a harmonic number beside letters", shift.unsigned_abs(), LONGEST_SHIFT)?;
        let (sign, mut offsets) = Harmonic { order, step: 1, shift }.offsets();
        let own = Self::single(Product::of(Harmonic { order, step: 1, shift: 0 }, 1), Quotient::constant(1));
        offsets.try_fold(own, |sum, i| {
            sum.plus(Self::rational(Quotient::letter(0).shifted(i)?.pow(-(order as i32))?.scaled(sign)))
        })
    }

    /// The product at k + `step`.
    pub fn moved(product: &Product, step: i64) -> Result<Self> {
        let sign = Quotient::constant(product.sign_at(step));
        let first = Self::single(Product { alternating: product.alternating, ..Product::default() }, sign);
        let mut each = product.harmonics.iter().flat_map(|(h, &power)| (0..power).map(move |_| h.order));
        each.try_fold(first, |all, order| all.times(&Self::harmonic(order, step)?))
    }

    pub fn read(expr: &Expr, letters: &Letters) -> Result<Self> {
        let (read, index) = (|expr: &Expr| Self::read(expr, letters), letters.0[0].as_str());
        let one = || Self::rational(Quotient::constant(1));
        match expr {
            Expr::Neg(inner) => read(inner)?.times(&Self::rational(Quotient::constant(-1))),
            Expr::Add(terms) => terms.iter().try_fold(Self::default(), |sum, term| sum.plus(read(term)?)),
            Expr::Mul(factors) => factors.iter().try_fold(one(), |product, f| product.times(&read(f)?)),
            Expr::Div(top, bottom) => read(top)?.times(&read(bottom)?.pow(-1, bottom)?),
            Expr::Pow(base, power) if power.uses(index) => {
                let is_sign = exact_value(base, &[])?.is_some_and(|x| x == -1);
                let shift =
                    shift(power, index).filter(|_| is_sign).ok_or_else(|| refusal(format!("{expr:#}")))?;
                Self::moved(&Product { alternating: true, ..Product::default() }, shift)
            }
            Expr::Pow(base, power) => read(base)?.pow(exponent(power)?, base),
            Expr::Call(Func::Harmonic, arguments) if expr.uses(index) => {
                let order = arguments.get(1).map_or(Ok(1), exponent)?;
                check("the order of a harmonic number", order.unsigned_abs(), limits::HARMONIC_ARGUMENT)?;
                let shift = shift(&arguments[0], index).filter(|_| order > 0);
                Self::harmonic(order as u32, shift.ok_or_else(|| refusal(format!("{expr:#}")))?)
            }
            _ => Ok(Self::rational(match exact_value(expr, &[])? {
                Some(value) => Quotient::constant(value),
                None => letters.quotient(expr)?,
            })),
        }
    }
}
