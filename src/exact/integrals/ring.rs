//! Rational functions of y times iterated integrals from 0 to y: a ring that is closed under integration.
//! All poles are at 0, 1, -1, i and -i.

use crate::algebra::{Combination, Field, Integral, Letter, Pending, Poly, RationalFn};
use crate::exact::obstacle::Attempt;
use crate::formula::Formula;
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

pub type Function = Combination<Integral, RationalFn>;

/// The coefficient of each e^n log(e)^j, at the distance e from 0 or 1.
type Local = BTreeMap<(i32, u32), Formula>;

fn quotient(top: &Poly, bottom: &Poly) -> RationalFn {
    RationalFn::from(top).mul(&RationalFn::from(bottom).pow(-1))
}

fn form(letter: &Letter) -> RationalFn {
    letter.form().map_or(RationalFn::default(), |form| form.function())
}

/// t^`power` dt/(1 + t^2).
fn circle(power: u32) -> Letter {
    Letter::Cyclotomic { power, period: 2, alternating: true }
}

fn derivative(r: &RationalFn) -> RationalFn {
    let logarithmic = r.factors().iter().map(|(f, power)| quotient(&f.derivative(), f).scaled(*power));
    RationalFn::sum(logarithmic.collect()).mul(r)
}

/// Hermite's reduction: r is the derivative of the first result, plus the multiples of the letters' forms.
fn reduced(r: &RationalFn) -> (RationalFn, Vec<(Letter, Rational)>) {
    let whole = r.polynomial_part();
    let integral = (1..).zip(whole.coefficients()).map(|(n, c): (u32, _)| c.clone() / n);
    let mut exact =
        vec![RationalFn::from(&Poly::new([Rational::new()].into_iter().chain(integral).collect()))];
    let (top, bottom, mut simple) = (r.expanded_side(1).scaled(r.scale()), r.expanded_side(-1), Vec::new());
    for letter in [Letter::Zero, Letter::One, Letter::at((-1).into()), circle(0)] {
        let field = Field { modulus: letter.form().map(|form| form.denominator).unwrap_or_default() };
        let (f, mut others, mut order) = (&field.modulus, bottom.clone(), 0);
        while others.div_rem(f).1.is_zero() {
            (others, order) = (others.div_rem(f).0, order + 1);
        }
        if order == 0 {
            continue;
        }
        // The principal part is `part` / f^order.
        let ring = Field { modulus: f.pow(order) };
        let mut part = ring.mul(&ring.reduce(top.clone()), &ring.inverse(&ring.reduce(others)));
        let (slope, mut numerator) = (f.derivative(), Poly::default());
        for m in (1..order).rev() {
            let u = field.mul(&field.reduce(part.clone()), &field.inverse(&slope)).scaled(&(-1, m).into());
            part = &(&part + &(&u * &slope).scaled(&m.into())).div_rem(f).0 - &u.derivative();
            numerator = &numerator + &(&u * &f.pow(order - 1 - m));
        }
        exact.push(quotient(&numerator, &f.pow(order - 1)));
        simple.push((letter, part.coefficient(0).clone()));
        simple.push((circle(1), part.coefficient(1).clone()));
    }
    simple.retain(|(_, c)| *c != 0);
    (RationalFn::sum(exact), simple)
}

impl From<RationalFn> for Function {
    fn from(r: RationalFn) -> Self {
        [(Integral::new(), r)].into_iter().collect()
    }
}

impl Function {
    pub fn times(&self, factor: &RationalFn) -> Self {
        self.terms().map(|(word, r)| (word.clone(), r.clone().mul(factor))).collect()
    }

    pub fn derivative(&self) -> Self {
        let inner =
            |(word, r): (&Integral, &RationalFn)| Some((word.get(1..)?.to_vec(), form(word.first()?).mul(r)));
        let outer = self.terms().map(|(word, r)| (word.clone(), derivative(r)));
        outer.chain(self.terms().filter_map(inner)).collect()
    }

