//! Cutting the legs into intervals, each with a Gauss-Legendre rule whose error is small enough.
//!
//! If |f| <= M on the disc of radius R about [-1,1], then the rule with n nodes is off by at most
//! 64 M/(15 (r^2 - 1) r^(2n-2)), where r = R + sqrt(R^2 - 1) (Trefethen, SIAM Review 50, theorem 4.5).

use super::leg::{End, Leg};
use crate::base::error::Error;
use crate::numeric::{Ball, Complex, Disc, Mag};
use rug::Rational;
use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// The values of R that are tried, in eighths.
const RADII: [u32; 9] = [12, 16, 21, 28, 40, 64, 128, 512, 4096];
/// A sector is entered this far past its tip, so that there is room for discs.
const ROOM: u32 = 3;
/// In a sector, a disc about u may have this radius over u.
const OPENING: f64 = 0.866;
/// An interval that is this many bits narrower than its distance from the end is taken to hold a singular point.
const NARROWEST: i64 = 150;
/// 2^u must stay far within MPFR's range.
const FARTHEST: u32 = 1 << 24;
/// The most intervals that are looked at, besides a few for each bit.
const MOST_INTERVALS: u32 = 30_000;

/// An interval of s, or of u.
#[derive(Clone)]
pub struct Interval {
    pub leg: usize,
    pub is_in_u: bool,
    pub centre: Rational,
    pub half: Rational,
}

/// An interval with its rule. `size` bounds the integral of |f|, and `stiffness` its change when all nodes move by `half`.
pub struct Piece {
    pub interval: Interval,
    pub degree: u32,
    pub size: Mag,
    pub stiffness: Mag,
}

pub struct Plan {
    pub pieces: Vec<Piece>,
    /// The error of all rules, and all that is left out.
    pub error: Mag,
    /// What is allowed for one piece.
    pub tolerance: Mag,
}

/// Why there is no plan.
pub enum Halt {
    /// The integrand is singular at this point, which the caller has recognised.
    At(crate::syntax::Expr),
    Fault(Error),
}

enum Part {
    Interval(Interval),
    /// All of a leg past this u.
    Tail(usize, u32),
}

/// A part with a bound of its integral. The largest is taken first, and of unbounded ones the latest.
struct Waiting {
    size: Mag,
    number: u32,
    part: Part,
}

