//! The values at which a statement with free letters is tried, the smallest first.

use crate::audit::manuscript::Conditions;
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;

/// The first points are all taken, and the rest are spread over those that follow.
const FIRST: usize = 14;
const SPREAD: usize = 10;
const LOOKED_AT: usize = 400;
/// The most tuples that are held against the conditions.
const MOST_TUPLES: usize = 50_000;
/// Letters that stand for integers by custom.
const INTEGERS: &str = "ijklmnpqrMN";
/// The first five are tried where no range is stated.
const FRACTIONS: [(i32, i32); 14] = [
    (1, 2),
    (1, 3),
    (2, 3),
    (1, 5),
    (3, 2),
    (-1, 2),
    (-1, 3),
    (1, 1),
    (2, 1),
    (5, 2),
    (-3, 2),
    (-2, 3),
    (3, 1),
    (0, 1),
];

/// A value for each letter.
pub type Point = Vec<Rational>;
/// The same, with the letters.
pub type Values = Vec<(String, Rational)>;

/// Whether `letter` is in an order, a limit or an exponent.
pub fn must_be_integer(expr: &Expr, letter: &str) -> bool {
    let counts = |node: &Expr| match node {
        Expr::Sum { start, end, .. } => {
            start.uses(letter) || end.as_ref().is_some_and(|end| end.uses(letter))
        }
        Expr::Pow(base, exponent) => exponent.uses(letter) && !matches!(**base, Expr::Call(Func::Exp, _)),
        Expr::Call(
            Func::Psi | Func::Zeta | Func::Beta | Func::Eta | Func::Polylog | Func::Bernoulli,
            list,
        ) => list[0].uses(letter),
        Expr::Call(Func::Harmonic | Func::Odd | Func::Binomial | Func::Pochhammer, list) => {
            list.get(1).is_some_and(|order| order.uses(letter))
        }
        Expr::Call(Func::Mzv | Func::M | Func::Hbar | Func::Factorial | Func::Factorial2, _) => {
            node.uses(letter)
        }
        _ => false,
    };
    expr.find(&counts).is_some()
}

fn candidates(letter: &str, sides: &[&Expr], conditions: &Conditions, by_custom: bool) -> Vec<Rational> {
    let has = |list: &[String]| list.iter().any(|name| name == letter);
    let is_customary = by_custom
        && INTEGERS.contains(letter.split('_').next().unwrap_or(letter))
        && letter.split('_').next().is_some_and(|own| own.len() == 1);
    let is_integer = has(&conditions.integers) || sides.iter().any(|side| must_be_integer(side, letter));
    let integers = || {
        let edges = conditions
            .edges
            .iter()
            .filter(|edge| edge.is_integer() && **edge > 3)
            .flat_map(|edge| (0..4).map(move |i| edge.clone() + i));
        let mut all: Vec<Rational> =
            (i32::from(!admits_zero(conditions, letter))..=7).map(Rational::from).chain(edges).collect();
        all.sort();
        all
    };
    let fractions = || {
        let usual = FRACTIONS
            .iter()
            .take(if has(&conditions.stated) { FRACTIONS.len() } else { 5 })
            .map(|&x| Rational::from(x));
        let edges = conditions.edges.iter().filter(|_| has(&conditions.bounded));
        usual
            .chain(edges.flat_map(|edge| {
                [
                    edge.clone(),
                    -edge.clone(),
                    edge.clone() + Rational::from((1, 4)),
                    edge.clone() - Rational::from((1, 8)),
                    edge.clone() / -2,
                    edge.clone() / 3,
                ]
            }))
            .collect()
    };
    let admitted = |all: Vec<Rational>| {
        let mut kept = Vec::new();
        for x in all {
            let mut own = conditions.tests.iter().filter(|test| test.free_names() == [letter]);
            if !kept.contains(&x) && own.all(|test| passes(&test.with(letter, &Expr::number(&x)))) {
                kept.push(x);
            }
        }
        kept
    };
    let whole = if is_integer || is_customary { admitted(integers()) } else { Vec::new() };
    if is_integer || !whole.is_empty() { whole } else { admitted(fractions()) }
}

/// Whether a lower bound of the letter itself lets 0 in.
fn admits_zero(conditions: &Conditions, letter: &str) -> bool {
    let fails_below = |test: &&Expr| {
        test.free_names() == [letter]
            && !passes(&test.with(letter, &Expr::number(-2)))
            && passes(&test.with(letter, &Expr::number(0)))
    };
    conditions.tests.iter().any(|test| fails_below(&test))
}

fn passes(test: &Expr) -> bool {
    matches!(exact_value(test, &[]), Ok(Some(value)) if value != 0)
}

pub fn substituted(expr: &Expr, letters: &[String], point: &Point) -> Expr {
    letters.iter().zip(point).fold(expr.clone(), |expr, (letter, x)| expr.with(letter, &Expr::number(x)))
}

/// Adds the tuples whose places in their lists add up to `total`.
fn extend(lists: &[Vec<Rational>], total: usize, start: &mut Point, found: &mut Vec<Point>) {
    let Some((list, rest)) = lists.split_first() else {
        return found.extend((total == 0).then(|| start.clone()));
    };
    for (i, x) in list.iter().enumerate().take(total + 1) {
        if found.len() < MOST_TUPLES {
            start.push(x.clone());
            extend(rest, total - i, start, found);
            start.pop();
        }
    }
}

/// With `by_custom`, letters such as n are integers even where nothing demands it.
pub fn choose(letters: &[String], sides: &[&Expr], conditions: &Conditions, by_custom: bool) -> Vec<Point> {
    let lists: Vec<Vec<Rational>> =
        letters.iter().map(|letter| candidates(letter, sides, conditions, by_custom)).collect();
    let mut all = Vec::new();
    (0..=lists.iter().map(Vec::len).sum())
        .for_each(|total| extend(&lists, total, &mut Point::new(), &mut all));
    let is_allowed =
        |point: &Point| conditions.tests.iter().all(|test| passes(&substituted(test, letters, point)));
    let mut points: Vec<Point> = all.into_iter().filter(is_allowed).take(LOOKED_AT).collect();
    let later = points.split_off(points.len().min(FIRST));
    points.extend(later.iter().step_by(later.len().div_ceil(SPREAD).max(1)).cloned());
    points
}
