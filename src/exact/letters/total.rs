//! A formula whose coefficients are rational functions of letters.

use super::names::Letters;
use crate::algebra::{MultiPoly, Poly, Quotient};
use crate::base::error::Result;
use crate::base::limits::check;
use crate::formula::{Formula, Monomial};
use crate::syntax::Expr;
use indexmap::IndexMap;
use std::collections::BTreeMap;

const MOST_TERMS: usize = 3000;
/// More fractions than this are not tried over one denominator.
const FEW_FRACTIONS: usize = 24;

#[derive(Default)]
pub struct Total {
    terms: IndexMap<Monomial, Quotient>,
    /// The terms with no constant. Over one denominator they can be far longer.
    fractions: Vec<Quotient>,
}

impl Total {
    pub fn add(&mut self, coefficient: &Quotient, formula: &Formula) -> Result<()> {
        for (monomial, c) in formula.terms() {
            if monomial.powers().is_empty() {
                self.fractions.push(coefficient.scaled(c));
            } else {
                let sum = self.terms.entry(monomial.clone()).or_default();
                *sum = sum.plus(&coefficient.scaled(c))?;
            }
        }
        check(
            "the number of terms of a formula in letters",
            self.terms.len() + self.fractions.len(),
            MOST_TERMS,
        )
    }

    /// Terms whose coefficients differ only by a number stand over one line.
    pub fn to_expr(&self, letters: &Letters) -> Expr {
        let apart = self.with(&self.fractions, letters);
        if self.fractions.len() > FEW_FRACTIONS {
            return apart;
        }
        match self.fractions.iter().try_fold(Quotient::default(), |sum, fraction| sum.plus(fraction)) {
            Ok(sum) => std::cmp::min_by_key(self.with(&[sum], letters), apart, |expr| expr.to_string().len()),
            Err(_) => apart,
        }
    }

    fn with(&self, fractions: &[Quotient], letters: &Letters) -> Expr {
        let mut groups = IndexMap::<&BTreeMap<MultiPoly, i32>, Formula>::new();
        let one = Monomial::default();
        for (monomial, c) in self.terms.iter().chain(fractions.iter().map(|fraction| (&one, fraction))) {
            let group = groups.entry(&c.factors).or_default();
            *group = &*group + &Formula::term(monomial.clone(), &c.scale);
        }
        let mut terms = Vec::new();
        for (factors, formula) in groups.into_iter().filter(|(_, formula)| !formula.is_zero()) {
            let coefficients = Poly::new(formula.terms().map(|(_, c)| c.clone()).collect());
            let scale = coefficients.primitive().0.abs() * coefficients.coefficient(0).cmp0() as i32;
            let [mut top, bottom] = letters.sides(&Quotient { scale: 1.into(), factors: factors.clone() });
            match (formula.scaled(scale.clone().recip()).to_expr(), factors.is_empty()) {
                (Expr::Add(_), true) => {
                    terms.extend(
                        formula.terms().map(|(monomial, c)| Expr::term(c, monomial.factors(), Vec::new())),
                    );
                    continue;
                }
                (Expr::Int(_), _) => {}
                (Expr::Mul(all), _) => top.extend(all),
                (one, _) => top.push(one),
            }
            terms.push(Expr::term(&scale, top, bottom));
        }
        Expr::sum(terms)
    }
}
