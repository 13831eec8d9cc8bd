//! Choosing the arguments of the dilogarithms and trilogarithms in a formula, so that it has as few as can be.
//!
//! Modulo the equations, each polylogarithm is a vector in a few independent ones. A search finds the smallest sets of
//! vectors that span those of the formula, and exact algebra then writes the formula in each.

use super::equations::{Kind, pool};
use super::logarithms::height;
use crate::algebra::{Combination, Surd, in_one_field};
use crate::base::memo::Memo;
use crate::formula::{Atom, Formula, Monomial};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

/// The search takes at most so many of so many arguments, and stops at so many sets.
const MOST_CHOSEN: usize = 4;
const MOST_CANDIDATES: usize = 32;
const MOST_SETS: usize = 12;
/// The work on a pool grows with the square of these.
const MOST_SEEDS: usize = 12;
const TALLEST_SEED: u32 = 40;

/// Coefficients of the independent polylogarithms, by their numbers.
type Vector = Combination<usize>;

/// The polylogarithms of one kind at the numbers of a pool.
struct Space {
    kind: Kind,
    solved: BTreeMap<Atom, Formula>,
    independent: Vec<Atom>,
    /// Each symbol that may be printed, and its value in the independent ones. The seeds come first.
    candidates: Vec<(Formula, Formula)>,
}

/// The vector less the multiple of `other` that clears the last coordinate of that.
fn modulo(vector: &Vector, other: &Vector) -> Vector {
    let mut rest = vector.clone();
    if let Some((last, pivot)) = other.terms().next_back()
        && let Some((_, c)) = vector.terms().find(|(own, _)| *own == last)
    {
        rest.add_multiple(&-Rational::from(c / pivot), other);
    }
    rest
}

/// Adds the sets of `count` more vectors that span the targets. All are taken modulo those that are `chosen`.
fn search(
    vectors: &[(usize, Vector)],
    targets: &[Vector],
    count: usize,
    chosen: &[usize],
    found: &mut Vec<Vec<usize>>,
) {
    if targets.iter().all(Vector::is_zero) {
        return found.push(chosen.to_vec());
    }
    for (at, (number, vector)) in
        vectors.iter().enumerate().filter(|(_, (_, vector))| count > 0 && !vector.is_zero())
    {
        if found.len() < MOST_SETS {
            let later = if count > 1 { &vectors[at + 1..] } else { &[] };
            let later: Vec<_> = later.iter().map(|(own, other)| (*own, modulo(other, vector))).collect();
            let targets: Vec<Vector> = targets.iter().map(|target| modulo(target, vector)).collect();
            search(&later, &targets, count - 1, &[chosen, &[*number]].concat(), found);
        }
    }
}

impl Space {
    fn new(kind: Kind, seeds: &[Surd]) -> Self {
        let pool = pool(seeds);
        let mut space =
            Self { kind, solved: kind.solved(&pool), independent: Vec::new(), candidates: Vec::new() };
        let mut points: Vec<&Surd> = pool.iter().filter(|z| kind.may_be_printed(z)).collect();
        points.sort_by_key(|z| (!seeds.contains(z), height(z)));
        space.candidates =
            points.into_iter().map(|z| (kind.symbol(z), space.reduced(&kind.symbol(z)))).collect();
        let atoms: BTreeSet<&Atom> = space.candidates.iter().flat_map(|(_, value)| value.atoms()).collect();
        space.independent = atoms.into_iter().filter(|atom| kind.argument(atom).is_some()).cloned().collect();
        space.candidates.truncate(MOST_CANDIDATES);
        space
    }

    /// The formula in the independent polylogarithms.
    fn reduced(&self, formula: &Formula) -> Formula {
        let by_orbits = formula.substitute(|atom| Some(self.kind.value(&self.kind.argument(atom)?)));
        by_orbits.substitute(|atom| self.solved.get(atom).cloned())
    }

