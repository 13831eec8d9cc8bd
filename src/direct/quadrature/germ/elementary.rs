//! Elementary functions of a germ.

use super::arithmetic::{Expander, Germ, Leading, Outcome, Split, Trouble};
use super::number::Number;
use super::scale::{Fast, Scale};
use crate::formula::{Atom, Formula, cos_and_sin};
use crate::numeric::Mag;
use crate::syntax::{Expr, Func};
use rug::{Complete, Integer, Rational};

/// Coefficients of at most 1, in the unit disc.
pub const WITHIN_ONE: (Mag, Mag) = (Mag::ONE, Mag::ONE);
/// Where e^-y has no scale of its own, it is compared with this power of 1/y.
const STEEPNESS: u32 = 256;

pub fn inverse_factorial(k: u32) -> Number {
    Number::of((1, Integer::factorial(k).complete()))
}

fn sign(k: u32) -> i32 {
    if k.is_multiple_of(2) { 1 } else { -1 }
}

impl Expander {
    pub fn recip(&self, g: &Germ) -> Outcome<Germ> {
        let Leading { scale, coefficient, small } = self.leading(g)?;
        let series = self.series(&small, WITHIN_ONE, |k| Ok(Number::of(sign(k))))?;
        Ok(series.times_term(&scale.pow(-1), &coefficient.recip()))
    }

    pub fn abs(&self, g: &Germ) -> Outcome<Germ> {
        Ok(if self.leading(g)?.coefficient.sign().is_lt() { g.negated() } else { g.clone() })
    }

    /// The logarithm of the leading coefficient. The factor 1 + `small` turns it by at most pi/6, and must not carry
    /// it across the cut.
    fn log_of_coefficient(&self, c: &Number) -> Outcome<Number> {
        if c.sign().is_le() && c.ball.imaginary().lower() < c.ball.re.upper() {
            return Err(if c.is_real() { Trouble::OnACut } else { Trouble::Unknown });
        }
        self.with_ball(
            c.exact.logarithm().unwrap_or_else(|| Formula::call(Func::Log, vec![c.exact.to_expr()])),
        )
    }

    /// Of log t only a bound is kept. With |arg t| <= pi/3, it is below 3 |t|^(1/4).
    pub fn log(&self, g: &Germ) -> Outcome<Germ> {
        let Leading { scale, coefficient, small } = self.leading(g)?;
        let mut parts = vec![
            self.log_of_coefficient(&coefficient)?.into(),
            self.series(&small, WITHIN_ONE, |k| Ok(Number::of((-sign(k) * i32::from(k > 0), k.max(1)))))?,
            Germ::term(Scale::of(0, 1), scale.decay.negated()),
        ];
        if scale.logs != 0 {
            parts.push(Germ::bounded(Scale::of(0, (1, 4)), Mag::of_rational(&scale.logs) * Mag::of(3.0)));
        }
        parts.extend(scale.fast.into_iter().map(|((p, q), c)| Germ::term(Scale::of(-p, q), c)));
        self.sum(parts)
    }

    /// With r = 1/max(1,|n|), binomial(n,k) is at most 1/r^k.
    pub fn real_power(&self, g: &Germ, n: &Number) -> Outcome<Germ> {
        let Leading { scale, coefficient, small } = self.leading(g)?;
        let scale = match n.exact.as_rational() {
            Some(n) => scale.pow(n),
            None if scale.logs == 0 && n.is_real() => scale.real_power(n),
            None => return self.exp(&self.log(g)?.times_number(n)),
        };
        let binomial = |k: u32| {
            let factors = (0..k).map(|i| n.plus(&Number::of(-i64::from(i))));
            Ok(factors.fold(inverse_factorial(k), |product, factor| product.times(&factor)))
        };
        let radius = Mag::ONE.over(n.ball.upper()).lowered().min(Mag::ONE);
        let power = self.with_ball(self.log_of_coefficient(&coefficient)?.times(n).exact.exponential())?;
        Ok(self.series(&small, (Mag::ONE, radius), binomial)?.times_term(&scale, &power))
    }

    pub fn exp(&self, g: &Germ) -> Outcome<Germ> {
        match self.exp_in_scales(g) {
            Err(trouble @ (Trouble::TooShort | Trouble::Unknown)) => self.steep_exp(g, trouble),
            outcome => outcome,
        }
    }

