//! Joining logarithms, as log(2)^2 - 2 log(2) log(3) + log(3)^2 is log(3/2)^2.
//!
//! The terms that differ only in their logarithms form a polynomial in them. One variable at a time is traded for the
//! logarithm of a small product, as long as that makes the polynomial shorter.

use super::logarithms::{element, height};
use crate::algebra::{Surd, in_one_field};
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::{Expr, Func};
use indexmap::IndexMap;
use std::collections::BTreeSet;

/// The (m, n) for which x^m y^n may take the place of x.
const TRADES: [(u32, i32); 12] =
    [(1, 1), (1, -1), (1, 2), (1, -2), (2, 1), (2, -1), (1, 3), (1, -3), (3, 1), (3, -1), (2, -3), (3, -2)];
/// Each trade multiplies the polynomial out again.
const MOST_TERMS: usize = 40;
const MOST_LOGARITHMS: usize = 4;
/// A reader would rather see two logarithms than one of a number with more bits.
const TALLEST: u32 = 16;

/// The positive number whose logarithm an atom is.
fn argument(atom: &Atom) -> Option<Surd> {
    match atom {
        Atom::Log(p) => Some((*p).into()),
        Atom::Other(Expr::Call(Func::Log, x)) => {
            let rational =
                || Formula::of_constant(&x[0]).ok()?.as_rational().filter(|x| **x > 0).map(Surd::from);
            element(atom).or_else(rational)
        }
        _ => None,
    }
}

/// log z as one symbol, of a number above 1.
fn symbol(z: &Surd) -> Formula {
    if z.size().is_lt() {
        return symbol(&z.recip()).scaled(-1);
    }
    let split = Formula::log_at(z).filter(|log| log.terms().len() == 1);
    split.unwrap_or_else(|| Formula::at_points(Func::Log, &[], std::slice::from_ref(z)))
}

/// A polynomial of the first degree as a multiple of one logarithm.
fn as_one_logarithm(polynomial: &Formula) -> Option<Formula> {
    let ((content, primitive), mut product) = (polynomial.primitive(), Surd::from(1));
    for (monomial, c) in primitive.terms() {
        let [(atom, 1)] = monomial.powers() else { return None };
        let x = argument(atom).filter(|x| in_one_field([x, &product]) && *c.as_abs() <= TALLEST)?;
        product = &product * &if *c < 0 { x.recip() } else { x }.pow(c.numer().as_abs().to_u32()?);
    }
    (height(&product) <= TALLEST && product != 1.into()).then(|| symbol(&product).scaled(content))
}

/// The polynomial after each trade.
fn traded(polynomial: &Formula) -> Vec<Formula> {
    let atoms: BTreeSet<&Atom> = polynomial.atoms().collect();
    let variables: Vec<(&Atom, Surd)> =
        atoms.into_iter().filter_map(|atom| Some((atom, argument(atom)?))).collect();
    let mut all = Vec::from_iter(as_one_logarithm(polynomial));
    for (old, x) in variables.iter().filter(|_| variables.len() <= MOST_LOGARITHMS) {
        for (kept, y) in variables.iter().filter(|(kept, y)| kept != old && in_one_field([x, y])) {
            for (m, n) in TRADES {
                let product = &x.pow(m) * &if n < 0 { y.recip() } else { y.clone() }.pow(n.unsigned_abs());
                if height(&product) <= TALLEST && product != 1.into() {
                    let value =
                        (&symbol(&product) - &Formula::from((*kept).clone()).scaled(n)).scaled((1, m));
                    all.push(polynomial.substitute(|atom| (atom == *old).then(|| value.clone())));
                }
            }
        }
    }
    all
}

fn collected(mut polynomial: Formula) -> Formula {
    let cost = |form: &Formula| (form.terms().len(), form.to_expr().to_string().len());
    while (2..=MOST_TERMS).contains(&polynomial.terms().len()) {
        let few =
            traded(&polynomial).into_iter().filter(|other| other.terms().len() <= polynomial.terms().len());
        match few.min_by_key(cost).filter(|best| cost(best) < cost(&polynomial)) {
            Some(best) => polynomial = best,
            None => break,
        }
    }
    polynomial
}

impl Formula {
    pub(super) fn with_logarithms_collected(&self) -> Self {
        let logarithms: BTreeSet<&Atom> = self
            .atoms()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .filter(|atom| argument(atom).is_some())
            .collect();
        if logarithms.len() < 2 {
            return self.clone();
        }
        // By the other factors of a term, and by its degree in the logarithms.
        let mut groups = IndexMap::<(Monomial, usize), Vec<_>>::new();
        for (monomial, c) in self.terms() {
            let factors =
                monomial.powers().iter().flat_map(|(atom, power)| vec![atom.clone(); *power as usize]);
            let (logs, others): (Vec<Atom>, Vec<Atom>) = factors.partition(|atom| logarithms.contains(atom));
            groups
                .entry((Monomial::of(others), logs.len()))
                .or_default()
                .push((Monomial::of(logs), c.clone()));
        }
        let group = |((others, _), terms): ((Monomial, usize), Vec<_>)| {
            &Self::term(others, 1) * &collected(terms.into_iter().collect())
        };
        let whole: Self = groups.into_iter().map(group).sum();
        if whole.terms().len() < self.terms().len() { whole } else { self.clone() }
    }
}
