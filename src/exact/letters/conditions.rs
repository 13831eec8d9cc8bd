//! Where a formula in letters holds.
//!
//! Both sides are analytic in the letters, so it holds wherever no term of the sum, no value of psi
//! and no coefficient is infinite.

use super::fractions;
use super::general::General;
use super::names::Letters;
use crate::algebra::{LETTERS, MultiPoly, Quotient};
use crate::base::error::Result;
use crate::exact::range::Range;
use crate::syntax::{Constant, Expr, Func, Trig, exact_value};
use rug::{Integer, Rational};
use std::fmt;

/// The integers that are tried in shortening a condition, on either side of 0.
const NEAR: i32 = 130;

#[derive(Clone, Debug)]
pub enum Condition {
    /// x is not `first`, `first + step`, and so on, for a step of 1 or -1.
    Avoids {
        x: Expr,
        first: Integer,
        step: i32,
    },
    NoInteger(Expr),
    Differs(Expr, Expr),
    /// The letter is an integer from `least` on.
    From {
        letter: String,
        least: i64,
    },
    Within(Range),
}

impl Condition {
    fn sides(&self) -> Vec<&Expr> {
        match self {
            Self::Avoids { x, .. } | Self::NoInteger(x) | Self::Within(Range { of: x, .. }) => vec![x],
            Self::Differs(a, b) => vec![a, b],
            Self::From { .. } => Vec::new(),
        }
    }

    /// `at` gives the letters their values.
    pub fn holds(&self, at: impl Fn(&Expr) -> Expr) -> bool {
        let value = |x: &Expr| exact_value(&at(x), &[]).ok().flatten();
        match self {
            Self::Avoids { x, first, step } => {
                value(x).is_some_and(|x| !x.is_integer() || (x - first) * *step < 0)
            }
            Self::From { letter, least } => {
                value(&Expr::var(letter)).is_some_and(|x| x.is_integer() && x >= *least)
            }
            Self::Within(Range { of, low, high, .. }) => {
                let is_below = |a: &Expr, b: &Expr| value(a).zip(value(b)).is_some_and(|(a, b)| a < b);
                low.iter().all(|low| is_below(low, of)) && high.iter().all(|high| is_below(of, high))
            }
            Self::NoInteger(x) => value(x).is_some_and(|x| !x.is_integer()),
            Self::Differs(a, b) => value(a).zip(value(b)).is_some_and(|(a, b)| a != b),
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Avoids { x, first, step } => {
                write!(out, "{x:#} != {first}, {}, {}, ...", first.clone() + step, first.clone() + 2 * step)
            }
            Self::From { letter, least } => write!(out, "{letter} >= {least}"),
            Self::Within(range) => range.fmt(out),
            Self::NoInteger(x) => write!(out, "{x:#} is not an integer"),
            Self::Differs(a, b) => write!(out, "{a:#} != {b:#}"),
        }
    }
}

fn integer_distance(x: &Quotient, from: &Quotient) -> Option<Rational> {
    x.distance_from(from).filter(Rational::is_integer)
}

/// The factors with letters in the numerator of x + n.
fn zeros(x: &Quotient, n: i32) -> Result<Vec<MultiPoly>> {
    Ok(x.shifted(n)?.factors.into_iter().filter(|(_, power)| *power > 0).map(|(f, _)| f).collect())
}

/// Whether f = 0 makes x an integer that `is_barred`.
fn is_implied(f: &MultiPoly, x: &Quotient, is_barred: impl Fn(i32) -> bool) -> bool {
    (-NEAR..=NEAR).filter(|&n| is_barred(n)).any(|n| zeros(x, -n).is_ok_and(|all| all.contains(f)))
}

