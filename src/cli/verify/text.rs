//! The report as text: what is wrong, what is in doubt, and then the rest by its causes.

use super::report::{Report, right_latex};
use crate::audit::{Fault, Finding, Source, cause};
use crate::base::progress::counted;

/// How many places a line of the summary names.
const PLACES: usize = 4;

/// A file, and a line of it.
type Place<'a> = (&'a str, usize);

/// The lines under a statement that fails.
fn details(source: &Source, fault: &Fault) -> String {
    let mut text = String::new();
    let mut lines: Vec<usize> = fault.lines.iter().map(|&line| source.locate(line).1).collect();
    lines.dedup();
    if lines.len() > 1 {
        text +=
            &format!("    on lines {}\n", lines.iter().map(usize::to_string).collect::<Vec<_>>().join(", "));
    }
    if let Some(edit) = &fault.correction {
        let everywhere = if fault.counterexample.is_empty() { "" } else { " at every point" };
        text += &format!("    one edit in line {} makes it true{everywhere}:\n", source.locate(edit.line).1);
        text += &format!("      - {}\n      + {}\n", edit.old, edit.new);
    }
    // Beside an edit for all values, the formula at one of them is of no use.
    if fault.correction.is_some() && !fault.counterexample.is_empty() {
        return text;
    }
    if let Some((formula, status)) = &fault.right {
        let there = if fault.counterexample.is_empty() { "" } else { " there" };
        text += &format!("    the right formula{there} ({status}): {formula}\n");
    }
    let latex = right_latex(source, fault).filter(|_| source.is_manuscript());
    text.extend(latex.map(|latex| format!("    in LaTeX: {latex}\n")));
    text + &fault.terms.iter().map(|term| format!("    {term}\n")).collect::<String>()
}

/// The first places of a list, as `a.tex:3, 7, b.tex:1, ...`.
fn first_places(places: &[Place]) -> String {
    let mut distinct = places.to_vec();
    distinct.dedup();
    let named = distinct.iter().enumerate().take(PLACES).map(|(i, (file, line))| {
        if i > 0 && distinct[i - 1].0 == *file { line.to_string() } else { format!("{file}:{line}") }
    });
    named.chain((distinct.len() > PLACES).then(|| "...".into())).collect::<Vec<_>>().join(", ")
}

/// One line for each cause, the commonest first. A cause that comes once is given in full.
fn not_checked(report: &Report, all: bool) -> String {
    let mut causes: Vec<(&str, Vec<Place>, &String)> = Vec::new();
    for (source, finding) in report.findings().filter(|(_, finding)| finding.suspicion.is_none()) {
        for (line, why) in &finding.unchecked {
            match causes
                .iter_mut()
                .take(if all { 0 } else { usize::MAX })
                .find(|(own, ..)| *own == cause(why))
            {
                Some((_, places, _)) => places.push(source.locate(*line)),
                None => causes.push((cause(why), vec![source.locate(*line)], why)),
            }
        }
    }
    causes.sort_by_key(|(_, places, _)| std::cmp::Reverse(places.len()));
    let mut lines: Vec<String> = causes
        .iter()
        .map(|(cause, places, why)| match places.len() {
            1 => format!("{}: not checked: {why}\n", first_places(places)),
            count => format!("{}: not checked, {count} times: {cause}\n", first_places(places)),
        })
        .collect();
    lines.dedup();
    lines.concat()
}

/// How a statement was confirmed, if by less than all its steps at all values.
fn how(finding: &Finding) -> String {
    let at = |(held, letters): &(usize, Vec<String>)| {
        format!(" at {} in {}", counted(*held, "point"), letters.join(", "))
    };
    let across = (finding.integrals > 0)
        .then(|| format!(" across {}, not evaluated", counted(finding.integrals, "integral")));
    finding.points.iter().map(at).chain(across).collect()
}

fn confirmed(report: &Report, all: bool) -> String {
    let found: Vec<_> = report.findings().filter(|(_, finding)| finding.is_confirmed()).collect();
    let line = |(source, finding): &(&Source, &Finding)| {
        format!("{}: confirmed{}\n", source.place(finding.line), how(finding))
    };
    if all {
        return found.iter().map(line).collect();
    }
    let summary = |is_so: fn(&Finding) -> bool, manner: &str| {
        let own: Vec<_> = found.iter().filter(|(_, finding)| is_so(finding)).collect();
        let places: Vec<_> = own.iter().map(|(source, finding)| source.locate(finding.line)).collect();
        match own[..] {
            [] => String::new(),
            [only] => line(only),
            _ => format!("{}: confirmed {manner}, {} times\n", first_places(&places), own.len()),
        }
    };
    summary(|finding| finding.points.is_some() && finding.integrals == 0, "at sample points")
        + &summary(|finding| finding.integrals > 0, "across integrals that were not evaluated")
}

/// With `all`, every statement and display has a line of its own.
pub fn of(report: &Report, all: bool) -> String {
    let mut text = String::new();
    for (source, finding) in report.findings() {
        for fault in &finding.faults {
            text += &format!(
                "{}: wrong: {}\n{}",
                source.place(fault.lines[0]),
                fault.what,
                details(source, fault)
            );
        }
    }
    for (source, finding) in report.findings() {
        if let (Some(fault), Some((line, why))) = (&finding.suspicion, finding.unchecked.first()) {
            text += &format!("{}: not checked: {why}\n    {}\n", source.place(*line), fault.what);
            text += &details(source, fault);
        }
    }
    text += &(not_checked(report, all) + &confirmed(report, all));
    text.extend(report.notes().map(|note| note + "\n"));
    let mut displays: Vec<_> = report.passed_over().collect();
    if !displays.is_empty() {
        let count = counted(displays.len(), "display");
        displays.dedup();
        text.extend(
            displays.iter().filter(|_| all).map(|(file, line)| format!("{file}:{line}: passed over\n")),
        );
        text += &format!("passed over: {count} with no identity about sums, integrals or their functions\n");
    }
    if report.steps_not_checked() > 0 {
        text += &format!(
            "also not checked: {} inside other statements\n",
            counted(report.steps_not_checked(), "step")
        );
    }
    let [confirmed, wrong, unchecked] = report.counts();
    text + &format!("{confirmed} confirmed, {wrong} wrong, {unchecked} not checked\n")
}
