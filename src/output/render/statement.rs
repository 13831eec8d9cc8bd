//! One result as a single formula of LaTeX, with no template: on one line to be copied, or aligned for a notebook.

use super::blocks::{Layout, is_an_integer, is_bound};
use super::notation::Notation;
use crate::base::error::Result;
use crate::catalog::Entry;
use crate::solve::Status;
use crate::syntax::Expr;

/// A notebook's cell is about this wide, in points of a 10 pt font.
const LAYOUT: Layout = Layout { notation: Notation::Modern, table: false, width: 480.0 };

pub struct Statement {
    /// What was asked, and then each expression that equals it.
    pub members: Vec<Expr>,
    pub status: Option<Status>,
    /// Its digits, or empty.
    pub value: String,
    /// In LaTeX.
    pub conditions: String,
}

pub fn equals_sign(status: Option<Status>) -> &'static str {
    if status == Some(Status::Theorem) { "=" } else { "\\overset{?}{=}" }
}

impl Statement {
    pub fn of(entry: &Entry) -> Result<Self> {
        Ok(Self {
            members: [entry.sum()?].into_iter().chain(entry.closed_form()?).collect(),
            status: entry.status,
            value: entry.value.clone(),
            conditions: LAYOUT.conditions(entry)?.concat().trim().into(),
        })
    }

    pub fn proved(members: Vec<Expr>) -> Self {
        Self { members, status: Some(Status::Theorem), value: String::new(), conditions: String::new() }
    }

    /// The value to 20 digits, after its sign.
    fn decimal(&self) -> Option<String> {
        let sign = if is_bound(&self.value) { "=" } else { "\\approx" };
        let says_more = !self.value.is_empty() && !self.members.get(1).is_some_and(is_an_integer);
        says_more.then(|| format!("{sign} {}", LAYOUT.constant(&self.members[0], &self.value).1))
    }

    /// It has the value only if there is no formula.
    pub fn on_one_line(&self) -> String {
        let members: Vec<String> =
            self.members.iter().map(|member| super::latex(member).trim().into()).collect();
        let mut line = members.join(&format!(" {} ", equals_sign(self.status)));
        if let Some(decimal) = self.decimal().filter(|_| members.len() == 1) {
            line += &format!(" {decimal}");
        }
        if self.conditions.is_empty() { line } else { format!("{line} \\quad {}", self.conditions) }
    }

    /// An `aligned` with the formula, the value, the conditions, and a warning unless it is proved.
    pub fn aligned(&self) -> String {
        let (members, is_stacked) = LAYOUT.chain(&self.members);
        let broken = |lines: &[String]| lines.join(" \\\\\n&\\quad ");
        let warning = match self.status {
            Some(Status::Experimental) => Some("(experimental: found by search, and not proved)"),
            Some(Status::Failed) => Some("(failed its check)"),
            _ => None,
        };
        let remarks = Some(self.conditions.clone()).filter(|text| !text.is_empty());
        let remarks = remarks.into_iter().chain(warning.map(|words| format!("\\text{{{words}}}")));
        let rows: Vec<String> = (members[1..].iter())
            .map(|lines| format!("{} {}", equals_sign(self.status), broken(lines)))
            .chain(self.decimal())
            .chain(remarks.map(|remark| format!("\\quad {remark}")))
            .collect();
        let first = if is_stacked { format!("&{} \\\\\n", broken(&members[0])) } else { broken(&members[0]) };
        format!("\\begin{{aligned}}\n{first} &{}\n\\end{{aligned}}", rows.join(" \\\\\n&"))
    }
}
