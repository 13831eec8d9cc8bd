//! `eulersum shard`, `pending` and `merge`: one build over several machines.

use super::options::{KernelArg, LookArgs, SpecArgs};
use super::summary::Totals;
use super::{Passed, build, emit, summary};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::parallel;
use crate::catalog::{Build, Piece, Stage, Store};
use std::ops::Range;
use std::path::PathBuf;
use std::time::Instant;

/// What all pieces of one build are given alike.
#[derive(clap::Args)]
struct Shared {
    #[command(flatten)]
    spec: SpecArgs,
    /// The output folder, which all shards share
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The number of shards
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=limits::SHARDS as i64))]
    of: u32,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    kernel: KernelArg,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StageName {
    /// The blocks of terms that sums share; there are none with `--terms auto`
    Heads,
    /// Tails, formulas and PSLQ; needs all the heads
    Sums,
}

/// Do one piece of a build that is split over machines
#[derive(clap::Args)]
#[command(after_help = "\
Example, in this order; the commands of one line may run at the same time:
  for i in 0 1 2 3; do eulersum shard paper --out DIR --stage heads --index $i --of 4; done
  for i in 0 1 2 3; do eulersum shard paper --out DIR --stage sums --index $i --of 4; done
  eulersum merge paper --out DIR --of 4")]
pub struct ShardArgs {
    #[command(flatten)]
    shared: Shared,
    /// The stage that the piece belongs to
    #[arg(long)]
    stage: StageName,
    /// Which shard, counted from 0
    #[arg(long, value_name = "I")]
    index: u32,
}

/// List the pieces that a merge still needs, one to a line: `heads 2 of 4`
#[derive(clap::Args)]
pub struct PendingArgs {
    #[command(flatten)]
    shared: Shared,
}

/// Write the catalog from the pieces of all shards
#[derive(clap::Args)]
pub struct MergeArgs {
    #[command(flatten)]
    shared: Shared,
}

/// A failed sum is a finished one: it is the merge that exits with 1.
pub fn shard(ShardArgs { shared, stage, index }: ShardArgs) -> Result<Passed> {
    let clock = Instant::now();
    if index >= shared.of {
        return Err(Error::invalid(format!("--index counts from 0, so it must be below --of {}", shared.of)));
    }
    let ((_, catalog), store) = (shared.spec.load()?, Store::in_folder(&shared.out));
    let (mut build, kernel) = (Build::plan(&catalog, &store, true)?, shared.kernel.select()?);
    store.folder()?;
    let stage = match stage {
        StageName::Heads => Stage::Heads,
        StageName::Sums => Stage::Sums,
    };
    let piece = Piece { stage, index: index as usize, of: shared.of as usize };
    let sums = build.run_piece(piece, kernel)?;
    let mut totals = Totals::default();
    let stretch = |range: Range<usize>| Ok(Totals::of(&build.results(sums[range].iter().copied())?));
    parallel::by_stretches(0..sums.len(), stretch)?.into_iter().for_each(|more| totals.add(more));
    emit(&format!("{piece}\n{}", summary::of(totals, build.tally, clock).0)).map(|()| true)
}

/// Also refuses whatever would stop the merge, before any job is submitted.
pub fn pending(PendingArgs { shared }: PendingArgs) -> Result<Passed> {
    let ((spec, catalog), store) = (shared.spec.load()?, Store::in_folder(&shared.out));
    build::templates(&shared.look, &spec, &catalog)?;
    let mut build = Build::plan(&catalog, &store, true)?;
    build::open_output(&shared.out)?;
    store.folder()?;
    emit(&build.pending(shared.of as usize).iter().map(|piece| format!("{piece}\n")).collect::<String>())
        .map(|()| true)
}

pub fn merge(MergeArgs { shared }: MergeArgs) -> Result<Passed> {
    let clock = Instant::now();
    let ((spec, catalog), store) = (shared.spec.load()?, Store::in_folder(&shared.out));
    let templates = build::templates(&shared.look, &spec, &catalog)?;
    let mut build = Build::plan(&catalog, &store, true)?;
    build.merge(shared.of as usize)?;
    build::finish(&build, &spec, &templates, &build::open_output(&shared.out)?, clock)
}
