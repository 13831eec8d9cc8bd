//! The reduced form of a constant that a user wrote.

use super::derive::Derivation;
use super::extra_factors::{in_known_constants, is_of_level_one};
use super::theorem::{Basis, Theorem};
use crate::algebra::{Surd, in_one_field};
use crate::base::error::Result;
use crate::exact::integrals::of_a_polylogarithm;
use crate::exact::obstacle::{Attempt, out_of_reach};
use crate::exact::record::{Keep, Record};
use crate::exact::tables;
use crate::formula::{Atom, Formula, MultipleSum};
use crate::syntax::{Constant, Expr, Func, Trig};
use std::collections::{BTreeMap, BTreeSet};

/// The constant must be known to have a value.
pub fn derive_constant(expr: &Expr, basis: Basis) -> Result<Derivation> {
    let mut reducer = Reducer { basis, record: Record::new(basis.naming(), Keep::FormulaOnly) };
    let theorem = reducer.reduced(&expr.with_constants_named()).map(|formula| {
        let has_pi = expr.find(&|node| *node == Expr::Const(Constant::Pi)).is_some();
        let is_level_one =
            !has_pi && reducer.record.has_only_level_one() && formula.atoms().all(is_of_level_one);
        let theorem = Theorem::of_a_constant(
            if is_level_one { formula.in_zeta_values() } else { formula },
            basis,
            reducer.record,
        );
        theorem.in_its_shortest_form()
    });
    Derivation::of(theorem)
}

fn number(expr: &Expr) -> Option<Surd> {
    Formula::of_constant(expr).ok()?.with_functions_worked_out().as_surd()
}

fn order(expr: &Expr) -> Option<u32> {
    number(expr).filter(|n| n.b == 0 && n.a.is_integer() && n.a > 0)?.a.numer().to_u32()
}

/// Whether an atom is i or is surely real, so that a formula in such atoms shows its two parts.
fn shows_its_parts(atom: &Atom) -> bool {
    let real = |x: &Expr| number(x).filter(Surd::is_real);
    match atom {
        Atom::Inverse(inner) => shows_its_parts(inner),
        Atom::Other(Expr::Call(func, list)) => match func {
            Func::Re | Func::Im | Func::M | Func::Mzv | Func::Mhz => true,
            Func::Log => real(&list[0]).is_some_and(|x| x.sign().is_gt()),
            Func::Polylog => real(&list[1]).is_some_and(|x| x.size().is_le()),
            Func::Mpl | Func::Gamma | Func::Exp | Func::Arc(Trig::Tan) => {
                list.iter().all(|x| real(x).is_some())
            }
            _ => false,
        },
        other => !matches!(other, Atom::Other(_)),
    }
}

struct Reducer {
    basis: Basis,
    record: Record,
}

impl Reducer {
    fn read(&self, expr: &Expr) -> Result<Formula> {
        match self.basis {
            Basis::Polygamma => Formula::of_constant_in_polygamma_values(expr),
            _ => Formula::of_constant(expr),
        }
    }

    fn reduced(&mut self, expr: &Expr) -> Attempt<Formula> {
        let formula = self.read(expr)?;
        let mut values = BTreeMap::new();
        for atom in formula.atoms().collect::<BTreeSet<_>>() {
            values.insert(atom, self.of_atom(atom)?);
        }
        Ok(formula.substitute(|atom| values.get(atom).cloned()))
    }

