//! The multipair iteration, on copies of y and H at a working precision.

use super::matrix::Matrix;
use super::scalar::{Scalar, WIDTH};
use std::collections::VecDeque;

/// The most light iterations between two full ones. With many more, the entries that they leave unreduced spoil H.
const LIGHT_ITERATIONS: u64 = 4;
/// The bits by which they may let B grow, and which they keep between y and its error.
const LIGHT_GROWTH: f64 = 12.0;
const LIGHT_MARGIN: f64 = 8.0;

pub struct State<T> {
    y: Vec<T>,
    /// The rows of H and B are filled up with zeros to a multiple of [`WIDTH`].
    h: Vec<Vec<T>>,
    /// The row operations so far, starting from the identity.
    b: Vec<Vec<T>>,
    /// The row operations on H, applied to the first y. The errors of H grow as this does.
    wear: Vec<T>,
    prec: u32,
    /// sqrt(4/3)^i.
    weights: Vec<T>,
    recent: VecDeque<Vec<T>>,
}

impl<T: Scalar> State<T> {
    /// The largest entry of `y` must be about 1.
    #[inline(always)]
    pub fn new(y: Vec<T>, mut h: Vec<Vec<T>>, prec: u32) -> Self {
        let n = y.len();
        let length = n.next_multiple_of(WIDTH);
        h.iter_mut().for_each(|row| row.resize(length, T::of(0.0, prec)));
        let b = (0..n).map(|i| (0..length).map(|j| T::of(f64::from(i == j), prec)).collect()).collect();
        let gamma = T::of(4.0, prec).over(&T::of(3.0, prec)).sqrt();
        let weights =
            std::iter::successors(Some(gamma.clone()), |power| Some(power.times(&gamma))).take(n).collect();
        Self { wear: y.clone(), y, h, b, prec, weights, recent: VecDeque::new() }
    }

    /// The row operations.
    pub fn into_step(mut self) -> Matrix {
        self.b.iter_mut().for_each(|row| row.truncate(self.y.len()));
        T::integers(self.b)
    }

    /// log2 of 1 / max |H_jj|, below which no relation has its norm.
    #[inline(always)]
    pub fn norm_bound(&self) -> f64 {
        -least_or_most(self.h.iter().zip(0..self.y.len() - 1).map(|(row, j)| row[j].abs()), true)
    }

    /// Iterates until some |y_j| is down to the error 2^`noise` times the size of B, until B or the errors of H
    /// would outgrow the precision, until the norm bound passes `goal`, or `most` times. Returns the count.
    #[inline(always)]
    pub fn run(&mut self, noise: f64, goal: f64, most: u64) -> u64 {
        let most = most.min(1000 + 100 * u64::from(self.prec) * self.y.len() as u64);
        let (mut backup, mut saved, mut done, mut size) = (self.b.clone(), 0, 0, 0.0);
        while done < most {
            // In floats, B seldom grows by 20 bits in one iteration.
            if T::HAS_LIGHT_ITERATIONS || done == 1 || size > f64::from(self.prec) - 20.0 {
                backup.clone_from(&self.b);
                saved = done;
            }
            if T::HAS_LIGHT_ITERATIONS && done > 0 && size + LIGHT_GROWTH < f64::from(self.prec) - 20.0 {
                done += self.run_lightly(noise + size + LIGHT_MARGIN);
            }
            self.exchange();
            self.reduce();
            done += 1;
            size = T::largest(&self.b);
            if size > f64::from(self.prec - 3) {
                self.b = backup;
                return saved;
            }
            let is_spent = least_or_most(self.y.iter().map(T::abs), false) < noise + size
                || T::largest(std::slice::from_ref(&self.wear)) > f64::from(self.prec - 3);
            if is_spent || self.norm_bound() > goal {
                break;
            }
        }
        done
    }

    /// Iterations that reduce only the first subdiagonal of H, which is all that the exchanges depend on.
    /// They stop if some |y_j| falls to 2^`least`. Returns the count.
    #[inline(always)]
    fn run_lightly(&mut self, least: f64) -> u64 {
        let [least, most_growth, one] = [least.exp2(), LIGHT_GROWTH.exp2(), 1.0].map(|x| T::of(x, self.prec));
        let (mut growth, mut done) = (one.clone(), 0);
        while done < LIGHT_ITERATIONS && growth < most_growth && self.y.iter().all(|y| y.abs() > least) {
            self.exchange();
            let mut largest = one.clone();
            for i in 1..self.y.len() {
                if let Some(t) = self.h[i][i - 1].over(&self.h[i - 1][i - 1]).nearest() {
                    self.subtract(i, &t, i - 1);
                    largest = if t.abs() > largest { t.abs() } else { largest };
                }
            }
            growth.add_product(&largest, &growth.clone());
            done += 1;
        }
        done
    }

