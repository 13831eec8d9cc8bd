//! Finite nested sums, written as symbols: H(2999), O(5004,2) or `sum(H(j-1)/j^2, j=1..299)`.

use crate::algebra::Poly;
use crate::formula::{Formula, hurwitz_from_psi, named_psi};
use crate::series::Term;
use crate::syntax::{Expr, Func};
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;

const INDICES: [&str; 8] = ["j", "l", "m", "n", "p", "q", "r", "s"];
pub const DEEPEST: usize = INDICES.len();

/// The sum of the first term over j <= n, times that of the second over the l below j, and so on.
pub type Nest = Vec<Term>;

/// Nests with their coefficients. The empty nest is 1.
#[derive(Clone, Default)]
pub struct Nests(pub BTreeMap<Nest, Formula>);

/// Which way a pole has moved. Downwards, an inner index may equal the outer one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Direction {
    Up,
    Down,
}

/// (a, b, m), if the term is 1/(a j + b)^m with or without a sign.
fn simple(term: &Term) -> Option<(&Rational, &Rational, u32)> {
    let [(line, power)] = term.rational.factors() else { return None };
    (term.product.harmonics.is_empty() && line.degree() == 1 && *power < 0)
        .then(|| (line.coefficient(1), line.coefficient(0), power.unsigned_abs()))
}

/// The harmonic number of some kind that sums the term, and its sign.
fn harmonic(term: &Term, end: Expr) -> Option<(Expr, i32)> {
    let (a, b, m) = simple(term)?;
    let (func, sign) = match (a.numer().to_i32()?, b.numer().to_i32()?, term.product.alternating) {
        (1, 0, false) => (Func::Harmonic, 1),
        (1, 0, true) => (Func::Hbar, -1),
        (2, -1, false) => (Func::Odd, 1),
        _ => return None,
    };
    Some((Expr::Call(func, [end].into_iter().chain((m > 1).then(|| Expr::number(m))).collect()), sign))
}

/// The sum of a simple term as a difference of two values of psi.
fn by_psi(term: &Term, n: i64, direction: Direction) -> Option<Formula> {
    let (a, b, m) = simple(term)?;
    let hurwitz = |t: Rational| hurwitz_from_psi(m, named_psi(m - 1, &t));
    let tail = |t: Rational| match term.product.alternating {
        true => (&hurwitz(t.clone() / 2u32) - &hurwitz((t + 1u32) / 2u32)).scaled(Rational::from(1) >> m),
        false => hurwitz(t),
    };
    let (c, s) = (Rational::from(b / a), if term.product.alternating { -1 } else { 1 });
    let last_sign = if n % 2 == 0 { 1 } else { s };
    // The points are those that the pole has passed, so that psi at its first place cancels.
    let sum = match direction {
        Direction::Up => (&tail(c.clone() + 1u32) - &tail(c + 1u32 + n).scaled(last_sign)).scaled(s),
        Direction::Down => {
            (&tail(-c.clone() - n).scaled(last_sign) - &tail(-c)).scaled(if m % 2 == 0 { 1 } else { -1 })
        }
    };
    Some(sum.scaled(a.clone().pow(m).recip()))
}

/// The nest up to `end`, and a sign.
fn written(nest: &[Term], end: Expr, direction: Direction, depth: usize) -> (Expr, i32) {
    let j = INDICES[depth];
    if let Some(found) = harmonic(&nest[0], end.clone()).filter(|_| nest.len() == 1) {
        return found;
    }
    let outer = nest[0].to_expr().with("k", &Expr::var(j));
    let below = Expr::polynomial(&Poly::linear(1, -i32::from(direction == Direction::Up)), j);
    let inner = (nest.len() > 1).then(|| written(&nest[1..], below, direction, depth + 1));
    let (inner, sign) = inner.unwrap_or((Expr::number(1), 1));
    (outer.times(inner).simplified().summed(j, Expr::number(1), Some(end)), sign)
}

fn symbol(nest: &[Term], n: i64, direction: Direction) -> Formula {
    match nest {
        [] => Formula::constant(1),
        [term] if harmonic(term, Expr::number(n)).is_none() && simple(term).is_some() => {
            by_psi(term, n, direction).unwrap_or_default()
        }
        _ => {
            let (sum, sign) = written(nest, Expr::number(n), direction, 0);
            Formula::expand(&sum).scaled(sign)
        }
    }
}

impl Nests {
    pub fn add(&mut self, nest: Nest, coefficient: &Formula) {
        let sum = &self.0.remove(&nest).unwrap_or_default() + coefficient;
        self.0.extend((!sum.is_zero()).then_some((nest, sum)));
    }

    /// The same value in nests that end at n - 1, if these end at n.
    pub fn lowered(&self, n: i64, direction: Direction) -> Self {
        let mut lower = Self::default();
        for (nest, coefficient) in &self.0 {
            let mut factor = coefficient.clone();
            lower.add(nest.clone(), &factor);
            for taken in 1..=nest.len().min(if direction == Direction::Up { 1 } else { DEEPEST }) {
                factor = &factor * &Formula::expand(&nest[taken - 1].to_expr().with_values(&[("k", n)]));
                lower.add(nest[taken..].to_vec(), &factor);
            }
        }
        lower
    }

    /// The nests up to n. Two that differ only in their order are joined into a product.
    pub fn formula(mut self, n: i64, direction: Direction) -> Formula {
        let mut parts = Vec::new();
        while let Some(nest) = self.0.keys().max_by_key(|nest| nest.len()).cloned() {
            let coefficient = self.0.remove(&nest).unwrap_or_default();
            match &nest[..] {
                [a, b]
                    if b.product.harmonics.is_empty()
                        && (a == b || self.0.get(&vec![b.clone(), a.clone()]) == Some(&coefficient)) =>
                {
                    self.0.remove(&vec![b.clone(), a.clone()]);
                    let coefficient = coefficient.scaled((1, if a == b { 2 } else { 1 }));
                    let [x, y] = [a, b].map(|term| symbol(std::slice::from_ref(term), n, direction));
                    parts.push(&coefficient * &(&x * &y));
                    self.add(
                        vec![a.times(b)],
                        &coefficient.scaled(if direction == Direction::Up { -1 } else { 1 }),
                    );
                }
                _ => parts.push(&coefficient * &symbol(&nest, n, direction)),
            }
        }
        parts.into_iter().sum()
    }
}
