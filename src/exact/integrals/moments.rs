//! An integral with x^n in it, as nested sums up to n.
//!
//! A substitution makes each term c(n) y^(a n) r(y) G(w; y) on (0,1). Partial fractions take r away, and integration by
//! parts takes one letter after another from w. Each step leaves one sum. All is regularised at 1, as in `ends`.

use super::ends::{End, constant_term};
use super::factored::value_at;
use super::integration::integral_from_zero;
use super::reading::{Reader, Y, product};
use super::ring::{Function, point_of};
use super::snag::{Snag, Trial, not_quadratic, snag};
use super::substitutions::{first_substitutions, y};
use super::values::in_fewest_constants;
use crate::algebra::{Combination, Integral, Letter, Poly, RationalFn, Surd, principal_parts};
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::Record;
use crate::formula::{Atom, Formula};
use crate::syntax::{Definite, Expr, Func, Separated, Trig};
use rug::Rational;

/// Each letter and each order of a pole is one more sum inside the others.
const DEEPEST: usize = 10;
/// If the terms converge at 1 only together, their divergent part is a polynomial in n of a lower degree than the order of
/// their pole. The check takes the integral at more values of n than this.
const HIGHEST_POLE: usize = 4;

/// The sums that an integral is, for n from `from` on.
pub struct Moments {
    pub sums: Expr,
    pub from: i64,
}

/// `in_n` y^(`slope` n) `function`.
struct Term {
    in_n: Expr,
    slope: i32,
    function: Function,
}

fn order_at(r: &RationalFn, a: i32) -> i32 {
    r.factors().iter().filter(|(f, _)| value_at(f, &a.into()) == 0.into()).map(|(_, e)| e).sum()
}

/// The terms of the integrand in y, for one substitution.
fn terms_in_y(terms: &[Separated], variable: &str, x: &Expr, n: &str) -> Trial<Vec<Term>> {
    let (mut reader, mut all) = (Reader::default(), Vec::new());
    let slope_of_x = reader.read(x)?.derivative();
    for term in terms {
        let base = reader.read(&term.base().with(variable, x))?.as_rational();
        let is_a_power = |q: &RationalFn| {
            q.side_degree(-1) == 0 && q.side_degree(1) as i32 == order_at(q, 0) && !q.is_zero()
        };
        let base = base.filter(is_a_power).ok_or_else(|| {
            snag("no substitution that was tried makes its powers those of a variable in (0,1)")
        })?;
        let function =
            product(&reader.read(&term.in_x.with(variable, x))?, &slope_of_x)?.without_a_radical()?;
        let in_n = term.in_k.clone().times(Expr::number(base.scale()).raised(Expr::var(n))).simplified();
        all.push(Term { in_n, slope: order_at(&base, 0), function });
    }
    if reader.points.iter().any(Surd::is_in_the_unit_interval) {
        return Err(snag("it has a singular point inside its range"));
    }
    Ok(all)
}

/// a^m, for a rational number or a root of unity.
fn power(a: &Surd, m: Expr) -> Trial<Expr> {
    if a.b == 0 && !a.is_in_the_unit_interval() {
        return Ok(Expr::number(&a.a).raised(m));
    }
    let log = Formula::log_at(a).filter(|_| a.order().is_some());
    let angle = log
        .ok_or_else(|| snag("a singular point lies inside its range, or is irrational and no root of unity"))?
        .imaginary_part();
    let [cos, sin] = [Trig::Cos, Trig::Sin]
        .map(|kind| Expr::Call(Func::Trig(kind), vec![angle.to_expr().times(m.clone())]));
    Ok(Expr::Add(vec![cos, Atom::I.to_expr().times(sin)]))
}

struct Writer<'a> {
    record: &'a mut Record,
    /// How many sums have been given an index.
    indices: usize,
}

