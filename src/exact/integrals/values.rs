//! Iterated integrals from 0 to 1, in constants.
//!
//! G takes the shuffle of words to the product of their values. A divergent word gets its value from that
//! rule and G(0) = G(1) = 0. A convergent one goes to a table if one has it. Otherwise it is a polynomial in
//! Lyndon words, and each of those is a classical polylogarithm or a multiple one.

use super::classical;
use super::names::{multiple_polylogarithm, name_of, sign_of_power};
use crate::algebra::words::{first_lyndon_factor, shuffle};
use crate::algebra::{Combination, Integral, Letter, Pending, Surd, common_level};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::{MOST_SHOWN, Record, Reduction};
use crate::exact::tables;
use crate::formula::Formula;
use std::collections::HashMap;

/// A longer word is not written in Lyndon words. Few of them would be classical, so the formula would only grow.
const LONGEST_SPLIT: usize = 6;

/// The value of a combination of integrals from 0 to 1. Their letters lie in one quadratic field.
pub fn in_constants(sum: Combination<Integral, Formula>, record: &mut Record) -> Attempt<Reduction> {
    let preferred = inverses_of_points(&sum);
    let convergent = in_convergent_words(sum);
    let is_shown = record.steps.are_kept() && convergent.terms().len() <= MOST_SHOWN;
    let mut values = Values { preferred, known: HashMap::new(), record };
    let mut parts = Vec::new();
    for (word, c) in convergent {
        let Value { formula, method } = values.of(&word)?;
        let name = is_shown.then(|| name_of(&word));
        if let Some(name) = &name {
            values.record.steps.equation(&method, &[name.real_part(), formula.real_part()]);
            values.record.steps.equation(&method, &[name.imaginary_part(), formula.imaginary_part()]);
        }
        parts.push(Reduction::new(formula, name).times(&c));
    }
    Ok(parts.into_iter().sum())
}

/// The x of the series from which the integrals came, and their products.
fn inverses_of_points(sum: &Combination<Integral, Formula>) -> Vec<Surd> {
    let mut inverses = Vec::new();
    for letter in sum.keys().flatten() {
        if let Letter::Point(point) = letter
            && !inverses.contains(&point.recip())
        {
            inverses.push(point.recip());
        }
    }
    inverses
}

/// The letters 1 with which a word begins and the letters 0 with which it ends. It converges if there are none.
fn divergent_letters(word: &[Letter]) -> usize {
    word.iter().take_while(|letter| **letter == Letter::One).count()
        + word.iter().rev().take_while(|letter| **letter == Letter::Zero).count()
}

/// Since G(1) is 0, so is the shuffle of 1 with any w. That has the word (1, w), and others with fewer
/// divergent letters. Likewise for (w, 0).
fn in_convergent_words(sum: Combination<Integral, Formula>) -> Combination<Integral, Formula> {
    let mut pending = Pending::of(sum.into_iter().map(|(word, c)| ((divergent_letters(&word), word), c)));
    let mut convergent = Vec::new();
    while let Some(((divergent, word), c)) = pending.take_greatest() {
        if divergent == 0 {
            convergent.push((word, c));
            continue;
        }
        let (left, right) = word.split_at(if word[0] == Letter::One { 1 } else { word.len() - 1 });
        let mut others = shuffle(left, right);
        let count = others.remove(&word).unwrap_or(1);
        pending.add(
            others.into_iter().map(|(other, n)| ((divergent_letters(&other), other), c.scaled((-n, count)))),
        );
    }
    convergent.into_iter().collect()
}

#[derive(Clone)]
struct Value {
    formula: Formula,
    /// How it was found, for a derivation.
    method: String,
}

struct Values<'a> {
    record: &'a mut Record,
    /// The arguments that polylogarithms should have, where there is a choice.
    preferred: Vec<Surd>,
    known: HashMap<Integral, Value>,
}

impl Values<'_> {
    /// The value of a convergent word.
    fn of(&mut self, word: &[Letter]) -> Attempt<Value> {
        if !self.known.contains_key(word) {
            let found = self.derive(word)?;
            self.known.insert(word.to_vec(), found);
        }
        Ok(self.known[word].clone())
    }

    fn derive(&mut self, word: &[Letter]) -> Attempt<Value> {
        if word.is_empty() {
            return Ok(Value { formula: Formula::constant(1), method: String::new() });
        }
        if let Some(value) = self.by_table(word)? {
            return Ok(value);
        }
        if let Some(value) = self.by_table_backwards(word)? {
            return Ok(value);
        }
        let (first, rest) = first_lyndon_factor(word);
        let is_a_power = word.iter().all(|letter| *letter == word[0]);
        if rest.is_empty() || (word.len() > LONGEST_SPLIT && !is_a_power) {
            return self.as_polylogarithm(word);
        }
        self.by_shuffle(first, rest)
    }

    fn by_table(&mut self, word: &[Letter]) -> Attempt<Option<Value>> {
        let weight = word.len() as u32;
        let Some(level) = common_level(word).filter(|&level| tables::has_table(level, weight)) else {
            return Ok(None);
        };
        let forms: Vec<_> = word.iter().filter_map(Letter::form).collect();
        let words = tables::words_of_forms(&forms, level);
        self.record.used_multiple_sums(level, weight);
        let formula = tables::formula_of_words(&words, level, weight, self.record.naming)?;
        Ok(Some(Value { formula, method: tables::reason(level, weight) }))
    }

    /// The change t -> 1 - t gives G(a_1, ..., a_n) = (-1)^n G(1 - a_n, ..., 1 - a_1). It takes the letters
    /// 0, 1 and 2 of a series in 1/2^k to level 2.
    fn by_table_backwards(&mut self, word: &[Letter]) -> Attempt<Option<Value>> {
        let mirror = |letter: &Letter| Some(Letter::at(&Surd::from(1) - &letter.point()?));
        let Some(mirrored) = word.iter().rev().map(mirror).collect::<Option<Integral>>() else {
            return Ok(None);
        };
        let Some(Value { formula, method }) = self.by_table(&mirrored)? else { return Ok(None) };
        let method = format!("{method}, after putting 1 - t for t in the integral");
        Ok(Some(Value { formula: formula.scaled(sign_of_power(word.len())), method }))
    }

    /// G(u) G(v) is the total of their shuffles. For a first Lyndon factor u, all others come before u v.
    fn by_shuffle(&mut self, u: &[Letter], v: &[Letter]) -> Attempt<Value> {
        let mut others = shuffle(u, v);
        let count = others.remove(&[u, v].concat()).unwrap_or(1);
        let mut parts = vec![&self.of(u)?.formula * &self.of(v)?.formula];
        for (other, times) in others {
            parts.push(self.of(&other)?.formula.scaled(-times));
        }
        let formula = parts.into_iter().sum::<Formula>().scaled((1, count));
        Ok(Value { formula, method: "The shuffle product, and integration in polylogarithms".into() })
    }

    fn as_polylogarithm(&mut self, word: &[Letter]) -> Attempt<Value> {
        let Some(points) = word.iter().map(Letter::point).collect::<Option<Vec<Surd>>>() else {
            return Err(out_of_reach(format!(
                "nested sums of level 4 and weight {} are past the tables",
                word.len()
            )));
        };
        self.record.used_polylogarithms(word.len() as u32);
        let formula =
            classical::formula(&points, &self.preferred).unwrap_or_else(|| multiple_polylogarithm(&points));
        Ok(Value { formula, method: "Integration in polylogarithms, and their functional equations".into() })
    }
}
