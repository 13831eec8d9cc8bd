//! Partial fractions in the index, with coefficients in the other letters.

use super::names::{Letters, refusal};
use crate::algebra::{MultiPoly, Quotient};
use crate::base::error::Result;
use crate::base::limits::check;
use crate::syntax::Expr;

/// The degree of a denominator.
const DEGREE: u32 = 40;

/// The sum over p of `coefficients[p - 1]` / (k + t)^p.
#[derive(Clone)]
pub struct Pole {
    pub t: Quotient,
    pub coefficients: Vec<Quotient>,
}

/// Each t for which a factor of the denominator vanishes at k = -t.
pub fn places(rational: &Quotient, letters: &Letters) -> Result<Vec<Quotient>> {
    let below = || rational.factors.iter().filter(|(f, power)| **power < 0 && f.degree(0) > 0);
    let degree = below().map(|(f, power)| f.degree(0) * power.unsigned_abs()).sum();
    check("the degree of a denominator with letters", degree, DEGREE)?;
    let mut places = Vec::<Quotient>::new();
    for (f, _) in below() {
        let whole = || {
            refusal(format!(
                "{:#}, which has no factors linear in {},",
                Expr::sum(letters.terms(f)),
                letters.0[0]
            ))
        };
        for (slope, offset) in f.linear_factors()?.ok_or_else(whole)? {
            let t = match offset.divided(&slope) {
                Some(t) => Quotient::from(&t),
                None => Quotient::from(&offset).over(&(&slope).into())?,
            };
            if !places.iter().any(|known| known.distance_from(&t).is_some_and(|distance| distance == 0)) {
                places.push(t);
            }
        }
    }
    Ok(places)
}

/// The coefficients of f(x - t), by Horner's scheme.
fn taylor(f: &MultiPoly, t: &Quotient) -> Result<Vec<Quotient>> {
    let mut all: Vec<Quotient> = f.coefficients().iter().map(Quotient::from).collect();
    for low in 0..all.len() {
        for i in (low + 1..all.len()).rev() {
            all[i - 1] = all[i - 1].minus(&all[i].times(t))?;
        }
    }
    Ok(all)
}

/// The first `length` coefficients of f^n, by Miller's recurrence. f must not begin with 0.
fn power(f: &[Quotient], n: i32, length: usize) -> Result<Vec<Quotient>> {
    let mut g = vec![f[0].pow(n)?];
    for j in 1..length {
        let term = |i: usize| f[i].times(&g[j - i]).scaled(((n + 1) * i as i32 - j as i32, j));
        let sum = (1..f.len().min(j + 1)).try_fold(Quotient::default(), |sum, i| sum.plus(&term(i)))?;
        g.push(sum.over(&f[0])?);
    }
    Ok(g)
}

/// Each factor of the function is x^m times a series that does not begin with 0, where x is k + t. The product of those
/// series has the coefficients of the pole, from its highest power down.
fn principal_part(rational: &Quotient, t: Quotient) -> Result<Pole> {
    let (mut order, mut units) = (0, Vec::new());
    for (f, &n) in &rational.factors {
        let mut series = taylor(f, &t)?;
        let zeros = series.iter().take_while(|c| c.is_zero()).count();
        order -= zeros as i32 * n;
        units.push((series.split_off(zeros), n));
    }
    let length = order.max(0) as usize;
    let mut all: Vec<_> =
        (0..length).map(|j| Quotient::constant(&rational.scale).scaled(u32::from(j == 0))).collect();
    for (f, n) in units {
        let g = power(&f, n, length)?;
        for j in (0..length).rev() {
            all[j] = (0..=j).try_fold(Quotient::default(), |sum, i| sum.plus(&all[i].times(&g[j - i])))?;
        }
    }
    all.reverse();
    Ok(Pole { t, coefficients: all.iter().map(Quotient::cancelled).collect() })
}

/// The principal parts, which add up to the function if it vanishes at infinity.
pub fn poles(rational: &Quotient, letters: &Letters) -> Result<Vec<Pole>> {
    places(rational, letters)?.into_iter().map(|t| principal_part(rational, t)).collect()
}

impl Pole {
    /// Each power, with its coefficient if that is not zero.
    pub fn powers(&self) -> impl Iterator<Item = (u32, &Quotient)> {
        (1..).zip(&self.coefficients).filter(|(_, c)| !c.is_zero())
    }

    /// Its terms at `k`, which may be the index itself.
    pub fn terms_at(&self, k: &Quotient) -> Result<Vec<Quotient>> {
        let base = self.t.plus(k)?;
        self.powers().map(|(p, c)| Ok(c.times(&base.pow(-(p as i32))?))).collect()
    }

    pub fn scaled(&self, factor: &Quotient) -> Self {
        Self { t: self.t.clone(), coefficients: self.coefficients.iter().map(|c| c.times(factor)).collect() }
    }

    /// The pole with the sign (-1)^(r + p - 1) at each power p.
    pub fn with_signs(&self, r: u32) -> Self {
        let signed = (r..).zip(&self.coefficients).map(|(n, c)| c.scaled(if n % 2 == 0 { 1 } else { -1 }));
        Self { t: self.t.clone(), coefficients: signed.collect() }
    }

    /// Adds itself to a list, in which no two poles have one t.
    pub fn join(self, list: &mut Vec<Self>) -> Result<()> {
        let Some(own) =
            list.iter_mut().find(|own| own.t.distance_from(&self.t).is_some_and(|distance| distance == 0))
        else {
            list.push(self);
            return Ok(());
        };
        own.coefficients.resize(own.coefficients.len().max(self.coefficients.len()), Quotient::default());
        for (sum, c) in own.coefficients.iter_mut().zip(&self.coefficients) {
            *sum = sum.plus(c)?;
        }
        Ok(())
    }
}
