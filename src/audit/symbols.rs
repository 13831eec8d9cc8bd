//! Reading each statement with the definitions that stand before it.

use crate::audit::manuscript::{Borrowed, Content, Identity, Member, Naming, Scope};
use crate::base::error::Error;
use crate::syntax::{Expr, Head, Symbol};
use std::cmp::Ordering;

/// A definition after "where" also serves this many lines before it.
const LOOK_BACK: usize = 12;
/// Definitions in terms of others could double the list of those at each step.
const MOST_INHERITED: usize = 50;

/// What a definition of a symbol that we know, such as H_n, was found to be.
pub struct Ruling {
    pub line: usize,
    pub spelling: String,
    /// If not, it gives the usual meaning.
    pub is_adopted: bool,
    pub is_double_zeta: bool,
}

/// A definition, with its place.
struct Defined {
    symbol: Symbol,
    head: Head,
    name: String,
    /// The number of its statement, and the line.
    position: usize,
    line: usize,
    scope: Scope,
    labels: Vec<String>,
    /// The first of the earlier lines that it serves.
    serves_from: Option<usize>,
    is_of_a_sum: bool,
}

/// The definitions with which the statement at `position` is read, the latest last.
fn visible(defined: &[Defined], position: usize, identity: &Identity) -> Vec<Symbol> {
    let serves = |each: &&Defined| match each.position.cmp(&position) {
        Ordering::Less => identity.members[0].offset() < each.scope.end,
        Ordering::Equal => false,
        Ordering::Greater => each.serves_from.is_some_and(|line| line <= identity.line()),
    };
    defined.iter().filter(serves).map(|each| each.symbol.clone()).collect()
}

fn read(identity: &mut Identity, symbols: &[Symbol]) {
    if !symbols.is_empty() {
        identity.members.iter_mut().for_each(|member| member.read(symbols));
    }
    (0..identity.members.len()).for_each(|member| close_chains(identity, member));
}

