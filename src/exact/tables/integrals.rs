//! Words as iterated integrals from 0 to 1: their product (the shuffle), and changes of variable.
//!
//! Letter 0 is dt/t, and letter a, for 1 <= a <= N, is t^(a-1) dt / (1 - t^N). An index (s,r) is
//! s - 1 letters 0 and then the letter that equals r less the next class, modulo N.

use super::words::{Index, Word, Words};
use crate::algebra::{Poly, words};
use rug::Rational;
use std::collections::BTreeMap;

type Letters = Vec<u8>;

/// A differential form, by its coefficient of each letter.
pub type Form = Vec<Rational>;

fn letters(word: &[Index], level: u32) -> Letters {
    let mut letters = Letters::new();
    for (i, index) in word.iter().enumerate() {
        let inner = word.get(i + 1).map_or(0, |next| next.class);
        letters.extend((1..index.exponent).map(|_| 0));
        letters.push(((index.class + level - inner + level - 1) % level + 1) as u8);
    }
    letters
}

/// The letters must not end in 0.
fn word(letters: &[u8], level: u32) -> Word {
    let (mut word, mut class) = (Word::new(), 0);
    for group in letters.split_inclusive(|&letter| letter > 0).rev() {
        class = (class + u32::from(group[group.len() - 1])) % level;
        word.push(Index { exponent: group.len() as u32, class });
    }
    word.reverse();
    word
}

pub fn shuffle(a: &Words, b: &Words, level: u32) -> Words {
    a.bilinear(b, |u, v| {
        let all = words::shuffle(&letters(u, level), &letters(v, level));
        all.into_iter().map(move |(letters, n)| (word(&letters, level), n))
    })
}

/// `top / bottom dt` in letters. Its poles must be simple, and at 0 or roots of unity of this level.
pub fn form(top: &Poly, bottom: &Poly, level: u32) -> Form {
    let t = Poly::linear(1, 0);
    let cleared = (&(top * &t) * &(&Poly::constant(1) - &t.pow(level))).div_rem(bottom).0;
    let mut form: Form = (0..=level as usize).map(|a| cleared.coefficient(a).clone()).collect();
    form[level as usize] += cleared.coefficient(0);
    form
}

/// The total of the integrals of these forms, outermost first, with these coefficients. It must converge at 0.
pub fn integral<'a>(terms: impl IntoIterator<Item = (Vec<&'a Form>, Rational)>, level: u32) -> Words {
    let mut total = BTreeMap::<Letters, Rational>::new();
    for (forms, coefficient) in terms {
        let mut products = vec![(Letters::new(), coefficient)];
        for form in forms {
            let present = || (0u8..).zip(form).filter(|(_, c)| **c != 0);
            let longer = |(start, c): (Letters, Rational)| {
                present().map(move |(a, d)| ([&start[..], &[a]].concat(), c.clone() * d))
            };
            products = products.into_iter().flat_map(longer).collect();
        }
        products.into_iter().for_each(|(letters, c)| *total.entry(letters).or_default() += c);
    }
    total.into_iter().filter(|(_, c)| *c != 0).map(|(letters, c)| (word(&letters, level), c)).collect()
}

/// The substitution t = (1 - s)/(1 + c s), which runs the path backwards. With c = 0 it is the
/// duality of level 1, and with c = 1 the octahedral symmetry of levels 2 and 4.
pub struct Reflection {
    level: u32,
    images: Vec<Form>,
}

impl Reflection {
    pub fn of_level(level: u32) -> Option<Self> {
        let c = match level {
            1 => 0,
            2 | 4 => 1,
            _ => return None,
        };
        let (top, bottom, slope) = (Poly::linear(-1, 1), Poly::linear(c, 1), Poly::constant(1 + c));
        let below = &bottom * &(&bottom.pow(level) - &top.pow(level));
        let image = |a: u32| match a {
            0 => form(&slope, &(&top * &bottom), level),
            _ => form(&(&(&slope * &top.pow(a - 1)) * &bottom.pow(level - a)), &below, level),
        };
        Some(Self { level, images: (0..=level).map(image).collect() })
    }

    /// Another combination with the value of a convergent one.
    pub fn apply(&self, sum: &Words) -> Words {
        let forms = |word: &Word| {
            letters(word, self.level).iter().rev().map(|&a| &self.images[usize::from(a)]).collect()
        };
        integral(sum.terms().map(|(word, c)| (forms(word), c.clone())), self.level)
    }
}
