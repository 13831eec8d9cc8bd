//! Giving a value to a divergent combination of words, by the stuffle product.
//!
//! Let Y be the sum of 1/n over the class 0. Every combination is a polynomial in Y whose coefficients converge.
//! Cut at n = N K, Y is H_K / N. So at Y = 0 that polynomial is the sum to there, less the powers of log K + gamma.

use super::words::{Index, Word, Words};
use crate::algebra::Pending;
use rug::Rational;

/// How a word that begins with the exponent 1 diverges: like the sum of 1/n times its `rest`.
///
/// Y times `rest` diverges `ones_in_class_zero` + 1 times as fast, and besides like words that come earlier in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Divergence {
    /// Among the exponents 1 with which `rest` begins, those in another class than 0.
    ones_in_other_classes: usize,
    /// How many times `rest` begins with the index of Y.
    ones_in_class_zero: usize,
    rest: Word,
}

impl Divergence {
    fn of(word: &[Index]) -> Option<Self> {
        let (_, rest) = word.split_first().filter(|(first, _)| first.exponent == 1)?;
        let ones = || rest.iter().take_while(|index| index.exponent == 1);
        Some(Self {
            ones_in_other_classes: ones().filter(|index| index.class > 0).count(),
            ones_in_class_zero: ones().take_while(|index| index.class == 0).count(),
            rest: rest.to_vec(),
        })
    }
}

fn divergences(sum: &Words) -> impl Iterator<Item = (Divergence, Rational)> {
    sum.terms().filter_map(|(word, c)| Some((Divergence::of(word)?, c.clone())))
}

/// (Q, R) with `sum` = Y Q + R, where R converges.
fn divided_by_y(sum: Words) -> (Words, Words) {
    let y = Words::of(vec![Index { exponent: 1, class: 0 }]);
    let mut pending = Pending::of(divergences(&sum));
    let (mut quotient, mut remainder) = (Words::default(), sum);
    while let Some((divergence, size)) = pending.take_greatest() {
        let multiple = Words::term(divergence.rest.clone(), size / (divergence.ones_in_class_zero + 1));
        let taken = y.stuffle(&multiple).scaled(Rational::NEG_ONE);
        pending.add(divergences(&taken).filter(|(other, _)| *other != divergence));
        remainder.add_multiple(Rational::ONE, &taken);
        quotient.add_multiple(Rational::ONE, &multiple);
    }
    (quotient, remainder)
}

/// `sum` as a polynomial in Y, at the convergent Y = `value`.
pub fn regularised(sum: Words, value: &Words) -> Words {
    let (quotient, remainder) = divided_by_y(sum);
    if value.is_zero() || quotient.is_zero() {
        return remainder;
    }
    remainder.plus(regularised(quotient, value).stuffle(value))
}
