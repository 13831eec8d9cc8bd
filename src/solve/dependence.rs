//! Finding the constants that depend on earlier ones, such as psi(1,1/2)^2 on psi(3,1/2).

use crate::error::Result;
use crate::expr::{Atom, Formula, Monomial};
use crate::memo::Memo;
use crate::numeric::Ball;
use crate::relation::{Outcome, UNSEEN_BITS, search_and_confirm};
use crate::value;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};
use std::collections::BTreeMap;

/// The most constants in one search.
pub const LARGEST_SEARCH: usize = 64;

/// Whether the monomial is free of algebraic numbers, so that its coefficient is rational.
pub fn is_plain(monomial: &Monomial) -> bool {
    monomial.powers().iter().all(|(atom, _)| atom.weight() > 0)
}

/// The factor that turns each psi(q,n/m) into a sum of (mk+n)^-(q+1). So scaled, the
/// constants have like sizes and their relations have small integers.
pub fn natural_scale(monomial: &Monomial) -> Rational {
    let factor = |(atom, power): &(Atom, u32)| match atom {
        Atom::Psi(t, q) => (Integer::factorial(*q).complete() * t.denom().clone().pow(q + 1)).pow(*power),
        _ => 1.into(),
    };
    (1, monomial.powers().iter().map(factor).product::<Integer>()).into()
}

/// The constants times their natural scales, each to `bits` correct bits.
pub fn scaled_values(constants: &[Monomial], bits: u32) -> Result<Vec<Ball>> {
    let exprs: Vec<_> = constants.iter().map(Monomial::to_expr).collect();
    let values = value::constants(&exprs, bits + 2)?;
    Ok(values
        .into_iter()
        .zip(constants)
        .map(|(value, constant)| value.mul_rational(&natural_scale(constant)))
        .collect())
}

/// The formula that integers among [`scaled_values`] stand for.
pub fn combination(constants: &[Monomial], integers: &[Integer]) -> Formula {
    constants
        .iter()
        .zip(integers)
        .map(|(constant, m)| (constant.clone(), natural_scale(constant) * m))
        .collect()
}

/// A formula, and the constants that were taken out of it.
pub struct Reduced {
    pub formula: Formula,
    /// The constants that are left, in their order, even if their coefficient is now zero.
    pub constants: Vec<Monomial>,
    pub dropped: Vec<Monomial>,
}

impl Reduced {
    /// Takes out each constant that depends on those before it.
    ///
    /// Relations among polygamma values keep to one weight, so each weight is searched
    /// by itself; the searches are small, and many sums share them.
    pub fn new(formula: &Formula) -> Result<Self> {
        static IDENTITIES: Memo<Vec<Monomial>, Result<Vec<Formula>>> = Memo::new(1 << 14);
        let constants: Vec<Monomial> = formula.terms().map(|(monomial, _)| monomial.clone()).collect();
        let mut classes = BTreeMap::<u32, Vec<Monomial>>::new();
        for constant in constants.iter().filter(|constant| is_plain(constant)) {
            classes.entry(constant.weight()).or_default().push(constant.clone());
        }
        let mut reduced = Self { formula: formula.clone(), constants, dropped: Vec::new() };
        // At high weights the scaled constants are nearly equal, which makes long searches slow.
        let most = |weight| if weight <= 32 { LARGEST_SEARCH } else { LARGEST_SEARCH / 2 };
        for (_, class) in
            classes.into_iter().filter(|(weight, class)| (2..=most(*weight)).contains(&class.len()))
        {
            for identity in Result::clone(&IDENTITIES.get(class.clone(), || identities(class)))? {
                reduced.eliminate(&identity);
            }
        }
        Ok(reduced)
    }

    /// Uses `identity = 0` to take out the last constant in it.
    pub fn eliminate(&mut self, identity: &Formula) {
        if let Some(i) = self.constants.iter().rposition(|constant| *identity.coefficient(constant) != 0) {
            let last = self.constants.remove(i);
            let multiple = Rational::from(self.formula.coefficient(&last) / identity.coefficient(&last));
            let rest = &self.formula - &identity.scaled(multiple);
            self.formula = self.constants.iter().map(|c| (c.clone(), rest.coefficient(c).clone())).collect();
            self.dropped.push(last);
        }
    }
}

/// Formulas equal to zero, each of which rules out the last constant in it.
fn identities(mut class: Vec<Monomial>) -> Result<Vec<Formula>> {
    // The integers grow with the weight, as Bernoulli numbers do. An identity that is missed
    // leaves the formula true, only longer.
    let limit = (12 + 4 * class[0].weight()).min(2400 / class.len() as u32);
    let mut bits = class.len() as u32 * (limit + 4 + class.len() as u32 / 4) + 96;
    let sizes: Vec<i64> = scaled_values(&class, 32)?.iter().map(|value| value.upper().exponent()).collect();
    bits += (sizes.iter().max().unwrap_or(&0) - sizes.iter().min().unwrap_or(&0)) as u32;
    let mut values = scaled_values(&class, bits + UNSEEN_BITS)?;
    let mut found = Vec::new();
    while class.len() > 1 {
        let Outcome::Relation { coefficients, .. } = search_and_confirm(&values, bits, limit.into()).outcome
        else {
            break;
        };
        found.push(combination(&class, &coefficients));
        let last = coefficients.iter().rposition(|m| *m != 0).unwrap_or(0);
        class.remove(last);
        values.remove(last);
    }
    Ok(found)
}
