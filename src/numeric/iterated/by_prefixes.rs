//! The two halves of a multiple zeta value, from series that all words with the same inner letters share.
//!
//! This is a second path beside `in_integers`, and stays because it is faster for a list of values: a new word takes
//! about two series, not two for each letter. It keeps every coefficient, so it serves only for few digits.

use super::graph::{Edge, Halves, Integrand};
use crate::algebra::Letter;
use crate::base::memo::Memo;
use crate::numeric::{Ball, Complex, Mag};
use rug::Integer;
use rug::integer::Order;
use std::sync::Arc;

/// With these limits the series take at most about 150 MB.
const MOST_BITS: u32 = 704;
const MOST_SERIES: usize = 4200;
/// A longer word is unlikely to share much.
const LONGEST: usize = 24;
/// For the errors of all coefficients.
const GUARD: u32 = 32;

/// An integral from 0 to 1/2, and the terms of its power series there, times 2^bits and rounded.
struct Series {
    /// One term after another, since an allocation for each would cost more than its arithmetic.
    limbs: Vec<u64>,
    value: Ball,
}

/// The number of limbs of each term. Term n is at most 2^(bits - n).
fn widths(bits: u32) -> impl Iterator<Item = usize> {
    (0..=bits).map(move |n| (bits - n) as usize / 64 + 1)
}

/// `letters` go from the innermost out. True is dt/(1-t), which the first must be, and false is dt/t.
///
/// The coefficient of t^n is divided by n for dt/t. For dt/(1-t) it becomes the mean of the n earlier ones. So all lie in [0,1],
/// and the terms past number n add up to at most 2^-n. A letter adds less than 3 to the error of a term: 2 in `earlier`, and 1 in the quotient.
fn series(letters: &[bool], bits: u32) -> Arc<Series> {
    static ALL: Memo<(Vec<bool>, u32), Series> = Memo::new(MOST_SERIES);
    ALL.get((letters.to_vec(), bits), || {
        let mut limbs = vec![0; widths(bits).sum()];
        let Some((&is_one, inner)) = letters.split_last() else {
            limbs[bits as usize / 64] = 1 << (bits % 64);
            return Series { limbs, value: Ball::of(1, bits) };
        };
        let (inner, mut start) = (series(inner, bits), 0);
        let [mut term, mut earlier, mut sum] = [Integer::ZERO; 3];
        for (n, width) in widths(bits).enumerate() {
            let place = start..start + width;
            start += width;
            term.assign_digits(&inner.limbs[place.clone()], Order::Lsf);
            if is_one {
                // The term becomes what was earlier, and the inner term joins that.
                std::mem::swap(&mut term, &mut earlier);
                earlier += &term;
                earlier >>= 1;
            }
            if n > 0 {
                term /= n;
                term.write_digits(&mut limbs[place], Order::Lsf);
                sum += &term;
            }
        }
        let error = Mag::of((3 * letters.len() * bits as usize + 1) as f64).shift(-i64::from(bits));
        Series { limbs, value: Ball::from_fixed(&sum, bits.into(), error) }
    })
}

/// `None` unless the graph is one word in those two forms. By t -> 1 - t, the second half is a first half with the forms exchanged.
pub fn halves(edges: &[Edge], prec: u32) -> Option<Halves> {
    let bits = (prec + GUARD).next_multiple_of(64);
    let is_one = |(i, edge): (usize, &Edge)| match &edge.form {
        _ if (edge.from, edge.to) != (i, i + 1) || edge.weight != 1 => None,
        Integrand::Letter(Letter::Zero) => Some(false),
        Integrand::Letter(letter) if *letter == Letter::of_class(1, 1) => Some(true),
        _ => None,
    };
    let forwards: Vec<bool> = edges.iter().enumerate().map(is_one).collect::<Option<_>>()?;
    let backwards: Vec<bool> = forwards.iter().rev().map(|is_one| !is_one).collect();
    if bits > MOST_BITS || edges.len() > LONGEST || !*forwards.first()? || !backwards[0] {
        return None;
    }
    let half = |word: &[bool]| {
        (0..=word.len()).map(|n| Complex::from(series(&word[..n], bits).value.clone())).collect()
    };
    Some(Halves { from_zero: half(&forwards), from_one: half(&backwards) })
}
