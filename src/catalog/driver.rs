//! The parallel driver: first the blocks of terms that sums share, then the sums.

use super::store::{Place, Store, hash};
use super::sums::{GeneralSum, Row};
use super::{Catalog, Entry, Title, saved_sum};
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::base::parallel;
use crate::base::progress::Progress;
use crate::direct::{Job, Kernel, StatedTerms, Terms};
use crate::numeric::Ball;
use crate::solve::{self, Evaluation, Status};
use rayon::prelude::*;
use std::cell::LazyCell;
use std::collections::HashSet;
use std::ops::Range;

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
    pub(super) heads: Option<StatedTerms>,
    /// For each sum, its key in the saved work.
    pub(super) keys: Vec<u128>,
    /// For each sum, its record there.
    results: Vec<Option<Place>>,
    pub tally: Tally,
}

impl<'a> Build<'a> {
    /// Plans the work, and refuses a number of terms that is too small for some sum. With `reuse`, saved blocks may steer it.
    pub fn plan(catalog: &'a Catalog, store: &'a Store, reuse: bool) -> Result<Self> {
        let saved = LazyCell::new(|| store.load(|_| true).records);
        let is_saved = |jobs: &[Job]| {
            reuse
                && !saved.is_empty()
                && jobs.iter().flat_map(Job::keys).any(|key| saved.contains_key(&hash(&key)))
        };
        let heads = match catalog.terms {
            Terms::Count(count) => {
                let all = parallel::try_map(&Vec::from_iter(0..catalog.sums.len()), |&i| catalog.numeric(i))?;
                Some(StatedTerms::plan(
                    &all.iter().map(|numeric| numeric.series()).collect::<Vec<_>>(),
                    count,
                    catalog.settings.bits(),
                    &is_saved,
                )?)
            }
            Terms::Auto => None,
        };
        let common = |family| format!("sum 1 {} {}", catalog.settings_of(family).key(), catalog.terms);
        let common: Vec<String> = (0..catalog.families.len()).map(common).collect();
        let keys = catalog
            .sums
            .par_iter()
            .map(|sum| hash(&format!("{} {}", common[sum.family], sum.name)))
            .collect();
        Ok(Self {
            catalog,
            store,
            heads,
            keys,
            results: vec![None; catalog.sums.len()],
            tally: Tally::default(),
        })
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
        let usable = |&i: &usize| {
            let place = saved.records.get(&self.keys[i])?;
            let status = saved_sum::status(&self.store.read([place]).ok()?[0], self.catalog, i)?;
            (keep_failed || status != Status::Failed).then(|| (i, place.clone()))
        };
        for (i, place) in sums.par_iter().filter_map(usable).collect::<Vec<_>>() {
            self.results[i] = Some(place);
            self.tally.sums_reused += 1;
        }
        self.tally.damaged = saved.damaged;
    }

    /// The blocks of terms that the unfinished ones among `sums` need.
    pub fn blocks_for(&self, sums: &[usize]) -> Vec<usize> {
        let chosen = self.unfinished(sums).into_iter();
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
        let read = |key| {
            self.store.read([saved.records.get(&key)?]).ok()?[0]
                .split(';')
                .map(Ball::from_text)
                .collect::<Option<Vec<_>>>()
        };
        let is_missing =
            |&block: &usize| keys(block).find_map(read).map(|balls| heads.set_result(block, balls)).is_none();
        let missing: Vec<usize> = blocks.par_iter().copied().filter(is_missing).collect();
        self.tally.blocks_reused += blocks.len() - missing.len();
        missing
    }

    pub fn compute_blocks(&mut self, blocks: &[usize], kernel: Kernel) -> Result<()> {
        let Some(StatedTerms { heads, .. }) = &self.heads else { return Ok(()) };
        let progress = Progress::new("blocks of terms", blocks.len());
        parallel::try_map(&heads.bundled(blocks.iter().copied()), |bundle| {
            // A block without a result makes its sums fail, and no others.
            for (block, balls) in contained(|| Ok(heads.run(bundle, kernel))).unwrap_or_default() {
                let payload = balls.iter().map(Ball::to_text).collect::<Vec<_>>().join(";");
                self.store.save(hash(&heads.jobs()[block].keys()[0]), &payload)?;
                heads.set_result(block, balls);
                progress.step();
            }
            Ok(())
        })?;
        self.tally.blocks_computed += blocks.len();
        Ok(())
    }

