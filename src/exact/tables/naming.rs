//! Trading the generators of a table for the constants that people know.

use super::constants::{self, Named};
use super::reach::has_light_table;
use super::table::Table;
use super::words::{self, Word, Words};
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::formula::{Atom, Formula, MultipleSum, Naming};
use rug::Rational;
use std::sync::Arc;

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

    /// A product of lighter generators has its formula from the lighter tables. The generators of this weight
    /// are solved for, from the first candidates whose coordinates in them are independent.
    fn new(level: u32, weight: u32, naming: Naming) -> Result<Self> {
        let table = Table::get(level, weight)?;
        let (mut basis, mut generators) = (Vec::new(), Vec::new());
        for (place, monomial) in table.basis.iter().enumerate() {
            if monomial.len() == 1 {
                generators.push(place);
                // Until it is solved for, it counts as 0.
                basis.push(Formula::default());
            } else {
                basis.push(Self::product_of_lighter(monomial, level, naming)?);
            }
        }
        let mut named = Self { table, basis, chosen: Vec::new() };
        let mut equations = Equations::default();
        let mut candidates = candidates(level, weight, naming)?;
        while equations.0.len() < generators.len() {
            let candidate =
                candidates.next().ok_or_else(|| Error::Internal("a generator has no name".into()))?;
            let coordinates = named.table.coordinates(&candidate.sum);
            let row = generators.iter().map(|&place| coordinates[place].clone()).collect();
            if equations.insert(row, || &candidate.formula - &named.formula(&candidate.sum)) {
                named.chosen.push(candidate);
            }
        }
        for Equation { pivot, formula, .. } in equations.0 {
            named.basis[generators[pivot]] = formula;
        }
        Ok(named)
    }

    fn product_of_lighter(generators: &[Word], level: u32, naming: Naming) -> Result<Formula> {
        let mut product = Formula::constant(1);
        for word in generators {
            let lighter = Self::get(level, words::weight(word), naming)?;
            product = &product * &lighter.formula(&Words::of_unknown(word));
        }
        Ok(product)
    }
}

/// A multiple sum in the constants of its table, if it has a light one.
pub fn named(sum: &MultipleSum, naming: Naming) -> Option<Formula> {
    let level = sum.level().to_u32().filter(|&level| has_light_table(level, sum.weight()))?;
    let table = NamedTable::get(level, sum.weight(), naming).ok()?;
    Some(table.formula(&constants::multiple_sum(sum, level).sum))
}

/// The constants of one weight, the most wanted first: single sums, classical constants, and multiple sums.
/// Of the last two kinds, those that the divisors of the level have taken come first.
fn candidates(level: u32, weight: u32, naming: Naming) -> Result<impl Iterator<Item = Named>> {
    let (mut classical, mut multiple) = (Vec::new(), Vec::new());
    for divisor in (1..level).filter(|divisor| level.is_multiple_of(*divisor)) {
        for Named { formula, sum } in &NamedTable::get(divisor, weight, naming)?.chosen {
            let list =
                if formula.atoms().any(Atom::is_multiple_sum) { &mut multiple } else { &mut classical };
            list.push(Named { formula: formula.clone(), sum: sum.lifted(divisor, level) });
        }
    }
    if naming == Naming::Classical {
        classical.extend(constants::polylogs(level, weight));
        if level == 1 {
            classical.extend(constants::m_constants(weight));
        }
    }
    let own = constants::family_sums(level, weight)
        .into_iter()
        .chain(constants::all_multiple_sums(level, weight, weight));
    let own = own.map(move |sum| constants::multiple_sum(&sum, level));
    Ok(constants::single_sums(level, weight).chain(classical).chain(multiple).chain(own))
}

/// `row` times the generators is `formula`. The row has its leading 1 at `pivot`.
struct Equation {
    pivot: usize,
    row: Vec<Rational>,
    formula: Formula,
}

/// Equations in reduced echelon form.
#[derive(Default)]
struct Equations(Vec<Equation>);

fn subtract(row: &mut [Rational], multiple: &Rational, other: &[Rational]) {
    for (a, b) in row.iter_mut().zip(other) {
        *a -= Rational::from(multiple * b);
    }
}

impl Equations {
    /// False if the row depends on the earlier ones. Most do, so `formula` is worked out only for the others.
    fn insert(&mut self, mut row: Vec<Rational>, formula: impl FnOnce() -> Formula) -> bool {
        let multiples: Vec<Rational> = self.0.iter().map(|earlier| row[earlier.pivot].clone()).collect();
        for (multiple, earlier) in multiples.iter().zip(&self.0) {
            subtract(&mut row, multiple, &earlier.row);
        }
        let Some(pivot) = row.iter().position(|c| *c != 0) else { return false };
        let known: Formula =
            multiples.iter().zip(&self.0).map(|(multiple, earlier)| earlier.formula.scaled(multiple)).sum();
        let inverse = row[pivot].clone().recip();
        let formula = (&formula() - &known).scaled(&inverse);
        row.iter_mut().for_each(|c| *c *= &inverse);

        for earlier in &mut self.0 {
            let multiple = earlier.row[pivot].clone();
            subtract(&mut earlier.row, &multiple, &row);
            earlier.formula = &earlier.formula - &formula.scaled(multiple);
        }
        self.0.push(Equation { pivot, row, formula });
        true
    }
}
