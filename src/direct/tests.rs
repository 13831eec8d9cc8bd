use super::head::LongHeads;
use super::moments::Accuracy;
use super::*;
use crate::series::Product;
use crate::testing::{seeded, series, series_from};
use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;
use std::ops::Range;

fn kernels() -> impl Iterator<Item = Kernel> {
    [Kernel::Avx512, Kernel::Avx2, Kernel::Neon, Kernel::EightLanes, Kernel::Portable]
        .into_iter()
        .filter(|kernel| kernel.is_available())
}

fn moments_by(product: &Product, block: &Range<i64>, accuracy: Accuracy, kernel: Kernel) -> Vec<Ball> {
    job::run(&[&Job::Moments(product.clone(), block.clone(), accuracy)], kernel).remove(0)
}

/// The slow twin of the kernels: P(k) for each k of the block, in plain MPFR arithmetic.
fn plain_products(product: &Product, block: &Range<i64>, prec: u32) -> Vec<Float> {
    let sign = |k: i64| if product.alternating && k % 2 == 1 { -1 } else { 1 };
    let mut values: Vec<Float> = block.clone().map(|k| Float::with_val(prec, sign(k))).collect();
    for (h, power) in &product.harmonics {
        let mut n = if h.order == 1 { h.argument(block.start) } else { 0 };
        let mut sum =
            Float::with_val(prec, n + 1).digamma() + Float::with_val(prec, rug::float::Constant::Euler);
        for (value, k) in values.iter_mut().zip(block.clone()) {
            while n < h.argument(k) {
                n += 1;
                sum += Float::with_val(prec, n).pow(h.order).recip();
            }
            *value *= sum.clone().pow(*power);
        }
    }
    values
}

#[test]
fn every_kernel_matches_a_plain_mpfr_loop() {
    let cases = [
        ("H(k)", 4096..8192, 1000, 1),
        ("H(k)", 99_930_000..100_000_001, 300, 1),
        ("H(k)", 9_999_999_000..10_000_000_001, 2500, 1),
        ("(-1)^k*H(k+3)", 65_537..66_600, 400, 12),
        ("H(k-2)", 4096..4500, 200, 4),
        ("1", 8192..8500, 500, 1),
        ("(-1)^k*H(2k+1)^20*H(k,3)", 5001..5600, 600, 4),
        ("H(k)", 5000..5003, 100, 1),
    ];
    for (text, block, bits, reach) in cases {
        let product = series_from(&format!("{text}/k^2"), 5).summand().terms()[0].product.clone();
        let prec = 3 * bits + 300;
        let mut quotients = plain_products(&product, &block, prec);
        let results: Vec<_> =
            kernels().map(|kernel| moments_by(&product, &block, Accuracy { bits, reach }, kernel)).collect();
        for j in 0..results[0].len() {
            quotients.iter_mut().zip(block.clone()).for_each(|(quotient, k)| *quotient /= k);
            let expected = Ball::of(Float::sum(quotients.iter()), prec);
            let slack = super::walk::product_bound(&product, block.end).exponent() + 40;
            for moments in &results {
                assert!(moments[j].overlaps(&expected), "{text} {block:?} power {}", j + 1);
                assert!(moments[j].rad() < Mag::pow2(slack - i64::from(bits + j as u32 * reach)));
            }
        }
    }
}

#[test]
fn shared_heads_give_the_same_sums_as_short_ones() {
    let texts = [
        "H(k)/(2k+1)^2",
        "k^2*H(k)/(3k+2)^5",
        "H(k)/(k^2+900)",
        "(-1)^k*H(2k)^2/(k+1)",
        "H(k+1)/k-H(k)/k",
        "k*H(k+1)-k*H(k)-k/(k+1)+1/k^2",
    ];
    let all: Vec<Series> = texts.map(series).into();
    for (kernel, is_saved) in kernels().flat_map(|kernel| [(kernel, false), (kernel, true)]) {
        let heads = LongHeads::plan(&all.iter().collect::<Vec<_>>(), 20_001, 400, &|_| is_saved).unwrap();
        assert!(heads.jobs().iter().any(|job| matches!(job, Job::Moments(..))));
        for bundle in heads.bundled(0..heads.jobs().len()) {
            heads.run(&bundle, kernel).into_iter().for_each(|(job, result)| heads.set_result(job, result));
        }
        for (i, series) in all.iter().enumerate() {
            let long = heads.direct(i, series);
            assert_eq!(long.terms, 20_001);
            assert!(long.value().overlaps(&at_precision(series, 600).value()), "{}", texts[i]);
            assert!(long.value().accuracy() >= 400, "{}", texts[i]);
        }
    }
}

