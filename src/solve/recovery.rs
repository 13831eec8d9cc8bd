//! PSLQ as a second witness: from the direct value and the constants alone, it must
//! arrive at the theorem's coefficients. It may object to a formula; it never changes one.

use super::record::timed;
use super::{DirectValue, Evidence, Quantity};
use crate::algebra::{Poly, RationalFn, irreducible_factors};
use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::exact::residue;
use crate::formula::{Atom, Monomial, Reduced, unit_part};
use crate::numeric::{Ball, Mag};
use crate::relation::{Outcome, Patience, UNSEEN_BITS, WIDEST_SPAN, search_and_confirm};
use crate::series::{Harmonic, Product, Series, Summand};
use crate::value;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};

/// The most constants in one search.
const LARGEST_SEARCH: usize = 64;
/// The most bits that one search over a whole formula sees.
const LONGEST_SEARCH: u32 = 4096;
/// A search of this many bits is cheap at any number of digits.
const SHORT_SEARCH: u32 = 512;
/// The highest power of a pole that gets a search of its own, unless it is the sum's only one.
const HIGHEST_POWER: u32 = 32;

/// The bits that a search sees besides those that the coefficients need, so that a relation stands out from chance.
const SPARE_BITS: u32 = 112;
/// The precisions that are tried in turn, in halves of what should be enough. Constants that are nearly dependent
/// need the later ones.
const HALVES: [u32; 4] = [2, 3, 5, 9];

#[derive(Clone, Copy)]
struct Witness {
    iterations: u64,
    confidence: Mag,
}

/// Has PSLQ recover the formula, and records that in the evidence.
///
/// Where one search would be too large, or some coefficients are irrational, PSLQ recovers
/// T(t,p) from a direct sum for each rational pole and power instead.
pub fn witness(reduced: &Reduced, source: &mut DirectValue, evidence: &mut Evidence) -> Result<()> {
    let (method, witnesses) =
        timed(&mut evidence.pslq_seconds, || match whole(reduced, source, LONGEST_SEARCH)? {
            Some(witness) => Ok(("whole", vec![witness])),
            None => by_pole(source.quantity).map(|witnesses| ("by-pole", witnesses)),
        })?;
    record(method, &witnesses, evidence);
    Ok(())
}

/// Has PSLQ recover the formula if the `bits` at hand are about enough, and the constants few.
pub fn cheap_witness(
    reduced: &Reduced,
    source: &mut DirectValue,
    bits: u32,
    evidence: &mut Evidence,
) -> Result<()> {
    // A second quadrature would cost more than all the rest.
    let least = if matches!(source.quantity, Quantity::Series(_)) { SHORT_SEARCH } else { 0 };
    let most = bits.saturating_sub(UNSEEN_BITS).clamp(least, LONGEST_SEARCH);
    let witness = timed(&mut evidence.pslq_seconds, || whole(reduced, source, most))?;
    record("whole", witness.as_slice(), evidence);
    Ok(())
}

fn record(method: &str, witnesses: &[Witness], evidence: &mut Evidence) {
    evidence.pslq = if witnesses.is_empty() { "none" } else { method }.into();
    evidence.pslq_iterations = witnesses.iter().map(|witness| witness.iterations).sum();
    let worst = witnesses.iter().map(|witness| witness.confidence).reduce(Mag::max);
    evidence.confidence = worst.map(Mag::to_text).unwrap_or_default();
}

/// The factor that turns each psi(q,n/m) into a sum of (mk+n)^-(q+1). So scaled, the
/// constants have like sizes and their relations have small integers.
fn natural_scale(monomial: &Monomial) -> Rational {
    let factor = |(atom, power): &(Atom, u32)| match atom {
        Atom::Psi(t, q) => (Integer::factorial(*q).complete() * t.denom().clone().pow(q + 1)).pow(*power),
        _ => 1.into(),
    };
    (1, monomial.powers().iter().map(factor).product::<Integer>()).into()
}

