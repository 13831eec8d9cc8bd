//! A file to audit: a catalog or a manuscript.

use super::{claims, conventions};
use crate::audit::manuscript::{Content, Identity, Manuscript, Markup, Member, Whole};
use crate::base::error::{Error, Result};
use crate::base::files::read_text;
use crate::base::parallel;
use crate::base::progress::{counted, note};
use crate::catalog::Entry;
use crate::catalog::rows::{self, Row};
use crate::exact::letters::General;
use crate::series::Series;
use crate::solve::Status;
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

/// What a file says about one sum.
pub struct Claim {
    pub line: usize,
    pub series: Series,
    pub fingerprint: u128,
    pub entry: Entry,
    /// For a sum with letters: the row at one point, which is what `series` is and what is compared.
    pub case: Option<Entry>,
}

impl Claim {
    fn of_row(line: usize, entry: Entry) -> Result<Self> {
        let case = entry.general().map(|sum| entry.at(&sum, &sum.case(0))).transpose()?;
        let series = case.as_ref().unwrap_or(&entry).series()?;
        Ok(Self { line, fingerprint: series.fingerprint(), series, entry, case })
    }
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
            .filter(|identity| identity.has_sum() && identity.is_a_claim)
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

/// The claim of one of our own catalogs about a sum with letters, if the identity is that.
fn claim_in_letters(identity: &Identity) -> Result<Option<Claim>> {
    let [sum, formula] = &identity.members[..] else { return Ok(None) };
    let (Some(sum), Some(formula)) = (sum.expr(), formula.expr()) else { return Ok(None) };
    let Some(General { body, start, .. }) = General::read(sum, None)? else { return Ok(None) };
    let (summand, formula, status) = (format!("{body:#}"), formula.to_string(), Some(Status::Theorem));
    Claim::of_row(identity.line(), Entry { summand, start, status, formula, ..Entry::default() }).map(Some)
}

/// The members of a chain, by their roles.
#[derive(Default)]
struct Roles {
    series: Option<Series>,
    /// Each with whether it is only conjectured.
    formulas: Vec<(String, bool)>,
    digits: String,
    /// Why the first member that has no role has none.
    complaint: Option<Error>,
}

impl Roles {
    fn add(&mut self, member: &Member) -> Result<()> {
        match &member.content {
            Err(error) => self.complain(error.clone()),
            Ok(Content::Digits(digits)) => self.digits = digits.to_string(),
            Ok(Content::Exact(expr)) => self.add_exact(expr, member)?,
        }
        Ok(())
    }

    fn add_exact(&mut self, expr: &Expr, member: &Member) -> Result<()> {
        if let Some(guess) = &member.guess {
            self.complain(Error::invalid(&guess.why));
        } else if !expr.unknowns().is_empty() {
            self.complain(Error::invalid(format!("it has free parameters: {}", expr.unknowns().join(", "))));
        } else if self.series.is_none() && Series::is_written_in(expr) {
            self.series = Some(crate::value::series(expr, None, &[])?);
        } else {
            // The indices of a defined sum have names that cannot be typed.
            let text = if expr.has_sum() { expr.tidy("").to_string() } else { expr.to_string() };
            self.formulas.push((text, member.is_conjectured()));
        }
        Ok(())
    }

    fn complain(&mut self, error: Error) {
        self.complaint.get_or_insert(error);
    }
}

/// The status that a text gives a formula. Only our own catalogs mean "theorem" by an equal sign.
fn stated_status(formula: &str, is_conjectured: bool, identity: &Identity) -> Option<Status> {
    if is_conjectured {
        return Some(Status::Experimental);
    }
    identity.is_ours.then_some(if formula.is_empty() { Status::NoFormula } else { Status::Theorem })
}

/// One claim for each formula that an identity gives for its sum.
fn claims_of(identity: &Identity) -> Result<Vec<Claim>> {
    if let Some(objection) = identity.objection {
        return Err(Error::invalid(objection));
    }
    if identity.is_ours
        && let Some(claim) = claim_in_letters(identity)?
    {
        return Ok(vec![claim]);
    }
    let mut roles = Roles::default();
    for member in identity.runs().find(|run| run.iter().any(|member| member.has_sum)).unwrap_or_default() {
        roles.add(member)?;
    }
    let Roles { series, mut formulas, digits, complaint } = roles;
    let Some(series) = series.filter(|_| !formulas.is_empty() || !digits.is_empty()) else {
        return Err(complaint.unwrap_or(Error::invalid("no side is a single sum")));
    };
    if let Some(complaint) = complaint.filter(|_| identity.is_ours) {
        return Err(complaint);
    }
    if formulas.is_empty() {
        formulas.push((String::new(), false));
    }
    let (line, fingerprint, mut claims) = (identity.line(), series.fingerprint(), Vec::new());
    for (formula, is_conjectured) in formulas {
        let status = stated_status(&formula, is_conjectured, identity);
        let (summand, start, value) = (series.text(), series.first_index(), digits.clone());
        let entry = Entry { summand, start, status, formula, value, ..Entry::default() };
        claims.push(Claim { line, series: series.clone(), fingerprint, entry, case: None });
    }
    Ok(claims)
}