    /// The i in order of falling sqrt(4/3)^i |H_ii|. Counting the larger ones takes no branch, and so beats a sort.
    #[inline(always)]
    fn ranking(&self) -> Vec<usize> {
        let zero = T::of(0.0, self.prec);
        let size = |i: usize| {
            let own = self.h[i][i].abs().times(&self.weights[i]);
            // NaN, from a breakdown of the doubles, comes last.
            if own > zero { own } else { zero.clone() }
        };
        let sizes: Vec<T> = (0..self.y.len() - 1).map(size).collect();
        let mut ranking = vec![0; sizes.len()];
        for (i, own) in sizes.iter().enumerate() {
            let earlier = sizes[..i].iter().filter(|other| *other > own).count();
            ranking[earlier + sizes[i + 1..].iter().filter(|other| *other >= own).count()] = i;
        }
        ranking
    }

    /// Swaps disjoint pairs of rows, best first, and rotates away the corners of H.
    #[inline(always)]
    fn exchange(&mut self) {
        let n = self.y.len();
        // A repeated y means a cycle, which a single pair breaks.
        let mut pairs = if self.recent.contains(&self.y) { 1 } else { (0.4 * n as f64).round() as usize };
        let mut slot =
            if self.recent.len() == 8 { self.recent.pop_front().unwrap_or_default() } else { Vec::new() };
        slot.clone_from(&self.y);
        self.recent.push_back(slot);

        let mut taken = vec![false; n];
        for i in self.ranking() {
            if pairs == 0 || taken[i] || taken[i + 1] {
                continue;
            }
            (taken[i], taken[i + 1], pairs) = (true, true, pairs - 1);
            self.y.swap(i, i + 1);
            self.b.swap(i, i + 1);
            self.h.swap(i, i + 1);
            self.wear.swap(i, i + 1);
            if i + 2 < n {
                let corner = &self.h[i][i..i + 2];
                let mut square = corner[0].times(&corner[0]);
                square.add_product(&corner[1], &corner[1]);
                let length = square.sqrt();
                let (cos, sin) = (corner[0].over(&length), corner[1].over(&length));
                let minus_sin = sin.negated();
                for row in &mut self.h[i..] {
                    let (mut left, mut right) = (row[i].times(&cos), row[i + 1].times(&cos));
                    left.add_product(&sin, &row[i + 1]);
                    right.add_product(&minus_sin, &row[i]);
                    (row[i], row[i + 1]) = (left, right);
                }
                self.h[i][i + 1] = T::of(0.0, self.prec);
            }
        }
    }

    /// Reduces each row of H by the rows above it. The multipliers are those of the
    /// published order, one subdiagonal after another; most are zero and cost nothing.
    #[inline(always)]
    fn reduce(&mut self) {
        let n = self.y.len();
        let one = T::of(1.0, self.prec);
        let inverses: Vec<T> = (0..n - 1).map(|j| one.over(&self.h[j][j])).collect();
        for i in 1..n {
            for j in (0..i).rev() {
                if let Some(t) = self.h[i][j].times(&inverses[j]).nearest() {
                    self.subtract(i, &t, j);
                }
            }
        }
    }

    /// Takes t times row j of H from the later row i. B and y get the dual operation.
    #[inline(always)]
    fn subtract(&mut self, i: usize, t: &T, j: usize) {
        let ((h_above, h_rest), (b_above, b_rest)) = (self.h.split_at_mut(i), self.b.split_at_mut(i));
        let length = (j + 1).next_multiple_of(WIDTH);
        T::add_filled(&mut h_rest[0][..length], &t.negated(), &h_above[j][..length]);
        T::add_filled(&mut b_above[j], t, &b_rest[0]);
        let (y, wear) = (self.y[i].clone(), self.wear[j].clone());
        self.y[j].add_product(t, &y);
        self.wear[i].add_product(&t.negated(), &wear);
    }
}

/// log2 of the least or the greatest of some non-negative numbers.
#[inline(always)]
fn least_or_most<T: Scalar>(values: impl Iterator<Item = T>, most: bool) -> f64 {
    values
        .reduce(|best, value| if (value > best) == most { value } else { best })
        .map_or(0.0, |best| best.log2())
}
