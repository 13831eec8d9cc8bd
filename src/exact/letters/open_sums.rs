//! The double sums that stay in a formula in letters, and the reflection that ties each to the sum at 1 - t.

use super::general::General;
use crate::syntax::Expr;

fn is_open(node: &Expr) -> bool {
    matches!(node, Expr::Sum { end: None, .. })
}

impl General {
    pub fn is_left_in(formula: &Expr) -> bool {
        formula.find(&is_open).is_some()
    }

    /// For the first sum that is left in `formula`: that sum with its mirror image, and the formula of the two.
    pub fn reflection(formula: &Expr) -> Option<(Self, Expr)> {
        let Expr::Sum { index, start, body, .. } = formula.find(&is_open)? else { return None };
        let Expr::Div(top, bottom) = &**body else { return None };
        let (base, order) = match &**bottom {
            Expr::Pow(base, order) => (&**base, (**order).clone()),
            base => (base, Expr::number(1)),
        };
        let letters = Self::read(formula.find(&is_open)?, None).ok()??.letters;
        let t = letters.quotient(&base.with_values(&[(index, 0)])).ok()?;
        // The mirror image of an integer is a pole of the terms.
        if t.as_rational().is_some_and(|t| t.is_integer()) {
            return None;
        }
        let mirror = letters.power_of_pole(&t.scaled(-1).shifted(1).ok()?, 1).raised(order.clone());
        let sign = || Expr::number(-1).raised(order.clone());
        [sign().negated(), sign()].into_iter().find_map(|sign| {
            let both = Expr::Add(vec![Expr::number(1).over((**bottom).clone()), sign.over(mirror.clone())]);
            let sum = Self::read(&(**top).clone().times(both).summed(index, (**start).clone(), None), None)
                .ok()??;
            let formula = sum.formula().ok().filter(|formula| !Self::is_left_in(formula))?;
            Some((sum, formula))
        })
    }
}
