//! The formula of a function of n, such as a finite sum or a tail. The text is read as a sequence in the ring of nested
//! sums, and that is written in the simplest way.

use super::convolution::{self, resolve};
use super::obstacle::{Attempt, Obstacle};
use super::proof::in_known_constants;
use super::record::{Keep, Record, Step};
use super::sums::{Eventual, Line, Terms, complexity, simplest_in_letter};
use crate::base::error::{Error, Result};
use crate::formula::Naming;
use crate::series::{Entangled, Function, Grouped, Rewriting};
use crate::syntax::{Expr, Func};

/// A formula that is proved for every n from `from` on. It may hold for smaller ones too.
#[derive(Clone)]
pub struct Derived {
    pub formula: Expr,
    pub from: i64,
    pub proof: String,
    pub note: Option<&'static str>,
    /// One case of each infinite sum in the text. The proof takes it for granted that they converge.
    pub tails: Vec<Expr>,
    /// If they are kept, the steps but for the total.
    pub steps: Vec<Step>,
}

const IS_SIMPLEST: &str = "the sum is already as simple as it can be: H, Hbar and O do not suffice, and no form that we derive has fewer sums";
const DOES_NOT_TELESCOPE: &str = "the sum stays as it is, since its factorials do not telescope";

pub fn derive(function: &Function, naming: Naming, keep: Keep) -> Result<Derived> {
    let grouped = Grouped::read(&function.expr, &function.letter, function.least, Some(resolve))?;
    let mut record = Record::new(naming, Keep::FormulaOnly);
    let mut ring = Terms::new(&mut record);
    let as_it_stands = |note| Derived {
        formula: function.expr.clone(),
        from: grouped.first.max(0) * grouped.parts.len() as i64,
        proof: "nested sums up to a limit".into(),
        note: Some(note),
        tails: grouped.tails.clone(),
        steps: Vec::new(),
    };
    // A text with n in the terms of a sum, or with a tail, is never in the form that is wanted.
    let may_stay = !function.has_an_infinite_sum() && !has_the_letter_in_a_sum(function);
    match in_the_ring(function, &grouped, keep, &mut ring) {
        Ok(derived) if may_stay && complexity(&function.expr) <= complexity(&derived.formula) => {
            Ok(as_it_stands(IS_SIMPLEST))
        }
        Ok(derived) => Ok(derived),
        Err(Obstacle::OutOfReach(_)) if may_stay && ring.has_met_a_rest => {
            Ok(as_it_stands(DOES_NOT_TELESCOPE))
        }
        Err(Obstacle::OutOfReach(_))
            if ring.has_met_a_rest && grouped.parts.len() == 1 && !grouped.rewritings.is_empty() =>
        {
            let (proof, steps) = ("recurrences".into(), Vec::new());
            Ok(Derived {
                formula: rewritten(function, &grouped),
                proof,
                note: None,
                steps,
                ..as_it_stands(DOES_NOT_TELESCOPE)
            })
        }
        Err(Obstacle::OutOfReach(why)) => {
            let n = &function.letter;
            Err(Error::invalid(format!(
                "this is a function of {n}, and has no formula, since {why}; --set {n}=10 gives it at one {n}"
            )))
        }
        Err(Obstacle::Fault(error)) => Err(error),
    }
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

fn has_the_letter_in_a_sum(function: &Function) -> bool {
    let has_it = |node: &Expr| matches!(node, Expr::Sum { index, body, .. } if *index != function.letter && body.uses(&function.letter));
    function.expr.find(&has_it).is_some()
}

fn in_the_ring(function: &Function, grouped: &Grouped, keep: Keep, ring: &mut Terms) -> Attempt<Derived> {
    let mut parts = Vec::new();
    for summand in &grouped.parts {
        let Eventual { sequence, from } = ring.eventually(summand, grouped.first.max(0))?;
        let sequence = sequence.with_constants(|constant| in_known_constants(&constant, ring.record.naming));
        parts.push(Eventual { sequence, from });
    }
    let (formula, from) = match &parts[..] {
        [only] => simplest_in_letter(only, &function.letter, &mut ring.summation)?,
        _ => by_residue_classes(&parts, &function.letter, ring)?,
    };
    let mut steps = Vec::new();
    if let ([only], Keep::Steps) = (&parts[..], keep) {
        steps = lemmas(function, grouped)?;
        steps.extend(induction(function, &formula, &Eventual { from, ..only.clone() }, ring)?);
    }
    let recurrences = if grouped.rewritings.is_empty() { "" } else { "recurrences, and " };
    let proof = format!("{recurrences}nested sums up to a limit");
    Ok(Derived { formula, from, proof, note: None, tails: grouped.tails.clone(), steps })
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

/// The sums that the recurrences of its convolutions have solved, in the function's own letter.
fn lemmas(function: &Function, grouped: &Grouped) -> Result<Vec<Step>> {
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
fn induction(function: &Function, formula: &Expr, f: &Eventual, ring: &mut Terms) -> Attempt<Vec<Step>> {
    let (n, before) = (&function.letter, Line::new(1, -1));
    let earlier = ring.summation.along(f, before)?;
    let (difference, from) =
        simplest_in_letter(&[f.clone(), earlier.times_number(-1)].into_iter().sum(), n, &mut ring.summation)?;
    let step = |reason, side: &Expr| {
        let own = side.clone().minus(side.with(n, &before.to_expr(n)).simplified());
        Step::new(reason, [own, difference.clone()]).holding_from(n, from)
    };
    let first_case = [&function.expr, formula].map(|side| function.at(side, from - 1));
    Ok(vec![
        step("The difference of the sum, in nested sums", &function.expr),
        step("That of the formula, with H(n) = H(n-1) + 1/n and the like", formula),
        Step::new("The first case", first_case),
    ])
}
