//! Whether the letters of an equation are independent numbers, free over the points that were tried.

use super::claims::has_the_field;
use super::compare;
use super::document::Document;
use super::exclusions::{self, Exclusion};
use super::judge::{self, Judged};
use super::points::{Point, must_be_integer, substituted};
use crate::audit::manuscript::{Doubt, Identity};
use crate::numeric::decimal::Fit;
use crate::syntax::{Expr, Func};
use rug::Rational;

/// An equation among letters that stands this many lines before is taken to hold still.
const NEAR: usize = 25;
/// The most ties that are tried, the latest first.
const MOST_TIES: usize = 6;
/// An estimate is one whose relative error falls by this factor when its letter moves by a factor of 8.
const CLOSER: f64 = 0.8;
/// Letters that often stand for a root of unity. Its powers repeat, so a shifted exponent proves nothing.
const ROOTS_OF_UNITY: [&str; 4] = ["omega", "xi", "epsilon", "varepsilon"];

/// An earlier equation among the letters of a statement, such as `y := x-1` or `p+q = 1`.
pub struct Tie<'a> {
    pub source: &'a Identity,
    /// The letter that it is solved for, and its value.
    solved: Option<(String, Expr)>,
}

fn value(expr: &Expr, letters: &[String], point: &Point) -> Option<crate::numeric::Complex> {
    let there = substituted(expr, letters, point);
    compare::evaluate(&there, compare::bits_for(&there)).ok()
}

/// The letter that stands alone on one side, and the other side.
fn solved_for_a_letter(first: &Expr, second: &Expr) -> Option<(String, Expr)> {
    [(first, second), (second, first)].into_iter().find_map(|pair| match pair {
        (Expr::Var(letter), value) if !value.uses(letter) => Some((letter.clone(), value.clone())),
        _ => None,
    })
}

/// Whether two sides agree at 7, 11, 15, ..., where an equation that ties its letters is unlikely to hold.
fn is_an_identity(first: &Expr, second: &Expr, letters: &[String]) -> bool {
    let point: Point = (0..letters.len()).map(|i| (7 + 4 * i).into()).collect();
    let values = value(first, letters, &point).zip(value(second, letters, &point));
    values.is_some_and(|(a, b)| compare::agreement(&a, &b) == Fit::Yes)
}

impl<'a> Tie<'a> {
    /// `source`, if it ties some of `letters`. An identity ties nothing, and `n = 1` is a case.
    fn of(source: &'a Identity, letters: &[String]) -> Option<Self> {
        let read = judge::with_imaginary_unit(source);
        let own = judge::letters(&read);
        if own.is_empty() || !own.iter().all(|letter| letters.contains(letter)) {
            return None;
        }
        let mut sides = read.sides();
        let (first, second) = (sides.next()?, sides.next()?);
        let solved = solved_for_a_letter(first, second);
        let is_a_number = |x: &Expr| matches!(crate::syntax::exact_value(x, &[]), Ok(Some(_)));
        let is_a_case = own.len() == 1 && solved.as_ref().is_some_and(|(_, x)| is_a_number(x));
        (!is_a_case && !is_an_identity(first, second, &own)).then_some(Self { source, solved })
    }

    /// The statement with the letter replaced.
    fn applied(&self, link: &Identity) -> Identity {
        link.rewritten(|side| {
            self.solved.iter().fold(side.clone(), |side, (letter, value)| side.with(letter, value))
        })
    }
}

/// The ties that may hold at a statement, the latest first. One in its own sentence may come after it.
pub fn ties<'a>(link: &Identity, letters: &[String], document: &'a Document) -> Vec<Tie<'a>> {
    if letters.is_empty() {
        return Vec::new();
    }
    let offset = link.members[0].offset();
    let may_hold = |other: &&Identity| {
        let is_before = other.members[0].offset() < offset && other.scope.sure.contains(&offset);
        let is_just_after = (link.line()..=link.members[1].lines.end() + 2).contains(&other.line());
        other.objection.is_none() && !other.is_a_claim && (is_before || is_just_after)
    };
    let others = document.identities.iter().rev().filter(may_hold);
    others.filter_map(|other| Tie::of(other, letters)).take(MOST_TIES).collect()
}