    /// The terms that grow go to the exponent of the scale. Their imaginary parts leave only a bound.
    fn exp_in_scales(&self, g: &Germ) -> Outcome<Germ> {
        let Split { large, constant, small } = self.split(g)?;
        let (mut scale, mut oscillates) = (Scale::one(), false);
        for (own, c) in large {
            let rate =
                own.decay.exact.as_rational().filter(|_| own.fast.is_empty()).ok_or(Trouble::Unknown)?;
            let function: Fast = (-rate.clone(), own.logs);
            let real_part = match c.is_real() {
                true => c.clone(),
                false if c.exact.atoms().all(|atom| !matches!(atom, Atom::Other(_) | Atom::Inverse(_))) => {
                    self.with_ball(c.exact.real_part())?
                }
                false => return Err(Trouble::Unknown),
            };
            let t = (Rational::new(), Rational::from(1));
            if function != t || !c.is_real() {
                self.keep_to_real_t()?;
            }
            oscillates |= !c.is_real();
            self.oscillates.set(self.oscillates.get() || (oscillates && function > t));
            match function.cmp(&t) {
                std::cmp::Ordering::Less => return Err(Trouble::Unknown),
                std::cmp::Ordering::Equal => scale.decay = real_part.negated(),
                _ => scale.fast.extend((!real_part.is_zero()).then_some((function, real_part))),
            }
        }
        let series = self.series(&small, (Mag::pow2(1), Mag::pow2(1)), |k| Ok(inverse_factorial(k)))?;
        let series = series.times_number(&self.with_ball(constant.exact.exponential())?);
        if oscillates {
            return Ok(Germ::bounded(scale, series.supremum(&Scale::one(), self.region)));
        }
        Ok(series.times_term(&scale, &Number::of(1)))
    }

    /// If g is below -c S/2 for a scale S that grows like a power at least, then e^g is at most (2 n/(e c S))^n.
    fn steep_exp(&self, g: &Germ, otherwise: Trouble) -> Outcome<Germ> {
        let is_steep =
            |(scale, c): &(Scale, Number)| scale.compare(&Scale::of(0, 1000)).is_gt() && c.sign().is_lt();
        if !self.is_real || !g.terms.first().is_some_and(is_steep) {
            return Err(otherwise);
        }
        self.keep_to_real_t()?;
        let Leading { scale, coefficient, .. } = self.leading(g)?;
        let size = Mag::of(0.74 * f64::from(STEEPNESS)).over(coefficient.ball.lower()).pow(STEEPNESS);
        Ok(Germ::bounded(scale.pow(-i64::from(STEEPNESS)), size))
    }

    /// The derivative of the cosine of that order.
    pub fn wave(&self, g: &Germ, order: u32) -> Outcome<Germ> {
        if g.grows() {
            self.keep_to_real_t()?;
            if !self.is_real {
                return Err(Trouble::Unknown);
            }
            let is_fast = g.largest().is_some_and(|scale| scale.compare(&Scale::of(0, 1)).is_gt());
            self.oscillates.set(self.oscillates.get() || is_fast);
            return Ok(Germ::bounded(Scale::one(), Mag::ONE));
        }
        let Split { constant, small, .. } = self.split(g)?;
        let [cos, sin] = cos_and_sin(&constant.exact).map(|value| self.with_ball(value));
        let (cos, sin) = (cos?, sin?);
        let size = (cos.ball.upper() + sin.ball.upper()).shift(1);
        let derivatives = [cos.clone(), sin.negated(), cos.negated(), sin];
        self.series(&small, (size, Mag::pow2(1)), |k| {
            Ok(derivatives[((k + order) % 4) as usize].times(&inverse_factorial(k)))
        })
    }

    /// For a large g it is pi/2 - atan(1/g), with the sign of g. Near c it is atan(c) + atan((g - c)/(1 + c g)).
    pub fn atan(&self, g: &Germ) -> Outcome<Germ> {
        let near_zero = |h: &Germ| {
            self.series(h, WITHIN_ONE, |k| Ok(Number::of((sign(k / 2) * (k % 2) as i32, k.max(1)))))
        };
        if g.grows() {
            let c = Some(self.leading(g)?.coefficient).filter(Number::is_real).ok_or(Trouble::Unknown)?;
            let right_angle = self.with_ball(Formula::from(Atom::Pi).scaled((c.sign() as i32, 2)))?;
            return self.sum([right_angle.into(), near_zero(&self.recip(g)?)?.negated()]);
        }
        let Split { constant, small, .. } = self.split(g)?;
        if constant.is_zero() {
            return near_zero(&small);
        }
        if !constant.is_real() {
            return Err(Trouble::Unknown);
        }
        let divisor = self.recip(&self.plus(&g.times_number(&constant), 1)?)?;
        self.sum([
            self.with_ball(constant.exact.arctangent())?.into(),
            near_zero(&self.times(&small, &divisor)?)?,
        ])
    }

    /// The value of a function of an order and a constant.
    pub fn at_constant(&self, func: Func, order: i64, c: &Number) -> Outcome<Number> {
        self.number(&Expr::Call(func, vec![Expr::number(order), c.exact.to_expr()]))
    }
}
