//! The parallel driver: first the blocks of terms that sums share, then the sums.

use super::spec::GeneralSum;
use super::store::{Store, hash};
use super::{Catalog, Title, saved_sum};
use crate::direct::{self, Kernel, StatedTerms, Terms};
use crate::error::Result;
use crate::numeric::Ball;
use crate::panics::contained;
use crate::parallel;
use crate::progress::Progress;
use crate::solve::{self, Evaluation, Status};
use rayon::prelude::*;
use std::collections::HashSet;

/// What a run did, and what it found done.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub sums_computed: usize,
    pub sums_reused: usize,
    pub blocks_computed: usize,
    pub blocks_reused: usize,
    pub damaged: usize,
}

/// A catalog on its way.
pub struct Build<'a> {
    pub catalog: &'a Catalog,
    pub store: &'a Store,
    /// Present if the number of terms is stated.
    heads: Option<StatedTerms>,
    /// For each sum, its key in the saved work.
    pub(super) keys: Vec<u128>,
    pub results: Vec<Option<Evaluation>>,
    pub tally: Tally,
}

impl<'a> Build<'a> {
    /// Plans the work, and refuses a number of terms that is too small for some sum.
    pub fn plan(catalog: &'a Catalog, store: &'a Store) -> Result<Self> {
        let all: Vec<_> = catalog.sums.iter().map(|(_, series)| series).collect();
        let heads = match catalog.terms {
            Terms::Count(count) => Some(StatedTerms::plan(&all, count, catalog.settings.bits())?),
            Terms::Auto => None,
        };
        let common = format!("sum 1 {} {}", catalog.settings.key(), catalog.terms);
        let keys = all
            .par_iter()
            .map(|sum| hash(&format!("{common} {} {}", sum.first_index(), sum.text())))
            .collect();
        Ok(Self { catalog, store, heads, keys, results: vec![None; all.len()], tally: Tally::default() })
    }

    pub fn everything(&self) -> Vec<usize> {
        (0..self.results.len()).collect()
    }

    /// Those of `sums` that have no result yet.
    pub fn unfinished(&self, sums: &[usize]) -> Vec<usize> {
        sums.iter().copied().filter(|&i| self.results[i].is_none()).collect()
    }

    /// Takes the results of `sums` from the saved work. Failed ones count only if `keep_failed`.
    pub fn reuse_sums(&mut self, sums: &[usize], keep_failed: bool) {
        let wanted: HashSet<u128> = sums.iter().map(|&i| self.keys[i]).collect();
        let saved = self.store.load(|key| wanted.contains(key));
        let read = |&i: &usize| {
            let payload = saved.records.get(&self.keys[i])?;
            let result = saved_sum::read(payload, &self.catalog.sums[i].1, &self.catalog.settings)?;
            (keep_failed || result.status != Status::Failed).then_some((i, result))
        };
        for (i, result) in sums.par_iter().filter_map(read).collect::<Vec<_>>() {
            self.results[i] = Some(result);
            self.tally.sums_reused += 1;
        }
        self.tally.damaged = saved.damaged;
    }

    /// The blocks of terms that the unfinished ones among `sums` need.
    pub fn blocks_for(&self, sums: &[usize]) -> Vec<usize> {
        let chosen = self.unfinished(sums).into_iter().map(|i| (i, &self.catalog.sums[i].1));
        self.heads.as_ref().map(|heads| heads.jobs_for(chosen)).unwrap_or_default()
    }

    /// Takes `blocks` from the saved work, and returns those that are not there.
    pub fn reuse_blocks(&mut self, blocks: &[usize]) -> Vec<usize> {
        let Some(StatedTerms { heads, .. }) = self.heads.as_ref().filter(|_| !blocks.is_empty()) else {
            return Vec::new();
        };
        let keys = |block: usize| heads.jobs()[block].keys().into_iter().map(|key| hash(&key));
        let wanted: HashSet<u128> = blocks.iter().flat_map(|&block| keys(block)).collect();
        let saved = self.store.load(|key| wanted.contains(key));
        let read = |key| saved.records.get(&key)?.split(';').map(Ball::from_text).collect::<Option<Vec<_>>>();
        let is_missing =
            |&block: &usize| keys(block).find_map(read).map(|balls| heads.set_result(block, balls)).is_none();
        let missing: Vec<usize> = blocks.par_iter().copied().filter(is_missing).collect();
        self.tally.blocks_reused += blocks.len() - missing.len();
        missing
    }

