//! Checking every identity of a file: sums by the direct route, formulas from their constants.

use super::compare::{self, TermChange};
use super::source::{Contents, Source};
use crate::catalog::Entry;
use crate::error::{Error, Result};
use crate::expr::{Expr, Formula, Series};
use crate::manuscript::{Content, Identity, Member};
use crate::numeric::Complex;
use crate::numeric::decimal::Decimal;
use crate::numeric::precision::bits_of_digits;
use crate::progress::Progress;
use crate::solve::{self, Basis, Settings, Status};
use crate::{direct, limits, parallel};

/// Values of up to this many digits may have been cut off by a spreadsheet, not rounded.
const SPREADSHEET_DIGITS: u32 = 17;

pub struct Fault {
    /// The lines of the sides that disagree.
    pub lines: Vec<usize>,
    pub what: String,
    /// The right formula with its status, where one can be derived.
    pub right: Option<(String, Status)>,
    /// From the printed coefficients to the right ones.
    pub terms: Vec<TermChange>,
}

/// The outcome for one row or one chain of equalities.
#[derive(Default)]
pub struct Finding {
    pub line: usize,
    /// Whether any two sides were compared.
    pub checked: bool,
    pub faults: Vec<Fault>,
    /// What was left out, with its line.
    pub unchecked: Vec<(usize, String)>,
}

/// One side of an equality.
struct Side<'a> {
    name: &'static str,
    lines: Vec<usize>,
    content: &'a Content,
    may_be_cut: bool,
}

pub fn verify(source: &Source) -> Result<Vec<Finding>> {
    match &source.contents {
        Contents::Catalog(rows) => {
            let read = parallel::try_map(rows, |(line, entry)| {
                read_row(entry).map_err(|error| error.at(source.place(*line)))
            })?;
            let rows: Vec<_> = rows.iter().zip(&read).collect();
            with_progress(&rows, |((line, entry), contents)| check_row(*line, entry, contents))
        }
        Contents::Manuscript(manuscript) => {
            let mut findings = with_progress(&manuscript.identities, check_identity)?;
            let unread = |(line, what): &(usize, String)| Finding {
                line: *line,
                unchecked: vec![(*line, what.clone())],
                ..Finding::default()
            };
            findings.extend(manuscript.unread.iter().map(unread));
            findings.sort_by_key(|finding| finding.line);
            Ok(findings)
        }
    }
}

fn with_progress<T: Sync>(items: &[T], check: impl Fn(&T) -> Finding + Sync) -> Result<Vec<Finding>> {
    let progress = Progress::new("identities", items.len());
    parallel::try_map(items, |item| Ok(check(item)).inspect(|_| progress.step()))
}

/// The sum, the formula and the value of a row, each with its name.
fn read_row(entry: &Entry) -> Result<Vec<(&'static str, Content)>> {
    let sum = match entry.series() {
        Ok(series) => series.to_expr(),
        // A row that gives a value to a divergent sum is wrong, not unreadable.
        Err(error) if error.denies_a_value() => crate::expr::parse(&entry.name()).map_err(|_| error)?,
        Err(error) => return Err(error),
    };
    let formula = entry.closed_form()?.map(|formula| ("the formula", Content::Exact(formula)));
    let value = Decimal::parse(&entry.value).map(|digits| ("the value", Content::Digits(digits)));
    Ok([("the sum", Content::Exact(sum))].into_iter().chain(formula).chain(value).collect())
}

