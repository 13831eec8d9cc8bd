//! Getting a table: from memory, from the user's cache, or by deriving it.

use super::derivation::LARGE;
use super::table::Table;
use super::{cache, soundness};
use crate::base::error::Result;
use crate::base::memo::Memo;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A table that takes this long is cached, and so is every large one.
const WORTH_CACHING: Duration = Duration::from_secs(1);

impl Table {
    /// Derived on first use, from the lighter tables.
    pub fn get(level: u32, weight: u32) -> Result<Arc<Self>> {
        static TABLES: Memo<(u32, u32), Result<Arc<Table>>> = Memo::new(64);
        Result::clone(&TABLES.get((level, weight), || load_or_derive(level, weight).map(Arc::new)))
    }
}

fn load_or_derive(level: u32, weight: u32) -> Result<Table> {
    let lighter = (1..weight).map(|weight| Table::get(level, weight)).collect::<Result<Vec<_>>>()?;
    let file = cache::file(level, weight);
    if let Some(file) = &file
        && let Some(table) = cache::load(file, level, weight)
        && soundness::is_sound(&table, level, weight, &lighter)
    {
        return Ok(table);
    }
    let clock = Instant::now();
    let table = Table::derive(level, weight, &lighter, |source| source.relation(level))?;
    let was_costly = clock.elapsed() > WORTH_CACHING || table.numerators.len() >= LARGE;
    // A file that is there has failed its test, and is replaced in any case.
    if let Some(file) = file.filter(|file| was_costly || file.is_file()) {
        cache::save(&file, level, weight, &table);
    }
    Ok(table)
}
