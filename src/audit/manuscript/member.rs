//! One side of an identity.

use super::chains::Part;
use super::digits::digits;
use super::displays::Display;
use super::doubt::Doubt;
use super::marks::Relation;
use super::scan::{has_integral, has_sum};
use crate::base::error::{Error, Result};
use crate::base::files::Lines;
use crate::numeric::decimal::Decimal;
use crate::syntax::{self, Assumption, Context, Expr, Head, Symbol, parse_in};
use std::ops::{Range, RangeInclusive};

#[derive(Clone, Debug)]
pub enum Content {
    Exact(Expr),
    /// Digits that claim only to be right as far as they go.
    Digits(Decimal),
}

#[derive(Clone)]
pub struct Member {
    pub lines: RangeInclusive<usize>,
    /// Its place in the manuscript, once macros are expanded.
    pub(super) span: Range<usize>,
    pub text: String,
    /// What it says, or why it cannot be checked.
    pub content: Result<Content>,
    pub has_sum: bool,
    pub relation: Relation,
    /// Whether it surely belongs to the chain, even after a member that could not be read.
    pub leads_row: bool,
    /// What had to be guessed to read it.
    pub guess: Option<Doubt>,
    /// The author's definitions that it was read with.
    pub symbols: Vec<Symbol>,
    has_gap: bool,
    doubt: Option<String>,
}

/// A syntax error that makes sense on one line.
fn with_context(mut error: Error, text: &str) -> Error {
    if let Error::Syntax { message, column, .. } = &mut error {
        let near: String = text.chars().skip(column.saturating_sub(9)).take(24).collect();
        *message = format!(
            "it cannot be read near `{}`: {message}",
            near.split_whitespace().collect::<Vec<_>>().join(" ")
        );
    }
    error
}

/// Mathematics as a document spells it.
pub fn parse_latex(text: &str) -> Result<Expr> {
    parse_in(text, Context { latex: true, ..Context::default() })
}

/// Whether the text ends in a number in parentheses that is no argument, as in `2\zeta(3) \; (7)`.
fn ends_in_equation_number(text: &str) -> bool {
    let Some((before, number)) = text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) else {
        return false;
    };
    number.chars().all(|c| c.is_ascii_digit() || ". ".contains(c)) && parse_latex(before).is_ok()
}

/// Whether a number in parentheses is a whole term, as in `(4)` or `(1) - (2)`.
fn has_a_reference_as_a_term(text: &str) -> bool {
    let bare: String = text.replace("\\left", "").replace("\\right", "").split_whitespace().collect();
    let number = |term: &str| term.strip_prefix('(')?.strip_suffix(')').map(|inside| inside.replace('.', ""));
    let is_a_reference = |term: &str| number(term).is_some_and(|digits| digits.parse::<u32>().is_ok());
    // One of the terms may be a multiple.
    bare.split(['+', '-']).any(|term| is_a_reference(term.trim_start_matches(|c: char| c.is_ascii_digit())))
        && !bare.contains(['\\', '^', '/'])
}

impl Member {
    pub(super) fn new(display: &Display, part: &Part, lines: &Lines) -> Self {
        let text = &display.text[part.range.clone()];
        let mut member = Self {
            lines: lines.at(display.offset + part.range.start)
                ..=lines.at(display.offset + part.range.end - 1),
            span: display.offset + part.range.start..display.offset + part.range.end,
            text: text.into(),
            content: Err(Error::invalid("")),
            has_sum: has_sum(text),
            relation: part.relation,
            leads_row: part.leads_row,
            guess: None,
            symbols: Vec::new(),
            has_gap: part.has_gap,
            doubt: None,
        };
        member.read(&[]);
        member
    }

    /// A member in the plain text that we print.
    pub(super) fn typed(line: usize, text: &str) -> Self {
        let content = crate::syntax::parse(text).map(Content::Exact);
        Self {
            lines: line..=line,
            span: 0..0,
            text: text.into(),
            content,
            has_sum: text.contains("sum("),
            relation: Relation::Equal,
            leads_row: true,
            guess: None,
            symbols: Vec::new(),
            has_gap: false,
            doubt: None,
        }
    }

