//! Long numbers in the lanes of a vector: signed digits in doubles, lowest first, in a base B <= 2^48.
//!
//! No operation rounds, except where it drops low digits. A tidy digit is at most B/2 in size.

use crate::numeric::{Ball, Mag};
use aligned_vec::AVec;
use pulp::Simd;
use pulp::bytemuck::{cast_slice, cast_slice_mut};
use rug::Integer;
use std::array::from_fn;

/// Vectors in flight, which hide the time from one operation to the next.
pub const WAYS: usize = 6;
/// Adding this rounds to an integer, and leaves that in the low bits of the double.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// One digit for every lane of every way.
pub type Row<S> = [<S as Simd>::f64s; WAYS];

/// Repeats the statements for each way. A closure would not be compiled with the vector instructions.
macro_rules! ways {
    ($way:ident => $($body:tt)*) => {
        for $way in 0..WAYS { $($body)*; }
    };
}
pub(super) use ways;

/// Vectors that straddle no cache line.
pub fn aligned<T: Clone>(value: T, count: usize) -> AVec<T> {
    AVec::from_iter(0, std::iter::repeat_n(value, count))
}

pub fn lanes<S: Simd>(vector: &S::f64s) -> &[f64] {
    cast_slice(std::slice::from_ref(vector))
}

pub fn lanes_mut<S: Simd>(vector: &mut S::f64s) -> &mut [f64] {
    cast_slice_mut(std::slice::from_mut(vector))
}

/// The first `count` tidy digits of `value` in base 2^bits.
pub fn digits_of(value: &Integer, bits: u32, count: usize) -> Vec<f64> {
    let mut rest = value.clone();
    let digit = |_| {
        let digit = rest.to_i64_wrapping() << (64 - bits) >> (64 - bits);
        rest -= digit;
        rest >>= bits;
        digit as f64
    };
    (0..count).map(digit).collect()
}

/// The number with these digits, of which the lowest has the place `first`.
pub fn ball_of(digits: &[i128], first: i32, bits: u32, error: Mag) -> Ball {
    let value = digits.iter().rev().fold(Integer::new(), |value, digit| (value << bits) + digit);
    Ball::from_fixed(&value, -i64::from(first) * i64::from(bits), error)
}

/// Divisors from 16 to 2^50, and their inverses.
pub struct Divisors<S: Simd> {
    value: Row<S>,
    inverse: Row<S>,
}

#[derive(Clone, Copy)]
pub struct Arithmetic<S: Simd> {
    pub simd: S,
    /// log2 B.
    pub bits: u32,
    pub zero: Row<S>,
    base: S::f64s,
    inverse: S::f64s,
    rounder: S::f64s,
}

impl<S: Simd> Arithmetic<S> {
    #[inline(always)]
    pub fn new(simd: S, bits: u32) -> Self {
        let (base, zero) = ((1u64 << bits) as f64, simd.splat_f64s(0.0));
        let (inverse, rounder) = (simd.splat_f64s(1.0 / base), simd.splat_f64s(ROUNDER));
        Self { simd, bits, zero: from_fn(|_| zero), base: simd.splat_f64s(base), inverse, rounder }
    }

    #[inline(always)]
    pub fn to_integers(self, digit: S::f64s) -> S::u64s {
        let simd = self.simd;
        let shifted = simd.transmute_u64s_f64s(simd.add_f64s(digit, self.rounder));
        simd.sub_u64s(shifted, simd.transmute_u64s_f64s(self.rounder))
    }

    /// The integers must be below 2^51 in size.
    #[inline(always)]
    pub fn to_doubles(self, digit: S::u64s) -> S::f64s {
        let simd = self.simd;
        let shifted = simd.add_u64s(digit, simd.transmute_u64s_f64s(self.rounder));
        simd.sub_f64s(simd.transmute_f64s_u64s(shifted), self.rounder)
    }

    /// The tidy digit of `raw` plus the carry, which becomes the next one.
    #[inline(always)]
    fn split(self, raw: S::f64s, carry: &mut S::f64s) -> S::f64s {
        let simd = self.simd;
        let sum = simd.add_f64s(raw, *carry);
        *carry = simd.sub_f64s(simd.mul_add_f64s(sum, self.inverse, self.rounder), self.rounder);
        simd.negate_mul_add_f64s(*carry, self.base, sum)
    }

    /// Makes the digits tidy. The number must be below a quarter of what they could hold.
    #[inline(always)]
    pub fn tidy(self, number: &mut [Row<S>]) {
        let mut carry = self.zero;
        for row in number {
            ways!(w => row[w] = self.split(row[w], &mut carry[w]));
        }
    }

    #[inline(always)]
    pub fn divisors(self, value: Row<S>) -> Divisors<S> {
        let mut inverse = value;
        ways!(w => inverse[w] = self.simd.div_f64s(self.simd.splat_f64s(1.0), value[w]));
        Divisors { value, inverse }
    }