/// The constants times their natural scales, each to `bits` correct bits.
fn scaled_values(constants: &[Monomial], bits: u32) -> Result<Vec<Ball>> {
    let exprs: Vec<_> = constants.iter().map(Monomial::to_expr).collect();
    let values = value::constants(&exprs, bits + 2)?.into_iter().zip(constants);
    Ok(values.map(|(value, constant)| value.mul_rational(&natural_scale(constant))).collect())
}

/// `None` if the formula is not one for a single search, or if its constants are so nearly
/// dependent that a search says nothing.
fn whole(reduced: &Reduced, source: &mut DirectValue, most_bits: u32) -> Result<Option<Witness>> {
    let (constants, formula) = (reduced.constants(), reduced.formula());
    let Some(scale) = source.quantity.scale() else { return Ok(None) };
    let is_searchable = constants.len() <= LARGEST_SEARCH && constants.iter().all(Monomial::is_real);
    if source.is_blank() || formula.is_zero() || !is_searchable {
        return Ok(None);
    }
    let coefficient = |c: &Monomial| formula.coefficient(c) / natural_scale(c) / &scale;
    let expected = in_lowest_terms(constants.iter().map(coefficient).chain([(-1).into()]));
    // The size of the answer only picks the precision to start with.
    let needed = (constants.len() as u32 + 1) * (expected.height_bits() + 2) + SPARE_BITS;
    let mut iterations = 0;
    for bits in HALVES.map(|halves| needed * halves / 2) {
        if bits > most_bits {
            break;
        }
        let mut values: Vec<Ball> = scaled_values(constants, bits + UNSEEN_BITS)?;
        values.push(source.with(bits + UNSEEN_BITS + 2)?.mul_rational(&scale.clone().recip()));
        let search =
            search_and_confirm(&values, bits, Patience::within(WIDEST_SPAN + expected.height_bits()));
        iterations += search.iterations;
        if let Outcome::Relation { coefficients, confidence } = search.outcome
            && in_lowest_terms(coefficients.into_iter().map(Rational::from)) == expected
        {
            return Ok(Some(Witness { iterations, confidence }));
        }
        if !holds(&expected, &values) {
            return Err(Error::invalid("the digits that PSLQ saw refute the theorem's coefficients"));
        }
    }
    Ok(None)
}

/// A relation as coprime integers, the last of them positive. They are kept as the coefficients of a polynomial.
fn in_lowest_terms(relation: impl Iterator<Item = Rational>) -> Poly {
    Poly::new(relation.collect()).primitive().1
}

fn holds(relation: &Poly, values: &[Ball]) -> bool {
    let terms = values.iter().zip(relation.coefficients()).map(|(value, m)| value.clone().mul_rational(m));
    terms.fold(Ball::zero(64), |sum, term| &sum + &term).contains_zero()
}

/// A witness for each T(t,p) that the paper's algorithm builds the formula from. Sums with like poles share them.
fn by_pole(quantity: Quantity) -> Result<Vec<Witness>> {
    static WITNESSES: Memo<(Rational, u32), Result<Option<Witness>>> = Memo::new(1 << 14);
    let mut witnesses = Vec::new();
    let Quantity::Series(series) = quantity else { return Ok(witnesses) };
    let is_one_power = matches!(series.summand().terms(), [term] if term.rational.factors().len() == 1);
    for (factor, multiplicity) in series.summand().denominators() {
        let powers = match is_one_power && factor.degree() == 1 {
            true => multiplicity..=multiplicity,
            false => 1..=multiplicity.min(HIGHEST_POWER),
        };
        for linear in irreducible_factors(factor).iter().filter(|f| f.degree() == 1) {
            let t = unit_part(&(linear.coefficient(0) / linear.leading()).into());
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
    let mut source = DirectValue::new((&series).into(), crate::direct::to_accuracy(&series, 16)?)?;
    whole(&Reduced::new(&residue::closed_form(&series)), &mut source, LONGEST_SEARCH)
}
