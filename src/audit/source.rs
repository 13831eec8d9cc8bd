//! A file to audit: a catalog or a manuscript.

use crate::catalog::{Entry, table};
use crate::error::{Error, Result};
use crate::expr::Series;
use crate::files::read_text;
use crate::manuscript::{Content, Identity, Manuscript};
use crate::parallel;
use crate::progress::{counted, note};
use crate::solve::Status;
use std::path::Path;

pub enum Contents {
    Catalog(Vec<(usize, Entry)>),
    Manuscript(Manuscript),
}

pub struct Source {
    pub name: String,
    pub contents: Contents,
}

/// What a file says about one sum.
pub struct Claim {
    pub line: usize,
    pub fingerprint: u128,
    pub entry: Entry,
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
        } else if is_latex && !table::is_catalog(&text) || has_extension("tex") && text.contains("\\begin") {
            Contents::Manuscript(Manuscript::read(&text))
        } else {
            Contents::Catalog(table::read(&name, &text)?)
        };
        Ok(Self { name, contents })
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}:{line}", self.name)
    }

    /// The sums of the file. Of a manuscript with sums after `\appendix`, only those, unless `whole`.
    pub fn claims(&self, whole: bool) -> Result<Vec<Claim>> {
        let manuscript = match &self.contents {
            Contents::Manuscript(manuscript) => manuscript,
            Contents::Catalog(rows) => {
                return parallel::try_map(rows, |(line, entry)| {
                    let series = entry.series().map_err(|error| error.at(self.place(*line)))?;
                    Ok(Claim { line: *line, fingerprint: series.fingerprint(), entry: entry.clone() })
                });
            }
        };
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
                series = Some(Series::from_expr(expr, None, &[])?);
            }
            Ok(Content::Exact(expr)) => formulas.push((expr.to_string(), member.conjectured)),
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
            start: series.start(),
            status,
            formula,
            value: value.clone(),
            family: String::new(),
        };
        Claim { line: identity.line(), fingerprint: series.fingerprint(), entry }
    };
    Ok(formulas.into_iter().map(claim).collect())
}