/// Sums over the highest letter under each sign of a member, where no other member has it.
pub fn close_chains(identity: &mut Identity, member: usize) {
    let (before, [member, after @ ..]) = identity.members.split_at_mut(member) else { return };
    let is_elsewhere = |letter: &str| {
        before
            .iter()
            .chain(&*after)
            .any(|other| other.expr().map_or(other.text.contains(letter), |expr| expr.uses(letter)))
    };
    if let (true, Ok(Content::Exact(expr))) = (has_a_chain_under_the_sign(&member.text), &mut member.content)
    {
        *expr = closed(expr, &[], &is_elsewhere);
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
fn definition(identity: &mut Identity, symbols: &[Symbol], rulings: &[Ruling], id: usize) -> Option<Symbol> {
    let Naming { head, member, redefines, defines, is_announced, .. } = identity.naming.clone()?;
    let line = identity.line();
    let is_defined = symbols.iter().any(|symbol| symbol.covers(&head));
    let ruling =
        rulings.iter().find(|ruling| ruling.line == line && ruling.spelling == identity.members[member].text);
    match ruling.filter(|_| head.is_known || ["O", "M", "B"].contains(&head.name.as_str())) {
        Some(ruling) if !ruling.is_adopted => return is_defined.then(|| Symbol::new(head, None, id)),
        None if head.is_known || !(redefines || (defines && !is_defined)) => return None,
        _ => {}
    }
    let name = identity.members.remove(member);
    let body = {
        let readable = || {
            identity.members.iter().filter(|member| member.guess.is_none()).filter_map(|member| member.expr())
        };
        readable().find(|expr| expr.has_sum_or_integral()).or(readable().next()).cloned()
    };
    // `S = \sum ...` for the second time may be a step of a proof, or the next example.
    if is_defined && !is_announced && name.content.is_ok() {
        identity.members.insert(member, name.clone());
        identity.redefined = Some(member);
        // The meaning that could be read stays, in doubt.
        body.as_ref()?;
    }
    let unread = || Error::invalid(format!("the definition of {} could not be read", name.text));
    Some(Symbol::new(head, Some(body.ok_or_else(unread)), id))
}

pub fn bind(identities: &mut [Identity], rulings: &[Ruling]) {
    let mut defined: Vec<Defined> = Vec::new();
    for position in 0..identities.len() {
        let (earlier, [identity, ..]) = identities.split_at_mut(position) else { break };
        let symbols = visible(&defined, position, identity);
        read(identity, &symbols);
        let (line, count) = (identity.line(), identity.members.len());
        let Some(naming) = identity.naming.clone() else { continue };
        let name = identity.members[naming.member].text.clone();
        let Some(symbol) = definition(identity, &symbols, rulings, defined.len()) else { continue };
        if identity.members.len() < count.min(2) {
            (identity.objection, identity.is_a_claim) = (Some("it is a definition"), false);
        }
        // The first meaning that the author gives to a known symbol holds from the beginning.
        let is_first = naming.head.is_known && rulings.iter().all(|ruling| ruling.line >= line);
        let serves_from =
            if is_first { Some(0) } else { naming.looks_back.then(|| line.saturating_sub(LOOK_BACK)) };
        let is_a_sum = |member: &Member| {
            member.has_sum_or_integral() || member.symbols.iter().any(|symbol| defined[symbol.id].is_of_a_sum)
        };
        let is_of_a_sum = identity.members.iter().any(is_a_sum);
        let (scope, labels) = (identity.scope.clone(), identity.labels.clone());
        defined.push(Defined {
            symbol,
            head: naming.head,
            name,
            position,
            line,
            scope,
            labels,
            serves_from,
            is_of_a_sum,
        });
        for (position, before) in earlier.iter_mut().enumerate() {
            if before.objection.is_none() && serves_from.is_some_and(|line| line <= before.line()) {
                read(before, &visible(&defined, position, before));
            }
        }
    }
    for position in 0..identities.len() {
        identities[position].borrowed = borrowed(identities, position, &defined);
    }
}

/// Whether the text before a statement refers to one of `labels`.
fn cites(identity: &Identity, labels: &[String]) -> bool {
    let is_cited = |label: &String| {
        [format!("ref{{{label}}}"), format!("({label})")].iter().any(|text| identity.context.contains(text))
    };
    labels.iter().any(is_cited)
}

/// The definitions that a statement uses, and those that they use. Earlier statements have theirs already.
fn borrowed(identities: &[Identity], position: usize, defined: &[Defined]) -> Vec<Borrowed> {
    let identity = &identities[position];
    let mut ids: Vec<usize> =
        identity.members.iter().flat_map(|member| &member.symbols).map(|symbol| symbol.id).collect();
    ids.sort_unstable();
    ids.dedup();
    let mut found = Vec::new();
    for id in ids {
        let own = &defined[id];
        let is_a_rival = |other: &&Identity| {
            let is_general = |head: &Head| head.has_letters() || *head == own.head;
            other
                .naming
                .as_ref()
                .is_some_and(|naming| own.symbol.covers(&naming.head) && is_general(&naming.head))
        };
        let between = identities.get(own.position + 1..position).unwrap_or_default();
        found.push(Borrowed {
            name: own.name.clone(),
            line: own.line,
            through: id,
            is_in_force: own.scope.sure.contains(&identity.members[0].offset())
                || cites(identity, &own.labels),
            is_only: defined.iter().filter(|other| own.symbol.covers(&other.head)).count() == 1,
            is_of_a_sum: own.is_of_a_sum,
            rivals: between.iter().filter(is_a_rival).map(Identity::line).collect(),
        });
        // One that takes the place of an older one does not rest on it.
        let inherited = identities[own.position].borrowed.iter().filter(|each| each.name != own.name);
        found.extend(inherited.take(MOST_INHERITED).map(|each| Borrowed { through: id, ..each.clone() }));
    }
    found
}
