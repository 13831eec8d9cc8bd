//! Partial fractions: the principal part at each pole, exactly in Q(alpha) (paper, 2.3).

use super::{Poly, RationalFn, irreducible_factors};
use rug::Rational;

/// Q(alpha), where alpha stands for any root of `modulus`. An element is a polynomial in
/// alpha of lower degree, so for a linear modulus it is a constant.
#[derive(Clone, Debug)]
pub struct Field {
    pub modulus: Poly,
}

impl Field {
    pub fn reduce(&self, element: Poly) -> Poly {
        if element.degree() < self.modulus.degree() { element } else { element.div_rem(&self.modulus).1 }
    }

    pub fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        self.reduce(a * b)
    }

    /// The inverse of an element coprime to the modulus, by Euclid's algorithm.
    pub fn inverse(&self, element: &Poly) -> Poly {
        let (mut r0, mut r1) = (self.modulus.clone(), element.clone());
        let (mut s0, mut s1) = (Poly::default(), Poly::constant(1));
        while r1.degree() > 0 {
            let (quotient, rest) = r0.div_rem(&r1);
            let (content, rest) = rest.primitive();
            let next = (&s0 - &(&quotient * &s1)).scaled(&content.recip());
            (r0, r1, s0, s1) = (r1, rest, s1, next);
        }
        s1.scaled(&r1.leading().clone().recip())
    }

    /// The sum of the element over all roots: the sum of the residues of element * q'/q.
    pub fn trace(&self, element: &Poly) -> Rational {
        let numerator = self.mul(element, &self.modulus.derivative());
        Rational::from(numerator.coefficient(self.modulus.degree() - 1) / self.modulus.leading())
    }

    /// The sum of c/(x - alpha)^`power` over all roots. For the power 1 it is (c q' mod q)/q, where q is the
    /// modulus, and each derivative raises the power.
    pub fn fraction(&self, c: &Poly, power: u32) -> RationalFn {
        let mut fraction = RationalFn::quotient(&self.mul(c, &self.modulus.derivative()), &self.modulus);
        for p in 1..power {
            fraction = fraction.derivative().scaled((-1, p));
        }
        fraction
    }

    /// The first Taylor coefficients of `f` at alpha.
    fn taylor(&self, f: &Poly, length: usize) -> Vec<Poly> {
        let mut derivative = f.clone();
        let coefficient = |i: usize| {
            let value = self.reduce(derivative.clone());
            derivative = derivative.derivative().scaled(&(1, i + 1).into());
            value
        };
        (0..length.min(f.degree() + 1)).map(coefficient).collect()
    }

    /// Multiplies a truncated series by `factor^exponent`; `factor` starts with a unit.
    fn apply(&self, series: &mut [Poly], factor: &[Poly], exponent: i32) {
        let inverse = if exponent < 0 { self.inverse(&factor[0]) } else { Poly::default() };
        let carried = |series: &[Poly], i: usize| {
            let products = factor.iter().skip(1).zip(series[..i].iter().rev());
            products.fold(Poly::default(), |sum, (f, s)| &sum + &(f * s))
        };
        for _ in 0..exponent.abs() {
            if exponent > 0 {
                for i in (0..series.len()).rev() {
                    series[i] = self.reduce(&(&series[i] * &factor[0]) + &carried(series, i));
                }
            } else {
                for i in 0..series.len() {
                    series[i] = self.mul(&self.reduce(&series[i] - &carried(series, i)), &inverse);
                }
            }
        }
    }
}

/// The sum over the roots alpha of `coefficients[p - 1] / (x - alpha)^p`.
#[derive(Clone, Debug)]
pub struct PrincipalPart {
    pub field: Field,
    pub coefficients: Vec<Poly>,
}

impl PrincipalPart {
    /// Its term of one power, added over the conjugate poles.
    pub fn fraction(&self, power: u32) -> RationalFn {
        self.field.fraction(&self.coefficients[power as usize - 1], power)
    }

    /// t, if the pole is at the rational point -t.
    pub fn rational_shift(&self) -> Option<Rational> {
        let modulus = &self.field.modulus;
        (modulus.degree() == 1).then(|| modulus.mean_shift())
    }
}

/// One principal part for each irreducible factor of the denominator, in printing order.
pub fn principal_parts(r: &RationalFn) -> Vec<PrincipalPart> {
    let mut parts = Vec::new();
    for (vanishing, multiplicity) in r.side(-1) {
        for modulus in irreducible_factors(vanishing) {
            let (field, length) = (Field { modulus }, multiplicity as usize);
            let mut series = vec![Poly::default(); length];
            series[0] = Poly::constant(r.scale());
            for (factor, exponent) in r.factors() {
                // The factor that vanishes at alpha is divided by x - alpha.
                let skip = usize::from(factor == vanishing);
                field.apply(&mut series, &field.taylor(factor, length + skip)[skip..], *exponent);
            }
            series.reverse();
            parts.push(PrincipalPart { field, coefficients: series });
        }
    }
    parts.sort_by(|a, b| a.field.modulus.cmp(&b.field.modulus));
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_partial_fractions_of_the_papers_example_6() {
        let r = RationalFn::linear_power(2, 1, -3).mul(&RationalFn::linear_power(3, 1, -2));
        let texts = |part: &PrincipalPart| -> Vec<String> {
            part.coefficients.iter().map(|c| c.coefficient(0).to_string()).collect()
        };
        let parts: Vec<_> = principal_parts(&r).iter().map(texts).collect();
        assert_eq!(parts, [vec!["54", "6", "1/2"], vec!["-54", "3"]]);
    }
}