/// No x of `points` may be 0, -1, -2, ..., and no polynomial of `divisors` 0. Says so briefly.
fn describe(
    mut points: Vec<Quotient>,
    mut divisors: Vec<MultiPoly>,
    letters: &Letters,
) -> Result<Vec<Condition>> {
    points.retain(|x| x.as_rational().is_none());
    for x in &points {
        divisors.extend(x.factors.iter().filter(|(_, power)| **power < 0).map(|(f, _)| f.clone()));
    }
    divisors.sort_by(|a, b| a.terms().len().cmp(&b.terms().len()).then(b.cmp(a)));
    divisors.dedup();

    let mut points = without_implied(strengthened(points, &divisors)?);
    let mut conditions = Vec::new();
    while !points.is_empty() {
        let x = points.remove(0);
        // If n - x is a point too, for an n <= 1, then the two together bar every integer.
        let mirror = points.iter().position(|y| integer_distance(y, &x.scaled(-1)).is_some_and(|n| n <= 1));
        let bars_all = mirror.map(|at| points.remove(at)).is_some();
        divisors.retain(|f| !is_implied(f, &x, |n| bars_all || n <= 0));

        let (n, y) = as_integer_plus_plainest(&x, letters)?;
        let step = -(y.scale.cmp0() as i32);
        let x = letters.expr(&y.scaled(-step));
        conditions.push(if bars_all {
            Condition::NoInteger(x)
        } else {
            Condition::Avoids { x, first: n * step, step }
        });
    }
    Ok(divisors.iter().map(|f| not_zero(f, letters)).chain(conditions).collect())
}

/// The points, with what they say together. x and x + 1/2 say the same as 2x. And if x - 1 is not 0, then
/// x - 1 is a point as well as x.
fn strengthened(mut points: Vec<Quotient>, divisors: &[MultiPoly]) -> Result<Vec<Quotient>> {
    let half = Rational::from((1, 2));
    let has_half_step = |x: &&Quotient| points.iter().any(|y| y.distance_from(x).is_some_and(|d| d == half));
    points.extend(points.iter().filter(has_half_step).map(|x| x.scaled(2)).collect::<Vec<_>>());
    let is_never_one = |x: &Quotient| {
        zeros(x, -1).is_ok_and(|all| !all.is_empty() && all.iter().all(|f| divisors.contains(f)))
    };
    for x in &mut points {
        while is_never_one(x) {
            *x = x.shifted(-1)?;
        }
    }
    Ok(points)
}

/// The point y implies x if x or 2x is y plus an integer >= 0.
fn without_implied(points: Vec<Quotient>) -> Vec<Quotient> {
    let implies = |y: &Quotient, x: &Quotient| {
        [1, 2].iter().any(|&d| integer_distance(&x.scaled(d), y).is_some_and(|j| j >= 0))
    };
    let mut kept = Vec::new();
    for x in points {
        if !kept.iter().any(|y| implies(y, &x)) {
            kept.retain(|y| !implies(&x, y));
            kept.push(x);
        }
    }
    kept
}

/// (n, y) with x = n + y, where y or -y has the shortest text.
fn as_integer_plus_plainest(x: &Quotient, letters: &Letters) -> Result<(Integer, Quotient)> {
    let numerator = x.numerator()?;
    let constant_term = numerator.terms().find(|(exponents, _)| **exponents == [0; LETTERS]);
    let own = constant_term.map(|(_, c)| c.clone().trunc().into_numer_denom().0);
    let integers = own.into_iter().chain((-NEAR..=NEAR).map(Integer::from));
    let ways = integers.filter_map(|n| Some((n.clone(), x.shifted(-n).ok()?)));
    let length = |y: &Quotient| letters.expr(&y.scaled(y.scale.cmp0() as i32)).to_string().len();
    Ok(ways.min_by_key(|(n, y)| (length(y), n.clone().abs())).unwrap_or_default())
}

/// As `a != b + 1`, for a - b - 1.
fn not_zero(f: &MultiPoly, letters: &Letters) -> Condition {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for term in letters.terms(f) {
        match term {
            Expr::Neg(size) => right.push(*size),
            Expr::Int(_) => right.push(term.negated()),
            _ => left.push(term),
        }
    }
    Condition::Differs(Expr::sum(left), Expr::sum(right))
}

