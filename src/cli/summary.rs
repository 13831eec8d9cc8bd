//! The lines that end a run.

use super::Passed;
use crate::catalog::Tally;
use crate::progress::{counted, duration};
use crate::solve::{Evaluation, Status};
use std::time::Instant;

/// Failures that are named; `evidence.csv` has them all.
const NAMED: usize = 10;

pub fn of(results: &[&Evaluation], tally: Tally, clock: Instant) -> (String, Passed) {
    let with = |status| results.iter().filter(move |result| result.status == status);
    let counts =
        Status::ALL.into_iter().filter(|&status| status == Status::Failed || with(status).next().is_some());
    let counts: Vec<String> = counts.map(|status| format!("{} {status}", with(status).count())).collect();
    let mut lines = vec![format!("{}: {}", counted(results.len(), "sum"), counts.join(", "))];
    let failure = |result: &&Evaluation| {
        format!("  {} from {}: {}", result.summand, result.start, result.evidence.note)
    };
    lines.extend(with(Status::Failed).take(NAMED).map(failure));
    let passed = with(Status::Failed).next().is_none();
    if !passed && tally.blocks_reused > 0 {
        lines.push("  saved blocks of terms were used; --fresh computes them again".into());
    }
    let least = results.iter().filter_map(|result| result.evidence.digits_agreed).min();
    lines.extend(least.map(|least| format!("least digits agreed: {least}")));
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
