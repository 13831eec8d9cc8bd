//! The relations among the words of one level and weight. `docs/method/nested.md` proves and cites them.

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
    // A reflection turns depth d into weight - d, so only a whole table can use it. At level 1 it is duality, which
    // halves the unknowns at once; at the others it is dense, and comes last.
    let reflections_if =
        |wanted: bool| (wanted && depth >= weight).then(|| reflections(level, weight)).into_iter().flatten();
    reflections_if(level == 1)
        .chain(regularised(level, weight, depth))
        .chain(double_shuffle(level, weight, depth))
        .chain(distribution(level, weight, depth))
        .chain(reflections_if(level > 1))
}

/// The unordered pairs of unknowns with these two weights, whose depths add up to at most `depth`.
fn pairs(level: u32, [light, heavy]: [u32; 2], depth: u32) -> impl Iterator<Item = [Word; 2]> {
    let partners = unknowns(level, heavy, depth - 1);
    unknowns(level, light, depth - 1).into_iter().flat_map(move |u| {
        let fits = |v: &&Word| u.len() + v.len() <= depth as usize && (light < heavy || u <= **v);
        partners.iter().filter(fits).map(|v| [u.clone(), v.clone()]).collect::<Vec<_>>()
    })
}

/// A product of two sums is both their stuffle and their shuffle.
fn double_shuffle(level: u32, weight: u32, depth: u32) -> impl Iterator<Item = Relation> {
    let all_pairs = (1..=weight / 2).flat_map(move |light| pairs(level, [light, weight - light], depth));
    all_pairs.flat_map(move |pair| {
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

/// An iterated integral keeps its value under a change of variable that maps the letters to themselves.
fn reflections(level: u32, weight: u32) -> impl Iterator<Item = Relation> {
    Reflection::of_level(level).into_iter().flat_map(move |reflection| {
        unknowns(level, weight, weight).into_iter().map(move |word| {
            let sum = Words::of_unknown(&word);
            zero(reflection.apply(&sum).minus(&sum))
        })
    })
}
