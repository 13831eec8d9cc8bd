//! The constants to try for an integral that no theorem covers.

use super::generators::{Level, products};
use crate::formula::Formula;
use crate::syntax::{Expr, Func, Trig, exact_value, parse};

/// The bits of a coefficient to expect.
pub const HEIGHT: u32 = 12;
/// Past this weight the bases are too large for the bits that a quadrature gives cheaply.
const HEAVIEST: u32 = 4;

/// Small families that come with Gamma, with e^-x, and with residues at roots of unity.
const FAMILIES: [&str; 4] = [
    "1; pi; log(2); log(3); log(pi); gamma; sqrt(pi); sqrt(2)*pi; sqrt(3)*pi; sqrt(2*pi); pi^2",
    "1; exp(1); 1/exp(1); pi/exp(1); pi/exp(2); sqrt(5)*pi; 1/pi; sqrt(2)*pi^2; sqrt(3)*pi^2; sqrt(2)*pi^3",
    "1; gamma; log(2); gamma^2; gamma*log(2); log(2)^2; pi^2; pi*log(2); pi*log(pi); pi*gamma; pi*log(Gamma(1/4))",
    "sqrt(pi); sqrt(pi)*gamma; sqrt(pi)*log(2); Gamma(1/4); Gamma(1/3); Gamma(1/4)^2/sqrt(pi); Gamma(1/4)^2/sqrt(2*pi)",
];

/// The logarithms in a product, with Li_n as n of them.
fn weight(expr: &Expr) -> u32 {
    let count = |n: &Expr| exact_value(n, &[]).ok().flatten().and_then(|n| n.numer().to_u32()).unwrap_or(1);
    let each = || expr.children().into_iter().map(weight);
    match expr {
        Expr::Call(Func::Polylog, arguments) => count(&arguments[0]),
        Expr::Call(Func::Log | Func::Arc(_), _) => 1,
        Expr::Mul(_) => each().fold(0, u32::saturating_add),
        Expr::Pow(base, exponent) => weight(base).saturating_mul(count(exponent)),
        _ => each().max().unwrap_or(0),
    }
}

/// Bases to try in turn.
pub fn bases(expr: &Expr) -> Vec<Vec<Formula>> {
    let constant = |text: &str| Formula::of_constant(&parse(text).ok()?).ok();
    let mut bases: Vec<Vec<Formula>> =
        FAMILIES.iter().map(|family| family.split(';').filter_map(constant).collect()).collect();
    // Beside a wave, the variable is an angle and has a weight too.
    let has_a_wave = expr
        .find(&|node| matches!(node, Expr::Call(Func::Trig(Trig::Sin | Trig::Cos | Trig::Tan), _)))
        .is_some();
    let heaviest = weight(expr).saturating_add(1 + u32::from(has_a_wave)).min(HEAVIEST);
    let generators = Level::Four.generators(heaviest);
    bases.push(
        (0..=heaviest).flat_map(|own| products(&generators, own, Level::Four.complete_through())).collect(),
    );
    bases
}
