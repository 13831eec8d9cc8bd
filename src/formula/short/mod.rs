//! The shortest form of a constant that exact identities give.
//!
//! Start at [`Formula::shortened`]. `logarithms` drops the logarithms and arctangents that depend on others, `equations` has
//! the functional equations of Li_2 and Li_3, `polylogs` uses them to choose arguments, and `collecting` joins logarithms.

mod collecting;
mod equations;
mod logarithms;
mod polylogs;

use super::{Atom, Formula, Monomial};
use crate::syntax::Expr;
use std::cmp::Reverse;

/// Nobody would print a longer formula, whatever is done to it.
const MOST_TERMS: usize = 150;
/// So many choices of polylogarithms have their logarithms collected, which costs more than finding them.
const FINALISTS: usize = 10;

fn with_polylogarithms_first(formula: Formula) -> Formula {
    let mut terms: Vec<_> =
        formula.in_standard_order().terms().map(|(monomial, c)| (monomial.clone(), c.clone())).collect();
    terms.sort_by_key(|(monomial, _)| {
        Reverse(monomial.powers().iter().filter_map(|(atom, _)| atom.special_weight()).max())
    });
    terms.into_iter().collect()
}

impl Formula {
    /// The number of characters in its text.
    pub fn length(&self) -> usize {
        self.to_expr_with_a_common_factor().to_string().len()
    }

    /// The same number, in a form that is no longer.
    pub fn shortened(&self) -> Self {
        if self.terms().len() > MOST_TERMS {
            return self.clone();
        }
        let mut choices = polylogs::choices(&self.with_independent_logarithms());
        choices.sort_by_cached_key(|choice| {
            (choice.atoms().filter(|atom| atom.special_weight().is_some()).count(), choice.terms().len())
        });
        let others = choices.into_iter().take(FINALISTS).chain([self.with_independent_logarithms()]);
        let forms = others.filter(|other| other != self).map(with_polylogarithms_first);
        let collected = [self.clone()].into_iter().chain(forms).map(|form| form.with_logarithms_collected());
        collected.min_by_key(Self::length).unwrap_or_else(|| self.clone())
    }

    /// A square root or a divisor that all terms have, but for a number, stands in front of them.
    pub fn to_expr_with_a_common_factor(&self) -> Expr {
        let number = Self::constant(self.coefficient(&Monomial::default()));
        let rest = self - &number;
        let is_common = |power: &&(Atom, u32)| {
            matches!(power.0, Atom::Sqrt(_) | Atom::RootPi | Atom::Inverse(_))
                && rest.terms().all(|(other, _)| other.powers().contains(power))
        };
        let first = rest.terms().next().map(|(monomial, _)| monomial.powers()).unwrap_or_default();
        let common: Vec<&(Atom, u32)> = first.iter().filter(is_common).collect();
        if common.is_empty() || rest.terms().len() < 2 {
            return self.to_expr();
        }
        let factor = common
            .iter()
            .fold(Self::constant(1), |all, (atom, power)| &all * &Self::from(atom.clone()).pow(*power));
        let sum = Self::from(Atom::Other((&rest * &factor.inverse()).to_expr()));
        std::cmp::min_by_key(self.to_expr(), (&(&factor * &sum) + &number).to_expr(), |expr| {
            expr.to_string().len()
        })
    }
}
