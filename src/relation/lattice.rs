//! The exact state of a search: the integer matrix B, and y = B x in fixed point.

use crate::numeric::Mag;
use rug::{Assign, Integer};

pub struct Lattice {
    pub b: Vec<Vec<Integer>>,
    pub y: Vec<Integer>,
}

fn longest(matrix: &[Vec<Integer>]) -> u32 {
    matrix.iter().flatten().map(Integer::significant_bits).max().unwrap_or(0)
}

impl Lattice {
    pub fn new(x: &[Integer]) -> Self {
        let row = |i| (0..x.len()).map(|j| Integer::from(i == j)).collect();
        Self { b: (0..x.len()).map(row).collect(), y: x.to_vec() }
    }

    /// Bits of the longest entry of B.
    pub fn height(&self) -> u32 {
        longest(&self.b)
    }

    /// Bits of the shortest and of the longest y.
    pub fn y_range(&self) -> (u32, u32) {
        let sizes = || self.y.iter().map(Integer::significant_bits);
        (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0))
    }

    /// How far y_i can be from its true value, given the errors of x.
    pub fn noise(&self, i: usize, errors: &[Mag]) -> Mag {
        self.b[i].iter().zip(errors).map(|(entry, &error)| Mag::of_integer(entry) * error).sum()
    }

    /// A copy of some rows.
    pub fn part(&self, rows: &[usize]) -> Self {
        Self {
            b: rows.iter().map(|&i| self.b[i].clone()).collect(),
            y: rows.iter().map(|&i| self.y[i].clone()).collect(),
        }
    }

    /// Puts back the rows that [`Self::part`] took.
    pub fn replace(&mut self, rows: &[usize], part: Self) {
        for ((&i, b), y) in rows.iter().zip(part.b).zip(part.y) {
            (self.b[i], self.y[i]) = (b, y);
        }
    }

    /// Applies the row operations `step` to B and y.
    pub fn update(&mut self, step: &[Vec<Integer>]) {
        let n = self.b[0].len();
        self.y = step.iter().map(|row| Integer::dot(row.iter().zip(&self.y)).into()).collect();
        let (own, other) = (self.height(), longest(step));
        let total = own + other + n.ilog2() + 1;
        if total <= 53 {
            self.update_in::<f64>(step, |entry| entry.to_f64(), |entry, sum| entry.assign(sum as i64));
        } else if total <= 127 {
            self.update_in::<i128>(step, Integer::to_i128_wrapping, |entry, sum| entry.assign(sum));
        } else {
            let entry = |row: &[Integer], j: usize| {
                Integer::dot(row.iter().zip(self.b.iter().map(|old| &old[j]))).into()
            };
            self.b = step.iter().map(|row| (0..n).map(|j| entry(row, j)).collect()).collect();
        }
    }

    /// The product in a machine type that holds every partial sum exactly.
    fn update_in<T>(
        &mut self,
        step: &[Vec<Integer>],
        read: impl Fn(&Integer) -> T,
        write: impl Fn(&mut Integer, T),
    ) where
        T: Copy + Default + std::ops::AddAssign + std::ops::Mul<Output = T>,
    {
        let old: Vec<Vec<T>> = self.b.iter().map(|row| row.iter().map(&read).collect()).collect();
        for (row, factors) in self.b.iter_mut().zip(step) {
            let mut sums = vec![T::default(); row.len()];
            for (factor, old_row) in factors.iter().zip(&old).filter(|(factor, _)| !factor.is_zero()) {
                let factor = read(factor);
                sums.iter_mut().zip(old_row).for_each(|(sum, &entry)| *sum += factor * entry);
            }
            row.iter_mut().zip(sums).for_each(|(entry, sum)| write(entry, sum));
        }
    }
}
