//! Functions of n that keep the sums of their text.

use super::derived::Derived;
use crate::exact::proof::in_known_constants;
use crate::exact::sums::{Line, complexity};
use crate::formula::{Formula, Naming};
use crate::series::{Function, Grouped, Rewriting, Term};
use crate::syntax::Expr;

/// The whole series of a tail is tried from each start up to this one, since the first may be poles.
const LATEST_START: i64 = 24;

/// A text with n in the terms of a sum, or with a tail, is never in the form that is wanted.
fn may_stay(function: &Function) -> bool {
    !function.has_an_infinite_sum() && !function.has_its_letter_in_a_sum()
}

/// Whether the text is better than `formula`. Summing a polynomial part lowers the weight, and so is always a gain.
/// Partial fractions are one unless they make more sums.
pub fn is_simplest(function: &Function, grouped: &Grouped, formula: &Expr) -> bool {
    let terms = grouped.parts.iter().flat_map(|part| part.terms()).flat_map(Term::with_bodies);
    let summed: Vec<_> = terms.flat_map(Term::inner_sums).map(|(inner, _)| &inner.body.rational).collect();
    let (own, other) = (complexity(&function.expr), complexity(formula));
    let has_single_poles = summed.iter().all(|r| matches!(r.factors(), [(f, _)] if f.degree() == 1));
    may_stay(function)
        && summed.iter().all(|r| r.gap() > 0)
        && (own.0 < other.0 || (has_single_poles && own <= other))
}

/// The text with sums that the ring lacks. A convolution is still solved, and a tail is its series less a finite sum.
pub fn with_its_sums(
    function: &Function,
    grouped: &Grouped,
    naming: Naming,
    note: Option<&'static str>,
) -> Option<Derived> {
    let text =
        if grouped.rewritings.is_empty() { function.expr.clone() } else { rewritten(function, grouped) };
    let mut derived = Derived { note, ..Derived::of(text, grouped) };
    while let Some(tail) = derived.formula.find(&|node| matches!(node, Expr::Sum { end: None, .. })) {
        let (finite, from) = without_its_tail(tail, &function.letter, naming)?;
        (derived.formula, derived.from) =
            (derived.formula.replaced(tail, &finite).simplified(), derived.from.max(from));
    }
    Some(derived)
}

/// The formula of the whole series less its first terms, and the least n for which that is the tail.
fn without_its_tail(tail: &Expr, letter: &str, naming: Naming) -> Option<(Expr, i64)> {
    let Expr::Sum { index, start, body, .. } = tail else { return None };
    let line = Line::of(&start.as_linear(letter)?).filter(|line| line.slope > 0)?;
    if body.free_names().iter().any(|name| name != index) {
        return None;
    }
    (0..=LATEST_START).find_map(|first| {
        let summed = |end| (**body).clone().summed(index, Expr::number(first), end);
        let whole =
            in_known_constants(&Formula::of_constant(&summed(None)).ok()?, naming).plainest().0.to_expr();
        (!whole.has_sum())
            .then(|| (whole.minus(summed(Some(line.plus(-1).to_expr(letter)))), line.reaches(first)))
    })
}

/// The text with what the recurrences have put in the place of its sums.
fn rewritten(function: &Function, grouped: &Grouped) -> Expr {
    let put = |text: Expr, rewriting: &Rewriting| text.replaced(&rewriting.sum.whole, &rewriting.formula);
    let in_k = grouped.rewritings.iter().fold(function.expr.tidy(&function.letter), put);
    // While the indices are renamed, the letter has a name that none of them has.
    in_k.with("k", &Expr::var("#"))
        .with_usual_indices(&function.letter)
        .with("#", &Expr::var(&function.letter))
}
