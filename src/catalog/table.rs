//! `catalog.csv` and `evidence.csv`.

use super::Entry;
use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::files::normal_number;
use crate::numeric::decimal::Decimal;
use crate::parallel;
use crate::solve::{Evaluation, Evidence, Status};
use csv::StringRecord;
use serde::Serialize;
use std::borrow::Cow;

const FORMAT: i64 = 1;
const COLUMNS: [&str; 7] = ["format", "family", "summand", "start", "status", "formula", "value"];

/// Whether a spreadsheet would run the title as a formula, once its apostrophes are gone.
fn needs_apostrophe(title: &str) -> bool {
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

/// Whether `text` has the header of a catalog.
pub fn is_catalog(text: &str) -> bool {
    Sheet::find(&text[..text.floor_char_boundary(1 << 16)], "summand").is_some()
}

/// The rows of a catalog with their line numbers. Messages begin with `name`.
///
/// A table without the column `format` needs only `summand`, and `formula` or `value`.
pub fn read(name: &str, text: &str) -> Result<Vec<(usize, Entry)>> {
    let no_header =
        || Error::invalid(format!("not a catalog: no header such as `{}`", COLUMNS.join(","))).at(name);
    let sheet =
        Sheet::find(text, "summand").ok_or_else(|| newer_format(name, text).unwrap_or_else(no_header))?;
    let places = COLUMNS.iter().map(|column| sheet.column(column)).collect::<Result<Vec<_>>>();
    let places = places.map_err(|error| error.at(name))?;
    let is_needed = |i: usize| if places[0].is_some() { i > 1 } else { i == 5 && places[6].is_none() };
    if let Some(i) = (0..COLUMNS.len()).find(|&i| is_needed(i) && places[i].is_none()) {
        let missing = || Error::invalid(format!("the column `{}` is missing", COLUMNS[i])).at(name);
        return Err(newer_format(name, text).unwrap_or_else(missing));
    }
    let mut rows = parallel::try_map(&sheet.rows, |(line, row)| {
        Ok((
            *line,
            entry(row, &places, sheet.columns.len()).map_err(|error| error.at(format!("{name}:{line}")))?,
        ))
    })?;
    // Values in another shape than ours have been through doubles.
    if !rows.iter().all(|(_, entry)| entry.value.is_empty() || Decimal::is_canonical(&entry.value)) {
        for (_, entry) in &mut rows {
            entry.value = Decimal::parse(&entry.value)
                .map(|value| value.without_padding().to_string())
                .unwrap_or_default();
        }
    }
    Ok(rows)
}

/// A later format may have other columns, and is still to be refused by name.
fn newer_format(name: &str, text: &str) -> Option<Error> {
    let sheet = Sheet::find(text, "format")?;
    let (line, row) = sheet.rows.first()?;
    Some(check_format(row.get(sheet.column("format").ok()??)?).err()?.at(format!("{name}:{line}")))
}

fn check_format(cell: &str) -> Result<()> {
    match whole_number("format", cell)? {
        FORMAT => Ok(()),
        newer if newer > FORMAT => Err(Error::invalid(format!(
            "the catalog has format {newer}, and this eulersum reads format {FORMAT}; use a newer eulersum"
        ))),
        other => Err(Error::invalid(format!("there is no format {other}"))),
    }
}

fn whole_number(column: &str, cell: &str) -> Result<i64> {
    let text = normal_number(cell);
    if text.split_once('.').is_some_and(|(whole, rest)| rest.len() == 3 && whole != "0") {
        return Err(Error::invalid(format!(
            "`{cell}` in the column `{column}` is ambiguous; write digits only"
        )));
    }
    let number = Decimal::parse(&text).map(|number| number.value()).filter(|number| number.is_integer());
    number.and_then(|number| number.numer().to_i64()).ok_or_else(|| {
        Error::invalid(format!(
            "the column `{column}` needs an integer, not `{}`",
            cell.chars().take(40).collect::<String>()
        ))
    })
}

fn entry(row: &StringRecord, places: &[Option<usize>], width: usize) -> Result<Entry> {
    let cells: Vec<_> = places.iter().map(|place| place.map(|i| row.get(i).unwrap_or("").trim())).collect();
    let [format, family, summand, start, status, formula, value] = cells.try_into().unwrap_or_default();
    format.map(check_format).transpose()?;
    let is_failed = status.is_some_and(|status| status.eq_ignore_ascii_case("failed"));
    let is_short = places.iter().flatten().any(|&i| i >= row.len()) && !is_failed;
    if is_short || row.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
        return Err(Error::invalid(format!(
            "the row has {} cells and the header {width}; it is cut short, or a cell with a comma lacks its quotes",
            row.len()
        )));
    }
    let read_status = |cell: &str| {
        let word = cell.to_lowercase().replace([' ', '_', '\u{2011}', '–'], "-");
        Status::ALL.into_iter().find(|status| status.to_string() == word).ok_or_else(|| {
            Error::invalid(format!(
                "unknown status `{cell}`; expected theorem, experimental, no-formula or failed"
            ))
        })
    };
    let family = family.unwrap_or("");
    let expression = |cell: Option<&str>| cell.unwrap_or("").trim_start_matches(['\'', '=']).to_string();
    let entry = Entry {
        family: family.strip_prefix('\'').filter(|rest| needs_apostrophe(rest)).unwrap_or(family).into(),
        summand: expression(summand),
        start: start.map_or(Ok(1), |cell| whole_number("start", cell))?,
        status: status.map(read_status).transpose()?,
        formula: expression(formula),
        value: normal_number(value.unwrap_or("")),
    };
    if !entry.value.is_empty() && Decimal::parse(&entry.value).is_none() {
        return Err(Error::invalid(format!("the value `{}` is not a number", value.unwrap_or(""))));
    }
    let complaint = match (entry.status, entry.formula.is_empty()) {
        _ if entry.summand.is_empty() => "the summand is empty",
        (Some(Status::Theorem | Status::Experimental), true) if formula.is_some() => {
            "the status promises a formula, but there is none"
        }
        (Some(status), _) if status != Status::Failed && value.is_some() && entry.value.is_empty() => {
            "the value is empty"
        }
        _ => return Ok(entry),
    };
    Err(Error::invalid(complaint))
}
