//! Reading each statement with the definitions that stand before it.

use crate::error::Error;
use crate::manuscript::{Content, Identity, Naming};
use crate::syntax::{Expr, Symbol};

/// A definition after "where" also serves this many lines before it.
const LOOK_BACK: usize = 12;

/// What a definition of a symbol that we know, such as H_n, was found to be.
pub struct Ruling {
    pub line: usize,
    pub spelling: String,
    /// If not, it gives the usual meaning.
    pub is_adopted: bool,
    pub is_double_zeta: bool,
}

fn read(identity: &mut Identity, symbols: &[Symbol]) {
    if !symbols.is_empty() {
        identity.members.iter_mut().for_each(|member| member.read(symbols));
    }
    for i in 0..identity.members.len() {
        let (before, [member, after @ ..]) = identity.members.split_at_mut(i) else { continue };
        let is_elsewhere = |letter: &str| {
            before
                .iter()
                .chain(&*after)
                .any(|other| other.expr().map_or(other.text.contains(letter), |expr| expr.uses(letter)))
        };
        if let (true, Ok(Content::Exact(expr))) =
            (has_a_chain_under_the_sign(&member.text), &mut member.content)
        {
            *expr = closed(expr, &[], &is_elsewhere);
        }
    }
}

/// Whether each summation sign lacks an upper limit, as in `\sum_{0<m<n}`.
fn has_a_chain_under_the_sign(text: &str) -> bool {
    let ends_without_a_script = |rest: &str| {
        let mut depth = 0;
        let end = rest.find(|c| {
            depth += i32::from(c == '{') - i32::from(c == '}');
            c == '}' && depth == 0
        });
        end.is_some_and(|end| !rest[..end].contains('=') && !rest[end + 1..].trim_start().starts_with('^'))
    };
    text.split("\\sum").skip(1).all(ends_without_a_script)
}

/// Whether a power of the letter stands in a denominator.
fn falls_with(body: &Expr, letter: &str) -> bool {
    let is_power = |node: &Expr| matches!(node, Expr::Pow(base, _) if base.uses(letter));
    body.find(&|node| matches!(node, Expr::Div(_, bottom) if bottom.find(&is_power).is_some())).is_some()
}

/// Sums over the highest letter of `\sum_{0<m<n}` too, if the terms fall with it and nothing else has it.
fn closed(expr: &Expr, indices: &[&str], is_elsewhere: &dyn Fn(&str) -> bool) -> Expr {
    let Expr::Sum { index, start, end, body } = expr else {
        return expr.map(|child| closed(child, indices, is_elsewhere));
    };
    match end.iter().flat_map(|end| end.free_names()).collect::<Vec<_>>()[..] {
        [top] if falls_with(body, top) && !indices.contains(&top) && !is_elsewhere(top) => {
            expr.clone().summed(top, (**start).clone(), None)
        }
        _ => expr.map(|child| closed(child, &[indices, &[index]].concat(), is_elsewhere)),
    }
}

/// The symbol that `identity` defines, if it does. Its name is then no longer a member.
fn definition(identity: &mut Identity, symbols: &[Symbol], rulings: &[Ruling]) -> Option<Symbol> {
    let Naming { head, member, redefines, defines, is_announced, .. } = identity.naming.clone()?;
    let (line, id) = (identity.line(), symbols.len());
    let is_defined = symbols.iter().any(|symbol| symbol.covers(&head));
    let ruling =
        rulings.iter().find(|ruling| ruling.line == line && ruling.spelling == identity.members[member].text);
    match ruling.filter(|_| head.is_known || ["O", "M"].contains(&head.name.as_str())) {
        Some(ruling) if !ruling.is_adopted => return is_defined.then(|| Symbol::new(head, None, id)),
        None if head.is_known || !(redefines || (defines && !is_defined)) => return None,
        _ => {}
    }
    let name = identity.members.remove(member);
    let body = {
        let readable = || {
            identity.members.iter().filter(|member| member.guess.is_none()).filter_map(|member| member.expr())
        };
        readable().find(|expr| expr.has_sum()).or(readable().next()).cloned()
    };
    // `S = \sum ...` for the second time may be a step of a proof, or the next example.
    if is_defined && !is_announced && name.content.is_ok() {
        identity.members.insert(member, name.clone());
        identity.redefined = Some(member);
    }
    let unread = || Error::invalid(format!("the definition of {} could not be read", name.text));
    Some(Symbol::new(head, Some(body.ok_or_else(unread)), id))
}

pub fn bind(identities: &mut [Identity], rulings: &[Ruling]) {
    let (mut symbols, mut goes_back, mut known_before) = (Vec::new(), Vec::<bool>::new(), Vec::new());
    for i in 0..identities.len() {
        let (earlier, [identity, ..]) = identities.split_at_mut(i) else { break };
        known_before.push(symbols.len());
        read(identity, &symbols);
        let (line, count) = (identity.line(), identity.members.len());
        let Some(symbol) = definition(identity, &symbols, rulings) else { continue };
        if identity.members.len() < count.min(2) {
            (identity.objection, identity.is_about_sums) = (Some("it is a definition"), false);
        }
        let Some(naming) = &identity.naming else { continue };
        // The first meaning that the author gives to a known symbol holds from the beginning.
        let is_first = naming.head.is_known && rulings.iter().all(|ruling| ruling.line >= line);
        for (before, &known) in
            earlier.iter_mut().zip(&known_before).filter(|(before, _)| before.objection.is_none())
        {
            if is_first || (naming.looks_back && before.line() + LOOK_BACK >= line) {
                let meanwhile = symbols[known..]
                    .iter()
                    .zip(&goes_back[known..])
                    .filter(|(_, back)| **back)
                    .map(|(symbol, _)| symbol);
                read(
                    before,
                    &symbols[..known].iter().chain(meanwhile).chain([&symbol]).cloned().collect::<Vec<_>>(),
                );
            }
        }
        goes_back.push(is_first || naming.looks_back);
        symbols.push(symbol);
    }
    for identity in identities {
        let is_a_sum = |node: &Expr| matches!(node, Expr::Sum { end: None, .. });
        let has_one = identity
            .members
            .iter()
            .any(|member| member.expr().is_some_and(|expr| expr.find(&is_a_sum).is_some()));
        if has_one && identity.objection.is_none() {
            (identity.is_about_sums, identity.is_aside) = (true, false);
        }
    }
}
