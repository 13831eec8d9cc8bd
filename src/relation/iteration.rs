//! The multipair iteration, on copies of y and H at a working precision.

use super::scalar::Scalar;
use std::collections::VecDeque;

pub struct State<T> {
    y: Vec<T>,
    h: Vec<Vec<T>>,
    /// The row operations so far, starting from the identity.
    pub b: Vec<Vec<T>>,
    /// The row operations on H, applied to the first y. The errors of H grow as this does.
    wear: Vec<T>,
    prec: u32,
    /// sqrt(4/3)^i.
    weights: Vec<T>,
    recent: VecDeque<Vec<T>>,
    ranking: Vec<(T, usize)>,
}

impl<T: Scalar> State<T> {
    /// The largest entry of `y` must be about 1.
    #[inline(always)]
    pub fn new(y: Vec<T>, h: Vec<Vec<T>>, prec: u32) -> Self {
        let n = y.len();
        let b = (0..n).map(|i| (0..n).map(|j| T::of(f64::from(i == j), prec)).collect()).collect();
        let gamma = T::of(4.0, prec).over(&T::of(3.0, prec)).sqrt();
        let weights =
            std::iter::successors(Some(gamma.clone()), |power| Some(power.times(&gamma))).take(n).collect();
        Self { wear: y.clone(), y, h, b, prec, weights, recent: VecDeque::new(), ranking: Vec::new() }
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
        let (mut backup, mut saved, mut size) = (self.b.clone(), 0, 0.0);
        for done in 0..most {
            // B seldom grows by so much in one iteration.
            if done == 1 || size > f64::from(self.prec) - 20.0 {
                backup.clone_from(&self.b);
                saved = done;
            }
            self.exchange();
            self.reduce();
            size = T::largest(&self.b);
            if size > f64::from(self.prec - 3) {
                self.b = backup;
                return saved;
            }
            let is_spent = least_or_most(self.y.iter().map(T::abs), false) < noise + size
                || T::largest(std::slice::from_ref(&self.wear)) > f64::from(self.prec - 3);
            if is_spent || self.norm_bound() > goal {
                return done + 1;
            }
        }
        most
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

        self.ranking.clear();
        self.ranking.extend((0..n - 1).map(|i| (self.h[i][i].abs().times(&self.weights[i]), i)));
        // NaN, from a breakdown of the doubles, has no rank.
        self.ranking.retain(|(size, _)| size.partial_cmp(size).is_some());
        self.ranking.sort_unstable_by(|a, b| b.0.order(&a.0).then(b.1.cmp(&a.1)));
        let mut taken = vec![false; n];
        for &(_, i) in &self.ranking {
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
            let ((h_above, h_rest), (b_above, b_rest)) = (self.h.split_at_mut(i), self.b.split_at_mut(i));
            let (y_above, y_rest) = self.y.split_at_mut(i);
            let (wear_above, wear_rest) = self.wear.split_at_mut(i);
            let row = &mut h_rest[0];
            for j in (0..i).rev() {
                if let Some(t) = row[j].times(&inverses[j]).nearest() {
                    T::add_multiple(&mut row[..=j], &t.negated(), &h_above[j][..=j]);
                    T::add_multiple(&mut b_above[j], &t, &b_rest[0]);
                    y_above[j].add_product(&t, &y_rest[0]);
                    wear_rest[0].add_product(&t.negated(), &wear_above[j]);
                }
            }
        }
    }
}

/// log2 of the least or the greatest of some non-negative numbers.
#[inline(always)]
fn least_or_most<T: Scalar>(values: impl Iterator<Item = T>, most: bool) -> f64 {
    values
        .reduce(|best, value| if (value > best) == most { value } else { best })
        .map_or(0.0, |best| best.log2())
}
