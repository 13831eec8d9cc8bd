//! Sums with a stated number of terms. Plain ones share [`LongHeads`]; each of the others is walked alone.

use super::head::LongHeads;
use super::{Direct, Job, recurrences, to_accuracy};
use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::numeric::precision::rung;
use crate::series::Series;

/// Nanoseconds for one factor of a term with extra factors: a fixed part, and one for the limbs to the power 1.6.
const STEP_COST: (f64, f64) = (250.0, 4.0);

enum Member {
    /// With its number among the long heads.
    Shared(usize),
    /// With its automatic sum, which tells the precision.
    Alone(Direct),
    /// An integral, which has no terms.
    Absent,
}

pub struct StatedTerms {
    pub heads: LongHeads,
    members: Vec<Member>,
    count: u64,
}

/// Whether the series is a plain one with the terms that were written.
fn is_shared(series: &Series) -> bool {
    series.is_plain() && series.written().is_none_or(|written| written.stride == 1)
}

impl StatedTerms {
    /// Plans `count` terms of each series, for `bits` correct bits, and refuses too few.
    pub fn plan(
        all: &[Option<&Series>],
        count: u64,
        bits: u32,
        is_saved: &dyn Fn(&[Job]) -> bool,
    ) -> Result<Self> {
        let automatic = parallel::try_map(all, |series| {
            let Some(series) = series else { return Ok(None) };
            let direct = (!is_shared(series)).then(|| to_accuracy(series, bits)).transpose()?;
            match direct.as_ref().map(|direct| direct.terms).filter(|&enough| enough > count) {
                Some(enough) => {
                    let why = format!(
                        "{count} terms are too few for the digits; use --terms auto, or at least {enough}"
                    );
                    Err(Error::invalid(why).at(series.text()))
                }
                None => Ok(direct),
            }
        })?;
        let (mut shared, mut members) = (Vec::new(), Vec::new());
        for (series, direct) in all.iter().zip(automatic) {
            let Some(series) = series else {
                members.push(Member::Absent);
                continue;
            };
            members.push(direct.map_or(Member::Shared(shared.len()), Member::Alone));
            shared.extend(is_shared(series).then_some(*series));
        }
        Ok(Self { heads: LongHeads::plan(&shared, count, bits, is_saved)?, members, count })
    }

    /// The numbers of the shared jobs that the chosen series need, in order.
    pub fn jobs_for(&self, chosen: impl Iterator<Item = usize>) -> Vec<usize> {
        self.heads.jobs_for(chosen.filter_map(|i| match self.members[i] {
            Member::Shared(number) => Some(number),
            Member::Alone(_) | Member::Absent => None,
        }))
    }

    /// Nanoseconds for the terms that series number `i` walks alone, roughly.
    pub fn own_cost(&self, i: usize, series: &Series) -> f64 {
        let (Member::Alone(automatic), false) =
            (&self.members[i], recurrences::is_geometric(series.summand()))
        else {
            return 0.0;
        };
        let bodies = series.summand().terms().iter().flat_map(|term| term.with_bodies());
        let factors = bodies.map(|term| term.factors().len() + 1).sum::<usize>() as f64;
        let steps = self.count / series.written().map_or(1, |written| written.stride);
        steps as f64 * factors * (STEP_COST.0 + STEP_COST.1 * (f64::from(automatic.prec) / 64.0).powf(1.6))
    }

    /// The direct sum of series number `i`. Its shared jobs must have their results.
    pub fn direct(&self, i: usize, series: &Series) -> Direct {
        match (&self.members[i], series.written()) {
            (Member::Shared(number), _) => self.heads.direct(*number, series),
            (Member::Alone(automatic), Some(written)) if !recurrences::is_geometric(series.summand()) => {
                recurrences::sum(series, written, self.count, rung(automatic.prec + self.count.ilog2()))
            }
            (Member::Absent, _) => unreachable!("an integral has no direct sum"),
            (Member::Alone(automatic), _) => {
                Direct { is_cut_short: automatic.terms < self.count, ..automatic.clone() }
            }
        }
    }
}
