//! Parallel loops whose outcome does not depend on the threads.

use crate::error::Result;
use crate::panics::contained;
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// All results in order, or the error of the first item that has one. Work after it is skipped.
/// A panic is the error of its item.
pub fn try_map<T: Sync, U: Send>(items: &[T], f: impl Fn(&T) -> Result<U> + Sync) -> Result<Vec<U>> {
    let first_error = AtomicUsize::new(usize::MAX);
    let attempt = |(i, item)| {
        let record = |_: &_| _ = first_error.fetch_min(i, Relaxed);
        (i < first_error.load(Relaxed)).then(|| contained(|| f(item)).inspect_err(record))
    };
    // Items differ widely in cost, so an idle thread may take over a few at a time.
    let each = items.par_iter().enumerate().with_max_len(1 + items.len() / 4096);
    each.filter_map(attempt).collect::<Vec<_>>().into_iter().collect()
}