    /// Reads its text with these definitions.
    pub fn read(&mut self, symbols: &[Symbol]) {
        let content = self.content(symbols);
        self.content = content
            .and_then(|content| self.doubt.as_ref().map_or(Ok(content), |why| Err(Error::invalid(why))));
    }

    fn content(&mut self, symbols: &[Symbol]) -> Result<Content> {
        let text = &self.text;
        if let Some(digits) = digits(text, self.relation) {
            return Ok(Content::Digits(digits));
        }
        let context = Context { latex: true, symbols, ..Context::default() };
        let parsed = syntax::read(text, context);
        let is_used = |symbol: &&Symbol| match &parsed {
            Ok(parsed) => parsed.symbols_used.contains(&symbol.id),
            Err(error) => symbol.is_the_cause_of(error),
        };
        self.symbols = symbols.iter().filter(is_used).cloned().collect();
        let parsed = parsed.map_err(|error| with_context(error, text))?;
        let doubts = parsed.assumptions.iter().filter_map(|assumption| match assumption {
            Assumption::Script(_) => None,
            Assumption::CloseCall(guess) => Some(Doubt::grave(guess)),
            Assumption::Guess(guess) => Some(Doubt::slight(guess)),
        });
        self.guess = doubts.max_by_key(|doubt| doubt.weight);
        let expr = parsed.checked(1)?;
        let has_decimal = text.as_bytes().windows(2).any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit());
        Err(Error::invalid(match (&expr, self.relation) {
            (Expr::Var(name), _) if name != "G" && !name.starts_with(char::is_lowercase) => {
                format!("{name} has no definition that could be read")
            }
            _ if self.has_gap => {
                "a line break or a wide space divides it, and may not stand for a product".into()
            }
            _ if has_a_reference_as_a_term(text) => "a number in brackets may stand for an equation".into(),
            _ if ends_in_equation_number(text) => "it ends in what may be the number of the equation".into(),
            (_, Relation::Approximate) => "it is an approximation with no stated error".into(),
            _ if has_decimal && !expr.has_sum_or_integral() => {
                "it has a decimal inside a formula, which may be rounded".into()
            }
            _ => return Ok(Content::Exact(expr)),
        }))
    }

    /// Reads another text in its place, with the same definitions.
    pub fn rewrite(&mut self, text: String) {
        self.text = text;
        self.read(&self.symbols.clone());
    }

    /// Takes in the rest of a formula that was broken between displays.
    pub(super) fn join(&mut self, rest: &Self) {
        self.text = format!("{} {}", self.text, rest.text);
        (self.lines, self.span) = (*self.lines.start()..=*rest.lines.end(), self.span.start..rest.span.end);
        (self.has_sum, self.has_gap) = (self.has_sum || rest.has_sum, self.has_gap || rest.has_gap);
        self.read(&[]);
    }

    /// Where it begins, in the terms of a [`Scope`](super::Scope).
    pub fn offset(&self) -> usize {
        self.span.start
    }

    /// The sign before it.
    pub fn sign(&self) -> &'static str {
        match self.relation {
            Relation::Approximate => "\\approx",
            Relation::Equivalent => "\\equiv",
            Relation::Definition => ":=",
            Relation::Conjectured => "\\overset{?}{=}",
            Relation::Equal | Relation::Other => "=",
        }
    }

    /// Whether it follows `\overset{?}{=}`.
    pub fn is_conjectured(&self) -> bool {
        self.relation == Relation::Conjectured
    }

    pub fn has_sum_or_integral(&self) -> bool {
        self.has_sum || has_integral(&self.text) || self.text.contains("int(")
    }

    pub fn expr(&self) -> Option<&Expr> {
        if let Ok(Content::Exact(expr)) = &self.content { Some(expr) } else { None }
    }

    /// Whether it is only a name, such as `S`, `S_{2,3}` or `A(p,q)`.
    pub fn is_name(&self) -> bool {
        self.content.is_err() && super::names::head(&self.text).is_some()
    }

    /// Whether it is only a name that the author has defined.
    pub fn is_a_defined_name(&self) -> bool {
        !self.symbols.is_empty() && Head::read(&self.text).is_some()
    }

    /// Takes back its reading, if it has one.
    pub fn doubt(&mut self, why: &str) {
        self.doubt.get_or_insert(why.into());
        if self.content.is_ok() {
            self.content = Err(Error::invalid(why));
        }
    }
}