    /// For each cofactor of the independent polylogarithms, its vector.
    fn vectors(&self, formula: &Formula) -> Vec<Vector> {
        let mut by_cofactor = BTreeMap::<Vec<&(Atom, u32)>, Vec<(usize, Rational)>>::new();
        for (monomial, c) in formula.terms() {
            for (number, own) in self
                .independent
                .iter()
                .enumerate()
                .filter(|(_, own)| monomial.powers().iter().any(|(atom, _)| atom == *own))
            {
                let cofactor = monomial.powers().iter().filter(|(atom, _)| atom != own).collect();
                by_cofactor.entry(cofactor).or_default().push((number, c.clone()));
            }
        }
        by_cofactor.into_values().map(Vector::from_iter).collect()
    }

    /// Each chosen symbol takes the place of one independent polylogarithm that is not itself chosen.
    fn exchanged(&self, formula: &Formula, chosen: &[usize]) -> Formula {
        let is_chosen =
            |atom: &Atom| chosen.iter().any(|&i| self.candidates[i].0.atoms().any(|own| own == atom));
        let mut formula = formula.clone();
        let mut zeros: Vec<Formula> =
            chosen.iter().map(|&i| &self.candidates[i].1 - &self.candidates[i].0).collect();
        while let Some(zero) = zeros.pop() {
            let coefficient = |atom: &Atom| zero.coefficient(&Monomial::of([atom.clone()])).clone();
            let Some(pivot) = self.independent.iter().find(|atom| !is_chosen(atom) && coefficient(atom) != 0)
            else {
                continue;
            };
            let value = &Formula::from(pivot.clone()) - &zero.scaled(coefficient(pivot).recip());
            for each in zeros.iter_mut().chain([&mut formula]) {
                *each = each.substitute(|atom| (atom == pivot).then(|| value.clone()));
            }
        }
        formula
    }

    /// The formula in each smallest set of polylogarithms, or else in the independent ones.
    fn choices(&self, formula: &Formula) -> Vec<Formula> {
        let formula = self.reduced(formula).with_independent_logarithms();
        let vectors: Vec<(usize, Vector)> = self
            .candidates
            .iter()
            .map(|(_, value)| self.vectors(value).pop().unwrap_or_default())
            .enumerate()
            .collect();
        let (targets, mut sets) = (self.vectors(&formula), Vec::new());
        for count in 0..=MOST_CHOSEN {
            search(&vectors, &targets, count, &[], &mut sets);
            if !sets.is_empty() {
                return sets
                    .iter()
                    .map(|set| self.exchanged(&formula, set).with_independent_logarithms())
                    .collect();
            }
        }
        vec![formula]
    }
}

/// The arguments of these kinds in a formula, as far as they lie in one field.
fn seeds(formula: &Formula, kinds: &[Kind]) -> Vec<Surd> {
    let (atoms, mut seeds): (BTreeSet<&Atom>, Vec<Surd>) = (formula.atoms().collect(), Vec::new());
    for z in atoms.into_iter().flat_map(|atom| kinds.iter().filter_map(|kind| kind.argument(atom))) {
        if in_one_field(seeds.iter().chain([&z])) && height(&z) <= TALLEST_SEED {
            seeds.push(z);
        }
    }
    seeds
}

/// Forms of the formula with few polylogarithms. There are none unless it has at least two.
pub fn choices(formula: &Formula) -> Vec<Formula> {
    static SPACES: Memo<(Kind, Vec<Surd>), Space> = Memo::new(64);
    let mut forms = vec![formula.clone()];
    for kinds in [&[Kind::Trilogarithm, Kind::Dilogarithm][..], &[Kind::Imaginary]] {
        let mut seeds = seeds(formula, kinds);
        let count = seeds.len();
        seeds.sort();
        seeds.dedup();
        for &kind in kinds.iter().filter(|_| count >= 2 && seeds.len() <= MOST_SEEDS) {
            if forms.iter().flat_map(Formula::atoms).any(|atom| kind.argument(atom).is_some()) {
                let space = SPACES.get((kind, seeds.clone()), || Space::new(kind, &seeds));
                forms = forms.iter().take(MOST_SETS).flat_map(|form| space.choices(form)).collect();
            }
        }
    }
    forms.retain(|form| form != formula);
    forms
}
