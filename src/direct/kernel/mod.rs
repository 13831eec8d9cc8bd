//! The vector kernel for the moments: exact long division in doubles.
//!
//! A number is a list of signed digits in base B = 2^50, and each lane works on its own k.
//! One step of division by d, with remainder r and next digit a, is
//!
//! ```text
//! q = round((r B + a) * (1/d))      r = (r B - q d) + a
//! ```
//!
//! For 2^12 <= d < 2^50, |a| <= 4B and |r| <= 3d/4, q is within 0.7 of the true quotient.
//! So |q| < B, the new |r| <= 3d/4, and the fused r B - q d is an integer below 2^53: no
//! step rounds. Adding 1.5 * 2^52 rounds q, and leaves it in the low bits of the double,
//! where integer additions collect it.

use super::moments::Layout;
use super::walk::Walk;
use crate::error::{Error, Result};
use crate::numeric::Mag;
use crate::series::Product;
use pulp::bytemuck::{cast_slice, cast_slice_mut};
use pulp::{Simd, WithSimd};
use rug::Integer;
use std::ops::Range;

pub const DIGIT_BITS: u32 = 50;
const BASE: f64 = (1u64 << DIGIT_BITS) as f64;
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// Vectors in flight, to hide the 20 cycles from one remainder to the next.
const WAYS: usize = 8;
/// Steps between two flushes of the 64-bit sums: WAYS * 512 digits stay below 2^62.
const FLUSH: i64 = 512;

/// The instructions that the head sum runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    Avx512,
    /// With FMA.
    Avx2,
    /// GMP's integers, for any processor.
    Portable,
}

impl Kernel {
    /// Nanoseconds for one digit of one division, roughly.
    pub fn step_cost(self) -> f64 {
        match self {
            Self::Avx512 => 0.15,
            Self::Avx2 => 0.2,
            Self::Portable => 2.5,
        }
    }

    pub fn is_available(self) -> bool {
        struct Probe;
        impl WithSimd for Probe {
            type Output = ();
            fn with_simd<S: Simd>(self, _: S) {}
        }
        self == Self::Portable || self.run(Probe).is_some()
    }

    /// `choice` if this processor has it; by default, the best that it has.
    pub fn select(choice: Option<Self>) -> Result<Self> {
        let best = || [Self::Avx512, Self::Avx2].into_iter().find(|kernel| kernel.is_available());
        match choice {
            Some(kernel) if !kernel.is_available() => Err(Error::invalid(format!(
                "this processor cannot run the {kernel:?} kernel; leave out --kernel"
            ))),
            _ => Ok(choice.or_else(best).unwrap_or(Self::Portable)),
        }
    }

    fn run<Op: WithSimd>(self, op: Op) -> Option<Op::Output> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512 => pulp::x86::V4::try_new().map(|simd| Simd::vectorize(simd, op)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2 => pulp::x86::V3::try_new().map(|simd| Simd::vectorize(simd, op)),
            _ => None,
        }
    }
}

/// Adds P(k)/k^j to `sums[j]` for the k from the start of the block up to the one
/// returned. Also returns the error of the values of P.
pub fn add_quotients(
    kernel: Kernel,
    product: &Product,
    block: &Range<i64>,
    layout: &Layout,
    sums: &mut [Integer],
) -> (i64, Mag) {
    kernel.run(Task { product, block, layout, sums }).unwrap_or((block.start, Mag::ZERO))
}

struct Task<'a> {
    product: &'a Product,
    block: &'a Range<i64>,
    layout: &'a Layout,
    sums: &'a mut [Integer],
}

/// One value for every lane.
type Row<S> = [<S as Simd>::f64s; WAYS];

fn lanes_of<S: Simd>(row: &mut Row<S>) -> &mut [f64] {
    cast_slice_mut(row.as_mut_slice())
}

#[derive(Clone, Copy)]
struct Divisors<S: Simd> {
    simd: S,
    value: Row<S>,
    inverse: Row<S>,
}

