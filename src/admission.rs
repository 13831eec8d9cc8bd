//! Letting a sum with extra factors in: its constants must be real, and it must be proved to converge.
//!
//! Balls can prove that a coefficient of the expansion is not zero, and so that the sum diverges. Only
//! exact algebra can prove that one is zero. Where neither does, the sum is refused.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::direct::recurrences;
use crate::exact::convolution::resolve;
use crate::exact::proof;
use crate::exact::record::{Keep, Record};
use crate::exact::sums::infinite_sum;
use crate::formula::{Atom, Formula, Naming, Reduced};
use crate::numeric::precision::refine;
use crate::series::asymptotic::{Exact, Expander, Growth};
use crate::series::{Draft, Factor, Inner, Reading, Series, Summand, Term, ValueOf, Wave, misread, steady};
use crate::syntax::{Bindings, Expr};
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeSet;

/// The powers of 1/k that are expanded exactly, in turn.
const LENGTHS: [usize; 4] = [3, 6, 12, 20];
/// The bits of the numerical tests, besides those that the sum's own numbers ask for.
const BITS: u32 = 128;
/// A start past every shift, at which the text is still cheap to evaluate.
const EARLY_START: i64 = 300;
/// The comparison with the text follows a cancellation through at most twice this many bits.
const MOST_CANCELLATION: u32 = 1024;

/// Reads a summand or a whole sum. `value` gives the values of the constants that it has.
pub fn series(expr: &Expr, from: Option<i64>, bindings: Bindings, value: ValueOf) -> Result<Series> {
    if expr.has_sum() {
        check_halves(&expr.with_values(bindings), value)?;
    }
    let draft = match Reading::of(expr, from, bindings, resolve)? {
        Reading::Plain(series) => return Ok(series),
        Reading::Unchecked(draft) => *draft,
    };
    check_constants(&draft, value)?;
    let bits = BITS + 2 * draft.body.detail_bits();
    let (index, stride) = (draft.index.as_str(), draft.parts.len() as u32);
    let test = |summand: &Summand, claim| Test { summand, claim, index, stride, bits, value }.run();
    // Terms may be added in groups only if each tends to 0.
    if stride > 1 {
        for part in &draft.parts {
            part.by_wave().values().try_for_each(|terms| test(terms, Claim::TendsToZero))?;
        }
    }
    for (wave, terms) in draft.summand.by_wave() {
        match wave {
            None => test(&terms, Claim::Converges)?,
            Some(wave) => {
                check_angle(wave, &draft.summand, value)?;
                test(&terms, Claim::TendsToZero)?;
            }
        }
    }
    check_reading(&draft, value)?;
    Ok(Series::admitted(draft, value))
}

/// The angle must be real, and no multiple of pi. Near one, the direct sum would need too many terms.
fn check_angle(wave: &Wave, summand: &Summand, value: ValueOf) -> Result<()> {
    value(&wave.angle, BITS + wave.angle.detail_bits())?;
    let least = if recurrences::is_geometric(summand) { f64::MIN_POSITIVE } else { limits::LEAST_TURN };
    if recurrences::distance_from_half_turns(wave, value) < least {
        let (angle, limit) = (&wave.angle, limits::LEAST_TURN);
        return Err(Error::Limit(format!(
            "the angle {angle:#} is too near to a multiple of pi; the limit is {limit}"
        )));
    }
    Ok(())
}

/// If the text is a sum over all integers, each half must have a value by itself.
fn check_halves(expr: &Expr, value: ValueOf) -> Result<()> {
    let is_whole = |node: &Expr| node.as_bilateral().is_some() && node.unknowns().is_empty();
    let Some(halves) = expr.find(&is_whole).and_then(Expr::as_bilateral) else { return Ok(()) };
    for (half, sign) in halves.into_iter().zip([1, -1]) {
        match series(half, None, &[], value) {
            Ok(_) => {}
            Err(Error::PoleInRange { index, pole, .. }) => {
                return Err(Error::Undefined(format!("the summand has a pole at {index} = {}", sign * pole)));
            }
            Err(error) => return Err(error.at(format!("in the half {half:#}"))),
        }
    }
    Ok(())
}

/// Each constant of the summand and of its first terms must be real and finite, and each tail must converge.
fn check_constants(draft: &Draft, value: ValueOf) -> Result<()> {
    let bodies = draft.parts.iter().flat_map(Summand::terms).flat_map(Term::with_bodies);
    let constants: Vec<Formula> = bodies.map(Term::constant).chain(draft.early.iter().cloned()).collect();
    let atoms: BTreeSet<Expr> = constants.iter().flat_map(Formula::atoms).map(Atom::to_expr).collect();
    for constant in atoms.iter().chain(&draft.tails) {
        match value(constant, BITS + constant.detail_bits()) {
            Ok(ball) if ball.is_finite() => {}
            Ok(_) => return Err(Error::invalid(format!("{constant:#} is undefined or too large"))),
            Err(error) if error.denies_a_value() && constant.has_sum() => {
                return Err(fault_of_an_inner_sum(draft, value));
            }
            Err(error) => return Err(error.at(format!("in {constant:#}"))),
        }
    }
    Ok(())
}

