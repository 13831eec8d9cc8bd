//! Formulas by search, for sums that no theorem covers.

use super::basis::Profile;
use super::{DirectValue, Evidence};
use crate::error::Result;
use crate::expr::{Expr, Formula};
use crate::numeric::Ball;
use crate::relation::{Outcome, UNSEEN_BITS, search_and_confirm};
use crate::value;

/// The most bits that one search sees.
const LONGEST_SEARCH: u32 = 6000;

/// A formula in the constants that the sum's weight and poles suggest, and the user's.
/// Small bases and small coefficients come first.
pub fn find_formula(
    source: &mut DirectValue,
    own: &[Expr],
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    evidence.pslq = "search".into();
    if source.best.contains_zero() {
        // The direct route has already spent over 100 extra digits on telling it from zero.
        return Ok(Some(Formula::default()));
    }
    let profile = Profile::of(source.series);
    let own: Vec<Formula> = own.iter().map(Formula::expand).collect();
    let mut bases = profile.bases();
    if !own.is_empty() {
        bases.insert(0, vec![Formula::constant(1)]);
    }
    let scale = source.series.summand().terms()[0].rational.scale().clone();
    let mut value = |bits| Ok(source.with(bits)?.mul_rational(&scale.clone().recip()));
    let usual = profile.usual_height();
    for height in [usual, 2 * usual + profile.shift_bits] {
        for basis in &bases {
            let basis = [own.as_slice(), basis].concat();
            let bits = ((basis.len() as u32 + 1) * height + 100).min(LONGEST_SEARCH);
            if let Some(formula) = in_basis(&mut value, basis, bits, evidence)? {
                (evidence.basis_tried, evidence.norm_bound) = Default::default();
                return Ok(Some(formula.scaled(scale).sorted()));
            }
        }
    }
    Ok(None)
}

/// One search of at least `bits` bits. Constants that turn out to depend on others are dropped.
pub fn in_basis(
    value: &mut impl FnMut(u32) -> Result<Ball>,
    mut basis: Vec<Formula>,
    bits: u32,
    evidence: &mut Evidence,
) -> Result<Option<Formula>> {
    // Few precisions, so that sums share the weights of their tails and their constants.
    let known = (bits + UNSEEN_BITS + 64).next_multiple_of(256) - 64;
    let exprs: Vec<Expr> = basis.iter().map(Formula::to_expr).collect();
    let mut values = value::constants(&exprs, known)?;
    values.push(value(known + 2)?);
    loop {
        let search = search_and_confirm(&values, known - UNSEEN_BITS, f64::INFINITY);
        evidence.pslq_iterations += search.iterations;
        let Outcome::Relation { coefficients, confidence } = &search.outcome else {
            evidence.basis_tried =
                basis.iter().map(|c| c.to_expr().to_string()).collect::<Vec<_>>().join("; ");
            evidence.norm_bound = search.norm_bound_text();
            return Ok(None);
        };
        let last = coefficients.iter().rposition(|m| *m != 0).unwrap_or(0);
        if last == basis.len() {
            evidence.confidence = confidence.to_text();
            let sum: Formula = basis.iter().zip(coefficients).map(|(constant, m)| constant.scaled(m)).sum();
            return Ok(Some(sum.scaled((-1, &coefficients[last]))));
        }
        basis.remove(last);
        values.remove(last);
    }
}
