//! Whether a manuscript means by H, G and the like what we mean.
//!
//! A definition is tried at a few values of its letters. Statements that use a symbol with
//! another meaning get no verdict.

use super::symbols::{self, Ruling};
use super::{compare, slips, zetas};
use crate::audit::manuscript::{Definition, Doubt, Manuscript, Meaning, Member};
use crate::numeric::decimal::Fit;
use crate::syntax::{Bindings, Constant, Expr, Func};

/// Values for the first and the second letter of a symbol.
const SAMPLES: [[i64; 2]; 2] = [[5, 3], [4, 2]];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sense {
    Unknown,
    Ours,
    Another,
}

/// Reads the manuscript with the author's own definitions, and takes back the readings that those
/// leave in doubt. Returns the conventions that were assumed.
pub fn respect(manuscript: &mut Manuscript) -> Vec<String> {
    let all = manuscript.definitions.iter().map(|each| (each, sense(each)));
    let (mistyped, judged): (Vec<(&Definition, Sense)>, Vec<_>) =
        all.partition(|&(each, sense)| sense == Sense::Another && slips::is_likely(each, manuscript));
    let (mut rulings, mut doubts) = (Vec::new(), Vec::new());
    for (Definition { line, spelling, symbol, .. }, _) in mistyped {
        let why = format!("line {line} may give {spelling} another meaning than the usual one");
        rulings.push(Ruling {
            line: *line,
            spelling: spelling.clone(),
            is_adopted: false,
            is_double_zeta: false,
        });
        for identity in &mut manuscript.identities {
            if identity.sides().any(|side| side.find(&|node| is_like(node, bare(symbol))).is_some()) {
                identity.doubts.push(if identity.line() == *line {
                    Doubt::serious(&why)
                } else {
                    Doubt::grave(&why)
                });
            }
        }
    }
    let names_bernoulli = manuscript.identities.iter().any(|identity| identity.names_bernoulli);
    for &(definition, sense) in &judged {
        let Definition { line, spelling, announced, meanings, .. } = definition;
        let symbol = bare(&definition.symbol);
        let is_ours_elsewhere =
            judged.iter().any(|(other, sense)| *sense == Sense::Ours && is_like(symbol, bare(&other.symbol)));
        let is_harmonic = matches!(symbol, Expr::Call(func, _) if func.is_harmonic());
        let is_sum = meanings.iter().any(|meaning| match meaning {
            Meaning::Formula(expr) => expr.has_sum(),
            Meaning::Unread(text) => text.contains("\\sum"),
            _ => true,
        });
        let is_bernoulli = matches!(symbol, Expr::Call(Func::Bernoulli, _));
        let defines = match is_bernoulli && sense == Sense::Unknown && names_bernoulli {
            true => false,
            false => *announced || (!is_ours_elsewhere && (is_sum || !(is_harmonic || is_bernoulli))),
        };
        let is_letter = matches!(
            symbol,
            Expr::Var(_) | Expr::Call(Func::Beta | Func::Eta | Func::M | Func::Bernoulli, _)
        );
        // H(s) may name a sum while H_n keeps its meaning.
        let is_function = is_harmonic && has_h_as_a_function(spelling);
        let is_double_zeta = matches!(symbol, Expr::Call(Func::Zeta, list) if list.len() == 2);
        let is_readable = meanings.iter().any(|meaning| matches!(meaning, Meaning::Formula(_)));
        let is_adopted = sense == Sense::Another
            && defines
            && is_readable
            && (*announced || is_harmonic || is_letter || is_double_zeta);
        // B is an ordinary letter, so a formula for Bernoulli's numbers would pass for a definition.
        if is_adopted || (is_bernoulli && !defines) || sense == Sense::Ours {
            rulings.push(Ruling { line: *line, spelling: spelling.clone(), is_adopted, is_double_zeta });
        }
        // A second formula for the author's own H(s) takes nothing from the first.
        let is_restated = rulings.iter().any(|ruling| ruling.is_adopted && ruling.spelling == *spelling);
        let is_unread =
            sense == Sense::Unknown && defines && !is_restated && (!is_ours_elsewhere || is_function);
        let why = match sense {
            Sense::Another => format!("line {line} gives {spelling} another meaning than the usual one"),
            _ => format!("line {line} may give {spelling} a meaning of its own, which could not be read"),
        };
        let is_doubted = (sense == Sense::Another && defines) || (is_unread && is_harmonic);
        let is_settled = is_adopted && (is_function || is_ours_elsewhere);
        if !is_settled && (is_doubted || (is_unread && is_letter)) {
            doubts.push((symbol, is_function, is_doubted, why));
        }
    }
    symbols::bind(&mut manuscript.identities, &rulings);
    // What an adopted definition has not replaced, such as H_n^(r) beside an own H_n, is in doubt too.
    for (symbol, is_function, is_doubted, why) in doubts {
        let uses = |member: &Member| {
            member.expr().and_then(|expr| expr.find(&|node| is_like(node, symbol))).is_some()
                && (!is_function || has_h_as_a_function(&member.text))
        };
        for identity in manuscript.identities.iter_mut().filter(|identity| identity.members.iter().any(uses))
        {
            if is_doubted {
                identity
                    .members
                    .iter_mut()
                    .filter(|member| uses(member))
                    .for_each(|member| member.doubt(&why));
            } else {
                identity.doubts.push(Doubt::grave(&why));
            }
        }
    }
    let is_hurwitz = rulings.iter().any(|ruling| ruling.is_double_zeta && !ruling.is_adopted);
    zetas::settle(manuscript, is_hurwitz).into_iter().collect()
}

