//! From the solution modulo P to that over Q (Dixon, Numer. Math. 40).
//!
//! If A x = r modulo P, then r' = (r - A x)/P is whole, and the solution for r is x + P times that for r'.
//! The kept rows are independent modulo P, and so over Q. A table that satisfies them exactly is their one solution.

use super::elimination::{BATCH, Elimination};
use super::lanes::{self, Lanes, P, WIDTH, ZERO};
use super::row::Row;
use crate::algebra::linear::{Solution, reconstruct};
use crate::base::error::{Error, Result};
use crate::base::parallel::on_plain_threads;
use rug::Integer;

/// Enough for numerators and denominators of 7,000 bits.
const MOST_DIGITS: usize = 500;

/// For each column, or its row, an integer for each free column.
type Matrix = Vec<Vec<Integer>>;

impl Elimination {
    /// Every column in terms of the first ones in `preferred` that are independent. `on_digit` is called after each digit in base P.
    pub fn solution(mut self, preferred: &[usize], on_digit: impl Fn()) -> Result<Solution> {
        let (free, places) = self.pin(preferred);
        let mut right: Matrix = vec![vec![Integer::new(); free.len()]; self.rows.len()];
        let (mut residues, mut modulus) = (right.clone(), Integer::from(1));
        places.iter().enumerate().for_each(|(j, &place)| right[place][j] = 1.into());
        for _ in 0..MOST_DIGITS {
            self.lift(&mut right, &mut residues, &modulus);
            modulus *= P;
            let solution = reconstruct(&residues, &modulus, &free);
            if let Some(solution) = solution.filter(|solution| self.certifies(solution, &places)) {
                return Ok(solution);
            }
            on_digit();
        }
        Err(Error::Internal("a linear system has no solution that could be certified".into()))
    }

    /// Completes the system by rows that give single columns a value. This returns those columns, and the places of their rows.
    fn pin(&mut self, preferred: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let mut pinned = Vec::new();
        for some in preferred.chunks(BATCH) {
            if self.free_count() > 0 {
                let places =
                    self.insert(some.iter().map(|&column| Row::new(vec![(column, 1.into())])).collect());
                pinned.extend(some.iter().zip(places).filter_map(|(&column, place)| Some((column, place?))));
            }
        }
        self.catch_up();
        pinned.into_iter().unzip()
    }

    /// Adds the next digit to `residues`, and leaves the right sides for the one after it.
    fn lift(&self, right: &mut Matrix, residues: &mut Matrix, modulus: &Integer) {
        let count = right.first().map_or(0, Vec::len);
        for first in (0..count).step_by(WIDTH) {
            let residue = |n: Option<&Integer>| n.map_or(0, |n| n.mod_u(P as u32) as i32);
            let sides: Vec<Lanes> =
                right.iter().map(|row| std::array::from_fn(|j| residue(row.get(first + j)))).collect();
            // With digits from 0 up, those of a free column are zero after the first.
            let digits: Vec<Lanes> =
                self.solve(&sides).into_iter().map(|x| x.map(|x| x.rem_euclid(P))).collect();
            let each = right.chunks_mut(BATCH).zip(residues.chunks_mut(BATCH)).enumerate();
            on_plain_threads(self.threads, each, |(i, (right, residues))| {
                for (column, (right, residues)) in (i * BATCH..).zip(right.iter_mut().zip(residues)) {
                    residues[first..]
                        .iter_mut()
                        .zip(digits[column])
                        .for_each(|(sum, digit)| *sum += modulus * digit);
                    self.rows[column].iter().for_each(|row| take_off(&mut right[first..], row, &digits));
                }
            });
        }
    }

    /// The certificate, in integers. The rows at `places` are those that pin the free columns.
    fn certifies(&self, Solution { free, denominator, numerators }: &Solution, places: &[usize]) -> bool {
        let is_unit = |(j, &column): (usize, &usize)| {
            numerators[column]
                .iter()
                .enumerate()
                .all(|(i, n)| if i == j { n == denominator } else { n.is_zero() })
        };
        let holds = |(place, row): (usize, &Option<Row>)| {
            places.contains(&place) || row.as_ref().is_some_and(|row| row.holds_for(numerators))
        };
        free.iter().enumerate().all(is_unit)
            && !on_plain_threads(self.threads, self.rows.iter().enumerate(), holds).contains(&false)
    }
}

/// r becomes (r - A x)/P, in one row.
fn take_off(right: &mut [Integer], row: &Row, digits: &[Lanes]) {
    for (column, c) in row.excess.iter().filter(|(column, _)| digits[*column as usize] != ZERO) {
        let entries = right.iter_mut().zip(digits[*column as usize]);
        entries.filter(|(_, digit)| *digit != 0).for_each(|(r, digit)| *r -= c * digit);
    }
    for (r, sum) in right.iter_mut().zip(lanes::exact_sum(&row.terms, digits)) {
        *r -= sum;
        r.div_exact_u_mut(P as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::System;
    use rug::Rational;

    /// The other path shares only the reconstruction of fractions.
    #[test]
    fn random_systems_have_the_solution_of_the_small_solver() {
        let mut random = fastrand::Rng::with_seed(7);
        for (columns, count, threads) in [(1, 0, 1), (3, 9, 1), (40, 35, 1), (150, 100, 3), (200, 190, 2)] {
            let mut term = |_| {
                (
                    random.usize(..columns),
                    Rational::from((random.i64(..) >> random.u32(20..63), random.u8(1..4))),
                )
            };
            let mut all: Vec<Vec<_>> = (0..count).map(|_| (0..4).map(&mut term).collect()).collect();
            all.extend(all.first().cloned());
            let mut small = System::new(columns);
            all.iter().for_each(|row| _ = small.insert(row.clone()));
            let expected = small.solve(|| ()).unwrap();

            let (mut large, mut others) =
                Elimination::new(columns, all.into_iter().map(Row::new).collect(), threads);
            while !others.is_empty() {
                large.insert(others.split_off(others.len().saturating_sub(BATCH)));
            }
            let mut free = expected.free.clone();
            free.sort();
            let found = large.solution(&Vec::from_iter(0..columns), || ()).unwrap();
            assert_eq!((&found.free, &found.denominator), (&free, &expected.denominator));
            for (j, column) in expected.free.iter().enumerate() {
                let own = free.binary_search(column).unwrap();
                assert!(found.numerators.iter().zip(&expected.numerators).all(|(a, b)| a[own] == b[j]));
            }
        }
    }

    #[test]
    fn a_wrong_table_is_not_certified() {
        let rows =
            || [[2, 3, -1], [0, 5, 7]].map(|row| Row::new((0..3).map(|i| (i, row[i].into())).collect()));
        let system = || {
            let (mut system, others) = Elimination::new(3, rows().into(), 1);
            system.insert(others);
            system
        };
        let (solution, mut pinned) = (system().solution(&[0, 1, 2], || ()).unwrap(), system());
        let places = pinned.pin(&[0, 1, 2]).1;
        assert!(pinned.certifies(&solution, &places));
        for column in 0..3 {
            let mut wrong = solution.clone();
            wrong.numerators[column][0] += P;
            assert!(!pinned.certifies(&wrong, &places));
        }
    }
}
