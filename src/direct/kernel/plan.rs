//! The length of the runs, the digits that each number needs, and the error that results.
//!
//! The lowest digits are chosen by estimates. The highest digits and the errors follow from bounds.

use super::digits::WAYS;
use super::grid::{BATCH, Grid};
use crate::direct::moments::Accuracy;
use crate::direct::walk::product_bound;
use crate::numeric::Mag;
use crate::series::Product;
use std::ops::Range;

/// The most digits in all levels, which keeps them in the cache.
const MOST_DIGITS: f64 = 60_000.0;
/// What the digits that a level drops are worth, in bits over its lowest: they grow through a batch.
const DROPPED: i64 = BATCH as i64 + 2;

pub type Places = Range<i32>;

pub struct Plan {
    pub grid: Grid,
    /// A bound of the terms.
    bound: Mag,
    /// The places of each running sum; both ends rise with the level. The terms have those of level 0.
    pub levels: Vec<Places>,
    /// Those of n(0,i), and those that n(j,i) has for any j.
    pub scaled: Vec<Places>,
    pub used: Vec<Places>,
    /// `divisions[j-1][i]` has the places that the division for n(j,i) passes.
    pub divisions: Vec<Vec<Places>>,
    /// All places of any n(j,i).
    pub span: Places,
    /// For each j from 1, the error of S_j if the terms are exact.
    run_errors: Vec<Mag>,
}

/// The best length of a run, and the cost of a term then, in products of two digits.
pub fn best_run(product: &Product, block: &Range<i64>, accuracy: Accuracy) -> (usize, f64) {
    let bits = f64::from(accuracy.bits) + product_bound(product, block.end).log2();
    let (least, digits) = (block.start as f64, bits / 48.0 + 1.0);
    let moments = bits / (least.log2() - f64::from(accuracy.reach));
    let cost = |run: usize| {
        let levels = (bits / (least / run as f64).log2()).min(run as f64);
        let sums = levels * (digits / 2.0 + 2.0) * 0.4;
        let quotients = levels * (moments * (digits / 6.0 + 1.5) * 3.0 + digits * digits / 4.0);
        (run, sums + quotients / run as f64, levels * digits * 2.0)
    };
    let runs = (1..16).map(|bit| BATCH << bit).take_while(|&run| 8 * run as i64 <= block.start);
    let fitting = runs.map(cost).filter(|(.., size)| *size <= MOST_DIGITS).chain([cost(BATCH)]);
    fitting.map(|(run, cost, _)| (run, cost)).min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((BATCH, 0.0))
}

impl Plan {
    /// For `count` moments of a block that starts at 4096 or later.
    pub fn new(grid: &Grid, product: &Product, accuracy: Accuracy, count: usize) -> Self {
        let [levels, scaled, used] = Default::default();
        let (bound, divisions, run_errors) = (grid.bound(product), Vec::new(), Vec::new());
        let mut plan =
            Self { grid: grid.clone(), bound, levels, scaled, used, divisions, span: 0..0, run_errors };
        let errors = plan.choose_levels(accuracy);
        plan.choose_divisions(accuracy, count, errors);
        let runs = Mag::of((grid.rounds * grid.lanes * WAYS) as f64);
        plan.run_errors.iter_mut().for_each(|error| *error = *error * runs);
        plan
    }

    /// log2 of the error that n(j,i) may have.
    fn allowed(&self, accuracy: Accuracy, j: usize, i: usize) -> f64 {
        let nearest =
            self.grid.block.start as f64 - f64::from(accuracy.reach).exp2().max(self.grid.run as f64);
        let own = (self.grid.run as f64).log2() - 6.0 + i as f64 * nearest.log2();
        own - f64::from(accuracy.bits) - j as f64 * f64::from(accuracy.reach)
    }

    /// For each i, a bound of n(0,i): the terms' times run (run-1) ... (run-i) / (i+1). It is zero from i = run on.
    fn sizes(&self) -> impl Iterator<Item = Mag> + use<> {
        let run = self.grid.run;
        (0..=run).scan(self.bound, move |product, i| {
            *product = *product * Mag::of((run - i) as f64);
            Some(product.over(Mag::new(i as f64 + 1.0, 0)))
        })
    }

