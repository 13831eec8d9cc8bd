//! `eulersum render`.

use super::build::add_to_both;
use super::options::LookArgs;
use super::{Passed, emit};
use crate::base::error::{Error, Result};
use crate::base::files::{Draft, Folder, read_text};
use crate::base::parallel;
use crate::base::progress::{Waiting, counted};
use crate::catalog::{Entry, Title, rows};
use crate::numeric::decimal::{Decimal, LONGEST_DOUBLE};
use crate::output::export::{Exporter, System};
use crate::output::render::{Legend, Pages, Templates, check_titles};
use crate::syntax::parse;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// appendix.tex and standalone.tex
    Latex,
    /// catalog.html, a page to search
    Html,
    /// catalog.wl
    Mathematica,
    /// catalog.mpl
    Maple,
    /// catalog.gp
    Pari,
    /// catalog.py
    Sympy,
    /// catalog.json
    Json,
}

/// Write a catalog.csv as LaTeX, as a web page or for an algebra system, with no computation
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eulersum render appendix/catalog.csv --out table --style table
  eulersum render appendix/catalog.csv --out site --format html")]
pub struct Args {
    /// A catalog.csv
    csv: PathBuf,
    /// The folder for the files
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// What to write
    #[arg(long, default_value = "latex")]
    format: Format,
    /// The heading in LaTeX, which is set as it stands
    #[arg(long, allow_hyphen_values = true, value_name = "LATEX")]
    title_tex: Option<String>,
    /// The heading of standalone.tex or of the page [default: Catalog of formulas]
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
    if entry.letters().is_empty() && !entry.is_whole() {
        entry.series()?;
    }
    entry.closed_form()?;
    entry.family_tex = Title::new(None, Some(&entry.family_tex))?.tex;
    // A value in another shape than ours may have been through a double, whose last digits are noise.
    if let Some(value) = Decimal::parse(&entry.value).filter(|_| !Decimal::is_canonical(&entry.value)) {
        let is_double = value.digits() <= LONGEST_DOUBLE || value.is_double_of(&value.value());
        entry.value = if is_double { value.as_in_spreadsheet() } else { value }.to_string();
    }
    Ok(entry)
}

impl Format {
    fn system(self) -> Option<System> {
        match self {
            Self::Latex | Self::Html | Self::Json => None,
            Self::Mathematica => Some(System::Mathematica),
            Self::Maple => Some(System::Maple),
            Self::Pari => Some(System::Pari),
            Self::Sympy => Some(System::Sympy),
        }
    }

    fn file_names(self) -> Vec<&'static str> {
        match self.system() {
            Some(system) => vec![system.file_name()],
            None if self == Self::Html => vec!["catalog.html"],
            None if self == Self::Json => vec!["catalog.json"],
            None => Pages::NAMES.into(),
        }
    }
}

fn read_entries(csv: &Path) -> Result<Vec<Entry>> {
    let name = csv.display().to_string();
    let rows = rows::read(&name, &read_text(csv)?)?;
    if rows.is_empty() {
        return Err(Error::invalid("the catalog has no sums").at(name));
    }
    parallel::try_map_showing("rows read", &rows, |row| {
        row.entry.clone().and_then(printable).map_err(|error| error.at(format!("{name}:{}", row.line)))
    })
}

/// The rows, without the parentheses that keep a spreadsheet from running a text that begins with a minus.
fn json(mut entries: Vec<Entry>) -> String {
    for text in entries.iter_mut().flat_map(|entry| [&mut entry.summand, &mut entry.formula]) {
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        if let Some(inner) = inner.filter(|inner| inner.starts_with('-') && parse(inner).is_ok()) {
            *text = inner.into();
        }
    }
    format!("{:#}\n", serde_json::json!(entries))
}

fn write_latex(
    templates: &Templates,
    title: Option<&Title>,
    entries: &[Entry],
    drafts: &mut [Draft],
) -> Result<()> {
    let families =
        entries.iter().filter(|entry| entry.family_tex.is_empty()).map(|entry| entry.family.as_str());
    let heading = title.filter(|title| title.tex.is_empty()).map(|title| title.text.as_str());
    check_titles(heading.into_iter().chain(families));
    let write = |Pages { appendix, standalone }| add_to_both(drafts, [appendix, standalone]);
    templates.stream(
        title,
        &Legend::of(entries.iter()),
        entries.len(),
        |rows| Ok(entries[rows].to_vec()),
        write,
    )
}

pub fn run(args: Args) -> Result<Passed> {
    let templates = args.look.for_catalog(None)?;
    let _waiting = Waiting::new("rendering");
    let entries = read_entries(&args.csv)?;
    let title = (args.title.is_some() || args.title_tex.is_some())
        .then(|| Title::new(args.title.as_deref(), args.title_tex.as_deref()))
        .transpose()?;
    let (names, count) = (args.format.file_names(), entries.len());
    let folder = Folder::for_output(&args.out, &names)?;
    let mut drafts = names.iter().map(|name| folder.draft(name)).collect::<Result<Vec<_>>>()?;
    match args.format.system() {
        Some(system) => drafts[0].add(&Exporter::catalog(system, &entries)?),
        None if args.format == Format::Html => {
            templates.stream_page(title.as_ref(), &entries, |text| drafts[0].add(text))
        }
        None if args.format == Format::Json => drafts[0].add(&json(entries)),
        None => write_latex(&templates, title.as_ref(), &entries, &mut drafts),
    }?;
    folder.publish(drafts)?;
    emit(&format!("{}: {} in {}\n", counted(count, "sum"), names.join(", "), args.out.display()))
        .map(|()| true)
}
