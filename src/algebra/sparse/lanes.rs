//! Linear combinations of short vectors, modulo a prime or exactly.

/// The greatest prime below 2^28. A residue is any number of a smaller size, of either sign.
pub const P: i32 = 268_435_399;
/// So many sums fill half of the registers of AVX2.
pub const WIDTH: usize = 32;
/// So many products of two residues fit in 63 bits.
const AT_ONCE: usize = 127;

pub type Lanes = [i32; WIDTH];
pub const ZERO: Lanes = [0; WIDTH];
/// The place of a vector in a table, and the residue that multiplies it.
pub type Term = (u32, i32);

pub fn reduced(x: i64) -> i32 {
    (x % i64::from(P)) as i32
}

pub fn product(a: i32, b: i32) -> i32 {
    reduced(i64::from(a) * i64::from(b))
}

pub fn inverse(a: i32) -> i32 {
    crate::algebra::Prime(P as u64).inverse(a.rem_euclid(P) as u64) as i32
}

/// Compiles a sum of at most [`AT_ONCE`] terms for the widest vectors at hand.
struct ShortSum<'a>(&'a [Term], &'a [Lanes]);

impl pulp::WithSimd for ShortSum<'_> {
    type Output = [i64; WIDTH];

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> Self::Output {
        let Self(terms, table) = self;
        let mut sums = [0i64; WIDTH];
        for &(place, c) in terms {
            for (sum, &x) in sums.iter_mut().zip(&table[place as usize]) {
                *sum = sum.wrapping_add(i64::from(c).wrapping_mul(x.into()));
            }
        }
        sums
    }
}

/// `start` and the terms, modulo P.
pub fn sum(start: Lanes, terms: &[Term], table: &[Lanes]) -> Lanes {
    terms.chunks(AT_ONCE).fold(start, |total, some| {
        let sums = pulp::Arch::new().dispatch(ShortSum(some, table));
        std::array::from_fn(|j| reduced(sums[j] + i64::from(total[j])))
    })
}

pub fn exact_sum(terms: &[Term], table: &[Lanes]) -> [i128; WIDTH] {
    terms.chunks(AT_ONCE).fold([0; WIDTH], |total, some| {
        let sums = pulp::Arch::new().dispatch(ShortSum(some, table));
        std::array::from_fn(|j| i128::from(sums[j]) + total[j])
    })
}
