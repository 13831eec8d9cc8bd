//! A formula whose coefficients are rational functions of letters.

use super::names::Letters;
use crate::algebra::{MultiPoly, Poly, Quotient};
use crate::base::error::Result;
use crate::base::limits::check;
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::Expr;
use indexmap::IndexMap;
use std::collections::BTreeMap;

const MOST_TERMS: usize = 3000;
/// More fractions than this are not tried over one denominator.
const FEW_FRACTIONS: usize = 24;

#[derive(Clone, Default)]
pub struct Total {
    terms: IndexMap<Monomial, Quotient>,
    /// The terms with no constant. Over one denominator they can be far longer.
    fractions: Vec<Quotient>,
}

fn factors_of(product: Expr) -> Vec<Expr> {
    match product {
        Expr::Int(_) => Vec::new(),
        Expr::Mul(all) => all,
        one => vec![one],
    }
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

    /// Each coefficient with its constants.
    pub fn terms(&self) -> impl Iterator<Item = (&Quotient, Formula)> {
        let with_constants = self.terms.iter().map(|(monomial, c)| (c, Formula::term(monomial.clone(), 1)));
        with_constants
            .chain(self.fractions.iter().map(|c| (c, Formula::constant(1))))
            .filter(|(c, _)| !c.is_zero())
    }

    pub fn of(terms: impl IntoIterator<Item = (Quotient, Formula)>) -> Result<Self> {
        let mut total = Self::default();
        terms.into_iter().try_for_each(|(c, formula)| total.add(&c, &formula)).map(|()| total)
    }

    /// Replaces each atom for which `rule` gives terms.
    pub fn substituted(&self, rule: impl Fn(&Atom) -> Option<Vec<(Quotient, Formula)>>) -> Result<Self> {
        let mut total = Self::default();
        for (c, constants) in self.terms() {
            let mut product = Self::of([(c.clone(), Formula::constant(1))])?;
            for (atom, power) in constants.terms().flat_map(|(monomial, _)| monomial.powers()) {
                let factor = rule(atom).unwrap_or_else(|| vec![(Quotient::constant(1), atom.clone().into())]);
                for _ in 0..*power {
                    let pairs = product
                        .terms()
                        .flat_map(|(c, f)| factor.iter().map(move |(d, g)| (c.times(d), &f * g)));
                    product = Self::of(pairs.collect::<Vec<_>>())?;
                }
            }
            product.terms().try_for_each(|(c, formula)| total.add(c, &formula))?;
        }
        Ok(total)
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
            let [mut top, mut bottom] =
                letters.sides(&Quotient { scale: 1.into(), factors: factors.clone() });
            match (formula.scaled(scale.clone().recip()).to_expr(), factors.is_empty()) {
                (Expr::Add(_), true) => {
                    terms.extend(
                        formula.terms().map(|(monomial, c)| Formula::term(monomial.clone(), c).to_expr()),
                    );
                    continue;
                }
                (Expr::Div(above, below), _) => {
                    top.extend(factors_of(*above));
                    bottom.extend(factors_of(*below));
                }
                (product, _) => top.extend(factors_of(product)),
            }
            terms.push(Expr::term(&scale, top, bottom));
        }
        Expr::sum(terms)
    }
}
