//! Taking out what TeX would not typeset as mathematics.

use super::Markup;
use super::scan::{blank, group, token, tokens};

const VERBATIM: [&str; 6] = ["verbatim", "Verbatim", "lstlisting", "minted", "comment", "filecontents"];

/// The end of the branch that `\iffalse` skips.
fn end_of_false_branch(text: &str, start: usize) -> usize {
    let mut depth = 0;
    for (at, token) in tokens(text, start) {
        depth += i32::from(token.starts_with("\\if") && !["\\iff", "\\ifthenelse"].contains(&token))
            - i32::from(token == "\\fi");
        if depth == 0 || (depth == 1 && token == "\\else") {
            return at + token.len();
        }
    }
    start
}

/// `source` with spaces for comments, verbatim text, and all after `\end{document}`.
pub fn without_comments(source: &str, markup: Markup) -> String {
    let (mut text, mut at) = (source.to_string(), 0);
    while at < source.len() {
        let (token, rest) = (token(source, at), &source[at..]);
        let through = |end: &str, from: usize| rest[from..].find(end).map(|i| at + from + i + end.len());
        let name = || group(source, at + token.len()).map_or("", |inside| &source[inside]);
        let end = match token {
            // GitHub's fence for a display.
            "`" if markup != Markup::Latex && rest.starts_with("```math") && through("```", 3).is_some() => {
                let end = through("```", 3).unwrap_or(at);
                text.replace_range(at..at + 7, "$$     ");
                text.replace_range(end - 3..end, " $$");
                at = end;
                continue;
            }
            "`" if markup == Markup::Markdown && rest.starts_with("```") => through("```", 3).unwrap_or(at),
            "%" if markup == Markup::Markdown => at,
            "%" if markup == Markup::Unknown && source[..at].ends_with(|c: char| c.is_ascii_digit()) => at,
            "%" => through("\n", 0).unwrap_or(source.len()),
            "\\iffalse" => end_of_false_branch(source, at),
            "\\end" if name() == "document" => source.len(),
            "\\begin" if VERBATIM.contains(&name().trim_end_matches('*')) => {
                through(&format!("\\end{{{}}}", name()), 0).unwrap_or(at)
            }
            "\\url" | "\\href" => group(source, at + token.len()).map_or(at, |inside| inside.end + 1),
            "\\verb" => {
                let open = token.len() + usize::from(rest[token.len()..].starts_with('*'));
                let mark = super::scan::token(rest, open);
                through(mark, open + mark.len()).filter(|&end| !source[at..end].contains('\n')).unwrap_or(at)
            }
            _ => at,
        };
        if end > at {
            blank(&mut text, at..end);
        }
        at = end.max(at + token.len());
    }
    text
}
