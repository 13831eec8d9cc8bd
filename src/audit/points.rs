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
const LARGEST_INTEGER: i32 = 7;
/// Where no range is stated, only this many of [`FRACTIONS`] are tried: those that are positive and no integers.
const SAFE_FRACTIONS: usize = 5;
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

/// Whether letters such as n are integers even where nothing demands it.
#[derive(Clone, Copy, PartialEq)]
pub enum Custom {
    Followed,
    Ignored,
}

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
            Func::Psi
            | Func::Zeta
            | Func::ZetaDerivative(_)
            | Func::Beta
            | Func::Eta
            | Func::Polylog
            | Func::Bernoulli,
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

/// The expression with a product in place of each power under an integral, if custom is ignored.
fn without_powers_under_integrals(expr: &Expr, custom: Custom) -> Expr {
    fn flat(expr: &Expr) -> Expr {
        match expr.map(flat) {
            Expr::Pow(base, exponent) if !matches!(*base, Expr::Neg(_)) => base.times(*exponent),
            other => other,
        }
    }
    match expr {
        Expr::Integral(_) if custom == Custom::Ignored => flat(expr),
        _ => expr.map(|child| without_powers_under_integrals(child, custom)),
    }
}

fn is_among(names: &[String], letter: &str) -> bool {
    names.iter().any(|name| name == letter)
}

/// Whether a letter, with or without a subscript, is one of [`INTEGERS`].
fn is_an_integer_by_custom(letter: &str) -> bool {
    let stem = letter.split('_').next().unwrap_or(letter);
    stem.len() == 1 && INTEGERS.contains(stem)
}

/// The small integers, and a few from each bound that lies past them.
fn integers(letter: &str, conditions: &Conditions) -> Vec<Rational> {
    let least = if admits_zero(conditions, letter) { 0 } else { 1 };
    let mut all: Vec<Rational> = (least..=LARGEST_INTEGER).map(Rational::from).collect();
    for edge in conditions.edges.iter().filter(|edge| edge.is_integer() && **edge > 3) {
        all.extend((0..4).map(|i| edge.clone() + i));
    }
    all.sort();
    all
}

/// The usual fractions, and some on either side of each bound.
fn fractions(letter: &str, conditions: &Conditions) -> Vec<Rational> {
    let count = if is_among(&conditions.stated, letter) { FRACTIONS.len() } else { SAFE_FRACTIONS };
    let mut all: Vec<Rational> = FRACTIONS[..count].iter().map(|&x| Rational::from(x)).collect();
    if is_among(&conditions.bounded, letter) {
        for edge in &conditions.edges {
            let x = || edge.clone();
            all.extend([
                x(),
                -x(),
                x() + Rational::from((1, 4)),
                x() - Rational::from((1, 8)),
                x() / -2,
                x() / 3,
            ]);
        }
    }
    all
}

/// The values that pass the conditions on this letter alone, each once.
fn admitted(values: Vec<Rational>, letter: &str, conditions: &Conditions) -> Vec<Rational> {
    let mut kept = Vec::new();
    for x in values {
        let mut own = conditions.tests.iter().filter(|test| test.free_names() == [letter]);
        if !kept.contains(&x) && own.all(|test| passes(&test.with(letter, &Expr::number(&x)))) {
            kept.push(x);
        }
    }
    kept
}

/// The values of one letter. Custom gives way where the conditions leave no integer.
fn candidates(letter: &str, sides: &[&Expr], conditions: &Conditions, custom: Custom) -> Vec<Rational> {
    let whole = || admitted(integers(letter, conditions), letter, conditions);
    // Under an integral a power is a real one, so there an integer is only a custom.
    let counts = |side: &&Expr| must_be_integer(&without_powers_under_integrals(side, custom), letter);
    if is_among(&conditions.integers, letter) || sides.iter().any(counts) {
        return whole();
    }
    if custom == Custom::Followed && is_an_integer_by_custom(letter) && !whole().is_empty() {
        return whole();
    }
    admitted(fractions(letter, conditions), letter, conditions)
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

pub fn passes(test: &Expr) -> bool {
    matches!(exact_value(test, &[]), Ok(Some(value)) if value != 0)
}

/// `expr` with a number in place of each letter.
pub fn substituted<'a>(
    expr: &Expr,
    letters: impl IntoIterator<Item = &'a String>,
    point: impl IntoIterator<Item = &'a Rational>,
) -> Expr {
    letters.into_iter().zip(point).fold(expr.clone(), |expr, (letter, x)| expr.with(letter, &Expr::number(x)))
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

/// The points at which to try a statement, all within its conditions.
pub fn choose(letters: &[String], sides: &[&Expr], conditions: &Conditions, custom: Custom) -> Vec<Point> {
    let lists: Vec<Vec<Rational>> =
        letters.iter().map(|letter| candidates(letter, sides, conditions, custom)).collect();
    let mut all = Vec::new();
    for total in 0..=lists.iter().map(Vec::len).sum() {
        extend(&lists, total, &mut Point::new(), &mut all);
    }
    let is_allowed =
        |point: &Point| conditions.tests.iter().all(|test| passes(&substituted(test, letters, point)));
    let mut points: Vec<Point> = all.into_iter().filter(is_allowed).take(LOOKED_AT).collect();
    let later = points.split_off(points.len().min(FIRST));
    points.extend(later.iter().step_by(later.len().div_ceil(SPREAD).max(1)).cloned());
    points
}
