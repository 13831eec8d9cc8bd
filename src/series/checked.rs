//! A sum that is known to be well defined and to converge.

use super::reading::integer_poles;
use super::{Rewriting, Summand, convergence};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, check};
use crate::formula::Formula;
use crate::numeric::Ball;
use crate::syntax::Expr;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The sum of `summand` from k = `start` to infinity, and the head of `written`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series {
    summand: Summand,
    start: i64,
    written: Option<Arc<Written>>,
}

/// The value of a real constant that a user wrote, at a working precision.
pub type ValueOf = fn(&Expr, u32) -> Result<Ball>;

/// A sum with extra factors, as the user wrote it.
#[derive(Debug)]
pub struct Written {
    pub body: Expr,
    pub start: i64,
    /// How many of its terms make one of the series.
    pub stride: u64,
    /// The total of its terms before the series starts.
    pub head: Formula,
    pub value: ValueOf,
    /// What the summand has in the place of each entangled sum.
    pub rewritings: Vec<Rewriting>,
}

impl PartialEq for Written {
    fn eq(&self, other: &Self) -> bool {
        self.start == other.start && self.body == other.body
    }
}

impl Eq for Written {}

impl Hash for Written {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.start, &self.body).hash(state);
    }
}

impl Series {
    /// A series of plain terms. Refuses one that diverges, has a pole in its range, or is past a limit.
    /// `index` is the letter used in messages.
    pub fn new(summand: Summand, start: i64, index: char) -> Result<Self> {
        check("the distance of the start from 0", start.unsigned_abs(), limits::START as u64)?;
        summand.check_size(limits::POLE)?;
        let series = Self { summand, start, written: None };
        convergence::check(&series.summand, index)?;
        let poles = series.poles_in_range();
        match (poles.iter().min(), poles.iter().max()) {
            (Some(&pole), Some(last)) => Err(Error::PoleInRange { index, pole, from: last + 1 }),
            _ => Ok(series),
        }
    }

    /// The same series, with a summand that has the same values and no new pole in the range.
    pub(super) fn spelled_as(&self, summand: Summand) -> Self {
        Self { summand, start: self.start, written: self.written.clone() }
    }

    fn poles_in_range(&self) -> Vec<i64> {
        let mut poles: Vec<i64> = integer_poles(&self.summand).collect();
        // H(n) is infinite at every negative n.
        for h in self.summand.harmonics().filter(|h| h.argument(self.start) < 0) {
            poles.extend([self.start, (-h.shift - 1).div_euclid(h.step.into())]);
        }
        poles.retain(|&pole| pole >= self.start);
        poles
    }

    /// A series that was written with extra factors. The caller must have proved that it converges.
    pub(super) fn unchecked(summand: Summand, start: i64, written: Written) -> Self {
        Self { summand, start, written: Some(written.into()) }
    }

    pub fn written(&self) -> Option<&Written> {
        self.written.as_deref()
    }

    /// Whether it is the sum of plain terms and nothing else, as the fast paths need.
    pub fn is_plain(&self) -> bool {
        self.written().is_none_or(|written| written.head.is_zero() && self.summand.is_plain())
    }

    pub fn summand(&self) -> &Summand {
        &self.summand
    }

    /// Where [`Self::summand`] starts.
    pub fn start(&self) -> i64 {
        self.start
    }

    /// Where [`Self::body`] starts.
    pub fn first_index(&self) -> i64 {
        self.written().map_or(self.start, |written| written.start)
    }

    /// The summand as a catalog prints it, in the index `k`.
    pub fn body(&self) -> Expr {
        self.written().map_or_else(|| self.summand.to_expr(), |written| written.body.clone())
    }

    pub fn text(&self) -> String {
        format!("{:#}", self.body())
    }

    pub fn to_expr(&self) -> Expr {
        self.body().summed("k", Expr::number(self.first_index()), None)
    }

    pub fn reach_log2(&self) -> f64 {
        self.summand.reach_log2()
    }
}
