//! The hypergeometric factor of a term: x^k, factorials, binomials and Gamma values, in one normal form.

use crate::algebra::RationalFn;
use crate::base::error::Result;
use crate::syntax::progression;
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;

/// `ratio`^k times powers of rising factorials (c)_k, with c in (0,1]. It is 1 at k = 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Hypergeometric {
    pub ratio: Rational,
    pub rising: BTreeMap<Rational, i32>,
}

impl Default for Hypergeometric {
    fn default() -> Self {
        Self { ratio: 1.into(), rising: BTreeMap::new() }
    }
}

impl Hypergeometric {
    pub fn times(mut self, other: &Self) -> Self {
        self.ratio *= &other.ratio;
        other.rising.iter().for_each(|(c, power)| *self.rising.entry(c.clone()).or_default() += power);
        self.rising.retain(|_, power| *power != 0);
        self
    }

    pub fn inverse(&self) -> Self {
        let rising = self.rising.iter().map(|(c, power)| (c.clone(), -power)).collect();
        Self { ratio: self.ratio.clone().recip(), rising }
    }

    /// The g for which it grows like k!^g.
    pub fn factorials(&self) -> i32 {
        self.rising.values().sum()
    }

    /// The a for which it is about `ratio`^k k!^g / k^a.
    pub fn decay(&self) -> Rational {
        self.rising.iter().map(|(c, power)| (1 - c.clone()) * power).sum()
    }

    /// Its value at k, unless that is too long.
    pub fn at(&self, k: u32) -> Result<Rational> {
        let mut value = self.ratio.clone().pow(k);
        for (c, power) in &self.rising {
            value *= progression(c, 1, k)?.pow(*power);
        }
        Ok(value)
    }

    /// Its value at k over that at k - 1.
    pub fn quotient(&self) -> RationalFn {
        let factor = |(c, power): (&Rational, &i32)| RationalFn::linear_power(1, c.clone() - 1u32, *power);
        self.rising.iter().map(factor).fold(self.ratio.clone().into(), |all: RationalFn, next| all.mul(&next))
    }
}

/// Growth like k!^g r^k, as (g, r). Pairs compare as the sequences do.
pub type Pace = (i32, Rational);

/// The pace of a power of k.
pub fn steady() -> Pace {
    (0, 1.into())
}