/// A sum that the reading made has no value. That is said only of an inner sum as it was typed, at some k.
fn fault_of_an_inner_sum(draft: &Draft, value: ValueOf) -> Error {
    let index = &draft.index;
    for k in draft.first_index..(draft.start + 2) * draft.parts.len() as i64 {
        let term = draft.typed.with_values(&[(index, k)]);
        let mut sums = Vec::new();
        term.visit(&mut |node| sums.extend(matches!(node, Expr::Sum { .. }).then(|| node.simplified())));
        for sum in sums.iter().rev().filter(|sum| sum.unknowns().is_empty()) {
            let fault = match value(sum, BITS) {
                Err(Error::PoleInRange { index, pole, .. }) => {
                    Error::Undefined(format!("it has a pole at {index} = {pole}"))
                }
                Err(error) if error.denies_a_value() => error,
                _ => continue,
            };
            return fault.at(format!("in {sum:#}")).at(format!("at {index} = {k}"));
        }
    }
    Error::invalid(format!(
        "an inner sum converges only if its parts cancel for every {index}, and that could be neither proved nor refuted"
    ))
}

/// Both routes start from the summand as it was read, so two of its terms are compared with the text.
///
/// If the text is past a limit of the evaluator there, as it may be at a late start, it is read again from an early one.
fn check_reading(draft: &Draft, value: ValueOf) -> Result<()> {
    let unchecked = |error: Error| match error {
        Error::Internal(_) => error,
        _ => Error::invalid(format!("the reading could not be compared with the text: {}", error.brief())),
    };
    match compare_terms(draft, value) {
        Err(error) if error.is_a_limit() && draft.first_index > EARLY_START => {
            let early = Draft::read(&draft.typed, &draft.index, EARLY_START, &[], Some(resolve))
                .map_err(|_| unchecked(error))?;
            compare_terms(&early, value).map_err(unchecked)
        }
        outcome => outcome.map_err(unchecked),
    }
}

/// Compares the first two terms at which the text has a value. It may have none where a zero cancels a pole.
fn compare_terms(draft: &Draft, value: ValueOf) -> Result<()> {
    let (stride, mut first) = (draft.parts.len() as i64, draft.start.max(1));
    let typed = |first: i64| {
        let terms =
            (first * stride..(first + 2) * stride).map(|k| draft.typed.with_values(&[(&draft.index, k)]));
        Expr::sum(terms.collect())
    };
    let last_try = first + limits::DEGREE as i64;
    while first < last_try && value(&typed(first), BITS).is_err_and(|error| error.denies_a_value()) {
        first += 1;
    }
    // Balls that hold zero would overlap whatever the reading, so the precision rises until they are narrow.
    let typed = typed(first);
    let patience = BITS + 2 * draft.body.detail_bits().min(MOST_CANCELLATION);
    let written = refine(BITS / 2, patience, |prec| value(&typed, prec))?;
    let read = refine(BITS / 2, patience, |prec| {
        Ok(recurrences::finite(&draft.summand, first..=first + 1, prec, value))
    })?;
    if !written.is_finite() || !read.is_finite() {
        return Err(Error::Limit("its terms are too large or too small".into()));
    }
    if written.overlaps(&read) { Ok(()) } else { Err(misread(&draft.typed)) }
}

#[derive(Clone, Copy, PartialEq)]
enum Claim {
    TendsToZero,
    Converges,
}

/// The test of a claim about a summand.
struct Test<'a> {
    summand: &'a Summand,
    claim: Claim,
    index: &'a str,
    /// How many typed terms make one of the summand.
    stride: u32,
    bits: u32,
    value: ValueOf,
}

