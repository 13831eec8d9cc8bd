//! Joining the parts of an infinite inner sum that converge only together.
//!
//! The summand is f_1(k) g_1(j) + f_2(k) g_2(j) + ..., as k/j - k/(j+1) is. If the f are linearly independent,
//! its sum over j converges for every k only if that of each g does. So dependent ones are joined first.

use super::{constant, multiply, total};
use crate::algebra::RationalFn;
use crate::base::error::Result;
use crate::series::{Summand, Term};
use crate::syntax::Expr;
use rug::Rational;

/// An f and its g.
pub type Part = (Summand, Expr);

/// The same sum of products with independent f. If they are so already, the parts stay as they are.
pub fn independent(parts: Vec<Part>) -> Result<Vec<Part>> {
    let all: Vec<RationalFn> =
        parts.iter().flat_map(|(f, _)| f.terms()).map(|term| term.rational.clone()).collect();
    let denominator = RationalFn::common_denominator(&all).pow(-1);
    let mut reduced: Vec<Part> = Vec::new();
    // Gaussian elimination: f g + f' g' is f (g + c g') + (f' - c f) g'.
    for (mut f, g) in parts.iter().cloned() {
        for (earlier, its_g) in &mut reduced {
            let c = multiple_of_pivot(&f, earlier, &denominator);
            if c != 0 {
                f = total([Ok(f), multiply(earlier, &constant(-c.clone()))])?;
                *its_g = Expr::Add(vec![its_g.clone(), Expr::term(&c, vec![g.clone()], Vec::new())]);
            }
        }
        if !f.terms().is_empty() {
            reduced.push((f, g));
        }
    }
    Ok(if reduced.len() < parts.len() { reduced } else { parts })
}

/// The c for which `f` - c `earlier` lacks the pivot of `earlier`: the highest power of k in its first term, when
/// all is written over `denominator`.
fn multiple_of_pivot(f: &Summand, earlier: &Summand, denominator: &RationalFn) -> Rational {
    let numerator = |term: &Term| {
        let polynomial = term.rational.clone().mul(denominator);
        polynomial.expanded_side(1).scaled(polynomial.scale())
    };
    let first = &earlier.terms()[0];
    let pivot = numerator(first);
    let like = f.terms().iter().find(|term| term.product == first.product && term.extra == first.extra);
    like.map_or_else(Rational::new, |term| {
        numerator(term).coefficient(pivot.degree()).clone() / pivot.leading()
    })
}
