//! Results in the languages of Mathematica, Maple, PARI/GP and SymPy.
//!
//! Start at [`Exporter`]. `writer` writes one expression and lists what must be defined for it, in the spellings of `system`.

mod system;
mod writer;

pub use system::System;

use crate::base::error::Result;
use crate::base::progress::Progress;
use crate::catalog::Entry;
use crate::solve::Status;
use crate::syntax::Expr;
use std::collections::BTreeSet;
use writer::Writer;

const IMPORT: &str = "from sympy import *\n";

/// Writes results for one system, and defines each missing constant before its first use.
pub struct Exporter {
    writer: Writer,
    /// The sections and the symbols that have been written.
    done: BTreeSet<String>,
}

/// The name and the text of each definition that a system may need, in their order.
pub fn sections(system: System) -> impl Iterator<Item = (&'static str, &'static str)> {
    let text = system.definitions();
    let is_heading =
        |&at: &usize| text[at + 1..].lines().next().is_some_and(|name| name.chars().all(char::is_alphabetic));
    let starts: Vec<usize> =
        text.match_indices('@').map(|(at, _)| at).filter(is_heading).chain([text.len()]).collect();
    (1..starts.len()).filter_map(move |i| text[starts[i - 1] + 1..starts[i]].split_once('\n'))
}

/// What a reader must know before using the entry's formula.
fn caveat(entry: &Entry) -> Result<Option<String>> {
    Ok(match entry.status {
        Some(Status::Theorem) => {
            let conditions: Vec<String> = entry.conditions()?.iter().map(ToString::to_string).collect();
            (!conditions.is_empty()).then(|| format!("where {}", conditions.join("; ")))
        }
        Some(Status::NoFormula) if entry.value.starts_with("0e") => {
            Some("no-formula: it is smaller than this power of 10, and not proved to be zero".into())
        }
        Some(Status::NoFormula) => Some("no-formula: only the value is known".into()),
        Some(Status::Failed) => Some("failed: there is no formula and no value".into()),
        _ => Some("experimental: found by search, and not proved".into()),
    })
}

impl Exporter {
    pub fn new(system: System) -> Self {
        Self { writer: Writer::new(system), done: BTreeSet::new() }
    }

    pub fn system(&self) -> System {
        self.writer.system
    }

    /// The sections that the results so far need.
    pub fn needs(&self) -> &BTreeSet<&'static str> {
        &self.writer.needs
    }

    /// The line that makes SymPy's new symbols.
    pub fn declarations(&mut self) -> String {
        let is_python = self.system() == System::Sympy;
        let new =
            self.writer.symbols.iter().filter(|name| is_python && self.done.insert(format!("symbol {name}")));
        new.map(|name| format!("{name} = Symbol(\"{name}\")\n")).collect()
    }

    /// The definitions that are needed and not yet written.
    pub fn definitions(&mut self) -> String {
        let new = sections(self.system())
            .filter(|(name, _)| self.writer.needs.contains(name) && self.done.insert(name.to_string()));
        let text = new.map(|(_, text)| text).collect::<String>() + &self.declarations();
        let is_first = !text.is_empty() && self.system() == System::Sympy && self.done.insert(IMPORT.into());
        // Python's prompt needs an empty line after a block.
        let text = if self.system() == System::Sympy { spaced(&text) } else { text };
        if is_first { format!("{IMPORT}{text}") } else { text }
    }

    /// The name that the system is given for a letter.
    pub fn letter(&self, name: &str) -> String {
        self.system().letter(name)
    }

    pub fn expression(&mut self, expr: &Expr, letters: &[String]) -> Result<String> {
        self.writer.formula(expr, letters)
    }

    fn formula(&mut self, entry: &Entry) -> Result<Option<String>> {
        let letters = entry.letters();
        entry.closed_form()?.map(|formula| self.expression(&formula, &letters)).transpose()
    }

    fn value(&mut self, entry: &Entry) -> Option<String> {
        (!entry.value.is_empty()).then(|| self.writer.decimal(&entry.value))
    }

    /// One line: the formula, or else the value, and a remark unless it is a theorem without conditions.
    pub fn result(&mut self, entry: &Entry) -> Result<String> {
        let system = self.system();
        let answer = self.formula(entry)?.or_else(|| self.value(entry));
        let parts = [answer, caveat(entry)?.map(|text| system.comment(&text))];
        Ok(parts.into_iter().flatten().collect::<Vec<_>>().join("  "))
    }

    /// A file that defines the list `catalog`.
    pub fn catalog(system: System, entries: &[Entry]) -> Result<String> {
        let (mut exporter, mut rows) = (Self::new(system), String::new());
        let progress = Progress::new("rows exported", entries.len());
        for (i, entry) in entries.iter().enumerate() {
            let place = |error: crate::Error| error.at(entry.name());
            let status = entry.status.map(|status| status.to_string()).unwrap_or_default();
            let row = [
                system.string(&entry.family),
                system.string(&entry.summand),
                entry.start.to_string(),
                system.string(&status),
                exporter.formula(entry).map_err(place)?.unwrap_or(system.nothing().into()),
                exporter.value(entry).unwrap_or(system.nothing().into()),
            ];
            let row = match system {
                System::Pari => format!("catalog[{}] = {};", i + 1, system.list(&row)),
                System::Sympy => format!("    Entry({}),", row.join(", ")),
                _ => format!("  {}{}", system.list(&row), if i + 1 < entries.len() { "," } else { "" }),
            };
            let remark = caveat(entry).map_err(place)?.map(|text| format!("  {}", system.comment(&text)));
            rows += &format!("{row}{}\n", remark.unwrap_or_default());
            progress.step();
        }
        let (open, close) = match system {
            System::Mathematica => ("catalog = {\n".into(), "};\n"),
            System::Maple => ("catalog := [\n".into(), "]:\n"),
            System::Pari => (format!("catalog = vector({});\n", entries.len()), ""),
            System::Sympy => (
                "Entry = namedtuple(\"Entry\", \"family summand start status formula value\")\ncatalog = [\n"
                    .into(),
                "]\n",
            ),
        };
        let imports = if system == System::Sympy {
            format!("from collections import namedtuple\n{IMPORT}")
        } else {
            String::new()
        };
        exporter.done.insert(IMPORT.into());
        let heading = system.comment(
            "Made by eulersum. Each row of catalog has: family, summand in k, start, status, formula, value.",
        );
        Ok(format!("{heading}\n{imports}{}{open}{rows}{close}", exporter.definitions()))
    }
}

/// Python with an empty line after each indented block.
pub fn spaced(code: &str) -> String {
    let lines: Vec<&str> = code.lines().collect();
    let ends_a_block =
        |i: usize| lines[i].starts_with(' ') && lines.get(i + 1).is_none_or(|next| !next.starts_with(' '));
    (0..lines.len()).map(|i| format!("{}\n{}", lines[i], if ends_a_block(i) { "\n" } else { "" })).collect()
}
