//! A range of k in which every form is positive, and the simplest terms that are summed over it.

use super::fractions::{self, Fraction};
use crate::algebra::{Combination, RationalFn};
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::sums::{Eventual, Line, Nest, Sequence, Shape, Summation};
use crate::formula::Formula;
use crate::series::Hypergeometric;
use rug::Rational;
use rug::ops::Pow;

pub use super::fractions::Form;

/// The most products of terms, one from each factor, that are split into partial fractions at once.
const MOST_PRODUCTS: usize = 2000;

/// The k from `first` to `last`, or else to infinity. For n from `from` on, each form is large enough throughout.
pub struct Region {
    pub forms: Vec<Form>,
    pub first: Line,
    pub last: Option<Line>,
    pub from: i64,
}

/// `ratio`^k, times a fraction, times a nested sum up to each form, and perhaps over k! (n-k)!.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Simple {
    pub nests: Vec<Nest>,
    pub fraction: Fraction,
    pub ratio: Rational,
    pub has_factorials: bool,
}

/// Simple terms, each with a sequence in n. They are the terms that were split for n from `from` on.
#[derive(Default)]
pub struct Split {
    pub terms: Combination<Simple, Sequence>,
    pub from: i64,
}

fn over_factorial() -> Hypergeometric {
    Hypergeometric { ratio: 1.into(), rising: [(1.into(), -1)].into() }
}

impl Simple {
    /// The term as one sequence for each form. The first form is k.
    pub fn factors(&self) -> Vec<Sequence> {
        let rising = if self.has_factorials { over_factorial() } else { Hypergeometric::default() };
        let factor = |(i, nest): (usize, &Nest)| {
            let ratio = if i == 0 { self.ratio.clone() } else { 1.into() };
            let rational =
                if i == self.fraction.form() { self.fraction.function() } else { Rational::from(1).into() };
            Sequence::term(
                Shape::of(nest.clone(), Hypergeometric { ratio, ..rising.clone() }, Default::default()),
                rational,
            )
        };
        self.nests.iter().enumerate().map(factor).collect()
    }
}

impl Region {
    /// The largest part of a range in which form number i is at least `least[i]`. A form is least at one end. If it is
    /// constant there, that end is moved; otherwise n must be large enough.
    pub fn within(mut first: Line, mut last: Option<Line>, forms: Vec<Form>, least: &[i64]) -> Self {
        let mut from = 0;
        for (form, &least) in forms.iter().zip(least) {
            let end =
                if form.sign > 0 { &mut first } else { last.as_mut().expect("a falling form has an end") };
            let size = form.along(*end);
            if size.slope == 0 {
                *end = end.plus(form.sign * (least - size.offset).max(0));
            } else {
                from = size.reaches(least).max(from);
            }
        }
        // An end that has been moved inwards only makes the other forms larger there.
        if let Some(last) = last {
            from = Line::new(last.slope - first.slope, last.offset - first.offset + 1).reaches(0).max(from);
        }
        Self { forms, first, last, from }
    }

    /// The same region with one of its forms as the index, the numbers that its forms had, and the s for which it is in s n.
    ///
    /// That form rises if any does, and is the least of those. A convolution over 0 <= k <= s n is one in s n.
    pub fn in_standard_form(self) -> (Self, Vec<usize>, i64) {
        let base = self.forms.iter().position(|form| form.sign > 0).unwrap_or(0);
        let order: Vec<usize> =
            [base].into_iter().chain((0..self.forms.len()).filter(|&i| i != base)).collect();
        let index = self.forms[base];
        let mut forms: Vec<Form> = order.iter().map(|&i| self.forms[i].in_terms_of(index)).collect();
        let (mut first, mut last) = (index.along(self.first), self.last.map(|last| index.along(last)));
        if let Some(last) = last.as_mut().filter(|_| index.sign < 0) {
            std::mem::swap(&mut first, last);
        }
        let mut scale = 1;
        if let ([_, other], Some(last)) = (&mut forms[..], &mut last)
            && (other.sign, other.slope, first.slope) == (-1, last.slope, 0)
        {
            (scale, other.slope, last.slope) = (last.slope, 1, 1);
            let from = first.offset - last.offset - 1;
            return (Self { forms, first, last: Some(*last), from }, order, scale);
        }
        (Self { forms, first, last, from: self.from }, order, scale)
    }

    /// A term at one n, as a sequence in k. Every form must rise with k.
    pub fn terms_at(&self, n: i64, term: &Simple, summation: &mut Summation) -> Attempt<Sequence> {
        let mut product = Sequence::of_nest(&[]);
        for (factor, form) in term.factors().into_iter().zip(&self.forms) {
            product = product
                .times(&summation.along(&Eventual::of(factor), Line::new(1, form.slope * n))?.sequence);
        }
        Ok(product)
    }

    /// Whether its forms are k and n - k, and it reaches to near the zeros of both.
    fn is_a_convolution(&self) -> bool {
        self.forms[1..] == [Form { sign: -1, slope: 1 }]
            && self.first.slope == 0
            && self.last.is_some_and(|last| last.slope == 1)
    }

    /// A product of one sequence for each form, in simple terms. The region must be in standard form.
    pub fn split(&self, factors: &[Sequence]) -> Attempt<Split> {
        let mut choices: Vec<Vec<(&Shape, &RationalFn)>> = vec![Vec::new()];
        for factor in factors {
            stay_within(
                "the number of terms in its product of sums",
                choices.len() * factor.terms().len(),
                MOST_PRODUCTS,
            )?;
            choices = choices
                .iter()
                .flat_map(|chosen| factor.terms().map(move |term| [&chosen[..], &[term]].concat()))
                .collect();
        }
        let (mut terms, mut from) = (Vec::new(), 0);
        for chosen in choices {
            let (shapes, rationals): (Vec<&Shape>, Vec<&RationalFn>) = chosen.into_iter().unzip();
            let has_factorials = self.has_factorials(&shapes)?;
            // x^(sign k + slope n) gives a ratio to k and one to n.
            let (mut ratio, mut ratio_of_n, mut constant) =
                (Rational::from(1), Rational::from(1), Formula::constant(1));
            for (shape, form) in shapes.iter().zip(&self.forms) {
                ratio *= shape.ratio.clone().pow(form.sign as i32);
                ratio_of_n *= shape.ratio.clone().pow(form.slope as i32);
                constant = &constant * &Formula::term(shape.constant.clone(), 1);
            }
            let nests: Vec<Nest> = shapes.iter().map(|shape| shape.nest.clone()).collect();
            let (parts, least) = fractions::of_product(&rationals, &self.forms)?;
            from = from.max(least);
            for (fraction, r) in parts {
                let simple = Simple { nests: nests.clone(), fraction, ratio: ratio.clone(), has_factorials };
                terms.push((simple, Sequence::from(&constant).times_elementary(&ratio_of_n, &r)));
            }
        }
        Ok(Split { terms: terms.into_iter().collect(), from })
    }

    fn has_factorials(&self, shapes: &[&Shape]) -> Attempt<bool> {
        if shapes.iter().all(|shape| shape.rising.is_empty()) {
            return Ok(false);
        }
        if self.is_a_convolution() && shapes.iter().all(|shape| shape.rising == over_factorial().rising) {
            return Ok(true);
        }
        Err(out_of_reach(
            "of factorials in both letters, only one binomial(n,k) is summed, over its whole row",
        ))
    }
}
