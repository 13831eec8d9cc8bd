//! A matrix of integers. It is held in doubles for as long as they are exact, which is so in most searches.

use crate::numeric::Mag;
use rug::Integer;
use std::ops::{AddAssign, Mul};

#[derive(Clone)]
pub enum Matrix {
    /// Every entry is below 2^53.
    Short(Vec<Vec<f64>>),
    Long(Vec<Vec<Integer>>),
}

impl Matrix {
    pub fn identity(n: usize) -> Self {
        Self::Short((0..n).map(|i| (0..n).map(|j| f64::from(i == j)).collect()).collect())
    }

    fn count(&self) -> usize {
        match self {
            Self::Short(rows) => rows.len(),
            Self::Long(rows) => rows.len(),
        }
    }

    /// Bits of the longest entry.
    pub fn height(&self) -> u32 {
        match self {
            Self::Short(rows) => {
                let largest = rows.iter().flatten().map(|entry| entry.abs().to_bits()).max().unwrap_or(0);
                u64::BITS - (f64::from_bits(largest) as u64).leading_zeros()
            }
            Self::Long(rows) => rows.iter().flatten().map(Integer::significant_bits).max().unwrap_or(0),
        }
    }

    pub fn row(&self, i: usize) -> Vec<Integer> {
        match self {
            Self::Short(rows) => rows[i].iter().map(|&entry| (entry as i64).into()).collect(),
            Self::Long(rows) => rows[i].clone(),
        }
    }

    fn rows(&self) -> Vec<Vec<Integer>> {
        (0..self.count()).map(|i| self.row(i)).collect()
    }

    /// A bound of row i times a vector whose entries have these bounds.
    pub fn bound(&self, i: usize, sizes: &[Mag]) -> Mag {
        match self {
            Self::Short(rows) => {
                rows[i].iter().zip(sizes).map(|(&entry, &size)| Mag::new(entry, 0) * size).sum()
            }
            Self::Long(rows) => {
                rows[i].iter().zip(sizes).map(|(entry, &size)| Mag::of_integer(entry) * size).sum()
            }
        }
    }

    /// A copy of some rows.
    pub fn part(&self, chosen: &[usize]) -> Self {
        match self {
            Self::Short(rows) => Self::Short(chosen.iter().map(|&i| rows[i].clone()).collect()),
            Self::Long(rows) => Self::Long(chosen.iter().map(|&i| rows[i].clone()).collect()),
        }
    }

    /// Puts back the rows that [`Self::part`] took.
    pub fn replace(&mut self, chosen: &[usize], part: Self) {
        match (&mut *self, part) {
            (Self::Short(rows), Self::Short(part)) => {
                chosen.iter().zip(part).for_each(|(&i, row)| rows[i] = row)
            }
            (_, part) => {
                let mut rows = self.rows();
                chosen.iter().zip(part.rows()).for_each(|(&i, row)| rows[i] = row);
                *self = Self::Long(rows);
            }
        }
    }

    pub fn times_vector(&self, vector: &[Integer]) -> Vec<Integer> {
        let short = |row: &Vec<f64>| {
            row.iter().zip(vector).fold(Integer::new(), |sum, (&entry, other)| sum + other * entry as i64)
        };
        match self {
            Self::Short(rows) => rows.iter().map(short).collect(),
            Self::Long(rows) => rows.iter().map(|row| Integer::dot(row.iter().zip(vector)).into()).collect(),
        }
    }

    /// The product, in the quickest type that holds every partial sum exactly.
    pub fn times(&self, other: &Self) -> Self {
        let bits = self.height() + other.height() + other.count().ilog2() + 1;
        match (self, other) {
            (Self::Short(left), Self::Short(right)) if bits <= 53 => Self::Short(product(left, right)),
            _ if bits <= 127 => Self::of_words(product(&self.in_words(), &other.in_words())),
            _ => {
                let right = other.rows();
                let entry = |row: &[Integer], j: usize| {
                    Integer::dot(row.iter().zip(right.iter().map(|old| &old[j]))).into()
                };
                Self::Long(
                    self.rows()
                        .iter()
                        .map(|row| (0..right[0].len()).map(|j| entry(row, j)).collect())
                        .collect(),
                )
            }
        }
    }

    fn in_words(&self) -> Vec<Vec<i128>> {
        match self {
            Self::Short(rows) => each(rows, |&entry| (entry as i64).into()),
            Self::Long(rows) => each(rows, Integer::to_i128_wrapping),
        }
    }

    fn of_words(rows: Vec<Vec<i128>>) -> Self {
        match rows.iter().flatten().all(|entry| entry.abs() < 1 << 53) {
            true => Self::Short(each(&rows, |&entry| entry as i64 as f64)),
            false => Self::Long(each(&rows, |&entry| entry.into())),
        }
    }
}

#[inline(always)]
pub fn each<T, U>(rows: &[Vec<T>], change: impl Fn(&T) -> U) -> Vec<Vec<U>> {
    rows.iter().map(|row| row.iter().map(&change).collect()).collect()
}

fn product<T>(left: &[Vec<T>], right: &[Vec<T>]) -> Vec<Vec<T>>
where
    T: Copy + Default + AddAssign + Mul<Output = T>,
{
    let row = |factors: &Vec<T>| {
        let mut sums = vec![T::default(); right[0].len()];
        for (&factor, other) in factors.iter().zip(right) {
            sums.iter_mut().zip(other).for_each(|(sum, &entry)| *sum += factor * entry);
        }
        sums
    };
    left.iter().map(row).collect()
}