impl<S: Simd> Divisors<S> {
    /// Lane i divides by `first + i * stride`.
    #[inline(always)]
    fn new(simd: S, first: i64, stride: i64) -> Self {
        let mut value = [simd.splat_f64s(0.0); WAYS];
        lanes_of::<S>(&mut value)
            .iter_mut()
            .zip(0..)
            .for_each(|(lane, i)| *lane = (first + i * stride) as f64);
        let mut divisors = Self { simd, value, inverse: value };
        divisors.advance(0.0);
        divisors
    }

    #[inline(always)]
    fn advance(&mut self, by: f64) {
        let simd = self.simd;
        for way in 0..WAYS {
            self.value[way] = simd.add_f64s(self.value[way], simd.splat_f64s(by));
            self.inverse[way] = simd.div_f64s(simd.splat_f64s(1.0), self.value[way]);
        }
    }

    /// One step. `carry` is r B and `digit` is a, then q. Returns the sum of the bit
    /// patterns of q + ROUNDER.
    #[inline(always)]
    fn step(&self, carry: &mut Row<S>, digit: &mut Row<S>, mut total: S::u64s) -> S::u64s {
        let simd = self.simd;
        let (rounder, base) = (simd.splat_f64s(ROUNDER), simd.splat_f64s(BASE));
        for way in 0..WAYS {
            let a = digit[way];
            let shifted = simd.mul_add_f64s(simd.add_f64s(carry[way], a), self.inverse[way], rounder);
            let q = simd.sub_f64s(shifted, rounder);
            let remainder = simd.add_f64s(simd.negate_mul_add_f64s(q, self.value[way], carry[way]), a);
            carry[way] = simd.mul_f64s(remainder, base);
            digit[way] = q;
            total = simd.add_u64s(total, simd.transmute_u64s_f64s(shifted));
        }
        total
    }

    /// Divides `digits` again and again, and adds each quotient to its part of `totals`.
    #[inline(always)]
    fn chain(&self, digits: &mut [Row<S>], windows: &[Range<usize>], mut totals: &mut [S::u64s]) {
        let simd = self.simd;
        for pair in windows.windows(2) {
            let mut carry = [simd.splat_f64s(0.0); WAYS];
            if pair[1].start > pair[0].start {
                for (carry, skipped) in carry.iter_mut().zip(digits[pair[0].start]) {
                    *carry = simd.mul_f64s(skipped, simd.splat_f64s(BASE));
                }
            }
            let (own, rest) = totals.split_at_mut(pair[1].len());
            for (digit, total) in digits[pair[1].clone()].iter_mut().zip(own) {
                *total = self.step(&mut carry, digit, *total);
            }
            totals = rest;
        }
    }

    /// Adds 1/d to `harmonic`, which has one digit before the point. Four additions stay
    /// below 4B, so `tidy` must be set at every fourth.
    #[inline(always)]
    fn add_reciprocal(&self, harmonic: &mut [Row<S>], tidy: bool) {
        let simd = self.simd;
        let mut carry = [simd.splat_f64s(BASE); WAYS];
        for row in &mut harmonic[1..] {
            let mut quotient = [simd.splat_f64s(0.0); WAYS];
            self.step(&mut carry, &mut quotient, simd.splat_u64s(0));
            for way in 0..WAYS {
                row[way] = simd.add_f64s(row[way], quotient[way]);
            }
        }
        let rounder = simd.splat_f64s(ROUNDER);
        for i in (1..if tidy { harmonic.len() } else { 0 }).rev() {
            let [.., above, row] = &mut harmonic[..=i] else { continue };
            for way in 0..WAYS {
                let over =
                    simd.sub_f64s(simd.mul_add_f64s(row[way], simd.splat_f64s(1.0 / BASE), rounder), rounder);
                row[way] = simd.negate_mul_add_f64s(over, simd.splat_f64s(BASE), row[way]);
                above[way] = simd.add_f64s(above[way], over);
            }
        }
    }
}

/// Writes `value` into one lane, in digits of size at most B/2.
#[inline(always)]
fn store<S: Simd>(value: &Integer, rows: &mut [Row<S>], lane: usize) {
    let sign = if *value < 0 { -1.0 } else { 1.0 };
    let mut words = value.as_limbs().iter();
    let (mut buffer, mut filled, mut carry) = (0u128, 0, 0);
    for row in rows.iter_mut().rev() {
        while filled < DIGIT_BITS {
            buffer |= words.next().map_or(0, |&word| u128::from(word)) << filled;
            filled += gmp_mpfr_sys::gmp::LIMB_BITS as u32;
        }
        let digit = (buffer as i64 & ((1 << DIGIT_BITS) - 1)) + carry;
        carry = (digit + (1 << (DIGIT_BITS - 1))) >> DIGIT_BITS;
        lanes_of::<S>(row)[lane] = sign * (digit - (carry << DIGIT_BITS)) as f64;
        (buffer, filled) = (buffer >> DIGIT_BITS, filled - DIGIT_BITS);
    }
}

