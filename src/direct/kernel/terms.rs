//! Products of harmonic numbers in the lanes, a row of k at a time.

use super::digits::{Arithmetic, Row, WAYS, aligned, digits_of, lanes_mut, ways};
use super::grid::Grid;
use super::products::{Powers, Recipe, recipes};
use crate::direct::harmonic;
use crate::numeric::Mag;
use crate::series::{Harmonic, Product};
use aligned_vec::AVec;
use indexmap::IndexMap;
use pulp::Simd;
use std::ops::Range;

pub struct Terms<S: Simd> {
    math: Arithmetic<S>,
    recipes: IndexMap<Powers, Recipe>,
    /// The digits of each product in the latest row, and their places.
    pub values: Vec<AVec<Row<S>>>,
    pub places: Range<i32>,
    /// The k of that row.
    pub k: Row<S>,
    /// 1, and (-1)^k. Both are zero for the terms that only fill the lanes.
    pub signs: [Row<S>; 2],
    end: S::f64s,
    scratch: [AVec<Row<S>>; 2],
    /// What a factor can add to the error, if the others are 1.
    error: Mag,
}

impl<S: Simd> Terms<S> {
    /// Stands before the first row.
    #[inline(always)]
    pub fn new(math: Arithmetic<S>, grid: &Grid, products: &[&Product], places: Range<i32>) -> Self {
        let (simd, recipes) = (math.simd, recipes(products.iter().map(|product| &product.harmonics)));
        let (fraction, zero) = (-places.start as usize, aligned(math.zero, places.len()));
        let first = |lane: usize| grid.block.start + lane as i64 * grid.stretch();
        let (mut k, mut signs, mut worst) = (math.zero, [[simd.splat_f64s(1.0); WAYS]; 2], Mag::ZERO);
        for w in 0..WAYS {
            for lane in 0..S::F64_LANES {
                let own = first(lane) + w as i64;
                lanes_mut::<S>(&mut k[w])[lane] = (own - WAYS as i64) as f64;
                lanes_mut::<S>(&mut signs[1][w])[lane] = if own % 2 == 1 { -1.0 } else { 1.0 };
            }
        }
        let mut values = vec![zero.clone(); recipes.len()];
        for (values, recipe) in values.iter_mut().zip(recipes.values()) {
            let Recipe::Harmonic(h) = recipe else {
                values[fraction] = signs[0];
                continue;
            };
            // A unit for each reciprocal, and one product for each factor.
            let units = Mag::of(f64::from(h.step) * grid.stretch() as f64 + zero.len() as f64);
            for lane in (0..S::F64_LANES).filter(|&lane| first(lane) < grid.block.end) {
                let (value, error) =
                    harmonic::value(h.argument(first(lane) - 1), h.order, fraction as u32 * math.bits);
                for (row, digit) in values.iter_mut().zip(digits_of(&value, math.bits, zero.len())) {
                    lanes_mut::<S>(&mut row[WAYS - 1])[lane] = digit;
                }
                worst = worst.max(error + units * grid.unit(places.start));
            }
        }
        let (end, scratch) = (simd.splat_f64s(grid.block.end as f64), [zero.clone(), zero]);
        Self { math, recipes, values, places, k, signs, end, scratch, error: worst }
    }

    /// Where `values` has the product.
    pub fn number(&self, product: &Product) -> usize {
        self.recipes.get_index_of(&product.harmonics).unwrap_or(usize::MAX)
    }

    /// The error of every term.
    pub fn error(&self, grid: &Grid, product: &Product) -> Mag {
        self.error * Mag::of(product.factor_count().into()) * grid.bound(product)
    }

    /// Adds the reciprocals that lead from the latest row of harmonic number `i` to the next.
    #[inline(always)]
    fn add_reciprocals(&mut self, i: usize, harmonic: Harmonic) {
        let (math, simd, values) = (self.math, self.math.simd, &mut self.values[i]);
        let [steps, other] = &mut self.scratch;
        for offset in 0..harmonic.step {
            let (step, shift) = (f64::from(harmonic.step), (harmonic.shift - i64::from(offset)) as f64);
            let mut n = self.k;
            ways!(w => n[w] = simd.mul_add_f64s(n[w], simd.splat_f64s(step), simd.splat_f64s(shift)));
            let (by, quotient) = (math.divisors(n), if offset == 0 { &mut *steps } else { &mut *other });
            let (fraction, whole) = quotient.split_at_mut(-self.places.start as usize);
            whole.fill(math.zero);
            let mut carry = [simd.splat_f64s((1u64 << math.bits) as f64); WAYS];
            for row in fraction.iter_mut().rev() {
                *row = math.divide(math.zero, &by, &mut carry);
            }
            for _ in 1..harmonic.order {
                carry = math.zero;
                for row in fraction.iter_mut().rev() {
                    *row = math.divide(*row, &by, &mut carry);
                }
            }
            if offset > 0 {
                for (sum, row) in steps.iter_mut().zip(other.iter()) {
                    ways!(w => sum[w] = simd.add_f64s(sum[w], row[w]));
                }
                math.tidy(steps);
            }
        }
        for (row, step) in values.iter_mut().zip(steps.iter()) {
            let mut sum = row[WAYS - 1];
            ways!(w => sum = simd.add_f64s(sum, step[w]); row[w] = sum);
        }
        math.tidy(values);
    }

    /// Goes on to the next row.
    #[inline(always)]
    pub fn advance(&mut self) {
        let (math, simd) = (self.math, self.math.simd);
        ways!(w =>
            self.k[w] = simd.add_f64s(self.k[w], simd.splat_f64s(WAYS as f64));
            let is_inside = simd.less_than_f64s(self.k[w], self.end);
            for signs in &mut self.signs {
                signs[w] = simd.select_f64s(is_inside, signs[w], math.zero[w]);
            }
        );
        for i in 0..self.values.len() {
            match self.recipes[i] {
                Recipe::One => {}
                Recipe::Harmonic(harmonic) => self.add_reciprocals(i, harmonic),
                Recipe::Times(a, b) => {
                    let (earlier, rest) = self.values.split_at_mut(i);
                    let other = (a != b).then_some(&earlier[b][..]);
                    math.multiply(&earlier[a], other, -self.places.start as usize, &mut rest[0]);
                }
            }
        }
    }
}
