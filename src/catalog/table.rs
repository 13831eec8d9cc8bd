//! Writing `catalog.csv` and `evidence.csv`.

use super::Entry;
use crate::error::{Error, Result};
use crate::solve::{Evaluation, Evidence, Status};
use serde::Serialize;
use std::borrow::Cow;

pub(super) const FORMAT: i64 = 1;
pub(super) const COLUMNS: [&str; 7] = ["format", "family", "summand", "start", "status", "formula", "value"];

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

fn to_csv<T: Serialize>(header: Option<[&str; 7]>, rows: impl Iterator<Item = T>) -> Result<String> {
    let write = || -> std::result::Result<String, Box<dyn std::error::Error>> {
        let mut writer = csv::WriterBuilder::new().has_headers(header.is_none()).from_writer(Vec::new());
        header.map(|header| writer.write_record(header)).transpose()?;
        rows.into_iter().try_for_each(|row| writer.serialize(row))?;
        Ok(String::from_utf8(writer.into_inner()?)?)
    };
    write().map_err(|cause| Error::Io(format!("cannot make the CSV: {cause}")))
}

pub fn catalog_csv(entries: &[Entry]) -> Result<String> {
    let rows = entries.iter().map(|Entry { family, summand, start, status, formula, value }| {
        let family = format!("{}{family}", if needs_apostrophe(family) { "'" } else { "" });
        (FORMAT, family, guarded(summand), start, status, guarded(formula), value)
    });
    to_csv(Some(COLUMNS), rows)
}

pub fn evidence_csv<'a>(results: impl Iterator<Item = &'a Evaluation>) -> Result<String> {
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
    to_csv(None, results.map(row))
}
