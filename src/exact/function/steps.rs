//! The derivation of a formula in n.

use crate::base::error::Result;
use crate::exact::convolution;
use crate::exact::obstacle::Attempt;
use crate::exact::record::{Keep, Step};
use crate::exact::sums::{Eventual, Line, Terms, simplest_in_letter};
use crate::series::{Entangled, Function, Grouped};
use crate::syntax::Expr;

/// The sums that the recurrences of its convolutions have solved, in the function's own letter.
pub fn lemmas(function: &Function, grouped: &Grouped) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    for Entangled { whole, outer, start, end } in
        grouped.rewritings.iter().map(|rewriting| rewriting.sum.clone())
    {
        let is_an_index = |node: &Expr| matches!(node, Expr::Sum { index, .. } if *index == function.letter);
        let own = if whole.find(&is_an_index).is_some() { &outer } else { &function.letter };
        let sum = Entangled { whole: whole.with(&outer, &Expr::var(own)), outer: own.clone(), start, end };
        steps.extend(convolution::derivation(&sum, Keep::Steps)?.1);
    }
    Ok(steps)
}

/// Two sequences are equal if they have the same differences and one value in common.
pub fn induction(function: &Function, formula: &Expr, f: &Eventual, ring: &mut Terms) -> Attempt<Vec<Step>> {
    let (n, before) = (&function.letter, Line::new(1, -1));
    let earlier = ring.summation.along(f, before)?;
    let (difference, from) =
        simplest_in_letter(&[f.clone(), earlier.times_number(-1)].into_iter().sum(), n, &mut ring.summation)?;
    let step = |reason, side: &Expr| {
        let own = side.clone().minus(side.with(n, &before.to_expr(n)).simplified());
        Step::new(reason, [own, difference.clone()]).holding_from(n, from)
    };
    let first_case = [&function.expr, formula].map(|side| function.at(side, from - 1).simplified());
    Ok(vec![
        step("The difference of the sum, in nested sums", &function.expr),
        step("That of the formula, with H(n) = H(n-1) + 1/n and the like", formula),
        Step::new("The first case", first_case),
    ])
}