/// The tie under which the statement holds, alone or together with the later ones, and how it holds.
pub fn holds_if_tied<'a>(link: &Identity, ties: &'a [Tie]) -> Option<(&'a Identity, Judged)> {
    let mut jointly = link.clone();
    ties.iter().filter(|tie| tie.solved.is_some()).find_map(|tie| {
        jointly = tie.applied(&jointly);
        Some((tie.source, judge::confirmed(&tie.applied(link)).or_else(|| judge::confirmed(&jointly))?))
    })
}

/// Whether a formula without sums comes closer and closer to the other side as its one letter goes from `near` to `far`.
fn is_approached(link: &Identity, letters: &[String], [near, far]: [Rational; 2]) -> bool {
    let is_a_sum = |node: &Expr| match node {
        Expr::Call(func, _) => func.is_harmonic() || *func == Func::Psi,
        _ => matches!(node, Expr::Sum { .. }),
    };
    let relative_gap = |x: Rational| {
        let values: Vec<_> = link.sides().filter_map(|side| value(side, letters, &vec![x.clone()])).collect();
        let [a, b] = &values[..] else { return None };
        Some(((a - b).re.mid().to_f64() / a.re.mid().to_f64()).abs())
    };
    letters.len() == 1
        && link.sides().any(|side| side.find(&is_a_sum).is_none())
        && relative_gap(near).zip(relative_gap(far)).is_some_and(|(near, far)| far < CLOSER * near)
}

/// A simple condition that would excuse the failures.
fn doubt_of_the_range(link: &Identity, Judged { letters, held, failed, .. }: &Judged) -> Option<Doubt> {
    let there = |point: &Point| link.rewritten(|side| substituted(side, letters, point));
    let vanishes = |point: &Point| {
        there(point)
            .sides()
            .all(|side| crate::value::at_precision(side, 128).is_ok_and(|x| x.lower().is_zero()))
    };
    let is_empty = |node: &Expr| match node {
        Expr::Sum { start, end: Some(end), .. } => {
            Expr::range(start, end).is_ok_and(|range| range.is_empty())
        }
        _ => false,
    };
    let excusing = |is_idle: &dyn Fn(&Point) -> bool| {
        let telling: Vec<Point> = held.iter().filter(|point| !is_idle(point)).cloned().collect();
        exclusions::excluding(letters, &telling, failed)
    };
    let why = |name: &str| format!("it holds where {name}, and the author may have excluded the rest");
    // Nobody means a sum only for where it is empty.
    let Exclusion { name, is_a_bound, .. } =
        excusing(&|point| there(point).has(is_empty) && vanishes(point))?;
    // A bound is one edit from a shifted letter, and many a sum is 0 for half its values.
    if is_a_bound || link.sides().any(|side| *side == Expr::number(0)) {
        return Some(Doubt::grave(why(&name)));
    }
    // Nor is a formula meant only for the parity at which it vanishes.
    excusing(&vanishes).map(|exclusion| Doubt::serious(why(&exclusion.name)))
}

/// Values that the text gives to letters.
fn doubts_of_the_case(Judged { case, holds_at, .. }: &Judged) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    if !case.is_empty() {
        doubts.push(Doubt::slight(format!("{} is taken from the text around it", judge::name(case))));
    }
    if !holds_at.is_empty() {
        doubts.push(Doubt::serious(format!("it holds at {}, which the text names", judge::name(holds_at))));
    }
    doubts
}

/// A tie that could be solved has been tried. One that could not, and stands near, may well be the excuse.
fn doubt_of_a_tie(tie: &Tie, link: &Identity) -> Doubt {
    let line = tie.source.line();
    let why = format!("line {line} may tie its letters by {}", tie.source.text());
    if line + NEAR >= link.line() && tie.solved.is_none() { Doubt::grave(why) } else { Doubt::slight(why) }
}

