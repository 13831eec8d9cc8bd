//! Multiple sums as iterated integrals. Nothing here adds the terms of a series.

use crate::algebra::Letter;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::memo::Memo;
use crate::formula::{MultipleSum, unit_part};
use crate::numeric::Ball;
use crate::numeric::iterated::{Edge, Integrand, chain, integral};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// dt/t, which divides the coefficient of t^n by n.
const DIVIDE: Integrand = Integrand::Letter(Letter::Zero);

/// The sum of t^(first + period j) dt/t over j >= 0, perhaps with (-1)^j. It steps from one variable of a sum to the next.
fn advance(first: u32, period: u32, alternating: bool) -> Letter {
    Letter::Cyclotomic { power: first - 1, period, alternating }
}

/// `mzv` or `mhz`. With L the scale of the sum, the power of t is L x.
pub fn sum(sum: &MultipleSum, prec: u32) -> Ball {
    static SUMS: Memo<(MultipleSum, u32), Ball> = Memo::new(1024);
    let value = SUMS.get((sum.clone(), prec), || {
        let (scale, mut forms) = (sum.scale().to_u32_wrapping(), Vec::new());
        let mut factor = Integer::from(scale).pow(sum.weight());
        // The least value of each variable, from the innermost out.
        let mut least = Rational::new();
        for (i, place) in sum.0.iter().enumerate().rev() {
            let step = unit_part(&(place.shift.clone() - &least));
            least += &step;
            if place.barred && least.clone().ceil().numer().is_odd() {
                factor = -factor;
            }
            let bars = sum.0[..=i].iter().filter(|outer| outer.barred).count();
            let letter = advance((step * scale).numer().to_u32_wrapping(), scale, bars % 2 == 1);
            forms.push(match i == 0 && sum.is_regularised() {
                true => Integrand::Difference(letter, advance(scale, scale, false)),
                false => Integrand::Letter(letter),
            });
            forms.extend(vec![DIVIDE; place.exponent as usize - 1]);
        }
        // The innermost terms may be far below 1.
        let lost = factor.significant_bits() + sum.weight() * (sum.0.len() as u32 + 1).ilog2();
        // Sums that ask for the same precision can share series.
        integral(&chain(forms), prec + lost.next_multiple_of(64)).re.mul_integer(&factor)
    });
    (*value).clone()
}

/// M(m,n), the sum of H_k^m / k^n. The m factors of H_k^m are taken in groups that share an index, from
/// the smallest index up. Row j of the graph begins when j factors are taken; its node i takes i more.
pub fn m(m: u32, n: u32, prec: u32) -> Result<Ball> {
    static SUMS: Memo<(u32, u32, u32), Ball> = Memo::new(256);
    limits::check("m in M(m,n)", m, limits::HARMONIC_FACTORS)?;
    let value = SUMS.get((m, n, prec), || {
        let (m, n) = (m as usize, n as usize);
        let node = |j: usize, i: usize| (0..j).map(|row| m - row + n - 1).sum::<usize>() + i;
        let next_index = || Integrand::Letter(advance(1, 1, false));
        let mut edges = Vec::new();
        let mut connect = |from, to, (all, chosen): (usize, usize), form| {
            edges.push(Edge { from, to, weight: Integer::from(all).binomial(chosen as u32), form });
        };
        connect(0, node(0, 1), (0, 0), next_index());
        for j in 0..=m {
            let length = m - j + n - 1;
            (1..length).for_each(|i| connect(node(j, i), node(j, i + 1), (0, 0), DIVIDE));
            (1..=m - j).for_each(|i| connect(node(j, i), node(j + i, 1), (j + i, i), next_index()));
            // The last group shares its index with k.
            connect(node(j, length), node(m + 1, 1), (m, j), DIVIDE);
        }
        integral(&edges, prec).re
    });
    Ok((*value).clone())
}

#[cfg(test)]
mod tests {
    use crate::syntax::parse;
    use crate::value::at_precision;

    #[test]
    fn multiple_sums_match_their_series_and_are_narrow() {
        for (constant, series) in [
            ("mzv(2)", "sum(1/k^2, k=1..infinity)"),
            ("mzv(-1)", "-log(2)"),
            ("mzv(5,3)", "sum(H(k-1,3)/k^5, k=1..infinity)"),
            ("mzv(-5,1)", "sum((-1)^k*H(k-1)/k^5, k=1..infinity)"),
            ("mzv(-1,-1)", "(log(2)^2 - zeta(2))/2"),
            ("mzv(3,1,1)", "2*zeta(5) - zeta(2)*zeta(3)"),
            ("mzv(2,1,1,1,1,1,1,1,1,1,1,1,1,1,1)", "zeta(16)"),
            ("mhz(3,2,1/5,0)", "sum(H(k,2)/(k+1/5)^3, k=0..infinity)"),
            ("mhz(-2,1,3/7,0)", "-sum((-1)^k*H(k)/(k+3/7)^2, k=0..infinity)"),
            ("mhz(2,1,0,1/2)", "sum((2*H(2k)-H(k))/k^2, k=1..infinity)"),
            ("mhz(1,2,1/29,0)", "sum(H(k,2)/(k+1/29) - H(k,2)/(k+1), k=0..infinity)"),
            ("M(1,2)", "2*zeta(3)"),
            ("M(7,3)", "sum(H(k)^7/k^3, k=1..infinity)"),
        ] {
            let [ours, theirs] =
                [constant, series].map(|text| at_precision(&parse(text).unwrap(), 600).unwrap().re);
            assert!(ours.overlaps(&theirs) && ours.accuracy() >= 590, "{constant}: {ours:?}");
        }
    }
}
