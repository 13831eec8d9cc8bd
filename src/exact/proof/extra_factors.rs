//! Sums with extra factors, and the constants that a user wrote in them.

use super::{Work, check_distance};
use crate::base::error::Result;
use crate::exact::grounds::Grounds;
use crate::exact::standard::Decomposition;
use crate::exact::sums::Prover;
use crate::exact::tables::{self, Naming};
use crate::formula::{Atom, Formula, Monomial, MultipleSum};
use crate::series::{Draft, Summand, Term};
use crate::syntax::{Expr, Func};
use std::collections::BTreeMap;

impl Work {
    /// Plain terms keep their own route, with its kernels, unless they converge only beside the others.
    pub(super) fn sum_with_extra_factors(
        &mut self,
        summand: &Summand,
        start: i64,
        head: Option<&Formula>,
    ) -> Result<Formula> {
        let is_all_plain = summand.terms().iter().all(Term::is_nearly_plain);
        let (mut plain, mut others) = (BTreeMap::<Monomial, Vec<Term>>::new(), Vec::new());
        for term in summand.terms() {
            match term.is_nearly_plain() && (is_all_plain || term.rational.gap() >= term.product.least_gap())
            {
                true => plain.entry(term.extra().constant.clone()).or_default().push(term.variable_part()),
                false => others.push(term.clone()),
            }
        }
        let mut prover = Prover::new(self.naming);
        let mut parts = vec![head.cloned().unwrap_or_default(), prover.regularised(&others, start)?];
        self.grounds = prover.grounds;
        for (constant, terms) in plain {
            let summand = Summand::collect(terms, |group| {
                Ok::<_, crate::Error>(crate::algebra::RationalFn::sum(group))
            })?;
            check_distance(&summand, start)?;
            parts.push(
                &Formula::term(constant, 1)
                    * &self.standard_sums(Decomposition::regularised(&summand, start))?,
            );
        }
        let formula = in_known_constants(&parts.into_iter().sum(), self.naming);
        let is_of_level_one = |atom: &Atom| {
            matches!(atom, Atom::Pi | Atom::Zeta(_) | Atom::Gamma | Atom::Other(Expr::Call(Func::M, _)))
        };
        self.is_level_one = self.is_level_one
            && formula.atoms().all(is_of_level_one)
            && self.grounds.levels.keys().all(|level| *level == 1);
        Ok(formula)
    }
}

/// The formula with each convergent sum and multiple sum that can be, and each polylogarithm at 1/2, in the
/// constants of the tables.
pub fn in_known_constants(formula: &Formula, naming: Naming) -> Formula {
    formula.substitute(|atom| match atom {
        Atom::Other(Expr::Call(func @ (Func::Mzv | Func::Mhz), arguments)) => {
            tables::named(&MultipleSum::read(*func, arguments).ok()?, naming)
        }
        Atom::Other(Expr::Call(Func::Polylog, arguments)) => {
            let [n, x] = [0, 1].map(|i| crate::syntax::exact_value(&arguments[i], &[]).ok().flatten());
            let (n, x) = (n?.numer().to_u32()?, x.filter(|x| *x == rug::Rational::from((1, 2)))?);
            Formula::polylog_at(n, &x.into(), &[])
        }
        Atom::Other(Expr::Sum { index, start, end: None, body }) => {
            let first = *Expr::range(start, start).ok()?.start();
            let Draft { summand, start, early, .. } = Draft::read(body, index, first, &[]).ok()?;
            let mut work =
                Work { naming, grounds: Grounds::default(), has_residues: false, is_level_one: false };
            work.sum_with_extra_factors(&summand, start, Some(&early.into_iter().sum())).ok()
        }
        _ => None,
    })
}
