//! Parallel loops whose outcome does not depend on the threads.

use crate::base::error::Result;
use crate::base::panics::contained;
use crate::base::progress::Progress;
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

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

/// [`try_map`], which shows its progress under the name `stage`.
pub fn try_map_showing<T: Sync, U: Send>(
    stage: &'static str,
    items: &[T],
    f: impl Fn(&T) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    let progress = Progress::new(stage, items.len());
    try_map(items, |item| f(item).inspect(|_| progress.step()))
}

/// The results of `f` on short stretches of a range, in order.
pub fn by_stretches<U: Send>(
    range: Range<usize>,
    f: impl Fn(Range<usize>) -> Result<U> + Sync,
) -> Result<Vec<U>> {
    const LENGTH: usize = 64;
    try_map(&Vec::from_iter(range.clone().step_by(LENGTH)), |&first| f(first..range.end.min(first + LENGTH)))
}

/// How many rows of a catalog are in memory at once.
pub fn window() -> usize {
    (128 * rayon::current_num_threads()).max(1024)
}

/// Gives `take` all that `make` returns before its first `None`. The next is made while one is taken.
pub fn pipeline<T: Send>(
    mut make: impl FnMut() -> Result<Option<T>> + Send,
    mut take: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let mut ready = make()?;
    while let Some(item) = ready {
        let (taken, next) = rayon::join(|| take(item), &mut make);
        ready = taken.and(next)?;
    }
    Ok(())
}

/// Gives `take` the results of `make` on short stretches of `0..count`, in order. Two windows of them are in memory at most.
pub fn in_order<T: Send>(
    count: usize,
    make: impl Fn(Range<usize>) -> Result<T> + Sync,
    mut take: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let mut windows = (0..count).step_by(window()).map(|first| first..count.min(first + window()));
    let next = || windows.next().map(|window| by_stretches(window, &make)).transpose();
    pipeline(next, |stretches| stretches.into_iter().try_for_each(&mut take))
}

/// All results in order, from up to `threads` threads that are not rayon's. So it may run inside a `Memo`.
pub fn on_plain_threads<T: Send, U: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T>,
    f: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let items: Vec<T> = items.into_iter().collect();
    let helpers = threads.min(items.len()).saturating_sub(1);
    let queue = Mutex::new(items.into_iter().enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = || std::iter::from_fn(next).map(|(i, item)| (i, f(item))).collect::<Vec<_>>();
    let mut done = std::thread::scope(|scope| {
        // A thread that cannot be started only costs time.
        let start = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
        let started: Vec<_> = (0..helpers).filter_map(start).collect();
        let mut done = work();
        for helper in started {
            done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_unstable_by_key(|(i, _)| *i);
    done.into_iter().map(|(_, result)| result).collect()
}

/// Room for the deepest expression that the limits allow.
pub const STACK: usize = 16 << 20;

/// The result of `work`, on a thread of its own. After `limit` it is `None`, and the thread is left to run out.
pub fn within<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Option<Result<T>> {
    let (sender, receiver) = std::sync::mpsc::channel();
    match rayon::ThreadPoolBuilder::new().num_threads(1).stack_size(STACK).build() {
        Ok(pool) => pool.spawn(move || _ = sender.send(contained(work))),
        Err(_) => return Some(contained(work)),
    }
    receiver.recv_timeout(limit).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_that_does_not_end_is_left_behind() {
        let (keep, never) = std::sync::mpsc::channel::<()>();
        assert_eq!(within(Duration::from_millis(10), move || Ok(never.recv().is_ok())), None);
        assert_eq!(within(Duration::from_secs(600), || Ok(7)), Some(Ok(7)));
        drop(keep);
    }
}
