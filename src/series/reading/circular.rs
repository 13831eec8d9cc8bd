//! cos and sin of a line in k.
//!
//! If its slope is pi times a fraction with a small denominator, the factor is periodic. The terms are then taken in
//! groups, and in each it is a constant, but for a sign. With any other slope it stays a [`Wave`].

use super::{Reader, as_polynomial, multiply, of_formula, total};
use crate::algebra::Poly;
use crate::base::error::{Error, Result};
use crate::formula::{Formula, cos_and_sin, split_angle};
use crate::series::{Summand, Wave};
use crate::syntax::{Expr, Trig};

/// The slopes pi p/q that count as periodic, by their q. Their sines have only the roots of 2 and 3.
const PERIODS: [u32; 5] = [1, 2, 3, 4, 6];

impl Reader<'_> {
    /// cos(t k + c) is cos(c) cos(t k) - sin(c) sin(t k), and sin(t k + c) is sin(c) cos(t k) + cos(c) sin(t k).
    pub(super) fn circular(&mut self, kind: Trig, argument: &Expr, whole: &Expr) -> Result<Summand> {
        let [phase, slope] = self.real_line(argument, whole)?;
        let [cos, sin] = cos_and_sin(&phase);
        let [of_cosine, of_sine] = if kind == Trig::Cos { [cos, sin.scaled(-1)] } else { [sin, cos] };
        let (of_pi, rest) = split_angle(&slope);
        if rest.is_zero() && PERIODS.iter().any(|q| of_pi.denom() == q) {
            self.need_integer(&of_pi)?;
            return multiply(
                &self.geometric((-1).into(), &Poly::linear(of_pi, 0))?,
                &of_formula(&of_cosine)?,
            );
        }
        let [cosine, sine] = Wave::cos_and_sin(&slope);
        total([multiply(&cosine, &of_formula(&of_cosine)?), multiply(&sine, &of_formula(&of_sine)?)])
    }

    /// The constants c and t of an argument t k + c.
    fn real_line(&mut self, argument: &Expr, whole: &Expr) -> Result<[Formula; 2]> {
        let mut line = [Formula::default(), Formula::default()];
        for term in self.read(argument)?.terms() {
            let Some(own) = as_polynomial(&term.variable_part().into()).filter(|own| own.degree() <= 1)
            else {
                return Err(Error::unsupported(format!(
                    "{whole:#}, whose argument is not linear in {},",
                    self.index
                )));
            };
            for (total, c) in line.iter_mut().zip(own.coefficients()) {
                *total = &*total + &term.constant().scaled(c);
            }
        }
        Ok(line)
    }
}
