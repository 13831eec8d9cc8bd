//! Partial fractions of a rational function whose poles are rational.

use crate::algebra::{RationalFn, principal_parts};
use crate::exact::obstacle::{Attempt, out_of_reach};
use rug::Rational;

/// The sum of `coefficients[p - 1]` / (k + z)^p.
pub struct RationalPole {
    pub z: Rational,
    pub coefficients: Vec<Rational>,
}

/// The partial fractions of `r`, without its polynomial part.
pub fn rational_poles(r: &RationalFn) -> Attempt<Vec<RationalPole>> {
    let mut poles = Vec::new();
    for part in principal_parts(r) {
        let z = part
            .rational_shift()
            .ok_or_else(|| out_of_reach("no kernel sums these terms over an irrational pole"))?;
        poles.push(RationalPole {
            z,
            coefficients: part.coefficients.iter().map(|c| c.coefficient(0).clone()).collect(),
        });
    }
    Ok(poles)
}
