//! G(a_1, ..., a_n), the iterated integral from 0 to 1 of the forms dt/(t - a_i), outermost first.
//!
//! It takes shuffles to products, with G(0) = G(1) = 0. So only Lyndon words need values (Radford).

use super::classical;
use crate::algebra::words::{first_lyndon_factor, shuffle};
use crate::algebra::{Integral, Letter, Surd, common_level};
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::out_of_reach;
use crate::exact::record::Record;
use crate::exact::tables::integrals::words_of_forms;
use crate::exact::tables::{formula_of_words, has_table};
use crate::formula::Formula;
use crate::syntax::Func;
use std::collections::{BTreeMap, HashMap};

/// Longer words with a value of their own are not split into Lyndon words: the formula would only grow.
const LONGEST_SPLIT: usize = 6;

pub struct Hyperlogs<'a> {
    record: &'a mut Record,
    /// The arguments that polylogarithms should have, where there is a choice.
    preferred: Vec<Surd>,
    known: HashMap<Integral, Formula>,
}

impl<'a> Hyperlogs<'a> {
    pub fn new(record: &'a mut Record) -> Self {
        Self { record, preferred: Vec::new(), known: HashMap::new() }
    }

    pub fn preferring<'w>(mut self, words: impl Iterator<Item = &'w Integral>) -> Self {
        for letter in words.flatten() {
            if let Letter::Point(point) = letter
                && !self.preferred.contains(&point.recip())
            {
                self.preferred.push(point.recip());
            }
        }
        self
    }

    pub fn total(&mut self, words: &BTreeMap<Integral, Formula>) -> Attempt<Formula> {
        words.iter().map(|(word, c)| Ok(c * &self.value(word)?)).sum()
    }

    pub fn value(&mut self, word: &[Letter]) -> Attempt<Formula> {
        if !self.known.contains_key(word) {
            let found = self.derive(word)?;
            self.known.insert(word.to_vec(), found);
        }
        Ok(self.known[word].clone())
    }

    fn derive(&mut self, word: &[Letter]) -> Attempt<Formula> {
        match word {
            [] => return Ok(Formula::constant(1)),
            [Letter::Zero | Letter::One] => return Ok(Formula::default()),
            _ => {}
        }
        let converges = word[0] != Letter::One && word[word.len() - 1] != Letter::Zero;
        if converges && let Some(formula) = self.by_table(word)? {
            return Ok(formula);
        }
        let (first, rest) = first_lyndon_factor(word);
        if rest.is_empty()
            || (converges && word.len() > LONGEST_SPLIT && word.iter().any(|letter| *letter != word[0]))
        {
            return self.by_name(word);
        }
        // The word is the last of the shuffles of its first factor with the rest.
        let mut others = shuffle(first, rest);
        let count = others.remove(word).unwrap_or(1);
        let mut parts = vec![&self.value(first)? * &self.value(rest)?];
        for (other, times) in others {
            parts.push(self.value(&other)?.scaled(-times));
        }
        Ok(parts.into_iter().sum::<Formula>().scaled((1, count)))
    }

    /// For letters at roots of unity. The change t -> 1 - t takes 0, 1 and 2 there.
    fn by_table(&mut self, word: &[Letter]) -> Attempt<Option<Formula>> {
        let mirror = |letter: &Letter| Some(Letter::at(&Surd::from(1) - &letter.point()?));
        let mirrored = word.iter().rev().map(mirror).collect::<Option<Integral>>().unwrap_or_default();
        let weight = word.len() as u32;
        for (letters, sign) in [(word, 1), (&mirrored, if weight % 2 == 1 { -1 } else { 1 })] {
            if let Some(level) =
                common_level(letters).filter(|&level| !letters.is_empty() && has_table(level, weight))
            {
                let forms: Vec<_> = letters.iter().filter_map(Letter::form).collect();
                let words = words_of_forms(&forms, level).scaled(&sign.into());
                self.record.used_multiple_sums(level, weight);
                return Ok(Some(formula_of_words(&words, level, weight, self.record.naming)?));
            }
        }
        Ok(None)
    }

    /// A convergent word in classical polylogarithms, or else as the multiple polylogarithm that it is.
    fn by_name(&mut self, word: &[Letter]) -> Attempt<Formula> {
        let Some(points) = word.iter().map(Letter::point).collect::<Option<Vec<Surd>>>() else {
            return Err(out_of_reach(format!(
                "nested sums of level 4 and weight {} are past the tables",
                word.len()
            )));
        };
        self.record.used_polylogarithms(word.len() as u32);
        if let Some(formula) = classical::formula(&points, &self.preferred) {
            return Ok(formula);
        }
        let (mut exponents, mut ratios, mut before) = (Vec::new(), Vec::new(), Surd::from(1));
        for group in points.split_inclusive(|point| *point != 0.into()) {
            exponents.push(group.len() as u32);
            ratios.push(&before / &group[group.len() - 1]);
            before = group[group.len() - 1].clone();
        }
        Ok(Formula::at_points(Func::Mpl, &exponents, &ratios).scaled(if ratios.len() % 2 == 1 {
            -1
        } else {
            1
        }))
    }
}
