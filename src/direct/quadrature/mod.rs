//! The value of an integral, with a proved bound, from its integrand as it was typed.
//!
//! Start at [`integral`]. `docs/method/quadrature.md` proves the bounds.
//!
//! | File | Does |
//! | --- | --- |
//! | `integrand` | Evaluates the integrand on a disc |
//! | `leg`, `germ/` | Take half of the range, and bound the integrand at its end |
//! | `plan`, `rule` | Choose intervals and Gauss-Legendre rules, and apply them |
//! | `points` | Finds where to cut the range, if the integrand is singular inside it |
//! | `waves` | Turns the path of an integrand that oscillates to infinity |

mod germ;
mod integrand;
mod leg;
mod plan;
mod points;
mod rule;
mod waves;

use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::formula::Formula;
use crate::numeric::{Ball, Complex, Disc};
use crate::syntax::{Definite, Expr};
use integrand::{Integrand, ValueOf};
use leg::{End, Leg};
use plan::Halt;

/// The most singular points inside one range.
const MOST_CUTS: usize = 200;
/// Covers the errors of some thousand intervals.
const GUARD_BITS: u32 = 12;

#[derive(Clone)]
pub struct Quadrature {
    pub value: Complex,
    /// The number of points at which the integrand was taken.
    pub nodes: u64,
}

/// The error is about 2^-`prec` of the integral of |f|. `value` gives the constants of the integrand.
pub fn integral(integral: &Definite, prec: u32, value: ValueOf) -> Result<Quadrature> {
    let Expr::Integral(tidy) = Expr::from(integral.clone()).with_constants_named() else {
        unreachable!("it stays one")
    };
    for limit in tidy.limits() {
        let ball = value(limit, 128)?;
        if !ball.is_finite() || !ball.imaginary().is_exact_zero() {
            return Err(Error::unsupported(format!(
                "an integral with the limit {limit:#}, which is no real number,"
            )));
        }
    }
    let is_real = Integrand::new(&tidy.body, &tidy.variable, value)?.is_real;
    let mut work = Work { prec: prec.max(64) + GUARD_BITS, value, cuts: Vec::new(), nodes: 0 };
    let sum = work.over(&tidy)?;
    let centre = sum.centre();
    let value =
        if is_real { centre.re.clone().into() } else { Complex::new(centre.re.clone(), centre.imaginary()) };
    Ok(Quadrature { value: value.widen(sum.radius()), nodes: work.nodes })
}

struct Work {
    prec: u32,
    value: ValueOf,
    /// The singular points at which the range has been cut.
    cuts: Vec<Expr>,
    nodes: u64,
}

impl Work {
    fn total(&mut self, parts: &[Definite]) -> Result<Disc> {
        parts.iter().try_fold(Disc::integer(0, self.prec), |sum, part| Ok(sum.plus(&self.over(part)?)))
    }

    fn cut_at(&mut self, point: Expr, integral: &Definite) -> Result<Disc> {
        self.cuts.push(point.clone());
        check("the number of singular points in the range of an integral", self.cuts.len(), MOST_CUTS)?;
        let before = Definite { upper: Some(point.clone()), ..integral.clone() };
        self.total(&[before, Definite { lower: Some(point), ..integral.clone() }])
    }

    /// The two legs of a range, unless it is a single point. The integral over each is to be multiplied by the first step.
    fn legs(&self, integral: &Definite) -> Result<Vec<Leg>> {
        let leg = |base: &Expr, step: &Expr, is_infinite| {
            Leg::new(
                &integral.body,
                &integral.variable,
                (base.clone(), step.clone()),
                is_infinite,
                self.value,
            )
        };
        match (&integral.lower, &integral.upper) {
            (Some(a), Some(b)) => {
                let half = Formula::of_constant(&b.clone().minus(a.clone()))?.scaled((1, 2));
                if half.is_zero() {
                    return Ok(Vec::new());
                }
                Ok(vec![leg(a, &half.to_expr(), false)?, leg(b, &half.scaled(-1).to_expr(), false)?])
            }
            (Some(a), None) => {
                [false, true].into_iter().map(|is_far| leg(a, &Expr::number(1), is_far)).collect()
            }
            (None, Some(b)) => {
                [false, true].into_iter().map(|is_far| leg(b, &Expr::number(-1), is_far)).collect()
            }
            (None, None) => Ok(Vec::new()),
        }
    }

