//! The author's own macros.

use super::scan::{argument, group, option, skip_spaces, token};
use std::collections::HashMap;

/// Macros inside macros; a deeper one is left as it is, and so reported as unknown.
const DEEPEST: usize = 12;

#[derive(Clone)]
struct Macro {
    arguments: usize,
    /// The value of the first argument, if it is optional.
    default: Option<String>,
    body: String,
}

struct Expander {
    macros: HashMap<String, Macro>,
    /// Bytes that expansions may still produce.
    allowance: usize,
}

/// `text` with its macros expanded and their definitions removed.
pub fn expand(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    Expander { macros: HashMap::new(), allowance: 20 * text.len() + (1 << 20) }.run(text, 0, &mut out);
    out
}

/// The definition that `command` begins, if it does, and the position after it.
fn definition<'a>(command: &str, text: &'a str, at: usize) -> Option<(&'a str, Macro, usize)> {
    let is_operator = command == "\\DeclareMathOperator";
    if !is_operator
        && !["\\newcommand", "\\renewcommand", "\\providecommand", "\\DeclareRobustCommand", "\\def"]
            .contains(&command)
    {
        return None;
    }
    let (name, mut at) = argument(text, at + usize::from(text[at..].starts_with('*')))?;
    let mut optional = || {
        let inside = option(text, skip_spaces(text, at))?;
        at = inside.end + 1;
        Some(text[inside].to_string())
    };
    let (count, default) = (optional(), optional());
    let mut arguments =
        count.map_or(Some(0), |count| count.trim().parse().ok().filter(|&count| count <= 9))?;
    while arguments < 9 && text[at..].starts_with(&format!("#{}", arguments + 1)) {
        (arguments, at) = (arguments + 1, at + 2);
    }
    let inside = group(text, at)?;
    let body = &text[inside.clone()];
    let body = if is_operator { format!("\\operatorname{{{body}}}") } else { body.replace('\n', " ") };
    Some((name.trim(), Macro { arguments, default, body }, inside.end + 1))
}

impl Macro {
    /// The body with the arguments that follow `at`, and the position after them.
    fn apply(&self, text: &str, mut at: usize) -> Option<(String, usize)> {
        let mut values = Vec::new();
        if let Some(default) = &self.default {
            let given = option(text, at);
            at = given.as_ref().map_or(at, |inside| inside.end + 1);
            values.push(given.map_or(default.as_str(), |inside| &text[inside]));
        }
        while values.len() < self.arguments {
            let (value, end) = argument(text, at)?;
            values.push(value);
            at = end;
        }
        let mut parts = self.body.split('#');
        let mut result = parts.next().unwrap_or("").to_string();
        for part in parts {
            let value =
                part.get(..1).and_then(|digit| values.get(digit.parse::<usize>().ok()?.checked_sub(1)?));
            result += &value.map_or(format!("#{part}"), |value| format!(" {value} {}", &part[1..]));
        }
        Some((result.replace('\n', " "), at))
    }
}

impl Expander {
    fn run(&mut self, text: &str, depth: usize, out: &mut String) {
        let mut at = 0;
        while let Some(start) = text[at..].find('\\').map(|i| at + i) {
            *out += &text[at..start];
            let command = token(text, start);
            at = start + command.len();
            let known = self.macros.get(command).filter(|_| depth < DEEPEST && self.allowance > 0);
            if let Some((name, found, end)) = definition(command, text, at) {
                self.macros.insert(name.into(), found);
                at = end;
            } else if let Some((body, end)) = known.and_then(|known| known.apply(text, at)) {
                self.allowance = self.allowance.saturating_sub(body.len() + 1);
                self.run(&body, depth + 1, out);
                out.push(' ');
                at = end;
            } else {
                *out += command;
                continue;
            }
            out.extend(text[start..at].matches('\n'));
        }
        *out += &text[at..];
    }
}
