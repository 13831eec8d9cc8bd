//! The formula of a function of n, such as a finite sum or a tail.
//!
//! Start at [`derive`]. It reads the text as a sequence in the ring of nested sums, and writes that in the simplest way.
//! `by_poles` is shorter for a rational summand with poles far apart. `as_typed` says when the text cannot be bettered.
//! The result is a `derived` formula, with its `steps`.

mod as_typed;
mod by_poles;
mod derived;
mod steps;

pub use derived::Derived;

use super::convolution::resolve;
use super::integrals::{Moments, moments};
use super::obstacle::{Attempt, Obstacle, OutOfReach};
use super::proof::in_known_constants;
use super::record::{Keep, Record, Step};
use super::sums::{Eventual, Line, Terms, complexity, simplest_in_letter};
use crate::base::error::{Error, Result};
use crate::formula::Naming;
use crate::series::{Function, Grouped};
use crate::syntax::{Expr, Func};

/// Up to this start the terms before it make short fractions. Past the second, the exact check would take minutes.
const EARLY_START: i64 = 20;
const LATEST_START: i64 = 10_000;

const DOES_NOT_TELESCOPE: &str = "a sum stays, since its factorials do not telescope";
const IS_SIMPLEST: &str = "the sum is already as simple as it can be: H, Hbar and O do not suffice, and no form that we derive has fewer sums";

const IS_AN_INTEGER: &str = "the letter stands for an integer, and nothing is proved for other values";

/// The proof begins at 1, or later if a range that moves with n must first pass a term such as k/k at 0.
fn read(function: &Function) -> Result<Grouped> {
    let from = |least: i64| {
        Grouped::read(&function.expr, &function.letter, function.least.max(least), Some(resolve))
    };
    match from(1) {
        Err(error) if error.denies_a_value() => {
            (2..=EARLY_START).find_map(|least| from(least).ok()).ok_or(error)
        }
        read => read,
    }
}

/// One case of each infinite sum in the text. The proof takes it for granted that they converge.
pub fn tails(function: &Function) -> Result<Vec<Expr>> {
    if function.has_its_letter_in_an_integral() {
        return Ok(Vec::new());
    }
    Ok(read(function)?.tails)
}

pub fn derive(function: &Function, naming: Naming, keep: Keep) -> Result<Derived> {
    if function.has_its_letter_in_an_integral() {
        return of_integrals(function, naming, keep).map_err(|obstacle| match obstacle {
            Obstacle::Fault(error) => error,
            Obstacle::OutOfReach(why) => refusal(&function.letter, why),
        });
    }
    if let Some(derived) = from_a_late_start(function, naming) {
        return Ok(derived);
    }
    let grouped = read(function)?;
    let mut record = Record::new(naming, Keep::FormulaOnly);
    let mut ring = Terms::new(&mut record);
    let by_poles =
        by_poles::formula(&grouped, &function.letter).map(|formula| Derived::of(formula, &grouped));
    let derived = match (in_the_ring(function, &grouped, keep, &mut ring), by_poles) {
        (Err(Obstacle::Fault(error)), _) => return Err(error),
        (Ok(usual), Some(other)) if complexity(&other.formula) < complexity(&usual.formula) => other,
        (Ok(derived), _) | (_, Some(derived)) => derived,
        (Err(Obstacle::OutOfReach(why)), None) => {
            let note = ring.has_met_a_rest.then_some(DOES_NOT_TELESCOPE);
            let may_keep_a_sum = ring.has_met_a_rest || function.has_an_infinite_sum();
            let partly = may_keep_a_sum.then(|| as_typed::with_its_sums(function, &grouped, naming, note));
            return partly.flatten().ok_or_else(|| refusal(&function.letter, why));
        }
    };
    if as_typed::is_simplest(function, &grouped, &derived.formula) {
        return Ok(Derived { note: Some(IS_SIMPLEST), ..Derived::of(function.expr.clone(), &grouped) });
    }
    Ok(derived)
}

