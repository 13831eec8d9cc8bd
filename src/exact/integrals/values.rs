//! Iterated integrals from 0 to 1, in constants.
//!
//! G takes the shuffle of words to the product of their values. A divergent word gets its value from that
//! rule and G(0) = G(1) = 0. A convergent one goes to a table if one has it. Otherwise it is a polynomial in
//! Lyndon words, and each of those is a classical polylogarithm or a multiple one.

use super::classical;
use super::moebius::Change;
use super::names::{is_a_series, multiple_polylogarithm, sign_of_power, usual_name};
use super::ring::point_of;
use super::snag::not_quadratic;
use crate::algebra::words::{first_lyndon_factor, shuffle};
use crate::algebra::{Combination, Integral, Letter, Pending, Surd, common_level, in_one_field};
use crate::exact::obstacle::{Attempt, stay_within};
use crate::exact::record::{MOST_SHOWN, Record, Reduction};
use crate::exact::tables;
use crate::formula::Formula;
use crate::syntax::{Expr, Func};
use std::collections::{BTreeSet, HashMap};

type Sum = Combination<Integral, Formula>;

/// A longer word is not written in Lyndon words. Few of them would be classical, so the formula would only grow.
const LONGEST_SPLIT: usize = 6;
/// Where a change of variable is tried, a formula with more multiple polylogarithms is given up.
const MOST_UNREDUCED: usize = 120;

/// The value of a combination of integrals from 0 to 1. The letters of each word lie in one quadratic field.
pub fn in_constants(sum: Sum, record: &mut Record) -> Attempt<Reduction> {
    Values::new(&sum, Changes::OnlyTheMirror, record).word_by_word(sum)
}

/// The same, in the constants of the tables wherever a change of variable leads there.
///
/// The tables of level 6 leave many constants, so for real letters they must give the shorter formula.
pub fn in_fewest_constants(sum: Sum, record: &mut Record) -> Attempt<Reduction> {
    let (change, levels) = (Change::to_a_table(&sum), common_level(sum.keys().flatten()));
    let is_real = sum.keys().flatten().all(|letter| point_of(letter).is_real());
    let mut values = Values::new(&sum, Changes::ForEachWord, record);
    let Some(change) = change.filter(|change| change.level != levels) else {
        return values.without_a_table(sum);
    };
    if !is_real || change.level != Some(6) {
        return Ok(values.after(&change, sum)?.into());
    }
    let in_table = values.after(&change, sum.clone())?;
    let length = |formula: &Formula| formula.real_part().to_expr().to_string().len();
    Ok(match Values::new(&sum, Changes::ForEachWord, record).without_a_table(sum) {
        Ok(other) if length(&other.formula) < length(&in_table) => other,
        _ => in_table.into(),
    })
}

/// Li_(s_1, ..., s_d)(x_1, ..., x_d), for numbers of one field that are not 0, and whose letters lie off the path.
pub fn of_a_polylogarithm(exponents: &[u32], points: &[Surd], record: &mut Record) -> Attempt<Formula> {
    let (mut word, mut product) = (Integral::new(), Surd::from(1));
    for (exponent, x) in exponents.iter().zip(points) {
        product = &product * x;
        word.extend((1..*exponent).map(|_| Letter::Zero).chain([Letter::at(product.recip())]));
    }
    let sum = Sum::term(word, Formula::constant(sign_of_power(points.len())));
    Ok(Values::new(&sum, Changes::ForEachWord, record).word_by_word(sum)?.formula)
}

/// Which changes of variable are tried on a word that no table has.
#[derive(Clone, Copy, PartialEq)]
enum Changes {
    OnlyTheMirror,
    ForEachWord,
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
    changes: Changes,
    known: HashMap<Integral, Value>,
    /// The values of words that need not converge.
    regularised: HashMap<Integral, Formula>,
    unreduced: usize,
}

impl<'a> Values<'a> {
    fn new(sum: &Sum, changes: Changes, record: &'a mut Record) -> Self {
        let preferred = inverses_of_points(sum);
        Self { record, preferred, changes, known: HashMap::new(), regularised: HashMap::new(), unreduced: 0 }
    }

    /// If the words are few and have names, each gets a step.
    fn word_by_word(&mut self, sum: Sum) -> Attempt<Reduction> {
        let convergent = in_convergent_words(sum);
        let is_shown = self.record.steps.are_kept() && convergent.terms().len() <= MOST_SHOWN;
        let mut parts = Vec::new();
        for (word, c) in convergent {
            let Value { formula, method } = self.of(&word)?;
            let points: Vec<Surd> = word.iter().map(point_of).collect();
            let name = (is_shown && is_a_series(&points)).then(|| usual_name(&points));
            if let Some(name) = &name {
                self.record.steps.equation(&method, &[name.real_part(), formula.real_part()]);
                self.record.steps.equation(&method, &[name.imaginary_part(), formula.imaginary_part()]);
            }
            parts.push(Reduction::new(formula, name).times(&c));
        }
        Ok(parts.into_iter().sum())
    }

