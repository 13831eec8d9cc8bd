use super::head::{Job, LongHeads};
use super::moments::{self, Accuracy};
use super::*;
use crate::series::Product;
use crate::testing::{seeded, series, series_from};
use proptest::prelude::*;
use rug::Float;
use rug::ops::Pow;
use std::ops::Range;

fn kernels() -> impl Iterator<Item = Kernel> {
    [Kernel::Avx512, Kernel::Avx2, Kernel::Portable].into_iter().filter(|kernel| kernel.is_available())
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
        let results: Vec<_> = kernels()
            .map(|kernel| moments::compute(&product, &block, Accuracy { bits, reach }, kernel))
            .collect();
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
    for kernel in kernels() {
        let heads = LongHeads::plan(&all.iter().collect::<Vec<_>>(), 20_001, 400).unwrap();
        assert!(heads.jobs().iter().any(|job| matches!(job, Job::Moments(..))));
        heads.jobs().iter().enumerate().for_each(|(i, job)| heads.set_result(i, job.run(kernel)));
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
        let cutoff = Cutoff { end, order, flat: 0, bits };
        let poor = &explicit::sum(series.summand(), &(1..end), bits) + &tail::sum(&series, &cutoff);
        prop_assert!(poor.is_finite());
        prop_assert!(poor.overlaps(&at_precision(&series, 500).value()));
    }
}