/// Each integral is first written as nested sums.
fn of_integrals(function: &Function, naming: Naming, keep: Keep) -> Attempt<Derived> {
    let (mut record, mut in_sums) = (Record::new(naming, Keep::FormulaOnly), function.clone());
    for integral in function.expr.integrals() {
        let whole = Expr::from(integral.clone());
        if whole.uses(&function.letter) {
            let Moments { sums, from } = moments(integral, &function.letter, &mut record)?;
            (in_sums.expr, in_sums.least) = (in_sums.expr.replaced(&whole, &sums), in_sums.least.max(from));
        }
    }
    in_sums.expr = in_sums.expr.with_usual_indices(&function.letter);
    let grouped = read(&in_sums)?;
    let mut derived = in_the_ring(&in_sums, &grouped, keep, &mut Terms::new(&mut record))?;
    (derived.from, derived.proof) =
        (derived.from.max(in_sums.least), format!("integration by parts, and {}", derived.proof));
    if !function.letter.starts_with(['k', 'm', 'n']) {
        derived.note = Some(IS_AN_INTEGER);
    }
    if keep == Keep::Steps {
        let by_parts = Step::new("Integration by parts", [function.expr.clone(), in_sums.expr]);
        derived.steps.insert(0, by_parts.holding_from(&function.letter, derived.from));
    }
    Ok(derived)
}

/// The sum from a late start s is G(end) - G(s-1), where G is the sum from an early one. So H(s-1) stays a symbol.
fn from_a_late_start(function: &Function, naming: Naming) -> Option<Derived> {
    let Expr::Sum { index, start, end: Some(end), body } = &function.expr else { return None };
    let n = &function.letter;
    let start = Some(*Expr::range(start, start).ok()?.start())
        .filter(|start| (EARLY_START + 1..=LATEST_START).contains(start))?;
    let end = Line::of(&end.as_linear(n)?).filter(|end| end.slope > 0 && index != n && !body.uses(n))?;
    let from_early = |first| Function {
        expr: (**body).clone().summed(index, Expr::number(first), Some(Expr::var(n))),
        ..function.clone()
    };
    let g = (1..=EARLY_START).find_map(|first| {
        derive(&from_early(first), naming, Keep::FormulaOnly).ok().filter(|g| g.from < start)
    })?;
    let formula = match g.note {
        Some(_) => function.expr.clone(),
        None => g.formula.with(n, &end.to_expr(n)).minus(function.at(&g.formula, start - 1)).simplified(),
    };
    Some(Derived { formula, from: end.reaches(start - 1), ..g })
}

fn refusal(n: &str, why: OutOfReach) -> Error {
    Error::invalid(format!(
        "this is a function of {n}, and has no formula, since {why}; --set {n}=10 gives it at one {n}"
    ))
}

fn in_the_ring(function: &Function, grouped: &Grouped, keep: Keep, ring: &mut Terms) -> Attempt<Derived> {
    let mut parts = Vec::new();
    for summand in &grouped.parts {
        let Eventual { sequence, from } = ring.eventually(summand, grouped.first)?;
        let sequence = sequence.with_constants(|constant| in_known_constants(&constant, ring.record.naming));
        parts.push(Eventual { sequence, from });
    }
    let (formula, from) = match &parts[..] {
        [only] => simplest_in_letter(only, &function.letter, &mut ring.summation)?,
        _ => by_residue_classes(&parts, &function.letter, ring)?,
    };
    let mut steps = Vec::new();
    if let ([only], Keep::Steps) = (&parts[..], keep) {
        steps = steps::lemmas(function, grouped)?;
        steps.extend(steps::induction(function, &formula, &Eventual { from, ..only.clone() }, ring)?);
    }
    Ok(Derived { from, steps, ..Derived::of(formula, grouped) })
}

/// Part number i of L is the function at L q + i, as a sequence in q. So the function is the first part at q = floor(n/L),
/// plus the excess of each other part where n is in its class.
fn by_residue_classes(parts: &[Eventual], letter: &str, ring: &mut Terms) -> Attempt<(Expr, i64)> {
    let count = parts.len() as i64;
    let quotient = |less: i64| {
        Expr::Call(Func::Floor, vec![Line::new(1, -less).to_expr(letter).over(Expr::number(count))])
    };
    let (mut terms, mut first) = (Vec::new(), 0);
    for (i, part) in (0..).zip(parts) {
        let excess =
            if i == 0 { part.clone() } else { [part.clone(), parts[0].times_number(-1)].into_iter().sum() };
        let (formula, from) = simplest_in_letter(&excess, letter, &mut ring.summation)?;
        let is_in_its_class = match (i, count) {
            (0, _) => Expr::number(1),
            (_, 2) => Expr::number(1).minus(Expr::number(-1).raised(Expr::var(letter))).over(Expr::number(2)),
            _ => quotient(i).minus(quotient(i + 1)),
        };
        terms.push(is_in_its_class.times(formula.with(letter, &quotient(0))));
        first = from.max(first);
    }
    Ok((Expr::sum(terms).simplified(), first * count))
}
