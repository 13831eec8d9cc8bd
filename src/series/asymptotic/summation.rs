//! The indefinite sum of an expansion, by solving its difference equation order by order.
//!
//! With h the growth, G(k) h(k) - G(k-1) h(k-1) must be F(k) h(k). Taylor's series gives G(k-1), and
//! the residual of the truncated G bounds the error. `docs/method/direct.md` has the bound.

use super::{Coefficient, Growth, Piece};
use crate::numeric::Mag;
use rug::Rational;
use rug::ops::Pow;

/// The terms of Taylor's series fall fast, and are shortened after this many steps.
const TRIM_EVERY: i32 = 16;
/// In an expansion of this length the columns are shortened too, with these bits to spare.
const LONG: usize = 200;
const SPARE_BITS: i64 = 64;

/// s p - p', for a polynomial p in l, times `factor`.
fn lowered<C: Coefficient>(p: &[C], s: &Rational, factor: &Rational) -> Vec<C> {
    let own = Rational::from(s * factor);
    let coefficient = |j: usize| {
        let mut c = p[j].scaled(&own);
        p.get(j + 1).iter().for_each(|above| c.add(&above.scaled(&-(factor.clone() * (j + 1)))));
        c
    };
    (0..p.len()).map(coefficient).collect()
}

/// The p with s p - p' = `target`. For s = 0 its constant is 0, and the last entry of `target` must be.
fn raised<C: Coefficient>(target: &[C], s: &Rational, zero: &C) -> Vec<C> {
    let mut p = vec![zero.clone(); target.len()];
    for j in (0..target.len()).rev() {
        if *s != 0 {
            let mut sum = target[j].clone();
            p.get(j + 1).iter().for_each(|above| sum.add(&above.scaled(&(j + 1).into())));
            p[j] = sum.scaled(&s.clone().recip());
        } else if j > 0 {
            p[j] = target[j - 1].scaled(&(-1, j).into());
        }
    }
    p
}

fn scaled<C: Coefficient>(p: &[C], factor: Rational) -> Vec<C> {
    p.iter().map(|c| c.scaled(&factor)).collect()
}

/// (1 + 1/N)^power, and 1 for a negative power.
fn slack(point: i64, power: i32) -> Mag {
    Mag::of_rational(&(point + 1, point).into()).pow(power.max(0) as u32)
}

/// A further factor z^(k-N) of the growth, with z on the unit circle, and neither 1 nor -1.
pub struct Turn<'a, C> {
    /// 1/z.
    pub inverse: C,
    /// One over a coefficient.
    pub reciprocal: &'a dyn Fn(&C) -> C,
}

impl<C: Coefficient> Turn<'_, C> {
    /// What a column is multiplied by to cancel it, where h(k-1)/h(k) is `back` u^g / z.
    fn gain(&self, back: &Rational, g: i32) -> C {
        let mut leading = self.inverse.scaled(&-back.clone());
        if g == 0 {
            leading.add(&self.inverse.times(&(self.reciprocal)(&self.inverse)));
        }
        (self.reciprocal)(&leading)
    }
}

fn times<C: Coefficient>(p: &[C], factor: &C) -> Vec<C> {
    p.iter().map(|c| c.times(factor)).collect()
}

/// An addition costs as many bits as the column has. Column n of a sum of powers u^s will be about as large as its own terms,
/// or as (s+1) ... (s+n)/N^n times the `largest`. No bound rests on that estimate.
fn shorten_the_later_columns<C: Coefficient>(terms: &mut Piece<C>, largest: Mag, point: i64) {
    let (sizes, mut from_the_first) = (terms.sizes(), largest);
    for n in (1..sizes.len()).filter(|_| largest.is_finite() && !largest.is_zero()) {
        from_the_first = from_the_first * Mag::of((n as f64 + f64::from(terms.low.abs())) / point as f64);
        let size = sizes[n - 1..].iter().copied().fold(from_the_first, Mag::max);
        terms
            .rows
            .iter_mut()
            .for_each(|row| row[n].trim(largest.exponent() - size.exponent() - SPARE_BITS, &terms.zero));
    }
}

/// A sum of `terms` up to k, less some constant. Cost: half the square of the length, for each logarithm.
pub fn summed<C: Coefficient>(terms: Piece<C>, growth: &Growth, point: i64) -> Piece<C> {
    summed_with_a_turn(terms, growth, point, None)
}