    /// Solves the unfinished ones among `sums`. Their blocks must be there.
    pub fn compute_sums(&mut self, sums: &[usize]) -> Result<()> {
        let sums = self.unfinished(sums);
        let progress = Progress::new("sums", sums.len());
        let results = parallel::try_map(&sums, |&i| {
            let numeric = self.catalog.numeric(i)?;
            let settings = &self.catalog.settings_of(self.catalog.sums[i].family);
            let result =
                solve::solve(numeric.quantity(), settings, || match (&self.heads, numeric.series()) {
                    (Some(heads), Some(series)) => Ok(heads.direct(i, series)),
                    _ => numeric.quantity().to_accuracy(settings.bits()),
                });
            self.store.save(self.keys[i], &saved_sum::write(&result)).inspect(|_| progress.step())
        })?;
        self.tally.sums_computed += sums.len();
        sums.into_iter().zip(results).for_each(|(i, result)| self.results[i] = Some(result));
        Ok(())
    }

    /// Processor seconds for `blocks` and the unfinished sums, by the cost models.
    pub fn estimate(&self, blocks: &[usize], kernel: Kernel) -> f64 {
        let heads = self.heads.iter().flat_map(|StatedTerms { heads, .. }| {
            heads.bundled(blocks.iter().copied()).into_iter().map(|bundle| heads.cost(&bundle, kernel))
        });
        let sums = self.unfinished(&self.everything());
        let each = sums.par_iter().map(|&i| {
            let Ok(numeric) = &self.catalog.numeric(i) else { return 0.0 };
            let own_terms =
                self.heads.as_ref().zip(numeric.series()).map(|(stated, series)| stated.own_cost(i, series));
            let settings = self.catalog.settings_of(self.catalog.sums[i].family);
            solve::cost(numeric.quantity(), &settings) + own_terms.unwrap_or(0.0)
        });
        (heads.sum::<f64>() + each.sum::<f64>()) / 1e9
    }

    /// The results of some finished sums.
    pub fn results(&self, sums: impl IntoIterator<Item = usize>) -> Result<Vec<Evaluation>> {
        let places: Option<Vec<&Place>> = sums.into_iter().map(|i| self.results[i].as_ref()).collect();
        let missing = || Error::invalid("a sum has no result");
        let payloads = self.store.read(places.ok_or_else(missing)?)?;
        payloads.iter().map(|payload| saved_sum::read(payload).ok_or_else(missing)).collect()
    }

    /// Checks the formulas in symbols. That is quick, and is not saved.
    pub fn finished(&self) -> Finished<'_> {
        let check = |each: &GeneralSum| each.sum.confirm(&self.catalog.settings_of(each.family));
        Finished {
            build: self,
            rows: self.catalog.rows(),
            general: self.catalog.general.par_iter().map(check).collect(),
        }
    }
}

/// The rows of a finished build, in the order of the spec. They are read as they are needed.
pub struct Finished<'a> {
    build: &'a Build<'a>,
    rows: Vec<(&'a Title, Row)>,
    general: Vec<Evaluation>,
}

impl Finished<'_> {
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    pub fn has_titles_in_tex(&self) -> bool {
        self.rows.iter().any(|(title, _)| !title.tex.is_empty())
    }

    pub fn read(&self, range: Range<usize>) -> Result<(Vec<Entry>, Vec<Evaluation>)> {
        let rows = &self.rows[range];
        let numbers =
            rows.iter().filter_map(|(_, row)| if let Row::Numeric(i) = row { Some(*i) } else { None });
        let mut numeric = self.build.results(numbers)?.into_iter();
        let row = |(title, row): &(&Title, Row)| {
            let result = if let Row::General(i) = row { self.general[*i].clone() } else { numeric.next()? };
            Some((Entry { family_tex: title.tex.clone(), ..Entry::new(&title.text, &result) }, result))
        };
        Ok(rows.iter().filter_map(row).unzip())
    }
}
