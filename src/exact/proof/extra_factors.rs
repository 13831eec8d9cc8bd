//! Sums with constants, x^k, binomials or inner sums.

use super::standard_sums::{MOVING_THE_INDEX, StandardSums, check_distance};
use crate::algebra::RationalFn;
use crate::exact::convolution::resolve;
use crate::exact::integrals::definite;
use crate::exact::obstacle::Attempt;
use crate::exact::record::{Keep, Record, Reduction, tidied};
use crate::exact::sums;
use crate::exact::tables;
use crate::formula::{Atom, Formula, Monomial, MultipleSum, Naming};
use crate::series::{Draft, Series, Summand, Term};
use crate::syntax::{Expr, Func, exact_value};
use rug::Rational;
use std::collections::BTreeMap;

pub fn formula(series: &Series, sums: &mut StandardSums) -> Attempt<Formula> {
    let early_terms = series.written().map(|written| written.head.clone()).unwrap_or_default();
    for rewriting in series.written().into_iter().flat_map(|written| &written.rewritings) {
        sums.record.has_recurrences = true;
        sums.record.steps.rewriting("The inner sum, by its recurrences in the outer index", rewriting);
    }
    let parts = Parts::of(series.summand());
    let has_others = !parts.others.is_empty();
    let value = parts.sum(series.start(), early_terms, sums)?;
    let reason = if sums.record.has_generating_function {
        "The generating function in iterated integrals, and its value"
    } else if sums.record.has_dirichlet_series {
        "The series of zeta, differentiated term by term"
    } else if sums.record.has_exponentials {
        "What does not telescope is the series of exp, cosh or cos"
    } else if has_others {
        "The partial sums in nested sums, and their limit"
    } else {
        MOVING_THE_INDEX
    };
    sums.record.steps.outline(reason, || [series.to_expr(), tidied(value.outline())]);

    let formula = in_known_constants(&value.formula, sums.record.naming);
    sums.is_level_one &= formula.atoms().all(is_of_level_one) && sums.record.has_only_level_one();
    Ok(formula)
}

/// Whether a constant may stand beside zeta(2n), where the literature would not write powers of pi.
pub(super) fn is_of_level_one(atom: &Atom) -> bool {
    matches!(atom, Atom::Pi | Atom::Zeta(_) | Atom::Gamma | Atom::Other(Expr::Call(Func::M, _)))
}

/// The terms of a summand, by the method that sums them.
#[derive(Default)]
struct Parts {
    /// Plain terms, by the constant that multiplies them. As standard sums they have the residue kernels too.
    plain: BTreeMap<Monomial, Vec<Term>>,
    /// Terms for the ring of nested sums.
    others: Vec<Term>,
}

impl Parts {
    /// A plain term that converges only beside the others stays with them.
    fn of(summand: &Summand) -> Self {
        let is_all_plain = summand.terms().iter().all(Term::is_nearly_plain);
        let mut parts = Self::default();
        for term in summand.terms() {
            let converges_alone = term.rational.gap() >= term.product.least_gap();
            if is_all_plain || (term.is_nearly_plain() && converges_alone) {
                parts.plain.entry(term.extra().constant.clone()).or_default().push(term.variable_part());
            } else {
                parts.others.push(term.clone());
            }
        }
        parts
    }

    /// The sum from `start`, plus `early_terms`.
    fn sum(self, start: i64, early_terms: Formula, sums: &mut StandardSums) -> Attempt<Reduction> {
        let mut parts = vec![early_terms.into(), sums::infinite_sum(&self.others, start, &mut sums.record)?];
        for (constant, terms) in self.plain {
            let summand = Summand::collect(terms, |group| Attempt::Ok(RationalFn::sum(group)))?;
            check_distance(&summand, start)?;
            sums.record.steps.partial_fractions_of(summand.terms());
            parts.push(sums.regularised(&summand, start)?.times(&Formula::term(constant, 1)));
        }
        Ok(parts.into_iter().sum())
    }
}

/// The formula with the constants that a user wrote in those of the tables, where they can be: multiple sums,
/// polylogarithms at 1/2, infinite sums and integrals.
pub fn in_known_constants(formula: &Formula, naming: Naming) -> Formula {
    formula.substitute(|atom| match atom {
        Atom::Other(Expr::Call(func @ (Func::Mzv | Func::Mhz), arguments)) => {
            tables::named(&MultipleSum::read(*func, arguments).ok()?, naming)
        }
        Atom::Other(Expr::Call(Func::Polylog, arguments)) => polylog_at_one_half(arguments),
        Atom::Other(Expr::Sum { index, start, end: None, body }) => {
            infinite_sum(body, index, start, naming).ok()
        }
        Atom::Other(Expr::Integral(integral)) => {
            Some(definite(integral, "y", &mut Record::new(naming, Keep::FormulaOnly)).ok()?.1.formula)
        }
        _ => None,
    })
}

fn polylog_at_one_half(arguments: &[Expr]) -> Option<Formula> {
    let order = exact_value(&arguments[0], &[]).ok()??.numer().to_u32()?;
    let point = exact_value(&arguments[1], &[]).ok()?.filter(|x| *x == Rational::from((1, 2)))?;
    Formula::polylog_at(order, &point.into(), &[])
}

fn infinite_sum(body: &Expr, index: &str, start: &Expr, naming: Naming) -> Attempt<Formula> {
    let first = *Expr::range(start, start)?.start();
    let Draft { summand, start, early, .. } = Draft::read(body, index, first, &[], Some(resolve))?;
    let mut sums = StandardSums::new(Record::new(naming, Keep::FormulaOnly));
    let value = Parts::of(&summand).sum(start, early.into_iter().sum(), &mut sums)?;
    Ok(in_known_constants(&value.formula, naming))
}
