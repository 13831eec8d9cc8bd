//! PSLQ as a second witness: from the direct value and the constants alone, it must
//! arrive at the theorem's coefficients.

use super::dependence::{LARGEST_SEARCH, Reduced, combination, is_plain, natural_scale, scaled_values};
use super::{DirectValue, Evidence};
use crate::algebra::{Poly, RationalFn, irreducible_factors};
use crate::error::{Error, Result};
use crate::expr::{Formula, Harmonic, Monomial, Product, Series, Summand};
use crate::memo::Memo;
use crate::numeric::{Ball, Mag};
use crate::relation::{Outcome, UNSEEN_BITS, search_and_confirm};
use crate::residue;
use rug::Rational;

/// The most bits that one search over a whole formula starts with.
const LONGEST_SEARCH: u32 = 4096;
/// The highest power of a pole that gets a search of its own, unless it is the sum's only one.
const HIGHEST_POWER: u32 = 32;

#[derive(Clone, Copy)]
struct Witness {
    iterations: u64,
    confidence: Mag,
}

/// The theorem's formula less its dependent constants, once PSLQ has borne it out.
///
/// Where one search would be too large, or some coefficients are irrational, PSLQ recovers
/// T(t,p) from a direct sum for each rational pole and power instead.
pub fn recover(exact: &Formula, source: &mut DirectValue, evidence: &mut Evidence) -> Result<Formula> {
    let mut reduced = Reduced::new(exact)?;
    let (method, witnesses) = match whole(&mut reduced, source)? {
        Some(witness) => ("whole", vec![witness]),
        None => ("by-pole", by_pole(source.series)?),
    };
    evidence.pslq = if witnesses.is_empty() { "none" } else { method }.into();
    evidence.pslq_iterations = witnesses.iter().map(|witness| witness.iterations).sum();
    evidence.confidence = witnesses
        .iter()
        .map(|witness| witness.confidence)
        .reduce(Mag::max)
        .map(Mag::to_text)
        .unwrap_or_default();
    evidence.constants_dropped =
        reduced.dropped.iter().map(|c| c.to_expr().to_string()).collect::<Vec<_>>().join("; ");
    Ok(reduced.formula)
}

/// `None` if the formula is not one for a single search.
fn whole(reduced: &mut Reduced, source: &mut DirectValue) -> Result<Option<Witness>> {
    let Some(first) = source.series.summand().terms().first() else { return Ok(None) };
    let scale = first.rational.scale().clone();
    let (mut iterations, mut extra) = (0, 0);
    loop {
        let constants = reduced.constants.clone();
        if source.best.contains_zero()
            || reduced.formula.is_zero()
            || constants.len() > LARGEST_SEARCH
            || !constants.iter().all(is_plain)
        {
            return Ok(None);
        }
        // The size of the answer only picks the precision to start with.
        let expected = |c: &Monomial| reduced.formula.coefficient(c) / natural_scale(c) / &scale;
        let integers = Poly::new(constants.iter().map(expected).chain([1.into()]).collect()).primitive().1;
        let needed = (constants.len() as u32 + 1) * (integers.height_bits() + 2) + 112;
        if needed > LONGEST_SEARCH {
            return Ok(None);
        }
        let bits = needed + extra;
        let mut values: Vec<Ball> = scaled_values(&constants, bits + UNSEEN_BITS)?;
        values.push(source.with(bits + UNSEEN_BITS + 2)?.mul_rational(&scale.clone().recip()));
        let search = search_and_confirm(&values, bits, f64::INFINITY);
        iterations += search.iterations;
        let Outcome::Relation { coefficients, confidence } = search.outcome else {
            extra = 2 * extra + needed / 2;
            if extra > 8 * needed + 2048 {
                return Err(Error::invalid(
                    "PSLQ finds no relation between the direct sum and the formula's constants",
                ));
            }
            continue;
        };
        let mut identity = combination(&constants, &coefficients);
        if let Some(own) = coefficients.last().filter(|own| **own != 0) {
            identity = &reduced.formula + &identity.scaled(scale.clone() / own);
            if identity.is_zero() {
                return Ok(Some(Witness { iterations, confidence }));
            }
            // Two formulas for one sum are both right only if the constants are dependent.
            if !vanishes(&identity, &constants, &values) {
                return Err(Error::invalid("PSLQ recovers other coefficients than the theorem gives"));
            }
        }
        reduced.eliminate(&identity);
    }
}

fn vanishes(identity: &Formula, constants: &[Monomial], values: &[Ball]) -> bool {
    let term = |(c, value): (&Monomial, &Ball)| {
        value.clone().mul_rational(&(identity.coefficient(c) / natural_scale(c)))
    };
    constants.iter().zip(values).map(term).fold(Ball::zero(64), |sum, term| &sum + &term).contains_zero()
}

fn by_pole(series: &Series) -> Result<Vec<Witness>> {
    static WITNESSES: Memo<(Rational, u32), Result<Option<Witness>>> = Memo::new(1 << 14);
    let mut witnesses = Vec::new();
    let is_one_power = matches!(series.summand().terms(), [term] if term.rational.factors().len() == 1);
    for (factor, multiplicity) in series.summand().denominators() {
        let powers = match is_one_power && factor.degree() == 1 {
            true => multiplicity..=multiplicity,
            false => 1..=multiplicity.min(HIGHEST_POWER),
        };
        for linear in irreducible_factors(factor).iter().filter(|f| f.degree() == 1) {
            let t = crate::expr::unit_part(&(linear.coefficient(0) / linear.leading()).into());
            for p in powers.clone() {
                witnesses.extend(Result::clone(&WITNESSES.get_racing((t.clone(), p), || one_pole(&t, p)))?);
            }
        }
    }
    Ok(witnesses)
}

/// PSLQ on the sum of H_k / (k+t)^p; for p = 1, of H_k / ((k+t)(k+1)).
fn one_pole(t: &Rational, p: u32) -> Result<Option<Witness>> {
    let partner = RationalFn::linear_power(1, 1, -i32::from(p == 1));
    let rational = RationalFn::linear_power(t.denom(), t.numer(), -(p as i32)).mul(&partner);
    let product = Product::of(Harmonic { order: 1, step: 1, shift: 0 }, 1);
    let series = Series::new(Summand::single(product, rational), 1, 'k')?;
    let best = crate::direct::to_accuracy(&series, 16)?.value();
    whole(&mut Reduced::new(&residue::closed_form(&series))?, &mut DirectValue { series: &series, best })
}
