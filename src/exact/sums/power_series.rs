//! A power series in a letter x, as a formula in x with the range in which it holds.
//!
//! Its terms are c(k) f(x) w^(m k), where w is x or one rational function of it. `generating` sums them in the ring of
//! iterated integrals, in a power y of w that makes the poles of c(k) integers.

use super::central_binomials::BinomialSeries;
use super::generating::{Central, common_denominator, generating_function};
use super::ring::Sequence;
use super::terms::{Terms, past_poles};
use crate::algebra::RationalFn;
use crate::exact::integrals::variable::{Variable, Written, identity, to_expr, with_root};
use crate::exact::integrals::{Function, InSymbols, in_symbols, rational_function};
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::range::{InRange, Range};
use crate::exact::record::Record;
use crate::formula::Formula;
use crate::series::{Draft, Resolver, Term};
use crate::syntax::{Expr, Separated};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// The highest power of w that is written out: before the series takes its final form, or as its step.
const HIGHEST_POWER: i64 = 120;

/// The series of `coefficient` w^(`step` k), times `factor`.
struct Group {
    coefficient: Expr,
    step: i32,
    factor: Expr,
}

/// The terms with one hypergeometric factor, at `stride` k + `class`, from k = `first` on.
struct Part {
    central: Option<(Central, Rational)>,
    class: i32,
    sequence: Sequence,
    first: i64,
}

struct Summer<'a> {
    x: Variable,
    w: RationalFn,
    ring: Terms<'a>,
    /// The formula holds for |w| < r^(1/n), with (r, n).
    radius: Option<(Rational, u32)>,
    is_one_sided: bool,
    lacks_zero: bool,
}

fn one() -> RationalFn {
    Rational::from(1).into()
}

fn times(written: Written, factor: &RationalFn) -> Written {
    written.into_iter().map(|(key, r)| (key, r.mul(factor))).collect()
}

/// The greatest ratio of the terms, and of any outer part of their nested sums. No letter is nearer than its inverse.
fn greatest_ratio(sequence: &Sequence) -> Option<Rational> {
    let mut ratios = Vec::new();
    for shape in sequence.keys() {
        ratios.push(shape.ratio.clone().abs());
        for layer in &shape.nest {
            ratios.push((ratios[ratios.len() - 1].clone() * &layer.ratio).abs());
        }
    }
    ratios.into_iter().max()
}

impl Summer<'_> {
    fn narrow(&mut self, r: Rational, n: u32) {
        if self.radius.as_ref().is_none_or(|(known, m)| r.clone().pow(m) < known.clone().pow(n)) {
            self.radius = Some((r, n));
        }
    }

    /// c w^`power`.
    fn monomial(&self, c: &Formula, power: i64) -> Attempt<Written> {
        stay_within("a power before its terms take their final form", power.abs(), HIGHEST_POWER)?;
        Ok(with_root(c, &one(), self.w.clone().pow(power as i32)))
    }

    /// The signs of the roots are settled for a small positive x.
    fn check_root(&self) -> Attempt<()> {
        if self.w == identity() {
            Ok(())
        } else {
            Err(out_of_reach("it needs a root, and its terms have other powers than those of one letter"))
        }
    }

    fn sum(&mut self, draft: &Draft, step: i32) -> Attempt<Written> {
        let (stride, mut written, mut parts) = (draft.parts.len() as i64, Vec::new(), Vec::new());
        for (k, term) in (draft.first_index..).zip(&draft.early) {
            written.push(self.monomial(term, i64::from(step) * k)?);
        }
        for (class, summand) in (0..).zip(&draft.parts) {
            let mut by_binomial = BTreeMap::<_, Vec<&Term>>::new();
            for term in summand.terms() {
                let factor = term.hypergeometric();
                let central = Central::of(&factor).map(|central| (central, factor.ratio));
                if central.is_none() && !factor.rising.is_empty() {
                    return Err(out_of_reach(
                        "it has other factorials than those of binomial(2k,k) or its inverse",
                    ));
                }
                by_binomial.entry(central).or_default().push(term);
            }
            for (central, terms) in by_binomial {
                let first = past_poles(&terms, draft.start)?.max(draft.start);
                for k in draft.start..first {
                    let term = self.ring.exact_sum(&terms, k, k)?;
                    written.push(self.monomial(&term, i64::from(step) * (stride * k + i64::from(class)))?);
                }
                let sequence =
                    terms.iter().map(|term| self.ring.without_factorials(term)).sum::<Attempt<_>>()?;
                parts.push(Part { central, class, sequence, first });
            }
        }
        let (plain, binomial): (Vec<Part>, Vec<Part>) =
            parts.into_iter().partition(|part| part.central.is_none());
        written.push(self.without_binomials(&plain, step, stride as i32)?);
        for part in binomial {
            written.push(self.with_a_binomial(&part, step, stride as i32)?);
        }
        Ok(written.into_iter().sum())
    }

    /// In y = w^(h/2), for the greatest h that makes every power of w in the work one of y.
    fn without_binomials(&mut self, parts: &[Part], step: i32, stride: i32) -> Attempt<Written> {
        let mut h = Integer::from(2 * step);
        for part in parts {
            let own = Rational::from((2 * step * stride, common_denominator(&part.sequence)?));
            if !own.is_integer() {
                return Err(out_of_reach("its poles would need a higher root of the letter than the second"));
            }
            h.gcd_mut(own.numer());
            greatest_ratio(&part.sequence)
                .into_iter()
                .for_each(|ratio| self.narrow(ratio.recip(), (step * stride) as u32));
        }
        let h = h.to_i32_wrapping();
        let power_of_w = |n: i32| identity().pow(2 * n / h);
        let mut function = Function::default();
        for Part { class, sequence, first, .. } in parts {
            let own = generating_function(
                None,
                sequence,
                (*first, power_of_w(step * stride)),
                &mut self.ring.summation,
            )?;
            function = function.plus(own.times_rational(&power_of_w(step * class)));
        }
        let y = match h % 2 {
            0 => self.x.clone().mapped(self.w.clone().pow(h / 2)),
            _ => self.check_root().map(|()| self.x.clone().mapped(identity().pow(h)).root())?,
        };
        let InSymbols { written, is_one_sided, .. } = in_symbols(&function, &y, &None)?;
        self.is_one_sided |= h % 2 == 1 || (is_one_sided && h % 4 != 0);
        self.lacks_zero |= is_one_sided;
        Ok(written)
    }

    fn with_a_binomial(&mut self, part: &Part, step: i32, stride: i32) -> Attempt<Written> {
        let Some((central, ratio)) = &part.central else { return Ok(Written::default()) };
        self.check_root()?;
        self.narrow(ratio.clone().abs().recip(), (step * stride) as u32);
        let terms = part.sequence.times_elementary(&ratio.clone().recip(), &one());
        let z = self.x.clone().mapped(identity().pow(step * stride).scaled(ratio));
        let series = BinomialSeries { central: *central, terms: &terms, first: part.first };
        let formula = series.in_symbols(&z, ratio.cmp0() as i32, &mut self.ring.summation)?;
        self.is_one_sided |= formula.is_one_sided;
        Ok(times(formula.written, &identity().pow(step * part.class)))
    }

    fn range(&self, total: &Written) -> Range {
        let high = self.radius.as_ref().map(|(r, n)| Formula::log(r).scaled((1, *n)).exponential().to_expr());
        let low = if self.is_one_sided { Some(Expr::number(0)) } else { high.clone().map(Expr::negated) };
        let zeros = self.w.expanded_side(1);
        let has_a_pole = total.terms().flat_map(|(_, r)| r.side(-1)).any(|(f, _)| f.gcd(&zeros).degree() > 0);
        Range {
            of: self.x.argument(&self.w),
            low,
            high,
            lacks_zero: !self.is_one_sided && (self.lacks_zero || has_a_pole),
        }
    }
}

