//! Notations that authors use in more than one way.

use super::judge;
use crate::audit::manuscript::Identity;
use crate::syntax::{Expr, Func};

/// Another way to read a statement.
struct Reading {
    description: &'static str,
    /// The same node, read that way.
    change: fn(Expr) -> Expr,
}

const OF_FUNCTIONS: [Reading; 8] = [
    Reading { description: "the last index of a multiple sum is the largest", change: reversed },
    Reading { description: "a zeta of two arguments is Hurwitz's function", change: hurwitz },
    Reading { description: "a zeta of two arguments is the double zeta value", change: double },
    Reading { description: "the first term of \\overline{H}_n is -1", change: negated_bar },
    Reading { description: "B_1 is +1/2", change: second_bernoulli },
    Reading { description: "Bernoulli's numbers have no sign", change: unsigned_bernoulli },
    Reading { description: "B_n is the size of our B_2n", change: old_bernoulli },
    Reading { description: "the bracket after B_n is a factor", change: bernoulli_times },
];

/// These apply to `log`, and never to `ln`.
const OF_LOGARITHMS: [Reading; 2] = [
    Reading { description: "its logarithms are to base 2", change: |node| log_to_base(node, 2) },
    Reading { description: "its logarithms are to base 10", change: |node| log_to_base(node, 10) },
];

const OF_BRACKETS: [Reading; 2] = [
    Reading { description: "(x)_n is the falling factorial", change: falling },
    Reading { description: "the terms after a sum belong to it", change: longer_summand },
];

pub fn reversed(node: Expr) -> Expr {
    let Expr::Call(func @ (Func::Mzv | Func::Mhz | Func::Mpl), mut list) = node else { return node };
    let depth = list.len() / if func == Func::Mzv { 1 } else { 2 };
    list.chunks_mut(depth).for_each(<[Expr]>::reverse);
    Expr::Call(func, list)
}

pub fn hurwitz(node: Expr) -> Expr {
    match node {
        Expr::Call(Func::Mzv, list) if list.len() == 2 && !list.iter().any(|s| matches!(s, Expr::Neg(_))) => {
            Expr::Call(Func::Zeta, list)
        }
        _ => node,
    }
}

pub fn double(node: Expr) -> Expr {
    match node {
        Expr::Call(Func::Zeta, list) if list.len() == 2 => Expr::Call(Func::Mzv, list),
        _ => node,
    }
}

fn negated_bar(node: Expr) -> Expr {
    if let Expr::Call(Func::Hbar, _) = node { node.negated() } else { node }
}

fn second_bernoulli(node: Expr) -> Expr {
    match node {
        Expr::Call(Func::Bernoulli, list) if list.len() == 1 => {
            Expr::Call(Func::Bernoulli, vec![list[0].clone(), Expr::number(1)])
        }
        _ => node,
    }
}

fn unsigned_bernoulli(node: Expr) -> Expr {
    if matches!(&node, Expr::Call(Func::Bernoulli, list) if list.len() == 1) {
        Expr::Call(Func::Abs, vec![node])
    } else {
        node
    }
}

fn old_bernoulli(node: Expr) -> Expr {
    match node {
        Expr::Call(Func::Bernoulli, list) if list.len() == 1 => {
            unsigned_bernoulli(Expr::Call(Func::Bernoulli, vec![Expr::number(2).times(list[0].clone())]))
        }
        _ => node,
    }
}

fn bernoulli_times(node: Expr) -> Expr {
    match &node {
        Expr::Call(Func::Bernoulli, list) if matches!(list[..], [_, Expr::Add(_)]) => {
            Expr::Call(Func::Bernoulli, vec![list[0].clone()]).times(list[1].clone())
        }
        _ => node,
    }
}

fn log_to_base(node: Expr, base: u32) -> Expr {
    if let Expr::Call(Func::Log, _) = node {
        node.over(Expr::Call(Func::Log, vec![Expr::number(base)]))
    } else {
        node
    }
}

fn falling(node: Expr) -> Expr {
    let Expr::Call(Func::Pochhammer, list) = &node else { return node };
    Expr::Call(Func::Pochhammer, vec![list[0].clone().minus(list[1].clone()).plus(1), list[1].clone()])
}

/// The sum at the end of a term, with more terms in its summand.
fn with_terms(term: &Expr, more: &[Expr]) -> Option<Expr> {
    Some(match term {
        Expr::Sum { index, start, end: Some(end), body } => {
            let longer =
                with_terms(body, more).unwrap_or_else(|| Expr::Add([&[(**body).clone()], more].concat()));
            longer.summed(index, (**start).clone(), Some((**end).clone()))
        }
        Expr::Neg(size) => with_terms(size, more)?.negated(),
        Expr::Mul(factors) => {
            let (last, first) = factors.split_last()?;
            Expr::Mul([first, &[with_terms(last, more)?]].concat())
        }
        _ => return None,
    })
}

fn longer_summand(node: Expr) -> Expr {
    let Expr::Add(terms) = &node else { return node };
    let joined = |run: &[Expr]| {
        with_terms(&run[0], &run[1..]).filter(|_| run.len() > 1).map_or(run.to_vec(), |sum| vec![sum])
    };
    Expr::sum(terms.chunk_by(|_, next| !next.has_sum()).flat_map(joined).collect())
}

pub fn everywhere(expr: &Expr, change: fn(Expr) -> Expr) -> Expr {
    change(expr.map(|child| everywhere(child, change)))
}

impl Reading {
    /// `None` if it makes no difference.
    fn of(&self, identity: &Identity) -> Option<Identity> {
        let differs = identity
            .members
            .iter()
            .filter_map(|member| member.expr())
            .any(|expr| everywhere(expr, self.change) != *expr);
        differs.then(|| identity.rewritten(|expr| everywhere(expr, self.change)))
    }
}

/// Says under which other convention a statement holds, if it does under one.
pub fn other_convention(identity: &Identity) -> Option<String> {
    let holds = |other: Identity| judge::holds(&other);
    let has_log = identity.members.iter().any(|member| member.text.contains("log"));
    let of_logarithms = if has_log { &OF_LOGARITHMS[..] } else { &[] };
    let mut all = OF_FUNCTIONS.iter().chain(of_logarithms).chain(&OF_BRACKETS);
    let reading = all.find(|reading| reading.of(identity).is_some_and(holds))?;
    Some(format!("it holds only under another convention, if {}", reading.description))
}
