//! What the rest of a document says for or against the reading of one statement.

use super::claims::is_of_the_field;
use super::judge;
use crate::audit::manuscript::{Borrowed, Doubt, Identity};
use crate::syntax::{Constant, Expr, Func};

/// A confirmed statement shows what a function means this many lines around it.
const NEAR: usize = 200;
/// The most such statements that are examined.
pub const MOST_WITNESSES: usize = 5;

/// All equations of a document, claims or not.
pub struct Document {
    pub identities: Vec<Identity>,
    /// The numbers of those that hold.
    pub confirmed: Vec<usize>,
}

/// Whether no other field writes this so, as `\zeta(3)`, `Li_2` and `H_n^{(2)}`.
fn is_unmistakable(node: &Expr) -> bool {
    match node {
        Expr::Call(Func::Zeta, list) => matches!(&list[0], Expr::Int(s) if *s > 1),
        Expr::Call(Func::Harmonic, list) => list.len() > 1,
        Expr::Call(Func::Gamma, list) => matches!(list[0], Expr::Div(..)),
        _ => matches!(
            node,
            Expr::Call(Func::Polylog | Func::Mzv | Func::Mhz | Func::Mpl, _) | Expr::Const(Constant::Gamma)
        ),
    }
}

/// Whether an equation holds with another function in the place of `func` too, as `\psi(x) = \psi(x)` does.
pub fn says_nothing_of(func: Func, link: &Identity) -> bool {
    fn changed(expr: &Expr, func: Func) -> Expr {
        match expr.map(|child| changed(child, func)) {
            Expr::Call(own, list) if own == func => {
                Expr::Call(Func::Exp, vec![Expr::sum(list).over(Expr::number(7))])
            }
            other => other,
        }
    }
    judge::holds(&link.rewritten(|side| changed(side, func)))
}

impl Document {
    fn holding(&self) -> impl Iterator<Item = &Identity> {
        self.confirmed.iter().map(|&number| &self.identities[number])
    }

    /// Why a definition may not be the one that a statement means.
    pub fn doubt_of(&self, name: &Borrowed) -> Option<Doubt> {
        let Borrowed { name: text, line, .. } = name;
        let is_same = |other: &Borrowed| (other.line, &other.name) == (*line, text);
        let is_borne_out = name.is_only && self.holding().any(|other| other.borrowed.iter().any(is_same));
        if !name.is_in_force && !is_borne_out {
            let why = format!("the definition of {text} at line {line} was made in another part of the text");
            return Some(if name.is_only { Doubt::grave(why) } else { Doubt::baseless(why) });
        }
        let rival = name.rivals.iter().find(|&&line| self.holding().all(|other| other.line() != line))?;
        Some(Doubt::grave(format!("line {rival} may define {text} anew")))
    }

    /// Whether a statement nearby holds with our meaning of a function. `H_1 = 1` holds with many.
    fn vouches_for(&self, func: Func, line: usize) -> bool {
        let is_telling =
            |other: &Identity| other.has_sum() || other.sides().all(|side| !matches!(side, Expr::Int(_)));
        self.holding()
            .filter(|other| other.line().abs_diff(line) <= NEAR && is_telling(other))
            .filter(|other| other.has(|node| matches!(node, Expr::Call(own, _) if *own == func)))
            .take(MOST_WITNESSES)
            .any(|other| !says_nothing_of(func, other))
    }

    /// A function of the equation that may be another than ours: H may be Hermite's, psi a wave, B Bell's.
    pub fn unproven_function(&self, link: &Identity) -> Option<Func> {
        let is_a_series = link.sides().all(|side| side.unknowns().is_empty())
            && link.has(|node| matches!(node, Expr::Sum { end: None, .. }));
        let is_ours = is_a_series || link.has(is_unmistakable);
        let mut functions = Vec::new();
        for side in link.sides() {
            side.visit(&mut |node| {
                if let Expr::Call(func, _) = node {
                    functions.push(*func);
                }
            });
        }
        // Bernoulli's numbers have been numbered in several ways, in this very field.
        let is_shown =
            |func: Func| (is_ours && func != Func::Bernoulli) || self.vouches_for(func, link.line());
        functions.into_iter().find(|&func| is_of_the_field(func) && !is_shown(func))
    }
}
