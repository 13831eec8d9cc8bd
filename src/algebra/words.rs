//! The two products of words, in any alphabet, and Lyndon's factorisation.
//!
//! Iterated integrals multiply by the shuffle, and nested sums by the stuffle. For either product, every word
//! is one polynomial in Lyndon words (Radford; Hoffman).

use std::collections::BTreeMap;

/// Words, each with the number of times that it occurs.
pub type Counts<T> = BTreeMap<Vec<T>, i64>;

/// Each way to interleave two words: (u a) x (v b) = (u x v b) a + (u a x v) b.
pub fn shuffle<T: Clone + Ord>(u: &[T], v: &[T]) -> Counts<T> {
    // `row[j]` is the shuffle of the letters of u so far with the first j letters of v.
    let mut row: Vec<Counts<T>> = (0..=v.len()).map(|j| [(v[..j].to_vec(), 1)].into()).collect();
    for letter in u {
        row[0] = followed_by(&row[0], letter).collect();
        for j in 1..=v.len() {
            let mut next: Counts<T> = followed_by(&row[j], letter).collect();
            for (word, count) in followed_by(&row[j - 1], &v[j - 1]) {
                *next.entry(word).or_default() += count;
            }
            row[j] = next;
        }
    }
    row.pop().unwrap_or_default()
}

fn followed_by<T: Clone>(words: &Counts<T>, last: &T) -> impl Iterator<Item = (Vec<T>, i64)> {
    words.iter().map(|(word, count)| ([&word[..], std::slice::from_ref(last)].concat(), *count))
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
