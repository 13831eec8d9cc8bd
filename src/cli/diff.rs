//! `eulersum diff`.

use super::options::{Format, LookArgs};
use super::{Passed, emit, emit_json};
use crate::audit::Source;
use crate::audit::diff::{Change, Diff};
use crate::base::error::Result;
use crate::base::progress::Waiting;
use crate::catalog::Entry;
use std::path::PathBuf;

/// Compare two catalogs by meaning
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  eulersum diff old/catalog.csv new/catalog.csv
  eulersum diff paper.tex appendix/catalog.csv --format json
  git difftool --no-prompt --extcmd 'eulersum diff' HEAD~ -- '*catalog.csv'

Exit status: 1 if a sum is added, removed or changed; 0 if sums are at most rewritten.")]
pub struct Args {
    /// A catalog.csv or a .tex file
    old: PathBuf,
    /// A catalog.csv or a .tex file
    new: PathBuf,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
    /// Also compare the sums that a manuscript has before \appendix
    #[arg(long)]
    whole: bool,
    #[command(flatten)]
    look: LookArgs,
}

fn describe(kind: &str, change: &Change) -> String {
    let name = change.new.as_ref().or(change.old.as_ref()).map(Entry::name).unwrap_or_default();
    let places = [("old", change.old_line), ("new", change.new_line)];
    let places: Vec<String> =
        places.iter().filter_map(|(side, line)| Some(format!("{side} line {}", (*line)?))).collect();
    let details = change.reasons.iter().cloned().chain(change.terms.iter().map(ToString::to_string));
    format!(
        "{kind}: {name}  ({})\n{}",
        places.join(", "),
        details.map(|line| format!("    {line}\n")).collect::<String>()
    )
}

pub fn run(args: Args) -> Result<Passed> {
    let templates = (args.format == Format::Latex).then(|| args.look.templates("modern")).transpose()?;
    let waiting = Waiting::new("comparing");
    let (old, new) = rayon::join(|| Source::read(&args.old), || Source::read(&args.new));
    let diff = Diff::between(&old?, &new?, args.whole)?;
    let latex = templates.map(|templates| templates.changes(&diff)).transpose()?;
    // A pager may keep the output waiting, and that is not work.
    drop(waiting);
    match latex {
        Some(latex) => emit(&latex),
        None if args.format == Format::Json => emit_json(&diff),
        None => {
            let changes: String = diff
                .lists()
                .iter()
                .flat_map(|(kind, list)| list.iter().map(|change| describe(kind, change)))
                .collect();
            let counts = diff.lists().map(|(kind, list)| format!("{} {kind}", list.len()));
            let unread: String =
                diff.not_compared.iter().map(|place| format!("not compared: {place}\n")).collect();
            emit(&format!("{changes}{unread}{}, {} the same\n", counts.join(", "), diff.same))
        }
    }?;
    Ok(diff.is_equivalent())
}
