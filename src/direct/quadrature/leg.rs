//! The part of a range that lies towards one end, and how the integrand behaves at that end.

use super::germ::{self, Germ, Region, Scale, Trouble};
use super::integrand::{Integrand, Obstruction, ValueOf};
use crate::base::error::{Error, Result};
use crate::numeric::{Ball, Complex, Disc, Mag};
use crate::syntax::{Expr, Func};
use std::f64::consts::LN_2;

/// The numbers of terms that germs are given in turn, while terms cancel.
const LENGTHS: [usize; 5] = [2, 4, 7, 12, 20];
/// A germ holds from the distance 2^-n on, for an n up to this.
const LATEST_GERM: u32 = 1024;
/// A later germ costs more intervals before it, so its bound must be better by this many bits.
const WORTHWHILE_BITS: i64 = 12;
/// No letter that is typed has this name.
const VARIABLE: &str = "#s";

/// The points `base` + `step` s, for s in (0,1], or for s from 1 to infinity.
pub struct Leg {
    pub base: Expr,
    pub step: Expr,
    pub is_infinite: bool,
    /// The integrand as a function of s.
    pub integrand: Integrand,
    /// The letter that the user chose.
    pub variable: String,
}

/// The integrand at the end of a leg, as a function of t = u log 2, where s is 2^-u or 2^u.
pub struct End {
    pub germ: Germ,
    /// The least u for which the germ holds.
    pub first: u32,
    pub is_a_sector: bool,
    pub oscillates: bool,
    /// |ds/dt|.
    measure: Scale,
}

impl End {
    fn region(&self, u: f64) -> Region {
        Region { start: u * LN_2 * (1.0 - 1e-12), is_a_sector: self.is_a_sector }
    }

    /// A bound of |f ds/dt| for Re u from `u` on.
    pub fn bound(&self, u: f64) -> Mag {
        self.germ.supremum(&self.measure, self.region(u))
    }

    /// A bound of the integral from `u` to the end. That of 1/t^2 is 1/t.
    pub fn tail(&self, u: f64) -> Mag {
        let region = Region { is_a_sector: false, ..self.region(u) };
        self.germ.supremum(&self.measure.times(&Scale::of(0, 2)), region) * Mag::of(1.0 / region.start)
    }

    /// The size of |f ds/dt|, unless that is zero.
    fn scale(&self) -> Option<Scale> {
        Some(self.germ.largest()?.times(&self.measure))
    }

    /// Whether |f ds/dt| falls like a power of the distance, or faster.
    pub fn falls(&self) -> bool {
        self.scale().is_none_or(|scale| Scale { logs: 0.into(), ..scale }.growth().is_lt())
    }

    pub fn falls_faster_than_a_power(&self) -> bool {
        self.falls()
            && self.scale().is_none_or(|scale| !scale.fast.is_empty() || scale.decay.range().0 > 100.0)
    }

    /// Whether the first term of the germ is there, and cannot be zero.
    pub fn has_a_leading_term(&self) -> bool {
        self.germ.terms.first().is_some_and(|(_, c)| !c.ball.lower().is_zero())
    }

    /// Whether the leading term alone makes the integral infinite.
    pub fn diverges(&self) -> bool {
        let is_too_large =
            |scale: Scale| scale.is(&Scale::of(0, -1)) || scale.compare(&Scale::of(0, -1)).is_gt();
        let is_decided =
            |scale: &Scale| !scale.fast.is_empty() || scale.decay.is_zero() || scale.decay.sign().is_ne();
        self.has_a_leading_term() && self.scale().filter(is_decided).is_some_and(is_too_large)
    }
}

impl Leg {
    pub fn new(
        body: &Expr,
        variable: &str,
        (base, step): (Expr, Expr),
        is_infinite: bool,
        value: ValueOf,
    ) -> Result<Self> {
        let x = Expr::Add(vec![base.clone(), step.clone().times(Expr::var(VARIABLE))]).simplified_in_order();
        let integrand = Integrand::new(&body.with(variable, &x), VARIABLE, value)?;
        Ok(Self { base, step, is_infinite, integrand, variable: variable.into() })
    }

    /// The point with this s, roughly.
    pub fn point(&self, s: f64) -> f64 {
        let value = |expr| (self.integrand.value)(expr, 64).map_or(f64::NAN, |x| x.re.mid().to_f64());
        value(&self.base) + value(&self.step) * s
    }

