//! The functions with which an integrand is compared near an end, and their suprema.
//!
//! The distance from the end is s = e^-t, or 1/s if the end is at infinity.

use super::number::{Number, sign_of};
use crate::numeric::Mag;
use rug::Rational;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The t with Re t >= `start` >= 1. In a sector |t| is at most 2 Re t, and otherwise t is real.
#[derive(Clone, Copy)]
pub struct Region {
    pub start: f64,
    pub is_a_sector: bool,
}

/// (p, q) for e^(p t) t^q, which grows faster than t.
pub type Fast = (Rational, Rational);

/// e^(-`decay` t) t^`logs`, times exp of a combination of `fast` functions. All coefficients are real.
#[derive(Clone, Debug)]
pub struct Scale {
    pub fast: BTreeMap<Fast, Number>,
    pub decay: Number,
    pub logs: Rational,
}

/// An upper bound of log(e^(-a t) t^j) for real t >= `start`, up to rounding. Its maximum is at t = j/a.
fn log_supremum(a: f64, j: f64, start: f64) -> f64 {
    if a < 0.0 || (a == 0.0 && j > 0.0) {
        return f64::INFINITY;
    }
    let t = if j > 0.0 { start.max(j / a) } else { start };
    j * t.ln() - a * t + 1e-12 * (j.abs() * t.ln() + a * t)
}

/// The same for one fast function over another.
fn log_of_ratio((p, q): &Fast, (r, s): &Fast, start: f64) -> f64 {
    log_supremum(Rational::from(r - p).to_f64(), Rational::from(q - s).to_f64(), start)
}

impl Scale {
    pub fn of(decay: impl Into<Rational>, logs: impl Into<Rational>) -> Self {
        Self { fast: BTreeMap::new(), decay: Number::of(decay), logs: logs.into() }
    }

    pub fn one() -> Self {
        Self::of(0, 0)
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut fast = self.fast.clone();
        for (function, c) in &other.fast {
            let sum = fast.remove(function).map_or_else(|| c.clone(), |own| own.plus(c));
            fast.extend((!sum.is_zero()).then(|| (function.clone(), sum)));
        }
        Self { fast, decay: self.decay.plus(&other.decay), logs: (&self.logs + &other.logs).into() }
    }

    pub fn pow(&self, n: impl Into<Rational>) -> Self {
        let n = n.into();
        Self { logs: self.logs.clone() * &n, ..self.real_power(&Number::of(n)) }
    }

    /// It must have no power of t.
    pub fn real_power(&self, n: &Number) -> Self {
        let fast =
            self.fast.iter().filter(|_| !n.is_zero()).map(|(function, c)| (function.clone(), c.times(n)));
        Self { fast: fast.collect(), decay: self.decay.times(n), logs: Rational::new() }
    }

    /// Whether the two are exactly the same.
    pub fn is(&self, other: &Self) -> bool {
        let is_same = |((f, c), (g, d)): ((&Fast, &Number), (&Fast, &Number))| f == g && c.exact == d.exact;
        self.logs == other.logs
            && self.decay.exact == other.decay.exact
            && self.fast.len() == other.fast.len()
            && self.fast.iter().zip(&other.fast).all(is_same)
    }

    /// Which of the two is larger at the end. No bound relies on this: those come from [`Self::supremum`].
    pub fn compare(&self, other: &Self) -> Ordering {
        if !self.fast.is_empty() || !other.fast.is_empty() {
            let quotient = self.times(&other.pow(-1));
            if let Some((_, c)) = quotient.fast.last_key_value() {
                return c.sign();
            }
        }
        sign_of(&(&other.decay.ball.re - &self.decay.ball.re)).then_with(|| self.logs.cmp(&other.logs))
    }

    /// How it compares with 1.
    pub fn growth(&self) -> Ordering {
        self.compare(&Self::one())
    }

    /// An upper bound of its modulus in the region. A scale with fast functions occurs only for real t.
    pub fn supremum(&self, Region { start, is_a_sector }: Region) -> Mag {
        let (j, (a, _)) = (self.logs.to_f64(), self.decay.range());
        let Some((fastest, c)) = self.fast.last_key_value() else {
            let turning = if is_a_sector { j.max(0.0) * 0.7 } else { 0.0 };
            return Mag::exp(log_supremum(a, j, start) + turning);
        };
        // The rest of the exponent is a share of the fastest function. In it, log t is at most t.
        let t = (Rational::new(), Rational::from(1));
        let others = self.fast.iter().rev().skip(1).map(|(function, c)| (function, c.range().1));
        let mut coefficient = c.range().1;
        for (function, c) in others.chain([(&t, j.max(0.0) - a)]).filter(|(_, c)| *c > 0.0) {
            coefficient += c * log_of_ratio(function, fastest, start).exp() * (1.0 + 1e-9);
        }
        if coefficient > c.range().1 * 1e-3 || c.sign().is_ge() {
            return Mag::INFINITY;
        }
        let least = (-log_of_ratio(&Fast::default(), fastest, start)).min(600.0).exp();
        Mag::exp(coefficient * least * (1.0 - 1e-9))
    }
}
