//! Every word of one level and weight, as a polynomial in a few words that no relation removes.

use super::cache;
use super::relations::{self, Relation};
use super::soundness;
use super::words::{self, Word, Words, unknowns};
use crate::algebra::{Solution, System};
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::base::progress::Progress;
use indexmap::IndexSet;
use rug::{Integer, Rational};
use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A table that takes this long is cached.
const WORTH_CACHING: Duration = Duration::from_secs(1);
/// A table with this many unknowns shows its progress, and is cached in any case.
const LARGE: usize = 1500;

/// Relations that are tried past the known dimension. A false one among the others would make them go below it.
const FURTHER_RELATIONS: usize = 100;

/// A product of generators, in order.
pub type Monomial = Vec<Word>;

#[derive(Clone, PartialEq, Debug)]
pub struct Table {
    /// Products of lighter generators, and the generators of this weight.
    pub basis: Vec<Monomial>,
    pub denominator: Integer,
    /// The coordinates of each unknown, times the denominator.
    pub numerators: HashMap<Word, Vec<Integer>>,
}

/// The dimension of the motivic values, which bounds the true one (Terasoma; Deligne and Goncharov).
/// No true relation goes below it.
pub fn known_dimension(level: u32, weight: u32) -> Option<usize> {
    let lighter = |by: u32| weight.checked_sub(by).map_or(Some(0), |rest| known_dimension(level, rest));
    match level {
        _ if weight == 0 => Some(1),
        1 => Some(lighter(2)? + lighter(3)?),
        2 => Some(lighter(1)? + lighter(2)?),
        3 | 4 => Some(1 << weight),
        _ => None,
    }
}

impl Table {
    /// Derived on first use, from the lighter tables.
    pub fn get(level: u32, weight: u32) -> Result<Arc<Self>> {
        static TABLES: Memo<(u32, u32), Result<Arc<Table>>> = Memo::new(64);
        let load_or_derive = || {
            let lighter = (1..weight).map(|weight| Self::get(level, weight)).collect::<Result<Vec<_>>>()?;
            let file = cache::file(level, weight);
            let cached = file.as_deref().and_then(|file| cache::load(file, level, weight));
            if let Some(table) = cached.filter(|table| soundness::is_sound(table, level, weight, &lighter)) {
                return Ok(Arc::new(table));
            }
            let clock = Instant::now();
            let table = Self::derive(level, weight, &lighter, relations::all(level, weight, weight))?;
            let was_costly = clock.elapsed() > WORTH_CACHING || table.numerators.len() >= LARGE;
            if let Some(file) = file.filter(|file| was_costly || file.is_file()) {
                cache::save(&file, level, weight, &table);
            }
            Ok(Arc::new(table))
        };
        Result::clone(&TABLES.get((level, weight), load_or_derive))
    }

    /// The coordinates of a convergent combination.
    pub fn coordinates(&self, sum: &Words) -> Vec<Rational> {
        let scale = sum.terms().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let mut totals = vec![Integer::new(); self.basis.len()];
        for (word, c) in sum.in_unknowns() {
            let multiple = Rational::from(c * &scale).into_numer_denom().0;
            totals.iter_mut().zip(&self.numerators[word]).for_each(|(total, n)| *total += &multiple * n);
        }
        let denominator = scale * &self.denominator;
        totals.into_iter().map(|total| (total, &denominator).into()).collect()
    }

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
        let progress =
            |stage: String, steps| (columns.words.len() >= LARGE).then(|| Progress::new(stage, steps));

        let mut system = System::new(columns.products.len() + columns.words.len());
        let gathering = progress(name.clone(), system.free_count() - dimension.unwrap_or(0));
        let mut checks = 0;
        for relation in relations {
            if system.insert(columns.row(&relation)) {
                gathering.iter().for_each(Progress::step);
            }
            checks += usize::from(dimension >= Some(system.free_count()));
            if checks > FURTHER_RELATIONS {
                break;
            }
        }
        drop(gathering);
        // The number of primes is a guess.
        let lifting = progress(format!("{name}, prime by prime"), 2 * weight as usize);
        let solution = system.solve(|| lifting.iter().for_each(Progress::step))?;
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

    fn row(&self, relation: &Relation) -> Vec<(usize, Rational)> {
        let column =
            |word| self.products.len() + self.words.get_index_of(word).expect("a relation has one weight");
        let mut row: Vec<_> = relation.sum.in_unknowns().map(|(word, c)| (column(word), c.clone())).collect();
        let Some(pair) = &relation.product else { return row };
        let [(light, u), (heavy, v)] =
            pair.each_ref().map(|word| (&self.lighter[words::weight(word) as usize - 1], word));
        let mut sums = vec![Integer::new(); self.products.len()];
        for (a, columns) in light.numerators[u].iter().zip(&self.product_of[words::weight(u) as usize - 1]) {
            heavy.numerators[v].iter().zip(columns).for_each(|(b, &column)| sums[column] -= a * b);
        }
        let denominator = Integer::from(&light.denominator * &heavy.denominator);
        row.extend(sums.into_iter().map(|sum| (sum, &denominator).into()).enumerate());
        row
    }

    fn into_table(self, Solution { free, denominator, numerators }: Solution) -> Table {
        let first_word = self.products.len();
        let monomial = |&column: &usize| {
            self.products
                .get_index(column)
                .cloned()
                .unwrap_or_else(|| vec![self.words[column - first_word].clone()])
        };
        let basis = free.iter().map(monomial).collect();
        Table {
            basis,
            denominator,
            numerators: self.words.into_iter().zip(numerators.into_iter().skip(first_word)).collect(),
        }
    }
}
