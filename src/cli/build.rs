//! `eulersum build`.

use super::options::{KernelArg, LookArgs, SpecArgs};
use super::summary::Totals;
use super::{Passed, emit, summary};
use crate::base::error::Result;
use crate::base::files::{Draft, Folder, syncing};
use crate::base::parallel;
use crate::base::progress::{Waiting, counted, duration};
use crate::catalog::{Build, Catalog, Finished, Spec, Store, table};
use crate::output::render::{Legend, Pages, Templates, check_titles};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Instant;

const FILES: [&str; 4] = ["catalog.csv", "evidence.csv", Pages::NAMES[0], Pages::NAMES[1]];

/// Compute and check every sum of a spec, and write its catalog
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eulersum build paper --out appendix
  eulersum build zeta --out zeta --style table
  eulersum build mine.toml --out mine --terms 1e8 --digits 500 --dry-run

An interrupted build goes on when the same command is given again.")]
pub struct Args {
    #[command(flatten)]
    spec: SpecArgs,
    /// The folder for catalog.csv, evidence.csv, the LaTeX and saved work
    #[arg(long, value_name = "DIR", required_unless_present = "dry_run")]
    out: Option<PathBuf>,
    /// Ignore saved work
    #[arg(long)]
    fresh: bool,
    /// Check the spec, print the number of sums and an estimate of the time, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    kernel: KernelArg,
}

/// The templates of a build, tried out, and with a warning for titles that they cannot set.
pub fn templates(look: &LookArgs, spec: &Spec, catalog: &Catalog) -> Result<Templates> {
    check_titles(
        spec.title
            .iter()
            .chain(&catalog.families)
            .filter(|title| title.tex.is_empty())
            .map(|title| title.text.as_str()),
    );
    look.for_catalog(spec.style.as_deref())
}

pub fn open_output(out: &Path) -> Result<Folder> {
    Folder::for_output(out, &FILES)
}

pub fn add_to_both(drafts: &mut [Draft], texts: [String; 2]) -> Result<()> {
    drafts.iter_mut().zip(texts).try_for_each(|(draft, text)| draft.add(&text))
}

/// Writes `catalog.csv` and `evidence.csv`, and gathers what the legend and the summary need.
fn write_tables(rows: &Finished, drafts: &mut [Draft]) -> Result<(Legend, Totals)> {
    let (has_tex, mut legend, mut totals) = (rows.has_titles_in_tex(), Legend::default(), Totals::default());
    let stretch = |range: Range<usize>| {
        let (are_first, (entries, results)) = (range.start == 0, rows.read(range)?);
        let texts =
            [table::catalog_csv(&entries, has_tex, are_first)?, table::evidence_csv(&results, are_first)?];
        Ok((texts, Legend::of(entries.iter()), Totals::of(&results)))
    };
    parallel::in_order(rows.count(), stretch, |(texts, more, counts)| {
        legend.add(more);
        totals.add(counts);
        add_to_both(drafts, texts)
    })?;
    Ok((legend, totals))
}

/// Writes the four files of a finished build, and its summary.
pub fn finish(
    build: &Build,
    spec: &Spec,
    templates: &Templates,
    folder: &Folder,
    clock: Instant,
) -> Result<Passed> {
    let (rows, _waiting) = (build.finished(), Waiting::new("writing"));
    let mut drafts = FILES.into_iter().map(|name| folder.draft(name)).collect::<Result<Vec<_>>>()?;
    let totals = syncing(&mut drafts, |drafts| {
        let (tables, pages) = drafts.split_at_mut(2);
        let (legend, totals) = write_tables(&rows, tables)?;
        let write = |Pages { appendix, standalone }| add_to_both(pages, [appendix, standalone]);
        templates
            .stream(spec.title.as_ref(), &legend, rows.count(), |range| Ok(rows.read(range)?.0), write)
            .map(|()| totals)
    })?;
    folder.publish(drafts)?;
    let (text, passed) = summary::of(totals, build.tally, clock);
    emit(&format!("{text}files: {} in {}\n", FILES.join(", "), folder.path().display()))?;
    Ok(passed)
}

pub fn run(args: Args) -> Result<Passed> {
    let clock = Instant::now();
    let (spec, catalog) = args.spec.load()?;
    let (templates, kernel) = (templates(&args.look, &spec, &catalog)?, args.kernel.select()?);
    let store = Store::in_folder(args.out.as_deref().unwrap_or(Path::new("")));
    let reuse = !args.fresh && args.out.is_some();
    let mut build = Build::plan(&catalog, &store, reuse)?;
    let folder = args.out.as_deref().filter(|_| !args.dry_run).map(open_output).transpose()?;

    let sums = build.everything();
    if reuse {
        build.reuse_sums(&sums, false);
    }
    let blocks = build.blocks_for(&sums);
    let blocks = if reuse { build.reuse_blocks(&blocks) } else { blocks };
    let Some(folder) = folder else {
        let (seconds, threads) = (build.estimate(&blocks, kernel), rayon::current_num_threads());
        emit(&format!(
            "{} at {} digits, terms {}\nto compute: {} and {} of terms\nestimated time: about {} on {}\n",
            counted(sums.len() + catalog.general.len(), "sum"),
            catalog.settings.digits,
            catalog.terms,
            counted(sums.len() - build.tally.sums_reused, "sum"),
            counted(blocks.len(), "block"),
            duration(seconds / threads.min(sums.len() + blocks.len()).max(1) as f64),
            counted(threads, "thread"),
        ))?;
        return Ok(true);
    };
    store.folder()?;
    build.compute_blocks(&blocks, kernel)?;
    build.compute_sums(&sums)?;
    let passed = finish(&build, &spec, &templates, &folder, clock);
    // The process ends here, and freeing every sum would keep one thread busy.
    std::mem::forget(catalog);
    passed
}