/// w, and the terms by their power of w and their factor in x.
fn groups(terms: &[Separated], k: &str, x: &str) -> Attempt<(RationalFn, Vec<Group>)> {
    let bases = terms
        .iter()
        .map(|term| rational_function(&term.base(), x).filter(|q| !q.is_zero()))
        .collect::<Option<Vec<_>>>();
    let bases = bases
        .ok_or_else(|| out_of_reach(format!("the base of its powers is no rational function of {x}")))?;
    let step_in_x =
        |q: &RationalFn| Some(-q.gap()).filter(|m| *m >= 0 && identity().pow(*m).scaled(q.scale()) == *q);
    let w = bases.iter().find(|q| step_in_x(q).is_none()).cloned().unwrap_or_else(identity);
    let mut by_kind = BTreeMap::<(i32, Expr), Vec<Expr>>::new();
    for (term, q) in terms.iter().zip(&bases) {
        let step = if w == identity() {
            step_in_x(q)
        } else {
            (0..=8).find(|m| w.clone().pow(*m).factors() == q.factors())
        };
        let step = step.ok_or_else(|| out_of_reach("its terms have powers of two unrelated functions"))?;
        stay_within("the step of its powers", step.into(), HIGHEST_POWER / 4)?;
        let ratio = Expr::number(q.scale().clone() / w.scale().clone().pow(step)).raised(Expr::var(k));
        by_kind
            .entry((step, term.in_x.simplified_in_order()))
            .or_default()
            .push(term.in_k.clone().times(ratio));
    }
    let group = |((step, factor), terms)| Group { coefficient: Expr::sum(terms).simplified(), step, factor };
    Ok((w, by_kind.into_iter().map(group).collect()))
}

/// The sum of `body` over `k` from `start`. Terms without a power of x stay a sum. The caller must check that the series
/// converges at one point of the range.
pub fn power_series(
    body: &Expr,
    (k, start): (&str, i64),
    x: &str,
    resolver: Resolver,
    record: &mut Record,
) -> Attempt<InRange> {
    let terms = body
        .separated(k, x)
        .ok_or_else(|| out_of_reach(format!("{x} stands elsewhere than in a power such as {x}^{k}")))?;
    let (w, groups) = groups(&terms, k, x)?;
    let mut summer = Summer {
        x: Variable::Base(Expr::var(x)),
        w,
        ring: Terms::new(record),
        radius: None,
        is_one_sided: false,
        lacks_zero: false,
    };
    let (mut total, mut others) = (Written::default(), Vec::new());
    for Group { coefficient, step, factor } in groups {
        if step == 0 {
            if factor != Expr::number(1) {
                return Err(out_of_reach(format!("a term has {x}, and no power of it that grows with {k}")));
            }
            others.push(coefficient.summed(k, Expr::number(start), None));
            continue;
        }
        let written = summer.sum(&Draft::read(&coefficient, k, start, &[], Some(resolver))?, step)?;
        match rational_function(&factor, x) {
            Some(r) => total = total.plus(times(written, &r)),
            None => {
                summer.lacks_zero |= summer.range(&written).lacks_zero;
                others.push(factor.times(to_expr(&written, &Expr::var(x))));
            }
        }
    }
    let terms = (!total.is_zero()).then(|| to_expr(&total, &Expr::var(x))).into_iter().chain(others);
    Ok(InRange { formula: Expr::sum(terms.collect()), range: summer.range(&total) })
}