#[test]
fn terms_can_be_typed_in_several_ways() {
    for text in ["100000000", "1e8", "10^8", "100_000_000", "1.0E8"] {
        assert_eq!(text.parse(), Ok(Terms::Count(100_000_000)));
    }
    for text in ["0", "-5", "1.5", "many", "1e11", "10^999", ""] {
        assert!(text.parse::<Terms>().is_err(), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// A poor plan must cost digits and never truth.
    #[test]
    fn the_bound_holds_for_any_cutoff(
        text in prop::sample::select(vec![
            "H(k)/(2k-9)^3", "H(k)^3/(k^2+7)", "(-1)^k*H(3k-1,2)*H(k)/(k+5)", "(k-40)^2*H(2k+5)/(k+1)^4", "(H(2k)-H(2k-1))*k/(k^2+1)",
        ]),
        end in 16i64..300, order in 6usize..60, bits in 20u32..300,
    ) {
        let series = series(text);
        let cutoff = Cutoff { end, order, flat: 0, bits, is_factorial: false };
        let poor = &explicit::sum(series.summand(), &(1..end), bits) + &tail::sum(&series, &cutoff);
        prop_assert!(poor.is_finite());
        prop_assert!(poor.overlaps(&at_precision(&series, 500).value()));
    }

    #[test]
    fn a_factorial_series_is_bounded_wherever_it_stops(
        text in prop::sample::select(FACTORIAL_CASES.to_vec()), end in 200i64..600, order in 1usize..90, bits in 20u32..300,
    ) {
        let series = series(text);
        let cutoff = Cutoff { end, order, flat: 0, bits, is_factorial: true };
        let poor = &explicit::sum(series.summand(), &(1..end), 500) + &tail::sum(&series, &cutoff);
        prop_assert!(poor.is_finite());
        prop_assert!(poor.overlaps(&at_precision(&series, 700).value()));
    }

    /// Each kernel is held to the portable one, which shares none of its arithmetic.
    #[test]
    fn the_kernels_agree_on_any_bundle(
        parts in prop::collection::vec((
            prop::sample::select(vec!["1", "(-1)^k", "H(k)", "H(k)^2", "(-1)^k*H(k)^5", "H(3k-1,2)*H(k+7)^3", "H(2k,9)", "H(k)^24"]),
            prop::sample::select(vec!["k^2", "(7k-3)^2*(k+5)", "(3k+2)^9"]),
            2u32..36,
            prop::sample::select(vec![0, 0, 1, 4, 8]),
        ), 1..4),
        octave in 12u32..34, offset in 0i64..4096, length in 1i64..3000,
    ) {
        let start = (1 << octave) + offset;
        let block = start..start + length;
        let job = |&(top, bottom, steps, reach): &(&str, &str, u32, u32), more: u32| {
            let (summand, bits) = (series(&format!("3*{top}/({bottom})")).summand().clone(), 50 * steps + more);
            match reach {
                0 => Job::Explicit(summand, block.clone(), bits),
                _ => Job::Moments(summand.terms()[0].product.clone(), block.clone(), Accuracy { bits, reach }),
            }
        };
        let run = |kernel, more| {
            let jobs: Vec<Job> = parts.iter().map(|part| job(part, more)).collect();
            job::run(&jobs.iter().collect::<Vec<_>>(), kernel)
        };
        let (plain, rough) = (run(Kernel::Portable, 200), run(Kernel::Portable, 0));
        for kernel in kernels() {
            for ((ours, plain), rough) in run(kernel, 0).iter().zip(&plain).zip(&rough) {
                prop_assert_eq!(ours.len(), rough.len());
                for (j, (ball, part)) in (0..).zip(ours.iter().zip(plain)) {
                    prop_assert!(ball.overlaps(part), "{kernel:?} {j}");
                }
                prop_assert!(ours[0].rad() < rough[0].rad().shift(80));
            }
        }
    }
}

const FACTORIAL_CASES: [&str; 8] = [
    "1/(k^2+1)",
    "H(k)/(2k+1)^2",
    "H(k)/(2k-9)^3",
    "H(k)^5/(k^2+7)",
    "(-1)^k*H(3k-1,2)*H(k)/(k+5)",
    "(-1)^k*H(2k)^2*H(k)^2/(3k+1)",
    "(k^3-2)*H(2k+5)/(k+1)^5",
    "H(k,4)*H(k)/(k*(k+1))-H(k+2)/k^9",
];

#[test]
fn both_kinds_of_tail_give_the_same_sum() {
    for text in FACTORIAL_CASES {
        let series = series(text);
        let usual = at_precision(&series, 1500).value();
        for end in [1000, 1001] {
            let cutoff = Cutoff { end, order: 800, flat: 0, bits: 1560, is_factorial: true };
            let value = with_cutoff(&series, &cutoff, 1500).value();
            assert!(value.overlaps(&usual) && value.accuracy() >= 1480, "{text}: {}", value.accuracy());
        }
    }
}
