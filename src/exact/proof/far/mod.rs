//! Sums whose start or poles are far out, with their long finite sums kept as symbols.
//!
//! Let F(t) be the sum of P(k)/(k+t)^p over k >= 1, or over the k past its pole. Putting k - 1 for k gives
//! F(t+1) = s F(t) + g(t), where s is the sign of P and g has such sums with fewer harmonic numbers.
//! So F at t + n is F at t, and finite sums over n steps.

mod nests;

use super::standard_sums::StandardSums;
use crate::algebra::{RationalFn, principal_parts};
use crate::exact::obstacle::Attempt;
use crate::exact::obstacle::{out_of_reach, stay_within};
use crate::exact::standard::Decomposition;
use crate::formula::{Formula, unit_part};
use crate::series::{Product, Series, Summand, Term, partial_sum};
use crate::syntax::Expr;
use nests::{DEEPEST, Direction, Nests};
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// A finite sum of up to this many terms is worked out.
pub const NEAR: i64 = 12;
const MOST_PIECES: usize = 80;
const MOST_NESTS: usize = 600;

/// `coefficient` times `product` / (k + t)^`power`.
struct Piece {
    product: Product,
    t: Rational,
    power: u32,
    coefficient: Rational,
}

/// (k + t)^-power.
fn fraction(t: &Rational, power: u32) -> RationalFn {
    RationalFn::linear_power(1, t, -(power as i32))
}

impl Piece {
    /// Those of a term's rational poles.
    fn all(term: &Term) -> Vec<Self> {
        let mut pieces = Vec::new();
        for part in principal_parts(&term.rational).iter().filter(|part| part.field.modulus.degree() == 1) {
            let t = Rational::from(part.field.modulus.coefficient(0) / part.field.modulus.leading());
            for (power, c) in (1..).zip(&part.coefficients).filter(|(_, c)| !c.is_zero()) {
                pieces.push(Self {
                    product: term.product.clone(),
                    t: t.clone(),
                    power,
                    coefficient: c.coefficient(0).clone(),
                });
            }
        }
        pieces
    }

    fn term(&self) -> Term {
        Term::plain(self.product.clone(), fraction(&self.t, self.power).scaled(&self.coefficient))
    }

    /// The first index of its F: 0 without a harmonic number, else 1; or the first past its pole.
    fn first(&self) -> i64 {
        let least = i64::from(!self.product.harmonics.is_empty());
        if self.t.is_integer() { least.max(1 - self.t.numer().to_i64_wrapping()) } else { least }
    }
}

fn sign(product: &Product, n: i64) -> i32 {
    if product.alternating && n % 2 != 0 { -1 } else { 1 }
}

/// The poles t0 + n or t0 - n, for n >= 0.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    t0: Rational,
    direction: Direction,
}

impl Path {
    /// The path to t, and the number of its steps.
    fn to(t: &Rational) -> (Self, i64) {
        let t0 = if t.is_integer() && *t <= 0 { Rational::new() } else { unit_part(t) };
        let n = Rational::from(t - &t0).numer().to_i64_wrapping();
        (Self { t0, direction: if *t > 0 { Direction::Up } else { Direction::Down } }, n.abs())
    }

    /// (t - d)^-power as a function of j, for the lower end t of step number j.
    fn at_step(&self, d: &Rational, power: u32) -> Attempt<RationalFn> {
        let (slope, offset) = if self.direction == Direction::Up {
            (1, self.t0.clone() - d - 1u32)
        } else {
            (-1, self.t0.clone() - d)
        };
        if slope < 0 && offset.is_integer() && *d != 0 {
            return Err(out_of_reach("a pole passes another"));
        }
        Ok(RationalFn::linear_power(slope, offset, -(power as i32)))
    }
}

struct Mover<'a> {
    work: &'a mut StandardSums,
    known: BTreeMap<(Path, Product, u32), Nests>,
}

