//! The steps for a sum with several harmonic numbers: standard sums, multiple sums, and their relations.

use super::{Deriver, Step, combination};
use crate::algebra::RationalFn;
use crate::base::error::Result;
use crate::exact::proof::Basis;
use crate::exact::standard::{Decomposition, Standard};
use crate::exact::tables;
use crate::formula::{Atom, Formula, MultipleSum, Naming, Place};
use crate::series::{Series, Term};
use crate::syntax::Expr;
use rug::Rational;
use std::collections::BTreeMap;

/// With more standard sums, or more harmonic numbers in one, the lines would hide the argument.
const MOST_SUMS: usize = 10;
const MOST_FACTORS: u32 = 4;

/// The words of one letter more: it stands anywhere, or joins another.
fn stuffle(words: &BTreeMap<Vec<u32>, i32>, letter: u32) -> BTreeMap<Vec<u32>, i32> {
    let mut product = BTreeMap::new();
    for (word, count) in words {
        for at in 0..=word.len() {
            *product.entry([&word[..at], &[letter], &word[at..]].concat()).or_default() += count;
            if let Some(own) = word.get(at) {
                *product.entry([&word[..at], &[letter + own], &word[at + 1..]].concat()).or_default() +=
                    count;
            }
        }
    }
    product
}

/// The multiple sums of a standard sum at the pole -t, with their coefficients.
fn multiple_sums(standard: &Standard, t: &Rational) -> Vec<(MultipleSum, i32)> {
    let letters = standard.product.harmonics.iter().flat_map(|(h, &power)| (0..power).map(move |_| h.order));
    let words = letters.fold(BTreeMap::from([(Vec::new(), 1)]), |words, letter| stuffle(&words, letter));
    let barred = standard.product.alternating;
    let sum = |(word, count): (Vec<u32>, i32)| {
        let inner =
            word.into_iter().map(|exponent| Place { exponent, barred: false, shift: Rational::new() });
        let outer = Place { exponent: standard.power, barred, shift: t.clone().rem_floor() };
        (MultipleSum([outer].into_iter().chain(inner).collect()), if barred { -count } else { count })
    };
    words.into_iter().map(sum).collect()
}

/// The sum, and the factor that makes it the standard one.
fn written(standard: &Standard) -> (Expr, Rational) {
    let below = RationalFn::from(&standard.pole).pow(-(standard.power as i32));
    let factor = below.leading().recip();
    (Term::plain(standard.product.clone(), below).to_expr().summed("k", Expr::number(0), None), factor)
}

impl Deriver {
    /// Adds the steps that lead to the formula of a plain series, if they are few. Returns whether it did.
    pub(super) fn through_nested_sums(&mut self, sum: &Expr, series: &Series) -> Result<bool> {
        let Decomposition { constant, sums } = Decomposition::of(series);
        let converges = |standard: &Standard| {
            standard.shift().is_some() && standard.power >= standard.product.least_gap() as u32
        };
        if sums.len() > MOST_SUMS || !sums.keys().all(converges) {
            return Ok(false);
        }
        let mut parts: Vec<(Expr, Expr)> = Vec::new();
        for (standard, c) in sums.iter().rev() {
            let (own, factor) = written(standard);
            parts.push((Expr::number(factor * c.coefficient(0)), own));
        }
        if let ([(_, own)], Some(standard)) = (&parts[..], sums.keys().next())
            && own == sum
        {
            return self.through_multiple_sums(standard);
        }
        let moved = Expr::sum(
            [combination(&parts), (!constant.is_zero()).then(|| constant.to_expr()).into_iter().collect()]
                .concat(),
        );
        let is_in_place = matches!((sum, &parts[..]), (Expr::Sum { body, .. }, [(_, Expr::Sum { body: own, .. })]) if body == own);
        let reason = if is_in_place {
            "Starting at 0"
        } else {
            "Moving the index to the pole, with H(k+1) = H(k) + 1/(k+1) and the like"
        };
        self.add(Step::new(reason, [sum.clone(), moved]));
        parts.iter().try_for_each(|(_, own)| self.explain(own).map(drop)).map(|()| true)
    }

    fn through_multiple_sums(&mut self, standard: &Standard) -> Result<bool> {
        let is_simple = standard.product.factor_count() <= MOST_FACTORS
            && standard.product.harmonics.keys().all(|h| h.step == 1);
        let Some(t) = standard.shift().filter(|_| is_simple && !standard.product.harmonics.is_empty()) else {
            return Ok(false);
        };
        let naming = if self.basis == Basis::Mzv { Naming::MultipleZeta } else { Naming::Classical };
        let sums = multiple_sums(standard, &t);
        let Some(values) = sums.iter().map(|(sum, _)| tables::named(sum, naming)).collect::<Option<Vec<_>>>()
        else {
            return Ok(false);
        };
        let (own, factor) = written(standard);
        let total: Formula = sums
            .iter()
            .map(|(sum, c)| Formula::from(Atom::Other(sum.to_expr())).scaled(*c / factor.clone()))
            .sum();
        self.add(Step::new("The product of harmonic numbers, as nested sums", [own, total.to_expr()]));
        for ((sum, _), value) in sums.iter().zip(values) {
            let (level, weight) = (sum.level(), sum.weight());
            let value = if level == 1 { value.in_zeta_values() } else { value }.in_standard_order().to_expr();
            let others = if level == 1 { "" } else { " and distribution" };
            self.add(Step::new(
                &format!("The double shuffle{others} relations of level {level} and weight {weight}"),
                [sum.to_expr(), value],
            ));
        }
        Ok(true)
    }
}
