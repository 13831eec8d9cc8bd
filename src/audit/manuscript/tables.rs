//! Tables of sums, read as displays.

use super::marks::{Kind, Relation, marks};
use super::scan::{blank, has_equality, has_sum, tokens};
use std::ops::Range;

/// The same for one row of a Markdown table.
pub fn markdown_row(row: &str) -> String {
    let mut in_math = false;
    let cell_marks = |c: char| {
        in_math ^= c == '$';
        if c == '|' && !in_math { '&' } else { c }
    };
    mathematics(&row.replace("$$", " $").chars().map(cell_marks).collect::<String>())
}

/// A table with only its mathematics and its row breaks left.
pub fn mathematics(table: &str) -> String {
    let (mut text, mut in_math) = (table.to_string(), false);
    let (mut cells, mut start) = (Vec::new(), 0);
    for (at, token) in tokens(table, 0).chain([(table.len(), "")]) {
        let is_delimiter = ["$", "\\(", "\\)"].contains(&token);
        in_math ^= is_delimiter;
        if !in_math && ["&", "\\\\", ""].contains(&token) {
            cells.push(start..at);
            start = at + token.len();
        }
        if !in_math && ["\\\\", ""].contains(&token) {
            join_cells(&mut text, &std::mem::take(&mut cells));
        } else if is_delimiter || !in_math {
            blank(&mut text, at..at + token.len());
        }
        if is_delimiter && !in_math && stands_apart(&table[..at], &table[at + token.len()..]) {
            text.replace_range(at..at + 1, ";");
        }
    }
    text
}

/// Whether more mathematics follows in the row, and no sign joins it to what came before. Side by side, the two
/// would be a product.
fn stands_apart(before: &str, after: &str) -> bool {
    let mut row = tokens(after, 0).take_while(|(_, token)| *token != "\\\\");
    let Some((at, opening)) = row.find(|(_, token)| ["$", "\\("].contains(token)) else { return false };
    let next = after[at + opening.len()..]
        .trim_start_matches(['{', '}', ' '])
        .trim_start_matches("\\displaystyle")
        .trim_start();
    let is_a_sign = |c: char| "=+-".contains(c);
    !before.trim_end().ends_with(is_a_sign) && !next.starts_with(is_a_sign) && !next.starts_with("\\approx")
}

/// In a row with a sum, the cells before it only name it. If the row has no sign of equality,
/// the cells after it are taken to equal it, except for counts such as a weight.
fn join_cells(text: &mut String, cells: &[Range<usize>]) {
    let content = |cell: &Range<usize>| text[cell.clone()].trim().trim_end_matches(';').trim_end();
    let Some(sum) = cells.iter().position(|cell| has_sum(content(cell))) else { return };
    let mut later: Vec<_> = cells[sum + 1..].iter().filter(|cell| !content(cell).is_empty()).collect();
    let mut dropped: Vec<_> =
        cells[..sum].iter().filter(|_| !content(&cells[sum]).starts_with('=')).collect();
    // A cell such as `p > 1` is a condition.
    later.retain(|cell| {
        !marks(content(cell)).0.iter().any(|(kind, _)| *kind == Kind::Relation(Relation::Other))
    });
    if cells[sum..].iter().any(|cell| has_equality(content(cell))) {
        later.clear();
    } else if later.len() > 1 {
        dropped.extend(later.extract_if(.., |cell| content(cell).bytes().all(|b| b.is_ascii_digit())));
    }
    dropped.into_iter().for_each(|cell| blank(text, cell.clone()));
    // Each later cell follows its `&`, which is now a space.
    later.into_iter().for_each(|cell| text.replace_range(cell.start - 1..cell.start, "="));
}