impl Ord for Waiting {
    fn cmp(&self, other: &Self) -> Ordering {
        self.size.partial_cmp(&other.size).unwrap_or(Ordering::Equal).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Waiting {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Waiting {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Waiting {}

impl Interval {
    fn new(leg: usize, is_in_u: bool, a: Rational, b: Rational) -> Self {
        Self { leg, is_in_u, half: Rational::from(&b - &a).abs() / 2u32, centre: (a + b) / 2u32 }
    }

    fn halves(&self) -> [Self; 2] {
        let half = self.half.clone() / 2u32;
        [1, -1].map(|side| Self {
            centre: half.clone() * side + &self.centre,
            half: half.clone(),
            ..self.clone()
        })
    }

    fn width(&self) -> Mag {
        Mag::of_rational(&self.half).shift(1)
    }

    /// How many bits it is narrower than its distance from 0.
    fn narrowness(&self) -> i64 {
        Mag::of_rational(&self.centre).exponent() - self.width().exponent()
    }
}

/// Recognises a singular point near x, within a distance.
pub type Recogniser<'a> = &'a dyn Fn(f64, f64) -> Option<crate::syntax::Expr>;

struct Planner<'a> {
    legs: &'a [(Leg, Option<End>)],
    prec: u32,
    recognise: Recogniser<'a>,
    waiting: BinaryHeap<Waiting>,
    count: u32,
    plan: Plan,
}

/// A plan with an error of about 2^-`prec` of the integral of |f|. A leg without an end is analytic there.
pub fn make(legs: &[(Leg, Option<End>)], prec: u32, recognise: Recogniser) -> Result<Plan, Halt> {
    let plan = Plan { pieces: Vec::new(), error: Mag::ZERO, tolerance: Mag::ZERO };
    let mut planner = Planner { legs, prec, recognise, waiting: BinaryHeap::new(), count: 0, plan };
    for (number, (leg, end)) in legs.iter().enumerate() {
        let Some(end) = end else {
            planner.push(Part::Interval(Interval::new(number, false, 0.into(), 1.into())));
            continue;
        };
        let last = end.first + if end.is_a_sector { ROOM } else { 0 };
        for interval in (0..last).map(|u| octave(number, leg, u)) {
            // The tail may come first, and cannot be sampled.
            planner.sample(&interval)?;
            planner.push(Part::Interval(interval));
        }
        planner.push(Part::Tail(number, last));
    }
    while let Some(Waiting { size, part, .. }) = planner.waiting.pop() {
        match part {
            _ if size <= planner.plan.tolerance => planner.plan.error += size,
            Part::Tail(leg, u) => planner.extend(leg, u)?,
            Part::Interval(interval) => planner.settle(interval, size)?,
        }
    }
    Ok(planner.plan)
}

/// The s from 2^u to 2^(u+1), or their inverses.
fn octave(number: usize, leg: &Leg, u: u32) -> Interval {
    let s = |u: u32| if leg.is_infinite { Rational::from(1) << u } else { Rational::from(1) >> u };
    Interval::new(number, false, s(u), s(u + 1))
}

impl Planner<'_> {
    fn push(&mut self, part: Part) {
        let size = match &part {
            Part::Interval(interval) => self.bound(interval, 8) * interval.width(),
            Part::Tail(leg, u) => self.legs[*leg].1.as_ref().map_or(Mag::ZERO, |end| end.tail((*u).into())),
        };
        self.count += 1;
        self.waiting.push(Waiting { size, number: self.count, part });
    }

    /// The disc about an interval of s, with enough bits to tell its points from each other and from the end.
    fn disc(&self, interval: &Interval, eighths: u32) -> Disc {
        let depth = Mag::of_rational(&interval.centre).exponent().abs() + interval.narrowness().max(0);
        let centre = Ball::of(&interval.centre, (depth as u32 + 48).next_multiple_of(64));
        Disc::around(
            Complex::from(centre),
            (Mag::of_rational(&interval.half) * Mag::of(f64::from(eighths))).shift(-3),
        )
    }

    /// A bound of the integrand on the disc whose R is so many eighths. It is infinite unless that is analytic.
    fn bound(&self, interval: &Interval, eighths: u32) -> Mag {
        let (leg, end) = &self.legs[interval.leg];
        let Some(end) = end.as_ref().filter(|_| interval.is_in_u) else {
            return leg
                .integrand
                .on(&self.disc(interval, eighths))
                .map_or(Mag::INFINITY, |value| value.upper());
        };
        let (centre, radius) = (interval.centre.to_f64(), interval.half.to_f64() * f64::from(eighths) / 8.0);
        let is_inside = centre - radius >= f64::from(end.first) && radius <= OPENING * centre;
        if is_inside { end.bound(centre - radius) } else { Mag::INFINITY }
    }

    /// Takes the next interval off a tail.
    fn extend(&mut self, number: usize, u: u32) -> Result<(), Halt> {
        let (leg, Some(end)) = &self.legs[number] else { return Ok(()) };
        if u > FARTHEST || self.is_exhausted() {
            return Err(Halt::Fault(Error::Limit(format!(
                "the integral converges too slowly at {}",
                leg.place()
            ))));
        }
        let next = if end.is_a_sector { (3 * u - 2 * end.first).min(2 * u) } else { u + 1 };
        let interval = if end.is_a_sector {
            Interval::new(number, true, u.into(), next.into())
        } else {
            octave(number, leg, u)
        };
        self.push(Part::Interval(interval));
        self.push(Part::Tail(number, next));
        Ok(())
    }

    fn is_exhausted(&self) -> bool {
        self.count > MOST_INTERVALS + 16 * self.prec
    }

    /// The value at the centre shows how large the integral may be, and so what error will do.
    fn sample(&mut self, interval: &Interval) -> Result<(), Halt> {
        let leg = &self.legs[interval.leg].0;
        if interval.is_in_u {
            return Ok(());
        }
        match leg.integrand.on(&self.disc(interval, 0)) {
            Ok(value) if value.upper().is_finite() => {
                let tolerance = (value.upper() * interval.width()).shift(-i64::from(self.prec));
                self.plan.tolerance = self.plan.tolerance.max(tolerance);
            }
            Err(obstruction) if obstruction.is_on_a_cut => {
                return Err(Halt::Fault(leg.not_real(&obstruction, interval.centre.to_f64())));
            }
            _ => {}
        }
        Ok(())
    }

    /// The rule with the fewest nodes that will do, and its error.
    fn best_rule(&self, interval: &Interval, size: Mag) -> Option<(Piece, Mag)> {
        // Few sizes of rules are used, since their nodes take long to find.
        let step = 2 * (self.prec / 64).max(2);
        let mut best: Option<(f64, Piece, Mag)> = None;
        for eighths in RADII {
            let radius = f64::from(eighths) / 8.0;
            let (bound, r) =
                (self.bound(interval, eighths), (radius + (radius * radius - 1.0).sqrt()) * (1.0 - 1e-12));
            let first = bound * Mag::of_rational(&interval.half) * Mag::of(64.0 / 15.0 / (r * r - 1.0));
            let needed = 1.0 + (first.log2() - self.plan.tolerance.log2()).max(0.0) / (2.0 * r.log2());
            if !needed.is_finite()
                || !bound.is_finite()
                || best.as_ref().is_some_and(|(least, ..)| needed >= *least)
            {
                break;
            }
            let degree = (needed.min(1e6).ceil() as u32).next_multiple_of(step);
            let stiffness = bound * interval.width() * Mag::of(1.0 / (radius - 1.0));
            let piece = Piece { interval: interval.clone(), degree, size, stiffness };
            best = Some((needed, piece, first * Mag::of(1.0 / r).pow(2 * degree - 2)));
        }
        best.filter(|(needed, ..)| *needed <= f64::from(self.prec / 3 + 8))
            .map(|(_, piece, error)| (piece, error))
    }

    /// Gives an interval a rule, or else cuts it in two.
    fn settle(&mut self, interval: Interval, size: Mag) -> Result<(), Halt> {
        self.sample(&interval)?;
        if !size.is_finite() {
            self.look_for_a_singular_point(&interval)?;
        } else if let Some((piece, error)) = self.best_rule(&interval, size) {
            self.plan.pieces.push(piece);
            self.plan.error += error;
            return Ok(());
        }
        if self.is_exhausted() {
            let why =
                "the integrand varies too fast, or cancels too far, to be integrated with a proved bound";
            return Err(Halt::Fault(Error::Limit(why.into())));
        }
        interval.halves().into_iter().for_each(|half| self.push(Part::Interval(half)));
        Ok(())
    }

    fn look_for_a_singular_point(&self, interval: &Interval) -> Result<(), Halt> {
        let (leg, narrowness) = (&self.legs[interval.leg].0, interval.narrowness());
        if narrowness < 6 || narrowness % 3 != 0 || interval.is_in_u {
            return Ok(());
        }
        // Discs overestimate, so they may fail some way from the point.
        let s = interval.centre.to_f64();
        let (x, share) = (leg.point(s), 2f64.powi(2 - narrowness.min(80) as i32 / 2));
        if let Some(point) = (self.recognise)(x, (leg.point(s * (1.0 + share)) - x).abs()) {
            return Err(Halt::At(point));
        }
        if narrowness < NARROWEST {
            return Ok(());
        }
        let variable = &leg.variable;
        let why = format!(
            "the integrand has a pole or another singular point near {variable} = {x:.6}, inside the range"
        );
        Err(Halt::Fault(Error::invalid(why)))
    }
}
