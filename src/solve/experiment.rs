//! Formulas by search, for sums that no theorem covers.

use super::basis::Profile;
use super::direct_value::{DirectValue, PRECISION_STEP};
use super::record::{Outcome, timed};
use super::{Evidence, Quantity, Settings, Status, check, integral_basis};
use crate::base::error::Result;
use crate::formula::Formula;
use crate::numeric::{Ball, Mag};
use crate::relation::{self, Patience, UNSEEN_BITS, WIDEST_SPAN, search_and_confirm};
use crate::syntax::Expr;
use crate::{direct, value};
use rug::{Integer, Rational};

/// The most bits that one search sees.
const LONGEST_SEARCH: u32 = 6000;

/// The same for an integral whose quadrature takes fewer nodes than this for each bit. Any other has no bits to spare.
const LONGEST_FOR_AN_INTEGRAL: u32 = 450;
const FEW_NODES_A_BIT: u64 = 16;
/// The most constants in a quick search, besides the user's.
const QUICK_BASIS: usize = 24;

/// About a quarter of a second.
const USUAL_SLOW_WORK: u64 = 1_000_000;

/// A sum that is this many bits above its constants is scaled down to them.
const FAR_ABOVE: i64 = 24;

/// The bits that a search sees besides those that the coefficients need, so that a relation stands out from chance.
const SPARE_BITS: u32 = 100;

/// The sum and the constants are computed with up to this many more bits, and should then still share one precision.
const WORKING_BITS: u32 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Effort {
    Long,
    /// Large coefficients only with small bases, and little work on numbers that doubles cannot hold.
    Usual,
    /// Only small bases, and coefficients of the usual size.
    Quick,
}

/// A formula with fewer terms than `length`, if a quick search finds one.
pub fn shorter_formula(source: &mut DirectValue, settings: &Settings, length: usize) -> Result<Option<Expr>> {
    // The digits for such a search would take many times as long as the theorem and its check.
    let is_slow = matches!(source.quantity, Quantity::Series(series) if direct::recurrences::falls_slowly(series.summand()));
    let is_asked_for = settings.long_search || !settings.constants.is_empty();
    if length <= 1 || source.is_blank() || (is_slow && !is_asked_for) {
        return Ok(None);
    }
    let found = find_formula(source, settings, Effort::Quick, &mut Evidence::default())?;
    Ok(found.filter(|formula| formula.terms().len() < length).map(|formula| formula.to_expr()))
}

/// The value of a sum, and a formula if a search finds one.
pub fn run(source: &mut DirectValue, settings: &Settings, evidence: &mut Evidence) -> Result<Outcome> {
    let quantity = source.quantity;
    if source.is_blank() {
        let ball = match quantity {
            Quantity::Series(series) => direct::to_accuracy(&series.simplified(), settings.bits())?.value(),
            Quantity::Integrals(_) => source.stated(),
        };
        let radius = ball.lower().shift(-i64::from(settings.bits()));
        if ball.accuracy() == 0 {
            source.get_second_opinion()?;
            return check::near_zero(&ball, settings, evidence);
        }
        source.restate(quantity.to_radius(settings.bits(), radius)?)?;
    }
    let (mut seconds, effort) = (0.0, if settings.long_search { Effort::Long } else { Effort::Usual });
    let formula = timed(&mut seconds, || find_formula(source, settings, effort, evidence))?;
    evidence.pslq_seconds = seconds;
    // The formula is unproved, so the digits come from the direct sum alone.
    let mut notes = vec![evidence.note.clone()];
    if formula.is_none() {
        source.get_second_opinion()?;
        notes.extend((effort == Effort::Usual).then(|| "--long-search looks further".into()));
    }
    let value = check::decide(quantity, settings, source.stated(), &mut notes, |bits| source.with(bits))?;
    evidence.note = notes.join("; ");
    Ok(match formula {
        Some(formula) => {
            Outcome { status: Status::Experimental, formula: formula.to_expr().to_string(), value }
        }
        None => Outcome { status: Status::NoFormula, formula: String::new(), value },
    })
}

/// Whether a formula from a search also holds to the digits asked for, and as far down as the
/// smallest part of the sum reaches. If it does, the evidence says how far it was checked.
fn holds(
    formula: &Expr,
    source: &mut DirectValue,
    settings: &Settings,
    evidence: &mut Evidence,
) -> Result<bool> {
    let spread = source.quantity.spread_bits();
    if spread > LONGEST_SEARCH {
        // The search has seen the larger parts only, and the formula is theirs.
        return Ok(false);
    }
    let detail =
        spread.max(2 * source.quantity.to_expr().detail_bits()) + formula.height_bits() + UNSEEN_BITS;
    let direct = source.with(detail.max(settings.bits()))?;
    let bits = (direct.accuracy() as u32).min(direct.prec());
    let ball =
        timed(&mut evidence.formula_seconds, || value::to_radius(formula, bits, source.radius_for(bits)))?;
    if !ball.overlaps(&direct) {
        return Ok(false);
    }
    check::compare(source.quantity, &ball, &direct, settings, evidence).map(|()| true)
}

