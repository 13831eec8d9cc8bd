//! From the terms of a run to its moments.
//!
//! With c the last k of the run and y = c - k, the running sum of level i ends as the sum of P(k) C(y,i).
//! Let n(j,i) be the sum of P(k) y (y-1) ... (y-i+1) / k^j, so that n(0,i) is i! times that. Since k = (c - i) - (y - i),
//!
//! ```text
//! n(j,i) = (n(j-1,i) + n(j,i+1)) / (c - i)
//! ```
//!
//! and n(j,0) is the moment S_j.

use super::digits::{Arithmetic, Row, WAYS, aligned, ball_of, digits_of, lanes, ways};
use super::grid::BATCH;
use super::plan::{Places, Plan};
use super::terms::Terms;
use crate::numeric::{Ball, Mag};
use crate::series::Product;
use aligned_vec::AVec;
use pulp::Simd;
use pulp::bytemuck::cast_slice_mut;
use rug::Integer;
use std::ops::Range;

/// The running sums of all levels, in 64-bit digits.
struct RunningSums<S: Simd> {
    /// For each place from the lowest, the levels that have it, and their digits.
    planes: Vec<(Range<usize>, AVec<S::u64s>)>,
    carries: AVec<S::u64s>,
    /// Stands for the terms at the places above theirs.
    spare: AVec<[S::u64s; BATCH]>,
}

/// The signed lanes over 2^bits. The compiler makes one instruction of it, which `pulp` does not offer.
#[inline(always)]
fn shifted<S: Simd>(mut vector: S::u64s, bits: u32) -> S::u64s {
    for lane in cast_slice_mut::<_, i64>(std::slice::from_mut(&mut vector)) {
        *lane >>= bits;
    }
    vector
}

#[inline(always)]
fn shifted_back<S: Simd>(mut vector: S::u64s, bits: u32) -> S::u64s {
    for lane in cast_slice_mut::<_, i64>(std::slice::from_mut(&mut vector)) {
        *lane <<= bits;
    }
    vector
}

/// A batch for one digit of N levels, which stay in registers. `passed` comes from the level before them,
/// and goes to the one after. For the first `highest` levels there is no digit to carry to.
#[inline(always)]
fn add_to_group<S: Simd, const N: usize>(
    math: Arithmetic<S>,
    digits: &mut [S::u64s; N],
    carries: &mut [S::u64s; N],
    highest: usize,
    passed: &mut [S::u64s],
) {
    let (simd, bits, mut sums) = (math.simd, math.bits % 64, *digits);
    for value in passed {
        let input = std::mem::replace(value, sums[N - 1]);
        for i in (1..N).rev() {
            sums[i] = simd.add_u64s(sums[i], sums[i - 1]);
        }
        sums[0] = simd.add_u64s(sums[0], input);
    }
    let mask = simd.splat_u64s((1 << bits) - 1);
    for i in 0..N {
        digits[i] = simd.add_u64s(simd.and_u64s(sums[i], mask), carries[i]);
        carries[i] = shifted::<S>(sums[i], bits);
    }
    for (digit, carry) in digits.iter_mut().zip(carries).take(highest) {
        *digit = simd.add_u64s(*digit, shifted_back::<S>(*carry, bits));
        *carry = simd.splat_u64s(0);
    }
}

impl<S: Simd> RunningSums<S> {
    fn new(zero: S::u64s, levels: &[Places]) -> Self {
        let plane = |place: i32| {
            let first = levels.partition_point(|own| own.end <= place);
            let end = levels.partition_point(|own| own.start <= place);
            (first..end, aligned(zero, end - first))
        };
        let planes = (levels[0].start..levels[levels.len() - 1].end).map(plane).collect();
        Self { planes, carries: aligned(zero, levels.len()), spare: aligned([zero; BATCH], 1) }
    }

    /// Adds a batch of terms, and overwrites them. Digits below 2B grow by at most 2^BATCH before their carries move up.
    #[inline(always)]
    fn add(&mut self, math: Arithmetic<S>, terms: &mut [[S::u64s; BATCH]]) {
        let (zero, length) = (math.simd.splat_u64s(0), std::hint::black_box(BATCH));
        for place in 0..self.planes.len() {
            let goes_on = self.planes.get(place + 1).map_or(usize::MAX, |(levels, _)| levels.start);
            let (levels, digits) = &mut self.planes[place];
            let passed = terms.get_mut(place).unwrap_or_else(|| {
                self.spare[0] = [zero; BATCH];
                &mut self.spare[0]
            });
            // With a known length, the compiler would unroll the batch and run out of registers.
            let passed = &mut passed[..length];
            let (carries, mut done) = (&mut self.carries[levels.clone()], 0);
            macro_rules! groups {
                ($($size:literal)*) => {$(
                    while let Some((digits, carries)) = digits[done..].first_chunk_mut().zip(carries[done..].first_chunk_mut()) {
                        add_to_group::<S, $size>(math, digits, carries, goes_on.saturating_sub(levels.start + done), passed);
                        done += $size;
                    }
                )*};
            }
            groups!(12 6 3 1);
        }
    }

    /// Moves the sums into one way of `levels`, and starts again.
    #[inline(always)]
    fn take(&mut self, math: Arithmetic<S>, way: usize, plan: &Plan, levels: &mut [AVec<Row<S>>]) {
        for (place, (own, digits)) in (plan.levels[0].start..).zip(&mut self.planes) {
            for (level, digit) in own.clone().zip(digits.iter_mut()) {
                levels[level][(place - plan.levels[level].start) as usize][way] = math.to_doubles(*digit);
                *digit = math.simd.splat_u64s(0);
            }
        }
    }
}

