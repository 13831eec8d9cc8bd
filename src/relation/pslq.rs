//! The outer level of PSLQ: exact updates, detection, and the choice of precision.

use super::iteration::State;
use super::lattice::Lattice;
use super::matrix::{Matrix, each};
use super::scalar::Scalar;
use super::trapezoid;
use crate::numeric::Mag;
use rug::{Float, Integer};
use std::f64::consts::LOG2_10;

/// A relation must stand out from the other rows by 20 digits.
const LEAST_GAP: f64 = 20.0 * LOG2_10;
/// Doubles serve while the entries of y span at most 10 digits.
const SPAN_OF_DOUBLES: u32 = 33;

/// From this many numbers on, doubles may be too short to compute H, and still long enough to iterate on it.
const MANY: usize = 80;

#[derive(Clone, Debug, PartialEq)]
pub enum Outcome {
    /// `confidence` is the error of the relation's y over the largest y.
    Relation {
        coefficients: Vec<Integer>,
        confidence: Mag,
    },
    /// The norm bound passed the limit.
    NoneBelowLimit,
    PrecisionExhausted,
}

#[derive(Clone, Debug)]
pub struct Search {
    pub outcome: Outcome,
    pub iterations: u64,
    /// log2 of a norm below which there is no relation.
    pub norm_bound: f64,
    /// The relations that the digits could not refute when the search ended, believable or not.
    pub candidates: Vec<Vec<Integer>>,
}

impl Search {
    /// The norm bound, rounded down to a power of ten.
    pub fn norm_bound_text(&self) -> String {
        format!("1e{}", (self.norm_bound / LOG2_10).floor())
    }
}

/// When a search gives up, besides running out of digits.
#[derive(Clone, Copy)]
pub struct Patience {
    /// The bits that the entries of y may span. Past that each further step is slow.
    pub widest: u32,
    /// The work on MPFR's floats, as iterations times the square of the count of numbers.
    pub slow_work: u64,
}

impl Patience {
    pub const ENDLESS: Self = Self::within(u32::MAX);

    pub const fn within(widest: u32) -> Self {
        Self { widest, slow_work: u64::MAX }
    }
}

/// Looks for a relation among two or more numbers x_i, each in error by at most `errors[i]`.
/// Stops without one once none can have a norm below 2^`limit`.
///
/// Two levels: the iterations run on doubles, and only y and B are updated exactly. Where
/// doubles cannot hold the state, the same iterations run on MPFR's floats.
pub fn search(x: &[Integer], errors: &[Mag], limit: f64) -> Search {
    search_from(x, errors, limit, 53, Patience::ENDLESS)
}

/// With `least_prec` at the length of x, this is the one-level method.
pub(super) fn search_from(
    x: &[Integer],
    errors: &[Mag],
    limit: f64,
    least_prec: u32,
    patience: Patience,
) -> Search {
    let mut lattice = Lattice::new(x);
    let mut search = Search {
        outcome: Outcome::PrecisionExhausted,
        iterations: 0,
        norm_bound: 0.0,
        candidates: Vec::new(),
    };
    if least_prec == 53 {
        search.iterations = lower_the_largest(&mut lattice, errors);
    }
    let length = x.iter().map(Integer::significant_bits).max().unwrap_or(0);
    let mut slow_steps = patience.slow_work / (x.len() as u64).pow(2);
    // Each round shortens y, so this is never reached; it rules out a hang.
    for _ in 0..10 * length + 100 {
        let noises: Vec<Mag> = (0..x.len()).map(|i| lattice.noise(i, errors)).collect();
        if let Some(outcome) = detect(&lattice, x, &noises) {
            let small = (0..x.len()).filter(|&i| Mag::below_integer(&lattice.y[i]) <= noises[i]);
            let candidates = small.map(|i| first_positive(&lattice.b.row(i))).collect();
            return Search { outcome, candidates, ..search };
        }
        if search.norm_bound > limit {
            return Search { outcome: Outcome::NoneBelowLimit, ..search };
        }
        let (least, most) = lattice.y_range();
        if most - least > patience.widest {
            break;
        }
        let noise = noises.into_iter().fold(Mag::ZERO, Mag::max).log2() - f64::from(most);
        let round = Round { lattice: &lattice, y_bits: most, noise, limit };

        let mut result = None;
        if least_prec == 53 && most - least <= SPAN_OF_DOUBLES {
            result = pulp::Arch::new().dispatch(InDoubles(&round));
            if result.is_none() && x.len() >= MANY {
                result = round.with_careful_start();
            }
        }
        let mut prec = least_prec.max(128 + 2 * (most - least));
        while result.is_none() && prec < 16 * (length + lattice.b.height() + 128) && slow_steps > 0 {
            result = round.run::<Float>(prec, slow_steps);
            // Computing H is like one iteration for each number.
            slow_steps =
                slow_steps.saturating_sub(result.as_ref().map_or(0, |done| done.iterations) + x.len() as u64);
            prec *= 2;
        }
        let Some(Progress { step, iterations, norm_bound }) = result else { break };
        lattice.update(&step);
        search.iterations += iterations;
        search.norm_bound = search.norm_bound.max(norm_bound);
    }
    search
}