fn check_row(line: usize, entry: &Entry, contents: &[(&'static str, Content)]) -> Finding {
    let mut finding = Finding { line, ..Finding::default() };
    if contents.len() == 1 {
        finding.unchecked.push((line, format!("{} has no formula and no value", entry.name())));
    }
    let may_be_cut = |content: &Content| matches!(content, Content::Digits(digits) if digits.digits() <= SPREADSHEET_DIGITS);
    let sides = contents.iter().map(|(name, content)| Side {
        name,
        lines: vec![line],
        content,
        may_be_cut: may_be_cut(content),
    });
    finding.check(&sides.collect::<Vec<_>>());
    finding
}

fn check_identity(identity: &Identity) -> Finding {
    let mut finding = Finding { line: identity.line(), ..Finding::default() };
    if let Some(objection) = identity.objection {
        finding.unchecked.push((finding.line, objection.into()));
        return finding;
    }
    for run in identity.runs() {
        let mut sides = Vec::new();
        for Member { lines, content, .. } in run {
            let name = if sides.is_empty() { "the left side" } else { "the right side" };
            match content {
                Ok(content) => {
                    sides.push(Side { name, lines: lines.clone().collect(), content, may_be_cut: true })
                }
                Err(error) => finding.unchecked.push((*lines.start(), error.brief())),
            }
        }
        finding.check(&sides);
    }
    match (finding.checked, finding.unchecked.first()) {
        (true, _) => {
            finding.unchecked.iter_mut().for_each(|(_, why)| why.insert_str(0, "one link of a chain: "))
        }
        (false, Some((_, why))) => finding.unchecked = vec![(finding.line, why.clone())],
        (false, None) => finding.unchecked.push((finding.line, "it compares only decimals".into())),
    }
    finding
}

impl Side<'_> {
    fn exact(&self) -> Option<&Expr> {
        if let Content::Exact(expr) = self.content { Some(expr) } else { None }
    }

    fn bits(&self) -> u32 {
        match self.content {
            Content::Exact(expr) => compare::bits_for(expr),
            Content::Digits(digits) => bits_of_digits(digits.digits().min(limits::DIGITS)) + 32,
        }
    }
}

impl Finding {
    /// Compares every side with one of them: a sum if there is one.
    fn check(&mut self, sides: &[Side]) {
        if sides.len() < 2 {
            return;
        }
        let bits = sides.iter().map(Side::bits).max().unwrap_or(0);
        let mut order: Vec<&Side> = sides.iter().collect();
        order.sort_by_key(|side| side.exact().map_or(2, |expr| u8::from(!expr.has_sum())));
        let mut anchor: Option<(&Side, Complex)> = None;
        for side in order {
            let value = match side.exact().map(|expr| compare::evaluate(expr, bits)).transpose() {
                Ok(value) => value,
                Err(error) => {
                    self.refused(side, &error);
                    continue;
                }
            };
            let Some((first, truth)) = &anchor else {
                anchor = value.map(|value| (side, value));
                continue;
            };
            self.checked = true;
            let complaint = match (side.content, &value) {
                (Content::Digits(digits), _) if !compare::has_digits(truth, digits, side.may_be_cut) => {
                    let right = truth.re.mid().to_rational().and_then(|mid| {
                        Decimal::parse(&crate::numeric::decimal::round_exact(&mid, digits.digits()))
                    });
                    format!(
                        "{} is wrong from digit {}",
                        side.name,
                        right.map_or(1, |right| right.first_difference(digits))
                    )
                }
                (_, Some(value)) if !compare::overlap(truth, value) => format!(
                    "{} is {} and differs by {}",
                    side.name,
                    compare::shown(value),
                    (truth - value).upper().to_text()
                ),
                _ => continue,
            };
            self.faults.push(fault(
                first,
                side,
                format!("{} is {}, but {complaint}", first.name, compare::shown(truth)),
            ));
        }
    }

    fn refused(&mut self, side: &Side, error: &Error) {
        if error.denies_a_value() {
            self.checked = true;
            let what = format!("{} has no value: {}", side.name, error.brief());
            self.faults.push(Fault { lines: side.lines.clone(), what, right: None, terms: Vec::new() });
        } else {
            self.unchecked.push((side.lines[0], format!("{}: {}", side.name, error.brief())));
        }
    }
}

fn fault(first: &Side, side: &Side, what: String) -> Fault {
    let mut lines = [first.lines.as_slice(), &side.lines].concat();
    lines.sort_unstable();
    lines.dedup();
    let mut fault = Fault { lines, what, right: None, terms: Vec::new() };
    let series = first
        .exact()
        .filter(|sum| Series::is_written_in(sum))
        .and_then(|sum| Series::from_expr(sum, None, &[]).ok());
    let (Some(series), Some(printed)) = (series, side.exact()) else { return fault };
    // The formula is derived in the basis that is nearer to the printed one.
    let printed = Formula::expand(printed);
    let derive = |basis| {
        let settings = Settings { digits: compare::LEAST_DIGITS, basis, constants: Vec::new() };
        let result = solve::solve(&series, &settings, || direct::to_accuracy(&series, settings.bits()));
        let right = Formula::expand(&crate::expr::parse(&result.formula).ok()?);
        Some((compare::term_changes(&printed, &right), right.terms().len(), result))
    };
    let bases = [Basis::Constants, Basis::Polygamma]
        .into_iter()
        .take(1 + usize::from(crate::residue::applies(&series)));
    if let Some((terms, length, result)) = bases.filter_map(derive).min_by_key(|(terms, _, _)| terms.len()) {
        fault.right = Some((result.formula, result.status));
        fault.terms = if terms.len() < length + printed.terms().len() { terms } else { Vec::new() };
    }
    fault
}
