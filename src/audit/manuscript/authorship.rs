//! Telling what our templates wrote from what the author wrote.
//!
//! The two are read apart. The author's definitions do not reach our formulas, and our legend defines nothing for the author.

use std::ops::RangeInclusive;

/// The first line of all that our templates write.
const MARK: &str = "% Made by eulersum.";
/// A mark in this many first lines speaks for the rest of its file.
const TOP: usize = 50;

/// Line numbers, counted from 1.
pub type LineRange = RangeInclusive<usize>;

/// The lines of one file that our templates wrote, in order.
pub fn our_lines(source: &str) -> Vec<LineRange> {
    let lines: Vec<&str> = source.lines().collect();
    let marks: Vec<usize> = (0..lines.len()).filter(|&i| lines[i].starts_with(MARK)).collect();
    let mut ours = Vec::new();
    for (&mark, &next) in marks.iter().zip(marks.iter().skip(1).chain([&lines.len()])) {
        let rest_of_file = (mark < TOP).then_some(next - mark);
        if let Some(length) = length_of_appendix(&lines[mark..next]).or(rest_of_file) {
            ours.push(mark + 1..=mark + length);
        }
    }
    ours
}

/// An appendix in a built-in style may be pasted anywhere. It is one group, with macros of our name.
fn length_of_appendix(lines: &[&str]) -> Option<usize> {
    let end = lines.iter().position(|line| line.trim_end() == "\\endgroup")?;
    lines[..end].iter().any(|line| line.contains("\\eulersum@")).then_some(end + 1)
}

/// The author's text and ours. Each has empty lines where the other stands.
pub fn separate(text: &str, ours: &[LineRange]) -> (String, String) {
    let (mut authors, mut own) = (String::new(), String::new());
    for (number, line) in (1..).zip(text.split('\n')) {
        let next = ours.get(ours.partition_point(|range| *range.end() < number));
        let writer = if next.is_some_and(|range| range.contains(&number)) { &mut own } else { &mut authors };
        writer.push_str(line);
        authors.push('\n');
        own.push('\n');
    }
    (authors, own)
}
