//! `eulersum render`.

use super::options::LookArgs;
use super::{Passed, emit};
use crate::catalog::{Entry, rows};
use crate::error::{Error, Result};
use crate::files::{Folder, read_text};
use crate::numeric::decimal::{Decimal, LONGEST_DOUBLE};
use crate::parallel;
use crate::progress::counted;
use crate::render::{Pages, check_titles};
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

/// The entry as it may be printed.
fn printable(mut entry: Entry) -> Result<Entry> {
    if entry.status.is_none() {
        return Err(Error::invalid(
            "the column `status` is missing, so a theorem cannot be told from a guess",
        ));
    }
    if entry.general().is_none() {
        entry.series()?;
    }
    entry.closed_form()?;
    // A value in another shape than ours may have been through a double, whose last digits are noise.
    if let Some(value) = Decimal::parse(&entry.value).filter(|_| !Decimal::is_canonical(&entry.value)) {
        let is_double = value.digits() <= LONGEST_DOUBLE || value.is_double_of(&value.value());
        entry.value = if is_double { value.as_in_spreadsheet() } else { value }.to_string();
    }
    Ok(entry)
}

pub fn run(args: Args) -> Result<Passed> {
    let templates = args.look.for_catalog(None)?;
    let name = args.csv.display().to_string();
    let rows = rows::read(&name, &read_text(&args.csv)?)?;
    if rows.is_empty() {
        return Err(Error::invalid("the catalog has no sums").at(name));
    }
    let entries = parallel::try_map(&rows, |row| {
        row.entry.clone().and_then(printable).map_err(|error| error.at(format!("{name}:{}", row.line)))
    })?;
    check_titles(args.title.as_deref().into_iter().chain(entries.iter().map(|entry| entry.family.as_str())));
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
