//! Sums of depth 2, at levels and weights that have no table.
//!
//! The relations of depth 2 need no lighter table. A sum is written as a combination of relations
//! and constants; checking that combination, word by word, is the proof.

use super::constants::{self, Named};
use super::naming::named;
use super::relations::{self, Relation};
use super::words::{Word, Words, unknowns};
use crate::algebra::System;
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::formula::{Atom, Formula, MultipleSum, Naming};
use indexmap::IndexSet;
use rug::Rational;

/// Something whose value is known, or is taken as a constant.
enum Known {
    Single(Formula),
    Relation(Option<[Word; 2]>),
    Constant(MultipleSum),
}

/// A basis of all combinations of depth up to 2.
struct Span {
    words: IndexSet<Word>,
    basis: Vec<(Known, Words)>,
}

/// Single sums come first, then relations, and constants last. So as few constants as possible are taken.
fn candidates(level: u32, weight: u32) -> impl Iterator<Item = (Known, Words)> {
    let singles =
        constants::single_sums(level, weight).map(|Named { formula, sum }| (Known::Single(formula), sum));
    let relations =
        relations::all(level, weight, 2).map(|Relation { sum, product }| (Known::Relation(product), sum));
    let as_constant =
        move |sum: MultipleSum| (Known::Constant(sum.clone()), constants::multiple_sum(&sum, level).sum);
    singles.chain(relations).chain(preferred_constants(level, weight).map(as_constant))
}

/// The double sums of levels 1 and 2, then those of the paper's open families, and then any other.
fn preferred_constants(level: u32, weight: u32) -> impl Iterator<Item = MultipleSum> {
    let divisors = (1..=level).filter(move |divisor| level.is_multiple_of(*divisor));
    let all = move |divisor| constants::all_multiple_sums(divisor, weight, 2);
    let familiar = divisors.clone().filter(|&divisor| divisor <= 2).flat_map(all);
    let of_families = divisors.clone().flat_map(move |divisor| constants::family_sums(divisor, weight));
    familiar.chain(of_families).chain(divisors.flat_map(all))
}

impl Span {
    fn new(level: u32, weight: u32) -> Self {
        let mut span = Self { words: unknowns(level, weight, 2).into_iter().collect(), basis: Vec::new() };
        let mut system = System::new(span.words.len());
        for (known, sum) in candidates(level, weight) {
            if system.free_count() == 0 {
                break;
            }
            if system.insert(span.entries(&sum).collect()) {
                span.basis.push((known, sum));
            }
        }
        span
    }

    fn entries(&self, sum: &Words) -> impl Iterator<Item = (usize, Rational)> {
        sum.in_unknowns()
            .map(|(word, c)| (self.words.get_index_of(word).expect("the depth is at most 2"), c.clone()))
    }

    /// The multiples of the basis that add up to `sum`. Column 0 stands for the sum.
    fn coordinates(&self, sum: &Words) -> Result<Vec<Rational>> {
        let mut equations = vec![Vec::new(); self.words.len()];
        let negated = sum.scaled(Rational::NEG_ONE);
        for (column, each) in [&negated].into_iter().chain(self.basis.iter().map(|(_, sum)| sum)).enumerate()
        {
            self.entries(each).for_each(|(word, c)| equations[word].push((column, c)));
        }
        let mut system = System::new(self.basis.len() + 1);
        let is_regular = equations.into_iter().all(|equation| system.insert(equation));
        let solution = system.solve(|| ())?;
        if !is_regular || solution.free != [0] {
            return Err(Error::Internal("the double sums are not spanned".into()));
        }
        Ok(solution.numerators[1..].iter().map(|row| (&row[0], &solution.denominator).into()).collect())
    }
}

/// The formula of a convergent combination of depth up to 2.
pub fn formula(sum: &Words, level: u32, weight: u32, naming: Naming) -> Result<Formula> {
    static SPANS: Memo<(u32, u32), Span> = Memo::new(128);
    let span = SPANS.get((level, weight), || Span::new(level, weight));
    let mut parts = Vec::new();
    for (multiple, (known, _)) in
        span.coordinates(sum)?.iter().zip(&span.basis).filter(|(multiple, _)| **multiple != 0)
    {
        let value = match known {
            Known::Single(formula) => formula.clone(),
            Known::Relation(None) => Formula::default(),
            Known::Relation(Some([u, v])) => {
                &constants::single_sum(u[0], level) * &constants::single_sum(v[0], level)
            }
            // A constant of a lower level may have a table there, and so a better name.
            Known::Constant(sum) => named(sum, naming).unwrap_or(Atom::Other(sum.to_expr()).into()),
        };
        parts.push(value.scaled(multiple));
    }
    Ok(parts.into_iter().sum())
}