impl Test<'_> {
    /// Tries a cheap proof, then a refutation in balls, and then a proof that needs the values of inner sums.
    fn run(&self) -> Result<()> {
        self.check_ratio()?;
        self.check_zeta_tails()?;
        if self.is_proved(&limit_as_a_symbol) {
            return Ok(());
        }
        let expansion = recurrences::expansion(self.summand, self.bits, self.value);
        for (growth, power, logs, coefficient) in expansion.large(self.is_summed()) {
            if !coefficient.contains_zero() {
                return Err(Error::Diverges(self.behaviour(growth, power, logs)));
            }
        }
        if self.is_proved(&limit_in_constants) {
            return Ok(());
        }
        Err(Error::invalid(
            "the sum converges only if its terms cancel at infinity, and that could be neither proved nor refuted; \
             where a constant less a finite sum is a tail, write it as sum(f, j=k+1..infinity)",
        ))
    }

    fn is_summed(&self) -> bool {
        self.claim == Claim::Converges
    }

    /// Refuses a positive ratio just below 1, for which the direct sum would need too many terms.
    fn check_ratio(&self) -> Result<()> {
        let slowest = (0, Rational::from(limits::SLOWEST_RATIO));
        let is_slow =
            |term: &Term| !term.product.alternating && term.pace() > slowest && term.pace() < steady();
        if self.summand.terms().iter().any(is_slow) {
            return Err(Error::Limit(format!(
                "the ratio of the terms is too near to 1; the limit is {}",
                slowest.1
            )));
        }
        Ok(())
    }

    /// Of zeta(k) - 1 only a bound is expanded, which will do only where the whole term falls geometrically.
    fn check_zeta_tails(&self) -> Result<()> {
        let is_tail = |factor: &Factor| matches!(factor, Factor::ZetaTail(_));
        let is_undone =
            |term: &Term| term.extra().sums_and_logs.keys().any(is_tail) && term.pace() >= steady();
        if self.summand.terms().iter().flat_map(Term::with_bodies).any(is_undone) {
            return Err(Error::unsupported(format!(
                "zeta({0}) - 1 beside a factor that grows like 2^{0} or faster",
                self.index
            )));
        }
        Ok(())
    }

    /// Whether every coefficient that is too large is exactly 0. `limit` gives an inner sum's constant at infinity.
    fn is_proved(&self, limit: &dyn Fn(&Inner) -> Formula) -> bool {
        for length in LENGTHS {
            let slow = self.summand.terms().iter().filter(|term| term.pace() >= steady());
            let expansion = Expander::new(Exact { length, limit }).terms(slow);
            if !expansion.large(self.is_summed()).into_iter().all(|(.., c)| is_zero(c)) {
                return false;
            }
            if expansion.has_small_rest(self.is_summed()) {
                return true;
            }
        }
        false
    }

    /// The power of k that grows by `ratio` in one stride.
    fn geometric(&self, ratio: Rational) -> Expr {
        let k = Expr::var(self.index);
        let root = Rational::from((
            ratio.numer().clone().root(self.stride),
            ratio.denom().clone().root(self.stride),
        ));
        if root.clone().pow(self.stride) == ratio {
            return Expr::number(root).raised(k);
        }
        Expr::number(ratio).raised(k.over(Expr::number(self.stride)))
    }

    fn behaviour(&self, growth: &Growth, power: i32, logs: usize) -> String {
        let (k, (factorials, ratio)) = (Expr::Var(self.index.into()), growth.pace());
        if (factorials, ratio.clone()) > steady() {
            let like = if factorials > 0 { "a factorial".into() } else { self.geometric(ratio).to_string() };
            return format!("its terms grow like {like}");
        }
        let decay = growth.fraction.clone() + power;
        let log = Expr::Call(crate::syntax::Func::Log, vec![k.clone()]);
        let mut top = if logs > 0 { vec![log.power(logs as u32)] } else { Vec::new() };
        let power_of_k = |size: Rational| if size == 1 { k } else { k.raised(Expr::number(size)) };
        if decay > 0 {
            return format!(
                "its terms fall off no faster than {}",
                Expr::fraction(top, vec![power_of_k(decay)])
            );
        }
        if decay < 0 {
            top.push(power_of_k(-decay));
        }
        if top.is_empty() {
            return "its terms do not tend to 0".into();
        }
        format!("its terms grow like {}", Expr::product(top))
    }
}

fn limit_as_a_symbol(inner: &Inner) -> Formula {
    Atom::Other(Expr::Var(format!("{inner:?}"))).into()
}

/// The constant of an inner sum at infinity, as far as the formula route reaches.
fn limit_in_constants(inner: &Inner) -> Formula {
    let mut record = Record::new(Naming::Classical, Keep::FormulaOnly);
    match infinite_sum(std::slice::from_ref(&inner.body), inner.first, &mut record) {
        Ok(limit) => limit.formula,
        Err(_) => limit_as_a_symbol(inner),
    }
}

fn is_zero(coefficient: &Formula) -> bool {
    coefficient.is_zero() || {
        let named = proof::in_known_constants(coefficient, Naming::Classical);
        Reduced::new(&named).formula().is_zero()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    #[test]
    fn a_reading_that_differs_from_its_text_is_caught_at_any_start() {
        let value: ValueOf = |expr, prec| Ok(crate::value::at_precision(expr, prec)?.re);
        for start in [1, 5000] {
            let mut draft = Draft::read(&parse("H(k)/(k^2*2^k)").unwrap(), "k", start, &[], None).unwrap();
            assert_eq!(check_reading(&draft, value), Ok(()));
            draft.typed = parse("H(k+1)/(k^2*2^k)").unwrap();
            assert!(matches!(check_reading(&draft, value), Err(Error::Internal(_))), "{start}");
        }
    }
}
