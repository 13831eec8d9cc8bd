//! The constants to try for a sum with powers, factorials or binomials.

use super::generators::{Generator, Level, products, without_coefficient};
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
    generators: Vec<Generator>,
    multipliers: Vec<Formula>,
}

impl Field {
    fn of(level: Level, weight: u32) -> Self {
        Self { generators: level.generators(weight), multipliers: vec![Formula::constant(1)] }
    }

    /// Adds a multiplier, unless it is rational.
    fn times(mut self, multiplier: Formula) -> Self {
        if multiplier.as_rational().is_none() {
            self.multipliers.push(multiplier);
        }
        self
    }

    /// Adds each constant of this weight that occurs in the formulas.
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

/// Bases to try in turn, the smallest first.
pub fn bases(factor: &Hypergeometric, weight: u32) -> Vec<Vec<Formula>> {
    let weight = weight.min(HEAVIEST);
    if factor.factorials() == -1 && factor.rising.len() == 1 && power_of_half(factor) == 0 {
        // The sum of R(k) x^k/k!.
        let exp = Formula::call(Func::Exp, vec![Expr::number(&factor.ratio)]);
        return vec![vec![Formula::constant(1), exp]];
    }
    let mut bases: Vec<_> = fields(factor, weight).iter().flat_map(|field| bases_in(field, weight)).collect();
    let mut seen = std::collections::HashSet::new();
    bases.retain(|basis| seen.insert(basis.iter().map(Formula::to_expr).collect::<Vec<_>>()));
    bases.retain(|basis| (1..=LARGEST).contains(&basis.len()));
    bases.sort_by_key(Vec::len);
    bases
}

/// The bases of one weight near that of the sum, with each multiplier and with all; and then the largest of mixed
/// weights that fits.
fn bases_in(field: &Field, weight: u32) -> Vec<Vec<Formula>> {
    let alone = |m: &Formula| Field { generators: field.generators.clone(), multipliers: vec![m.clone()] };
    let mut bases = Vec::new();
    for part in field.multipliers.iter().map(alone).chain([field.clone()]) {
        bases.extend((weight.saturating_sub(1)..=weight + 1).map(|own| part.basis(own..=own)));
    }
    let mixed = (0..=weight + 1).map(|last| field.basis(0..=last));
    bases.extend(mixed.take_while(|basis| basis.len() <= LARGEST).last());
    bases
}

/// The power of (1/2)_k, which is that of binomial(2k,k) if nothing else is there.
fn power_of_half(factor: &Hypergeometric) -> i32 {
    factor.rising.get(&(1, 2).into()).copied().unwrap_or(0)
}

fn fields(factor: &Hypergeometric, weight: u32) -> Vec<Field> {
    let (x, half) = (&factor.ratio, power_of_half(factor));
    if factor.factorials() != 0 {
        return Vec::new();
    }
    if factor.rising.is_empty() {
        return geometric(x, weight);
    }
    if factor.rising.len() == 2 && half.abs() == 1 && *x.as_abs() <= 1 {
        return central(x, half, weight);
    }
    if factor.decay() > 0 {
        return like_ramanujan(&factor.decay(), weight);
    }
    [Level::One, Level::Two, Level::Four, Level::Six].map(|level| Field::of(level, weight + 1)).into()
}

/// For x^k alone: the logarithms of x - 1, x and x + 1, and Li_n(x).
fn geometric(x: &Rational, weight: u32) -> Vec<Field> {
    let logs = [-1, 0, 1].map(|n: i32| Formula::log((x.clone() + n).abs()));
    let mut own = Field::of(Level::One, weight).with(1, logs);
    for n in 2..=weight {
        own = own.with(n, Formula::polylog_at(n, &x.into(), &[x.into()]));
    }
    vec![own, Field::of(Level::Four, weight)]
}

/// For x^k times binomial(2k,k)/4^k to the power 1 or -1. Their generating functions are rational in y, where
/// x is 4y/(1+y)^2 or -(1-y)^2/(4y). So y is (1-s)/(1+s) with s^2 = 1 - x, or (s-1)/(1+s) with s^2 = 1 - 1/x.
fn central(x: &Rational, power: i32, weight: u32) -> Vec<Field> {
    let one = Surd::from(1);
    let square = if power > 0 { 1 - x.clone() } else { 1 - x.clone().recip() };
    let s = Surd::sqrt(&square);
    let y = if power > 0 { &(&one - &s) / &(&one + &s) } else { &(&s - &one) / &(&one + &s) };
    let root = without_coefficient(&Formula::sqrt(&s.d.clone().abs().max(1.into()).into()));

    let is_a_fourth_root_of_unity = *x == 1 || s.d == -1 && *x == Rational::from((1, 2));
    if is_a_fourth_root_of_unity {
        return vec![Field::of(Level::Two, weight), Field::of(Level::Four, weight)];
    }
    let is_a_sixth_root_of_unity = s.d == -3 && [(1, 4), (3, 4)].map(Rational::from).contains(x);
    if is_a_sixth_root_of_unity {
        let mut field = Field::of(Level::Six, weight).times(root);
        field.generators.retain(|(generator, _)| *generator != Atom::Log(2).into());
        return vec![field];
    }

    let arguments = [&one + &y, &one.negated() + &y, y.clone(), (x.clone() * 4u32).into()];
    let logs = arguments.iter().filter_map(|z| Formula::log_at(z).or_else(|| Formula::log_at(&z.negated())));
    let few = Field::of(Level::One, weight.min(7)).times(root).with(1, logs);
    let mut more = few.clone();
    for n in 2..=weight.min(4) {
        more = more.with(n, [y.clone(), y.negated()].iter().filter_map(|z| Formula::polylog_at(n, z, &[])));
    }
    vec![few, more]
}

/// For squares and cubes of binomials, as in Ramanujan's series, whose terms fall like k^-`decay`. Their sums have
/// 1/pi, 1/pi^2 or Gamma(1/4)^2/pi^(3/2) in front.
fn like_ramanujan(decay: &Rational, weight: u32) -> Vec<Field> {
    let over_pi = Formula::from(Atom::Pi).inverse();
    let gamma_squared = Formula::gamma(&(1, 4).into()).unwrap_or_default().pow(2);
    let lemniscatic = &gamma_squared * &(&over_pi * &Formula::from(Atom::RootPi).inverse());

    let mut multipliers = vec![over_pi.clone()];
    if *decay > 1 {
        multipliers.push(over_pi.pow(2));
    }
    multipliers.extend([lemniscatic.pow(2), lemniscatic]);
    multipliers.extend([2, 3].map(|n| &over_pi * &Formula::sqrt(&n.into())));

    let mut fields = vec![Field::of(Level::One, weight + 1), Field::of(Level::Two, weight + 1)];
    for multiplier in multipliers {
        fields.push(Field { multipliers: vec![multiplier], ..Field::of(Level::Four, weight + 1) });
    }
    fields
}

/// For a sum with log k. Most need derivatives of zeta, which are not among our constants.
pub fn with_logarithms(weight: u32) -> Vec<Vec<Formula>> {
    let logs = [Atom::Gamma.into(), Formula::call(Func::Log, vec![Atom::Pi.to_expr()])];
    let field = Field::of(Level::Two, weight).with(1, logs);
    (1..=weight.min(3)).map(|last| field.basis(0..=last)).collect()
}

/// For a sum of R(k) x^k zeta(a k + b). Such sums are values and integrals of log Gamma and of log sin, so they have
/// gamma, logarithms, and zeta and beta values over powers of pi.
pub fn with_zeta_values(x: &Rational, weight: u32) -> Vec<Vec<Formula>> {
    let pi = Formula::from(Atom::Pi);
    let mut few = vec![
        Formula::constant(1),
        Atom::Gamma.into(),
        Formula::call(Func::Log, vec![Atom::Pi.to_expr()]),
        pi.clone(),
    ];
    // The terms 1 and 2^-k of zeta bring in the logarithms of 1 - x and 1 + x.
    let numbers = [2.into(), 3.into(), x.clone(), x.clone() - 1u32, x.clone() + 1u32];
    for atom in
        numbers.into_iter().flat_map(|number| Formula::log(number.abs()).atoms().cloned().collect::<Vec<_>>())
    {
        if !few.contains(&atom.clone().into()) {
            few.push(atom.into());
        }
    }
    let mut more = few.clone();
    more.extend([&pi * &Formula::sqrt(&3.into()), &pi * &Formula::sqrt(&2.into()), Atom::Beta(2).into()]);
    more.extend((2..=weight.clamp(4, HEAVIEST)).map(Formula::zeta));
    for n in 2..=7 {
        let value = if n % 2 == 0 { Atom::Beta(n) } else { Atom::Zeta(n) };
        more.push(&Formula::from(value) * &pi.inverse().pow(n - 1));
    }
    more.extend(
        [3, 4].map(|q| Formula::call(Func::Log, vec![Expr::Call(Func::Gamma, vec![Expr::number((1, q))])])),
    );
    vec![few, more]
}