impl General {
    /// Where both the sum and `formula` are finite.
    pub fn conditions(&self, formula: &Expr) -> Result<Vec<Condition>> {
        if let Some(p) = self.order_letter() {
            let least = self.least_order(p)?;
            let others =
                Self { body: self.body.with_values(&[(p, least)]), ..self.clone() }.where_finite(formula)?;
            return Ok([Condition::From { letter: p.clone(), least }].into_iter().chain(others).collect());
        }
        let Some(turned) = self.turned() else { return self.where_finite(formula) };
        // For real letters, and an a that is not 0, the points with i a in them are no integers.
        let real = self
            .parameters()
            .iter()
            .map(|x| Condition::Within(Range { of: Expr::var(x), low: None, high: None, lacks_zero: false }));
        let not_zero = turned.originals().map(|a| Condition::Differs(Expr::var(a), Expr::number(0)));
        let mut all: Vec<Condition> = real.chain(not_zero).collect();
        for condition in turned.sum.where_finite(formula)? {
            if !condition.sides().iter().any(|side| turned.has_a_new_letter(side))
                && all.iter().all(|known| known.to_string() != condition.to_string())
            {
                all.push(condition);
            }
        }
        Ok(all)
    }

    fn where_finite(&self, formula: &Expr) -> Result<Vec<Condition>> {
        let in_letters =
            |exprs: Vec<Expr>| exprs.into_iter().filter_map(|expr| self.letters.quotient(&expr).ok());
        // Each point must not be an integer <= 0, and each divisor must not be 0.
        let mut points: Vec<Quotient> = in_letters(arguments_of_psi(formula)).collect();
        let mut divisors = Vec::new();
        for below in in_letters([denominators(&self.body), denominators(formula)].concat()) {
            for f in below.factors.keys() {
                for t in fractions::places(&Quotient::from(f).pow(-1)?, &self.letters)? {
                    points.push(t.shifted(self.start)?);
                }
                if let Some(leading) = f.coefficients().last() {
                    divisors.extend(Quotient::from(leading).factors.into_keys());
                }
            }
        }
        describe(points, divisors, &self.letters)
    }
}

/// What `pick` finds in the nodes of an expression, in order and without repeats.
fn gathered(expr: &Expr, pick: impl Fn(&Expr) -> Vec<Expr>) -> Vec<Expr> {
    let mut found = Vec::new();
    expr.visit(&mut |node| found.extend(pick(node)));
    found.sort();
    found.dedup();
    found
}

fn arguments_of_psi(expr: &Expr) -> Vec<Expr> {
    gathered(expr, |node| match node {
        Expr::Call(Func::Psi | Func::Zeta, arguments) => arguments.get(1).cloned().into_iter().collect(),
        // These have the poles of psi(x) and of psi(1-x), or their inverses do.
        Expr::Call(Func::Trig(kind @ (Trig::Cot | Trig::Sin | Trig::Tan | Trig::Cos)), angle) => {
            let x = angle[0].replaced(&Expr::Const(Constant::Pi), &Expr::number(1));
            let x = if matches!(kind, Trig::Tan | Trig::Cos) { x.plus((1, 2)) } else { x };
            vec![Expr::number(1).minus(x.clone()), x]
        }
        _ => Vec::new(),
    })
}

/// The factors of all denominators.
fn denominators(expr: &Expr) -> Vec<Expr> {
    gathered(expr, |node| if let Expr::Div(_, bottom) = node { factors(bottom) } else { Vec::new() })
}

fn factors(expr: &Expr) -> Vec<Expr> {
    match expr {
        Expr::Mul(all) => all.iter().flat_map(factors).collect(),
        Expr::Pow(base, _) => factors(base),
        _ => vec![expr.clone()],
    }
}
