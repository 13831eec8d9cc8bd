//! A file to audit: a catalog or a manuscript.

use super::conventions;
use crate::catalog::Entry;
use crate::catalog::rows::{self, Row};
use crate::error::{Error, Result};
use crate::files::read_text;
use crate::manuscript::{Content, Identity, Manuscript, Markup};
use crate::parallel;
use crate::progress::{counted, note};
use crate::series::Series;
use crate::solve::Status;
use std::path::Path;

pub enum Contents {
    Catalog(Vec<Row>),
    Manuscript(Manuscript),
}

pub struct Source {
    pub name: String,
    pub contents: Contents,
}

/// What a file says about one sum.
pub struct Claim {
    pub line: usize,
    pub series: Series,
    pub fingerprint: u128,
    pub entry: Entry,
}

/// All that a file says about sums.
#[derive(Default)]
pub struct Claims {
    pub read: Vec<Claim>,
    /// The rows of a table that could not be read, each as its line and its text.
    pub unread: Vec<(usize, String)>,
}

impl Source {
    /// The kind is told from the text, since git hands over files under other names.
    /// `/dev/null`, which git gives for a file that is not there, is an empty catalog.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, text) = (path.display().to_string(), read_text(path)?);
        let has_extension =
            |wanted| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
        let is_latex =
            has_extension("tex") || (!has_extension("csv") && (text.contains('\\') || text.contains("$$")));
        let contents = if path == "/dev/null" {
            Contents::Catalog(Vec::new())
        } else if is_latex && !rows::is_catalog(&text) || has_extension("tex") && text.contains("\\begin") {
            let markup = if ["md", "markdown", "mdx", "rmd", "qmd"].into_iter().any(has_extension) {
                Markup::Markdown
            } else if has_extension("tex") || text.contains("\\begin{document}") {
                Markup::Latex
            } else {
                Markup::Unknown
            };
            let mut manuscript = Manuscript::read(&text, markup);
            conventions::respect(&mut manuscript);
            Contents::Manuscript(manuscript)
        } else {
            Contents::Catalog(rows::read(&name, &text)?)
        };
        Ok(Self { name, contents })
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.name)
    }

    /// The sums of the file. Of a manuscript with sums after `\appendix`, only those, unless `whole`.
    pub fn claims(&self, whole: bool) -> Result<Claims> {
        match &self.contents {
            Contents::Manuscript(manuscript) => {
                Ok(Claims { read: self.claims_in_text(manuscript, whole)?, unread: Vec::new() })
            }
            Contents::Catalog(rows) => self.claims_in_rows(rows),
        }
    }

    fn claims_in_rows(&self, rows: &[Row]) -> Result<Claims> {
        let claim = |row: &Row| {
            let entry = row.entry.clone()?;
            let series = entry.series()?;
            Ok(Claim { line: row.line, fingerprint: series.fingerprint(), series, entry })
        };
        let (mut claims, mut first_error) = (Claims::default(), None);
        for (row, found) in rows.iter().zip(parallel::try_map(rows, |row| Ok(claim(row)))?) {
            let error: Error = match found {
                Ok(claim) => {
                    claims.read.push(claim);
                    continue;
                }
                Err(error) => error,
            };
            note(format_args!("note: {}: not compared: {}", self.place(row.line), error.brief()));
            first_error.get_or_insert(error.at(self.place(row.line)));
            claims.unread.push((row.line, format!("{:?} {:?}", row.entry.as_ref().ok(), row.unread)));
        }
        match first_error {
            Some(error) if claims.read.is_empty() => Err(error),
            _ => Ok(claims),
        }
    }

    fn claims_in_text(&self, manuscript: &Manuscript, whole: bool) -> Result<Vec<Claim>> {
        let with_sums: Vec<&Identity> =
            manuscript.identities.iter().filter(|identity| identity.has_sum()).collect();
        let read = parallel::try_map(&with_sums, |identity| {
            Ok((*identity, claims_of(identity, manuscript.is_ours)))
        })?;
        let appendix_only =
            !whole && read.iter().any(|(identity, claims)| identity.in_appendix && claims.is_ok());
        let (mut claims, mut outside) = (Vec::new(), 0);
        for (identity, found) in read {
            match found {
                _ if appendix_only && !identity.in_appendix => outside += usize::from(found.is_ok()),
                Ok(found) => claims.extend(found),
                Err(error) => note(format_args!(
                    "note: {}: not compared: {}",
                    self.place(identity.line()),
                    error.brief()
                )),
            }
        }
        for (line, what) in &manuscript.unread {
            note(format_args!("note: {}: {what}", self.place(*line)));
        }
        if outside > 0 {
            note(format_args!(
                "note: {}: {} before \\appendix not compared; --whole includes them",
                self.name,
                counted(outside, "sum")
            ));
        }
        if claims.is_empty() {
            return Err(Error::invalid("there is no sum with a formula or a value to compare").at(&self.name));
        }
        Ok(claims)
    }
}

/// One claim for each formula that an identity gives for its sum.
fn claims_of(identity: &Identity, is_ours: bool) -> Result<Vec<Claim>> {
    if let Some(objection) = identity.objection {
        return Err(Error::invalid(objection));
    }
    let (mut series, mut value, mut formulas, mut complaint) = (None, String::new(), Vec::new(), None);
    for member in identity.runs().find(|run| run.iter().any(|member| member.has_sum)).unwrap_or_default() {
        match &member.content {
            Ok(Content::Exact(expr)) if series.is_none() && Series::is_written_in(expr) => {
                series = Some(crate::value::series(expr, None, &[])?);
            }
            Ok(Content::Exact(expr)) => formulas.push((expr.to_string(), member.is_conjectured())),
            Ok(Content::Digits(digits)) => value = digits.to_string(),
            Err(error) => complaint = complaint.or(Some(error.clone())),
        }
    }
    let Some(series) = series.filter(|_| !formulas.is_empty() || !value.is_empty()) else {
        return Err(complaint.clone().unwrap_or(Error::invalid("no side is a single sum")));
    };
    if let Some(complaint) = complaint.filter(|_| is_ours) {
        return Err(complaint);
    }
    if formulas.is_empty() {
        formulas.push((String::new(), false));
    }
    let claim = |(formula, conjectured): (String, bool)| {
        let plain = if formula.is_empty() { Status::NoFormula } else { Status::Theorem };
        let status = if conjectured { Some(Status::Experimental) } else { is_ours.then_some(plain) };
        let entry = Entry {
            summand: series.text(),
            start: series.first_index(),
            status,
            formula,
            value: value.clone(),
            family: String::new(),
        };
        Claim { line: identity.line(), series: series.clone(), fingerprint: series.fingerprint(), entry }
    };
    Ok(formulas.into_iter().map(claim).collect())
}
