//! The functional equations of Li_2 and Li_3 among a pool of arguments.
//!
//! Each is stated for a modified polylogarithm, which leaves no logarithms in it (Zagier, "The dilogarithm function").
//! The pool holds numbers z for which z and 1 - z have no other primes than those of the given arguments.

use super::logarithms::height;
use crate::algebra::Surd;
use crate::formula::elementary::factors;
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::{Expr, Func};
use indexmap::IndexSet;
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// The pool grows this many times, each time by at most so many orbits of six numbers.
const ROUNDS: usize = 2;
const NEW_ORBITS: usize = 7;

/// The polylogarithms that one set of equations ties together.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kind {
    Trilogarithm,
    Dilogarithm,
    /// Im Li_2 at a number that is not real.
    Imaginary,
}

fn one_minus(z: &Surd) -> Surd {
    &Surd::from(1) - z
}

/// z, 1 - z and 1 - 1/z, and their inverses.
fn orbit(z: &Surd) -> impl Iterator<Item = Surd> + use<> {
    [z.clone(), one_minus(z), one_minus(&z.recip())].into_iter().flat_map(|w| [w.recip(), w])
}

/// The log of the modulus of a number that is not zero.
fn log_of_size(z: &Surd) -> Formula {
    Formula::log_at(z).or_else(|| Formula::log_at(&z.negated())).unwrap_or_default().real_part()
}

/// The seeds with their orbits, and the simplest products and negatives of those whose 1 - z has no new prime.
pub fn pool(seeds: &[Surd]) -> IndexSet<Surd> {
    let mut pool: IndexSet<Surd> = seeds.iter().chain([&Surd::from(-1)]).flat_map(orbit).collect();
    pool.extend(pool.iter().filter(|z| !z.is_real()).map(Surd::conjugate).collect::<Vec<_>>());
    let primes: BTreeSet<Integer> =
        pool.iter().flat_map(|z| factors(&z.norm().abs())).map(|(p, _)| p).collect();
    let is_smooth =
        |n: &Integer| *primes.iter().fold(n.clone(), |rest, p| rest.remove_factor(p).0).as_abs() == 1;
    let is_exceptional =
        |z: &Surd| *z != 1.into() && is_smooth(one_minus(z).norm().numer()) && is_smooth(z.a.denom());
    for _ in 0..ROUNDS {
        let products = pool.iter().enumerate().flat_map(|(i, x)| pool.iter().take(i + 1).map(move |y| x * y));
        let mut new: Vec<Surd> =
            products.filter(|z| z.size().is_le() && !pool.contains(z) && is_exceptional(z)).collect();
        new.sort_by_cached_key(|z| (height(z), z.clone()));
        let most = pool.len() + 6 * NEW_ORBITS * if seeds.iter().all(Surd::is_real) { 1 } else { 2 };
        for z in new {
            if pool.len() < most {
                pool.extend(orbit(&z).chain(orbit(&z.conjugate()).filter(|_| !z.is_real())));
            }
        }
    }
    pool
}

impl Kind {
    fn order(self) -> u32 {
        if self == Self::Trilogarithm { 3 } else { 2 }
    }

    /// The argument of an atom of this kind.
    pub fn argument(self, atom: &Atom) -> Option<Surd> {
        let Atom::Other(whole) = atom else { return None };
        let call = match (self, whole) {
            (Self::Imaginary, Expr::Call(Func::Im, inner)) => &inner[0],
            (Self::Imaginary, _) => return None,
            _ => whole,
        };
        let Expr::Call(Func::Polylog, arguments) = call else { return None };
        let z = Formula::of_constant(&arguments[1])
            .ok()?
            .as_surd()
            .filter(|_| arguments[0] == Expr::number(self.order()))?;
        self.may_be_printed(&z).then_some(z)
    }

    /// Whether a formula may have this argument.
    pub fn may_be_printed(self, z: &Surd) -> bool {
        match self {
            Self::Imaginary => !z.is_real() && z.b > 0 && z.size().is_le(),
            _ => z.is_real() && z.size().is_lt() && *z != 0.into(),
        }
    }

    fn part(self, value: Formula) -> Formula {
        if self == Self::Imaginary { value.imaginary_part() } else { value }
    }

    pub fn symbol(self, z: &Surd) -> Formula {
        self.part(Formula::at_points(Func::Polylog, &[self.order()], std::slice::from_ref(z)))
    }

    /// The same number, after the equations of one variable.
    pub fn value(self, z: &Surd) -> Formula {
        Formula::polylog_at(self.order(), z, &[]).map_or_else(|| self.symbol(z), |value| self.part(value))
    }

