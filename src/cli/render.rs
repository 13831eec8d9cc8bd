//! `eulersum render`.

use super::options::LookArgs;
use super::{Passed, emit};
use crate::catalog::{Entry, table};
use crate::error::{Error, Result};
use crate::files::{Folder, read_text};
use crate::parallel;
use crate::progress::counted;
use crate::render::Pages;
use std::path::PathBuf;

/// Make the LaTeX again from a catalog.csv, with no computation
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eulersum render appendix/catalog.csv --out table --style table")]
pub struct Args {
    /// A catalog.csv
    csv: PathBuf,
    /// The folder for appendix.tex and standalone.tex
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The heading of standalone.tex [default: Catalog of formulas]
    #[arg(long, allow_hyphen_values = true)]
    title: Option<String>,
    #[command(flatten)]
    look: LookArgs,
}

fn check(entry: &Entry) -> Result<()> {
    if entry.status.is_none() {
        return Err(Error::invalid(
            "the column `status` is missing, so a theorem cannot be told from a guess",
        ));
    }
    entry.series().and_then(|_| entry.closed_form()).map(drop)
}

pub fn run(args: Args) -> Result<Passed> {
    let templates = args.look.for_catalog(None)?;
    let name = args.csv.display().to_string();
    let rows = table::read(&name, &read_text(&args.csv)?)?;
    if rows.is_empty() {
        return Err(Error::invalid("the catalog has no sums").at(name));
    }
    parallel::try_map(&rows, |(line, entry)| {
        check(entry).map_err(|error| error.at(format!("{name}:{line}")))
    })?;
    let entries: Vec<Entry> = rows.into_iter().map(|(_, entry)| entry).collect();
    let pages = templates.pages(args.title.as_deref(), &entries)?;
    Folder::open(&args.out, &Pages::NAMES)?.publish(&pages.files())?;
    emit(&format!(
        "{}: {} in {}\n",
        counted(entries.len(), "sum"),
        Pages::NAMES.join(", "),
        args.out.display()
    ))
    .map(|()| true)
}
