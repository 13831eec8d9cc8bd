use super::pslq::search_from;
use super::*;
use crate::numeric::precision::bits_of_digits;
use crate::numeric::{Ball, Mag};
use crate::testing::{random_ball, seeded};
use proptest::prelude::*;
use rug::{Float, Integer};

/// The powers 0..=rs of 3^(1/r) - 2^(1/s), in fixed point.
fn powers(r: u32, s: u32, digits: u32) -> (Vec<Integer>, Vec<Mag>) {
    let bits = bits_of_digits(digits);
    let root = |n: u32, degree| Float::with_val(2 * bits, n).root(degree);
    let alpha = Ball::new(root(3, r) - root(2, s), Mag::ZERO);
    (0..=r * s).map(|i| (alpha.pow(i).to_fixed(bits.into()).0, Mag::ONE)).unzip()
}

fn relation(search: Search) -> Vec<Integer> {
    match search.outcome {
        Outcome::Relation { coefficients, .. } => coefficients,
        other => panic!("no relation: {other:?}"),
    }
}

#[test]
fn one_level_takes_baileys_numbers_of_iterations_and_two_levels_find_the_same() {
    for (r, s, digits, iterations) in [(3, 3, 100, 57), (4, 4, 120, 176), (5, 5, 200, 558), (5, 6, 250, 840)]
    {
        let (x, errors) = powers(r, s, digits);
        let one_level = search_from(&x, &errors, f64::INFINITY, bits_of_digits(digits), Patience::ENDLESS);
        assert_eq!(one_level.iterations, iterations);
        assert_eq!(relation(one_level), relation(search(&x, &errors, f64::INFINITY)));
    }
}

#[test]
fn the_minimal_polynomial_of_a_difference_of_cube_roots() {
    let (x, errors) = powers(3, 3, 100);
    assert_eq!(relation(search(&x, &errors, f64::INFINITY)), [1, 0, 0, -165, 0, 0, 3, 0, 0, -1]);
}

#[test]
fn a_norm_limit_and_exhausted_precision_are_different_outcomes() {
    let (x, errors) = powers(5, 5, 200);
    let limited = search(&x, &errors, 5.0);
    assert_eq!(limited.outcome, Outcome::NoneBelowLimit);
    assert!(limited.norm_bound > 5.0);
    let (x, errors) = powers(5, 5, 60);
    assert_eq!(search(&x, &errors, f64::INFINITY).outcome, Outcome::PrecisionExhausted);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn planted_relations_are_found_across_magnitudes(
        seed: u64, n in 1usize..14, height in 1u32..70, spread in prop_oneof![Just(0i64), 0i64..40],
    ) {
        // On its way PSLQ multiplies by ratios of the numbers, so their spread costs twice.
        let bits = (n as u32 + 1) * (height + 3) + 2 * (n as i64 * spread) as u32 + 130;
        let mut values: Vec<Ball> = (0..n).map(|i| random_ball(seed, i, bits + 300).shift(-spread * i as i64)).collect();
        let planted: Vec<Integer> = (0..n).map(|i| random_ball(!seed, i, 128).to_fixed(height.into()).0 + 1).collect();
        let sum = values.iter().zip(&planted).fold(Ball::zero(bits + 300), |sum, (x, m)| &sum + &x.clone().mul_integer(m));
        values.push(sum);
        let result = search_and_confirm(&values, bits, Patience::ENDLESS);
        prop_assert!(result.norm_bound <= f64::from(height) + 3.0);
        prop_assert_eq!(relation(result), [planted, vec![Integer::from(-1)]].concat());
    }

    #[test]
    fn random_numbers_have_no_relation(seed: u64, n in 2usize..25, bits in 30u32..900, spread in 0i64..60) {
        let values: Vec<Ball> = (0..n).map(|i| random_ball(seed, i, bits).shift(-spread * (i as i64 % 3))).collect();
        let shift = i64::from(bits) + 2 * spread;
        let (x, errors): (Vec<_>, Vec<_>) = values.iter().map(|value| value.to_fixed(shift)).map(|(x, error)| (x, error.shift(shift))).unzip();
        prop_assert_eq!(search(&x, &errors, f64::INFINITY).outcome, Outcome::PrecisionExhausted);
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn random_data_leave_no_margin(seed: u64, n in 2usize..9, bits in 20u32..200, spread in 0i64..30) {
        let datum = |i: usize| {
            let ball = random_ball(seed, i, bits).shift(-spread * (i as i64 % 3));
            Datum { value: ball.mid().to_rational().unwrap(), error: ball.rad().to_rational().unwrap() }
        };
        let (best, _) = search_data(&(0..n).map(datum).collect::<Vec<_>>(), f64::INFINITY);
        prop_assert!(best.unwrap().margin < LEAST_MARGIN - 1.0);
    }
}
