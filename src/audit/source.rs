//! A file to audit: a catalog or a manuscript.

use super::stated::{Claim, claims_of};
use super::{claims, conventions};
use crate::audit::manuscript::{Identity, Manuscript, Markup, Whole};
use crate::base::error::{Error, Result};
use crate::base::files::read_text;
use crate::base::parallel;
use crate::base::progress::{counted, note};
use crate::catalog::rows::{self, Row};
use crate::syntax::Expr;
use std::path::Path;

pub enum Contents {
    Catalog(Vec<Row>),
    Manuscript(Manuscript),
}

pub struct Source {
    pub name: String,
    pub contents: Contents,
    /// Conventions that were assumed.
    pub notes: Vec<String>,
    whole: Whole,
}

/// All that a file says about sums.
#[derive(Default)]
pub struct Claims {
    pub read: Vec<Claim>,
    /// The rows of a table that could not be read, each as its line and its text.
    pub unread: Vec<(usize, String)>,
}

/// A manuscript in its author's own conventions, and those that had to be assumed.
pub fn read_manuscript(text: &str, markup: Markup, is_ours: bool) -> (Manuscript, Vec<String>) {
    let mut manuscript = Manuscript::read(text, markup, is_ours);
    let notes = conventions::respect(&mut manuscript);
    manuscript.identities.iter_mut().for_each(claims::mark);
    (manuscript, notes)
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

fn is_a_manuscript(path: &Path, text: &str) -> bool {
    if has_extension(path, "tex") {
        return text.contains("\\begin") || !rows::is_catalog(text);
    }
    if has_extension(path, "csv") || rows::is_catalog(text) {
        return false;
    }
    text.contains('\\') || text.contains("$$") || has_extension(path, "md")
}

fn markup_of(path: &Path, text: &str) -> Markup {
    if ["md", "markdown", "mdx", "rmd", "qmd"].into_iter().any(|wanted| has_extension(path, wanted)) {
        Markup::Markdown
    } else if has_extension(path, "tex") || text.contains("\\begin{document}") {
        Markup::Latex
    } else {
        Markup::Unknown
    }
}

impl Source {
    /// The kind is told from the text, since git hands over files under other names.
    /// `/dev/null`, which git gives for a file that is not there, is an empty catalog.
    pub fn read(path: &Path) -> Result<Self> {
        let (name, text) = (path.display().to_string(), read_text(path)?);
        let (mut whole, mut notes) = (Whole::default(), Vec::new());
        let contents = if path == "/dev/null" {
            Contents::Catalog(Vec::new())
        } else if let Some(steps) = Manuscript::of_steps(&text) {
            Contents::Manuscript(steps)
        } else if is_a_manuscript(path, &text) {
            let markup = markup_of(path, &text);
            whole = Whole::of(path, &text, markup);
            let (authors, ours) = whole.by_writer();
            let (mut manuscript, assumed) = read_manuscript(&authors, markup, false);
            manuscript.include(read_manuscript(&ours, markup, true).0);
            notes = assumed;
            Contents::Manuscript(manuscript)
        } else {
            Contents::Catalog(rows::read(&name, &text)?)
        };
        Ok(Self { name, contents, notes, whole })
    }

    /// The file and the line there, for a line of the text with all that it inputs.
    pub fn locate(&self, line: usize) -> (&str, usize) {
        let (file, line) = self.whole.place(line);
        (if file.is_empty() { &self.name } else { file }, line)
    }

    pub fn is_manuscript(&self) -> bool {
        matches!(self.contents, Contents::Manuscript(_))
    }

    /// Whether the author writes `\ln` for the logarithm.
    pub fn writes_ln(&self) -> bool {
        self.whole.text.matches("\\ln").count() > self.whole.text.matches("\\log").count()
    }

    pub fn place(&self, line: usize) -> String {
        let (file, line) = self.locate(line);
        format!("{file}:{line}")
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
        let claim = |row: &Row| Claim::of_row(row.line, row.entry.clone()?);
        let (mut claims, mut first_error) = (Claims::default(), None);
        for (row, found) in
            rows.iter().zip(parallel::try_map_showing("rows read", rows, |row| Ok(claim(row)))?)
        {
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
        let with_sums: Vec<&Identity> = manuscript
            .identities
            .iter()
            .filter(|identity| {
                (identity.has_sum() || identity.sides().any(Expr::has_integral)) && identity.is_a_claim
            })
            .collect();
        let read = parallel::try_map_showing("identities read", &with_sums, |identity| {
            Ok((*identity, claims_of(identity)))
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
