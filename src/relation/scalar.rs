//! The two kinds of number that PSLQ iterates on: doubles, and MPFR's floats.

use super::matrix::{Matrix, each};
use crate::numeric::Mag;
use rug::{Float, Integer};

/// The doubles in a short vector.
pub const WIDTH: usize = 4;

pub trait Scalar: Clone + PartialOrd {
    /// Whether most iterations leave all but one subdiagonal of H unreduced.
    const HAS_LIGHT_ITERATIONS: bool;

    fn of(value: f64, prec: u32) -> Self;
    /// `value / 2^shift`.
    fn scaled(value: &Integer, shift: u32, prec: u32) -> Self;
    /// For entries that are whole numbers.
    fn integers(rows: Vec<Vec<Self>>) -> Matrix;
    fn log2(&self) -> f64;
    fn abs(&self) -> Self;
    fn negated(&self) -> Self;
    fn sqrt(&self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    /// The nearest integer, unless that is zero.
    fn nearest(self) -> Option<Self>;
    /// `self += a * b`.
    fn add_product(&mut self, a: &Self, b: &Self);
    /// log2 of the largest entry.
    fn largest(rows: &[Vec<Self>]) -> f64;

    #[inline(always)]
    fn add_multiple(row: &mut [Self], factor: &Self, other: &[Self]) {
        row.iter_mut().zip(other).for_each(|(a, b)| a.add_product(factor, b));
    }

    /// The same for rows whose length is a multiple of [`WIDTH`].
    #[inline(always)]
    fn add_filled(row: &mut [Self], factor: &Self, other: &[Self]) {
        Self::add_multiple(row, factor, other);
    }

    #[inline(always)]
    fn dot(a: &[Self], b: &[Self], prec: u32) -> Self {
        // Four partial sums, which the compiler can keep in a vector.
        let mut sums = [0; 4].map(|_| Self::of(0.0, prec));
        let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
        for (a, b) in a.iter().zip(b) {
            (0..4).for_each(|i| sums[i].add_product(&a[i], &b[i]));
        }
        let (one, mut total) = (Self::of(1.0, prec), Self::of(0.0, prec));
        sums.iter().for_each(|sum| total.add_product(sum, &one));
        a_rest.iter().zip(b_rest).for_each(|(a, b)| total.add_product(a, b));
        total
    }
}

impl Scalar for f64 {
    const HAS_LIGHT_ITERATIONS: bool = true;

    fn of(value: f64, _: u32) -> Self {
        value
    }

    fn scaled(value: &Integer, shift: u32, _: u32) -> Self {
        let (mantissa, exponent) = value.to_f64_exp();
        mantissa
            * f64::from_bits(((1023 + i64::from(exponent) - i64::from(shift)).clamp(0, 2046) as u64) << 52)
    }

    fn integers(rows: Vec<Vec<Self>>) -> Matrix {
        Matrix::Short(rows)
    }

    fn log2(&self) -> f64 {
        f64::abs(*self).log2()
    }

    fn abs(&self) -> Self {
        f64::abs(*self)
    }

    fn negated(&self) -> Self {
        -self
    }

    fn sqrt(&self) -> Self {
        f64::sqrt(*self)
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn over(&self, other: &Self) -> Self {
        self / other
    }

    #[inline(always)]
    fn add_filled(row: &mut [Self], factor: &Self, other: &[Self]) {
        for (a, b) in row.as_chunks_mut::<WIDTH>().0.iter_mut().zip(other.as_chunks::<WIDTH>().0) {
            *a = std::array::from_fn(|i| a[i] + factor * b[i]);
            // The rows are short, and this keeps the compiler from preparing for long ones.
            std::hint::black_box(());
        }
    }

    #[inline(always)]
    fn nearest(self) -> Option<Self> {
        // Rounds below 2^51; anything larger overflows B, and the iteration is undone.
        const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
        (self.abs() > 0.5).then_some(self + ROUNDER - ROUNDER)
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    #[inline(always)]
    fn largest(rows: &[Vec<Self>]) -> f64 {
        // Bit patterns order as the sizes do, and put NaN above all. The high half of each is enough.
        let mut most = 0;
        for row in rows {
            most = row.iter().fold(most, |most, x| most.max((x.abs().to_bits() >> 32) as u32));
        }
        f64::from_bits(u64::from(most.min(0x7ff0_0000)) << 32).log2()
    }
}

impl Scalar for Float {
    const HAS_LIGHT_ITERATIONS: bool = false;

    fn of(value: f64, prec: u32) -> Self {
        Self::with_val(prec, value)
    }

    fn scaled(value: &Integer, shift: u32, prec: u32) -> Self {
        Self::with_val(prec, value) >> shift
    }

    fn integers(rows: Vec<Vec<Self>>) -> Matrix {
        Matrix::Long(each(&rows, |entry| entry.to_integer().unwrap_or_default()))
    }

    fn log2(&self) -> f64 {
        Mag::of_float(self).log2()
    }

    fn abs(&self) -> Self {
        Float::abs(self.clone())
    }

    fn negated(&self) -> Self {
        -self.clone()
    }

    fn sqrt(&self) -> Self {
        Float::sqrt(self.clone())
    }

    fn times(&self, other: &Self) -> Self {
        self.clone() * other
    }

    fn over(&self, other: &Self) -> Self {
        self.clone() / other
    }

    fn nearest(self) -> Option<Self> {
        Some(self.round_even()).filter(|integer| !integer.is_zero())
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        if !b.is_zero() {
            *self += a * b;
        }
    }

    fn largest(rows: &[Vec<Self>]) -> f64 {
        rows.iter().flatten().map(Mag::of_float).fold(Mag::ZERO, Mag::max).log2()
    }
}
