//! Writing `catalog.csv` and `evidence.csv`.

use super::Entry;
use crate::base::error::{Error, Result};
use crate::solve::{Evaluation, Evidence, Status};
use serde::Serialize;
use std::borrow::Cow;

pub(super) const FORMAT: i64 = 1;
pub(super) const COLUMNS: [&str; 8] =
    ["format", "family", "summand", "start", "status", "formula", "value", "family_tex"];

/// Whether a spreadsheet would run the title as a formula, once its apostrophes are gone.
pub(super) fn needs_apostrophe(title: &str) -> bool {
    title.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

/// An expression that begins with a minus stays text in parentheses, and means the same.
fn guarded(expression: &str) -> Cow<'_, str> {
    match expression.strip_prefix('-') {
        Some(rest) if !rest.bytes().all(|b| b.is_ascii_digit()) => format!("({expression})").into(),
        _ => expression.into(),
    }
}

/// With `names`, a header is taken from the fields.
fn to_csv<T: Serialize>(names: bool, rows: impl Iterator<Item = T>) -> Result<String> {
    let write = || -> std::result::Result<String, Box<dyn std::error::Error>> {
        let mut writer = csv::WriterBuilder::new().has_headers(names).from_writer(Vec::new());
        rows.into_iter().try_for_each(|row| writer.serialize(row))?;
        Ok(String::from_utf8(writer.into_inner()?)?)
    };
    write().map_err(|cause| Error::Io(format!("cannot make the CSV: {cause}")))
}

/// Some rows, after the header if they are the first. `has_tex` adds the column for titles in LaTeX.
pub fn catalog_csv(entries: &[Entry], has_tex: bool, are_first: bool) -> Result<String> {
    let text = |title: &str| format!("{}{title}", if needs_apostrophe(title) { "'" } else { "" });
    let rows =
        entries.iter().map(|Entry { family, family_tex, summand, start, status, formula, value, .. }| {
            let tex: Vec<String> = has_tex.then(|| text(family_tex)).into_iter().collect();
            (FORMAT, text(family), guarded(summand), start, status, guarded(formula), value, tex)
        });
    let header = are_first.then_some(&COLUMNS[..COLUMNS.len() - usize::from(!has_tex)]);
    Ok(to_csv(false, header.into_iter())? + &to_csv(false, rows)?)
}

pub fn evidence_csv<'a>(results: &'a [Evaluation], are_first: bool) -> Result<String> {
    #[derive(Serialize)]
    struct Name<'a> {
        summand: Cow<'a, str>,
        start: i64,
        status: Status,
    }
    let row = |result: &'a Evaluation| -> (Name, &Evidence) {
        (
            Name { summand: guarded(&result.summand), start: result.start, status: result.status },
            &result.evidence,
        )
    };
    to_csv(are_first, results.iter().map(row))
}
