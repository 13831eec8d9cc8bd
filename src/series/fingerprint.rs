//! Finding the sums that are one sum in other spellings: a fingerprint suggests, and algebra decides.

use super::{Harmonic, Series, Term, Written};
use crate::algebra::RationalFn;
use crate::base::limits;
use crate::formula::Formula;
use rug::Integer;
use rug::ops::RemRounding;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, HashMap};

/// Distinct series, numbered in the order of their first appearance.
#[derive(Default)]
pub struct Distinct {
    series: Vec<Series>,
    by_fingerprint: HashMap<u128, Vec<usize>>,
}

impl Distinct {
    /// The number of `series`, and whether it is new. Callers compute fingerprints in parallel.
    pub fn insert(&mut self, series: Series, fingerprint: u128) -> (usize, bool) {
        let suspects = self.by_fingerprint.entry(fingerprint).or_default();
        if let Some(&known) = suspects.iter().find(|&&i| self.series[i].has_terms_of(&series)) {
            return (known, false);
        }
        suspects.push(self.series.len());
        self.series.push(series);
        (self.series.len() - 1, true)
    }
}

/// A fixed residue that behaves as a random one.
fn point(name: &str) -> Integer {
    Integer::from_digits(&Sha256::digest(name)[..15], rug::integer::Order::Lsf)
}

/// Fractions modulo the prime 2^127 - 1.
#[derive(Clone)]
struct Residue(Integer, Integer);

const PRIME: u128 = (1 << 127) - 1;

impl Residue {
    fn new(top: Integer, bottom: Integer) -> Self {
        Self(top.rem_euc(PRIME), bottom.rem_euc(PRIME))
    }

    fn whole(value: impl Into<Integer>) -> Self {
        Self::new(value.into(), 1.into())
    }

    fn plus(self, other: &Self) -> Self {
        Self::new(self.0 * &other.1 + &other.0 * &self.1, self.1 * &other.1)
    }

    /// `self * base^exponent`.
    fn times(self, base: &Self, exponent: i32) -> Self {
        let (top, bottom) = if exponent < 0 { (&base.1, &base.0) } else { (&base.0, &base.1) };
        (0..exponent.abs()).fold(self, |product, _| Self::new(product.0 * top, product.1 * bottom))
    }
}

/// A hash of the exact first terms. Those of a late start are too long, and do not count.
fn first_terms(written: &Written) -> u128 {
    let term = |k| Formula::of_constant(&written.body.with_values(&[("k", k)])).unwrap_or_default();
    let count = if written.start.abs() <= limits::HARMONIC_SHIFT { 3 } else { 0 };
    let terms = (written.start..written.start + count)
        .map(|k| term(k).terms().map(|(m, c)| (m.clone(), c.clone())).collect());
    point(&format!("{:?}", terms.collect::<Vec<BTreeMap<_, _>>>())).to_u128_wrapping()
}

impl Series {
    /// The term number j of the series, evaluated at an arbitrary j modulo a large prime,
    /// with each H(a j, r) and (-1)^j as a further unknown.
    ///
    /// Series with the same terms share it, however they are factored, shifted or split.
    /// Two that differ may share it too, such as those that differ by the factor 2^127.
    pub fn fingerprint(&self) -> u128 {
        if let Some(written) = self.written().filter(|written| !self.is_plain() || written.stride > 1) {
            return first_terms(written);
        }
        let j = point("index");
        let terms = self.summand().terms().iter().map(|term| self.term_at(term, &j));
        let Residue(top, bottom) = terms.fold(Residue::whole(0), |sum, term| sum.plus(&term));
        let inverse = bottom.invert(&PRIME.into()).unwrap_or_default();
        (top * inverse).rem_euc(PRIME).to_u128_wrapping()
    }

    /// One term at k = start + j.
    fn term_at(&self, term: &Term, j: &Integer) -> Residue {
        let mut value = rational_at(&term.rational, &Integer::from(j + self.start()));
        if term.product.alternating {
            let sign = point("sign") * term.product.sign_at(self.start());
            value = value.times(&Residue::whole(sign), 1);
        }
        for (h, power) in &term.product.harmonics {
            let in_j = Harmonic { shift: h.argument(self.start()), ..*h };
            value = value.times(&harmonic_at(in_j, j), *power as i32);
        }
        value
    }
}

fn rational_at(rational: &RationalFn, k: &Integer) -> Residue {
    let (top, bottom) = rational.scale().clone().into_numer_denom();
    let mut value = Residue::new(top, bottom);
    for (factor, exponent) in rational.factors() {
        let horner = |sum: Integer, c: &rug::Rational| (sum * k + c.numer()).rem_euc(PRIME);
        let at_k = factor.coefficients().iter().rev().fold(Integer::new(), horner);
        value = value.times(&Residue::whole(at_k), *exponent);
    }
    value
}

/// H(a j + b, r) is the unknown H(a j, r), plus or minus the fractions 1/(a j + i)^r between the two.
fn harmonic_at(h: Harmonic, j: &Integer) -> Residue {
    let (sign, offsets) = h.offsets();
    let mut value = Residue::whole(point(&format!("H {} {}", h.step, h.order)));
    for i in offsets {
        let base = Residue::whole(Integer::from(j * h.step) + i);
        value = value.plus(&Residue::whole(sign).times(&base, -(h.order as i32)));
    }
    value
}
