//! An integrand near an end of its range: a few terms, and a bound on the rest.
//!
//! No digit comes from a germ. It decides whether the integral converges, and bounds the integrand where discs cannot.
//! `scale` has the functions of which the terms are multiples, and `number` their coefficients. `arithmetic` adds and
//! multiplies germs, and `elementary` and `special` take their functions.

mod arithmetic;
mod elementary;
mod number;
mod scale;
mod special;

pub use arithmetic::{Germ, Trouble};
pub use scale::{Region, Scale};

use super::integrand::{Function, Integrand, Step};
use arithmetic::{Expander, Outcome};

/// The germ of an integrand whose variable is e^(-`decay` t), with `length` terms in each step.
///
/// If there is one, the integrand is analytic in the region. Also tells whether it oscillates without end.
pub fn of(integrand: &Integrand, decay: i32, region: Region, length: usize) -> Outcome<(Germ, bool)> {
    let expander = Expander::new(region, length, integrand.is_real, integrand.value);
    let mut known: Vec<Germ> = Vec::new();
    for (step, text) in integrand.steps.iter().zip(&integrand.texts) {
        known.push(match step {
            Step::Variable => Germ::scale(Scale::of(decay, 0)),
            Step::Constant => expander.number(text)?.into(),
            Step::Sum(terms) => expander.sum(terms.iter().map(|term| known[*term].clone()))?,
            Step::Product(factors) => {
                let first = known[factors[0]].clone();
                factors[1..]
                    .iter()
                    .try_fold(first, |product, next| expander.times(&product, &known[*next]))?
            }
            Step::Negation(size) => known[*size].negated(),
            Step::Power(base, n) => expander.pow(&known[*base], *n)?,
            Step::RealPower(base, exponent) => {
                expander.real_power(&known[*base], &expander.number(&integrand.texts[*exponent])?)?
            }
            Step::Call(function, operand) => call(&expander, *function, &known[*operand])?,
        });
    }
    Ok((known.pop().unwrap_or_default(), expander.oscillates.get()))
}

fn call(expander: &Expander, function: Function, g: &Germ) -> Outcome<Germ> {
    match function {
        Function::Recip => expander.recip(g),
        Function::Exp => expander.exp(g),
        Function::Log => expander.log(g),
        Function::Sqrt => expander.real_power(g, &number::Number::of((1, 2))),
        Function::Cos => expander.wave(g, 0),
        Function::Sin => expander.wave(g, 3),
        Function::Atan => expander.atan(g),
        Function::Abs => expander.abs(g),
        Function::Polylog(n) => expander.polylog(n, g),
        Function::Psi(q) => expander.psi(q, g),
        Function::Gamma => expander.gamma(g),
    }
}
