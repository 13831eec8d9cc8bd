//! Sums up to n that are not in the ring, because their factorials do not telescope.
//!
//! They arise from binomial(n,k) over a pole at a fraction. Such a sum stands among the constants of a term, with the
//! letter [`N`] in its limit. So it must be kept from the ring's own operations, which take constants for constant.

use crate::base::error::Result;
use crate::exact::obstacle::Attempt;
use crate::exact::sums::{Eventual, Line, Sequence, Summation, in_letter};
use crate::formula::{Atom, Formula};
use crate::syntax::Expr;

/// No user can type it.
pub const N: &str = "#";

fn is_open(atom: &Atom) -> bool {
    matches!(atom, Atom::Other(sum) if sum.uses(N))
}

/// The terms without such a sum, and those with one.
pub fn parted(terms: Sequence) -> (Sequence, Sequence) {
    let (open, closed): (Vec<_>, Vec<_>) = terms
        .into_iter()
        .partition(|(shape, _)| shape.constant.powers().iter().any(|(atom, _)| is_open(atom)));
    (closed.into_iter().collect(), open.into_iter().collect())
}

/// The sum of the terms past `last`, up to n. It begins as early as it can. `number` makes its index unlike any inside it.
pub fn sum_past(terms: &Sequence, last: i64, number: usize) -> Attempt<Sequence> {
    if terms.is_zero() {
        return Ok(Sequence::default());
    }
    let first = Eventual::of(terms.clone()).from.clamp(1, last + 1);
    let index = format!("j{number}");
    let scale = terms.terms().next().map(|(_, r)| r.scale().clone()).unwrap_or_default();
    let body = in_letter(&terms.times_number(scale.clone().recip()), &[&index])?.with(N, &Expr::var(&index));
    let sum = Formula::from(Atom::Other(body.summed(&index, Expr::number(first), Some(Expr::var(N)))))
        .scaled(scale);
    let value = |j: i64| Formula::of_constant(&terms.at(j).to_expr().with_values(&[(N, j)]));
    Ok((&(&sum - &(first..=last).map(value).sum::<Result<_>>()?)).into())
}

/// [`Summation::along`], for a rising line and terms that may have such sums.
pub fn along(summation: &mut Summation, f: &Eventual, line: Line) -> Attempt<Eventual> {
    let Eventual { sequence, from } = summation.along(f, line)?;
    let moved =
        |atom: &Atom| is_open(atom).then(|| Atom::Other(atom.to_expr().with(N, &line.to_expr(N))).into());
    Ok(Eventual { sequence: sequence.with_constants(|constant| constant.substitute(moved)), from })
}