    /// Rogers's L on (0,1), the function D of Bloch and Wigner, or the trilogarithm that is the same at z and 1/z.
    fn modified(self, z: &Surd) -> Formula {
        let log = log_of_size(z);
        match self {
            Self::Dilogarithm => &self.value(z) + &(&log * &log_of_size(&one_minus(z))).scaled((1, 2)),
            Self::Imaginary if z.is_real() => Formula::default(),
            Self::Imaginary => {
                &self.value(z)
                    + &(&log * &Formula::log_at(&one_minus(z)).unwrap_or_default().imaginary_part())
            }
            Self::Trilogarithm if *z == 1.into() => Formula::zeta(3),
            Self::Trilogarithm if z.size().is_gt() => self.modified(&z.recip()),
            Self::Trilogarithm => {
                let lower =
                    &Self::Dilogarithm.value(z) + &(&log * &log_of_size(&one_minus(z))).scaled((1, 3));
                &self.value(z) - &(&log * &lower)
            }
        }
    }

    /// Multiples of the modified function that add up to 0: Abel's five terms, or the nine of Kummer and Spence.
    fn equation(self, x: &Surd, y: &Surd) -> Vec<(i32, Surd)> {
        let (product, p, q) = (x * y, one_minus(x), one_minus(y));
        if self == Self::Trilogarithm {
            let ratio = &q / &p;
            let twice = [
                &(x * &ratio) / y,
                (x * &ratio).negated(),
                (y / &ratio).negated(),
                ratio.clone(),
                x.clone(),
                y.clone(),
            ];
            let once = [&(x * &ratio.pow(2)) / y, product, x / y];
            return once
                .map(|z| (1, z))
                .into_iter()
                .chain(twice.map(|z| (-2, z)))
                .chain([(2, 1.into())])
                .collect();
        }
        let rest = one_minus(&product);
        vec![(1, x.clone()), (1, y.clone()), (-1, &(x * &q) / &rest), (-1, &(y * &p) / &rest), (-1, product)]
    }

    fn equations(self, pool: &IndexSet<Surd>) -> Vec<Vec<(i32, Surd)>> {
        let is_known =
            |z: &Surd| pool.contains(z) || *z == 1.into() || (self == Self::Imaginary && z.is_real());
        let points: Vec<&Surd> =
            pool.iter().filter(|z| self != Self::Dilogarithm || z.is_in_the_unit_interval()).collect();
        let mut all = Vec::new();
        for (i, x) in points.iter().enumerate() {
            all.extend(match self {
                Self::Imaginary => Some(vec![(1, (*x).clone()), (1, one_minus(x))]),
                Self::Trilogarithm => Some(vec![(1, x.pow(2)), (-4, (*x).clone()), (-4, x.negated())]),
                Self::Dilogarithm => None,
            });
            all.extend(
                points[..=i].iter().filter(|y| pool.contains(&(*x * **y))).map(|y| self.equation(x, y)),
            );
        }
        all.retain(|terms| terms.iter().all(|(_, z)| is_known(z)));
        all
    }

    /// Each symbol of this kind that the equations in a pool remove, in the others. The simplest ones stay.
    pub fn solved(self, pool: &IndexSet<Surd>) -> BTreeMap<Atom, Formula> {
        let (mut values, mut arguments) =
            (HashMap::<Surd, Formula>::new(), HashMap::<Atom, Option<Surd>>::new());
        let mut known = BTreeMap::<Atom, Formula>::new();
        for terms in self.equations(pool) {
            let mut value = |z: Surd| values.entry(z).or_insert_with_key(|z| self.modified(z)).clone();
            let zero: Formula = terms.into_iter().map(|(c, z)| value(z).scaled(c)).sum();
            let mut own =
                |atom: &Atom| arguments.entry(atom.clone()).or_insert_with(|| self.argument(atom)).clone();
            let mut leading = |formula: &Formula| -> Vec<(Atom, Surd)> {
                let alone = formula.terms().filter_map(|(monomial, _)| {
                    if let [(atom, 1)] = monomial.powers() { Some(atom) } else { None }
                });
                alone.filter_map(|atom| Some((atom.clone(), own(atom)?))).collect()
            };
            let mut reduced = zero.clone();
            for (atom, _) in leading(&zero) {
                let Some(value) = known.get(&atom) else { continue };
                let c = zero.coefficient(&Monomial::of([atom.clone()])).clone();
                reduced = &reduced + &(value - &atom.into()).scaled(c);
            }
            let Some((pivot, _)) = leading(&reduced).into_iter().max_by_key(|(_, z)| height(z)) else {
                continue;
            };
            let value = &Formula::from(pivot.clone())
                - &reduced.scaled(reduced.coefficient(&Monomial::of([pivot.clone()])).clone().recip());
            for earlier in known.values_mut() {
                *earlier = earlier.substitute(|atom| (*atom == pivot).then(|| value.clone()));
            }
            known.insert(pivot, value);
        }
        known
    }
}
