//! The blocks of terms of long heads, and the bundles in which the vector kernel takes them.

use super::kernel::{self, Denominator, Goal, Kernel, Task};
use super::moments::{self, ACCURACY_STEP, Accuracy};
use super::{explicit, walk};
use crate::numeric::Ball;
use crate::series::{Harmonic, Product, Summand, Term};
use indexmap::IndexMap;
use rug::Rational;
use std::ops::Range;

/// The most jobs in a bundle. Their running sums must stay in the cache.
const BUNDLE: usize = 12;

/// Of the guard bits of a plan, the lanes can do without these.
const SPARE_BITS: u32 = 16;

/// One block of terms. Its result is a list of balls.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Job {
    Moments(Product, Range<i64>, Accuracy),
    /// A block of one sum, term by term, at this precision.
    Explicit(Summand, Range<i64>, u32),
}

impl Job {
    pub fn block(&self) -> &Range<i64> {
        let (Self::Moments(_, block, _) | Self::Explicit(_, block, _)) = self;
        block
    }

    /// Texts that name all that decides the result: first this job's, then those of jobs
    /// with more digits, whose results would serve as well.
    pub fn keys(&self) -> Vec<String> {
        let Range { start, end } = self.block();
        match self {
            Self::Moments(product, _, Accuracy { bits, reach }) => {
                let name = Summand::single(product.clone(), Rational::from(1).into()).to_expr();
                (0..4)
                    .map(|more| {
                        format!("moments {name:#} {start} {end} {} {reach}", bits + more * ACCURACY_STEP)
                    })
                    .collect()
            }
            Self::Explicit(summand, _, prec) => {
                vec![format!("terms {:#} {start} {end} {prec}", summand.to_expr())]
            }
        }
    }

    /// What the vector kernel has to do for it, if it can.
    fn tasks(&self) -> Option<Vec<Task<'_>>> {
        match self {
            Self::Moments(product, _, accuracy) => {
                Some(vec![Task { product, goal: Goal::Moments(*accuracy) }])
            }
            Self::Explicit(summand, block, prec) => {
                let task = |term: &'_ Term| {
                    Some(Goal::Sum(Denominator::of(&term.rational, block)?, prec - SPARE_BITS))
                };
                let tasks = summand
                    .terms()
                    .iter()
                    .map(|term| Some(Task { product: &term.product, goal: task(term)? }));
                tasks.collect::<Option<Vec<_>>>().filter(|tasks| !tasks.is_empty())
            }
        }
    }

    /// Nanoseconds, roughly, without the part that a bundle shares.
    pub fn cost(&self, kernel: Kernel) -> f64 {
        let each = match (kernel.step_cost().zip(self.tasks()), self) {
            (Some((step, tasks)), _) => step * tasks.iter().map(|task| task.cost(self.block())).sum::<f64>(),
            (None, Self::Moments(product, block, accuracy)) => moments::cost(product, block, *accuracy),
            (None, Self::Explicit(summand, _, prec)) => summand
                .terms()
                .iter()
                .map(|term| walk::cost(&term.product, *prec) + 60.0 + f64::from(*prec) / 16.0)
                .sum(),
        };
        each * (self.block().end - self.block().start) as f64
    }

    fn run_alone(&self) -> Vec<Ball> {
        match self {
            Self::Moments(product, block, accuracy) => moments::by_division(product, block, *accuracy),
            Self::Explicit(summand, block, prec) => vec![explicit::sum(summand, block, *prec)],
        }
    }

    /// Takes the results of its tasks.
    fn result(&self, parts: &mut impl Iterator<Item = Vec<Ball>>) -> Vec<Ball> {
        let Self::Explicit(summand, _, prec) = self else { return parts.next().unwrap_or_default() };
        let scaled =
            |(term, sum): (&Term, Vec<Ball>)| sum[0].with_prec(prec + 32).mul_rational(term.rational.scale());
        vec![explicit::total(summand.terms().iter().zip(parts).map(scaled), *prec)]
    }
}

/// For each job, the number of its bundle. Jobs of one block share their terms if they start with the same harmonic number.
pub fn bundle_numbers<'a>(jobs: impl Iterator<Item = &'a Job>) -> Vec<usize> {
    let (mut open, mut count) = (IndexMap::<(&Range<i64>, Option<Harmonic>), (usize, usize)>::new(), 0);
    let number = |job: &'a Job| {
        let key = job.tasks().map(|tasks| (job.block(), tasks[0].product.harmonics.keys().next().copied()));
        if let Some((number, size)) =
            key.and_then(|key| open.get_mut(&key)).filter(|(_, size)| *size < BUNDLE)
        {
            *size += 1;
            return *number;
        }
        open.extend(key.map(|key| (key, (count, 1))));
        count += 1;
        count - 1
    };
    jobs.map(number).collect()
}

fn all_tasks<'a>(bundle: &[&'a Job]) -> Option<Vec<Task<'a>>> {
    Some(bundle.iter().map(|job| job.tasks()).collect::<Option<Vec<_>>>()?.into_iter().flatten().collect())
}

/// The result of each job of a bundle.
pub fn run(bundle: &[&Job], kernel: Kernel) -> Vec<Vec<Ball>> {
    match all_tasks(bundle).and_then(|tasks| kernel.pass(bundle[0].block(), &tasks)).map(Vec::into_iter) {
        Some(mut parts) => bundle.iter().map(|job| job.result(&mut parts)).collect(),
        None => bundle.iter().map(|job| job.run_alone()).collect(),
    }
}

/// Nanoseconds for a bundle, roughly.
pub fn cost(bundle: &[&Job], kernel: Kernel) -> f64 {
    let shared = kernel
        .step_cost()
        .zip(all_tasks(bundle))
        .map_or(0.0, |(step, tasks)| step * kernel::shared_cost(&tasks));
    let Range { start, end } = bundle[0].block();
    shared * (end - start) as f64 + bundle.iter().map(|job| job.cost(kernel)).sum::<f64>()
}
