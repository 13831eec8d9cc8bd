//! `eulersum verify`.

use super::{Passed, emit};
use crate::audit::verify::verify;
use crate::audit::{Fault, Source};
use crate::error::{Error, Result};
use std::path::PathBuf;

/// Check every identity of a catalog or a LaTeX manuscript
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eulersum verify appendix/catalog.csv
  eulersum verify manuscript.tex

Exit status: 1 if an identity is wrong, 2 if there is nothing to check.")]
pub struct Args {
    /// A catalog.csv or a .tex file
    file: PathBuf,
}

fn describe(source: &Source, fault: &Fault) -> String {
    let mut text = format!("{}: wrong: {}\n", source.place(fault.lines[0]), fault.what);
    if fault.lines.len() > 1 {
        text += &format!(
            "    on lines {}\n",
            fault.lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", ")
        );
    }
    if let Some((formula, status)) = &fault.right {
        text += &format!("    the right formula ({status}): {formula}\n");
    }
    text + &fault.terms.iter().map(|term| format!("    {term}\n")).collect::<String>()
}

pub fn run(args: Args) -> Result<Passed> {
    let source = Source::read(&args.file)?;
    let findings = verify(&source)?;
    let unchecked = findings.iter().flat_map(|finding| &finding.unchecked);
    let mut report: String = unchecked
        .clone()
        .map(|(line, why)| format!("{}: not checked: {why}\n", source.place(*line)))
        .collect();
    report.extend(findings.iter().flat_map(|finding| &finding.faults).map(|fault| describe(&source, fault)));
    let confirmed = findings.iter().filter(|finding| finding.is_confirmed()).count();
    let wrong = findings.iter().filter(|finding| !finding.faults.is_empty()).count();
    emit(&format!(
        "{report}{confirmed} confirmed, {wrong} wrong, {} not checked\n",
        unchecked.clone().count()
    ))?;
    if confirmed + wrong == 0 {
        let first = unchecked
            .clone()
            .next()
            .map(|(line, why)| format!("; the first obstacle is {}: {why}", source.place(*line)));
        return Err(
            Error::invalid(format!("found nothing to check{}", first.unwrap_or_default())).at(&source.name)
        );
    }
    Ok(wrong == 0)
}