    /// The integral from 0, where it must converge. The longest word is integrated first, by parts.
    pub fn integral(&self) -> Attempt<Self> {
        let mut pending = Pending::of(self.terms().map(|(word, r)| ((word.len(), word.clone()), r.clone())));
        let mut terms = Vec::new();
        while let Some(((length, word), r)) = pending.take_greatest() {
            let (exact, simple) = reduced(&r);
            terms.extend(simple.into_iter().map(|(letter, c)| ([&[letter], &word[..]].concat(), c.into())));
            if let Some((first, rest)) = word.split_first() {
                pending.add([((length - 1, rest.to_vec()), form(first).mul(&exact).scaled(-1))]);
            }
            terms.push((word, exact));
        }
        let primitive: Self = terms.into_iter().collect();
        let at_zero = primitive.at_end(0, &mut |word| Ok(Formula::constant(u32::from(word.is_empty()))))?;
        Ok([primitive, RationalFn::from(-at_zero.as_rational().cloned().unwrap_or_default()).into()]
            .into_iter()
            .sum())
    }

    /// The constant term at 0 or at 1, given that of each word there.
    pub fn at_end(
        &self,
        end: i32,
        constant: &mut dyn FnMut(&[Letter]) -> Attempt<Formula>,
    ) -> Attempt<Formula> {
        let mut expander = LocalExpander { end, constant, known: HashMap::new() };
        let mut parts = Vec::new();
        for (word, r) in self.terms() {
            for (power, c) in laurent(r, end, 0) {
                parts.extend(expander.word(word, -power)?.get(&(-power, 0)).map(|value| value.scaled(c)));
            }
        }
        Ok(parts.into_iter().sum())
    }
}

/// The terms of r at the distance e from `end`, through e^`last`.
fn laurent(r: &RationalFn, end: i32, last: i32) -> Vec<(i32, Rational)> {
    // With x = 1/e, each factor of degree d is its reversal over x^d.
    let reversed = |(f, power): &(Poly, i32)| {
        let near = f.compose(&Poly::linear(1 - 2 * end, end));
        let reversal = Poly::new(near.coefficients().iter().rev().cloned().collect());
        quotient(&reversal, &Poly::linear(1, 0).pow(f.degree() as u32)).pow(*power)
    };
    let far = r
        .factors()
        .iter()
        .map(reversed)
        .fold(r.scale().clone().into(), |all: RationalFn, next| all.mul(&next));
    (far.gap()..).zip(far.series_at_infinity((last + 1 - far.gap()).max(0) as usize)).collect()
}

struct LocalExpander<'a> {
    end: i32,
    constant: &'a mut dyn FnMut(&[Letter]) -> Attempt<Formula>,
    known: HashMap<Integral, (i32, Local)>,
}

impl LocalExpander<'_> {
    /// The word through e^`last` at least.
    fn word(&mut self, word: &[Letter], last: i32) -> Attempt<&Local> {
        if self.known.get(word).is_none_or(|(reached, _)| *reached < last) {
            let mut local = Local::from([((0, 0), (self.constant)(word)?)]);
            if let Some((first, rest)) = word.split_first().filter(|_| last > 0) {
                let slope = laurent(&form(first).scaled(1 - 2 * self.end), self.end, last - 1);
                for (&(n, j), value) in self.word(rest, last)? {
                    for (power, c) in
                        slope.iter().map(|(m, c)| (n + m + 1, c)).filter(|(power, _)| *power <= last)
                    {
                        add_integral(&mut local, (power, j), value.scaled(c));
                    }
                }
            }
            self.known.insert(word.to_vec(), (last, local));
        }
        Ok(&self.known[word].1)
    }
}

/// Adds `c` times the integral of e^(power - 1) log(e)^j.
fn add_integral(local: &mut Local, (power, j): (i32, u32), c: Formula) {
    let (key, term) =
        if power == 0 { ((0, j + 1), c.scaled((1, j + 1))) } else { ((power, j), c.scaled((1, power))) };
    let sum = local.entry(key).or_default();
    *sum = &*sum + &term;
    if power > 0 && j > 0 {
        add_integral(local, (power, j - 1), term.scaled(-i64::from(j)));
    }
}
