//! The constants to try for a sum that no theorem covers, from its weight and poles.

use super::binomial_basis;
use crate::algebra::irreducible_factors;
use crate::formula::{Atom, Formula};
use crate::series::{Factor, Hypergeometric, Series, Term};
use crate::syntax::{Constant, Expr, Func};
use rug::Integer;

/// The most constants in one search.
const LARGEST: usize = 64;

/// Searches stop growing at this weight, and leave out the constants of over twice as much.
/// Such zeta values are so near to 1 that a search among them takes minutes.
const HEAVIEST: u32 = 24;

/// The roots of unity that a sum involves, which decide its constants.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    /// Integer poles: multiple zeta values.
    One,
    /// Alternating sums, H_2k or half-integer poles.
    Two,
    /// Two of those at once, or quarter-integer poles.
    Four,
    /// Thirds and sixths.
    Six,
}

impl Level {
    /// The generators with their weights, and the weight through which all products are tried.
    pub fn generators(self, weight: u32) -> (Vec<(Formula, u32)>, u32) {
        let call = |func, a: u32, b: Expr| Expr::Call(func, vec![Expr::number(a), b]);
        let named = |atom: Atom| (Formula::from(atom.clone()), atom.weight());
        let other = |expr: Expr, weight| (Formula::from(Atom::Other(expr)), weight);
        let half = |n| other(call(Func::Polylog, n, Expr::number((1, 2))), n);
        let diagonal = Expr::Add(vec![Expr::number(1), Expr::Const(Constant::I)]).over(Expr::number(2));
        let imaginary = |n| other(Expr::Call(Func::Im, vec![call(Func::Polylog, n, diagonal.clone())]), n);
        let pi_squared = (Formula::from(Atom::Pi).pow(2), 2);

        let mut list: Vec<_> = (3..=weight).step_by(2).map(|n| named(Atom::Zeta(n))).collect();
        let complete = match self {
            Self::One => {
                let m = |(m, n)| other(call(Func::M, m, Expr::number(n)), m + n);
                list.push(pi_squared);
                list.extend([(2, 6), (2, 8), (3, 8), (2, 10), (4, 8)].map(m));
                12
            }
            Self::Two => {
                list.extend([pi_squared, named(Atom::Log(2))]);
                list.extend((4..=weight.min(7)).map(half));
                7
            }
            Self::Four => {
                list.extend([
                    named(Atom::Pi),
                    named(Atom::Log(2)),
                    half(4),
                    half(5),
                    imaginary(3),
                    imaginary(4),
                    imaginary(5),
                ]);
                list.extend((2..=weight).step_by(2).map(|n| named(Atom::Beta(n))));
                5
            }
            Self::Six => {
                let pi_root_three = &Formula::from(Atom::Pi) * &Atom::Sqrt(3.into()).into();
                list.extend([(pi_root_three, 1), named(Atom::Log(2)), named(Atom::Log(3))]);
                list.extend((1..weight).step_by(2).map(|q| named(Atom::Psi((1, 3).into(), q))));
                3
            }
        };
        (list, complete)
    }
}

/// The products of generators that have exactly this weight. Past the weight `complete`,
/// only those of at most two distinct generators, of which just pi may be repeated.
pub(super) fn products(generators: &[(Formula, u32)], weight: u32, complete: u32) -> Vec<Formula> {
    fn extend(generators: &[(Formula, u32)], weight: u32, room: u32, sparse: bool) -> Vec<Formula> {
        let Some(((generator, own), rest)) = generators.split_first().filter(|_| weight > 0 && room > 0)
        else {
            return if weight == 0 { vec![Formula::constant(1)] } else { Vec::new() };
        };
        let has_pi = generator.terms().any(|(m, _)| m.powers().iter().any(|(atom, _)| *atom == Atom::Pi));
        let most = if sparse && !has_pi { room } else { u32::MAX };
        let with = |power: u32| {
            let used = if has_pi { power.min(1) } else { power };
            let others = extend(rest, weight - power * own, room.saturating_sub(used), sparse);
            others.into_iter().map(move |other| &other * &generator.pow(power))
        };
        (0..=most.min(weight / own)).flat_map(with).collect()
    }
    let sparse = weight > complete;
    let monic =
        |product: Formula| product.terms().map(|(monomial, _)| (monomial.clone(), 1.into())).collect();
    extend(generators, weight, if sparse { 2 } else { u32::MAX }, sparse).into_iter().map(monic).collect()
}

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
}

