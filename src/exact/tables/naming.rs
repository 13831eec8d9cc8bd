//! Trading the generators of a table for the constants that people know.

use super::constants::{self, Named};
use super::table::Table;
use super::words::{self, Words};
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::formula::Formula;
use rug::Rational;
use std::sync::Arc;

/// Which constants come after pi, logarithms, and zeta, beta and polygamma values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Naming {
    /// Polylogarithms, M(m,n), and then multiple sums.
    Classical,
    /// Only multiple sums.
    MultipleZeta,
}

pub struct NamedTable {
    table: Arc<Table>,
    /// The formula of each element of the table's basis.
    pub basis: Vec<Formula>,
    /// The constants of this weight that were taken. Multiples of the level take them too.
    chosen: Vec<Named>,
}

impl NamedTable {
    pub fn get(level: u32, weight: u32, naming: Naming) -> Result<Arc<Self>> {
        static TABLES: Memo<(u32, u32, Naming), Result<Arc<NamedTable>>> = Memo::new(128);
        Result::clone(&TABLES.get((level, weight, naming), || Self::new(level, weight, naming).map(Arc::new)))
    }

    /// The formula of a convergent combination.
    pub fn formula(&self, sum: &Words) -> Formula {
        self.table.coordinates(sum).into_iter().zip(&self.basis).map(|(c, element)| element.scaled(c)).sum()
    }

    fn new(level: u32, weight: u32, naming: Naming) -> Result<Self> {
        let table = Table::get(level, weight)?;
        let mut basis = Vec::new();
        for monomial in &table.basis {
            let mut product = Formula::constant(u32::from(monomial.len() > 1));
            for word in monomial.iter().filter(|_| monomial.len() > 1) {
                product = &product
                    * &Self::get(level, words::weight(word), naming)?.formula(&Words::of_unknown(word));
            }
            basis.push(product);
        }
        // Until they are solved for, the generators of this weight count as 0.
        let generators: Vec<usize> = (0..basis.len()).filter(|&i| table.basis[i].len() == 1).collect();
        let mut named = Self { table, basis, chosen: Vec::new() };
        let mut equations = Equations::default();
        let mut candidates = candidates(level, weight, naming)?;
        while equations.0.len() < generators.len() {
            let candidate =
                candidates.next().ok_or_else(|| Error::Internal("a generator has no name".into()))?;
            let coordinates = named.table.coordinates(&candidate.sum);
            let row = generators.iter().map(|&i| coordinates[i].clone()).collect();
            if equations.insert(row, || &candidate.formula - &named.formula(&candidate.sum)) {
                named.chosen.push(candidate);
            }
        }
        equations.0.into_iter().for_each(|(pivot, _, formula)| named.basis[generators[pivot]] = formula);
        Ok(named)
    }
}

/// The constants of one weight, the most wanted first.
fn candidates(level: u32, weight: u32, naming: Naming) -> Result<impl Iterator<Item = Named>> {
    let mut inherited = Vec::new();
    for divisor in (1..level).filter(|divisor| level.is_multiple_of(*divisor)) {
        let lift =
            |named: &Named| Named { formula: named.formula.clone(), sum: named.sum.lifted(divisor, level) };
        inherited.extend(NamedTable::get(divisor, weight, naming)?.chosen.iter().map(lift));
    }
    let is_classical = |named: &Named| !named.formula.atoms().any(|atom| atom.is_multiple_sum());
    let (mut first, later): (Vec<Named>, Vec<Named>) = inherited.into_iter().partition(is_classical);
    if naming == Naming::Classical {
        first.extend(constants::polylogs(level, weight));
        first.extend(constants::m_constants(weight).filter(|_| level == 1));
    }
    let sums = constants::family_sums(level, weight)
        .into_iter()
        .chain(constants::all_multiple_sums(level, weight, weight));
    let sums = sums.map(move |sum| constants::multiple_sum(&sum, level));
    Ok(constants::single_sums(level, weight).chain(first).chain(later).chain(sums))
}

/// Equations `row . generators = formula` in reduced echelon form, each with the place of its leading 1.
#[derive(Default)]
struct Equations(Vec<(usize, Vec<Rational>, Formula)>);

impl Equations {
    /// False if the row depends on the earlier ones.
    fn insert(&mut self, mut row: Vec<Rational>, formula: impl FnOnce() -> Formula) -> bool {
        let subtract = |row: &mut [Rational], multiple: &Rational, other: &[Rational]| {
            row.iter_mut().zip(other).for_each(|(a, b)| *a -= Rational::from(multiple * b));
        };
        let multiples: Vec<Rational> = self.0.iter().map(|(pivot, _, _)| row[*pivot].clone()).collect();
        multiples
            .iter()
            .zip(&self.0)
            .for_each(|(multiple, (_, other, _))| subtract(&mut row, multiple, other));
        let Some(pivot) = row.iter().position(|c| *c != 0) else { return false };
        let known: Formula =
            multiples.iter().zip(&self.0).map(|(multiple, (_, _, other))| other.scaled(multiple)).sum();
        let inverse = row[pivot].clone().recip();
        let formula = (&formula() - &known).scaled(&inverse);
        row.iter_mut().for_each(|c| *c *= &inverse);
        for (_, other, other_formula) in &mut self.0 {
            let multiple = other[pivot].clone();
            subtract(other, &multiple, &row);
            *other_formula = &*other_formula - &formula.scaled(multiple);
        }
        self.0.push((pivot, row, formula));
        true
    }
}
