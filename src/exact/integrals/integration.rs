//! The ring of iterated integrals is closed under integration. All poles must be at 0, 1, -1, i and -i.

use super::ends::{End, constant_term};
use super::ring::{Function, form_of};
use crate::algebra::{Field, Letter, Pending, Poly, RationalFn};
use rug::Rational;

/// The integral from 0 to y, which must converge.
pub fn integral_from_zero(function: &Function) -> Function {
    let primitive = primitive(function);
    let at_zero: Rational = constant_term(&primitive, End::Zero).into_iter().map(|(_, c)| c).sum();
    primitive.plus(RationalFn::from(-at_zero).into())
}

/// With r = R' + the sum of c a over the letters a, a primitive of r G(b, w) is
///
/// ```text
/// R G(b, w) + the sum of c G(a, b, w) - a primitive of R b G(w).
/// ```
///
/// The last has a shorter word, so the longest words are taken first.
fn primitive(function: &Function) -> Function {
    let mut pending = Pending::of(function.terms().map(|(word, r)| ((word.len(), word.clone()), r.clone())));
    let mut terms = Vec::new();
    while let Some(((_, word), r)) = pending.take_greatest() {
        let Hermite { rational, letters } = Hermite::of(&r);
        for (letter, c) in letters {
            terms.push(([&[letter], &word[..]].concat(), c.into()));
        }
        if let Some((first, rest)) = word.split_first() {
            pending.add([((rest.len(), rest.to_vec()), form_of(first).mul(&rational).scaled(-1))]);
        }
        terms.push((word, rational));
    }
    terms.into_iter().collect()
}

/// Hermite's reduction: a rational function as the derivative of `rational`, plus multiples of `letters`.
struct Hermite {
    rational: RationalFn,
    letters: Vec<(Letter, Rational)>,
}

/// Each irreducible denominator f, with the letters of 1/f, y/f, ...
fn alphabet() -> [(Poly, Vec<Letter>); 4] {
    let at = |point: i32| (Poly::linear(1, -point), vec![Letter::at(point.into())]);
    let on_the_circle = [0, 1].map(|power| Letter::Cyclotomic { power, period: 2, alternating: true });
    [at(0), at(1), at(-1), (Poly::new(vec![1.into(), 0.into(), 1.into()]), on_the_circle.into())]
}

impl Hermite {
    fn of(r: &RationalFn) -> Self {
        let mut rational = vec![RationalFn::from(&primitive_of_polynomial(&r.polynomial_part()))];
        let mut letters = Vec::new();
        let (top, bottom) = (r.expanded_side(1).scaled(r.scale()), r.expanded_side(-1));
        for (f, own_letters) in alphabet() {
            let Some((numerator, order)) = principal_part(&top, &bottom, &f) else { continue };
            let (integrated, over_f) = lowered_to_a_simple_pole(numerator, &f, order);
            rational.push(integrated);
            letters.extend(own_letters.into_iter().zip(over_f.coefficients().iter().cloned()));
        }
        Self { rational: RationalFn::sum(rational), letters }
    }
}

fn primitive_of_polynomial(poly: &Poly) -> Poly {
    let raised = (1u32..).zip(poly.coefficients()).map(|(n, c)| c.clone() / n);
    Poly::new([Rational::new()].into_iter().chain(raised).collect())
}

/// (A, n), where A/f^n is the partial fraction of `top`/`bottom` at f. `None` if it has no pole there.
fn principal_part(top: &Poly, bottom: &Poly, f: &Poly) -> Option<(Poly, u32)> {
    let (mut cofactor, mut order) = (bottom.clone(), 0);
    while let (quotient, rest) = cofactor.div_rem(f)
        && rest.is_zero()
    {
        (cofactor, order) = (quotient, order + 1);
    }
    if order == 0 {
        return None;
    }
    let modulo = Field { modulus: f.pow(order) };
    let inverse = modulo.inverse(&modulo.reduce(cofactor));
    Some((modulo.mul(&modulo.reduce(top.clone()), &inverse), order))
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

    #[test]
    fn the_derivative_of_a_primitive_is_the_function() {
        let [zero, one, minus_one, circle] =
            alphabet().map(|(f, letters)| (RationalFn::from(&f), letters[0].clone()));
        let r = circle.0.clone().pow(-3).mul(&one.0.pow(-2)).mul(&RationalFn::linear_power(2, 5, 9));
        let function: Function = [
            (vec![circle.1, zero.1, minus_one.1], r),
            (vec![one.1], zero.0.pow(-2).mul(&minus_one.0.pow(-1))),
        ]
        .into_iter()
        .collect();
        let negated = function.times(&Rational::from(-1).into());
        assert!(primitive(&function).derivative().plus(negated).is_zero());
    }
}
