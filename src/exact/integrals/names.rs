//! Convergent iterated integrals as the constants that they are by definition.

use crate::algebra::Surd;
use crate::formula::{Atom, Formula, MultipleSum, Place};
use crate::syntax::Func;
use rug::Rational;

/// (-1)^n.
pub fn sign_of_power(n: usize) -> i32 {
    if n.is_multiple_of(2) { 1 } else { -1 }
}

/// With s_i - 1 zeros before each a_i, G is (-1)^d Li_(s_1, ..., s_d)(x_1, ..., x_d). These are the s_i and
/// the x_i, which are 1/a_1, a_1/a_2, ..., a_(d-1)/a_d.
pub fn exponents_and_ratios(points: &[Surd]) -> (Vec<u32>, Vec<Surd>) {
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
pub fn usual_name(points: &[Surd]) -> Formula {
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

/// Whether the series of a word converges: no letter but 0 lies inside the unit circle.
pub fn is_a_series(points: &[Surd]) -> bool {
    points.iter().all(|a| *a == 0.into() || a.size().is_ge())
}
