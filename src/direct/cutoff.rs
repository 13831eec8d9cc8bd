//! Where the head ends and how far the tail is expanded.
//!
//! These are estimates. The error bounds are computed elsewhere, from the numbers that
//! are really used, so a poor choice here costs time and never truth.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::numeric::decimal::Decimal;
use crate::series::{Series, Term};
use std::f64::consts::{PI, TAU};
use std::fmt;
use std::str::FromStr;

/// From this precision on, the tail may be a factorial series. Below it, sums gain more by sharing weights.
const FACTORIAL_BITS: u32 = 2048;

/// How many terms the direct route adds explicitly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Terms {
    /// The cheapest number that gives the digits.
    #[default]
    Auto,
    /// Exactly this many.
    Count(u64),
}

impl FromStr for Terms {
    type Err = Error;

    /// Reads `auto`, `100000000`, `100_000_000`, `1e8` or `10^8`.
    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let plain = text.replace('_', "").replace("**", "^");
        let count = match plain.split_once('^') {
            Some((base, exponent)) => {
                base.parse::<u32>().ok().zip(exponent.parse::<u16>().ok()).map(|(base, exponent)| {
                    rug::Rational::from(rug::Integer::from(rug::Integer::u_pow_u(base, exponent.into())))
                })
            }
            None => Decimal::parse(&plain).map(|number| number.value()),
        };
        match count.filter(|count| count.is_integer() && *count >= 1) {
            Some(count) if count > limits::TERMS => {
                Err(Error::Limit(format!("the number of terms is {text}; the limit is {}", limits::TERMS)))
            }
            Some(count) => Ok(Self::Count(count.numer().to_u64_wrapping())),
            None => Err(Error::invalid(format!(
                "terms must be `auto` or a positive integer such as 1e8, not `{text}`"
            ))),
        }
    }
}

impl fmt::Display for Terms {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Auto => out.write_str("auto"),
            Self::Count(count) => write!(out, "{count}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cutoff {
    /// The first index of the tail.
    pub end: i64,
    /// The tail keeps the powers of 1/k below this.
    pub order: usize,
    /// Powers up to this one may all be of the leading size; the later ones fall off.
    pub flat: usize,
    /// Bits after the point in the tail's series.
    pub bits: u32,
    /// Whether the tail is a factorial series, of about `order` terms.
    pub is_factorial: bool,
}

/// The least n with C(n + count, n) 2^(-n * fall) <= 2^-bits: the length of the series
/// of `count` poles that lie 2^fall times nearer to 0 than the point of expansion.
pub fn pole_order(count: u32, fall: f64, bits: u32) -> usize {
    let (mut size, mut n) = (0.0, 0.0);
    while size > -f64::from(bits) {
        n += 1.0;
        size += ((n + f64::from(count)) / n).log2() - fall;
    }
    n as usize
}

/// The divisions by a word that a step of the factorial series takes, roughly, if the term converges by itself.
fn divisions(term: &Term) -> Option<f64> {
    let harmonics = || term.product.harmonics.iter();
    let links: f64 = harmonics().map(|(_, power)| f64::from((power + 1) * (power + 2) / 2)).product();
    let degree = harmonics().map(|(h, _)| h.step * h.order).max().unwrap_or(0);
    (term.rational.gap() >= term.product.least_gap())
        .then(|| term.rational.side_degree(-1) as f64 + links * f64::from(degree.max(1)))
}

/// What a plan needs to know about a sum.
struct Shape {
    reach: f64,
    poles: u32,
    degree: usize,
    logs: u32,
    factors: u32,
    alternating: bool,
    /// Those of a step of the factorial series, if there is one.
    divisions: Option<f64>,
    /// The highest degree that it divides by.
    widest: u32,
}

impl Shape {
    fn of(series: &Series) -> Self {
        let terms = || series.summand().terms().iter();
        let most = |size: fn(&Term) -> u32| terms().map(size).max().unwrap_or(0);
        Self {
            reach: series.summand().walk_log2().max(0.0),
            poles: most(|term| {
                term.rational.side(-1).map(|(_, power)| power).sum::<u32>() + term.product.weight()
            }),
            degree: most(|term| term.rational.side_degree(-1) as u32) as usize,
            logs: most(|term| term.product.log_power()),
            factors: most(|term| term.product.factor_count()),
            alternating: terms().any(|term| term.product.alternating),
            divisions: terms().map(divisions).sum(),
            widest: most(|term| {
                let increments = term.product.harmonics.keys().map(|h| h.step * h.order);
                increments.fold(term.rational.side_degree(-1) as u32, u32::max)
            }),
        }
    }