/// The digits of a number that lie at `places`, if its first has the place `first`.
fn part<T>(number: &mut [T], first: i32, places: Places) -> &mut [T] {
    &mut number[(places.start - first) as usize..(places.end - first) as usize]
}

/// Goes from n(j-1,i) to n(j,i) for all j, and adds each n(j,0) to its totals.
#[inline(always)]
fn add_moments<S: Simd>(
    math: Arithmetic<S>,
    plan: &Plan,
    last: Row<S>,
    n: &mut [AVec<Row<S>>],
    totals: &mut [Vec<i128>],
) {
    let (simd, first) = (math.simd, plan.span.start);
    let mut divisors = Vec::with_capacity(plan.levels.len());
    for i in 0..plan.levels.len() {
        let mut value = last;
        ways!(w => value[w] = simd.sub_f64s(value[w], simd.splat_f64s(i as f64)));
        divisors.push(math.divisors(value));
    }
    let mut none = aligned(math.zero, plan.span.len());
    for (steps, total) in plan.divisions.iter().zip(totals) {
        let mut above = &mut none;
        for ((own, places), by) in n.iter_mut().zip(steps).zip(&divisors).rev() {
            let mut carry = math.zero;
            let pairs = part(own, first, places.clone()).iter_mut().zip(part(above, first, places.clone()));
            for (digit, other) in pairs.rev() {
                let mut sum = *digit;
                ways!(w => sum[w] = simd.add_f64s(sum[w], other[w]));
                *digit = math.divide(sum, by, &mut carry);
            }
            above = own;
        }
        for (total, row) in total.iter_mut().zip(part(&mut n[0], first, steps[0].clone())) {
            let mut sum = math.zero[0];
            ways!(w => sum = simd.add_f64s(sum, row[w]));
            *total += i128::from(lanes::<S>(&sum).iter().map(|&lane| lane as i64).sum::<i64>());
        }
    }
}

/// The moments of one product, on their way.
pub struct Runs<S: Simd> {
    math: Arithmetic<S>,
    plan: Plan,
    /// The number of the product among the terms, and its sign's.
    source: (usize, usize),
    term_error: Mag,
    batch: AVec<[S::u64s; BATCH]>,
    sums: RunningSums<S>,
    levels: Vec<AVec<Row<S>>>,
    n: Vec<AVec<Row<S>>>,
    factorials: Vec<Vec<f64>>,
    totals: Vec<Vec<i128>>,
}

impl<S: Simd> Runs<S> {
    #[inline(always)]
    pub fn new(math: Arithmetic<S>, plan: Plan, terms: &Terms<S>, product: &Product) -> Self {
        let (zero, mut factorial) = (math.simd.splat_u64s(0), Integer::from(1));
        let digits = |i: usize| {
            factorial *= i.max(1);
            digits_of(&factorial, math.bits, (factorial.significant_bits() + 2).div_ceil(math.bits) as usize)
        };
        Self {
            math,
            source: (terms.number(product), product.alternating.into()),
            // The terms may have more digits than are read.
            term_error: terms.error(&plan.grid, product) + plan.grid.unit(plan.levels[0].start),
            batch: aligned(
                [zero; BATCH],
                (plan.levels[0].end.min(terms.places.end) - plan.levels[0].start) as usize,
            ),
            sums: RunningSums::new(zero, &plan.levels),
            levels: plan.levels.iter().map(|places| aligned(math.zero, places.len())).collect(),
            n: vec![aligned(math.zero, plan.span.len()); plan.levels.len()],
            factorials: (0..plan.levels.len()).map(digits).collect(),
            totals: plan.divisions.iter().map(|steps| vec![0; steps[0].len()]).collect(),
            plan,
        }
    }

    /// Takes the latest row of terms, which stands at `first` in its batch.
    #[inline(always)]
    pub fn add(&mut self, terms: &Terms<S>, first: usize) {
        let (math, signs) = (self.math, terms.signs[self.source.1]);
        let rows = &terms.values[self.source.0][(self.plan.levels[0].start - terms.places.start) as usize..];
        for (term, row) in self.batch.iter_mut().zip(rows) {
            let term = &mut term[first..first + WAYS];
            ways!(w => term[w] = math.to_integers(math.simd.mul_f64s(row[w], signs[w])));
        }
        if first + WAYS == BATCH {
            self.sums.add(math, &mut self.batch);
        }
    }

    #[inline(always)]
    pub fn end_run(&mut self, way: usize) {
        self.sums.take(self.math, way, &self.plan, &mut self.levels);
    }

    /// `last` has the last k of each run.
    #[inline(always)]
    pub fn end_round(&mut self, last: Row<S>) {
        let (math, plan) = (self.math, &self.plan);
        for (i, (level, n)) in self.levels.iter_mut().zip(&mut self.n).enumerate() {
            let mut factor = aligned(math.zero, self.factorials[i].len());
            for (row, &digit) in factor.iter_mut().zip(&self.factorials[i]) {
                *row = [math.simd.splat_f64s(digit); WAYS];
            }
            math.tidy(level);
            part(n, plan.span.start, plan.used[i].clone()).fill(math.zero);
            let (places, skipped) = (plan.scaled[i].clone(), plan.scaled[i].start - plan.levels[i].start);
            math.multiply(level, Some(&factor), skipped as usize, part(n, plan.span.start, places));
        }
        add_moments(math, plan, last, &mut self.n, &mut self.totals);
    }

    pub fn moments(&self) -> Vec<Ball> {
        let each = self.totals.iter().zip(&self.plan.divisions).zip(self.plan.errors(self.term_error));
        each.map(|((total, steps), error)| ball_of(total, steps[0].start, self.math.bits, error)).collect()
    }
}