/// The opening for numbers that span too much for doubles: runs them on the rows with the largest
/// y alone, which brings those down towards the rest. Returns the iterations.
///
/// It ends where the next row is so far down that these would get much longer than the others.
fn lower_the_largest(lattice: &mut Lattice, errors: &[Mag]) -> u64 {
    let (mut iterations, n) = (0, errors.len());
    for _ in 0..2 * n {
        let (least, most) = lattice.y_range();
        let depth = |i: &usize| most - lattice.y[*i].significant_bits();
        let (rows, rest): (Vec<usize>, Vec<usize>) =
            (0..n).partition(|i| depth(i) <= SPAN_OF_DOUBLES * 2 / 3);
        let is_near = |i: &usize| depth(i) <= 8 * rows.len() as u32;
        let is_noisy = |i: &usize| lattice.noise(*i, errors).log2() > f64::from(least) - 64.0;
        if most - least <= SPAN_OF_DOUBLES
            || rows.len() < 3
            || !rest.iter().any(is_near)
            || rows.iter().any(is_noisy)
        {
            break;
        }
        let mut part = lattice.part(&rows);
        let noise = -f64::from(SPAN_OF_DOUBLES + 4);
        let round = Round { lattice: &part, y_bits: most, noise, limit: f64::INFINITY };
        let Some(progress) = pulp::Arch::new().dispatch(InDoubles(&round)) else { break };
        part.update(&progress.step);
        lattice.replace(&rows, part);
        iterations += progress.iterations;
    }
    iterations
}

/// The verdict, once some y is as small as its error.
fn detect(lattice: &Lattice, x: &[Integer], noises: &[Mag]) -> Option<Outcome> {
    let size = |i: usize| Mag::below_integer(&lattice.y[i]);
    let largest = (0..x.len()).map(size).fold(Mag::ZERO, Mag::max);
    let small: Vec<usize> = (0..x.len()).filter(|&i| size(i) <= noises[i]).collect();
    let confidence = |i: usize| if noises[i].is_zero() { Mag::ZERO } else { noises[i].over(largest) };
    let is_believable = |&i: &usize| {
        let row = lattice.b.row(i);
        let used = || row.iter().zip(x).filter(|(m, _)| !m.is_zero());
        // Integers of this size reach this residual by chance about 2^chance of the time.
        let scale: Mag = used().map(|(m, x)| Mag::of_integer(m) * Mag::of_integer(x)).sum();
        let choices: f64 = used().map(|(m, _)| f64::from(m.significant_bits() + 1)).sum();
        let chance =
            if used().count() == 1 { f64::NEG_INFINITY } else { noises[i].log2() - scale.log2() + choices };
        // A residual of exactly zero in the digits given needs a smaller margin.
        let gap = if lattice.y[i] == 0 { LEAST_GAP / 4.0 } else { LEAST_GAP };
        noises[i].is_zero() || (confidence(i).log2() < -gap && chance < -gap / 2.0)
    };
    let norm = |&i: &usize| lattice.b.row(i).into_iter().map(Integer::square).sum::<Integer>();
    match small.iter().copied().filter(is_believable).min_by_key(norm) {
        Some(i) => Some(Outcome::Relation {
            coefficients: first_positive(&lattice.b.row(i)),
            confidence: confidence(i),
        }),
        None => (!small.is_empty()).then_some(Outcome::PrecisionExhausted),
    }
}

