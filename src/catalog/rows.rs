//! Reading a `catalog.csv`, or a table of the user's own.

use super::Entry;
use super::sheet::Sheet;
use super::table::{COLUMNS, FORMAT, needs_apostrophe};
use crate::base::error::{Error, Result};
use crate::base::files::normal_number;
use crate::base::progress::note;
use crate::exact::real_function::RealFunction;
use crate::numeric::decimal::{Decimal, LONGEST_DOUBLE};
use crate::series::Function;
use crate::solve::Status;
use crate::syntax::{Expr, exact_value, parse};
use csv::StringRecord;
use rayon::prelude::*;

/// Words in the name of a column that may give the range of the sum.
const LIMITS: [&str; 16] = [
    "start", "from", "lower", "first", "begin", "to", "upper", "last", "end", "limit", "limits", "range",
    "k0", "n0", "kmin", "kmax",
];

/// Digits of padding that chance gives once in a thousand tables.
const TELLING_DIGITS: u32 = 3;

pub struct Row {
    pub line: usize,
    /// The entry, or why the row cannot be read.
    pub entry: Result<Entry>,
    /// The cells of a row that cannot be read.
    pub unread: Vec<String>,
}

/// Whether `text` has the header of a catalog.
pub fn is_catalog(text: &str) -> bool {
    Sheet::find(&text[..text.floor_char_boundary(1 << 16)], "summand").is_some()
}

/// The rows of a catalog with their line numbers. Messages begin with `name`.
///
/// A table without the column `format` needs only `summand`, and `formula` or `value`.
pub fn read(name: &str, text: &str) -> Result<Vec<Row>> {
    let no_header =
        || Error::invalid(format!("not a catalog: no header such as `{}`", COLUMNS[..7].join(","))).at(name);
    let sheet =
        Sheet::find(text, "summand").ok_or_else(|| newer_format(name, text).unwrap_or_else(no_header))?;
    let places = places(&sheet).map_err(|error| error.at(name))?;
    let is_needed =
        |i: usize| if places[0].is_some() { (2..7).contains(&i) } else { i == 5 && places[6].is_none() };
    if let Some(i) = (0..COLUMNS.len()).find(|&i| is_needed(i) && places[i].is_none()) {
        let missing = || Error::invalid(format!("the column `{}` is missing", COLUMNS[i])).at(name);
        return Err(newer_format(name, text).unwrap_or_else(missing));
    }
    let others: Vec<usize> = (0..sheet.columns.len()).filter(|i| !places.contains(&Some(*i))).collect();
    let named: Vec<&str> =
        others.iter().map(|&i| sheet.columns[i].as_str()).filter(|c| !c.is_empty()).collect();
    if !named.is_empty() {
        note(format_args!("note: {name}: these columns are ignored: {}", named.join(", ")));
    }
    for (line, row) in &sheet.rows {
        let format = places[0].and_then(|i| whole_number("format", row.get(i)?).ok());
        format.map(check_format).transpose().map_err(|error| error.at(format!("{name}:{line}")))?;
    }
    let read_row = |(line, row): &(usize, StringRecord)| {
        let entry = entry(row, &places, sheet.columns.len()).and_then(|entry| {
            others.iter().try_for_each(|&i| no_limit(&sheet.columns[i], row.get(i), &entry)).map(|()| entry)
        });
        let unread = if entry.is_ok() { Vec::new() } else { row.iter().map(String::from).collect() };
        Row { line: *line, entry, unread }
    };
    let mut rows: Vec<Row> = sheet.rows.par_iter().map(read_row).collect();
    if remove_padding(rows.iter_mut().filter_map(|row| Some(&mut row.entry.as_mut().ok()?.value)).collect()) {
        note(format_args!(
            "note: {name}: the values have been through a spreadsheet; only 15 digits of each count"
        ));
    }
    Ok(rows)
}

/// Where each of our columns is. `from`, the spec's word, serves for `start`.
fn places(sheet: &Sheet) -> Result<Vec<Option<usize>>> {
    let place = |column: &&str| match (sheet.column(column)?, *column) {
        (None, "start") => sheet.column("from"),
        (found, _) => Ok(found),
    };
    COLUMNS.iter().map(place).collect()
}

/// Refuses a row whose range may be given in a column that is not read.
fn no_limit(column: &str, cell: Option<&str>, entry: &Entry) -> Result<()> {
    let cell = cell.unwrap_or("").trim().trim_start_matches(['\\', '+']).to_lowercase();
    let is_harmless = ["", "oo", "∞"].contains(&cell.as_str())
        || cell.starts_with("inf")
        || cell == entry.start.to_string();
    if is_harmless || !column.split([' ', '_', '-']).any(|word| LIMITS.contains(&word)) {
        return Ok(());
    }
    Err(Error::invalid(format!(
        "the column `{column}` may give a limit of the sum; only `start` or `from` is read, and sums run to infinity"
    )))
}

