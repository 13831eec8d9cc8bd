//! Deriving a table: the relations become a linear system, whose solution is certified in integers.

use super::reach::known_dimension;
use super::relations::Relation;
use super::table::{Monomial, Table};
use super::words::{self, Word, unknowns};
use crate::algebra::{Solution, System};
use crate::base::error::{Error, Result};
use crate::base::progress::Progress;
use indexmap::IndexSet;
use rug::{Integer, Rational};
use std::sync::Arc;

/// A table with this many unknowns takes about a second, and shows its progress.
pub const LARGE: usize = 1500;
/// Relations that are tried past the known dimension. A false one among the others would make them go below it.
const FURTHER_RELATIONS: usize = 100;

impl Table {
    /// `lighter` holds the tables of weight 1, 2, ...
    pub fn derive(
        level: u32,
        weight: u32,
        lighter: &[Arc<Self>],
        relations: impl Iterator<Item = Relation>,
    ) -> Result<Self> {
        let columns = Columns::new(level, weight, lighter);
        let dimension = known_dimension(level, weight);
        let name = format!("relations of level {level} and weight {weight}");
        let system = columns.system(relations, dimension, &name);

        // The number of primes is a guess.
        let progress = columns.progress(format!("{name}, prime by prime"), 2 * weight as usize);
        let solution = system.solve(|| progress.iter().for_each(Progress::step))?;
        let has_every_product = (0..columns.products.len()).all(|column| solution.free.contains(&column));
        if dimension.is_some_and(|dimension| dimension != solution.free.len() || !has_every_product) {
            return Err(Error::Internal(format!("the {name} do not leave the known basis")));
        }
        Ok(columns.into_table(solution))
    }
}

/// The columns of the system: first the products, so that they stay free, and then the unknowns.
struct Columns<'a> {
    lighter: &'a [Arc<Table>],
    products: IndexSet<Monomial>,
    /// `product_of[w - 1][i][j]` is the column of basis element i of weight w times element j of the rest.
    product_of: Vec<Vec<Vec<usize>>>,
    words: IndexSet<Word>,
}

impl<'a> Columns<'a> {
    fn new(level: u32, weight: u32, lighter: &'a [Arc<Table>]) -> Self {
        let mut products = IndexSet::new();
        let mut column = |a: &Monomial, b: &Monomial| {
            let mut product = [&a[..], b].concat();
            product.sort();
            products.insert_full(product).0
        };
        let mut product_of = Vec::new();
        for (light, heavy) in lighter.iter().zip(lighter.iter().rev()) {
            product_of.push(
                light.basis.iter().map(|a| heavy.basis.iter().map(|b| column(a, b)).collect()).collect(),
            );
        }
        Self { lighter, products, product_of, words: unknowns(level, weight, weight).into_iter().collect() }
    }

    fn progress(&self, stage: String, steps: usize) -> Option<Progress> {
        (self.words.len() >= LARGE).then(|| Progress::new(stage, steps))
    }

    /// Takes relations until the known dimension is reached and has withstood some more, or else all of them.
    fn system(
        &self,
        relations: impl Iterator<Item = Relation>,
        dimension: Option<usize>,
        name: &str,
    ) -> System {
        let mut system = System::new(self.products.len() + self.words.len());
        let progress = self.progress(name.into(), system.free_count() - dimension.unwrap_or(0));
        let mut further = 0;
        for relation in relations {
            if system.insert(self.row(&relation)) {
                progress.iter().for_each(Progress::step);
            }
            if dimension.is_some_and(|dimension| system.free_count() <= dimension) {
                further += 1;
            }
            if further > FURTHER_RELATIONS {
                break;
            }
        }
        system
    }

    /// The relation's sum, less its product.
    fn row(&self, relation: &Relation) -> Vec<(usize, Rational)> {
        let column =
            |word| self.products.len() + self.words.get_index_of(word).expect("a relation has one weight");
        let mut row: Vec<_> = relation.sum.in_unknowns().map(|(word, c)| (column(word), c.clone())).collect();
        if let Some([u, v]) = &relation.product {
            row.extend(self.product(u, v).into_iter().map(|c| -c).enumerate());
        }
        row
    }

    /// The product of two lighter unknowns, by its coefficient in each column of a product.
    fn product(&self, u: &Word, v: &Word) -> Vec<Rational> {
        let [of_u, of_v] = [u, v].map(|word| words::weight(word) as usize - 1);
        let (light, heavy) = (&self.lighter[of_u], &self.lighter[of_v]);
        let mut numerators = vec![Integer::new(); self.products.len()];
        for (a, columns) in light.numerators[u].iter().zip(&self.product_of[of_u]) {
            for (b, &column) in heavy.numerators[v].iter().zip(columns) {
                numerators[column] += a * b;
            }
        }
        let denominator = Integer::from(&light.denominator * &heavy.denominator);
        numerators.into_iter().map(|numerator| (numerator, &denominator).into()).collect()
    }

    fn monomial(&self, column: usize) -> Monomial {
        match self.products.get_index(column) {
            Some(product) => product.clone(),
            None => vec![self.words[column - self.products.len()].clone()],
        }
    }

    fn into_table(self, Solution { free, denominator, numerators }: Solution) -> Table {
        let basis = free.iter().map(|&column| self.monomial(column)).collect();
        let of_words = numerators.into_iter().skip(self.products.len());
        Table { basis, denominator, numerators: self.words.into_iter().zip(of_words).collect() }
    }
}