fn first_positive(relation: &[Integer]) -> Vec<Integer> {
    let negate = relation.iter().find(|m| !m.is_zero()).is_some_and(|first| *first < 0);
    relation.iter().map(|m| if negate { -m.clone() } else { m.clone() }).collect()
}

/// One run of the inner level.
struct Round<'a> {
    lattice: &'a Lattice,
    y_bits: u32,
    /// log2 of the error of y, relative to its largest entry.
    noise: f64,
    limit: f64,
}

struct Progress {
    step: Matrix,
    iterations: u64,
    norm_bound: f64,
}

impl Round<'_> {
    /// y and H, unless `prec` bits are too few to compute H.
    #[inline(always)]
    fn start<T: Scalar>(&self, prec: u32) -> Option<(Vec<T>, Vec<Vec<T>>)> {
        let height = self.lattice.b.height();
        let y: Vec<T> = self.lattice.y.iter().map(|entry| T::scaled(entry, self.y_bits, prec)).collect();
        let b = match &self.lattice.b {
            Matrix::Short(rows) => {
                let unit = 0.5f64.powi(height as i32);
                each(rows, |entry| T::of(entry * unit, prec))
            }
            Matrix::Long(rows) => each(rows, |entry| T::scaled(entry, height, prec)),
        };
        let (h, lost) = trapezoid::compute(&y, &b, prec);
        // H only steers the search, and 16 good bits do that.
        (lost <= f64::from(prec - 16)).then_some((y, h))
    }

    /// `None` if `prec` bits cannot make progress.
    #[inline(always)]
    fn run<T: Scalar>(&self, prec: u32, most: u64) -> Option<Progress> {
        let (y, h) = self.start::<T>(prec)?;
        self.iterate(y, h, prec, most)
    }

    /// Computes H in MPFR, and iterates on doubles.
    fn with_careful_start(&self) -> Option<Progress> {
        let (y, h) = self.start::<Float>(120)?;
        let doubles = |row: &Vec<Float>| row.iter().map(Float::to_f64).collect::<Vec<f64>>();
        self.iterate(doubles(&y), h.iter().map(doubles).collect(), 53, u64::MAX)
    }

    #[inline(always)]
    fn iterate<T: Scalar>(&self, y: Vec<T>, h: Vec<Vec<T>>, prec: u32, most: u64) -> Option<Progress> {
        let height = self.lattice.b.height();
        let mut state = State::new(y, h, prec);
        // The bound is taken before the iterations wear H down, and halved for its rounding.
        let norm_bound = state.norm_bound() + f64::from(height) - 1.0;
        let goal = self.limit - f64::from(height) + 2.0;
        let iterations = state.run(self.noise.max(5.0 - f64::from(prec)), goal, most);
        let step = state.into_step();
        (iterations > 0 || norm_bound > self.limit).then_some(Progress { step, iterations, norm_bound })
    }
}

/// Compiles the round for the widest vectors at hand. No operation is fused or reordered,
/// so every processor takes the same steps.
struct InDoubles<'a>(&'a Round<'a>);

impl pulp::WithSimd for InDoubles<'_> {
    type Output = Option<Progress>;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        self.0.run::<f64>(53, u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn careful_starts_alone_find_a_relation() {
        let root = |n: u32| (Integer::from(n) << 600u32).sqrt();
        let x = [root(2), root(3), root(5), 1234 * root(2) - 4321 * root(3) + 77 * root(5)];
        let mut lattice = Lattice::new(&x);
        for _ in 0..10 {
            let round =
                Round { lattice: &lattice, y_bits: lattice.y_range().1, noise: -200.0, limit: f64::INFINITY };
            let progress = round.with_careful_start().unwrap();
            lattice.update(&progress.step);
            if let Some(row) = lattice.y.iter().position(Integer::is_zero) {
                assert_eq!(first_positive(&lattice.b.row(row)), [1234, -4321, 77, -1]);
                return;
            }
        }
        panic!("no relation");
    }
}