    fn without_a_table(&mut self, sum: Sum) -> Attempt<Reduction> {
        let has_tables = |word: &Integral| {
            common_level(word).is_some_and(|level| tables::has_table_of_integrals(level, word.len() as u32))
        };
        let change = Change::to_fewer_points(&sum).filter(|_| !sum.keys().all(has_tables));
        let value = match change {
            Some(change) => self.after(&change, sum)?.into(),
            None => self.word_by_word(sum)?,
        };
        let is_multiple = |node: &Expr| matches!(node, Expr::Call(Func::Mpl, _));
        let multiple: BTreeSet<_> =
            value.formula.atoms().filter(|atom| atom.to_expr().find(&is_multiple).is_some()).collect();
        stay_within("the number of multiple polylogarithms that it leaves", multiple.len(), MOST_UNREDUCED)?;
        Ok(value)
    }

    fn after(&mut self, change: &Change, sum: Sum) -> Attempt<Formula> {
        self.record.has_a_change_of_variable = true;
        change.value(sum, &mut |word| self.regularised(word))
    }

    fn regularised(&mut self, word: &[Letter]) -> Attempt<Formula> {
        if !self.regularised.contains_key(word) {
            let mut parts = Vec::new();
            for (convergent, c) in in_convergent_words(Sum::term(word.to_vec(), Formula::constant(1))) {
                parts.push(&self.of(&convergent)?.formula * &c);
            }
            self.regularised.insert(word.to_vec(), parts.into_iter().sum());
        }
        Ok(self.regularised[word].clone())
    }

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
        let points: Vec<Surd> = word.iter().map(point_of).collect();
        if !in_one_field(&points) {
            return Err(not_quadratic().into());
        }
        if let Some(value) = self.by_table(word)? {
            return Ok(value);
        }
        if let Some(value) = self.by_table_backwards(word)? {
            return Ok(value);
        }
        if let Some(value) = self.by_a_change(word, &points)? {
            return Ok(value);
        }
        let (first, rest) = first_lyndon_factor(word);
        let is_a_power = word.iter().all(|letter| *letter == word[0]);
        if rest.is_empty() || (word.len() > LONGEST_SPLIT && !is_a_power) {
            return self.as_polylogarithm(&points);
        }
        self.by_shuffle(first, rest)
    }

    fn by_table(&mut self, word: &[Letter]) -> Attempt<Option<Value>> {
        let weight = word.len() as u32;
        let Some(level) = common_level(word).filter(|&level| tables::has_table_of_integrals(level, weight))
        else {
            return Ok(None);
        };
        let d = rug::Rational::from(word.iter().map(|letter| point_of(letter).d).min().unwrap_or_default());
        let [a, b] = tables::words_of_letters(word, &d, level);
        self.record.used_multiple_sums(level, weight);
        let [a, b] = [a, b].map(|words| tables::formula_of_words(&words, level, weight, self.record.naming));
        let formula = &a? + &(&b? * &Formula::sqrt(&d));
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

    /// Real letters that would come to level 6 are left to polylogarithms.
    fn by_a_change(&mut self, word: &[Letter], points: &[Surd]) -> Attempt<Option<Value>> {
        let sum = Sum::term(word.to_vec(), Formula::constant(1));
        let is_wanted = |change: &Change| {
            !change.is_the_identity() && (change.level != Some(6) || !points.iter().all(Surd::is_real))
        };
        let change = (self.changes == Changes::ForEachWord).then(|| Change::to_a_table(&sum)).flatten();
        let Some(change) = change.filter(is_wanted) else { return Ok(None) };
        let reason = tables::reason(change.level.unwrap_or(1), word.len() as u32);
        Ok(Some(Value {
            formula: self.after(&change, sum)?,
            method: format!("{reason}, after a Moebius map"),
        }))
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

    fn as_polylogarithm(&mut self, points: &[Surd]) -> Attempt<Value> {
        self.record.used_polylogarithms(points.len() as u32);
        let formula = match classical::formula(points, &self.preferred) {
            Some(formula) => formula,
            None => self.in_series(points)?,
        };
        Ok(Value { formula, method: "Integration in polylogarithms, and their functional equations".into() })
    }

    /// A word as a multiple polylogarithm, if its series converges from one end. Otherwise the path is cut at 1/2: the
    /// word is the sum, over the ways to cut it, of its outer part from there on times its inner part up to there.
    fn in_series(&mut self, points: &[Surd]) -> Attempt<Formula> {
        self.unreduced += 1;
        if self.changes == Changes::ForEachWord {
            stay_within(
                "the number of multiple polylogarithms that it needs",
                self.unreduced,
                8 * MOST_UNREDUCED,
            )?;
        }
        let mirrored: Vec<Surd> = points.iter().rev().map(|a| &Surd::from(1) - a).collect();
        if is_a_series(points) {
            return Ok(multiple_polylogarithm(points));
        }
        if is_a_series(&mirrored) {
            return Ok(multiple_polylogarithm(&mirrored).scaled(sign_of_power(points.len())));
        }
        let doubled = |part: &[Surd], less: i32| -> Integral {
            part.iter().map(|a| Letter::at(&(a * &2.into()) - &less.into())).collect()
        };
        let mut parts = Vec::new();
        for (outer, inner) in (0..=points.len()).map(|cut| points.split_at(cut)) {
            parts.push(&self.of(&doubled(outer, 1))?.formula * &self.of(&doubled(inner, 0))?.formula);
        }
        Ok(parts.into_iter().sum())
    }
}
