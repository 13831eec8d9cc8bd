//! Formulas by search, for sums that no theorem covers.

use super::basis::Profile;
use super::record::{Outcome, timed};
use super::{DirectValue, Evidence, Settings, Status, check};
use crate::base::error::Result;
use crate::formula::Formula;
use crate::numeric::{Ball, Mag};
use crate::relation::{self, Patience, UNSEEN_BITS, WIDEST_SPAN, search_and_confirm};
use crate::syntax::Expr;
use crate::{direct, value};
use rug::Integer;

/// The most bits that one search sees.
const LONGEST_SEARCH: u32 = 6000;

/// The most constants in a quick search, besides the user's.
const QUICK_BASIS: usize = 24;

/// About a quarter of a second.
const USUAL_SLOW_WORK: u64 = 1_000_000;

/// A sum that is this many bits above its constants is scaled down to them.
const FAR_ABOVE: i64 = 24;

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
    if length <= 1 || source.is_blank() {
        return Ok(None);
    }
    let found = find_formula(source, settings, Effort::Quick, &mut Evidence::default())?;
    Ok(found.filter(|formula| formula.terms().len() < length).map(|formula| formula.to_expr()))
}

/// The value of a sum, and a formula if a search finds one.
pub fn run(source: &mut DirectValue, settings: &Settings, evidence: &mut Evidence) -> Result<Outcome> {
    let series = source.series;
    if source.is_blank() {
        let ball = direct::to_accuracy(&series.simplified(), settings.bits())?.value();
        let radius = ball.lower().shift(-i64::from(settings.bits()));
        if ball.accuracy() == 0 {
            source.get_second_opinion()?;
            return check::near_zero(&ball, settings, evidence);
        }
        source.restate(direct::to_radius(series, settings.bits(), radius)?)?;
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
    let value = check::decide(series, settings, source.stated(), &mut notes, |bits| source.with(bits))?;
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
    let spread = source.series.spread_bits();
    if spread > LONGEST_SEARCH {
        // The search has seen the larger parts only, and the formula is theirs.
        return Ok(false);
    }
    let detail = spread.max(2 * source.series.to_expr().detail_bits()) + formula.height_bits() + UNSEEN_BITS;
    let direct = source.with(detail.max(settings.bits()))?;
    let bits = (direct.accuracy() as u32).min(direct.prec());
    let ball =
        timed(&mut evidence.formula_seconds, || value::to_radius(formula, bits, source.radius_for(bits)))?;
    if !ball.overlaps(&direct) {
        return Ok(false);
    }
    check::compare(source.series, &ball, &direct, settings, evidence).map(|()| true)
}

/// A formula in the constants that the sum's weight and poles suggest, and the user's.
/// Small bases and small coefficients come first.
fn find_formula(
    source: &mut DirectValue,
    settings: &Settings,
    effort: Effort,
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    evidence.pslq = "search".into();
    let simplified = source.series.simplified();
    let profile = Profile::of(&simplified);
    let own: Vec<Formula> = settings.constants.iter().map(Formula::expand).collect();
    let mut bases = profile.bases();
    bases.retain(|basis| effort != Effort::Quick || basis.len() <= QUICK_BASIS);
    if !own.is_empty() {
        bases.insert(0, vec![Formula::constant(1)]);
    }
    let scale = simplified.summand().terms()[0].rational.scale().clone();
    let longest = if simplified.is_plain() {
        LONGEST_SEARCH
    } else {
        direct::recurrences::cheap_bits(simplified.summand())
    };
    let usual = profile.usual_height();
    let slow_work = if effort == Effort::Long { u64::MAX } else { USUAL_SLOW_WORK };
    for height in
        [usual].into_iter().chain((effort != Effort::Quick).then_some(2 * usual + profile.shift_bits))
    {
        for basis in bases
            .iter()
            .filter(|basis| height == usual || effort == Effort::Long || basis.len() <= QUICK_BASIS)
        {
            let basis = [own.as_slice(), basis].concat();
            let bits = ((basis.len() as u32 + 1) * height + 100).min(longest);
            let mut value = |bits| Ok(source.with(bits)?.mul_rational(&scale.clone().recip()));
            let Some(found) = in_basis(&mut value, basis, bits, slow_work, evidence)? else { continue };
            let formula = found.scaled(&scale).sorted();
            if holds(&formula.to_expr(), source, settings, evidence)? {
                (evidence.basis_tried, evidence.norm_bound) = Default::default();
                return Ok(Some(formula));
            }
            evidence.confidence.clear();
        }
    }
    Ok(None)
}

/// One search of at least `bits` bits. Constants that turn out to depend on others are dropped.
pub fn in_basis(
    value: &mut impl FnMut(u32) -> Result<Ball>,
    mut basis: Vec<Formula>,
    bits: u32,
    slow_work: u64,
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    // Few precisions, so that sums share the weights of their tails and their constants.
    let known = (bits + UNSEEN_BITS + 64).next_multiple_of(256) - 64;
    let exprs: Vec<Expr> = basis.iter().map(Formula::to_expr).collect();
    let mut values = value::constants(&exprs, known)?;
    let sum = value(known + 2)?;
    let above = sum.upper().exponent() - values.iter().map(Ball::upper).fold(Mag::ZERO, Mag::max).exponent();
    let shift = if above > FAR_ABOVE { above as u32 } else { 0 };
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
        if last == basis.len() {
            evidence.confidence = confidence.to_text();
            let sum: Formula = basis.iter().zip(coefficients).map(|(constant, m)| constant.scaled(m)).sum();
            return Ok(Some(sum.scaled((Integer::from(-1) << shift, &coefficients[last]))));
        }
        basis.remove(last);
        values.remove(last);
    }
}
