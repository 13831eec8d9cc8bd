//! The columns of a table's system, and each relation as a row in them.

use super::integrals::spelling;
use super::relations::Relation;
use super::table::{Monomial, Table};
use super::words::{self, Word, unknowns};
use crate::algebra::Solution;
use crate::algebra::sparse::Row;
use indexmap::{IndexMap, IndexSet};
use rug::{Integer, Rational};
use std::sync::Arc;

/// First come the products of lighter generators. The unknowns follow by their depths, and then by their letters.
pub struct Columns<'a> {
    lighter: &'a [Arc<Table>],
    pub products: IndexSet<Monomial>,
    /// The column of a product stands for that product over this number, so that its coefficients are whole.
    scale: Integer,
    /// `product_of[w - 1][i][j]` is the column of basis element i of weight w times element j of the rest.
    product_of: Vec<Vec<Vec<usize>>>,
    /// The letters of the unknown in each later column.
    pub spellings: Vec<Vec<u8>>,
    /// Those that are preferred as generators come first.
    column_of: IndexMap<Word, usize>,
}

/// The depth and the letters. At level 1 a word equals its dual, by t -> 1 - t, and the two share the column of the earlier.
fn place_of(word: &Word, level: u32) -> (usize, Vec<u8>) {
    let own = (word.len(), spelling(word, level));
    if level > 1 {
        return own;
    }
    let dual = (own.1.len() - word.len(), own.1.iter().rev().map(|letter| 1 - letter).collect());
    own.min(dual)
}

impl<'a> Columns<'a> {
    /// `lighter` holds the tables of weight 1, 2, ...
    pub fn new(level: u32, weight: u32, lighter: &'a [Arc<Table>]) -> Self {
        let mut products = IndexSet::new();
        let mut column = |a: &Monomial, b: &Monomial| {
            let mut product = [&a[..], b].concat();
            product.sort();
            products.insert_full(product).0
        };
        let (mut product_of, mut scale) = (Vec::new(), Integer::from(1));
        for (light, heavy) in lighter.iter().zip(lighter.iter().rev()) {
            product_of.push(
                light.basis.iter().map(|a| heavy.basis.iter().map(|b| column(a, b)).collect()).collect(),
            );
            scale.lcm_mut(&(&light.denominator * &heavy.denominator).into());
        }
        let words = unknowns(level, weight, weight);
        let own_places: Vec<_> = words.iter().map(|word| place_of(word, level)).collect();
        let mut places = own_places.clone();
        places.sort();
        places.dedup();
        let columns =
            own_places.iter().map(|own| products.len() + places.partition_point(|place| place < own));
        let column_of = words.into_iter().zip(columns).collect();
        let spellings = places.into_iter().map(|(_, letters)| letters).collect();
        Self { lighter, products, scale, product_of, spellings, column_of }
    }

    pub fn count(&self) -> usize {
        self.products.len() + self.spellings.len()
    }

    /// The order in which columns are taken for the basis.
    pub fn preferred(&self) -> Vec<usize> {
        (0..self.products.len()).chain(self.column_of.values().copied()).collect()
    }

    /// The relation's sum, less its product.
    pub fn row(&self, relation: Relation) -> Row {
        let unknowns = relation.sum.into_iter().filter(|(word, _)| words::is_unknown(word));
        let mut row: Vec<_> = unknowns.map(|(word, c)| (self.column_of[&word], c)).collect();
        if let Some([u, v]) = &relation.product {
            row.extend(self.product(u, v).into_iter().map(|c| Rational::from(-c)).enumerate());
        }
        Row::new(row)
    }

    /// The product of two lighter unknowns, by its coefficient in each column of a product.
    fn product(&self, u: &Word, v: &Word) -> Vec<Integer> {
        let [of_u, of_v] = [u, v].map(|word| words::weight(word) as usize - 1);
        let (light, heavy) = (&self.lighter[of_u], &self.lighter[of_v]);
        let scale = self.scale.clone().div_exact(&light.denominator).div_exact(&heavy.denominator);
        let mut numerators = vec![Integer::new(); self.products.len()];
        for (a, columns) in light.numerators[u].iter().zip(&self.product_of[of_u]).filter(|(a, _)| **a != 0) {
            let a = Integer::from(a * &scale);
            for (b, &column) in heavy.numerators[v].iter().zip(columns) {
                numerators[column] += &a * b;
            }
        }
        numerators
    }

    fn monomial(&self, column: usize) -> Monomial {
        let word =
            || self.column_of.iter().filter(|(_, own)| **own == column).take(1).map(|(word, _)| word.clone());
        self.products.get_index(column).cloned().unwrap_or_else(|| word().collect())
    }

    pub fn into_table(self, Solution { free, denominator, numerators }: Solution) -> Table {
        let basis = free.iter().map(|&column| self.monomial(column)).collect();
        let mut rows: Vec<Vec<Integer>> = numerators.into_iter().skip(self.products.len()).collect();
        // The scale of the products goes into the denominator, and then whatever all share is cancelled.
        let mut denominator = denominator * &self.scale;
        for row in &mut rows {
            let of_words = row.iter_mut().zip(&free).filter(|(_, column)| **column >= self.products.len());
            of_words.for_each(|(n, _)| *n *= &self.scale);
        }
        let common = rows
            .iter()
            .flatten()
            .fold(denominator.clone(), |gcd, n| if n.is_divisible(&gcd) { gcd } else { gcd.gcd(n) });
        rows.iter_mut().flatten().chain([&mut denominator]).for_each(|n| n.div_exact_mut(&common));
        let numerators = self
            .column_of
            .into_iter()
            .map(|(word, column)| (word, rows[column - self.products.len()].clone()));
        Table { basis, denominator, numerators: numerators.collect() }
    }
}