impl Mover<'_> {
    fn sum_from(&mut self, terms: Vec<Term>, first: i64) -> Attempt<Formula> {
        self.work.formula(Decomposition::regularised(&Summand::of(terms)?, first))
    }

    /// F / s^n after n steps of the path, in nests that end at n.
    fn moved(&mut self, path: &Path, product: &Product, power: u32) -> Attempt<Nests> {
        let key = (path.clone(), product.clone(), power);
        if let Some(known) = self.known.get(&key) {
            return Ok(known.clone());
        }
        let base = Piece { product: product.clone(), t: path.t0.clone(), power, coefficient: 1.into() };
        let mut all = Nests::default();
        all.add(Vec::new(), &self.sum_from(vec![base.term()], base.first())?);
        let (s, is_up, is_past_poles) = (sign(product, 1), path.direction == Direction::Up, path.t0 == 0);
        // Adds what the term c f(j) `inner` of g gives. One that comes from F has the sign of F in it.
        let mut include = |f: RationalFn, c: &Formula, inner: &[Term], has_sign: bool| {
            let scale = f.scale().clone();
            let layer = Term::plain(
                Product { alternating: product.alternating && !has_sign, ..Product::default() },
                f.scaled(scale.clone().recip()),
            );
            let turn = if !is_up {
                -s
            } else if has_sign {
                s
            } else {
                1
            };
            all.add([&[layer], inner].concat(), &c.scaled(scale * turn));
        };
        if product.harmonics.is_empty() && !is_past_poles {
            include(path.at_step(Rational::ZERO, power)?, &Formula::constant(-s), &[], false);
        }
        let earlier =
            Summand::unshifted(&[Term::plain(product.clone(), Rational::from(1).into()).advanced(-1)])?;
        for Piece { product: shorter, t: d, power: r, coefficient } in
            earlier.terms().iter().flat_map(Piece::all)
        {
            // The partial fractions of (k + d)^-r (k + t)^-power have powers of t - d in their coefficients.
            let share = |of: u32, i: u32, left: u32| {
                coefficient.clone() * Integer::from(-i64::from(of)).binomial(left - i)
            };
            for i in 1..=r {
                let (f, c) = (path.at_step(&d, power + r - i)?, share(power, i, r));
                let own = Term::plain(shorter.clone(), fraction(&d, i));
                include(f.clone(), &self.sum_from(vec![own.clone()], 1)?.scaled(&c), &[], false);
                if is_past_poles {
                    include(f, &Formula::constant(-c), &[own], false);
                }
            }
            for i in 1..=power {
                let f = path
                    .at_step(&d, power + r - i)?
                    .scaled(share(r, i, power) * if (power + r - i).is_multiple_of(2) { 1 } else { -1 });
                for (nest, c) in &self.moved(path, &shorter, i)?.0 {
                    include(f.clone(), c, nest, true);
                }
                if shorter.harmonics.is_empty() && !is_past_poles {
                    include(f.mul(&path.at_step(Rational::ZERO, i)?), &Formula::constant(-1), &[], false);
                }
            }
        }
        stay_within("the number of finite sums", all.0.len(), MOST_NESTS)?;
        stay_within("the depth of a finite sum", all.0.keys().map(Vec::len).max().unwrap_or(0), DEEPEST)?;
        self.known.insert(key, all.clone());
        Ok(all)
    }

    /// The total of F over the pieces. Finite sums whose ends are near each other get one end.
    fn total(&mut self, pieces: &[Piece]) -> Attempt<Formula> {
        let mut by_end = BTreeMap::<(Path, i64), Nests>::new();
        for piece in pieces {
            let (path, n) = Path::to(&piece.t);
            let (nests, factor) = (
                self.moved(&path, &piece.product, piece.power)?,
                piece.coefficient.clone() * sign(&piece.product, n),
            );
            let sum = by_end.entry((path, n)).or_default();
            nests.0.into_iter().for_each(|(nest, c)| sum.add(nest, &c.scaled(&factor)));
        }
        let mut parts = Vec::new();
        while let Some(((path, n), nests)) = by_end.pop_last() {
            let is_near =
                by_end.last_key_value().is_some_and(|((other, end), _)| *other == path && n - end <= NEAR);
            if n > 0 && (is_near || n <= NEAR) {
                let lower = nests.lowered(n, path.direction);
                let sum = by_end.entry((path, n - 1)).or_default();
                lower.0.into_iter().for_each(|(nest, c)| sum.add(nest, &c));
            } else {
                parts.push(if n == 0 {
                    nests.0.get(&Vec::new()).cloned().unwrap_or_default()
                } else {
                    nests.formula(n, path.direction)
                });
            }
        }
        Ok(parts.into_iter().sum())
    }
}

