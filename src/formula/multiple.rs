//! Multiple zeta values, with signs and shifts: the constants `mzv` and `mhz`.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::syntax::{Expr, Func, exact_value};
use rug::{Integer, Rational};

/// Which constants come after pi, logarithms, and zeta, beta and polygamma values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// Polylogarithms, M(m,n), and then multiple sums.
    Classical,
    /// Only multiple sums.
    MultipleZeta,
}

/// One variable x of a multiple sum. It runs over the positive numbers in `shift` + Z.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub exponent: u32,
    /// Whether it carries the sign (-1)^ceil(x).
    pub barred: bool,
    /// In [0,1).
    pub shift: Rational,
}

/// The sum of the product of x_i^-s_i over x_1 > ... > x_d > 0.
///
/// If s_1 = 1 with no bar, that diverges, and the same sum with t_1 = t_2 is subtracted.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MultipleSum(pub Vec<Place>);

impl MultipleSum {
    /// Reads the arguments of `mzv(s1,...,sd)` or `mhz(s1,...,sd,t1,...,td)`.
    pub fn read(func: Func, arguments: &[Expr]) -> Result<Self> {
        let (exponents, shifts) = arguments.split_at(arguments.len() / if func == Func::Mhz { 2 } else { 1 });
        let mut places = Vec::new();
        for (i, exponent) in exponents.iter().enumerate() {
            let s = exact_value(exponent, &[])?.filter(|s| s.is_integer() && *s != 0);
            let s = s.ok_or_else(|| {
                Error::invalid(format!("an exponent must be an integer other than 0, not {exponent:#}"))
            })?;
            limits::check(
                "an exponent of a multiple sum",
                &*s.numer().as_abs(),
                &limits::MULTIPLE_WEIGHT.into(),
            )?;
            let shift = shifts.get(i).map_or(Ok(Some(Rational::new())), |t| exact_value(t, &[]))?;
            let shift = shift.filter(|t| *t >= 0 && *t < 1);
            let shift =
                shift.ok_or_else(|| Error::invalid("a shift of mhz must be a fraction from 0 to below 1"))?;
            places.push(Place { exponent: s.numer().as_abs().to_u32_wrapping(), barred: s < 0, shift });
        }
        let sum = Self(places);
        limits::check("the weight of a multiple sum", sum.weight(), limits::MULTIPLE_WEIGHT)?;
        limits::check("the level of a multiple sum", sum.level(), limits::MULTIPLE_LEVEL.into())?;
        if sum.is_regularised() && sum.0[0].shift == *sum.0.get(1).map_or(Rational::ZERO, |next| &next.shift)
        {
            return Err(Error::Diverges("its first exponent is 1; the first index is the largest".into()));
        }
        Ok(sum)
    }

    pub fn weight(&self) -> u32 {
        self.0.iter().map(|place| place.exponent).sum()
    }

    pub fn is_regularised(&self) -> bool {
        self.0[0].exponent == 1 && !self.0[0].barred
    }

    /// The least L for which every L x_i is an integer.
    pub fn scale(&self) -> Integer {
        self.0.iter().fold(Integer::from(1), |lcm, place| lcm.lcm(place.shift.denom()))
    }

    /// The order of the roots of unity that it involves.
    pub fn level(&self) -> Integer {
        self.scale() << u32::from(self.0.iter().any(|place| place.barred))
    }

    pub fn to_expr(&self) -> Expr {
        let exponents =
            self.0.iter().map(|p| Expr::number(i64::from(p.exponent) * if p.barred { -1 } else { 1 }));
        match self.scale() == 1 {
            true => Expr::Call(Func::Mzv, exponents.collect()),
            false => Expr::Call(
                Func::Mhz,
                exponents.chain(self.0.iter().map(|p| Expr::number(&p.shift))).collect(),
            ),
        }
    }
}
