//! Values of psi as a person would write them: real, and in elementary functions where that is shorter.
//!
//! Each way of writing is exact. The shortest is taken.

use super::named::{cot_derivative, in_polynomial, sum_over_coprime};
use super::reflection::{with_double_angles, without_squares};
use super::{Atom, Formula, Monomial, is_named, unit_part};

use crate::syntax::{Expr, Func, Trig};
use rug::{Complete, Integer, Rational};

/// The most steps of the recurrence, and the most terms and the highest order of a formula that is rewritten.
const LONGEST_MOVE: i64 = 12;
const MOST_TERMS: usize = 400;
const HIGHEST_ORDER: u32 = 40;

/// The point `centre` + `offset`, where the square of `offset` is rational.
#[derive(Clone)]
struct Point {
    centre: Rational,
    offset: Formula,
}

fn call(func: Func, argument: &Formula) -> Formula {
    Formula::call(func, vec![argument.to_expr()])
}

fn times_i(formula: &Formula) -> Formula {
    formula * &Atom::I.into()
}

fn times_pi(formula: &Formula) -> Formula {
    formula * &Atom::Pi.into()
}

fn is_complex(formula: &Formula) -> bool {
    formula.atoms().any(|atom| *atom == Atom::I)
}

impl Point {
    /// The order and the point of a value of psi that has no name.
    fn of(atom: &Atom) -> Option<(u32, Self)> {
        let (q, z) = match atom {
            Atom::Psi(t, q) if !is_named(t) => (*q, Formula::constant(t)),
            Atom::Other(Expr::Call(Func::Psi, arguments)) => (
                Formula::expand(&arguments[0]).as_rational()?.numer().to_u32()?,
                Formula::expand(&arguments[1]),
            ),
            _ => return None,
        };
        let centre = z.coefficient(&Monomial::default()).clone();
        let offset = &z - &Formula::constant(&centre);
        (q <= HIGHEST_ORDER && offset.terms().len() <= 1 && offset.pow(2).as_rational().is_some())
            .then_some((q, Self { centre, offset }))
    }

    fn value(&self) -> Formula {
        &Formula::constant(&self.centre) + &self.offset
    }

    fn psi(&self, q: u32) -> Formula {
        match self.offset.is_zero() {
            true => Atom::Psi(self.centre.clone(), q).into(),
            false => Formula::call(Func::Psi, vec![Expr::number(q), self.value().to_expr()]),
        }
    }

    fn is_below(&self) -> bool {
        self.offset.terms().any(|(_, c)| *c < 0)
    }

    fn conjugate(&self) -> Self {
        Self { offset: self.offset.scaled(-1), ..self.clone() }
    }

    /// psi(q) here, from psi(q) at the point with its centre in (0,1] if `high`, and else in [0,1).
    fn moved(&self, q: u32, high: bool, psi: &dyn Fn(&Self) -> Formula) -> Formula {
        let base = if high || self.offset.is_zero() {
            unit_part(&self.centre)
        } else {
            self.centre.clone().rem_floor()
        };
        let steps = Rational::from(&self.centre - &base).numer().to_i64().filter(|n| n.abs() <= LONGEST_MOVE);
        let Some(steps) = steps else { return self.psi(q) };
        let square = self.offset.pow(2).as_rational().cloned().unwrap_or_default();
        let inverse = |j: i64| {
            let near = Self { centre: base.clone() + j, ..self.conjugate() };
            near.value().scaled((near.centre.square() - &square).recip()).pow(q + 1)
        };
        let passed: Formula = (steps.min(0)..steps.max(0)).map(inverse).sum();
        let sign = if q.is_multiple_of(2) { steps.signum() } else { -steps.signum() };
        &psi(&Self { centre: base, ..self.clone() }) + &passed.scaled(Integer::factorial(q).complete() * sign)
    }

    /// cot(pi z), with real functions only. The offset must not be below.
    fn cot(&self) -> Formula {
        let trig = |kind, x: &Formula| call(Func::Trig(kind), &times_pi(x));
        let (c, y) = (self.centre.clone().rem_floor(), times_i(&self.offset).scaled(-1));
        match (is_complex(&self.offset), c.denom().to_u32().unwrap_or(0)) {
            (false, _) if self.offset.is_zero() => cot_of_fraction(&c),
            (false, 1) => trig(Trig::Cot, &self.offset),
            (false, 2) => trig(Trig::Tan, &self.offset).scaled(-1),
            (false, _) => trig(Trig::Cot, &self.value()),
            (true, 1) => times_i(&trig(Trig::Coth, &y)).scaled(-1),
            (true, 2) => times_i(&trig(Trig::Tanh, &y)).scaled(-1),
            (true, 4) => {
                &trig(Trig::Cosh, &y.scaled(2)).inverse().scaled(2 - c.numer().clone())
                    - &times_i(&trig(Trig::Tanh, &y.scaled(2)))
            }
            (true, _) => {
                let (x, y) = (Formula::constant(c.clone() * 2u32), y.scaled(2));
                let cos = match c.denom().to_u32() {
                    Some(m @ (3 | 6)) => Formula::constant((if m == 3 { -1 } else { 1 }, 2)),
                    _ => trig(Trig::Cos, &x),
                };
                &(&trig(Trig::Sin, &x) - &times_i(&trig(Trig::Sinh, &y)))
                    * &(&trig(Trig::Cosh, &y) - &cos).inverse()
            }
        }
    }