/// Whether the text has `H(s)`, as opposed to `H_s`.
fn has_h_as_a_function(text: &str) -> bool {
    text.replace("\\left", "").replace("\\!", "").split_whitespace().collect::<String>().contains("H(")
}

/// H_n, of the symbol H_n^r.
fn bare(symbol: &Expr) -> &Expr {
    if let Expr::Pow(base, _) = symbol { base } else { symbol }
}

/// Whether `node` is a use of `symbol`. A definition of H_n^(r) says nothing of H_n.
fn is_like(node: &Expr, symbol: &Expr) -> bool {
    match (node, symbol) {
        (Expr::Call(f, used), Expr::Call(g, defined)) if f.is_harmonic() => {
            f == g && used.len() >= defined.len()
        }
        (Expr::Call(f, used), Expr::Call(g, defined)) => f == g && used.len() == defined.len(),
        (Expr::Const(Constant::Gamma) | Expr::Var(_), _) => node == symbol,
        _ => false,
    }
}

fn sense(definition: &Definition) -> Sense {
    let letters: Vec<&str> = definition.symbol.free_names().into_iter().filter(|name| *name != "G").collect();
    let mut found = Sense::Unknown;
    for meaning in &definition.meanings {
        for sample in SAMPLES {
            let bindings: Vec<(&str, i64)> = letters.iter().copied().zip(sample).collect();
            found = found.max(match holds(&definition.symbol, meaning, &bindings) {
                Some(false) => Sense::Another,
                Some(true) if !is_circular(&definition.symbol, meaning) => Sense::Ours,
                _ => Sense::Unknown,
            });
        }
    }
    found
}

/// A recurrence can hold for other numbers too.
fn is_circular(symbol: &Expr, meaning: &Meaning) -> bool {
    matches!(meaning, Meaning::Formula(expr) if expr.find(&|node| is_like(node, bare(symbol))).is_some())
}

/// Whether our reading of `symbol` equals `meaning` at these values, if that can be told.
fn holds(symbol: &Expr, meaning: &Meaning, bindings: Bindings) -> Option<bool> {
    let with_first = |n: i64| {
        let changed = bindings.iter().enumerate().map(|(i, b)| if i == 0 { (b.0, n) } else { *b });
        symbol.with_values(&changed.collect::<Vec<_>>())
    };
    let ours = symbol.with_values(bindings);
    match meaning {
        Meaning::Formula(expr) => are_equal(&ours, &expr.with_values(bindings)),
        Meaning::Listed { head, tail } if matches!(bare(symbol), Expr::Call(func, _) if func.is_harmonic()) =>
        {
            let count = |terms: &Expr| if let Expr::Add(all) = terms { all.len() as i64 } else { 1 };
            let last_terms = Expr::Add(vec![ours, with_first(bindings.first()?.1 - count(tail)).negated()]);
            let starts_right = are_equal(&with_first(count(head)), &head.with_values(bindings))?;
            Some(starts_right && are_equal(&last_terms, &tail.with_values(bindings))?)
        }

        _ => None,
    }
}

fn are_equal(a: &Expr, b: &Expr) -> Option<bool> {
    let [a, b] = [a, b].map(|expr| compare::evaluate(expr, compare::bits_for(expr)).ok());
    match compare::agreement(&a?, &b?) {
        Fit::Unsure(_) => None,
        fit => Some(fit == Fit::Yes),
    }
}