fn doubt_of_a_lone_letter(letter: &str, link: &Identity, judged: &Judged) -> Option<Doubt> {
    if link.sides().filter(|side| side.uses(letter)).count() != 1 {
        return None;
    }
    let why = format!("{letter} stands on one side only, and has no definition that could be read");
    Some(if judged.held.is_empty() { Doubt::unfounded(why) } else { Doubt::slight(why) })
}

/// What else than a free number a letter may be, where the text does not say.
fn doubt_of_the_meaning(letter: &str, link: &Identity) -> Option<Doubt> {
    let is_raised = |node: &Expr| matches!(node, Expr::Pow(base, _) if **base == Expr::var(letter));
    if ROOTS_OF_UNITY.contains(&letter) && link.has(is_raised) {
        return Some(Doubt::grave(format!("{letter} may be a root of unity")));
    }
    if link.sides().any(|side| must_be_integer(side, letter)) {
        return None;
    }
    Some(if link.may_call(letter) {
        Doubt::baseless(format!("{letter} may be a function, and has no definition that could be read"))
    } else if letter.starts_with(|c: char| c.is_ascii_uppercase() || c == '\\') {
        Doubt::grave(format!("{letter} may be a matrix, an operator or a random variable"))
    } else {
        Doubt::slight(format!("nothing says that {letter} is a free number"))
    })
}

/// Whether a side without sums takes |x|, a least or a greatest of letters whose range is not stated.
fn is_piecewise(link: &Identity, Judged { letters, conditions, .. }: &Judged) -> bool {
    let is_free = |x: &Expr| {
        x.find(&|node| matches!(node, Expr::Call(Func::Bernoulli, _))).is_none()
            && letters.iter().any(|letter| x.uses(letter) && !conditions.stated.contains(letter))
    };
    let has_pieces = |node: &Expr| match node {
        Expr::Call(Func::Abs | Func::Min | Func::Max, list) => list.iter().any(is_free),
        _ => false,
    };
    link.sides().any(|side| side.find(&has_pieces).is_some() && !side.has_sum())
}

/// An integer may be meant to be large, and any other number to be small.
fn doubt_of_a_limit(link: &Identity, Judged { letters, failed, .. }: &Judged) -> Option<Doubt> {
    let is_whole = failed.iter().flatten().all(|x| x.is_integer());
    let (size, way) = if is_whole { ("large", [(8, 1), (64, 1)]) } else { ("small", [(1, 8), (1, 64)]) };
    let why = || Doubt::slight(format!("it may be meant for {size} {}", letters[0]));
    is_approached(link, letters, way.map(Rational::from)).then(why)
}

/// What speaks against taking the failure of an equation with letters at its word.
pub fn doubts(link: &Identity, judged: &Judged, ties: &[Tie]) -> Vec<Doubt> {
    let Judged { letters, conditions, .. } = judged;
    let mut doubts = doubts_of_the_case(judged);
    if letters.is_empty() {
        return doubts;
    }
    if !conditions.is_understood || !letters.iter().all(|letter| conditions.stated.contains(letter)) {
        doubts.extend(doubt_of_the_range(link, judged));
    }
    if let Some(text) = &conditions.unread {
        doubts.push(Doubt::slight(format!("`{text}` may be a condition, and was not understood")));
    }
    doubts.extend(ties.iter().map(|tie| doubt_of_a_tie(tie, link)));
    let is_stated =
        |letter: &String| conditions.stated.contains(letter) || conditions.integers.contains(letter);
    for letter in letters {
        doubts.extend(doubt_of_a_lone_letter(letter, link, judged));
        if !is_stated(letter) {
            doubts.extend(doubt_of_the_meaning(letter, link));
        }
    }
    if is_piecewise(link, judged) {
        doubts.push(Doubt::grave("it depends on the signs or sizes of its letters, which are not stated"));
    }
    if let [letter] = &letters[..]
        && !is_stated(letter)
        && !link.sides().all(has_the_field)
    {
        doubts.push(Doubt::slight(format!("it may be an estimate, or an equation to solve for {letter}")));
    }
    doubts.extend(doubt_of_a_limit(link, judged));
    doubts
}