/// The same for terms that may also turn. Those must not grow like a factorial.
pub fn summed_with_a_turn<C: Coefficient>(
    terms: Piece<C>,
    growth: &Growth,
    point: i64,
    turn: Option<&Turn<C>>,
) -> Piece<C> {
    let (g, is_power) = (growth.factorials, growth.is_power() && turn.is_none());
    let gains_a_log = is_power && growth.fraction == 0 && terms.low <= 1;
    let count = terms.rows.len() + usize::from(gains_a_log);
    let mut residual = terms.with_rows(count);
    // h(k-1)/h(k) is this times u^g.
    let back = (Rational::from(point).pow(g) * &growth.ratio).recip();
    // How many powers of u the sum has more than its terms.
    let lag = if is_power { -1 } else { (-g).max(0) };
    let (length, zero) = (residual.length(), residual.zero.clone());
    let mut sum = Piece {
        low: residual.low + lag.min(0),
        rows: vec![vec![zero.clone(); length]; count],
        rest: Mag::ZERO,
        zero,
    };

    let gain = turn.map(|turn| turn.gain(&back, g));
    let largest = residual.sizes().into_iter().fold(Mag::ZERO, Mag::max);
    if is_power && length >= LONG {
        shorten_the_later_columns(&mut residual, largest, point);
    }
    for n in 0..length {
        let (power, column) = (residual.low + n as i32 + lag, residual.column(n));
        let s = growth.fraction.clone() + power;
        // The p for which G = u^power p(l) cancels this column. For a power of k, G(k) - G(k-1) leads with the
        // derivative. Otherwise it leads with G (1 - back), or with whichever of the two terms is larger.
        let p = match (&gain, g) {
            (Some(gain), _) => times(&column, gain),
            _ if is_power => raised(&scaled(&column, (-point).into()), &s, &sum.zero),
            (_, 0) => scaled(&column, (-back.clone() + 1u32).recip()),
            (_, ..0) => scaled(&column, -back.clone().recip()),
            _ => column,
        };
        sum.add_column(n + lag.max(0) as usize, &p);
        if lag > 0 {
            residual.add_column(n + lag as usize, &scaled(&p, (-1).into()));
        }
        // What G(k-1) h(k-1) adds to the later columns, term by term of Taylor's series.
        let mut taylor = scaled(&p, back.clone());
        if let Some(turn) = turn {
            taylor = times(&taylor, &turn.inverse);
        }
        for m in 0.. {
            let at = n as i32 + lag + g + m;
            if at >= length as i32 {
                residual.rest += taylor.iter().map(C::size).sum::<Mag>() * slack(point, power + m + 1);
                break;
            }
            if at > n as i32 {
                residual.add_column(at as usize, &taylor);
            }
            if m % TRIM_EVERY == 0 {
                let fewer = largest.exponent() - taylor.iter().map(C::size).sum::<Mag>().exponent();
                taylor.iter_mut().for_each(|c| c.trim(fewer, &sum.zero));
            }
            taylor = lowered(&taylor, &(s.clone() + m), &(1, point * i64::from(m + 1)).into());
        }
    }
    let (top, factor) = residual_sum(growth, &back, residual.top(), count as i32 - 1, point);
    let mut sum = sum.truncated(top);
    sum.rest += residual.rest * factor;
    sum
}

/// (t, c), such that the sum of h u^top (1 + l)^logs is at most c h u^t (1 + l)^logs. It runs from
/// k + 1 to infinity, or from N + 1 to k if h grows.
fn residual_sum(growth: &Growth, back: &Rational, top: i32, logs: i32, point: i64) -> (i32, Mag) {
    let geometric = |ratio: Mag| Mag::ONE.over(Mag::ONE.minus_down(ratio));
    match growth.pace().cmp(&crate::series::steady()) {
        std::cmp::Ordering::Greater => (top, geometric(Mag::of_rational(back) * slack(point, top + 1))),
        std::cmp::Ordering::Less => {
            let ratio = Mag::of_rational(&back.clone().recip()) * slack(point, logs - top);
            (top, ratio * geometric(ratio))
        }
        _ if top > logs + 1 => (top - 1, Mag::of_rational(&(point, top - logs - 1).into())),
        _ => (top - 1, Mag::INFINITY),
    }
}
