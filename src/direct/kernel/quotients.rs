//! The sum of a product of harmonic numbers over a few linear factors, by long division in the lanes.

use super::digits::{Arithmetic, Row, WAYS, aligned, ball_of, ways};
use super::grid::Grid;
use super::terms::Terms;
use crate::algebra::RationalFn;
use crate::numeric::{Ball, Mag};
use crate::series::Product;
use aligned_vec::AVec;
use pulp::Simd;
use pulp::bytemuck::cast_slice;
use std::ops::Range;

/// The bound of a divisor, with room for the terms that only fill the lanes.
const LARGEST: f64 = (1u64 << 48) as f64;
/// A row adds less than 2^51 to a 64-bit total.
const ROWS_IN_A_TOTAL: u32 = 1 << 12;

/// The factors a k + b of a denominator, in groups whose products are single divisors.
#[derive(Clone)]
pub struct Denominator(Vec<Vec<(f64, f64)>>);

impl Denominator {
    /// `None` unless `r` is its scale over linear factors that suit the lanes.
    pub fn of(r: &RationalFn, block: &Range<i64>) -> Option<Self> {
        let (mut groups, mut size) = (Vec::<Vec<_>>::new(), f64::INFINITY);
        for (factor, exponent) in r.factors() {
            let (a, b) = (factor.leading().to_f64(), factor.coefficient(0).to_f64());
            let (least, most) =
                (a * block.start as f64 + b, a * (block.end as f64 * 1.01 + 2048.0) + b.abs());
            if *exponent > 0 || factor.degree() != 1 || a < 1.0 || least < 16.0 || most > LARGEST {
                return None;
            }
            for _ in 0..-exponent {
                size *= most;
                match groups.last_mut().filter(|_| size <= LARGEST) {
                    Some(group) => group.push((a, b)),
                    None => {
                        groups.push(vec![(a, b)]);
                        size = most;
                    }
                }
            }
        }
        (!groups.is_empty()).then_some(Self(groups))
    }

    fn at(&self, k: i64) -> impl Iterator<Item = f64> {
        self.0.iter().map(move |group| group.iter().map(|(a, b)| a * k as f64 + b).product())
    }

    /// The cost of a term, in products of two digits.
    pub fn cost(&self, bits: u32) -> f64 {
        let divisions = self.0.len() as f64;
        (f64::from(bits) / 48.0 + 2.0 + divisions * 0.7) * (divisions * 1.7 + 1.0)
    }
}

pub struct Quotients<S: Simd> {
    math: Arithmetic<S>,
    denominator: Denominator,
    /// The number of the product among the terms, and its sign's.
    source: (usize, usize),
    /// A quotient has digits below those of the terms, from this place on.
    first: i32,
    digits: AVec<Row<S>>,
    sums: AVec<S::u64s>,
    rows: u32,
    totals: Vec<i128>,
    error: Mag,
}

impl<S: Simd> Quotients<S> {
    #[inline(always)]
    pub fn new(
        math: Arithmetic<S>,
        grid: &Grid,
        terms: &Terms<S>,
        product: &Product,
        denominator: &Denominator,
    ) -> Self {
        let first = terms.places.start
            + grid.place_below(-denominator.at(grid.block.start).map(f64::log2).sum::<f64>());
        let divided = |error: Mag, least| error.over(Mag::new(least, 0)) + grid.unit(first);
        let error = denominator.at(grid.block.start).fold(terms.error(grid, product), divided);
        let length = (terms.places.end - first) as usize;
        Self {
            math,
            denominator: denominator.clone(),
            source: (terms.number(product), product.alternating.into()),
            first,
            digits: aligned(math.zero, length),
            sums: aligned(math.simd.splat_u64s(0), length),
            rows: 0,
            totals: vec![0; length],
            error: error * Mag::of((grid.block.end - grid.block.start) as f64),
        }
    }

    /// Takes the latest row of terms.
    #[inline(always)]
    pub fn add(&mut self, terms: &Terms<S>) {
        let (math, simd, signs) = (self.math, self.math.simd, terms.signs[self.source.1]);
        let (values, extra) = (&terms.values[self.source.0], (terms.places.start - self.first) as usize);
        for (i, group) in self.denominator.0.iter().enumerate() {
            let (mut divisor, mut carry) = ([simd.splat_f64s(1.0); WAYS], math.zero);
            for &(a, b) in group {
                let (a, b) = (simd.splat_f64s(a), simd.splat_f64s(b));
                ways!(w => divisor[w] = simd.mul_f64s(divisor[w], simd.mul_add_f64s(a, terms.k[w], b)));
            }
            let by = math.divisors(divisor);
            for (place, row) in self.digits.iter_mut().enumerate().rev() {
                let digit =
                    if i > 0 { &*row } else { values.get(place.wrapping_sub(extra)).unwrap_or(&math.zero) };
                *row = math.divide(*digit, &by, &mut carry);
            }
        }
        for (sum, row) in self.sums.iter_mut().zip(self.digits.iter()) {
            let mut all = math.zero[0];
            ways!(w => all = simd.mul_add_f64s(row[w], signs[w], all));
            *sum = simd.add_u64s(*sum, math.to_integers(all));
        }
        self.rows += 1;
        if self.rows.is_multiple_of(ROWS_IN_A_TOTAL) {
            self.empty_the_lanes();
        }
    }

    fn empty_the_lanes(&mut self) {
        for (total, sum) in self.totals.iter_mut().zip(self.sums.iter_mut()) {
            *total += cast_slice::<_, i64>(&[*sum]).iter().map(|&lane| i128::from(lane)).sum::<i128>();
            *sum = self.math.simd.splat_u64s(0);
        }
    }

    pub fn sum(&mut self) -> Ball {
        self.empty_the_lanes();
        ball_of(&self.totals, self.first, self.math.bits, self.error)
    }
}
