//! The names of each dialect: their spelling, their arguments, and what they mean in ours.
//!
//! A table has one name a line, in up to three columns:
//!
//! | Column | Holds |
//! | --- | --- |
//! | Use | A word, or a call such as `Log[b,x]`. `[s]` stands for a list, and `s...` for all the arguments. |
//! | Meaning | Plain text in the same letters. After `?`, what it is, if we cannot compute it. |
//! | Clause | `if` a condition that must be plainly true, or else the next line is tried. `provided` a quantity that must be positive wherever the call is summed. `note` a guess that the reader is told. |
//!
//! `make test-systems` compares every line with its system, or with what its manual says.

use super::dialect::Dialect;
use std::collections::HashMap;
use std::sync::LazyLock;

const TABLES: [(Dialect, &str); 7] = [
    (Dialect::Plain, include_str!("plain.txt")),
    (Dialect::Mathematica, include_str!("mathematica.txt")),
    (Dialect::Maple, include_str!("maple.txt")),
    (Dialect::Maxima, include_str!("maxima.txt")),
    (Dialect::Sage, include_str!("sage.txt")),
    (Dialect::Sympy, include_str!("sympy.txt")),
    (Dialect::Pari, include_str!("pari.txt")),
];

#[derive(Debug, PartialEq)]
pub enum Clause {
    Always,
    If(&'static str),
    Provided(&'static str),
    Note(&'static str),
}

/// One line of a table.
#[derive(Debug, PartialEq)]
pub struct Name {
    pub dialect: Dialect,
    /// The first column.
    pub usage: &'static str,
    pub spelling: &'static str,
    /// Empty for a constant, or for a word such as `add`, whose arguments the grammar reads.
    pub parameters: Vec<&'static str>,
    pub meaning: &'static str,
    pub clause: Clause,
}

/// All lines, by their spelling in small letters.
pub static NAMES: LazyLock<HashMap<String, Vec<Name>>> = LazyLock::new(|| {
    let mut names = HashMap::<String, Vec<Name>>::new();
    for (dialect, table) in TABLES {
        for line in table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let name = Name::from_line(dialect, line);
            names.entry(name.spelling.to_ascii_lowercase()).or_default().push(name);
        }
    }
    names
});

impl Name {
    fn from_line(dialect: Dialect, line: &'static str) -> Self {
        let mut columns = line.split(" | ").map(str::trim);
        let usage = columns.next().unwrap_or_default();
        let (spelling, parameters) = match usage.split_once(['(', '[']) {
            Some((spelling, rest)) => (spelling, rest[..rest.len() - 1].split(',').collect()),
            None => (usage, Vec::new()),
        };
        let meaning = columns.next().unwrap_or_default();
        let clause = match columns.next().and_then(|clause| clause.split_once(' ')) {
            Some(("if", condition)) => Clause::If(condition),
            Some(("provided", quantity)) => Clause::Provided(quantity),
            Some((_, guess)) => Clause::Note(guess),
            None => Clause::Always,
        };
        Self { dialect, usage, spelling, parameters, meaning, clause }
    }

    pub fn is_a_function(&self) -> bool {
        !self.parameters.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::{Context, parse_in};

    #[test]
    fn every_line_is_well_formed() {
        for name in NAMES.values().flatten() {
            let letters: Vec<&str> =
                name.parameters.iter().map(|p| p.trim_matches(['[', ']', '.'])).collect();
            let read = |text, conditions| {
                let expr = parse_in(text, Context { names: &letters, conditions, ..Context::default() });
                let expr = expr.unwrap_or_else(|error| panic!("{}: {error}", name.usage));
                assert!(expr.unknowns().iter().all(|letter| letters.contains(letter)), "{}", name.usage);
            };
            if !name.meaning.starts_with('?') && !["sum", "product", "infinity"].contains(&name.meaning) {
                read(name.meaning, false);
            }
            if let Clause::If(text) | Clause::Provided(text) = name.clause {
                read(text, true);
            }
        }
    }
}
