//! Deriving a table: the relations become a linear system, whose solution is certified in integers.

use super::columns::Columns;
use super::integrals::word_of_spelling;
use super::reach::known_dimension;
use super::relations::{self, Relation, Source};
use super::table::Table;
use super::words::is_unknown;
use crate::algebra::sparse::{BATCH, Elimination};
use crate::algebra::words::first_lyndon_factor;
use crate::base::error::{Error, Result};
use crate::base::parallel::on_plain_threads;
use crate::base::progress::Progress;
use std::sync::Arc;

/// A table with this many unknowns takes about a second, and shows its progress.
pub const LARGE: usize = 1500;
/// With fewer columns, starting threads takes longer than the work that they share.
const WORTH_THREADS: usize = 400;
/// Relations that are tried past the known dimension. A false one among the others would make them go below it.
const FURTHER_RELATIONS: usize = 100;

/// The shuffle whose last column is this word, if there is one: that of its Lyndon factors up to some place, with the others.
/// The most uneven pair has the fewest terms.
fn shuffle_that_ends_in(letters: &[u8], level: u32) -> Option<Source> {
    let rests = std::iter::successors(Some(letters), |rest| {
        Some(first_lyndon_factor(rest).1).filter(|rest| !rest.is_empty())
    });
    let halves = rests.skip(1).map(|rest| [&letters[..letters.len() - rest.len()], rest]);
    let converges = |half: &&[u8]| half.last() != Some(&0) && is_unknown(&word_of_spelling(half, level));
    let best = halves.filter(|both| both.iter().all(converges)).min_by_key(|[u, v]| u.len().min(v.len()))?;
    Some(Source::Shuffle(best.map(|half| word_of_spelling(half, level))))
}

impl Table {
    /// `lighter` holds the tables of weight 1, 2, ... `relation` multiplies a source out.
    pub fn derive(
        level: u32,
        weight: u32,
        lighter: &[Arc<Self>],
        relation: impl Fn(&Source) -> Relation + Sync,
    ) -> Result<Self> {
        let columns = Columns::new(level, weight, lighter);
        let dimension = known_dimension(level, weight);
        let name = format!("relations of level {level} and weight {weight}");
        let progress = |stage: &str, steps| {
            (columns.count() >= LARGE).then(|| Progress::new(format!("{name}{stage}"), steps))
        };
        let threads = if columns.count() < WORTH_THREADS { 1 } else { rayon::current_num_threads() };
        let rows = |sources: Vec<Source>, progress: Option<Progress>| {
            on_plain_threads(threads, sources, |source| {
                progress.iter().for_each(Progress::step);
                columns.row(relation(&source))
            })
        };

        // Most of these end in columns of their own, and so leave about as many unknowns as there are Lyndon words.
        let regularised = relations::sources(level, weight, weight).take_while(|source| !is_later(source));
        let shuffles = columns.spellings.iter().filter_map(|letters| shuffle_that_ends_in(letters, level));
        let first: Vec<Source> = (regularised.filter(|source| matches!(source, Source::Regularised(_))))
            .chain(shuffles)
            .chain(relations::distributions(level, weight, weight))
            .collect();
        let writing = progress(", written out", first.len());
        let (mut system, left_over) = Elimination::new(columns.count(), rows(first, writing), threads);

        // The others are taken until the known dimension is reached and has withstood some more, or else all of them.
        let later = relations::sources(level, weight, weight).skip_while(|source| !is_later(source));
        let later = batches(later.filter(|source| !matches!(source, Source::Distribution(..))));
        let (solving, mut further) =
            (progress("", system.free_count().saturating_sub(dimension.unwrap_or(0))), 0);
        for batch in batches(left_over.into_iter()).chain(later.map(|sources| rows(sources, None))) {
            if dimension.is_some_and(|dimension| system.free_count() <= dimension) {
                further += batch.len();
            }
            let new = system.insert(batch).iter().flatten().count();
            solving.iter().for_each(|progress| progress.advance(new));
            if further >= FURTHER_RELATIONS {
                break;
            }
        }
        drop(solving);

        // The number of digits is a guess.
        let lifting = progress(", digit by digit", (weight * weight / 6) as usize + 10);
        let solution = system.solution(&columns.preferred(), || lifting.iter().for_each(Progress::step))?;
        let has_every_product = (0..columns.products.len()).all(|column| solution.free.contains(&column));
        if dimension.is_some_and(|dimension| dimension != solution.free.len() || !has_every_product) {
            return Err(Error::Internal(format!("the {name} do not leave the known basis")));
        }
        Ok(columns.into_table(solution))
    }
}

/// Whether the list of sources has come past duality, which the columns have already, and past Hoffman's relations.
fn is_later(source: &Source) -> bool {
    match source {
        Source::Reflected(reflection, _) => reflection.level > 1,
        _ => !matches!(source, Source::Regularised(_)),
    }
}

fn batches<T>(mut items: impl Iterator<Item = T>) -> impl Iterator<Item = Vec<T>> {
    std::iter::from_fn(move || {
        Some(items.by_ref().take(BATCH).collect::<Vec<_>>()).filter(|some| !some.is_empty())
    })
}