    /// Returns the error of each n(0,i), against the exact sums of the computed terms.
    fn choose_levels(&mut self, accuracy: Accuracy) -> Vec<Mag> {
        // An error in S_0 shrinks by k on its way to S_1.
        let slack = (self.grid.block.start as f64).log2() - f64::from(accuracy.reach) - 1.0;
        let (mut factorial, mut errors) = (Mag::ONE, Vec::new());
        // C(run, i+1), and what a step of each level drops.
        let (mut binomials, mut dropped) = (Vec::<Mag>::new(), Vec::<Mag>::new());
        let mut below_factorial = rug::Integer::from(1);
        for (i, size) in self.sizes().enumerate() {
            let allowed = self.allowed(accuracy, 0, i) + slack;
            if i > 0 && (size.is_zero() || size.log2() < allowed) {
                break;
            }
            factorial = factorial * Mag::of(i.max(1) as f64);
            below_factorial *= i.max(1);
            let before = self.levels.last().cloned();
            let wanted = allowed - factorial.log2() - (self.grid.run as f64).log2() - DROPPED as f64;
            let lowest = match &before {
                Some(before) => self.grid.place_below(wanted).clamp(before.start, before.end - 1),
                None => self.grid.place_below(-f64::from(accuracy.bits)),
            };
            let drops = before.as_ref().is_some_and(|before| before.start < lowest);
            dropped.push(if drops { self.grid.unit(lowest).shift(DROPPED) } else { Mag::ZERO });
            let more = binomials.last().copied().unwrap_or(Mag::ONE) * Mag::of((self.grid.run - i) as f64);
            binomials.push(more.over(Mag::new(i as f64 + 1.0, 0)));
            let error: Mag =
                dropped.iter().zip(binomials.iter().rev()).map(|(lost, ways)| *lost * *ways).sum();
            let own = size.over(Mag::below_integer(&below_factorial)) + error;
            // The terms need a digit before the point.
            let end = self.grid.place_above(own).max(before.map_or(1, |before| before.end));
            self.levels.push(lowest..end);
            let first = self.grid.place_below(allowed - 6.0).max(lowest);
            let error = error * factorial + self.grid.unit(first) * Mag::of((end - lowest) as f64);
            self.scaled.push(first..self.grid.place_above(size + error).max(first + 1));
            errors.push(error);
        }
        errors
    }

    fn choose_divisions(&mut self, accuracy: Accuracy, count: usize, mut errors: Vec<Mag>) {
        let least = Mag::new(self.grid.block.start as f64, 0);
        let mut sizes: Vec<Mag> = self.sizes().take(errors.len() + 1).collect();
        // The places at which each n(j,i) may have a digit.
        let mut held = self.scaled.clone();
        self.used = held.clone();
        for j in 1..=count {
            sizes.iter_mut().for_each(|size| *size = size.over(least));
            let matters = |i: &usize| *i == 0 || sizes[*i].log2() > self.allowed(accuracy, j, *i);
            let length = (0..held.len()).take_while(matters).count();
            held.truncate(length);
            // The first level that is left out is all error.
            let (mut error, mut end, mut steps) = (sizes[length], i32::MIN, vec![0..0; length]);
            for i in (0..length).rev() {
                let first = self.grid.place_below(self.allowed(accuracy, j, i)).min(held[i].start);
                steps[i] = first..held[i].end.max(end);
                // Digits of n(j,i+1) below `first` are not read.
                error = (errors[i] + error + self.grid.unit(first)).over(least) + self.grid.unit(first);
                end = self.grid.place_above(sizes[i] + error).clamp(first + 1, steps[i].end);
                (errors[i], held[i]) = (error, first..end);
                self.used[i] = first..self.used[i].end.max(steps[i].end);
            }
            self.run_errors.push(error);
            self.divisions.push(steps);
        }
        let ends = self.used.iter().map(|places| places.end);
        self.span = self.used.iter().map(|places| places.start).min().unwrap_or(0)..ends.max().unwrap_or(0);
    }

    /// The errors of S_1, S_2, ..., if that of each term is at most `of_a_term`.
    pub fn errors(&self, of_a_term: Mag) -> impl Iterator<Item = Mag> {
        let all = of_a_term * Mag::of((self.grid.block.end - self.grid.block.start) as f64);
        self.run_errors.iter().scan(all, |all, own| {
            *all = all.over(Mag::new(self.grid.block.start as f64, 0));
            Some(*all + *own)
        })
    }
}
