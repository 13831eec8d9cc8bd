//! The two products of words, in any alphabet, and Lyndon's factorisation.
//!
//! Iterated integrals multiply by the shuffle, and nested sums by the stuffle. For either product, every word
//! is one polynomial in Lyndon words (Radford; Hoffman).

use std::collections::BTreeMap;

/// Words, each with the number of times that it occurs.
pub type Counts<T> = BTreeMap<Vec<T>, i64>;

/// Each way to interleave two words: (a u) x (b v) = a (u x b v) + b (a u x v).
pub fn shuffle<T: Clone + Ord>(u: &[T], v: &[T]) -> Counts<T> {
    let mut found = Vec::new();
    add_shuffles(&mut Vec::new(), &[(0, 1)], u, v, &mut found);
    found.into_iter().collect()
}

/// Adds each word of u x v that begins with `start`, once. For each (i, n) in `ways`, there are n ways to make `start`
/// of the first i letters of u and the first few of v.
fn add_shuffles<T: Clone + Ord>(
    start: &mut Vec<T>,
    ways: &[(usize, i64)],
    u: &[T],
    v: &[T],
    found: &mut Vec<(Vec<T>, i64)>,
) {
    if let [(i, count)] = *ways
        && (i == u.len() || start.len() - i == v.len())
    {
        return found.push(([&start[..], &u[i..], &v[start.len() - i..]].concat(), count));
    }
    let mut steps = Vec::with_capacity(2 * ways.len());
    for &(i, count) in ways {
        steps.extend(u.get(i).map(|letter| (letter, i + 1, count)));
        steps.extend(v.get(start.len() - i).map(|letter| (letter, i, count)));
    }
    steps.sort_unstable();
    for same_letter in steps.chunk_by(|a, b| a.0 == b.0) {
        let merged = same_letter
            .chunk_by(|a, b| a.1 == b.1)
            .map(|same| (same[0].1, same.iter().map(|step| step.2).sum()));
        start.push(same_letter[0].0.clone());
        add_shuffles(start, &merged.collect::<Vec<_>>(), u, v, found);
        start.pop();
    }
}

/// A letter that stands for one variable of a nested sum.
pub trait Variable: Clone + Ord {
    /// The letter for the terms in which both variables are equal, if they can be.
    fn merged(&self, other: &Self) -> Option<Self>;
}

/// Each way to order the variables of two nested sums: (a u) * (b v) = a (u * b v) + b (a u * v) + [a,b] (u * v),
/// where [a,b] is [`Variable::merged`].
pub fn stuffle<T: Variable>(u: &[T], v: &[T]) -> Counts<T> {
    let mut found = Counts::new();
    add_stuffles(&mut Vec::new(), u, v, &mut found);
    found
}

/// Adds `start` followed by each word of u * v.
fn add_stuffles<T: Variable>(start: &mut Vec<T>, u: &[T], v: &[T], found: &mut Counts<T>) {
    let (Some(a), Some(b)) = (u.first(), v.first()) else {
        *found.entry([&start[..], u, v].concat()).or_default() += 1;
        return;
    };
    let ways =
        [(Some(a.clone()), &u[1..], v), (Some(b.clone()), u, &v[1..]), (a.merged(b), &u[1..], &v[1..])];
    for (letter, rest_of_u, rest_of_v) in ways {
        let Some(letter) = letter else { continue };
        start.push(letter);
        add_stuffles(start, rest_of_u, rest_of_v, found);
        start.pop();
    }
}

/// The first factor in Lyndon's factorisation, and the rest, by Duval's algorithm. A Lyndon word has no rest.
/// Any other word is the greatest in the shuffle of these two.
pub fn first_lyndon_factor<T: Ord>(word: &[T]) -> (&[T], &[T]) {
    let (mut i, mut j) = (0, 1);
    while j < word.len() && word[i] <= word[j] {
        i = if word[i] < word[j] { 0 } else { i + 1 };
        j += 1;
    }
    word.split_at((j - i).min(word.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Variable for u8 {
        fn merged(&self, other: &Self) -> Option<Self> {
            Some(self + other)
        }
    }

    #[test]
    fn eulers_two_products_of_zeta_two_with_itself() {
        assert_eq!(stuffle(&[2u8], &[2]), [(vec![2, 2], 2), (vec![4], 1)].into());
        assert_eq!(shuffle(&[0, 1], &[0, 1]), [(vec![0, 0, 1, 1], 4), (vec![0, 1, 0, 1], 2)].into());
    }

    #[test]
    fn a_word_is_the_greatest_in_the_shuffle_of_its_first_factor_and_the_rest() {
        let words = (0..64).map(|bits: u8| (0..6).map(|i| bits >> i & 1).collect::<Vec<u8>>());
        let mut lyndon_words = 0;
        for word in words {
            let (first, rest) = first_lyndon_factor(&word);
            lyndon_words += usize::from(rest.is_empty());
            assert_eq!(shuffle(first, rest).pop_last().unwrap().0, word);
        }
        assert_eq!(lyndon_words, 9);
    }
}
