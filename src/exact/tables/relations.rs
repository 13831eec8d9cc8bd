//! The relations among the words of one level and weight. `docs/method.md` proves and cites them.

use super::integrals::{Reflection, shuffle};
use super::words::{Index, Word, Words, unknowns};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// A convergent combination that equals the product of two lighter unknowns, or else zero.
#[derive(Clone)]
pub struct Relation {
    pub sum: Words,
    pub product: Option<[Word; 2]>,
}

fn zero(sum: Words) -> Relation {
    Relation { sum, product: None }
}

/// All relations that stay within `depth`, the cheap and sparse ones first.
pub fn all(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    let is_whole = depth >= weight;
    let [early, late] =
        [level == 1, level > 1].map(|wanted| (wanted && is_whole).then(|| reflections(level, weight)));
    (early.into_iter().flatten())
        .chain(regularised(level, weight, depth))
        .chain(double_shuffle(level, weight, depth))
        .chain(distribution(level, weight, depth))
        .chain(late.into_iter().flatten())
}

/// A product of two sums is both their stuffle and their shuffle.
fn double_shuffle(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    let pairs = (1..=weight / 2).flat_map(move |light| {
        let heavy = unknowns(level, weight - light, depth - 1);
        unknowns(level, light, depth - 1).into_iter().flat_map(move |u| {
            let fits = |v: &&Word| u.len() + v.len() <= depth as usize && (2 * light < weight || u <= **v);
            heavy.iter().filter(fits).map(|v| [u.clone(), v.clone()]).collect::<Vec<_>>()
        })
    });
    pairs.flat_map(move |pair| {
        let [u, v] = pair.each_ref().map(|word| Words::of_unknown(word));
        [u.stuffle(&v), shuffle(&u, &v, level)].map(|sum| Relation { sum, product: Some(pair.clone()) })
    })
}

/// Hoffman's relation: with one divergent factor of weight 1, the two products still agree.
fn regularised(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    let y = Words::of(vec![Index { exponent: 1, class: 0 }]);
    let others = if weight > 1 { unknowns(level, weight - 1, depth - 1) } else { Vec::new() };
    others.into_iter().map(move |word| {
        let v = Words::of_unknown(&word);
        zero(y.stuffle(&v).minus(&shuffle(&y, &v, level)))
    })
}

/// A sum over multiples of p is p^-weight times the sum at the level N/p.
fn distribution(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    let is_prime = |p: &u32| (2..*p).all(|d| !p.is_multiple_of(d));
    (2..=level).filter(move |p| level.is_multiple_of(*p)).filter(is_prime).flat_map(move |p| {
        let scale = Rational::from(Integer::from(p).pow(weight));
        unknowns(level / p, weight, depth).into_iter().map(move |word| {
            let sum = Words::of_unknown(&word);
            let multiples =
                |word: &Word| word.iter().map(|index| Index { class: p * index.class, ..*index }).collect();
            let scaled = sum.terms().map(|(word, c)| (multiples(word), (c * &scale).into())).collect();
            zero(sum.lifted(level / p, level).minus(&scaled))
        })
    })
}

fn reflections(level: u32, weight: u32) -> impl Iterator<Item = Relation> {
    Reflection::of_level(level).into_iter().flat_map(move |reflection| {
        unknowns(level, weight, weight).into_iter().map(move |word| {
            let sum = Words::of_unknown(&word);
            zero(reflection.apply(&sum).minus(&sum))
        })
    })
}