    /// (-1)^q psi(q, 1 - z) - psi(q, z), by reflection.
    fn reflection(&self, q: u32) -> Formula {
        let cot = if self.is_below() { self.mirrored().cot().scaled(-1) } else { self.cot() };
        &in_polynomial(&cot_derivative(q), &cot) * &Formula::from(Atom::Pi).pow(q + 1)
    }

    fn mirrored(&self) -> Self {
        Self { centre: 1 - self.centre.clone(), ..self.conjugate() }
    }

    /// psi(q) here, from psi(q) at 1 - z.
    fn reflected(&self, q: u32, high: bool) -> Formula {
        let other = self.mirrored().moved(q, high, &|point| point.psi(q));
        &other.scaled(if q.is_multiple_of(2) { 1 } else { -1 }) - &self.reflection(q)
    }
}

/// cot(pi t) for t in (0,1). At eighths and twelfths it is a surd, by cot x = (1 + cos 2x) / sin 2x.
fn cot_of_fraction(t: &Rational) -> Formula {
    if *t > Rational::from((1, 2)) {
        return cot_of_fraction(&(1 - t.clone())).scaled(-1);
    }
    let side = if *t < Rational::from((1, 4)) { 1 } else { -1 };
    let cosine_squared = match t.denom().to_u32() {
        Some(8) => Rational::from((1, 2)),
        Some(12) => Rational::from((3, 4)),
        _ => return call(Func::Trig(Trig::Cot), &times_pi(&Formula::constant(t))),
    };
    let sine = Formula::sqrt(&(1 - cosine_squared.clone()));
    &(&Formula::constant(1) + &Formula::sqrt(&cosine_squared).scaled(side)) * &sine.inverse()
}

/// psi(n/m) + psi(1 - n/m) for m = 5, 8, 10 or 12, by Gauss's formula. Its logarithms of sines add up to those of primes
/// and of the fundamental unit of Q(sqrt m), as in Dirichlet's class number formula.
fn even_part(t: &Rational) -> Option<Formula> {
    let (n, m) = (t.numer().to_u32()?, t.denom().to_u32()?);
    let unit = match m {
        5 => "(1+sqrt(5))/2",
        8 => "1+sqrt(2)",
        12 => "2+sqrt(3)",
        // By the duplication formula.
        10 => {
            let [double, other] =
                [t.clone() * 2u32, t.clone() + Rational::from((1, 2))].map(|x| even_part(&unit_part(&x)));
            return Some(&(&double?.scaled(2) - &other?) - &Formula::log(2).scaled(4));
        }
        _ => return None,
    };
    let logarithm =
        &Formula::sqrt(&m.into()) * &Formula::call(Func::Log, vec![crate::syntax::parse(unit).ok()?]);
    Some(
        &sum_over_coprime(0, m).scaled((1, 2)) - &logarithm.scaled(if n == 1 || n == m - 1 { 1 } else { -1 }),
    )
}

/// The formula with each value of psi moved to the strip, and then written by `rule`.
fn rewritten(formula: &Formula, high: bool, rule: &dyn Fn(u32, &Point) -> Formula) -> Formula {
    formula.substitute(|atom| Point::of(atom).map(|(q, point)| point.moved(q, high, &|point| rule(q, point))))
}

/// Of z and 1 - z, only one is kept.
fn by_reflection(q: u32, point: &Point, high: bool) -> Formula {
    let is_second =
        if point.offset.is_zero() { point.centre > Rational::from((1, 2)) } else { point.is_below() };
    if is_second { point.reflected(q, high) } else { point.psi(q) }
}

fn by_gauss(q: u32, point: &Point) -> Formula {
    match even_part(&point.centre).filter(|_| q == 0 && point.offset.is_zero()) {
        Some(even) => (&even - &point.reflection(0)).scaled((1, 2)),
        None => point.psi(q),
    }
}

/// psi at a complex point as its two parts. On the lines that reflection keeps, one of them is elementary.
fn in_parts(q: u32, point: &Point, high: bool) -> Formula {
    if !is_complex(&point.offset) {
        return point.psi(q);
    }
    if point.is_below() {
        return conjugate(&in_parts(q, &point.conjugate(), high));
    }
    let (own, twice) = (point.psi(q), point.centre.clone() * 2u32);
    let [re, im] = [call(Func::Re, &own), times_i(&call(Func::Im, &own))];
    if !twice.is_integer() && twice < 1 {
        return &re + &im;
    }
    // psi(z) = e psi(1 - z) - r, and 1 - z is the conjugate of a point of the strip, but for a step.
    let sign = if q.is_multiple_of(2) { 1 } else { -1 };
    let other = |at: &Point| if twice.is_integer() { Formula::default() } else { in_parts(q, at, high) };
    let known = &point.mirrored().moved(q, high, &other).scaled(sign) - &point.reflection(q);
    if twice.is_integer() { &known.scaled((1, 2)) + if sign > 0 { &re } else { &im } } else { known }
}

