//! The constants to try for a sum with powers, factorials or binomials.

use super::basis::{Level, products};
use crate::algebra::Surd;
use crate::formula::{Atom, Formula};
use crate::series::Hypergeometric;
use crate::syntax::{Expr, Func};
use rug::Rational;

/// The most constants in one search. These sums cost more than plain ones at a high precision.
const LARGEST: usize = 44;
/// The products of generators are listed only up to this weight.
const HEAVIEST: u32 = 8;

/// Products of the generators, each times one of the multipliers.
#[derive(Clone)]
struct Field {
    generators: Vec<(Formula, u32)>,
    multipliers: Vec<Formula>,
}

impl Field {
    fn of(level: Level, weight: u32) -> Self {
        Self { generators: level.generators(weight).0, multipliers: vec![Formula::constant(1)] }
    }

    fn times(mut self, multiplier: Formula) -> Self {
        if multiplier.as_rational().is_none() {
            self.multipliers.push(multiplier);
        }
        self
    }

    fn with(mut self, weight: u32, formulas: impl IntoIterator<Item = Formula>) -> Self {
        for atom in formulas.into_iter().flat_map(|formula| formula.atoms().cloned().collect::<Vec<_>>()) {
            let own = atom.special_weight().unwrap_or(atom.weight().max(1));
            let is_new = self.generators.iter().all(|(known, _)| known.atoms().all(|other| *other != atom));
            if own == weight && is_new && !matches!(atom, Atom::I | Atom::Sqrt(_)) {
                self.generators.push((atom.into(), weight));
            }
        }
        self
    }

    fn basis(&self, weights: impl Iterator<Item = u32>) -> Vec<Formula> {
        let all = weights.flat_map(|weight| products(&self.generators, weight, HEAVIEST));
        all.flat_map(|product| self.multipliers.iter().map(move |m| m * &product)).collect()
    }
}

/// For x^k times binomial(2k,k)/4^k to the power 1 or -1. Their generating functions are rational in y, where
/// x is 4y/(1+y)^2 or -(1-y)^2/(4y).
fn central(x: &Rational, power: i32, weight: u32) -> Vec<Field> {
    let one = Surd::from(1);
    let square = if power > 0 { 1 - x.clone() } else { 1 - x.clone().recip() };
    let s = Surd::sqrt(&square);
    let y = if power > 0 { &(&one - &s) / &(&one + &s) } else { &(&s - &one) / &(&one + &s) };
    let root = Formula::sqrt(&s.d.clone().abs().max(1.into()).into());
    let root = root.terms().map(|(monomial, _)| (monomial.clone(), 1.into())).collect();
    if *x == 1 || s.d == -1 && *x == Rational::from((1, 2)) {
        return vec![Field::of(Level::Two, weight), Field::of(Level::Four, weight)];
    }
    let logs = [one.clone(), one.negated()]
        .map(|unit| &unit + &y)
        .into_iter()
        .chain([y.clone(), (x.clone() * 4u32).into()]);
    let logs: Vec<Formula> =
        logs.filter_map(|z| Formula::log_at(&z).or_else(|| Formula::log_at(&z.negated()))).collect();
    if s.d == -3 && [(1, 4), (3, 4)].map(Rational::from).contains(x) {
        let mut field = Field::of(Level::Six, weight).times(root);
        field.generators.retain(|(generator, _)| *generator != Atom::Log(2).into());
        return vec![field];
    }
    let few = || Field::of(Level::One, weight.min(7)).times(Formula::clone(&root)).with(1, logs.clone());
    let polylogs =
        |n: u32| [y.clone(), y.negated()].into_iter().filter_map(move |z| Formula::polylog_at(n, &z, &[]));
    vec![few(), (2..=weight.min(4)).fold(few(), |field, n| field.with(n, polylogs(n)))]
}

/// Bases to try in turn, the smallest first.
pub fn bases(factor: &Hypergeometric, weight: u32) -> Vec<Vec<Formula>> {
    let (x, weight) = (&factor.ratio, weight.min(HEAVIEST));
    let half = factor.rising.get(&(1, 2).into()).copied().unwrap_or(0);
    let over_pi = Formula::from(Atom::Pi).inverse();
    let levels =
        || [Level::One, Level::Two, Level::Four, Level::Six].map(|level| Field::of(level, weight + 1));
    let fields = match (factor.factorials(), factor.rising.len(), half) {
        (-1, 1, 0) => {
            let exp = |x: Rational| Formula::call(Func::Exp, vec![Expr::number(x)]);
            return vec![vec![Formula::constant(1), exp(x.clone())]];
        }
        (0, 0, _) => {
            let logs = [-1, 0, 1].map(|n: i32| Formula::log((x.clone() + n).abs()));
            let polylogs = |n| Formula::polylog_at(n, &x.into(), &[x.into()]);
            let own = (2..=weight)
                .fold(Field::of(Level::One, weight).with(1, logs), |field, n| field.with(n, polylogs(n)));
            vec![own, Field::of(Level::Four, weight)]
        }
        (0, 2, 1 | -1) if *x.as_abs() <= 1 => central(x, half, weight),
        // Squares and cubes, as in Ramanujan's series.
        (0, _, _) if factor.decay() > 0 => {
            let inverses =
                (1..=factor.decay().ceil().numer().to_u32_wrapping().min(2)).map(|n| over_pi.pow(n));
            let scaled = |multiplier: Formula| Field {
                multipliers: vec![multiplier],
                ..Field::of(Level::Four, weight + 1)
            };
            let quarter = &Formula::gamma(&(1, 4).into()).unwrap_or_default().pow(2)
                * &(&over_pi * &Formula::from(Atom::RootPi).inverse());
            let special = [
                quarter.pow(2),
                quarter,
                &over_pi * &Formula::sqrt(&2.into()),
                &over_pi * &Formula::sqrt(&3.into()),
            ];
            levels().into_iter().take(2).chain(inverses.chain(special).map(scaled)).collect()
        }
        (0, _, _) => levels().into(),
        _ => Vec::new(),
    };
    let mut bases = Vec::new();
    for field in &fields {
        let alone = field
            .multipliers
            .iter()
            .map(|m| Field { generators: field.generators.clone(), multipliers: vec![m.clone()] });
        for part in alone.chain([field.clone()]) {
            bases.extend((weight.saturating_sub(1)..=weight + 1).map(|own| part.basis(own..=own)));
        }
        bases.extend(
            (0..=weight + 1)
                .map(|last| field.basis(0..=last))
                .take_while(|basis| basis.len() <= LARGEST)
                .last(),
        );
    }
    let mut seen = std::collections::HashSet::new();
    bases.retain(|basis| seen.insert(basis.iter().map(Formula::to_expr).collect::<Vec<_>>()));
    bases.retain(|basis| (1..=LARGEST).contains(&basis.len()));
    bases.sort_by_key(Vec::len);
    bases
}

/// For a sum with log k. Most need derivatives of zeta, which are not among our constants.
pub fn with_logarithms(weight: u32) -> Vec<Vec<Formula>> {
    let logs = [Atom::Gamma.into(), Formula::call(Func::Log, vec![Atom::Pi.to_expr()])];
    let field = Field::of(Level::Two, weight).with(1, logs);
    (1..=weight.min(3)).map(|last| field.basis(0..=last)).collect()
}