    fn over(&mut self, integral: &Definite) -> Result<Disc> {
        if integral.limits().next().is_none() {
            return self.cut_at(Expr::number(0), integral);
        }
        let mut legs = Vec::new();
        for leg in self.legs(integral)? {
            let end = (!leg.is_analytic_at_its_end()).then(|| leg.end(2)).transpose()?;
            match &end {
                Some(end) if end.oscillates && !end.falls_faster_than_a_power() && !end.diverges() => {
                    return self.with_waves(integral, &leg);
                }
                Some(end) if !end.falls() => return Err(self.divergence(&leg, end)),
                _ => legs.push((leg, end)),
            }
        }
        let whole = Integrand::new(&integral.body, &integral.variable, self.value)?;
        let recognise =
            |x, distance| points::singular_near(&whole, x, distance, |point| self.is_inside(point, integral));
        let plan = match plan::make(&legs, self.prec, &recognise) {
            Ok(plan) => plan,
            Err(Halt::At(point)) => return self.cut_at(point, integral),
            Err(Halt::Fault(error)) => return Err(error),
        };
        let mut sum = Disc::around(Complex::integer(0, self.prec), plan.error);
        for piece in &plan.pieces {
            sum = sum.plus(&rule::apply(piece, &legs[piece.interval.leg].0, plan.tolerance, self.prec));
            self.nodes += u64::from(piece.degree);
        }
        Ok(match legs.first() {
            Some((first, _)) if integral.limits().count() == 2 => {
                sum.times(&(self.value)(&first.step, self.prec)?.into())
            }
            _ => sum,
        })
    }

    fn with_waves(&mut self, integral: &Definite, leg: &Leg) -> Result<Disc> {
        match (&integral.lower, &integral.upper) {
            _ if !leg.is_infinite => {
                Err(Error::unsupported(format!("an integral that oscillates without end at {}", leg.place())))
            }
            (Some(lower), _) => self.total(&waves::turned(integral, lower, self.value)?),
            (None, upper) => {
                let x = &integral.variable;
                let mirrored = integral.of(integral.body.with(x, &Expr::var(x).negated()));
                self.over(&Definite { lower: upper.clone().map(Expr::negated), upper: None, ..mirrored })
            }
        }
    }

    fn is_inside(&self, point: &Expr, integral: &Definite) -> bool {
        let past = |limit: &Option<Expr>, at_infinity: i32| match limit {
            Some(limit) => {
                (self.value)(&point.clone().minus(limit.clone()), 256).map_or(Ball::zero(64), |gap| gap.re)
            }
            None => Ball::of(at_infinity, 64),
        };
        (-(&past(&integral.lower, 1) * &past(&integral.upper, -1))).is_positive()
    }

    /// Why an end at which the integrand does not fall fast enough stops the work.
    fn divergence(&self, leg: &Leg, end: &End) -> Error {
        let (place, behaviour) = (leg.place(), leg.behaviour(end));
        if end.diverges() && !leg.is_infinite && self.cuts.contains(&leg.base) {
            return Error::Undefined(format!(
                "the integrand has a pole at {place}, inside the range; there it {behaviour}"
            ));
        }
        if end.diverges() {
            return Error::Undefined(format!(
                "the integral diverges at {place}, where the integrand {behaviour}"
            ));
        }
        if end.has_a_leading_term() {
            return Error::unsupported(format!(
                "an integral that converges only like a power of a logarithm, at {place},"
            ));
        }
        Error::invalid(format!(
            "the integral converges only if its terms cancel at {place}, and that could be neither proved nor refuted"
        ))
    }
}

#[cfg(test)]
mod tests;
