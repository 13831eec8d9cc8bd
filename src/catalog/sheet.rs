//! Finding a table in CSV text that may have been through a spreadsheet.

use crate::base::error::{Error, Result};
use csv::{ReaderBuilder, StringRecord};

/// Rows that may stand above the header.
const PREAMBLE: usize = 50;

pub struct Sheet {
    /// The names of the columns, in lower case.
    pub columns: Vec<String>,
    /// The rows that are not empty, with their line numbers.
    pub rows: Vec<(usize, StringRecord)>,
}

fn records(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // The reader places a record where the one before it ended, before any empty lines.
    let line = |record: &StringRecord| {
        let skipped =
            |at: &csv::Position| text.bytes().skip(at.byte() as usize).take_while(|b| *b == b'\n').count();
        record.position().map_or(0, |at| at.line() as usize + skipped(at))
    };
    reader.into_records().map_while(csv::Result::ok).map(move |record| (line(&record), record))
}

fn names(record: &StringRecord) -> Vec<String> {
    record
        .iter()
        .map(|cell| {
            cell.trim_matches(|c: char| c.is_whitespace() || "\"'#\u{200b}".contains(c)).to_lowercase()
        })
        .collect()
}

impl Sheet {
    /// The table whose header has the column `key` and some other, whatever the delimiter.
    pub fn find(text: &str, key: &str) -> Option<Self> {
        let has_key =
            |record: &StringRecord| record.len() > 1 && names(record).iter().any(|name| name == key);
        // A wrong delimiter and a stray quote can make one record of the whole text.
        let top = &text[..text.match_indices('\n').nth(PREAMBLE).map_or(text.len(), |(at, _)| at)];
        let delimiter =
            b",;\t|".iter().find(|&&mark| records(top, mark).any(|(_, record)| has_key(&record)))?;
        let mut rows = records(text, *delimiter).skip_while(|(_, record)| !has_key(record));
        let columns = names(&rows.next()?.1);
        // Two files joined end to end repeat the header.
        let is_data = |row: &StringRecord| {
            let is_header =
                row.iter().any(|cell| cell.trim().eq_ignore_ascii_case(key)) && names(row) == columns;
            !is_header && row.iter().any(|cell| !cell.trim().is_empty())
        };
        let rows = rows.filter(|(_, row)| is_data(row)).collect();
        Some(Self { columns, rows })
    }

    pub fn column(&self, name: &str) -> Result<Option<usize>> {
        let mut places = self.columns.iter().enumerate().filter(|(_, column)| *column == name);
        match (places.next(), places.next()) {
            (_, Some(_)) => Err(Error::invalid(format!("the header has the column `{name}` twice"))),
            (first, None) => Ok(first.map(|(i, _)| i)),
        }
    }
}
