//! One nested sum, and where it stops.
//!
//! Z(k) is the sum of the product of x_i^ceil(y_i) / y_i^s_i over k >= y_1 > ... > y_d > 0, where each y_i runs through
//! one class modulo 1. With integers alone these are the Z-sums of Moch, Uwer and Weinzierl (hep-ph/0110083).
//! The classes bring in H(2k) and poles at fractions.

use crate::algebra::Combination;
use crate::algebra::words::Variable;
use crate::formula::{MultipleSum, Place, unit_part};
use crate::series::Harmonic;
use rug::Rational;
use rug::ops::Pow;

/// One variable of a nested sum: the terms `ratio`^ceil(y) / y^`exponent`, for the positive y in `shift` + Z.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Layer {
    pub exponent: u32,
    pub ratio: Rational,
    /// In [0,1).
    pub shift: Rational,
}

/// A nested sum, by its layers from the outermost in. The empty one is 1.
pub type Nest = Vec<Layer>;

impl Variable for Layer {
    fn merged(&self, other: &Self) -> Option<Self> {
        (self.shift == other.shift).then(|| Self {
            exponent: self.exponent + other.exponent,
            ratio: self.ratio.clone() * &other.ratio,
            shift: self.shift.clone(),
        })
    }
}

pub fn ceiling(y: &Rational) -> i64 {
    y.clone().ceil().numer().to_i64_wrapping()
}

impl Layer {
    /// The layer in whose class `y` lies.
    pub fn through(y: &Rational, exponent: u32, ratio: Rational) -> Self {
        Self { exponent, ratio, shift: y.clone().rem_floor() }
    }

    /// Its variable number j, counted from 1. That has the ceiling j.
    pub fn variable(&self, j: i64) -> Rational {
        unit_part(&self.shift) + (j - 1)
    }

    pub fn has(&self, y: &Rational) -> bool {
        Rational::from(y - &self.shift).is_integer()
    }

    pub fn term(&self, y: &Rational) -> Rational {
        self.ratio.clone().pow(ceiling(y) as i32) / y.clone().pow(self.exponent)
    }
}

/// H(a k, r) is a^-r times the sum of 1/y^r over the y <= k in the classes 0, 1/a, ..., (a-1)/a.
pub fn harmonic_nests(h: Harmonic) -> Combination<Nest> {
    let size = Rational::from((1, h.step)).pow(h.order);
    (0..h.step)
        .map(|i| (vec![Layer::through(&(i, h.step).into(), h.order, 1.into())], size.clone()))
        .collect()
}

/// Whether Z(k) grows at most like a power of log k: no product x_1 ... x_i is above 1 in size.
pub fn grows_slowly(nest: &[Layer]) -> bool {
    let mut product = Rational::from(1);
    nest.iter().all(|layer| {
        product *= &layer.ratio;
        *product.as_abs() <= 1
    })
}

/// The nest at infinity, if it has no ratios but 1 and -1.
pub fn as_multiple_sum(nest: &[Layer]) -> Option<MultipleSum> {
    let place = |layer: &Layer| {
        let Layer { exponent, ratio, shift } = layer.clone();
        (*ratio.as_abs() == 1).then(|| Place { exponent, barred: ratio < 0, shift })
    };
    nest.iter().map(place).collect::<Option<_>>().map(MultipleSum)
}

/// The last value that the outermost variable may take. In a sequence it is counted from k.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UpperLimit {
    z: Rational,
    is_included: bool,
}

impl UpperLimit {
    /// y <= z.
    pub fn up_to(z: impl Into<Rational>) -> Self {
        Self { z: z.into(), is_included: true }
    }

    /// y < z.
    pub fn below(z: impl Into<Rational>) -> Self {
        Self { z: z.into(), is_included: false }
    }

    /// How many numbers of its own class it admits.
    pub fn count(&self) -> i64 {
        ceiling(&self.z) - i64::from(!self.is_included)
    }

    /// The number of the last variable of `layer` within the limit.
    pub fn last(&self, layer: &Layer) -> i64 {
        let room = &self.z - layer.variable(1);
        if self.is_included { 1 - ceiling(&-room) } else { ceiling(&room) }
    }
}

/// The values that the variables of these layers take past one limit and within another, from the least up.
pub fn variables<'a>(
    layers: impl IntoIterator<Item = &'a Layer>,
    past: &UpperLimit,
    within: &UpperLimit,
) -> Vec<Rational> {
    let mut classes: Vec<&Layer> = layers.into_iter().collect();
    classes.sort_by_key(|layer| &layer.shift);
    classes.dedup_by_key(|layer| &layer.shift);
    let mut all = Vec::new();
    for layer in classes {
        all.extend((past.last(layer) + 1..=within.last(layer)).map(|j| layer.variable(j)));
    }
    all.sort();
    all
}

/// Z(k), by adding its terms.
pub fn value(nest: &[Layer], k: i64) -> Rational {
    // Entry i is the sum so far of the layers from number i on.
    let mut sums = vec![Rational::new(); nest.len()];
    sums.push(1.into());
    for y in variables(nest, &UpperLimit::up_to(0), &UpperLimit::up_to(k)) {
        for (i, layer) in nest.iter().enumerate().filter(|(_, layer)| layer.has(&y)) {
            let term = layer.term(&y) * &sums[i + 1];
            sums[i] += term;
        }
    }
    sums.swap_remove(0)
}
