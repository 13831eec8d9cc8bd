//! Moving the harmonic numbers to each pole, and then the index, so that the sum over that pole is standard.

use super::mixture::Mixture;
use super::sum::Standard;
use crate::algebra::Poly;
use crate::series::Harmonic;
use rug::Rational;
use std::collections::BTreeMap;

/// Standard sums that lack their first terms. For each, its coefficient by the index from which it runs.
pub type Tails = BTreeMap<Standard, BTreeMap<i64, Poly>>;

/// In the sum over this pole, the harmonic numbers must stop just before k + the position. For a rational pole it is t.
fn position(pole: &Poly) -> Rational {
    if pole.degree() == 1 { pole.mean_shift() } else { pole.mean_shift().floor() + 1u32 }
}

/// The greatest integer below x.
fn below(x: Rational) -> i64 {
    x.ceil().numer().to_i64_wrapping() - 1
}

/// The n for which putting k - n for k makes the pole standard.
pub fn distance(pole: &Poly) -> i64 {
    below(position(pole))
}

/// The sum from `first` of a mixture that has no polynomial parts and no shifts.
///
/// The harmonic numbers are moved from k to k + 1, k + 2, ..., and each pole is settled as they pass it. Then the same
/// is done downwards. So the work is linear in the distance of the poles.
pub fn in_tails(mut upwards: Mixture, first: i64) -> Tails {
    let downwards = upwards.take(|pole| distance(pole) < 0);
    let mut tails = Tails::new();
    for (mut mixture, direction) in [(upwards, 1), (downwards, -1)] {
        let mut here = 0;
        while !mixture.0.is_empty() {
            let is_reached =
                |pole: &Poly| if direction > 0 { distance(pole) <= here } else { distance(pole) >= here - 1 };
            settle(mixture.take(is_reached), first, &mut tails);
            here += direction;
            mixture = mixture.with_shifts(|step| here * i64::from(step));
        }
    }
    tails
}

/// Moves the harmonic numbers to each pole in turn. That leaves other poles, but with lighter products, so it ends.
fn settle(mut mixture: Mixture, first: i64, tails: &mut Tails) {
    while let Some(pole) = pole_of_heaviest_product(&mixture) {
        let mut moved =
            mixture.take(|other| *other == pole).with_shifts(|step| below(position(&pole) * step));
        add_tails(moved.take(|other| *other == pole), &pole, first, tails);
        mixture.add(moved);
    }
}

fn pole_of_heaviest_product(mixture: &Mixture) -> Option<Poly> {
    let (_, fractions) = mixture.0.iter().max_by_key(|(product, _)| product.weight())?;
    fractions.poles.keys().next().cloned()
}

/// Puts k - n for k in a mixture that has just this pole. Its sums then run from `first` + n.
fn add_tails(mixture: Mixture, pole: &Poly, first: i64, tails: &mut Tails) {
    let n = distance(pole);
    let back = Poly::linear(1, -n);
    for (product, fractions) in mixture.0 {
        let sign = Rational::from(product.sign_at(n));
        let product = product.map(|h| Harmonic { shift: h.argument(-n), ..h });
        for (power, c) in (1..).zip(fractions.poles.values().flatten()).filter(|(_, c)| !c.is_zero()) {
            let standard = Standard { product: product.clone(), pole: pole.compose(&back), power };
            let sum = tails.entry(standard).or_default().entry(first + n).or_default();
            *sum = &*sum + &c.compose(&back).scaled(&sign);
        }
    }
}