impl Writer<'_> {
    fn value(&mut self, sum: Combination<Integral, Formula>) -> Trial<Expr> {
        Ok(in_fewest_constants(sum, self.record)?.formula.to_expr())
    }

    /// The sum of a^(m-j) `term`(j) over j from 1 to m.
    fn convolved(
        &mut self,
        a: &Surd,
        m: &Expr,
        term: impl FnOnce(&mut Self, Expr) -> Trial<Expr>,
    ) -> Trial<Expr> {
        self.indices += 1;
        let index = format!("j'{}", self.indices);
        let body = power(a, Expr::var(&index).negated())?.times(term(self, Expr::var(&index))?);
        Ok(power(a, m.clone())?.times(body.summed(&index, Expr::number(1), Some(m.clone()))))
    }

    /// M(w, m), the integral of y^(m-1) G(w; y), for m >= 1. With the primitive (y^m - a^m)/m,
    ///
    /// ```text
    /// m M((a, w), m) = (1 - a^m) G(a, w; 1) - the sum of a^(m-j) M(w, j) over j from 1 to m.
    /// ```
    fn moment(&mut self, word: &[Letter], m: Expr) -> Trial<Expr> {
        let Some((first, rest)) = word.split_first() else { return Ok(Expr::number(1).over(m)) };
        let (a, at_one) =
            (point_of(first), self.value(Combination::term(word.to_vec(), Formula::constant(1)))?);
        if a == 0.into() {
            return Ok(at_one.minus(self.moment(rest, m.clone())?).over(m));
        }
        let boundary = Expr::number(1).minus(power(&a, m.clone())?).times(at_one);
        Ok(boundary.minus(self.convolved(&a, &m, |writer, j| writer.moment(rest, j))?).over(m))
    }

    /// T(p, m), the integral of y^m G(w; y)/(y - a)^p, for m >= 0. Dividing y^m - a^m by y - a gives
    ///
    /// ```text
    /// T(p, m) = a^m T(p, 0) + the sum of a^(m-j) T(p-1, j-1) over j from 1 to m.
    /// ```
    fn over_a_pole(&mut self, word: &[Letter], (a, p): (&Surd, usize), m: Expr) -> Trial<Expr> {
        if p == 0 {
            return self.moment(word, m.plus(1).simplified());
        }
        let integrand = (0..p).fold(Function::of_word(word.to_vec()), |all, _| all.times(&Function::pole(a)));
        let first = self.value(constant_term(&integral_from_zero(&integrand)?, End::One))?;
        let rest = self.convolved(a, &m, |writer, j| writer.over_a_pole(word, (a, p - 1), j.plus(-1)))?;
        Ok(Expr::Add(vec![power(a, m)?.times(first), rest]))
    }

    /// The integral of y^m r(y) G(w; y), where r has no pole at 0.
    fn of_term(&mut self, word: &[Letter], r: &RationalFn, m: &Expr) -> Trial<Expr> {
        if word.len() + r.side(-1).map(|(_, order)| order as usize).max().unwrap_or(0) > DEEPEST {
            return Err(snag(format!("its sums would be nested deeper than {DEEPEST}")));
        }
        let mut parts = Vec::new();
        for (degree, c) in (1..).zip(r.polynomial_part().coefficients()).filter(|(_, c)| **c != 0) {
            parts.push(Expr::number(c).times(self.moment(word, m.clone().plus(degree).simplified())?));
        }
        for part in principal_parts(r) {
            for a in Surd::roots(&part.field.modulus).ok_or_else(not_quadratic)? {
                for (p, c) in (1..).zip(&part.coefficients) {
                    let c = Formula::from(&value_at(c, &a)).to_expr();
                    parts.push(c.times(self.over_a_pole(word, (&a, p), m.clone())?));
                }
            }
        }
        Ok(Expr::sum(parts))
    }

    fn of_terms(&mut self, terms: &[Term], n: &str) -> Trial<Moments> {
        let (mut parts, mut from) = (Vec::new(), 0);
        for Term { in_n, slope, function } in terms {
            if *slope == 0 {
                parts.push(
                    in_n.clone().times(self.value(constant_term(&integral_from_zero(function)?, End::One))?),
                );
                continue;
            }
            for (shape, r) in function.terms() {
                let shift = order_at(r, 0);
                let m = Expr::polynomial(&Poly::linear(*slope, shift), n);
                let integral =
                    self.of_term(&shape.word, &r.clone().mul(&RationalFn::linear_power(1, 0, -shift)), &m)?;
                parts.push(Expr::Mul(vec![in_n.clone(), shape.constant.to_expr(), integral]));
                from = from.max(Rational::from((-shift, *slope)).ceil().numer().to_i64_wrapping());
            }
        }
        Ok(Moments { sums: Expr::sum(parts).simplified(), from })
    }
}

/// Whether convergence at a few n shows it at all. One term behaves at the ends alike for all large n.
fn converges_alike(terms: &[Term], n: &str) -> bool {
    let has_pole =
        |term: &Term, a: i32, order: i32| term.function.terms().any(|(_, r)| order_at(r, a) <= -order);
    let is_polynomial = |term: &Term| !term.in_n.uses(n) && !has_pole(term, 1, HIGHEST_POLE as i32 + 1);
    let singular_at_one: Vec<&Term> = terms.iter().filter(|term| has_pole(term, 1, 1)).collect();
    let singular_at_zero: Vec<&Term> =
        terms.iter().filter(|term| term.slope == 0 && has_pole(term, 0, 1)).collect();
    [singular_at_one, singular_at_zero]
        .iter()
        .all(|own| own.len() <= 1 || own.iter().all(|term| is_polynomial(term)))
}

/// The integral must be real, and the caller must check that it converges at the first few n.
pub fn moments(integral: &Definite, n: &str, record: &mut Record) -> Attempt<Moments> {
    let terms = integral
        .body
        .separated(n, &integral.variable)
        .filter(|_| integral.limits().all(|limit| !limit.uses(n)));
    let terms =
        terms.ok_or_else(|| out_of_reach(format!("{n} stands elsewhere than in a power such as x^{n}")))?;
    let mirror = Expr::number(1).minus(y());
    let mut why: Option<Snag> = None;
    for (pieces, _) in first_substitutions(&integral.of(integral.body.with(n, &Expr::number(1)))) {
        let [x] = &pieces[..] else { continue };
        for (inner, sign) in [(y(), 1), (mirror.clone(), -1), (y().power(2), 1)] {
            let in_y = terms_in_y(&terms, &integral.variable, &x.with(Y, &inner), n).and_then(|terms| {
                match converges_alike(&terms, n) {
                    true => Writer { record, indices: 0 }.of_terms(&terms, n),
                    false => Err(snag("its terms converge only together")),
                }
            });
            match in_y {
                Ok(Moments { sums, from }) => {
                    return Ok(Moments { sums: Expr::number(sign).times(sums).simplified(), from });
                }
                Err(snag) if inner == y() => why = Some(snag),
                Err(_) => {}
            }
        }
    }
    Err(why.map_or_else(|| out_of_reach("no substitution applies"), Into::into))
}
