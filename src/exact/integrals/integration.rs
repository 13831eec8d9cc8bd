//! The ring of iterated integrals is closed under integration, if there is no radical and all poles are quadratic.
//! Beside a radical it has only those primitives that need no new letter.

use super::ends::constant_at_zero;
use super::factored::value_at;
use super::ring::{Function, Radical, logarithmic_derivative, point_of};
use super::snag::{Snag, Trial, not_quadratic};
use crate::algebra::{Field, Letter, Pending, Poly, RationalFn, Surd, irreducible_factors};
use rug::Rational;
use std::collections::BTreeMap;

/// The integral from 0 to y. If that diverges, it is the primitive whose constant term at 0 is 0.
pub fn integral_from_zero(function: &Function) -> Trial<Function> {
    let primitive = primitive(function)?;
    let at_zero = constant_at_zero(&primitive)?;
    Ok(primitive.minus(&(&at_zero).into()))
}

/// With r = R' + the sum of c/(y - a) over its poles a, a primitive of r G(b, w) is
///
/// ```text
/// R G(b, w) + the sum of c G(a, b, w) - a primitive of R G(w)/(y - b).
/// ```
///
/// The last has a shorter word, so the longest words are taken first.
fn primitive(function: &Function) -> Trial<Function> {
    let (mut pending, mut parts) = (Pending::of(function.clone()), Vec::new());
    while let Some((shape, r)) = pending.take_greatest() {
        let Hermite { rational, residues } = match shape.radical.is_empty() {
            true => Hermite::of(&r)?,
            false => {
                Hermite::beside(&r, &shape.radical).ok_or_else(|| Snag::Radical(shape.radical.clone()))?
            }
        };
        for (a, c) in residues {
            let longer = shape.with_word([&[Letter::at(a)], &shape.word[..]].concat());
            parts.push(Function::term(longer, Rational::from(1).into()).times_constant(&(&c).into()));
        }
        if let Some((first, rest)) = shape.word.split_first() {
            let shorter = Function::term(shape.with_word(rest.to_vec()), rational.clone().scaled(-1));
            pending.add(shorter.times(&Function::pole(&point_of(first))));
        }
        parts.push(Function::term(shape, rational));
    }
    Ok(parts.into_iter().sum())
}

/// Hermite's reduction: a rational function as the derivative of `rational`, plus simple poles.
struct Hermite {
    rational: RationalFn,
    /// Each pole with its residue.
    residues: Vec<(Surd, Surd)>,
}

impl Hermite {
    /// The residue of B/f at a root a of f is B(a)/f'(a).
    fn of(r: &RationalFn) -> Trial<Self> {
        let mut rational = vec![RationalFn::from(&primitive_of_polynomial(&r.polynomial_part()))];
        let mut residues = Vec::new();
        let (top, bottom) = (r.expanded_side(1).scaled(r.scale()), r.expanded_side(-1));
        for (factor, order) in r.side(-1) {
            for f in irreducible_factors(factor) {
                let (integrated, over_f) =
                    lowered_to_a_simple_pole(principal_part(&top, &bottom, &f, order), &f, order);
                rational.push(integrated);
                if over_f.is_zero() {
                    continue;
                }
                for a in Surd::roots(&f).ok_or_else(not_quadratic)? {
                    residues.push((a.clone(), &value_at(&over_f, &a) / &value_at(&f.derivative(), &a)));
                }
            }
        }
        Ok(Self { rational: RationalFn::sum(rational), residues })
    }

    /// The s for which r times the radical is the derivative of s times it, if there is one.
    ///
    /// That says s' + s L = r, where L is the radical's logarithmic derivative. Each pole of s is one lower than that
    /// of r, and its degree at most one higher, so its numerator solves a linear system.
    fn beside(r: &RationalFn, radical: &Radical) -> Option<Self> {
        let slope = logarithmic_derivative(radical)?;
        let lowered = r.side(-1).map(|(f, order)| RationalFn::from(f).pow(1 - order as i32));
        let below = lowered.fold(RationalFn::from(Rational::from(1)), |all, factor| all.mul(&factor));
        let degree = below.side_degree(-1) as i32 + (1 - r.gap()).max(0);
        let candidates = (0..=degree).map(|power| RationalFn::linear_power(1, 0, power).mul(&below));
        let mut images: Vec<RationalFn> =
            candidates.map(|s| RationalFn::sum(vec![s.derivative(), s.mul(&slope)])).collect();
        images.push(r.clone());
        let common = RationalFn::common_denominator(&images).pow(-1);
        let numerators = images.into_iter().map(|image| image.mul(&common));
        let numerator = last_in_the_others(
            numerators.map(|image| image.expanded_side(1).scaled(image.scale())).collect(),
        )?;
        Some(Self { rational: RationalFn::from(&numerator).mul(&below), residues: Vec::new() })
    }
}

