//! The doubts that the integrals of an equation raise.

use super::judge::Judged;
use crate::audit::manuscript::{Doubt, Identity};
use crate::syntax::{Definite, Expr, Func, Trig};

/// Letters that stand for parameters by custom. Any other may be a function of the variable, as in the integral of y dx.
const PARAMETERS: [&str; 16] =
    ["a", "b", "c", "j", "k", "l", "m", "n", "p", "q", "s", "N", "alpha", "beta", "lambda", "nu"];

fn of_a_letter(letter: &str, integral: &Definite, judged: &Judged) -> Option<Doubt> {
    let is_in_a_limit = integral.limits().any(|limit| limit.uses(letter));
    let why = format!("{letter} may depend on {}", integral.variable);
    let conditions = &judged.conditions;
    if letter == integral.variable || !integral.body.uses(letter) || is_in_a_limit {
        return None;
    }
    if conditions.stated.iter().chain(&conditions.integers).any(|stated| stated == letter) {
        return None;
    }
    Some(if PARAMETERS.contains(&letter) { Doubt::slight(why) } else { Doubt::grave(why) })
}

/// Whether it has waves over an infinite range, where it may be meant as a distribution.
fn may_be_a_transform(integral: &Definite) -> bool {
    let is_a_wave = |node: &Expr| {
        matches!(
            node,
            Expr::Call(Func::Trig(Trig::Sin | Trig::Cos), _) | Expr::Const(crate::syntax::Constant::I)
        )
    };
    integral.limits().count() < 2 && integral.body.find(&is_a_wave).is_some()
}

pub fn doubts(link: &Identity, judged: &Judged) -> Vec<Doubt> {
    let (mut doubts, fault) = (Vec::new(), &judged.finding.faults[0]);
    for integral in link.sides().flat_map(Expr::integrals) {
        doubts.extend(judged.letters.iter().filter_map(|letter| of_a_letter(letter, integral, judged)));
        if !integral.body.uses(&integral.variable) && !integral.body.unknowns().is_empty() {
            doubts.push(Doubt::grave(format!("its integrand lacks {}, and may hide it", integral.variable)));
        }
        if !fault.has_values() && (fault.what.contains("inside the range") || may_be_a_transform(integral)) {
            doubts.push(Doubt::grave(
                "it may be meant as a principal value, along a path, or as a distribution",
            ));
        }
    }
    doubts
}