    /// One step of long division by d, from the remainder r and the next digit a. `carry` is r B.
    ///
    /// For |a| <= 4B and |r| <= 0.6 d, q = round((r B + a) (1/d)) is within 0.6 of the true quotient. So
    /// |q| < B, the new remainder is at most 0.6 d, and the fused r B - q d is an integer below 2^53.
    #[inline(always)]
    pub fn divide(self, digit: Row<S>, by: &Divisors<S>, carry: &mut Row<S>) -> Row<S> {
        let (simd, mut q) = (self.simd, digit);
        ways!(w =>
            let shifted = simd.mul_add_f64s(simd.add_f64s(carry[w], digit[w]), by.inverse[w], self.rounder);
            q[w] = simd.sub_f64s(shifted, self.rounder);
            let remainder = simd.add_f64s(simd.negate_mul_add_f64s(q[w], by.value[w], carry[w]), digit[w]);
            carry[w] = simd.mul_f64s(remainder, self.base)
        );
        q
    }

    /// The digits of a b from number `skipped` on, for tidy factors. Without `b` it is the square.
    /// The shorter factor has n < 2^53/B digits. Error: below n units. The size must be as for [`Self::tidy`].
    ///
    /// A sum that starts at 1.5 * 2^52 B takes each product rounded to a multiple of B. A second fused
    /// product gives what the rounding left.
    #[inline(always)]
    pub fn multiply(self, a: &[Row<S>], b: Option<&[Row<S>]>, skipped: usize, product: &mut [Row<S>]) {
        // Eight lanes are AVX-512, with its 32 registers, or its stand-in in the tests.
        if S::REGISTER_COUNT > 16 || S::F64_LANES == 8 {
            self.multiply_ways::<0, WAYS>(a, b, skipped, product);
        } else {
            self.multiply_ways::<0, { WAYS / 2 }>(a, b, skipped, product);
            self.multiply_ways::<{ WAYS / 2 }, WAYS>(a, b, skipped, product);
        }
    }

    /// As many ways as the registers hold.
    #[inline(always)]
    fn multiply_ways<const FIRST: usize, const END: usize>(
        self,
        a: &[Row<S>],
        b: Option<&[Row<S>]>,
        skipped: usize,
        product: &mut [Row<S>],
    ) {
        let (simd, is_square, b) = (self.simd, b.is_none(), b.unwrap_or(a));
        assert!(a.len().min(b.len()) < 1 << (53 - self.bits));
        let start = simd.mul_f64s(self.rounder, self.base);
        let mut carry = self.zero;
        let pairs = |column: usize| {
            (column + 1).saturating_sub(b.len())..a.len().min(if is_square {
                column.div_ceil(2)
            } else {
                column + 1
            })
        };
        // Two columns at a time share their loads, and keep more operations in flight.
        for column in (skipped.saturating_sub(1)..skipped + product.len()).step_by(2) {
            let (mut high, mut low) = ([[start; WAYS]; 2], [self.zero; 2]);
            macro_rules! add {
                ($x:expr, $($c:literal => $y:expr),*) => {
                    for w in FIRST..END {$(
                        let next = simd.mul_add_f64s($x[w], $y[w], high[$c][w]);
                        let rest = simd.mul_add_f64s($x[w], $y[w], simd.sub_f64s(high[$c][w], next));
                        (high[$c][w], low[$c][w]) = (next, simd.add_f64s(low[$c][w], rest));
                    )*}
                };
            }
            // The second range is the first, with each end the same or one higher.
            let (left, right) = (pairs(column), pairs(column + 1));
            if left.start < right.start.min(left.end) {
                add!(a[left.start], 0 => b[column - left.start]);
            }
            if right.start < left.end {
                for (x, y) in
                    a[right.start..left.end].iter().zip(b[..column + 2 - right.start].windows(2).rev())
                {
                    add!(x, 0 => y[0], 1 => y[1]);
                }
            }
            if left.end.max(right.start) < right.end {
                add!(a[left.end], 1 => b[column + 1 - left.end]);
            }
            macro_rules! finish {
                ($($c:literal)*) => {$(
                    if is_square {
                        for w in FIRST..END {
                            high[$c][w] = simd.add_f64s(high[$c][w], simd.sub_f64s(high[$c][w], start));
                            low[$c][w] = simd.add_f64s(low[$c][w], low[$c][w]);
                        }
                        let own = column + $c;
                        if let Some(x) = a.get(own / 2).filter(|_| own.is_multiple_of(2)) {
                            add!(x, $c => x);
                        }
                    }
                    if let Some(row) = product.get_mut((column + $c).wrapping_sub(skipped)) {
                        for w in FIRST..END {
                            row[w] = self.split(low[$c][w], &mut carry[w]);
                        }
                    }
                    for w in FIRST..END {
                        carry[w] = simd.mul_add_f64s(simd.sub_f64s(high[$c][w], start), self.inverse, carry[w]);
                    }
                )*};
            }
            finish!(0 1);
        }
    }
}
