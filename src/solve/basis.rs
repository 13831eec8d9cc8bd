//! The constants to try for a sum that no theorem covers, from its weight and poles.

use super::binomial_basis;
use super::generators::{Level, products};
use crate::algebra::irreducible_factors;
use crate::formula::{Atom, Formula};
use crate::series::{Factor, Hypergeometric, Series, Term};
use rug::Integer;

/// The most constants in one search.
const LARGEST: usize = 64;

/// Searches stop growing at this weight, and leave out the constants of over twice as much.
/// Such zeta values are so near to 1 that a search among them takes minutes.
const HEAVIEST: u32 = 24;

/// No generators are listed for roots of unity of a higher order.
const HIGHEST_LEVEL: f64 = 6.0;

/// A search for a sum with a wave sees few bits, and so can take only few constants.
const HIGHEST_POWER_OF_PI: u32 = 6;

/// More bits than any search sees. It keeps an estimate within a `u32`.
const PAST_ANY_SEARCH: f64 = 1e6;

/// What a search needs to know about a sum.
pub struct Profile {
    level: Level,
    /// The order of the roots of unity that the rational poles, the steps and the sign call for.
    pub period: u32,
    pub weight: u32,
    /// Bits that poles and starts away from 0 can add to the coefficients.
    pub shift_bits: u32,
    /// The first such factor that is more than a sign, and the constant that all terms have.
    hypergeometric: Option<(Hypergeometric, Formula)>,
    has_logarithm: bool,
    has_zeta: bool,
    has_wave: bool,
}

impl Profile {
    /// The bits of a coefficient to expect. Those of H_k^10/k^2, of weight 12, have 40.
    pub fn usual_height(&self) -> u32 {
        14 + 5 * self.weight.min(HEAVIEST) / 2
    }

    /// The number of constants in the largest search, and the bits of their coefficients.
    pub fn usual_search(&self) -> (f64, f64) {
        // So fast do the bases grow with the weight: 48 constants through weight 12 at level 1, and nearly twice
        // as many for each unit of weight at the others.
        let growth: f64 = if self.level == Level::One { 1.38 } else { 1.9 };
        (growth.powi(self.weight as i32).min(LARGEST as f64), self.usual_height().into())
    }

    pub fn of(series: &Series) -> Self {
        let terms = series.summand().terms();
        let with_bodies: Vec<&Term> = terms.iter().flat_map(Term::with_bodies).collect();
        let period = with_bodies.iter().fold(Integer::from(1), |all, term| all.lcm(&period_of(term)));
        let weight = terms.iter().map(Term::weight).max().unwrap_or(0).max(1);
        let has = |test: fn(&Factor) -> bool| terms.iter().any(|term| term.has_factor(test));
        Self {
            level: level_of(&period),
            period: period.to_u32().unwrap_or(u32::MAX),
            weight,
            shift_bits: shift_bits(series, &period, weight),
            hypergeometric: first_hypergeometric(terms).map(|factor| (factor, shared_constant(terms))),
            has_logarithm: has(|factor| matches!(factor, Factor::Log(_))),
            has_wave: has(|factor| matches!(factor, Factor::Wave(_))),
            has_zeta: has(|factor| matches!(factor, Factor::ZetaTail(_))),
        }
    }

    /// Bases to try in turn: the sum's own weight, then all weights up to it.
    pub fn bases(&self) -> Vec<Vec<Formula>> {
        if self.has_wave {
            // Some Fourier series are polynomials in the angle and pi.
            return vec![
                (0..=self.weight.min(HIGHEST_POWER_OF_PI)).map(|n| Formula::from(Atom::Pi).pow(n)).collect(),
            ];
        }
        if self.has_zeta {
            let ratio = self.hypergeometric.as_ref().map_or(1.into(), |(factor, _)| factor.ratio.clone());
            return binomial_basis::with_zeta_values(&ratio, self.weight);
        }
        if let Some((factor, constant)) = &self.hypergeometric {
            let times_constant =
                |basis: Vec<Formula>| basis.iter().map(|element| element * constant).collect();
            return binomial_basis::bases(factor, self.weight).into_iter().map(times_constant).collect();
        }
        if self.has_logarithm {
            return binomial_basis::with_logarithms(self.weight);
        }
        let mut mixed: Vec<Formula> = Vec::new();
        for weight in 0..=self.weight {
            let more = self.constants_of_weight(weight);
            if mixed.len() + more.len() > LARGEST {
                break;
            }
            mixed.extend(more);
        }
        let own =
            if self.weight <= 2 * HEAVIEST { self.constants_of_weight(self.weight) } else { Vec::new() };
        [own, mixed].into_iter().filter(|basis| (1..=LARGEST).contains(&basis.len())).collect()
    }

    fn constants_of_weight(&self, weight: u32) -> Vec<Formula> {
        let all = products(&self.level.generators(self.weight), weight, self.level.complete_through());
        match self.level {
            Level::One => all.into_iter().map(|product| product.in_zeta_values()).collect(),
            _ => all,
        }
    }
}

/// The least common multiple of each a in a pole 1/(a k + b) or in H(a k + b), and twice that with a sign (-1)^k.
fn period_of(term: &Term) -> Integer {
    let mut period = Integer::from(1);
    for factor in term.rational.side(-1).flat_map(|(f, _)| irreducible_factors(f)) {
        if factor.degree() == 1 {
            period.lcm_mut(factor.leading().numer());
        }
    }
    for harmonic in term.product.harmonics.keys() {
        period.lcm_u_mut(harmonic.step);
    }
    if term.product.alternating { period * 2 } else { period }
}

/// The nearest level for which generators are listed.
fn level_of(period: &Integer) -> Level {
    match period.to_u32() {
        Some(1) => Level::One,
        Some(2) => Level::Two,
        _ if period.is_divisible_u(3) => Level::Six,
        _ => Level::Four,
    }
}

/// A pole or a start at the distance d leaves finite sums over n = d `period` terms. Their denominators divide
/// lcm(1..n)^`weight`, and lcm(1..n) has about 1.5 n bits.
fn shift_bits(series: &Series, period: &Integer, weight: u32) -> u32 {
    let distance = series.reach_log2().exp2() + (series.start() - 1).abs() as f64;
    let bits = 1.5 * distance * period.to_f64().min(HIGHEST_LEVEL) * f64::from(weight.min(HEAVIEST));
    bits.min(PAST_ANY_SEARCH) as u32
}

/// The first such factor that is more than a sign.
fn first_hypergeometric(terms: &[Term]) -> Option<Hypergeometric> {
    terms.iter().map(Term::hypergeometric).find(|own| *own.ratio.as_abs() != 1 || !own.rising.is_empty())
}

/// The constant factor of the terms if all have the same, and otherwise 1.
fn shared_constant(terms: &[Term]) -> Formula {
    match terms.first().map(Term::constant) {
        Some(first) if terms.iter().all(|term| term.constant() == first) => first,
        _ => Formula::constant(1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::series;

    #[test]
    fn the_bases_have_the_conjectured_dimensions() {
        let sizes = |text| Profile::of(&series(text)).bases().iter().map(Vec::len).collect::<Vec<_>>();
        assert_eq!(sizes("H(k)^10/k^2"), [12, 48]);
        assert_eq!(sizes("H(k)^2/(2k+1)^3"), [8, 20]);
        assert_eq!(sizes("(-1)^k*H(k)/(2k+1)^2"), [8, 15]);
        assert_eq!(sizes("H(k)^2/(4k+1)^2"), [16, 31]);
    }
}
