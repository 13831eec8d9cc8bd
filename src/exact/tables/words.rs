//! Nested sums over residue classes, and their product as series (the stuffle).
//!
//! At level N, the word (s_1,r_1)...(s_d,r_d) is the sum of the product of n_i^-s_i over
//! n_1 > ... > n_d > 0 with n_i = r_i mod N. These span the multiple zeta values at N-th roots of unity.

use crate::algebra::Combination;
use crate::algebra::words::{Variable, stuffle};
use rug::Rational;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Index {
    pub exponent: u32,
    /// Below the level.
    pub class: u32,
}

impl Variable for Index {
    fn merged(&self, other: &Self) -> Option<Self> {
        (self.class == other.class).then_some(Self { exponent: self.exponent + other.exponent, ..*self })
    }
}

/// Outermost index first.
pub type Word = Vec<Index>;

pub fn weight(word: &[Index]) -> u32 {
    word.iter().map(|index| index.exponent).sum()
}

/// A word that begins with the exponent 1 diverges, and as fast as its partner: the same word
/// with r_1 = r_2. As an unknown it stands for their difference, so partners are no unknowns.
pub fn partner(word: &[Index]) -> Option<Word> {
    let class = word.get(1).map_or(0, |next| next.class);
    (word[0].exponent == 1).then(|| [&[Index { exponent: 1, class }], &word[1..]].concat())
}

pub fn is_unknown(word: &[Index]) -> bool {
    word[0].exponent > 1 || word[0].class != word.get(1).map_or(0, |next| next.class)
}

/// The unknowns of one weight, up to a depth. Those that come first are kept as generators where there is a choice:
/// shallow ones, then convergent ones, those with few even exponents, and those with few classes other than 0.
pub fn unknowns(level: u32, weight: u32, depth: u32) -> Vec<Word> {
    let mut words = all_words(level, weight, depth);
    words.retain(|word| is_unknown(word));
    words.sort_by_key(|word| {
        let even_exponents = word.iter().filter(|index| index.exponent % 2 == 0).count();
        let other_classes = word.iter().filter(|index| index.class > 0).count();
        (word.len(), word[0].exponent == 1, even_exponents, other_classes)
    });
    words
}

fn all_words(level: u32, weight: u32, depth: u32) -> Vec<Word> {
    if weight == 0 {
        return vec![Word::new()];
    }
    if depth == 0 {
        return Vec::new();
    }
    let mut found = Vec::new();
    for exponent in (1..=weight).rev() {
        for rest in all_words(level, weight - exponent, depth - 1) {
            found.extend((0..level).map(|class| [&[Index { exponent, class }], &rest[..]].concat()));
        }
    }
    found
}

/// A rational combination of words of one level.
pub type Words = Combination<Word>;

impl Words {
    /// The convergent sum that an unknown stands for.
    pub fn of_unknown(word: &[Index]) -> Self {
        [(word.to_vec(), 1.into())]
            .into_iter()
            .chain(partner(word).map(|other| (other, (-1).into())))
            .collect()
    }

    /// The sum of `factor(n)` / n^`exponent`, for a factor that has the period `level`.
    pub fn single(level: u32, exponent: u32, factor: impl Fn(u32) -> Rational) -> Self {
        (1..=level).map(|n| (vec![Index { exponent, class: n % level }], factor(n))).collect()
    }

    /// The combination in unknowns. It must converge; then the partners are accounted for.
    pub fn in_unknowns(&self) -> impl Iterator<Item = (&Word, &Rational)> {
        self.terms().filter(|(word, _)| is_unknown(word))
    }

    pub fn stuffle(&self, other: &Self) -> Self {
        self.bilinear(other, |u, v| stuffle(u, v))
    }

    /// These single sums around `inner`, whose first variable stays below theirs.
    pub fn around(&self, inner: &Self) -> Self {
        self.bilinear(inner, |outer, rest| [([&outer[..], rest].concat(), 1)])
    }

    /// The same where the first variable of `inner` may also equal theirs.
    pub fn weakly_around(&self, inner: &Self) -> Self {
        let where_equal = self.bilinear(inner, |outer, rest| {
            let both = outer[0].merged(rest.first()?)?;
            Some(([&[both], &rest[1..]].concat(), 1))
        });
        self.around(inner).plus(where_equal)
    }

    /// The same sum at the level `to`, which is a multiple of its own level `from`.
    pub fn lifted(&self, from: u32, to: u32) -> Self {
        let mut lifted = Vec::new();
        for (word, c) in self.terms() {
            let mut inner = Self::term(Word::new(), c.clone());
            for index in word.iter().rev() {
                inner = Self::single(to, index.exponent, |n| (n % from == index.class).into()).around(&inner);
            }
            lifted.push(inner);
        }
        lifted.into_iter().sum()
    }
}
