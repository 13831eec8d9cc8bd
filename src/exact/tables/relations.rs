//! The relations among the words of one level and weight. `docs/method/nested.md` proves and cites them.

use super::integrals::{Reflection, shuffle};
use super::sixth_roots::Substituted;
use super::words::{Index, Word, Words, unknowns};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::sync::Arc;

/// A convergent combination that equals the product of two lighter unknowns, or else zero.
#[derive(Clone)]
pub struct Relation {
    pub sum: Words,
    pub product: Option<[Word; 2]>,
}

/// A relation that has not been multiplied out yet.
pub enum Source {
    /// A product of two sums is their stuffle,
    Stuffle([Word; 2]),
    /// and also their shuffle.
    Shuffle([Word; 2]),
    /// Hoffman's relation: with one divergent factor of weight 1, the two products still agree.
    Regularised(Word),
    /// A sum over multiples of this prime p is p^-weight times the sum at the level N/p.
    Distribution(u32, Word),
    /// An iterated integral keeps its value under a change of variable that maps the letters to themselves.
    Reflected(Arc<Reflection>, Word),
    /// And under one that does so for only some of the letters.
    Substituted(Substituted),
}

impl Source {
    pub fn relation(&self, level: u32) -> Relation {
        let of = |word: &Word| Words::of_unknown(word);
        let (sum, product) = match self {
            Self::Stuffle(pair @ [u, v]) => (of(u).stuffle(&of(v)), Some(pair.clone())),
            Self::Shuffle(pair @ [u, v]) => (shuffle(&of(u), &of(v), level), Some(pair.clone())),
            Self::Regularised(v) => {
                let y = Words::of(vec![Index { exponent: 1, class: 0 }]);
                (y.stuffle(&of(v)).minus(&shuffle(&y, &of(v), level)), None)
            }
            Self::Distribution(p, word) => (distribution(&of(word), *p, level), None),
            Self::Reflected(reflection, word) => (reflection.apply(&of(word)).minus(&of(word)), None),
            Self::Substituted(substituted) => (substituted.difference(), None),
        };
        Relation { sum, product }
    }
}

fn distribution(sum: &Words, p: u32, level: u32) -> Words {
    let at_multiples = |(word, c): (&Word, &Rational)| {
        let scale = Integer::from(p).pow(super::words::weight(word));
        (word.iter().map(|index| Index { class: p * index.class, ..*index }).collect(), c.clone() * scale)
    };
    sum.lifted(level / p, level).minus(&sum.terms().map(at_multiples).collect())
}

/// All relations that stay within `depth`, the cheap and sparse ones first.
pub fn sources(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Source> {
    // A reflection turns depth d into weight - d, so only a whole table can use it. At level 1 it is duality, which
    // halves the unknowns at once; at the others it is dense, and comes last.
    let reflections_if =
        |wanted: bool| (wanted && depth >= weight).then(|| reflections(level, weight)).into_iter().flatten();
    let lighter = if weight > 1 { unknowns(level, weight - 1, depth - 1) } else { Vec::new() };
    let all_pairs = (1..=weight / 2).flat_map(move |light| pairs(level, [light, weight - light], depth));
    let substituted = (level == 6 && depth >= weight).then(|| Substituted::all(weight));
    reflections_if(level == 1)
        .chain(lighter.into_iter().map(Source::Regularised))
        .chain(all_pairs.flat_map(|pair| [Source::Stuffle(pair.clone()), Source::Shuffle(pair)]))
        .chain(distributions(level, weight, depth))
        .chain(reflections_if(level > 1))
        .chain(substituted.into_iter().flatten().map(Source::Substituted))
}

pub fn all(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    sources(level, weight, depth).map(move |source| source.relation(level))
}

/// The unordered pairs of unknowns with these two weights, whose depths add up to at most `depth`.
fn pairs(level: u32, [light, heavy]: [u32; 2], depth: u32) -> impl Iterator<Item = [Word; 2]> {
    let partners = unknowns(level, heavy, depth - 1);
    unknowns(level, light, depth - 1).into_iter().flat_map(move |u| {
        let fits = |v: &&Word| u.len() + v.len() <= depth as usize && (light < heavy || u <= **v);
        partners.iter().filter(fits).map(|v| [u.clone(), v.clone()]).collect::<Vec<_>>()
    })
}

pub fn distributions(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Source> {
    let is_prime = |p: &u32| (2..*p).all(|d| !p.is_multiple_of(d));
    let primes = (2..=level).filter(move |p| level.is_multiple_of(*p)).filter(is_prime);
    primes.flat_map(move |p| {
        unknowns(level / p, weight, depth).into_iter().map(move |word| Source::Distribution(p, word))
    })
}

fn reflections(level: u32, weight: u32) -> impl Iterator<Item = Source> {
    Reflection::of_level(level).map(Arc::new).into_iter().flat_map(move |reflection| {
        unknowns(level, weight, weight)
            .into_iter()
            .map(move |word| Source::Reflected(reflection.clone(), word))
    })
}
