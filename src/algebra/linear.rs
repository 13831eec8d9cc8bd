//! Homogeneous linear systems over Q: solved modulo primes, and then certified exactly.
//!
//! The rows that are kept are independent modulo a prime, with their pivots in the columns that are
//! not free. So over Q they have one solution for each choice of the free columns, and a table
//! that satisfies them exactly is that solution.

use super::echelon::Echelon;
use super::modular::Prime;
use crate::base::error::{Error, Result};
use rug::{Integer, Rational};

/// Enough for numerators and denominators of 6,000 bits.
const MOST_PRIMES: usize = 400;

/// Columns and their coefficients.
type Row = Vec<(usize, Integer)>;

pub struct System {
    rows: Vec<Row>,
    first: Echelon,
    columns: usize,
}

/// Column c is the sum over j of `numerators[c][j] / denominator` times the column `free[j]`.
#[derive(Clone)]
pub struct Solution {
    pub free: Vec<usize>,
    pub denominator: Integer,
    pub numerators: Vec<Vec<Integer>>,
}

impl System {
    pub fn new(columns: usize) -> Self {
        Self { rows: Vec::new(), first: Echelon::new(Prime::LARGEST, columns), columns }
    }

    /// Adds the equation that a combination of columns is zero. False if it seems to be known.
    pub fn insert(&mut self, combination: Vec<(usize, Rational)>) -> bool {
        let scale = combination.iter().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let row: Row =
            combination.into_iter().map(|(column, c)| (column, (c * &scale).into_numer_denom().0)).collect();
        let is_new = self.first.insert(&row);
        self.rows.extend(is_new.then_some(row));
        is_new
    }

    pub fn free_count(&self) -> usize {
        self.first.free().len()
    }

    /// `on_prime` is called after each further prime.
    pub fn solve(&self, on_prime: impl Fn()) -> Result<Solution> {
        let mut residues = vec![vec![Integer::new(); self.free_count()]; self.columns];
        let mut modulus = Integer::from(1);
        include(&mut residues, &mut modulus, &self.first);
        for prime in Prime::all().skip(1).take(MOST_PRIMES) {
            let solution = reconstruct(&residues, &modulus, self.first.free());
            if let Some(solution) = solution.filter(|solution| self.is_solved_by(solution)) {
                return Ok(solution);
            }
            let mut form = Echelon::new(prime, self.columns);
            // A prime that divides a pivot is passed over.
            if self.rows.iter().all(|row| form.insert(row)) && form.free() == self.first.free() {
                include(&mut residues, &mut modulus, &form);
            }
            on_prime();
        }
        Err(Error::Internal("a linear system has no solution that could be certified".into()))
    }

    /// The certificate, in integers.
    pub fn is_solved_by(&self, solution: &Solution) -> bool {
        let Solution { free, denominator, numerators } = solution;
        let is_unit = |(j, &column): (usize, &usize)| {
            numerators[column]
                .iter()
                .enumerate()
                .all(|(i, n)| if i == j { n == denominator } else { n.is_zero() })
        };
        let holds = |row: &Row| {
            let mut sums = vec![Integer::new(); free.len()];
            for (column, c) in row {
                sums.iter_mut().zip(&numerators[*column]).for_each(|(sum, n)| *sum += c * n);
            }
            sums.iter().all(Integer::is_zero)
        };
        free == self.first.free() && free.iter().enumerate().all(is_unit) && self.rows.iter().all(holds)
    }
}

/// The Chinese remainder theorem.
fn include(residues: &mut [Vec<Integer>], modulus: &mut Integer, form: &Echelon) {
    let p = form.prime();
    let inverse = Prime(p.into()).inverse(modulus.mod_u(p).into());
    for (column, entries) in residues.iter_mut().enumerate() {
        for (j, residue) in entries.iter_mut().enumerate() {
            let missing = u64::from(form.entry(column, j) + (p - residue.mod_u(p)));
            *residue += &*modulus * (missing * inverse % u64::from(p));
        }
    }
    *modulus *= p;
}

/// Fractions with one denominator that have these residues, if the modulus is long enough to show them.
pub(super) fn reconstruct(residues: &[Vec<Integer>], modulus: &Integer, free: &[usize]) -> Option<Solution> {
    let scaled =
        |residue: &Integer, by: &Integer| Integer::from(residue * by).div_rem_round(modulus.clone()).1;
    // A wrong fraction is this much shorter than the modulus only by chance.
    let most_bits = modulus.significant_bits().saturating_sub(24);
    let mut denominator = Integer::from(1);
    for residue in residues.iter().rev().flatten() {
        let numerator = scaled(residue, &denominator);
        if numerator.significant_bits() > most_bits {
            denominator *= small_denominator(numerator, modulus, most_bits)?;
        }
    }
    let numerators =
        residues.iter().map(|row| row.iter().map(|residue| scaled(residue, &denominator)).collect());
    Some(Solution { free: free.to_vec(), numerators: numerators.collect(), denominator })
}

/// By Euclid's algorithm, a d for which d and d `residue` have at most `most_bits` bits together.
fn small_denominator(residue: Integer, modulus: &Integer, most_bits: u32) -> Option<Integer> {
    let (mut r0, mut r1, mut d0, mut d1) = (modulus.clone(), residue.abs(), Integer::new(), Integer::from(1));
    while r1.significant_bits() + d1.significant_bits() > most_bits {
        if r1.is_zero() {
            return None;
        }
        let (quotient, rest) = r0.div_rem(r1.clone());
        let next = d0 + quotient * &d1;
        (r0, r1, d0, d1) = (r1, rest, d1, next);
    }
    Some(d1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hilberts_matrix_is_solved_and_a_wrong_table_is_refused() {
        // The sum of x_j / (i + j) over j is 1, and column 0 stands for 1.
        let n = 30;
        let mut system = System::new(n + 1);
        for i in 0..n {
            assert!(
                system.insert((1..=n).map(|j| (j, (1, i + j).into())).chain([(0, (-1).into())]).collect())
            );
        }
        let mut solution = system.solve(|| ()).unwrap();
        let total: Integer = solution.numerators[1..].iter().map(|row| &row[0]).sum();
        assert_eq!(total, solution.denominator.clone() * (n * n));
        solution.numerators[7][0] += 1;
        assert!(!system.is_solved_by(&solution));
    }
}
