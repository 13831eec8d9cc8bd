//! The lines that end a run.

use super::Passed;
use crate::base::progress::{counted, duration};
use crate::catalog::Tally;
use crate::solve::{Evaluation, Status};
use std::time::Instant;

/// Failures that are named; `evidence.csv` has them all.
const NAMED: usize = 10;

/// What the summary needs to know of the results.
#[derive(Default)]
pub struct Totals {
    counts: [usize; Status::ALL.len()],
    failures: Vec<String>,
    least_agreed: Option<u32>,
}

impl Totals {
    pub fn of(results: &[Evaluation]) -> Self {
        let with = |status| results.iter().filter(move |result| result.status == status);
        let failure = |result: &Evaluation| {
            format!("  {} from {}: {}", result.summand, result.start, result.evidence.note)
        };
        Self {
            counts: Status::ALL.map(|status| with(status).count()),
            failures: with(Status::Failed).take(NAMED).map(failure).collect(),
            least_agreed: results.iter().filter_map(|result| result.evidence.digits_agreed).min(),
        }
    }

    pub fn add(&mut self, later: Self) {
        self.counts.iter_mut().zip(later.counts).for_each(|(count, more)| *count += more);
        self.failures.extend(later.failures.into_iter().take(NAMED - self.failures.len()));
        self.least_agreed = self.least_agreed.into_iter().chain(later.least_agreed).min();
    }
}

pub fn of(totals: Totals, tally: Tally, clock: Instant) -> (String, Passed) {
    let shown = Status::ALL
        .into_iter()
        .zip(totals.counts)
        .filter(|&(status, count)| status == Status::Failed || count > 0);
    let counts: Vec<String> = shown.map(|(status, count)| format!("{count} {status}")).collect();
    let mut lines = vec![format!("{}: {}", counted(totals.counts.iter().sum(), "sum"), counts.join(", "))];
    let passed = totals.failures.is_empty();
    lines.extend(totals.failures);
    if !passed && tally.blocks_reused > 0 {
        lines.push("  saved blocks of terms were used; --fresh computes them again".into());
    }
    lines.extend(totals.least_agreed.map(|least| format!("least digits agreed: {least}")));
    let work = |sums, blocks| format!("{} and {} of terms", counted(sums, "sum"), counted(blocks, "block"));
    lines.push(format!("computed: {}", work(tally.sums_computed, tally.blocks_computed)));
    lines.push(format!("reused: {}", work(tally.sums_reused, tally.blocks_reused)));
    lines.extend(
        (tally.damaged > 0)
            .then(|| format!("ignored: {} of saved work", counted(tally.damaged, "damaged record"))),
    );
    let threads = counted(rayon::current_num_threads(), "thread");
    lines.push(format!("time: {} on {threads}", duration(clock.elapsed().as_secs_f64())));
    (lines.join("\n") + "\n", passed)
}
