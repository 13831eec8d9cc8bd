//! Convergent iterated integrals as the constants that they are by definition.

use crate::algebra::{Combination, Integral, Letter, Surd};
use crate::formula::{Atom, Formula, MultipleSum, Place};
use crate::syntax::Func;
use rug::Rational;

/// (-1)^n.
pub fn sign_of_power(n: usize) -> i32 {
    if n.is_multiple_of(2) { 1 } else { -1 }
}

/// With s_i - 1 zeros before each a_i, G is (-1)^d Li_(s_1, ..., s_d)(x_1, ..., x_d). These are the s_i and
/// the x_i, which are 1/a_1, a_1/a_2, ..., a_(d-1)/a_d.
fn exponents_and_ratios(points: &[Surd]) -> (Vec<u32>, Vec<Surd>) {
    let (mut exponents, mut ratios) = (Vec::new(), Vec::new());
    let mut before = Surd::from(1);
    for group in points.split_inclusive(|point| *point != 0.into()) {
        let point = &group[group.len() - 1];
        exponents.push(group.len() as u32);
        ratios.push(&before / point);
        before = point.clone();
    }
    (exponents, ratios)
}

pub fn multiple_polylogarithm(points: &[Surd]) -> Formula {
    let (exponents, ratios) = exponents_and_ratios(points);
    Formula::at_points(Func::Mpl, &exponents, &ratios).scaled(sign_of_power(ratios.len()))
}

/// As a derivation names it: `mzv` if it has only signs, `polylog` if it has the depth 1, and otherwise `mpl`.
fn usual_name(points: &[Surd]) -> Formula {
    let (exponents, ratios) = exponents_and_ratios(points);
    let is_a_sign = |x: &Surd| x.b == 0 && *x.a.as_abs() == 1;
    let place =
        |(exponent, x): (&u32, &Surd)| Place { exponent: *exponent, barred: x.a < 0, shift: Rational::new() };
    let name = match ratios.len() {
        0 => Formula::constant(1),
        _ if ratios.iter().all(is_a_sign) => {
            Atom::Other(MultipleSum(exponents.iter().zip(&ratios).map(place).collect()).to_expr()).into()
        }
        1 => Formula::at_points(Func::Polylog, &exponents, &ratios),
        _ => Formula::at_points(Func::Mpl, &exponents, &ratios),
    };
    name.scaled(sign_of_power(ratios.len()))
}

/// The poles of a letter of a generating function, with their residues. t^n/(1 + t^2) has a^(n-1)/2 at a = i and -i.
fn poles(letter: &Letter) -> Vec<(Surd, Surd)> {
    let Letter::Cyclotomic { power, .. } = letter else {
        return letter.point().map(|point| (point, 1.into())).into_iter().collect();
    };
    let i = Surd::sqrt(Rational::NEG_ONE);
    let with_residue = |a: Surd| (a.clone(), &(&a.pow(*power) / &a) / &2.into());
    [i.conjugate(), i].map(with_residue).into()
}

/// A word by its name. One with the poles i and -i is multiplied out first.
pub fn name_of(word: &Integral) -> Formula {
    let mut words = Combination::term(Vec::<Surd>::new(), Formula::constant(1));
    for letter in word {
        let mut longer = Vec::new();
        for (pole, residue) in poles(letter) {
            let with_pole = |(start, c): (&Vec<Surd>, &Formula)| {
                ([&start[..], std::slice::from_ref(&pole)].concat(), c * &(&residue).into())
            };
            longer.extend(words.terms().map(with_pole));
        }
        words = longer.into_iter().collect();
    }
    words.terms().map(|(points, c)| c * &usual_name(points)).sum()
}