    /// Its end, as in `x = 1`.
    pub fn place(&self) -> String {
        match self.is_infinite {
            true if self.point(1.0) < self.point(0.0) => "-infinity".into(),
            true => "infinity".into(),
            false => format!("{} = {:#}", self.variable, self.base),
        }
    }

    pub fn is_analytic_at_its_end(&self) -> bool {
        let near = Disc::around(Complex::from(Ball::zero(128)), Mag::pow2(-60));
        !self.is_infinite && self.integrand.on(&near).is_ok_and(|value| value.upper().is_finite())
    }

    /// The error for a function that is taken on its cut at this s.
    pub fn not_real(&self, obstruction: &Obstruction, s: f64) -> Error {
        let name = match &self.integrand.texts[obstruction.step] {
            Expr::Call(func, _) => func.name(),
            _ => "a fractional power".into(),
        };
        let (x, point) = (&self.variable, self.point(s));
        Error::unsupported(format!(
            "an integral that takes {name} on its branch cut, as at {x} = {point:.4},"
        ))
    }

    /// The germ with `length` terms that holds from the least u on, in a sector if there is one.
    fn end_with(&self, length: usize, least: u32) -> std::result::Result<End, Trouble> {
        let decay = if self.is_infinite { -1 } else { 1 };
        let measure = Scale::of(decay, 0);
        let mut end =
            End { germ: Germ::default(), first: least, is_a_sector: true, oscillates: false, measure };
        loop {
            match germ::of(&self.integrand, decay, end.region(end.first.into()), length) {
                Ok((germ, oscillates)) => return Ok(End { germ, oscillates, ..end }),
                Err(Trouble::OnlyReal) if end.is_a_sector => end.is_a_sector = false,
                Err(Trouble::TooWide) if end.first < LATEST_GERM => end.first += end.first / 2,
                Err(trouble) => return Err(trouble),
            }
        }
    }

    /// The germ from a later u on, as long as that gives a far better bound. It does beside a power such as x^100.
    fn sharpened(&self, mut end: End, length: usize) -> End {
        while let Ok(later) = self.end_with(length, 2 * end.first) {
            let u = f64::from(later.first);
            if later.first > LATEST_GERM
                || !later.falls()
                || later.bound(u).shift(WORTHWHILE_BITS) >= end.bound(u)
            {
                break;
            }
            end = later;
        }
        end
    }

    /// A germ from u = `least` >= 2 on, with as many terms as it takes to see that the integral converges, or to see a
    /// leading term.
    pub fn end(&self, least: u32) -> Result<End> {
        let mut trouble = Trouble::TooShort;
        for length in LENGTHS {
            match self.end_with(length, least) {
                Ok(end) if end.falls() => return Ok(self.sharpened(end, length)),
                Ok(end) if end.oscillates || !end.germ.terms.is_empty() => return Ok(end),
                Ok(_) | Err(Trouble::TooShort) => {}
                Err(other) => {
                    trouble = other;
                    break;
                }
            }
        }
        let place = self.place();
        Err(Error::unsupported(match trouble {
            Trouble::OnACut => format!("an integral that takes a function on its branch cut, near {place},"),
            _ => format!("an integral whose integrand could not be bounded near {place}"),
        }))
    }

    /// How the integrand behaves at the end, as in `1/x`.
    pub fn behaviour(&self, end: &End) -> String {
        let Some(scale) = end.germ.largest().filter(|scale| scale.fast.is_empty()) else {
            return "grows faster than any power".into();
        };
        let (x, base) = (Expr::var(&self.variable), self.base.clone());
        let distance = match (self.is_infinite, self.point(1.0) < self.point(0.0)) {
            (true, is_leftward) => {
                if is_leftward {
                    x.negated()
                } else {
                    x
                }
            }
            (false, true) => base.minus(x),
            (false, false) => x.minus(base),
        };
        let power = scale.decay.exact.scaled(if self.is_infinite { -1 } else { 1 }).to_expr();
        let log = Expr::Call(Func::Log, vec![distance.clone()]).raised(Expr::number(&scale.logs));
        format!("is of the size of {:#}", distance.raised(power).times(log).simplified_in_order())
    }
}
