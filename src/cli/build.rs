//! `eulersum build`.

use super::options::{KernelArg, LookArgs, SpecArgs};
use super::{Passed, emit, summary};
use crate::catalog::{Build, Catalog, Entry, Spec, Store, table};
use crate::error::Result;
use crate::files::Folder;
use crate::progress::{counted, duration};
use crate::render::{Pages, Templates, check_titles};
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
    Folder::open(out, &FILES)
}

/// Writes the four files of a finished build, and its summary.
pub fn finish(
    build: &Build,
    spec: &Spec,
    templates: &Templates,
    folder: &Folder,
    clock: Instant,
) -> Result<Passed> {
    let general = build.check_general();
    let finished = build.finished(&general);
    let entries: Vec<Entry> = finished
        .iter()
        .map(|(title, result)| Entry { family_tex: title.tex.clone(), ..Entry::new(&title.text, result) })
        .collect();
    let results: Vec<_> = finished.into_iter().map(|(_, result)| result).collect();
    let (pages, (catalog, evidence)) = rayon::join(
        || templates.pages(spec.title.as_ref(), &entries),
        || (table::catalog_csv(&entries), table::evidence_csv(results.iter().copied())),
    );
    let (pages, catalog, evidence) = (pages?, catalog?, evidence?);
    folder.publish(&[[(FILES[0], catalog.as_str()), (FILES[1], &evidence)], pages.files()].concat())?;
    let (text, passed) = summary::of(&results, build.tally, clock);
    emit(&format!("{text}files: {} in {}\n", FILES.join(", "), folder.path().display()))?;
    Ok(passed)
}

pub fn run(args: Args) -> Result<Passed> {
    let clock = Instant::now();
    let (spec, catalog) = args.spec.load()?;
    let (templates, kernel) = (templates(&args.look, &spec, &catalog)?, args.kernel.select()?);
    let store = Store::in_folder(args.out.as_deref().unwrap_or(Path::new("")));
    let mut build = Build::plan(&catalog, &store)?;
    let folder = args.out.as_deref().filter(|_| !args.dry_run).map(open_output).transpose()?;

    let (sums, reuse) = (build.everything(), !args.fresh && args.out.is_some());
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
    finish(&build, &spec, &templates, &folder, clock)
}
