//! Entries laid out in blocks of aligned equations. Templates see these types.

use super::escape::{label, plain_label};
use super::lines::{INDENT, Measure, fill};
use super::notation::{Notation, Quotient, Tex};
use super::pieces::{Cutter, Joint, Piece};
use crate::base::error::Result;
use crate::base::parallel;
use crate::catalog::Entry;
use crate::numeric::decimal::Decimal;
use crate::syntax::{Expr, Func};
use serde::Serialize;

/// The text width of the `article` class, in points.
pub const WIDTH: u32 = 345;
/// amsmath holds a whole `align` in memory, and sets it as wide as its widest parts.
const BLOCK: usize = 12;
/// A relation sign with its spaces.
const RELATION: f64 = 13.4;
/// An equation's number of up to four digits, and the space before it.
const NUMBER: f64 = 34.0;
/// A formula with more lines than this may be split between pages.
const KEPT_TOGETHER: usize = 16;
/// The least width that a formula needs beside its sum.
const BESIDE: f64 = 210.0;
pub const VALUE_DIGITS: u32 = 20;

pub const DEFINITION: &str = "\\quad\\text{(defines a new constant)}";

#[derive(Clone, Copy)]
pub struct Layout {
    pub notation: Notation,
    /// Whether formulas go under their sums, not beside them.
    pub table: bool,
    pub width: f64,
}

#[derive(Serialize)]
pub struct Equation<'a> {
    #[serde(flatten)]
    entry: &'a Entry,
    label: String,
    plain_label: String,
    /// The lines of the sum.
    sum: Vec<String>,
    /// The fraction before the parentheses that hold all of `lines`, or empty.
    factor: String,
    /// The lines of the formula, and then its conditions or that it defines a constant; none if there is no formula.
    lines: Vec<String>,
    /// The value to 20 digits, or empty.
    decimal: String,
    /// Whether that is no value but a bound, as `0\pm10^{-650}`.
    is_bound: bool,
    /// Whether the sum is too wide to have anything beside it.
    stacked: bool,
    /// Whether a page may break inside the formula.
    long: bool,
}

/// An entry whose sum has been set, which decides the room for its formula.
struct Draft<'a> {
    entry: &'a Entry,
    label: String,
    has_letters: bool,
    sum: Vec<Tex>,
    stacked: bool,
}

/// Whether a formula is only a rational multiple of one multiple sum, and so says no more than the sum itself.
pub fn is_a_new_constant(formula: &Expr) -> bool {
    let is_a_number = |x: &Expr| matches!(x, Expr::Int(_));
    match formula {
        Expr::Call(Func::Mzv | Func::Mhz, _) => true,
        Expr::Neg(inner) => is_a_new_constant(inner),
        Expr::Div(top, bottom) => is_a_number(bottom) && is_a_new_constant(top),
        Expr::Mul(factors) => matches!(&factors[..], [c, last] if is_a_number(c) && is_a_new_constant(last)),
        _ => false,
    }
}

/// Whether a formula is written as an integer, so that its digits would add nothing.
pub fn is_an_integer(formula: &Expr) -> bool {
    match formula {
        Expr::Neg(size) => is_an_integer(size),
        _ => matches!(formula, Expr::Int(_)),
    }
}

/// Whether a value is only a bound, as `0e-650` is.
pub fn is_bound(value: &str) -> bool {
    value.starts_with("0e-")
}

pub fn decimal(value: &str) -> Option<Tex> {
    let short = Decimal::parse(value)?.shortened(VALUE_DIGITS).to_string();
    let (mantissa, exponent) = short.split_once('e')?;
    let sign = if is_bound(value) { "pm" } else { "times" };
    let scale = Tex::new(&format!("\\{sign}10^{{{exponent}}}"), 25.0 + 4.5 * exponent.len() as f64);
    Some(Tex::plain(mantissa) + if exponent == "0" { Tex::default() } else { scale })
}

/// An integral or a function is named by its whole text. The least n is no part of that, and may change.
pub fn label_of(entry: &Entry, sum: &Expr) -> String {
    match entry.is_whole() {
        true => label(&format!("{sum:#}"), 1),
        false => label(&format!("{:#}", sum.children()[1]), entry.start),
    }
}

fn texts(lines: &[Tex]) -> Vec<String> {
    lines.iter().map(|line| line.text.trim().to_string()).collect()
}

impl Layout {
    fn cutter(self, room: f64) -> Cutter {
        Cutter { notation: self.notation, quotient: Quotient::Stacked, room }
    }

    /// The width of a formula that has the whole line.
    fn full_room(self) -> f64 {
        self.width - RELATION - if self.table { NUMBER + 12.0 } else { 2.0 }
    }

    fn full_lines(self, expr: &Expr) -> Vec<Tex> {
        let room = self.full_room() - INDENT;
        fill(self.cutter(room).cut(expr, 0), &Measure { first: room, later: room, number: 0.0 })
    }

