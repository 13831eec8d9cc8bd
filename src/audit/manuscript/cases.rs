//! A side that is given by cases. Each case is a statement of its own, under its own condition.

use super::conditions::Conditions;
use super::scan::as_prose;
use super::scan::{after_groups, environment, tokens};
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func};
use std::ops::Range;

/// The condition of one case, as running text, and those of the cases before it.
#[derive(Clone)]
pub struct Branch {
    own: String,
    earlier: Vec<String>,
    is_last: bool,
}

/// The whole of a list of cases, and its rows.
fn find(text: &str) -> Option<(Range<usize>, &str)> {
    let (at, _) = tokens(text, 0).find(|(_, token)| *token == "\\begin")?;
    let (name, inside, end) = environment(text, at)?;
    if ["cases", "dcases"].contains(&name.trim_end_matches('*')) {
        return Some((at..end, &text[inside]));
    }
    // `\left\{ \begin{array}{ll} ... \end{array} \right.`
    let before = text[..at].trim_end().strip_suffix("\\{")?;
    let after = text[end..].trim_start();
    let rest = after.strip_prefix("\\right.").or(after.is_empty().then_some(""))?;
    let start = after_groups(text, inside.start, usize::from(name == "array"));
    Some((before.trim_end_matches("\\left").len()..text.len() - rest.len(), text.get(start..inside.end)?))
}

/// The text of a side in each of its cases, if it has any.
pub fn split(text: &str) -> Option<Vec<(String, Branch)>> {
    let (whole, rows) = find(text)?;
    let rows: Vec<&str> = rows.split("\\\\").filter(|row| !row.trim().is_empty()).collect();
    let (mut cases, mut earlier) = (Vec::new(), Vec::new());
    for (i, row) in rows.iter().enumerate() {
        let (value, condition) = row.trim().trim_start_matches('&').split_once('&')?;
        let value = value.trim_end_matches(|c: char| c.is_whitespace() || ",;".contains(c));
        let (before, after) = (&text[..whole.start], &text[whole.end..]);
        let side = if before.is_empty() && after.is_empty() {
            value.into()
        } else {
            format!("{before}{{{value}}}{after}")
        };
        let own = as_prose(condition);
        cases.push((
            side,
            Branch { own: own.clone(), earlier: earlier.clone(), is_last: i + 1 == rows.len() },
        ));
        earlier.push(own);
    }
    (cases.len() > 1).then_some(cases)
}

/// The tests of one case. There `n = 0` is a condition like any other.
fn tests(text: &str, letters: &[String]) -> Result<Conditions> {
    let mut read = Conditions::read(text, letters);
    if let Some(what) = &read.unread {
        return Err(Error::invalid(format!("the condition `{what}` of a case was not understood")));
    }
    for (letter, x) in std::mem::take(&mut read.cases) {
        read.tests.push(Expr::Call(Func::Equal, vec![Expr::var(&letter), Expr::number(&x)]));
        read.stated.push(letter.clone());
        read.bounded.push(letter);
        read.edges.push(x);
    }
    Ok(read)
}

impl Branch {
    /// Narrows the conditions of a statement to this case. A last case that states none takes all that is left.
    pub fn narrow(&self, conditions: &mut Conditions, letters: &[String]) -> Result<()> {
        let own = tests(&self.own, letters)?;
        let has_mathematics =
            self.own.split('$').skip(1).step_by(2).any(|text| text.contains(char::is_alphanumeric));
        if own.tests.is_empty() && (has_mathematics || !self.is_last) {
            return Err(Error::invalid("the condition of a case was not understood"));
        }
        for earlier in &self.earlier {
            let Conditions { tests, integers, .. } = tests(earlier, letters)?;
            let all_hold = Expr::Call(Func::Min, [vec![Expr::number(1); 2], tests].concat());
            conditions.tests.push(Expr::Call(Func::Not, vec![all_hold]));
            conditions.integers.extend(integers);
        }
        conditions.is_understood &= own.is_understood;
        conditions.tests.extend(own.tests);
        conditions.integers.extend(own.integers);
        conditions.stated.extend(own.stated);
        conditions.bounded.extend(own.bounded);
        conditions.edges.extend(own.edges);
        Ok(())
    }
}