fn conjugate(formula: &Formula) -> Formula {
    formula.substitute(|atom| match Point::of(atom) {
        Some((q, point)) if is_complex(&point.offset) => Some(point.conjugate().psi(q)),
        _ => (*atom == Atom::I).then(|| Formula::from(Atom::I).scaled(-1)),
    })
}

/// A real formula with each pair of conjugate terms as one real or imaginary part.
fn in_pairs(formula: &Formula) -> Option<Formula> {
    let (mut rest, mut parts) = (formula.clone(), Vec::new());
    let is_special = |atom: &Atom| Point::of(atom).filter(|(_, point)| is_complex(&point.offset));
    loop {
        let height = |monomial: &Monomial| {
            let points = monomial.powers().iter().filter_map(|(atom, _)| is_special(atom));
            points.map(|(_, point)| !point.is_below()).reduce(|all, next| all && next)
        };
        let terms = rest.terms().filter(|(monomial, _)| height(monomial).is_some());
        let Some((monomial, c)) = terms.min_by_key(|(monomial, _)| height(monomial) != Some(true)) else {
            break;
        };
        let term = Formula::term(monomial.clone(), c);
        let (mut special, mut front) = (Formula::constant(1), Formula::constant(c));
        for (atom, power) in monomial.powers().iter().filter(|(atom, _)| *atom != Atom::I) {
            let side = if is_special(atom).is_some() { &mut special } else { &mut front };
            *side = &*side * &Formula::from(atom.clone()).pow(*power);
        }
        let (part, factor) = if is_complex(&term) { (Func::Im, -2) } else { (Func::Re, 2) };
        let (pair, count) = (&term + &conjugate(&term), rest.terms().len());
        rest = &rest - &pair;
        if pair.terms().len() != 2 || rest.terms().len() + 2 != count {
            return None;
        }
        parts.push(&front.scaled(factor) * &call(part, &special));
    }
    Some(parts.into_iter().chain([rest]).sum())
}

impl Formula {
    /// The same real number in its plainest form. With it comes the form without psi, if there is one and it is longer.
    pub fn plainest(&self) -> (Self, Option<Self>) {
        let points: Vec<Point> = self.atoms().filter_map(|atom| Some(Point::of(atom)?.1)).collect();
        if points.is_empty() {
            return (self.clone(), None);
        }
        let has_complex = points.iter().any(|point| is_complex(&point.offset));
        let mut forms: Vec<Self> =
            if has_complex { in_pairs(self) } else { Some(self.clone()) }.into_iter().collect();
        let is_integer = |point: &Point| point.centre.is_integer();
        let is_flat = self.terms().all(|(monomial, _)| {
            monomial
                .powers()
                .iter()
                .filter(|(atom, _)| Point::of(atom).is_some())
                .map(|(_, power)| power)
                .sum::<u32>()
                <= 3
        });
        for high in [false, true].into_iter().filter(|high| {
            (!high || points.iter().any(is_integer)) && is_flat && self.terms().len() <= MOST_TERMS
        }) {
            let real = if has_complex {
                rewritten(self, high, &|q, point| in_parts(q, point, high))
            } else {
                self.clone()
            };
            forms.extend(
                has_complex.then(|| in_pairs(&rewritten(self, high, &|q, point| point.psi(q)))).flatten(),
            );
            for form in [rewritten(&real, high, &by_gauss), real] {
                let reflected = rewritten(&form, high, &|q, point| by_reflection(q, point, high));
                let doubled = with_double_angles(&reflected);
                forms.extend([
                    form,
                    without_squares(&reflected),
                    without_squares(&doubled),
                    reflected,
                    doubled,
                ]);
            }
        }
        let has_complex_psi =
            |form: &Self| form.atoms().filter_map(Point::of).any(|(_, point)| is_complex(&point.offset));
        forms.retain(|form| !is_complex(form) && !has_complex_psi(form));
        let length = |form: &&Self| form.to_expr().to_string().len();
        let has_psi =
            |form: &Self| form.to_expr().find(&|node| matches!(node, Expr::Call(Func::Psi, _))).is_some();
        let elementary = forms.iter().filter(|form| !has_psi(form)).min_by_key(length);
        // At irrational poles, the elementary form is the one that people know.
        let is_irrational = points.iter().any(|point| !point.offset.is_zero());
        let best = elementary.filter(|_| is_irrational).or(forms.iter().min_by_key(length)).unwrap_or(self);
        (best.clone(), elementary.filter(|_| has_psi(best)).cloned())
    }
}
