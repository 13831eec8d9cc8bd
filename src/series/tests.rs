//! Fuzzing the parser, and all that runs on an expression before the first term is added.

use crate::formula::Formula;
use crate::syntax::parse;
use crate::testing::seeded;
use proptest::prelude::*;

const SEEDS: [&str; 12] = [
    "binomial(2k,k)*Hbar(k-1)*O(k,2)/(4^k*(k+1)!)",
    r"\sum_n (\zeta(2)-1-\frac14-\dots-\frac1{n^2})\psi^{(1)}(n/2+1)\ln n",
    "sumalt(n=1, (-1)^n*sum(j=1,2*n,H(j)/(2^j*(j+n)))*Gamma(1/3-n)/n)",
    "H(k)/(2k+1)^2",
    "(-1)^(k+1)*H(2*k+1,2)*H(k-1)^2/(k^3+0.5k)**2",
    r"$\frac12\sum\limits_{n\geq 1}^{\infty}\dfrac{H_n^{(2)}}{\left(n+\tfrac{1}{3}\right)^{4}}$",
    "Sum[HarmonicNumber[k, 2]/(2 k + 1)^2, {k, 1, Infinity}]",
    "sum(harmonic(k)/k - H_k/(k+1), k=1..infinity)",
    "Sum_{n>=1} Hₙ/(2n−1)²",
    r"\psi''(1/3)\log^2 2 - \operatorname{Li}_4(1/2) + \sqrt[3]{2}\,\mathrm{i}",
    r"\sum_{a: a^3+2=0} a\psi^{(1)}(-a) + rootsum(a^2+1, M(1+1,6))",
    "gcd(4,6)*H(10,2)/12\\backslash 34 + 1e-3",
];

const SPLINTERS: &str = r"( ) [ ] { } ^ _ - + * / , . .. ' \ \\ = > 0 1 9 200 99999999999999999999 e k n H pi I ² ⁻ − ∑ ∞ √ é
    \frac \sum \left \sqrt \mathrm \infty psi sum ^-1 ^200 ^k H(k) (-1)^k 1e999999 0.0";

/// A seed with some stretches replaced by splinters, or by a part of itself.
fn mutated() -> impl Strategy<Value = String> {
    let edit = (any::<prop::sample::Index>(), 0usize..4, any::<prop::sample::Index>(), any::<bool>());
    (prop::sample::select(&SEEDS[..]), prop::collection::vec(edit, 0..5)).prop_map(|(seed, edits)| {
        let (splinters, mut text): (Vec<_>, Vec<char>) =
            (SPLINTERS.split_whitespace().collect(), seed.chars().collect());
        for (at, length, pick, copy) in edits {
            let (at, from) = (at.index(text.len() + 1), pick.index(text.len() + 1));
            let insert: Vec<char> = if copy {
                text[from..].iter().take(8).copied().collect()
            } else {
                pick.get(&splinters).chars().collect()
            };
            text.splice(at..text.len().min(at + length), insert);
        }
        text.into_iter().collect()
    })
}

#[test]
fn the_seeds_parse() {
    for seed in SEEDS {
        assert_eq!(parse(seed).err(), None, "{seed}");
    }
}

proptest! {
    #![proptest_config(seeded(4000))]
    #[test]
    fn any_text_is_read_or_refused_and_its_printed_form_reads_the_same(text in mutated()) {
        let Ok(expr) = parse(&text) else { return Ok(()) };
        let again = parse(&expr.to_string()).unwrap();
        prop_assert_eq!(again.to_string(), expr.to_string());
        prop_assert_eq!(Formula::expand(&again).terms().len(), Formula::expand(&expr).terms().len());
        if let Ok(series) = crate::value::series(&expr, None, &[]) {
            let printed = crate::value::series(&parse(&series.text()).unwrap(), Some(series.first_index()), &[]).unwrap();
            prop_assert_eq!((printed.text(), printed.fingerprint()), (series.text(), series.fingerprint()));
        }
    }
}