/// The terms from `first` to before `end`.
fn finite_sum(summand: &Summand, first: i64, end: i64) -> Formula {
    if end - first <= NEAR || summand.terms().is_empty() {
        return Formula::constant(if summand.terms().is_empty() {
            Rational::new()
        } else {
            partial_sum(summand, first..end)
        });
    }
    let body = summand.to_expr().with("k", &Expr::var("j"));
    Formula::expand(&body.summed("j", Expr::number(first), Some(Expr::number(end - 1))))
}

/// The b for which every harmonic number is H(a (k + b), r), or else 0.
fn common_shift(summand: &Summand) -> i64 {
    let first = summand.harmonics().next().map_or(0, |h| h.shift.div_euclid(h.step.into()));
    if summand.harmonics().all(|h| (h.shift - first * i64::from(h.step)).abs() <= NEAR / 2)
        && first.abs() > NEAR / 2
    {
        first
    } else {
        0
    }
}

/// How many terms its finite sums have, about.
pub fn distance(series: &Series) -> f64 {
    (series.start() as f64).max(series.reach_log2().exp2())
}

/// Whether the series is plain, and its start or a pole lies far out.
pub fn applies(series: &Series) -> bool {
    series.is_plain() && distance(series) > NEAR as f64
}

impl StandardSums {
    /// The formula of a plain series.
    pub(super) fn with_finite_sums(&mut self, series: &Series) -> Attempt<Formula> {
        let shift = common_shift(series.summand());
        let terms: Vec<Term> = series.summand().terms().iter().map(|term| term.advanced(-shift)).collect();
        let (typed_start, start) = (series.start() + shift, (series.start() + shift).max(1));
        stay_within("the number of terms before 1", start - typed_start, NEAR)?;
        let mut parts = vec![finite_sum(&Summand::of(terms.clone())?, typed_start, start)];
        // For each first index: the terms that are summed from it, and those of them that are near.
        let (mut groups, mut far) = (BTreeMap::<i64, [Vec<Term>; 2]>::new(), Vec::new());
        for term in Summand::unshifted(&terms)?.terms() {
            let pieces = Piece::all(term);
            let rest = Summand::of(pieces.iter().map(|piece| piece.term().scaled(-1)).chain([term.clone()]))?;
            stay_within("the distance of an irrational pole", rest.reach_log2().exp2(), 1000.0)?;
            groups.entry(1).or_default().iter_mut().for_each(|group| group.extend_from_slice(rest.terms()));
            for piece in pieces {
                if piece.product.harmonics.is_empty() {
                    let coefficient = piece.coefficient * sign(&piece.product, start);
                    far.push(Piece { t: piece.t + start, coefficient, ..piece });
                    continue;
                }
                let [all, near] = groups.entry(piece.first()).or_default();
                all.push(piece.term());
                if *piece.t.as_abs() <= NEAR { near.push(piece.term()) } else { far.push(piece) }
            }
        }
        stay_within("the number of partial fractions", far.len(), MOST_PIECES)?;
        let is_before_a_pole = |piece: &Piece| piece.product.harmonics.is_empty() && piece.first() > 0;
        if far.iter().any(is_before_a_pole) || groups.keys().any(|first| *first > start) {
            return Err(out_of_reach("a pole in its range cancels"));
        }
        let mut mover = Mover { work: self, known: BTreeMap::new() };
        parts.push(mover.total(&far)?);
        for (first, [all, near]) in groups {
            parts.extend([
                mover.sum_from(near, first)?,
                finite_sum(&Summand::of(all)?, first, start).scaled(-1),
            ]);
        }
        Ok(parts.into_iter().sum())
    }
}
