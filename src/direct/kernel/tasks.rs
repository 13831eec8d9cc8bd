//! One pass over a block, for several tasks that share its terms.

use super::digits::{Arithmetic, WAYS};
use super::grid::{BATCH, Grid};
use super::plan::{Plan, best_run};
use super::products;
use super::quotients::{Denominator, Quotients};
use super::runs::Runs;
use super::terms::Terms;
use crate::direct::moments::{Accuracy, count};
use crate::direct::walk::product_bound;
use crate::numeric::Ball;
use crate::series::Product;
use pulp::{Simd, WithSimd};
use std::ops::Range;

pub struct Task<'a> {
    pub product: &'a Product,
    pub goal: Goal,
}

pub enum Goal {
    Moments(Accuracy),
    /// The sum over this denominator, to this many bits.
    Sum(Denominator, u32),
}

impl Task<'_> {
    fn bits(&self) -> u32 {
        let (Goal::Moments(Accuracy { bits, .. }) | Goal::Sum(_, bits)) = self.goal;
        bits
    }

    /// The cost of a term once it is formed, in products of two digits.
    pub fn cost(&self, block: &Range<i64>) -> f64 {
        match &self.goal {
            Goal::Moments(accuracy) => best_run(self.product, block, *accuracy).1,
            Goal::Sum(denominator, bits) => denominator.cost(*bits),
        }
    }
}

/// The cost of forming a term for all tasks.
pub fn shared_cost(tasks: &[Task]) -> f64 {
    let recipes = products::recipes(tasks.iter().map(|task| &task.product.harmonics));
    products::cost(&recipes, tasks.iter().map(Task::bits).max().unwrap_or(0))
}

/// The tasks of a block that starts at 4096 or later. There must be some.
pub struct Pass<'a>(pub &'a Range<i64>, pub &'a [Task<'a>]);

enum Worker<S: Simd> {
    Runs(Box<Runs<S>>),
    Quotients(Box<Quotients<S>>),
}

impl Pass<'_> {
    fn grid(&self, lanes: usize) -> Grid {
        let Self(block, tasks) = self;
        let run = |task: &Task| match task.goal {
            Goal::Moments(accuracy) => Some(best_run(task.product, block, accuracy).0),
            Goal::Sum(..) => None,
        };
        let whole = tasks.iter().map(|task| product_bound(task.product, 2 * block.end).log2() as u32).max();
        let length = tasks.iter().map(Task::bits).max().unwrap_or(0) + whole.unwrap_or(0) + 60;
        Grid::new(block, lanes, tasks.iter().filter_map(run).min().unwrap_or(usize::MAX), length)
    }
}

impl WithSimd for Pass<'_> {
    type Output = Vec<Vec<Ball>>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (grid, tasks) = (self.grid(S::F64_LANES), self.1);
        let (math, products) =
            (Arithmetic::new(simd, grid.bits), Vec::from_iter(tasks.iter().map(|task| task.product)));
        let lowest = tasks.iter().map(|task| grid.place_below(-f64::from(task.bits()))).fold(-1, i32::min);
        let end = products.iter().map(|product| grid.place_above(grid.bound(product))).fold(1, i32::max);
        let (mut terms, mut workers) = (Terms::new(math, &grid, &products, lowest..end), Vec::new());
        for Task { product, goal } in tasks {
            workers.push(match goal {
                Goal::Moments(accuracy) => {
                    let plan = Plan::new(&grid, product, *accuracy, count(product, &grid.block, *accuracy));
                    Worker::Runs(Box::new(Runs::new(math, plan, &terms, product)))
                }
                Goal::Sum(denominator, _) => {
                    Worker::Quotients(Box::new(Quotients::new(math, &grid, &terms, product, denominator)))
                }
            });
        }
        for _ in 0..grid.rounds {
            let mut last = math.zero;
            for way in 0..WAYS {
                for first in (0..grid.run).step_by(WAYS) {
                    terms.advance();
                    for worker in &mut workers {
                        match worker {
                            Worker::Runs(runs) => runs.add(&terms, first % BATCH),
                            Worker::Quotients(quotients) => quotients.add(&terms),
                        }
                    }
                }
                last[way] = terms.k[WAYS - 1];
                for worker in &mut workers {
                    let Worker::Runs(runs) = worker else { continue };
                    runs.end_run(way);
                    if way + 1 == WAYS {
                        runs.end_round(last);
                    }
                }
            }
        }
        let result = |worker| match worker {
            Worker::Runs(runs) => Runs::<S>::moments(&runs),
            Worker::Quotients(mut quotients) => vec![Quotients::<S>::sum(&mut quotients)],
        };
        workers.into_iter().map(result).collect()
    }
}