impl Profile {
    /// The bits of a coefficient to expect. Those of H_k^10/k^2, of weight 12, have 40.
    pub fn usual_height(&self) -> u32 {
        14 + 5 * self.weight.min(HEAVIEST) / 2
    }

    /// The number of constants in the largest search, and the bits of their coefficients.
    pub fn usual_search(&self) -> (f64, f64) {
        let growth: f64 = if self.level == Level::One { 1.38 } else { 1.9 };
        (growth.powi(self.weight as i32).min(LARGEST as f64), self.usual_height().into())
    }

    pub fn of(series: &Series) -> Self {
        let terms = series.summand().terms();
        let mut period = Integer::from(1);
        for term in terms.iter().flat_map(Term::with_bodies) {
            let factors = term.rational.side(-1).flat_map(|(f, _)| irreducible_factors(f));
            let denominators = factors.filter(|f| f.degree() == 1).map(|f| f.leading().numer().clone());
            let steps = term.product.harmonics.keys().map(|h| Integer::from(h.step));
            let own = denominators.chain(steps).fold(Integer::from(1), |a, b| a.lcm(&b));
            period.lcm_mut(&(own << u32::from(term.product.alternating)));
        }
        let level = match period.to_u32() {
            Some(1) => Level::One,
            Some(2) => Level::Two,
            _ if period.is_divisible_u(3) => Level::Six,
            _ => Level::Four,
        };
        let weight = terms.iter().map(Term::weight).max().unwrap_or(0).max(1);
        let hypergeometric = terms
            .iter()
            .map(Term::hypergeometric)
            .find(|own| *own.ratio.as_abs() != 1 || !own.rising.is_empty());
        let shared = terms
            .first()
            .map(Term::constant)
            .filter(|first| terms.iter().all(|term| term.constant() == *first));
        let hypergeometric = hypergeometric.map(|factor| (factor, shared.unwrap_or(Formula::constant(1))));
        let mut factors =
            terms.iter().flat_map(Term::with_bodies).flat_map(|term| term.extra().sums_and_logs.keys());
        let has_logarithm = factors.any(|factor| matches!(factor, Factor::Log(_)));
        // lcm(1..n) has about 1.5 n bits, and it enters once for each unit of weight.
        let distance = series.reach_log2().exp2() + (series.start() - 1).abs() as f64;
        let shift_bits =
            (1.5 * distance * period.to_f64().min(6.0) * f64::from(weight.min(HEAVIEST))).min(1e6) as u32;
        Self {
            level,
            period: period.to_u32().unwrap_or(u32::MAX),
            weight,
            shift_bits,
            hypergeometric,
            has_logarithm,
        }
    }

    /// Bases to try in turn: the sum's own weight, then all weights up to it.
    pub fn bases(&self) -> Vec<Vec<Formula>> {
        if let Some((factor, constant)) = &self.hypergeometric {
            let times_constant =
                |basis: Vec<Formula>| basis.iter().map(|element| element * constant).collect();
            return binomial_basis::bases(factor, self.weight).into_iter().map(times_constant).collect();
        }
        if self.has_logarithm {
            return binomial_basis::with_logarithms(self.weight);
        }
        let (generators, complete) = self.level.generators(self.weight);
        let of_weight = |weight| {
            let all = products(&generators, weight, complete).into_iter();
            all.map(|product| if self.level == Level::One { product.in_zeta_values() } else { product })
                .collect::<Vec<_>>()
        };
        let mut mixed: Vec<Formula> = Vec::new();
        for more in (0..=self.weight).map(of_weight) {
            if mixed.len() + more.len() > LARGEST {
                break;
            }
            mixed.extend(more);
        }
        let own = if self.weight <= 2 * HEAVIEST { of_weight(self.weight) } else { Vec::new() };
        [own, mixed].into_iter().filter(|basis| (1..=LARGEST).contains(&basis.len())).collect()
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