    pub fn compute_blocks(&mut self, blocks: &[usize], kernel: Kernel) -> Result<()> {
        let Some(StatedTerms { heads, .. }) = &self.heads else { return Ok(()) };
        let progress = Progress::new("blocks of terms", blocks.len());
        parallel::try_map(blocks, |&block| {
            let job = &heads.jobs()[block];
            // A block without a result makes its sums fail, and no others.
            let Ok(balls) = contained(|| Ok(job.run(kernel))) else { return Ok(()) };
            self.store
                .save(hash(&job.keys()[0]), &balls.iter().map(Ball::to_text).collect::<Vec<_>>().join(";"))?;
            heads.set_result(block, balls);
            progress.step();
            Ok(())
        })?;
        self.tally.blocks_computed += blocks.len();
        Ok(())
    }

    /// Solves the unfinished ones among `sums`. Their blocks must be there.
    pub fn compute_sums(&mut self, sums: &[usize]) -> Result<()> {
        let (sums, settings) = (self.unfinished(sums), &self.catalog.settings);
        let progress = Progress::new("sums", sums.len());
        let results = parallel::try_map(&sums, |&i| {
            let series = &self.catalog.sums[i].1;
            let result = solve::solve(series, settings, || match &self.heads {
                Some(heads) => Ok(heads.direct(i, series)),
                None => direct::to_accuracy(series, settings.bits()),
            });
            self.store.save(self.keys[i], &saved_sum::write(&result))?;
            progress.step();
            Ok(result)
        })?;
        self.tally.sums_computed += sums.len();
        sums.into_iter().zip(results).for_each(|(i, result)| self.results[i] = Some(result));
        Ok(())
    }

    /// Processor seconds for `blocks` and the unfinished sums, by the cost models.
    pub fn estimate(&self, blocks: &[usize], kernel: Kernel) -> f64 {
        let heads = self
            .heads
            .iter()
            .flat_map(|stated| blocks.iter().map(|&block| stated.heads.jobs()[block].cost(kernel)));
        let sums = self.unfinished(&self.everything());
        let each = sums.par_iter().map(|&i| {
            let series = &self.catalog.sums[i].1;
            solve::cost(series, &self.catalog.settings)
                + self.heads.as_ref().map_or(0.0, |stated| stated.own_cost(i, series))
        });
        (heads.sum::<f64>() + each.sum::<f64>()) / 1e9
    }

    /// Checks the formulas in symbols. That is quick, and is not saved.
    pub fn check_general(&self) -> Vec<Evaluation> {
        let check =
            |each: &GeneralSum| solve::general::confirm(&each.sum, &each.formula, &self.catalog.settings);
        self.catalog.general.par_iter().map(check).collect()
    }

    /// The finished sums with the titles of their families, in the order of the spec.
    pub fn finished<'b>(&'b self, general: &'b [Evaluation]) -> Vec<(&'b Title, &'b Evaluation)> {
        let title = |family: usize| &self.catalog.families[family];
        let general = self
            .catalog
            .general
            .iter()
            .zip(general)
            .map(|(each, result)| (each.place, title(each.family), result));
        let others = self.catalog.sums.iter().zip(&self.results).enumerate();
        let others = others
            .filter_map(|(place, ((family, _), result))| Some((place, title(*family), result.as_ref()?)));
        let mut all: Vec<_> = general.chain(others).collect();
        all.sort_by_key(|(place, ..)| *place);
        all.into_iter().map(|(_, title, result)| (title, result)).collect()
    }
}
