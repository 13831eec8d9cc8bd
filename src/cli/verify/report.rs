//! What `verify` found in all its files.

use crate::audit::verify::Audit;
use crate::audit::{Fault, Finding, Source};
use crate::output::render;
use crate::syntax;

pub struct Report(pub Vec<(Source, Audit)>);

pub const VERDICTS: [&str; 3] = ["confirmed", "wrong", "not checked"];

pub fn verdict(finding: &Finding) -> &'static str {
    match finding.is_confirmed() {
        true => VERDICTS[0],
        false if finding.faults.is_empty() => VERDICTS[2],
        false => VERDICTS[1],
    }
}

/// The right formula, as the author would write it.
pub fn right_latex(source: &Source, fault: &Fault) -> Option<String> {
    let text = render::latex(&syntax::parse(&fault.right.as_ref()?.0).ok()?);
    Some(if source.writes_ln() { text.replace("\\log", "\\ln") } else { text })
}

impl Report {
    pub fn findings(&self) -> impl Iterator<Item = (&Source, &Finding)> {
        self.0.iter().flat_map(|(source, audit)| audit.findings.iter().map(move |finding| (source, finding)))
    }

    /// Each statement or step that was not checked: its place, and why.
    pub fn unchecked(&self) -> impl Iterator<Item = (String, &String)> {
        self.findings().flat_map(|(source, finding)| {
            finding.unchecked.iter().map(|(line, why)| (source.place(*line), why))
        })
    }

    /// The file and the line of each display that claims nothing.
    pub fn passed_over(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.iter().flat_map(|(source, audit)| audit.passed_over.iter().map(|&line| source.locate(line)))
    }

    pub fn notes(&self) -> impl Iterator<Item = String> {
        self.0
            .iter()
            .flat_map(|(source, _)| source.notes.iter().map(|note| format!("{}: note: {note}", source.name)))
    }

    /// How many statements got each of the [`VERDICTS`].
    pub fn counts(&self) -> [usize; 3] {
        VERDICTS.map(|wanted| self.findings().filter(|(_, finding)| verdict(finding) == wanted).count())
    }

    /// How many steps were not checked inside statements that have another verdict.
    pub fn steps_not_checked(&self) -> usize {
        let judged = self.findings().filter(|(_, finding)| verdict(finding) != VERDICTS[2]);
        judged.map(|(_, finding)| finding.unchecked.len()).sum()
    }
}
