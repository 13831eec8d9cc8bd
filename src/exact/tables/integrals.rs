//! Words as iterated integrals from 0 to 1, which gives them a second product and changes of variable.
//!
//! Integrating t^n against dt/t divides by n, and against the letter of the class a it steps from n to each
//! later m = n + a mod N and divides by m. So an index (s,r) is s - 1 letters dt/t and then the letter of
//! the class r - r', where r' is the class of the next index, or 0 after the last.

use super::words::{Index, Word, Words};
use crate::algebra::{Combination, Form, Integral, Letter, Poly};
use rug::Rational;
use std::collections::BTreeMap;

/// The letters of a word as numbers: 0 for dt/t, and 1 + a for the class a below the level.
pub fn spelling(word: &[Index], level: u32) -> Vec<u8> {
    let mut letters = Vec::new();
    for (i, index) in word.iter().enumerate() {
        let next_class = word.get(i + 1).map_or(0, |next| next.class);
        letters.extend((1..index.exponent).map(|_| 0));
        letters.push(1 + ((index.class + level - next_class) % level) as u8);
    }
    letters
}

/// The letters must not end in 0.
pub fn word_of_spelling(letters: &[u8], level: u32) -> Word {
    let (mut word, mut class) = (Word::new(), 0);
    for group in letters.split_inclusive(|letter| *letter != 0).rev() {
        class = (class + u32::from(group[group.len() - 1]) - 1) % level;
        word.push(Index { exponent: group.len() as u32, class });
    }
    word.reverse();
    word
}

fn integral_of_word(word: &[Index], level: u32) -> Integral {
    let letter = |number| match number {
        0 => Letter::Zero,
        1 => Letter::of_class(level, level),
        _ => Letter::of_class(u32::from(number) - 1, level),
    };
    spelling(word, level).into_iter().map(letter).collect()
}

fn word_of_integral(letters: &[Letter], level: u32) -> Word {
    let number = |letter: &Letter| match letter {
        Letter::Zero => 0,
        Letter::Cyclotomic { power, .. } => 1 + ((power + 1) % level) as u8,
        _ => unreachable!("an integral in classes has no other letters"),
    };
    word_of_spelling(&letters.iter().map(number).collect::<Vec<_>>(), level)
}

fn in_integrals(sum: &Words, level: u32) -> Combination<Integral> {
    sum.terms().map(|(word, c)| (integral_of_word(word, level), c.clone())).collect()
}

/// The integrals must be in the letters of this level, and converge at 0.
fn in_words(sum: Combination<Integral>, level: u32) -> Words {
    sum.into_iter().map(|(letters, c)| (word_of_integral(&letters, level), c)).collect()
}

/// The iterated integral of these forms, outermost first. The level must have their poles, and the last has none at 0.
pub fn words_of_forms(forms: &[Form], level: u32) -> Words {
    let in_classes: Vec<_> = forms.iter().map(|form| form.in_classes(level)).collect();
    in_words(Combination::of_forms(&in_classes), level)
}

/// A and B, such that the integral of these letters is A + sqrt(`d`) B. Their poles lie in that field.
pub fn words_of_letters(letters: &[Letter], d: &Rational, level: u32) -> [Words; 2] {
    let (mut a, mut b) = (Combination::of(Integral::new()), Combination::default());
    for letter in letters {
        let [p, q] = letter.forms().map(|form| Combination::of_forms([&form.in_classes(level)]));
        let then =
            |start: &Combination<Integral>, next| start.bilinear(next, |u, v| [([&u[..], v].concat(), 1)]);
        (a, b) = (then(&a, &p).plus(then(&b, &q).scaled(d)), then(&a, &q).plus(then(&b, &p)));
    }
    [a, b].map(|part| in_words(part, level))
}

/// The product of two sums, as integrals.
pub fn shuffle(a: &Words, b: &Words, level: u32) -> Words {
    a.bilinear(b, |u, v| {
        let all = crate::algebra::words::shuffle(&spelling(u, level), &spelling(v, level));
        all.into_iter().map(move |(letters, count)| (word_of_spelling(&letters, level), count))
    })
}

/// The substitution t = (1 - s)/(1 + c s), which runs the path backwards. With c = 0 it is the
/// duality of level 1, and with c = 1 the octahedral symmetry of levels 2 and 4.
pub struct Reflection {
    pub level: u32,
    /// What each letter becomes, with the sign of the reversed path.
    images: BTreeMap<Letter, Combination<Letter>>,
}

impl Reflection {
    pub fn of_level(level: u32) -> Option<Self> {
        let c = match level {
            1 => 0,
            2 | 4 => 1,
            _ => return None,
        };
        // With t = top/bottom, -dt is (1 + c) ds/bottom^2.
        let (top, bottom, slope) = (Poly::linear(-1, 1), Poly::linear(c, 1), Poly::constant(1 + c));
        let of_zero = Form { numerator: slope.clone(), denominator: &top * &bottom };
        let mut images = BTreeMap::from([(Letter::Zero, of_zero.in_classes(level))]);
        for a in 1..=level {
            let numerator = &(&slope * &top.pow(a - 1)) * &bottom.pow(level - a);
            let denominator = &bottom * &(&bottom.pow(level) - &top.pow(level));
            images.insert(Letter::of_class(a, level), Form { numerator, denominator }.in_classes(level));
        }
        Some(Self { level, images })
    }

    /// Another combination with the value of a convergent one.
    pub fn apply(&self, sum: &Words) -> Words {
        let image = |(letters, c): (Integral, _)| {
            Combination::of_forms(letters.iter().rev().map(|letter| &self.images[letter])).scaled(&c)
        };
        in_words(in_integrals(sum, self.level).into_iter().map(image).sum(), self.level)
    }
}