    /// The plan for a tail from `end`, if the series get to `prec` bits from there.
    fn plan(&self, end: i64, prec: u32) -> Option<Cutoff> {
        let fall = (end as f64).log2() - self.reach;
        if end < 32 || fall < 1.0 {
            return None;
        }
        // Rounding errors add up over the series and meet weights as large as end * logs!.
        let guard =
            32 + end.ilog2() + 4 * self.logs + (f64::from(self.poles) * (1.0 - fall).exp2() * 2.0) as u32;
        let bits = (prec + guard).next_multiple_of(32);
        // Bernoulli terms: n! / (period * end)^n, by Stirling.
        let scale = (if self.alternating { PI } else { TAU } * end as f64 * 1f64.exp()).log2();
        let enough =
            |n: &usize| (*n as f64 + 0.5) * (*n as f64).log2() - *n as f64 * scale + 2.0 <= -f64::from(bits);
        let bernoulli = (16..=end as usize).step_by(16).find(enough)?;
        let flat = self.degree.next_multiple_of(16);
        let order = flat + bernoulli.max(pole_order(self.poles, fall, bits).next_multiple_of(16));
        (order as i64 <= end).then_some(Cutoff { end, order, flat, bits, is_factorial: false })
    }

    /// The same with a factorial series. Its term n is about 1 / C(end + n, n).
    fn factorial_plan(&self, end: i64, prec: u32) -> Option<Cutoff> {
        let is_far = (end as f64).log2() >= self.reach + f64::from(4 * self.widest).log2();
        let bits = (prec + 32 + end.ilog2() + 4 * self.logs).next_multiple_of(32);
        let gained = |n: f64| n * (1.0 + end as f64 / n).log2() + end as f64 * (1.0 + n / end as f64).log2();
        self.divisions.filter(|_| is_far && prec >= FACTORIAL_BITS)?;
        let order = (64..=8 * end as usize).step_by(64).find(|&n| gained(n as f64) >= f64::from(bits))?;
        Some(Cutoff { end, order, flat: 0, bits, is_factorial: true })
    }

    fn cheapest(&self, plans: impl Iterator<Item = Cutoff>, start: i64) -> Option<Cutoff> {
        plans.min_by(|a, b| self.cost(a, start).total_cmp(&self.cost(b, start)))
    }

    /// Nanoseconds, roughly. The weights of the tail are shared, so they count for a part.
    fn cost(&self, plan: &Cutoff, start: i64) -> f64 {
        let (limbs, order, logs) = (f64::from(plan.bits) / 64.0, plan.order as f64, f64::from(self.logs + 1));
        let product = 40.0 + limbs.powf(1.6) * 2.0;
        let term = 70.0 + 18.0 * limbs + f64::from(self.factors.max(1).ilog2()) * 2.0 * product;
        let head = (plan.end - start) as f64 * term;
        if let Some(divisions) = self.divisions.filter(|_| plan.is_factorial) {
            return head + order * divisions * (100.0 + 4.0 * limbs);
        }
        let series = order * logs * (f64::from(self.poles) * (50.0 + 2.0 * limbs) + product);
        let share = (limbs / 256.0).clamp(0.05, 1.0);
        head + series + share * order * order * logs * (40.0 + limbs / 4.0)
    }
}

/// Ends at rising powers of two, which sums can share.
fn ends(start: i64) -> impl Iterator<Item = i64> {
    let late_start = (start > 4096).then_some(start + 16);
    late_start.into_iter().chain((5..62).map(|bit| 1 << bit).filter(move |&end| end > start))
}

impl Cutoff {
    pub fn cheapest(series: &Series, prec: u32) -> Self {
        let (shape, start) = (Shape::of(series), series.start());
        let usual = ends(start).filter_map(|end| shape.plan(end, prec)).take(9);
        let factorial = ends(start).filter_map(|end| shape.factorial_plan(end, prec)).take(6);
        let best = shape.cheapest(usual.chain(factorial), start);
        best.expect("the limits on poles and digits leave a workable power of two")
    }

    /// The plan for exactly `count` explicit terms.
    pub fn after(series: &Series, count: u64, prec: u32) -> Result<Self> {
        let (shape, start) = (Shape::of(series), series.start());
        let plan = |end| {
            shape.cheapest(shape.plan(end, prec).into_iter().chain(shape.factorial_plan(end, prec)), end)
        };
        plan(start + count as i64).ok_or_else(|| {
            let enough = ends(start).find_map(plan).map_or(0, |plan| plan.end - start);
            Error::invalid(format!(
                "{count} terms are too few: the tail must start well past every pole, and far enough out to \
                 give the digits; use --terms auto, or at least {enough}"
            ))
        })
    }

    /// The estimated cost of the automatic plan, in nanoseconds.
    pub fn estimate(series: &Series, prec: u32) -> f64 {
        Shape::of(series).cost(&Self::cheapest(series, prec), series.start())
    }
}
