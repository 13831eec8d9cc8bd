//! The exact state of a search: the integer matrix B, and y = B x in fixed point.

use super::matrix::Matrix;
use crate::numeric::Mag;
use rug::Integer;

pub struct Lattice {
    pub b: Matrix,
    pub y: Vec<Integer>,
}

impl Lattice {
    pub fn new(x: &[Integer]) -> Self {
        Self { b: Matrix::identity(x.len()), y: x.to_vec() }
    }

    /// Bits of the shortest and of the longest y.
    pub fn y_range(&self) -> (u32, u32) {
        let sizes = || self.y.iter().map(Integer::significant_bits);
        (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0))
    }

    /// How far y_i can be from its true value, given the errors of x.
    pub fn noise(&self, i: usize, errors: &[Mag]) -> Mag {
        self.b.bound(i, errors)
    }

    /// A copy of some rows.
    pub fn part(&self, rows: &[usize]) -> Self {
        Self { b: self.b.part(rows), y: rows.iter().map(|&i| self.y[i].clone()).collect() }
    }

    /// Puts back the rows that [`Self::part`] took.
    pub fn replace(&mut self, rows: &[usize], part: Self) {
        self.b.replace(rows, part.b);
        rows.iter().zip(part.y).for_each(|(&i, y)| self.y[i] = y);
    }

    /// Applies the row operations `step` to B and y.
    pub fn update(&mut self, step: &Matrix) {
        *self = Self { b: step.times(&self.b), y: step.times_vector(&self.y) };
    }
}
