//! Nested sums over residue classes, and their product as series (the stuffle).
//!
//! At level N, the word (s_1,r_1)...(s_d,r_d) is the sum of the product of n_i^-s_i over
//! n_1 > ... > n_d > 0 with n_i = r_i mod N. These span the multiple zeta values at N-th roots of unity.

use rug::Rational;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Index {
    pub exponent: u32,
    /// Below the level.
    pub class: u32,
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

/// The unknowns of one weight, up to a depth: shallow ones first, then those with few even exponents.
pub fn unknowns(level: u32, weight: u32, depth: u32) -> Vec<Word> {
    fn all(level: u32, weight: u32, depth: u32) -> Vec<Word> {
        let mut found = vec![Word::new(); usize::from(weight == 0)];
        for exponent in (1..=weight).rev().filter(|_| depth > 0) {
            for rest in all(level, weight - exponent, depth - 1) {
                found.extend((0..level).map(|class| [&[Index { exponent, class }], &rest[..]].concat()));
            }
        }
        found
    }
    let mut words = all(level, weight, depth);
    words.retain(|word| is_unknown(word));
    let count = |word: &Word, test: fn(&Index) -> bool| word.iter().filter(|index| test(index)).count();
    words.sort_by_key(|word| {
        (
            word.len(),
            word[0].exponent == 1,
            count(word, |i| i.exponent % 2 == 0),
            count(word, |i| i.class > 0),
        )
    });
    words
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Combination(BTreeMap<Word, Rational>);

impl FromIterator<(Word, Rational)> for Combination {
    fn from_iter<I: IntoIterator<Item = (Word, Rational)>>(terms: I) -> Self {
        let mut sum = BTreeMap::<Word, Rational>::new();
        terms.into_iter().for_each(|(word, c)| *sum.entry(word).or_default() += c);
        sum.retain(|_, c| *c != 0);
        Self(sum)
    }
}

impl Combination {
    pub fn of(word: Word) -> Self {
        Self([(word, 1.into())].into())
    }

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

    pub fn terms(&self) -> impl Iterator<Item = (&Word, &Rational)> {
        self.0.iter()
    }

    pub fn into_terms(self) -> impl Iterator<Item = (Word, Rational)> {
        self.0.into_iter()
    }

    /// The combination in unknowns. It must converge; then the partners are accounted for.
    pub fn in_unknowns(&self) -> impl Iterator<Item = (&Word, &Rational)> {
        self.terms().filter(|(word, _)| is_unknown(word))
    }

    pub fn add_multiple(&mut self, multiple: &Rational, other: &Self) {
        for (word, c) in other.terms() {
            let sum = self.0.remove(word).unwrap_or_default() + Rational::from(c * multiple);
            if sum != 0 {
                self.0.insert(word.clone(), sum);
            }
        }
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.add_multiple(Rational::NEG_ONE, other);
        self
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        self.terms().map(|(word, c)| (word.clone(), (c * factor).into())).collect()
    }

    /// The bilinear map that takes two words to those that `product` lists.
    pub fn times<W: IntoIterator<Item = (Word, i64)>>(
        &self,
        other: &Self,
        product: impl Fn(&Word, &Word) -> W,
    ) -> Self {
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| (a, b)));
        pairs
            .flat_map(|((u, c), (v, d))| {
                product(u, v).into_iter().map(move |(w, n)| (w, Rational::from(c * d) * n))
            })
            .collect()
    }

    pub fn stuffle(&self, other: &Self) -> Self {
        self.times(other, |u, v| stuffle(u, v, merged).into_iter().map(|word| (word, 1)))
    }

    /// These single sums around `inner`, whose first variable stays below theirs or, if `or_equal`, may reach it.
    pub fn around(&self, inner: &Self, or_equal: bool) -> Self {
        self.times(inner, |u, v| {
            let joined = v.first().and_then(|first| merged(&u[0], first)).filter(|_| or_equal);
            let words = [Some([&u[..], v].concat()), joined.map(|index| [&[index], &v[1..]].concat())];
            words.into_iter().flatten().map(|word| (word, 1))
        })
    }

    /// The same sum, at a level that is a multiple of its own.
    pub fn lifted(&self, from: u32, to: u32) -> Self {
        let lift = |(word, c): (&Word, &Rational)| {
            let single =
                |index: &Index| Self::single(to, index.exponent, |n| (n % from == index.class).into());
            word.iter()
                .rev()
                .fold(Self::of(Word::new()), |inner, index| single(index).around(&inner, false))
                .scaled(c)
                .0
        };
        self.terms().flat_map(lift).collect()
    }

    /// This combination as a polynomial in Y, the sum of 1/n over the class 0, at the convergent Y = `value`.
    /// Cut at n = N K, Y is H_K / N. So with the value 0 this is the sum to there, less the powers of log K + gamma.
    pub fn regularised(mut self, value: &Self) -> Self {
        let mut quotient = Self::default();
        let y = Self::of(vec![Index { exponent: 1, class: 0 }]);
        // Y times a word diverges as much as that word does behind an exponent 1, and as words that come earlier in this order.
        let order = |rest: &[Index]| {
            let ones = || rest.iter().take_while(|index| index.exponent == 1);
            (
                ones().filter(|index| index.class > 0).count(),
                ones().take_while(|index| index.class == 0).count(),
                rest.to_vec(),
            )
        };
        let mut divergence = BTreeMap::<_, Rational>::new();
        let note = |divergence: &mut BTreeMap<_, Rational>, sum: &Self, multiple: &Rational| {
            for (word, c) in
                sum.terms().filter(|(word, _)| word.first().is_some_and(|index| index.exponent == 1))
            {
                *divergence.entry(order(&word[1..])).or_default() += Rational::from(c * multiple);
            }
        };
        note(&mut divergence, &self, Rational::ONE);
        while let Some((key, size)) = divergence.pop_last() {
            if size != 0 {
                let (product, multiple) = (y.stuffle(&Self::of(key.2.clone())), -size / (key.1 + 1));
                self.add_multiple(&multiple, &product);
                note(&mut divergence, &product, &multiple);
                divergence.remove(&key);
                quotient.add_multiple(&-multiple, &Self::of(key.2));
            }
        }
        if !value.0.is_empty() && !quotient.0.is_empty() {
            self.add_multiple(Rational::ONE, &quotient.regularised(value).stuffle(value));
        }
        self
    }
}

/// Two variables that are equal make one.
fn merged(a: &Index, b: &Index) -> Option<Index> {
    (a.class == b.class).then_some(Index { exponent: a.exponent + b.exponent, ..*a })
}

/// One word for each way to order the variables of both. `merged` joins two that can be equal.
pub fn stuffle<T: Clone>(u: &[T], v: &[T], merged: fn(&T, &T) -> Option<T>) -> Vec<Vec<T>> {
    fn extend<T: Clone>(
        start: &mut Vec<T>,
        [u, v]: [&[T]; 2],
        merged: fn(&T, &T) -> Option<T>,
        found: &mut Vec<Vec<T>>,
    ) {
        let (Some(a), Some(b)) = (u.first(), v.first()) else {
            return found.push([&start[..], u, v].concat());
        };
        let ways = [
            (Some(a.clone()), [&u[1..], v]),
            (Some(b.clone()), [u, &v[1..]]),
            (merged(a, b), [&u[1..], &v[1..]]),
        ];
        for (index, rest) in ways {
            if let Some(index) = index {
                start.push(index);
                extend(start, rest, merged, found);
                start.pop();
            }
        }
    }
    let mut found = Vec::new();
    extend(&mut Vec::new(), [u, v], merged, &mut found);
    found
}
