use super::*;
use crate::direct::at_precision;
use crate::syntax::Expr;
use crate::testing::{seeded, series};
use crate::value;
use proptest::prelude::*;

const KINDS: [&str; 16] = [
    "H(k)^2*(-2/3)^k/(k^2+1)",
    "k^3*Hbar(k-1,2)/(k+1)!",
    "binomial(2k,k)*H(2k)/(4^k*(2k-7))",
    "(-1)^k*binomial(3k,k)^2*(16/729)^k",
    "Gamma(k/2+1/3)/(k*Gamma(k/2+3/4))",
    "binomial(1/3,k)*O(k)",
    "(log(2)-Hbar(k))*H(k)",
    "H(k/3)*psi(0,2k+1/3)/k^2",
    "zeta(3,k+1/5)*(-1)^k*k",
    "sum(H(j)*sum((-1)^l/l,l=2..j)/j,j=1..2k+1)/k^2",
    "sum(2^j/j,j=1..k)/(k*2^k)",
    "sum(j!,j=1..k)/(k+2)!",
    "k!*sum(1/j!,j=k+1..oo)/k",
    "sum(binomial(2j,j)/4^j,j=k..3k)/k^2",
    "(H(k)-log(k)-gamma)*log(2k+1)/k",
    "k^2*(zeta(2)-H(k,2)-1/k+1/(2k^2)-1/(6k^3))",
];

fn parts(series: &Series) -> (&Summand, &Written) {
    (series.summand(), series.written().unwrap())
}

/// The slow twin of the reading and the walk: each term from its text, by the evaluator of formulas.
#[test]
fn the_walk_matches_the_terms_as_they_were_written() {
    for series in KINDS.map(series) {
        let (summand, written) = parts(&series);
        let last = 13 * written.stride as i64 - 1;
        let terms = (1..=last).map(|k| written.body.with_values(&[("k", k)]));
        let slow =
            value::at_precision(&Expr::sum(terms.collect()).minus(written.head.to_expr()), 300).unwrap().re;
        let fast = finite(summand, series.start()..=12, 200, written.value);
        assert!(fast.overlaps(&slow) && fast.accuracy().min(slow.accuracy()) >= 190, "{}", series.text());
    }
}

#[test]
fn sums_are_narrow_and_agree_at_other_cutoffs() {
    for series in KINDS.map(series) {
        let (usual, later) =
            (at_precision(&series, 400).value(), sum(&series, parts(&series).1, 3001, 500).value());
        assert!(
            usual.overlaps(&later) && usual.accuracy() >= 380 && later.accuracy() >= 480,
            "{}",
            series.text()
        );
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A poor plan must cost digits and never truth.
    #[test]
    fn the_bounds_hold_for_any_cutoff(text in prop::sample::select(&KINDS[..]), end in 24i64..90, length in 9usize..24, bits in 80u32..200) {
        let series = series(text);
        let (summand, written) = parts(&series);
        let mut walk = Sequences::new(bits, written.value);
        let prepared: Vec<_> = summand.terms().iter().map(|term| walk.prepare(term)).collect();
        let head = &walk.add_up(&prepared, series.start(), end).0 + &walk.constant(&written.head);
        let poor = &head + &tail(summand, &walk, length).0;
        prop_assert!(poor.is_finite() && poor.overlaps(&at_precision(&series, 250).value()));
    }
}

/// Its expansions are long enough to be shortened.
#[test]
fn a_slow_series_keeps_thousands_of_bits() {
    let series = series("binomial(2k,k)*H(k)/(4^k*k^2)");
    let formula = crate::syntax::parse("9*zeta(3)/2 - 2*pi^2*log(2)/3").unwrap();
    let direct = at_precision(&series, 2500);
    assert!(direct.order > 200 && direct.value().accuracy() >= 2490);
    assert!(direct.value().overlaps(&value::at_precision(&formula, 2600).unwrap().re));
}

/// Short ranges are taken step by step, and long ones in stretches.
#[test]
fn stretches_match_single_steps_and_are_narrow() {
    let texts = [
        "H(k)^2*H(2k-1,3)*(-2/3)^k/(k^2+1)",
        "binomial(2k,k)*(H(k)+H(k,2)/k)/(4^k*(2k-7)^2)",
        "(-1)^k*binomial(3k,k)^2*(16/729)^k+H(k)/(k^2*3^k)",
        "(k-300)*(999/1000)^k/k",
    ];
    for series in texts.map(series) {
        let (summand, value_of) = (series.summand(), parts(&series).1.value);
        for start in [1, 500] {
            let mut walk = Sequences::new(2000 + GUARD, value_of);
            let terms: Vec<_> = summand.terms().iter().map(|term| walk.prepare(term)).collect();
            let slow = (1..=90).fold(Ball::zero(2100), |sum, i| &sum + &walk.add_up(&terms, start, 10 * i).0);
            let fast = finite(summand, start..=900, 2000, value_of);
            assert!(
                fast.overlaps(&slow) && fast.accuracy().min(slow.accuracy()) >= 2000,
                "{}",
                series.text()
            );
        }
    }
}

#[test]
fn only_a_ratio_near_one_without_a_sign_falls_slowly() {
    let falls_slowly = |text| falls_slowly(series(text).summand());
    assert!(["0.999^k*H(k)/k", "1/2^k+0.995^k/k"].into_iter().all(falls_slowly));
    assert!(!["0.9^k/k", "(-0.999)^k/k", "H(k)/k^2", "1000^k/k!"].into_iter().any(falls_slowly));
}

/// An addend below the last place only widens the sum, and a small product is taken to few bits.
#[test]
fn shortened_additions_hold_their_exact_sums_and_are_narrow() {
    use crate::series::asymptotic::Coefficient;
    let third = Ball::of(&Rational::from((1, 3)), 2000);
    for smaller_by in [0, 100, 290, 299, 300, 301, 302, 303, 600] {
        let small = third.clone().shift(-smaller_by);
        let (mut sum, mut with_a_product) = (Ball::of(1, 300), Ball::of(1, 300));
        Coefficient::add(&mut sum, &small);
        with_a_product.add_product(&small, &third);
        for (found, addend) in [(sum, small.clone()), (with_a_product, &small * &third)] {
            let exact = &Ball::of(1, 2000) + &addend;
            assert!(found.with_prec(2000).overlaps(&exact) && found.accuracy() >= 295, "{smaller_by}");
        }
    }
}
