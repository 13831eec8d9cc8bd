//! A sum with letters besides its index: reading it, and telling when two are the same.

use super::names::Letters;
use super::terms::Terms;
use crate::algebra::{LETTERS, Quotient};
use crate::base::error::{Error, Result};
use crate::base::limits::check;
use crate::series::{CONSTANTS, split_sum, stated_start};
use crate::syntax::Expr;
use rug::Integer;
use rug::integer::Order;
use sha2::{Digest, Sha256};
use std::hash::{DefaultHasher, Hash, Hasher};

/// Each term before the start is a fraction in the formula.
pub const LATEST_START: u64 = 100;

#[derive(Clone, Debug)]
pub struct General {
    /// In the index k, unless that is another of its letters.
    pub body: Expr,
    pub start: i64,
    /// The letter that the user chose for the index.
    pub typed_index: String,
    /// Of a sum over all integers, the two halves. Each must converge by itself.
    pub(super) halves: Vec<Expr>,
    pub(super) letters: Letters,
}

/// What all spellings of one sum share. Two different sums rarely do.
pub type Fingerprint = Option<u64>;

/// The sum as it is worked on: that of `body` from `start`.
pub(super) struct Reading {
    pub body: Expr,
    pub terms: Terms,
    pub start: i64,
    /// How many of its indices make one of the typed sum.
    pub stride: i64,
}

/// The letters in the first harmonic number or sign that has any.
fn counted_letters(expr: &Expr) -> Option<Vec<&str>> {
    let own = match expr {
        Expr::Call(func, arguments) if func.is_harmonic() => arguments[0].free_names(),
        Expr::Pow(base, exponent) if matches!(**base, Expr::Neg(_)) => exponent.free_names(),
        _ => Vec::new(),
    };
    if own.is_empty() { expr.children().into_iter().find_map(counted_letters) } else { Some(own) }
}

/// The text with each half in place of its sum over all integers.
fn halves_of(expr: &Expr) -> Vec<Expr> {
    let Some(whole) = expr.find(&|node| node.as_bilateral().is_some()).filter(|_| split_sum(expr).is_some())
    else {
        return Vec::new();
    };
    whole.children().into_iter().map(|half| expr.replaced(whole, half)).collect()
}

fn is_a_letter(name: &str) -> bool {
    !CONSTANTS.contains(&name) && name != "I"
}

/// The index of a bare summand: the letter that a harmonic number or a sign depends on; else k, n or j.
fn index_of(expr: &Expr) -> Option<&str> {
    let mut counted = counted_letters(expr).unwrap_or_default();
    counted.retain(|name| is_a_letter(name) && expr.uses(name));
    match counted[..] {
        [only] => Some(only),
        _ => ["k", "n", "j"].into_iter().find(|usual| expr.uses(usual)),
    }
}

impl General {
    /// Reads a summand or a whole sum. `None` if it has no letter but its index.
    pub fn read(expr: &Expr, from: Option<i64>) -> Result<Option<Self>> {
        let (index, start, body) = match split_sum(expr) {
            Some((index, start, body)) if start.free_names().is_empty() => (index, Some(start), body),
            _ => {
                let Some(index) = index_of(expr) else { return Ok(None) };
                (index, None, expr.clone())
            }
        };
        let mut names: Vec<String> =
            body.free_names().into_iter().filter(|name| *name != index).map(String::from).collect();
        if !names.iter().any(|name| is_a_letter(name)) {
            return Ok(None);
        }
        if let Some(name) = names.iter().find(|name| ["I", "i", "G"].contains(&name.as_str())) {
            return Err(Error::invalid(format!(
                "`{name}` is a constant, and cannot be a letter of a formula; choose another"
            )));
        }
        check("the number of letters", names.len(), LETTERS - 1)?;
        let start = start.map_or(Ok(from.unwrap_or(1)), |start| stated_start(index, start, from, &[]))?;
        names.sort();
        let own = if body.has_sum() || names.iter().any(|name| name == "k") { index } else { "k" };
        names.insert(0, own.into());
        Ok(Some(Self {
            body: body.with(index, &Expr::var(own)).simplified(),
            start,
            typed_index: index.into(),
            halves: halves_of(expr),
            letters: Letters(names),
        }))
    }

    pub fn index(&self) -> &str {
        &self.letters.0[0]
    }

    pub fn parameters(&self) -> &[String] {
        &self.letters.0[1..]
    }

    pub fn to_expr(&self) -> Expr {
        self.body.clone().summed(self.index(), Expr::number(self.start), None)
    }

    /// A sum with H(2k) is read as that of (1 + (-1)^k) f(k/2)/2, which has H(k).
    pub(super) fn reading(&self) -> Result<Reading> {
        check(
            "the distance from 0 of the start of a sum with letters",
            self.start.unsigned_abs(),
            LATEST_START,
        )?;
        let read = |body: Expr, stride: i64| {
            let terms = Terms::read(&body, &self.letters)?;
            Result::Ok(Reading { body, terms, start: stride * self.start, stride })
        };
        read(self.body.clone(), 1).or_else(|error| {
            let (k, two) = (Expr::var(self.index()), Expr::number(2));
            let is_even = Expr::number(-1).raised(k.clone()).plus(1).over(two.clone());
            read(self.body.with(self.index(), &k.over(two)).times(is_even), 2).map_err(|_| error)
        })
    }

    /// Whether the two are one sum, in any spelling.
    pub fn has_terms_of(&self, other: &Self) -> bool {
        if self.start != other.start || self.letters.0 != other.letters.0 {
            return false;
        }
        let (Ok(own), Ok(theirs)) = (self.reading(), other.reading()) else { return false };
        let is_equal = |(x, y): (&Quotient, &Quotient)| {
            x.degree() == y.degree() && x.minus(y).is_ok_and(|rest| rest.is_zero())
        };
        own.start == theirs.start
            && own.terms.0.keys().eq(theirs.terms.0.keys())
            && own.terms.0.values().zip(theirs.terms.0.values()).all(is_equal)
    }

    /// A hash of the rational functions of the terms, at a point that no formula singles out.
    /// `None` if the terms cannot be read.
    pub fn fingerprint(&self) -> Fingerprint {
        let Reading { terms, start, .. } = self.reading().ok()?;
        let mut hasher = DefaultHasher::new();
        (start, &self.letters.0).hash(&mut hasher);
        let coordinate = |letter: &String| Integer::from_digits(&Sha256::digest(letter)[..8], Order::Lsf);
        let point: Vec<Integer> = self.letters.0.iter().map(coordinate).collect();
        for (product, rational) in &terms.0 {
            (product, rational.at(&point)?).hash(&mut hasher);
        }
        Some(hasher.finish())
    }
}