fn from_digits(digits: impl Iterator<Item = i128>) -> Integer {
    digits.fold(Integer::new(), |value, digit| (value << DIGIT_BITS) + digit)
}

impl WithSimd for Task<'_> {
    type Output = (i64, Mag);

    /// For H(k+b), each lane walks a run of k and keeps its own H, whose starting values
    /// come from a first pass. Any other product is fed in from a scalar walk.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> (i64, Mag) {
        let Self { product, block, layout, sums } = self;
        let lanes = WAYS * S::F64_LANES;
        // An even length gives all lanes the same (-1)^k.
        let run = ((block.end - block.start) / lanes as i64) & !1;
        let range = block.start..block.start + run * lanes as i64;
        let zero = [simd.splat_f64s(0.0); WAYS];
        let given = layout.windows[0].end;
        let mut digits = vec![zero; layout.windows[layout.windows.len() - 1].end];
        let mut harmonic = vec![zero; given];

        let shift = product.lone_shift().filter(|shift| block.start + shift >= 4096);
        let unsigned = Product { alternating: false, ..product.clone() };
        let mut walk = Walk::new(if shift.is_some() { &unsigned } else { product }, &range, layout.bits(0));
        let mut next = Divisors::new(simd, block.start + shift.unwrap_or(0) + 1, run);
        if shift.is_some() {
            let mut first_pass = next;
            for step in 0..run {
                first_pass.add_reciprocal(&mut harmonic, step % 4 == 3);
                first_pass.advance(1.0);
            }
            let start = walk.next();
            for lane in 0..lanes {
                let run_sum = from_digits(harmonic.iter_mut().map(|row| lanes_of::<S>(row)[lane] as i128));
                store::<S>(start, &mut harmonic, lane);
                *start += run_sum;
            }
        }

        let slots: usize = layout.windows[1..].iter().map(Range::len).sum();
        let (mut totals, mut wide) = (vec![simd.splat_u64s(0); slots], vec![0i128; slots]);
        let mut divisors = Divisors::new(simd, block.start, if shift.is_some() { run } else { 1 });
        for first in (0..run).step_by(FLUSH as usize) {
            let last = run.min(first + FLUSH);
            for step in first..last {
                if shift.is_some() {
                    let negative = product.alternating && (block.start + step) % 2 == 1;
                    let sign = simd.splat_f64s(if negative { -1.0 } else { 1.0 });
                    for (digit, row) in digits.iter_mut().zip(&harmonic) {
                        for way in 0..WAYS {
                            digit[way] = simd.mul_f64s(row[way], sign);
                        }
                    }
                    next.add_reciprocal(&mut harmonic, step % 4 == 3);
                    next.advance(1.0);
                } else {
                    for lane in 0..lanes {
                        store::<S>(walk.next(), &mut digits[..given], lane);
                    }
                }
                digits[given..].fill(zero);
                divisors.chain(&mut digits, &layout.windows, &mut totals);
                divisors.advance(if shift.is_some() { 1.0 } else { lanes as f64 });
            }
            let offset = ROUNDER.to_bits().wrapping_mul((last - first) as u64 * WAYS as u64);
            for (wide, total) in wide.iter_mut().zip(cast_slice::<_, u64>(&totals).chunks(S::F64_LANES)) {
                *wide += total.iter().map(|lane| i128::from(lane.wrapping_sub(offset) as i64)).sum::<i128>();
            }
            totals.fill(simd.splat_u64s(0));
        }

        let mut wide = wide.into_iter();
        for (sum, window) in sums.iter_mut().zip(&layout.windows).skip(1) {
            *sum += from_digits(wide.by_ref().take(window.len()));
        }
        (range.end, walk.error)
    }
}
