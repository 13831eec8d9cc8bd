//! Li_n, psi and Gamma of a germ.

use super::arithmetic::{Expander, Germ, Outcome, Split, Trouble};
use super::elementary::{WITHIN_ONE, inverse_factorial};
use super::number::Number;
use crate::formula::Formula;
use crate::numeric::{Disc, Mag, bernoulli};
use crate::syntax::{Constant, Expr, Func};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

/// The most steps of the recurrence that lead away from a pole.
const FARTHEST_POLE: i32 = 100;

/// A size and a radius for Cauchy's estimate of the Taylor coefficients. `on` gives the values on a disc of a radius.
fn cauchy(on: impl Fn(Mag) -> Option<Disc>) -> Outcome<(Mag, Mag)> {
    let bound = |radius: Mag| Some((on(radius)?.upper(), radius)).filter(|(size, _)| size.is_finite());
    (1..100).map(|halvings| Mag::pow2(-halvings)).find_map(bound).ok_or(Trouble::Unknown)
}

fn is_a_pole(c: &Number) -> bool {
    c.exact.as_rational().is_some_and(|c| c.is_integer() && *c <= 0 && *c > -FARTHEST_POLE)
}

impl Expander {
    /// Away from 0 and infinity, Li_n(c e^m) is the sum of Li_(n-k)(c) m^k/k!.
    pub fn polylog(&self, n: u32, g: &Germ) -> Outcome<Germ> {
        if g.grows() {
            return self.by_inversion(n, g);
        }
        let Split { constant: c, small, .. } = self.split(g)?;
        if c.is_zero() {
            let coefficient = |k: u32| Ok(Number::of((u32::from(k > 0), Integer::from(k.max(1)).pow(n))));
            return self.series(&small, WITHIN_ONE, coefficient);
        }
        let m = self.log(&self.plus(&small.times_number(&c.recip()), 1)?)?;
        if c.exact == Formula::constant(1) {
            return self.polylog_near_one(n, &m);
        }
        if c.is_real() && c.plus(&Number::of(-1)).sign().is_gt() {
            return Err(Trouble::OnACut);
        }
        let bound = cauchy(|r| Disc::around(c.ball.clone(), (c.ball.upper() * r).shift(1)).polylog(n))?;
        let derivative = |k: u32| self.at_constant(Func::Polylog, i64::from(n) - i64::from(k), &c);
        self.series(&m, bound, |k| Ok(derivative(k)?.times(&inverse_factorial(k))))
    }

    /// In the place of the pole of zeta stands m^(n-1) (H_(n-1) - log(-m))/(n-1)!.
    fn polylog_near_one(&self, n: u32, m: &Germ) -> Outcome<Germ> {
        let coefficient = |k: u32| {
            let s = Expr::number(i64::from(n) - i64::from(k));
            let value = if k + 1 == n {
                Expr::Call(Func::Harmonic, vec![Expr::number(k)])
            } else {
                Expr::Call(Func::Zeta, vec![s])
            };
            Ok(self.number(&value)?.times(&inverse_factorial(k)))
        };
        let regular = self.series(m, (Mag::pow2(1), Mag::ONE), coefficient)?;
        let singular = self.times(&self.pow(m, n - 1)?, &self.log(&m.negated())?)?;
        self.sum([regular, singular.times_number(&inverse_factorial(n - 1).negated())])
    }

    /// Li_n(g) + (-1)^n Li_n(1/g) is twice the sum over even j of Li_j(-1) log(-g)^(n-j)/(n-j)!.
    fn by_inversion(&self, n: u32, g: &Germ) -> Outcome<Germ> {
        let log = self.log(&g.negated())?;
        let mirror = self.polylog(n, &self.recip(g)?)?;
        let mut parts = vec![if n % 2 == 1 { mirror } else { mirror.negated() }];
        for j in (0..=n).step_by(2) {
            let value = self.at_constant(Func::Polylog, j.into(), &Number::of(-1))?;
            let coefficient = value.times(&Number::of(2)).times(&inverse_factorial(n - j));
            parts.push(self.pow(&log, n - j)?.times_number(&coefficient));
        }
        self.sum(parts)
    }

    pub fn psi(&self, q: u32, g: &Germ) -> Outcome<Germ> {
        let sign = if q % 2 == 1 { 1 } else { -1 };
        if g.grows() {
            let series = self.stirling(g, q as i32)?.times_number(&Number::of(sign));
            return if q == 0 { self.sum([self.log(g)?, series]) } else { Ok(series) };
        }
        let Split { constant: c, small, .. } = self.split(g)?;
        if is_a_pole(&c) {
            let pole = self.pow(&self.recip(g)?, q + 1)?;
            let factor = Number::of(Integer::factorial(q).complete() * sign);
            return self.sum([self.psi(q, &self.plus(g, 1)?)?, pole.times_number(&factor)]);
        }
        let bound = cauchy(|r| Disc::around(c.ball.clone(), r).psi(q))?;
        self.series(&small, bound, |k| {
            Ok(self.at_constant(Func::Psi, (q + k).into(), &c)?.times(&inverse_factorial(k)))
        })
    }

    /// Near c it is Gamma(c) times exp of the sum of psi(k-1,c) h^k/k!.
    pub fn gamma(&self, g: &Germ) -> Outcome<Germ> {
        if g.grows() {
            let series = self.stirling(g, -1)?;
            let two_pi = Expr::number(2).times(Expr::Const(Constant::Pi));
            let constant = self.number(&Expr::Call(Func::Log, vec![two_pi]).over(Expr::number(2)))?;
            let main = self.times(&self.plus(g, (-1, 2))?, &self.log(g)?)?;
            return self.exp(&self.sum([main, g.negated(), constant.into(), series])?);
        }
        let Split { constant: c, small, .. } = self.split(g)?;
        if is_a_pole(&c) {
            return self.times(&self.gamma(&self.plus(g, 1)?)?, &self.recip(g)?);
        }
        let bound = cauchy(|r| Disc::around(c.ball.clone(), r).psi(0))?;
        let coefficient = |k: u32| match k {
            0 => Ok(Number::of(0)),
            _ => Ok(self.at_constant(Func::Psi, (k - 1).into(), &c)?.times(&inverse_factorial(k))),
        };
        let value = self.number(&Expr::Call(Func::Gamma, vec![c.exact.to_expr()]))?;
        Ok(self.exp(&self.series(&small, bound, coefficient)?)?.times_number(&value))
    }

    /// The sum of B_m (m+q-1)!/(m! g^(m+q)) over m + q >= 1, with B_1 = 1/2. It is the series of psi(q,g), and for q = -1
    /// that of log Gamma(g). For g > 0, the first term that is left out bounds the error.
    fn stirling(&self, g: &Germ, q: i32) -> Outcome<Germ> {
        self.keep_to_real_t()?;
        if !self.is_real || self.leading(g)?.coefficient.sign().is_le() {
            return Err(Trouble::Unknown);
        }
        let coefficient = |power: i32| match u32::try_from(power - q) {
            Ok(m) if power > 0 => {
                let factorials =
                    (Integer::factorial(power as u32 - 1).complete(), Integer::factorial(m).complete());
                bernoulli::polynomial(m, Rational::ONE) * Rational::from(factorials)
            }
            _ => Rational::new(),
        };
        let count = q + 2 * self.length as i32;
        let coefficients = (0..count).map(|power| Number::of(coefficient(power))).collect();
        self.polynomial(&self.recip(g)?, coefficients, Mag::of_rational(&coefficient(count)))
    }
}