    fn of_atom(&mut self, atom: &Atom) -> Attempt<Formula> {
        let whole = Formula::from(atom.clone());
        match atom {
            Atom::Inverse(inner) => {
                let divisor = Some(self.of_atom(inner)?).filter(|divisor| !divisor.is_zero());
                Ok(divisor.ok_or_else(|| out_of_reach("it divides by zero"))?.reciprocal())
            }
            Atom::Other(Expr::Sum { end: None, .. } | Expr::Integral(_) | Expr::Call(Func::M, _)) => {
                self.of_a_limit(atom)
            }
            Atom::Other(Expr::Sum { .. } | Expr::Call(Func::RootSum | Func::Product, _)) => Ok(whole),
            Atom::Other(sum @ Expr::Add(_)) => self.reduced(sum),
            Atom::Other(node) => {
                let children = node.children().into_iter().map(|child| Ok(self.reduced(child)?.to_expr()));
                let mut children = children.collect::<Attempt<Vec<_>>>()?.into_iter();
                let node = node.map(|child| children.next().unwrap_or_else(|| child.clone()));
                let value = if let Expr::Call(func, arguments) = &node {
                    self.of_a_call(*func, arguments)?
                } else {
                    None
                };
                value.map_or_else(|| Ok(self.read(&node)?.with_functions_worked_out()), Ok)
            }
            _ => Ok(whole),
        }
    }

    /// M(m,n) stays where its series has no theorem.
    fn of_a_limit(&mut self, atom: &Atom) -> Attempt<Formula> {
        let expr = match atom.to_expr() {
            Expr::Call(_, list) => {
                let k = || Expr::var("k");
                let term = Expr::Call(Func::Harmonic, vec![k()])
                    .raised(list[0].clone())
                    .over(k().raised(list[1].clone()));
                term.summed("k", Expr::number(1), None)
            }
            other => other,
        };
        let value = in_known_constants(&Formula::of_constant(&expr)?, self.record.naming);
        match value.to_expr().has_sum_or_integral() {
            true if atom.is_multiple_sum() => Ok(atom.clone().into()),
            true => Err(out_of_reach(format!("{expr:#} has no theorem"))),
            false => {
                self.record.has_theorems_of_its_parts = true;
                Ok(value)
            }
        }
    }

    /// `None` if no table or equation applies. The arguments are reduced already.
    fn of_a_call(&mut self, func: Func, arguments: &[Expr]) -> Attempt<Option<Formula>> {
        Ok(match func {
            Func::Mzv | Func::Mhz => {
                let sum = MultipleSum::read(func, arguments)?;
                let value = tables::reduced(&sum, self.record.naming);
                if value.is_none() {
                    self.record
                        .kept_unreduced(tables::has_deep_table(sum.level().to_u32_wrapping(), sum.weight()));
                }
                value.inspect(|_| self.record.used_multiple_sums(sum.level().to_u32_wrapping(), sum.weight()))
            }
            Func::Polylog | Func::Mpl => self.of_a_polylogarithm(arguments),
            Func::Re | Func::Im => {
                let value = Some(self.read(&arguments[0])?.with_functions_worked_out())
                    .filter(|value| value.atoms().all(shows_its_parts));
                value.map(|value| if func == Func::Re { value.real_part() } else { value.imaginary_part() })
            }
            _ => None,
        })
    }

    /// It stays if it would only be traded for multiple polylogarithms. On its cut it is the limit from below.
    fn of_a_polylogarithm(&mut self, arguments: &[Expr]) -> Option<Formula> {
        let (exponents, points) = arguments.split_at(arguments.len() / 2);
        let exponents: Vec<u32> = exponents.iter().map(order).collect::<Option<_>>()?;
        let points: Vec<Surd> =
            points.iter().map(number).collect::<Option<Vec<_>>>().filter(|all| in_one_field(all))?;
        if points.contains(&0.into()) {
            return Some(Formula::default());
        }
        if let ([n], [z]) = (&exponents[..], &points[..])
            && z.recip().is_in_the_unit_interval()
        {
            let log = &Formula::log_at(z)? + &(&Formula::from(Atom::I) * &Atom::Pi.into());
            let inside = of_a_polylogarithm(&exponents, &[z.recip()], &mut self.record).ok()?;
            return (*n > 1)
                .then(|| &Formula::inversion(*n, &log) - &inside.scaled(if n % 2 == 0 { 1 } else { -1 }));
        }
        let value = of_a_polylogarithm(&exponents, &points, &mut self.record).ok()?;
        value.to_expr().find(&|node| matches!(node, Expr::Call(Func::Mpl, _))).is_none().then_some(value)
    }
}
