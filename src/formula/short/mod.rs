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
use rug::Rational;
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

    /// The same number in its shortest form, of those without polylogarithms if there are any.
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
        let is_elementary = |form: &Self| form.atoms().all(|atom| atom.special_weight().is_none());
        collected.min_by_key(|form| (!is_elementary(form), form.length())).unwrap_or_else(|| self.clone())
    }

    /// If all terms but a number have a square root or a divisor in common, all that they share stands in front of them.
    pub fn to_expr_with_a_common_factor(&self) -> Expr {
        let number = Self::constant(self.coefficient(&Monomial::default()));
        let rest = self - &number;
        let is_common = |power: &&(Atom, u32)| rest.terms().all(|(other, _)| other.powers().contains(power));
        let first = rest.terms().next().map(|(monomial, _)| monomial.powers()).unwrap_or_default();
        let common: Vec<&(Atom, u32)> = first.iter().filter(is_common).collect();
        let is_an_obstacle =
            |(atom, _): &&(Atom, u32)| matches!(atom, Atom::Sqrt(_) | Atom::RootPi | Atom::Inverse(_));
        if !common.iter().any(is_an_obstacle) || rest.terms().len() < 2 {
            return self.to_expr();
        }
        let factor = common
            .iter()
            .fold(Self::constant(1), |all, (atom, power)| &all * &Self::from(atom.clone()).pow(*power));
        let sum = &rest * &factor.inverse();
        let in_front = |(content, sum): (Rational, Self)| {
            (&(&factor.scaled(content) * &Self::from(Atom::Other(sum.to_expr()))) + &number).to_expr()
        };
        let forms = [self.to_expr(), in_front((1.into(), sum.clone())), in_front(sum.primitive())];
        forms.into_iter().min_by_key(|expr| expr.to_string().len()).unwrap_or_else(|| self.to_expr())
    }
}