/// A formula in the constants that the sum's weight and poles suggest, and the user's.
fn find_formula(
    source: &mut DirectValue,
    settings: &Settings,
    effort: Effort,
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    evidence.pslq = "search".into();
    let Prospects { scale, trials } = prospects(source, settings, effort);
    let slow_work = if effort == Effort::Long { u64::MAX } else { USUAL_SLOW_WORK };
    for Trial { basis, bits } in trials {
        let mut value = |bits| Ok(source.with(bits)?.mul_rational(&scale.clone().recip()));
        let Some(found) = in_basis(&mut value, basis, bits, slow_work, evidence)? else { continue };
        let formula = found.scaled(&scale).sorted();
        if holds(&formula.to_expr(), source, settings, evidence)? {
            (evidence.basis_tried, evidence.norm_bound) = Default::default();
            return Ok(Some(formula));
        }
        evidence.confidence.clear();
    }
    Ok(None)
}

/// One search: its constants, and the bits that it sees.
struct Trial {
    basis: Vec<Formula>,
    bits: u32,
}

/// The searches to make in turn, and a factor that is taken out of the value first.
struct Prospects {
    scale: Rational,
    trials: Vec<Trial>,
}

/// Small bases and small coefficients come first.
fn prospects(source: &DirectValue, settings: &Settings, effort: Effort) -> Prospects {
    let (scale, mut bases, usual, shift_bits, longest) = match source.quantity {
        Quantity::Series(typed) => {
            let series = typed.simplified();
            let profile = Profile::of(&series);
            let longest = if series.is_plain() {
                LONGEST_SEARCH
            } else {
                direct::recurrences::cheap_bits(series.summand())
            };
            (
                Quantity::from(&series).scale(),
                profile.bases(),
                profile.usual_height(),
                profile.shift_bits,
                longest,
            )
        }
        Quantity::Integrals(expr) => {
            let is_cheap = source.terms() < FEW_NODES_A_BIT * u64::from(settings.bits().max(256));
            let longest = match effort {
                Effort::Long => LONGEST_SEARCH / 2,
                _ if is_cheap => LONGEST_FOR_AN_INTEGRAL,
                _ => SPARE_BITS,
            };
            (None, integral_basis::bases(expr), integral_basis::HEIGHT, 0, longest)
        }
    };
    let own: Vec<Formula> = settings.constants.iter().map(Formula::expand).collect();
    if !own.is_empty() {
        bases.insert(0, vec![Formula::constant(1)]);
    }
    // A relation among n numbers, with coefficients of `height` bits, takes n times that to find.
    let trial = |basis: &Vec<Formula>, height: u32| {
        let basis = [own.as_slice(), basis].concat();
        Trial { bits: ((basis.len() as u32 + 1) * height + SPARE_BITS).min(longest), basis }
    };
    let is_small = |basis: &&Vec<Formula>| basis.len() <= QUICK_BASIS;
    let (all, small): (Vec<_>, Vec<_>) = (bases.iter().collect(), bases.iter().filter(is_small).collect());
    let (with_usual_height, with_large_height) = match effort {
        Effort::Long => (all.clone(), all),
        Effort::Usual => (all, small),
        Effort::Quick => (small, Vec::new()),
    };
    let mut trials: Vec<Trial> = with_usual_height.into_iter().map(|basis| trial(basis, usual)).collect();
    trials.extend(with_large_height.into_iter().map(|basis| trial(basis, 2 * usual + shift_bits)));
    Prospects { scale: scale.unwrap_or(1.into()), trials }
}

/// One search of at least `bits` bits. Constants that turn out to depend on others are dropped.
pub fn in_basis(
    value: &mut impl FnMut(u32) -> Result<Ball>,
    mut basis: Vec<Formula>,
    bits: u32,
    slow_work: u64,
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    let known = (bits + UNSEEN_BITS + WORKING_BITS).next_multiple_of(PRECISION_STEP) - WORKING_BITS;
    let exprs: Vec<Expr> = basis.iter().map(Formula::to_expr).collect();
    let mut values = value::constants(&exprs, known)?;
    let sum = value(known + 2)?;
    let shift = bits_far_above(&sum, &values);
    values.push(sum.shift(-i64::from(shift)));
    loop {
        let patience = Patience { widest: WIDEST_SPAN + known / values.len() as u32, slow_work };
        let mut search = search_and_confirm(&values, known - UNSEEN_BITS, patience);
        if shift > 0 {
            // The sum's coefficient grows with the scaling, to at most 4 n^(1/2) times the norm of the others.
            search.norm_bound = (search.norm_bound - 3.0 - (values.len() as f64).log2() / 2.0).max(0.0);
        }
        evidence.pslq_iterations += search.iterations;
        let names: Vec<String> = basis.iter().map(|c| c.to_expr().to_string()).collect();
        (evidence.basis_tried, evidence.norm_bound) = (names.join("; "), search.norm_bound_text());
        let relation::Outcome::Relation { coefficients, confidence } = &search.outcome else {
            return Ok(None);
        };
        let last = coefficients.iter().rposition(|m| *m != 0).unwrap_or(0);
        let involves_the_sum = last == basis.len();
        if involves_the_sum {
            // From m_1 c_1 + ... + m_n c_n + m S/2^shift = 0.
            evidence.confidence = confidence.to_text();
            let sum: Formula = basis.iter().zip(coefficients).map(|(constant, m)| constant.scaled(m)).sum();
            return Ok(Some(sum.scaled((Integer::from(-1) << shift, &coefficients[last]))));
        }
        basis.remove(last);
        values.remove(last);
    }
}

/// How many bits the sum lies above the largest constant, if that is far; otherwise 0.
fn bits_far_above(sum: &Ball, constants: &[Ball]) -> u32 {
    let largest = constants.iter().map(Ball::upper).fold(Mag::ZERO, Mag::max);
    let above = sum.upper().exponent() - largest.exponent();
    if above > FAR_ABOVE { above as u32 } else { 0 }
}
