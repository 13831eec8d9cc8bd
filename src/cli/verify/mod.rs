//! `eulersum verify`. Start at [`run`]. It gathers a `report`, and prints that as `text` or `json`.

mod json;
mod report;
mod text;

use super::{Passed, emit, emit_json};
use crate::audit::Source;
use crate::audit::verify::verify;
use crate::base::error::{Error, Result};
use crate::base::progress::Waiting;
use report::Report;
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

/// Check every identity of catalogs and of LaTeX or Markdown manuscripts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eulersum verify appendix/catalog.csv
  eulersum verify manuscript.tex notes.md --strict

Exit status: 1 if an identity is wrong, 2 if there is nothing to check.")]
pub struct Args {
    /// Catalogs, and .tex or .md files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// List every statement and display, not only the counts of their causes
    #[arg(long)]
    all: bool,
    /// Also exit with 1 if a statement, or a step of one, was not checked
    #[arg(long)]
    strict: bool,
    /// The form of the report
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args) -> Result<Passed> {
    let sources = args.files.iter().map(|file| Source::read(file)).collect::<Result<Vec<_>>>()?;
    let _waiting = Waiting::new("checking");
    let audited = sources.into_iter().map(|source| verify(&source).map(|audit| (source, audit)));
    let report = Report(audited.collect::<Result<_>>()?);
    match args.format {
        Format::Text => emit(&text::of(&report, args.all)),
        Format::Json => emit_json(&json::of(&report)),
    }?;
    let [confirmed, wrong, _] = report.counts();
    let first_unchecked = report.unchecked().next();
    let fails_strictly = args.strict && first_unchecked.is_some();
    if confirmed + wrong == 0 && !fails_strictly {
        let first = first_unchecked.map(|(place, why)| format!("; the first obstacle is {place}: {why}"));
        let names: Vec<&str> = report.0.iter().map(|(source, _)| source.name.as_str()).collect();
        return Err(Error::invalid(format!("found nothing to check{}", first.unwrap_or_default()))
            .at(names.join(", ")));
    }
    Ok(wrong == 0 && !fails_strictly)
}