    /// The lines of an expression, and its value, real or complex, to 20 digits.
    pub fn constant(self, expr: &Expr, value: &str) -> (Vec<String>, String) {
        let part = |word: &str| match word.strip_suffix("*I") {
            Some(imaginary) => decimal(imaginary).unwrap_or_default().text + "\\,\\mathrm{i}",
            None => decimal(word).map_or(word.into(), |real| real.text),
        };
        (texts(&self.full_lines(expr)), value.split(' ').map(part).collect())
    }

    /// The lines of each member of an equation, and whether the first is too wide to have the others beside it.
    pub fn chain(self, members: &[Expr]) -> (Vec<Vec<String>>, bool) {
        let first = self.full_lines(&members[0]);
        let stacked = first.len() > 1 || first[0].width > self.width - BESIDE;
        let room = self.full_room() - INDENT - if stacked { 0.0 } else { first[0].width };
        let lines = |member: &Expr| {
            texts(&fill(
                self.cutter(room).formula(member),
                &Measure { first: room, later: room, number: 4.0 },
            ))
        };
        ([texts(&first)].into_iter().chain(members[1..].iter().map(lines)).collect(), stacked)
    }

    /// The clauses that say where the entry's formula holds.
    pub fn conditions(self, entry: &Entry) -> Result<Vec<String>> {
        let pieces = self.cutter(f64::INFINITY).conditions(&entry.conditions()?);
        Ok(pieces.into_iter().map(|piece| piece.tex.text).collect())
    }

    fn draft(self, entry: &Entry) -> Result<Draft<'_>> {
        let (has_letters, sum) = (!entry.letters().is_empty(), entry.sum()?);
        let label = label_of(entry, &sum);
        let sum = self.full_lines(&sum);
        let widest = if self.table { self.full_room() - 170.0 } else { self.width - BESIDE };
        Ok(Draft { entry, label, has_letters, stacked: sum.len() > 1 || sum[0].width > widest, sum })
    }

    fn equation<'a>(self, draft: &Draft<'a>, room: f64) -> Result<Equation<'a>> {
        let number = if self.table { 0.0 } else { NUMBER };
        let cutter = self.cutter(room - INDENT);
        let formula = draft.entry.closed_form()?;
        let (factor, mut pieces): (Tex, Vec<Piece>) = match &formula {
            Some(formula) => cutter
                .fenced(formula)
                .filter(|_| !draft.has_letters)
                .unwrap_or_else(|| (Tex::default(), cutter.formula(formula))),
            None => Default::default(),
        };
        // Each line of a fence has a delimiter at both ends, if only an empty one.
        let fence = if factor.text.is_empty() { 0.0 } else { 9.0 };
        let measure =
            Measure { first: room - factor.width - fence, later: room + RELATION - INDENT - fence, number };
        let defines_a_constant = formula.as_ref().is_some_and(is_a_new_constant);
        if defines_a_constant {
            pieces.push(Piece { joint: Joint::Plain, tex: Tex::new(DEFINITION, 120.0) });
        }
        let mut lines = texts(&fill(pieces, &measure));
        if draft.has_letters && formula.is_some() {
            let conditions = cutter.conditions(&draft.entry.conditions()?);
            lines.extend(texts(&fill(conditions, &Measure { first: measure.later, ..measure })));
        }
        Ok(Equation {
            entry: draft.entry,
            label: draft.label.clone(),
            plain_label: plain_label(&draft.label),
            sum: texts(&draft.sum),
            factor: factor.text,
            long: draft.sum.len() + lines.len() > KEPT_TOGETHER,
            lines,
            decimal: decimal(&draft.entry.value).unwrap_or_default().text,
            is_bound: is_bound(&draft.entry.value),
            stacked: draft.stacked,
        })
    }

    /// Runs of equations that share one alignment.
    pub fn blocks(self, entries: &[Entry]) -> Result<Vec<Vec<Equation<'_>>>> {
        let all: Vec<&Entry> = entries.iter().collect();
        let drafts =
            parallel::try_map(&all, |entry| self.draft(entry).map_err(|error| error.at(entry.name())))?;
        let is_bare = |draft: &Draft| draft.entry.formula.is_empty() && draft.entry.value.is_empty();
        let is_alone = |draft: &Draft| is_bare(draft) || draft.has_letters;
        let runs = drafts.chunk_by(|a, b| a.stacked == b.stacked && !is_alone(a) && !is_alone(b));
        parallel::try_map(&runs.flat_map(|run| run.chunks(BLOCK)).collect::<Vec<_>>(), |block| {
            let beside =
                block.iter().filter(|draft| !draft.stacked && !self.table).map(|draft| draft.sum[0].width);
            let room = self.full_room() - beside.fold(0.0, f64::max);
            block
                .iter()
                .map(|draft| self.equation(draft, room).map_err(|error| error.at(draft.entry.name())))
                .collect()
        })
    }
}
