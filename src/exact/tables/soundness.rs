//! Testing a table that was not derived in this run against its relations, modulo a prime.
//!
//! Each generator is given a random residue. The table then gives one to each word, and if it is right,
//! these satisfy every relation. An error that a tested relation involves escapes with a chance of about one in 10^8.

use super::reach::known_dimension;
use super::relations::{self, Relation};
use super::table::{Monomial, Table};
use super::words::{self, Word, Words};
use crate::algebra::Prime;
use rug::{Integer, Rational};
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

/// A prime, and a residue for each generator. They differ from run to run.
struct Point {
    prime: Prime,
    seed: RandomState,
}

impl Point {
    fn random() -> Self {
        let seed = RandomState::new();
        let prime = Integer::from((1 << 30) + seed.hash_one("prime") % (1 << 30)).prev_prime();
        Self { prime: Prime(prime.to_u64_wrapping()), seed }
    }

    fn of_integer(&self, n: &Integer) -> u64 {
        n.mod_u(self.prime.0 as u32).into()
    }

    fn of_fraction(&self, x: &Rational) -> u64 {
        let inverse = if x.is_integer() { 1 } else { self.prime.inverse(self.of_integer(x.denom())) };
        self.of_integer(x.numer()) * inverse % self.prime.0
    }

    fn of_monomial(&self, monomial: &Monomial) -> u64 {
        let p = self.prime.0;
        monomial.iter().fold(1, |product, generator| product * (self.seed.hash_one(generator) % p) % p)
    }

    /// The residue of each unknown of a table.
    fn of_words<'a>(&self, table: &'a Table) -> impl Iterator<Item = (&'a Word, u64)> {
        let (p, inverse) = (self.prime.0, self.prime.inverse(self.of_integer(&table.denominator)));
        let basis: Vec<u64> = table.basis.iter().map(|monomial| self.of_monomial(monomial)).collect();
        table.numerators.iter().map(move |(word, row)| {
            let total: u64 = row.iter().zip(&basis).map(|(n, x)| self.of_integer(n) * x % p).sum();
            (word, total % p * inverse % p)
        })
    }
}

/// The residue of each unknown of some tables.
struct Residues<'a> {
    point: Point,
    of_word: HashMap<&'a Word, u64>,
}

impl Residues<'_> {
    fn of_sum(&self, sum: &Words) -> u64 {
        let p = self.point.prime.0;
        sum.in_unknowns().map(|(word, c)| self.point.of_fraction(c) * self.of_word[word] % p).sum::<u64>() % p
    }

    fn satisfy(&self, relation: &Relation) -> bool {
        let product = |[u, v]: &[Word; 2]| self.of_word[u] * self.of_word[v] % self.point.prime.0;
        self.of_sum(&relation.sum) == relation.product.as_ref().map_or(0, product)
    }

    /// Whether an element of the basis is what it says: the stuffle product of its generators.
    fn confirm(&self, monomial: &Monomial, weight: u32) -> bool {
        let has_weight = monomial.iter().all(|word| self.of_word.contains_key(word))
            && monomial.iter().map(|word| u64::from(words::weight(word))).sum::<u64>() == u64::from(weight);
        let times = |product: Words, word: &Word| product.stuffle(&Words::of_unknown(word));
        has_weight
            && self.of_sum(&monomial.iter().fold(Words::of(Word::new()), times))
                == self.point.of_monomial(monomial)
    }
}

fn has_the_right_shape(table: &Table, level: u32, weight: u32) -> bool {
    let size = table.basis.len();
    known_dimension(level, weight).is_none_or(|dimension| dimension == size)
        && table.basis.iter().all(|monomial| monomial.is_sorted())
        && table.basis.iter().collect::<HashSet<_>>().len() == size
        && table.numerators.values().all(|row| row.len() == size)
}

/// Whether `table` passes. `lighter` holds the tables of weight 1, 2, ...
///
/// All relations would take about as long as deriving the table. They are tried until every unknown has
/// stood in one, so no error in a single row can hide. The basis is tested too, which shows errors in whole columns.
pub fn is_sound(table: &Table, level: u32, weight: u32, lighter: &[Arc<Table>]) -> bool {
    let point = Point::random();
    let tables = lighter.iter().map(Arc::as_ref).chain([table]);
    let residues = Residues { of_word: tables.flat_map(|table| point.of_words(table)).collect(), point };
    if !has_the_right_shape(table, level, weight)
        || !table.basis.iter().all(|each| residues.confirm(each, weight))
    {
        return false;
    }
    let mut untested: HashSet<&Word> = table.numerators.keys().collect();
    for relation in relations::all(level, weight, weight) {
        if !residues.satisfy(&relation) {
            return false;
        }
        // A duality only says that two words are equal, so it would let them share an error.
        if relation.product.is_some() || relation.sum.terms().count() > 2 {
            relation.sum.in_unknowns().for_each(|(word, _)| _ = untested.remove(word));
        }
        if untested.is_empty() {
            break;
        }
    }
    true
}