/// The sum of c_j y^j, where the last polynomial is the sum of c_j times number j of the others.
fn last_in_the_others(polynomials: Vec<Poly>) -> Option<Poly> {
    let (last, mut by_degree) = (polynomials.len() - 1, BTreeMap::<usize, (Poly, Poly)>::new());
    for (j, mut rest) in polynomials.into_iter().enumerate() {
        let mut combination = if j == last { Poly::default() } else { Poly::linear(1, 0).pow(j as u32) };
        while let Some((pivot, its_combination)) = by_degree.get(&rest.degree()).filter(|_| !rest.is_zero()) {
            let c = rest.leading().clone() / pivot.leading();
            (rest, combination) = (&rest - &pivot.scaled(&c), &combination - &its_combination.scaled(&c));
        }
        if !rest.is_zero() {
            by_degree.insert(rest.degree(), (rest, combination));
        } else if j == last {
            return Some(combination.scaled(Rational::NEG_ONE));
        }
    }
    None
}

fn primitive_of_polynomial(poly: &Poly) -> Poly {
    let raised = (1u32..).zip(poly.coefficients()).map(|(n, c)| c.clone() / n);
    Poly::new([Rational::new()].into_iter().chain(raised).collect())
}

/// The A for which A/f^`order` is the partial fraction of `top`/`bottom` at f.
fn principal_part(top: &Poly, bottom: &Poly, f: &Poly, order: u32) -> Poly {
    let modulo = Field { modulus: f.pow(order) };
    let inverse = modulo.inverse(&modulo.reduce(bottom.div_rem(&modulo.modulus).0));
    modulo.mul(&modulo.reduce(top.clone()), &inverse)
}

/// (R, B) with A/f^`order` = R' + B/f.
///
/// If u = -A/(m f') mod f, then A/f^(m+1) - (u/f^m)' is ((A + m u f')/f - u')/f^m, and that division is exact.
fn lowered_to_a_simple_pole(mut a: Poly, f: &Poly, order: u32) -> (RationalFn, Poly) {
    let (modulo, slope) = (Field { modulus: f.clone() }, f.derivative());
    let mut numerator = Poly::default();
    for m in (1..order).rev() {
        let u = modulo.mul(&modulo.reduce(a.clone()), &modulo.inverse(&slope)).scaled(&(-1, m).into());
        let divisible = &a + &(&u * &slope).scaled(&m.into());
        a = &divisible.div_rem(f).0 - &u.derivative();
        numerator = &numerator + &(&u * &f.pow(order - 1 - m));
    }
    (RationalFn::quotient(&numerator, &f.pow(order - 1)), a)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::integrals::ring::least_polynomial;

    #[test]
    fn the_derivative_of_a_primitive_is_the_function() {
        let root = |d: i32| Surd::sqrt(&d.into());
        let word = |points: &[Surd]| Function::of_word(points.iter().cloned().map(Letter::at).collect());
        let over = |a: Surd, n: i32| RationalFn::from(&least_polynomial(&a)).pow(-n);
        let r = over(root(-1), 3).mul(&over(1.into(), 2)).mul(&RationalFn::linear_power(2, 5, 9));
        let first = word(&[root(-1), 0.into(), (-1).into()]).times_rational(&r);
        let second = word(&[1.into(), &root(5) + &3.into()])
            .times_rational(&over(0.into(), 2).mul(&over(root(-3), 1)));
        let function = first.plus(second.times(&Function::pole(&root(5))));
        assert!(primitive(&function).unwrap().derivative().minus(&function).is_zero());
    }
}
