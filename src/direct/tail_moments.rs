//! The moments of a tail: V(n), the sum over k >= N of P(k) (N/k)^n for a product P of harmonic numbers.
//!
//! All sums with the same P and cutoff share them, whatever their poles. Each then expands only its R(k).

use super::model::Model;
use super::{Cutoff, harmonic, weights};
use crate::base::memo::Memo;
use crate::numeric::{Ball, Mag};
use crate::series::{Product, Term};
use rug::Integer;

/// The moments take half as many products as this counts. A sum that is alone gains nothing by them, so they must be few.
const MOST_PRODUCTS: usize = 600_000;
const MOST_BITS: u32 = 1600;

struct TailMoments {
    /// V(n) in units of 2^-bits. It is 0 where the sum diverges.
    values: Vec<Integer>,
    errors: Vec<Mag>,
    /// Bounds the sum of P(k) f(N/k) for any convergent f of norm 1.
    mass: Mag,
}

impl TailMoments {
    /// With P the sum of h(m,j) u^m log(k/N)^j, V(n) is the sum of h(m,j) W(n+m,j).
    fn new(product: &Product, cutoff: &Cutoff) -> Self {
        let (order, bits, least) = (cutoff.order, i64::from(cutoff.bits), product.least_gap() as usize);
        let weights = weights::cached(cutoff, product.log_power(), product.alternating);
        let (mut values, mut errors) = (vec![Integer::new(); order], vec![Mag::pow2(-bits); order]);
        let mut mass = Mag::ZERO;
        for (j, model) in harmonic::expansion(product, cutoff.end, order, cutoff.bits).iter().enumerate() {
            let largest_weight = weights::largest(cutoff, j);
            let fixed: Vec<(Integer, Mag)> =
                weights[least..].iter().map(|row| row[j].to_fixed(bits)).collect();
            for (m, h) in model.coefficients.iter().enumerate().filter(|(_, h)| **h != 0) {
                let size = Mag::of_integer(h).shift(-bits);
                for n in least..order {
                    match fixed.get(n + m - least) {
                        Some((weight, error)) => {
                            values[n] += h * weight;
                            errors[n] += size * *error;
                        }
                        None => errors[n] += size * largest_weight,
                    }
                }
                mass += size * largest_weight;
            }
            errors.iter_mut().for_each(|error| *error += model.error * largest_weight);
            mass += model.error * largest_weight;
        }
        values.iter_mut().for_each(|value| *value >>= cutoff.bits);
        Self { values, errors, mass }
    }
}

/// Whether the term converges by itself, and its moments are cheap.
pub fn serve(term: &Term, cutoff: &Cutoff) -> bool {
    let products = term.product.log_power().max(1) as usize * cutoff.order.pow(2);
    term.rational.gap() >= term.product.least_gap() && cutoff.bits <= MOST_BITS && products <= MOST_PRODUCTS
}

/// The tail of a term that the moments [`serve`], with its leading coefficient and its sign at N taken as 1.
pub fn normalised_sum(term: &Term, cutoff: &Cutoff) -> Ball {
    static MOMENTS: Memo<(Product, Cutoff), TailMoments> = Memo::new(1024);
    let moments = MOMENTS.get((term.product.clone(), *cutoff), || TailMoments::new(&term.product, cutoff));
    let (gap, bits) = (term.rational.gap() as usize, i64::from(cutoff.bits));
    let mut model = Model::one(cutoff.order - gap, cutoff.bits);
    model.apply(&term.rational, cutoff.end);
    let (mut sum, mut error) = (Integer::new(), model.error * moments.mass);
    for (n, coefficient) in (gap..).zip(&model.coefficients).filter(|(_, c)| **c != 0) {
        sum += coefficient * &moments.values[n];
        error += Mag::of_integer(coefficient).shift(-bits) * moments.errors[n];
    }
    Ball::from_fixed(&sum, 2 * bits, error).with_prec(cutoff.bits + 32)
}
