//! Places where the author may give a symbol that we read, such as H_n or G, a meaning.

use super::marks::Relation;
use super::member::parse_latex;
use super::scan::words;
use super::{Content, Identity};
use crate::syntax::{Constant, Expr, Func};

/// Words before a definition, and how many words before it they may stand.
pub const ANNOUNCERS: [&str; 12] =
    ["let", "where", "define", "defined", "denote", "denotes", "set", "put", "write", "here", "with", "by"];
const NEAR: usize = 6;
/// Words that describe other numbers than ours.
const OTHER_KINDS: [&str; 8] =
    ["odd", "even", "alternating", "skew", "hyperharmonic", "hermite", "hankel", "analogue"];
/// Bytes of text around a symbol in which such words are looked for.
const CONTEXT: usize = 80;

pub struct Definition {
    pub line: usize,
    /// The symbol, with letters for its arguments.
    pub symbol: Expr,
    pub spelling: String,
    /// What it is said to equal.
    pub meanings: Vec<Meaning>,
    /// Whether the text or a sign such as `:=` says that this is a definition.
    pub announced: bool,
}

pub enum Meaning {
    Formula(Expr),
    /// The terms before and after the dots of `1 + 1/2 + ... + 1/n`.
    Listed {
        head: Expr,
        tail: Expr,
    },
    Unread(String),
}

fn is_symbol(expr: &Expr) -> bool {
    let is_letter = |argument: &Expr| matches!(argument, Expr::Var(_));
    match expr {
        Expr::Var(name) => name == "G",
        Expr::Const(constant) => *constant == Constant::Gamma,
        Expr::Pow(base, power) => {
            matches!(**base, Expr::Call(func, _) if func.is_harmonic()) && is_symbol(base) && is_letter(power)
        }
        Expr::Call(
            Func::Harmonic
            | Func::Hbar
            | Func::Odd
            | Func::Eta
            | Func::Zeta
            | Func::Beta
            | Func::M
            | Func::Psi
            | Func::Polylog
            | Func::Bernoulli,
            list,
        ) => list.last().is_some_and(is_letter) && list.iter().all(|a| is_letter(a) || *a == Expr::number(0)),
        _ => false,
    }
}

/// The definition that `identity` may be. `text` is the whole manuscript.
pub fn in_identity(identity: &Identity, text: &str) -> Option<Definition> {
    let (first, last) = (identity.members.first()?, identity.members.last()?);
    let is_reversed = text[..last.span.start].trim_end().ends_with("=:");
    let named = if is_reversed { last } else { first };
    let symbol = parse_latex(&named.text).ok().filter(is_symbol)?;
    let before = &text[text.floor_char_boundary(first.span.start.saturating_sub(CONTEXT))..first.span.start];
    let before = words(before.rsplit(". ").next().unwrap_or(""));
    let near = || before.iter().rev().take(NEAR).map(String::as_str);
    let mut definition = Definition {
        line: identity.line(),
        symbol,
        spelling: named.text.clone(),
        meanings: Vec::new(),
        announced: true,
    };
    if identity.members.len() == 1 {
        let after = &text[last.span.end..text.floor_char_boundary(last.span.end + CONTEXT)];
        let after = words(after.get(1..).unwrap_or("").split(['.', ',', ';', '$']).next().unwrap_or(""));
        let mut around = near().take(3).chain(after.iter().map(String::as_str));
        let is_plain = !matches!(definition.symbol, Expr::Call(Func::Hbar | Func::Odd | Func::Eta, _));
        return around.any(|word| is_plain && OTHER_KINDS.contains(&word)).then_some(definition);
    }
    let others = identity.members.iter().filter(|member| member.span != named.span);
    let exact = others
        .filter(|m| m.relation != Relation::Approximate && !matches!(m.content, Ok(Content::Digits(_))));
    definition.meanings = exact.map(|member| meaning(&member.text)).collect();
    definition.announced = identity.members.iter().any(|member| member.relation.may_define())
        || near().any(|word| ANNOUNCERS.contains(&word));
    (identity.objection.is_none() && !definition.meanings.is_empty()).then_some(definition)
}

fn meaning(text: &str) -> Meaning {
    match parse_latex(text) {
        Ok(expr) => Meaning::Formula(expr),

        Err(_) => listed(text).unwrap_or_else(|| Meaning::Unread(text.into())),
    }
}

fn listed(text: &str) -> Option<Meaning> {
    let (head, tail) = ["\\cdots", "\\ldots", "\\dotsb", "\\dots", "...", "…", "⋯"]
        .iter()
        .find_map(|dots| text.split_once(dots))?;
    let head = head.trim_end_matches(|c: char| c.is_whitespace() || "+-".contains(c));
    Some(Meaning::Listed { head: parse_latex(head).ok()?, tail: parse_latex(tail).ok()? })
}
