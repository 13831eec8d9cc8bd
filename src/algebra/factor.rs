//! Factoring over Q, after Zassenhaus: factor modulo a prime, lift, recombine.

use super::Poly;
use super::modular::{Prime, Residues};
use crate::base::memo::Memo;
use rug::{Integer, Rational};

/// Products of three or more modular factors that are tried before giving up.
const SUBSET_BUDGET: u64 = 2_000_000;

/// The irreducible factors of a primitive square-free polynomial, in printing order.
///
/// Every factor of degree 1 or 2 is found. Recombination is exponential at worst, so past
/// a budget the last factor stays unsplit; a sum over its roots is no less right for that.
pub fn irreducible_factors(f: &Poly) -> Vec<Poly> {
    static FACTORS: Memo<Poly, Vec<Poly>> = Memo::new(4096);
    if f.degree() <= 1 {
        return vec![f.clone()];
    }
    FACTORS.get(f.clone(), || zassenhaus(f)).to_vec()
}

fn zassenhaus(f: &Poly) -> Vec<Poly> {
    let derivative = f.derivative();
    let images = Prime::all().filter_map(|p| {
        let image = p.reduce(f.coefficients());
        let usable = image.len() == f.degree() + 1
            && p.gcd(image.clone(), p.reduce(derivative.coefficients())).len() == 1;
        usable.then(|| (p, p.factors(&image)))
    });
    let mut best: Option<(Prime, Vec<Residues>)> = None;
    for image in images.take(5) {
        let few = image.1.len() <= 12;
        best = best.filter(|best| best.1.len() <= image.1.len()).or(Some(image));
        if few {
            break;
        }
    }
    let Some((p, images)) = best.filter(|best| best.1.len() > 1) else { return vec![f.clone()] };
    let (lifted, modulus) = lift(f, p, &images);
    let mut factors = recombine(f.clone(), lifted, &modulus);
    factors.sort();
    factors
}

fn to_poly(residues: &[u64]) -> Poly {
    Poly::new(residues.iter().map(|&c| c.into()).collect())
}

/// The remainder nearest to zero.
fn balanced(value: Integer, modulus: &Integer) -> Integer {
    value.div_rem_round(modulus.clone()).1
}

fn product<'a>(scale: &Rational, factors: impl Iterator<Item = &'a Poly>, modulus: &Integer) -> Poly {
    factors.fold(Poly::constant(scale), |product, factor| {
        let reduce = |c: &Rational| balanced(c.numer().clone(), modulus).into();
        Poly::new((&product * factor).coefficients().iter().map(reduce).collect())
    })
}

/// Hensel's lifting of the monic factors, to a power of p past Mignotte's bound.
fn lift(f: &Poly, p: Prime, images: &[Residues]) -> (Vec<Poly>, Integer) {
    let whole = p.reduce(f.coefficients());
    let inverse = |g: &Residues| p.inverse_mod(&p.div_rem(&whole, g).0, g);
    let inverses: Vec<Residues> = images.iter().map(inverse).collect();
    let mut lifted: Vec<Poly> = images.iter().map(|g| to_poly(g)).collect();
    let mut modulus = Integer::from(p.0);
    while modulus.significant_bits() < 2 * f.height_bits() + f.degree() as u32 + 16 {
        let next = Integer::from(&modulus * p.0);
        let error = f - &product(f.leading(), lifted.iter(), &next);
        let error = p.reduce(error.scaled(&(1, &modulus).into()).coefficients());
        for ((factor, image), inverse) in lifted.iter_mut().zip(images).zip(&inverses) {
            *factor = &*factor + &to_poly(&p.mul_mod(&error, inverse, image)).scaled(&(&modulus).into());
        }
        modulus = next;
    }
    (lifted, modulus)
}

/// Steps to the next subset of 0..n of the same size; false after the last.
fn advance(subset: &mut [usize], n: usize) -> bool {
    let size = subset.len();
    let Some(i) = (0..size).rfind(|&i| subset[i] + size - i < n) else { return false };
    let first = subset[i] + 1;
    subset[i..].iter_mut().zip(first..).for_each(|(slot, value)| *slot = value);
    true
}

fn recombine(mut rest: Poly, mut lifted: Vec<Poly>, modulus: &Integer) -> Vec<Poly> {
    let (mut factors, mut size, mut tried) = (Vec::new(), 1, 0);
    'sizes: while 2 * size <= lifted.len() {
        let mut subset: Vec<usize> = (0..size).collect();
        let constant = Integer::from(rest.leading().numer() * rest.coefficient(0).numer());
        loop {
            let chosen = || subset.iter().map(|&i| &lifted[i]);
            // The constant term alone rules out nearly every subset.
            let low = chosen().fold(rest.leading().numer().clone(), |low, g| {
                balanced(low * g.coefficient(0).numer(), modulus)
            });
            if constant.is_divisible(&low) {
                let candidate = product(rest.leading(), chosen(), modulus).primitive().1;
                let (quotient, remainder) = rest.div_rem(&candidate);
                if remainder.is_zero() {
                    subset.iter().rev().for_each(|&i| drop(lifted.remove(i)));
                    factors.push(candidate);
                    rest = quotient;
                    continue 'sizes;
                }
                tried += SUBSET_BUDGET / 500;
            }
            tried += 1;
            if size > 2 && tried > SUBSET_BUDGET {
                break 'sizes;
            }
            if !advance(&mut subset, lifted.len()) {
                break;
            }
        }
        size += 1;
    }
    factors.push(rest);
    factors
}

#[cfg(test)]
mod tests {
    use super::*;

    fn poly(coefficients: &[i64]) -> Poly {
        Poly::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    #[test]
    fn products_of_known_irreducibles_come_apart() {
        let cases: [&[&[i64]]; 4] = [
            &[&[2, -2, 1], &[2, 2, 1]],
            &[&[-2, 0, 0, 1], &[1, 1, 0, 1]],
            &[&[0, 1], &[-7, 1000003], &[5, 0, 12], &[1, 0, -10, 0, 1]],
            &[&[576, 0, -960, 0, 352, 0, -40, 0, 1]],
        ];
        for case in cases {
            let factors: Vec<Poly> = case.iter().map(|c| poly(c)).collect();
            let product = factors.iter().fold(poly(&[1]), |a, b| &a * b);
            assert_eq!(irreducible_factors(&product), factors);
        }
    }

    #[test]
    fn one_cyclotomic_factor_for_each_divisor() {
        let f = &poly(&[0, 1]).pow(60) - &poly(&[1]);
        assert_eq!(irreducible_factors(&f).len(), 12);
    }
}