/// Takes off what a spreadsheet prints past the 15 digits that it keeps: zeros, or the further
/// digits of a double. Every value must look so, and in enough digits to rule out chance.
fn remove_padding(values: Vec<&mut String>) -> bool {
    if values.iter().all(|value| value.is_empty() || Decimal::is_canonical(value)) {
        return false;
    }
    let numbers: Vec<_> = values.into_iter().filter_map(|text| Some((Decimal::parse(text)?, text))).collect();
    let telling_digits = |number: &Decimal| {
        let past_a_double = number.digits().saturating_sub(LONGEST_DOUBLE + 1);
        number.padding().or(number.is_double_of(&number.value()).then_some(past_a_double))
    };
    let is_padded =
        numbers.iter().map(|(number, _)| telling_digits(number)).sum::<Option<u32>>() >= Some(TELLING_DIGITS);
    for (number, text) in numbers.into_iter().filter(|_| is_padded) {
        *text = number.as_in_spreadsheet().to_string();
    }
    is_padded
}

/// The first index of a cell that holds a whole sum.
fn own_start(summand: &str) -> Option<i64> {
    let expr = parse(summand).ok()?;
    let is_whole =
        |node: &Expr| matches!(node, Expr::Sum { .. }) && crate::series::Series::is_written_in(&expr);
    let Expr::Sum { start, .. } = expr.find(&is_whole)? else { return None };
    exact_value(start, &[]).ok()??.numer().to_i64()
}

/// A later format may have other columns, and is still to be refused by name.
fn newer_format(name: &str, text: &str) -> Option<Error> {
    let sheet = Sheet::find(text, "format")?;
    let (line, row) = sheet.rows.first()?;
    let format = whole_number("format", row.get(sheet.column("format").ok()??)?).ok()?;
    Some(check_format(format).err()?.at(format!("{name}:{line}")))
}

fn check_format(format: i64) -> Result<()> {
    match format {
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

/// The letter of a row that is about a function of n. It has no value, and its formula has that letter. If a status
/// promises a value, its lack is enough. Any other text with a letter in a limit is a summand.
fn variable_of(entry: &Entry, promises_a_value: bool) -> Option<String> {
    let Function { letter, .. } =
        Function::read(&parse(Some(&entry.summand).filter(|_| entry.value.is_empty())?).ok()?)?;
    let is_in_the_formula =
        || entry.closed_form().is_ok_and(|formula| formula.is_some_and(|formula| formula.uses(&letter)));
    (promises_a_value || is_in_the_formula()).then_some(letter)
}

/// The function of x that a row without a value is about. A table of the user's own may have a bare summand.
fn real_function_of(entry: &Entry) -> Option<RealFunction> {
    let summand = Some(&entry.summand).filter(|_| entry.value.is_empty() && entry.variable.is_none())?;
    RealFunction::read(&parse(summand).ok()?, Some(entry.start))
}

fn entry(row: &StringRecord, places: &[Option<usize>], width: usize) -> Result<Entry> {
    let cells: Vec<_> = places.iter().map(|place| place.map(|i| row.get(i).unwrap_or("").trim())).collect();
    let [format, family, summand, start, status, formula, value, tex] = cells.try_into().unwrap_or_default();
    format.map(|cell| whole_number("format", cell)).transpose()?;
    let is_failed = status.is_some_and(|status| status.eq_ignore_ascii_case("failed"));
    let is_short = places[..7].iter().flatten().any(|&i| i >= row.len()) && !is_failed;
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
    let title = |cell: Option<&str>| {
        let text = cell.unwrap_or("");
        text.strip_prefix('\'').filter(|rest| needs_apostrophe(rest)).unwrap_or(text).to_string()
    };
    let expression = |cell: Option<&str>| cell.unwrap_or("").trim_start_matches(['\'', '=']).to_string();
    let mut entry = Entry {
        family: title(family),
        family_tex: title(tex),
        summand: expression(summand),
        start: start.map_or_else(
            || Ok(own_start(&expression(summand)).unwrap_or(1)),
            |cell| whole_number("start", cell),
        )?,
        status: status.map(read_status).transpose()?,
        formula: expression(formula),
        value: normal_number(value.unwrap_or("")),
        variable: None,
    };
    entry.variable = variable_of(&entry, status.is_some() && value.is_some());
    if let Some(RealFunction { expr, letter }) = real_function_of(&entry) {
        (entry.summand, entry.start, entry.variable) = (format!("{expr:#}"), 0, Some(letter));
    }
    if !entry.value.is_empty() && Decimal::parse(&entry.value).is_none() {
        return Err(Error::invalid(format!("the value `{}` is not a number", value.unwrap_or(""))));
    }
    let complaint = match (entry.status, entry.formula.is_empty()) {
        _ if entry.summand.is_empty() => "the summand is empty",
        (Some(Status::Theorem | Status::Experimental), true) if formula.is_some() => {
            "the status promises a formula, but there is none"
        }
        (Some(status), _)
            if status != Status::Failed
                && value.is_some()
                && entry.value.is_empty()
                && entry.letters().is_empty() =>
        {
            "the value is empty"
        }
        _ => return Ok(entry),
    };
    Err(Error::invalid(complaint))
}
