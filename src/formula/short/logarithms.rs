//! The relations among logarithms and arctangents of quadratic numbers, by factoring in their field.
//!
//! A prime that splits divides z or its conjugate. If those orders cancel in a product, then it is a unit times a
//! rational number, or its square is. The product itself is then formed, and its logarithm has a normal form.

use crate::algebra::{Combination, Surd};
use crate::formula::elementary::factors;
use crate::formula::{Atom, Formula};
use crate::syntax::{Expr, Func, Trig};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet};

/// The most factors of such a product.
const MOST_FACTORS: u32 = 400;

/// The z of an atom that is log z for a real irrational z, or the argument of z = 1 + i t.
pub fn element(atom: &Atom) -> Option<Surd> {
    let Atom::Other(Expr::Call(func @ (Func::Log | Func::Arc(Trig::Tan)), arguments)) = atom else {
        return None;
    };
    let x = Formula::of_constant(&arguments[0]).ok()?;
    match func {
        Func::Log => x.as_surd().filter(|z| z.d > 0 && z.sign().is_gt()),
        _ => (&Formula::constant(1) + &(&x * &Atom::I.into())).as_surd().filter(|z| z.d < 0 && z.a == 1),
    }
}

/// The bits of its two coordinates.
pub fn height(z: &Surd) -> u32 {
    [&z.a, &z.b].iter().map(|x| x.numer().significant_bits() + x.denom().significant_bits()).sum()
}

/// For each prime p, the order of z less that of its conjugate, at one chosen prime above p.
///
/// With coprime x and y, and w the generator of the ring of integers, x/y modulo p tells which of them divides x + y w.
fn orders(z: &Surd) -> Combination<Integer> {
    let trace = u32::from(z.d.mod_u(4) == 1);
    let (x, y) =
        if trace == 1 { (z.a.clone() - &z.b, z.b.clone() * 2u32) } else { (z.a.clone(), z.b.clone()) };
    let (top, bottom) = (x / &y).into_numer_denom();
    let norm = z.norm() * (Rational::from(&bottom) / y).square();
    let order = |(p, power): (Integer, i32)| {
        let own = (bottom.clone().invert(&p).ok()? * &top).modulo(&p);
        let conjugate = (-own.clone() - trace).modulo(&p);
        Some((p, Rational::from(power * own.cmp(&conjugate) as i32)))
    };
    factors(&norm.abs()).into_iter().filter_map(order).collect()
}

/// The sum of n log z, or of n arg z, as that of the product. Each argument is acute, so a step that crosses the
/// negative axis shows in the sign of the imaginary part.
fn of_the_product(powers: &[(&Surd, i32)]) -> Option<Formula> {
    let (mut product, mut turns) = (Surd::from(1), 0);
    for (z, n) in powers {
        let step = if *n > 0 { (*z).clone() } else { z.recip() };
        for _ in 0..n.abs() {
            let next = &product * &step;
            let is_upward = step.b > 0;
            if (product.b >= 0) == is_upward && (next.b >= 0) != is_upward {
                turns += if is_upward { 1 } else { -1 };
            }
            product = next;
        }
    }
    if powers.iter().all(|(z, _)| z.is_real()) {
        return Formula::log_at(&product);
    }
    let pi = Formula::from(Atom::Pi);
    Some(&Formula::log_at(&product).map_or(pi.clone(), |log| log.imaginary_part()) + &pi.scaled(2 * turns))
}

/// The last atom of a relation, in the others.
fn solved(relation: &Combination<usize>, elements: &[(Surd, &Atom)]) -> Option<Formula> {
    let scale = relation.terms().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
    let exponent =
        |(i, c): (&usize, &Rational)| Some((&elements[*i].0, (c.clone() * &scale).numer().to_i32()?));
    let powers: Vec<(&Surd, i32)> = relation.terms().map(exponent).collect::<Option<_>>()?;
    if powers.iter().map(|(_, n)| u64::from(n.unsigned_abs())).sum::<u64>() > u64::from(MOST_FACTORS) {
        return None;
    }
    let total = of_the_product(&powers)?.scaled((1, scale));
    let others = relation.terms().rev().skip(1).map(|(i, c)| Formula::from(elements[*i].1.clone()).scaled(c));
    let is_a_unit = |atom: &Atom| element(atom).is_none_or(|z| z.is_real() && orders(&z).is_zero());
    let is_known = total.atoms().all(is_a_unit);
    is_known.then(|| &total - &others.sum())
}

impl Formula {
    /// Each logarithm or arctangent that depends on simpler ones is written in those.
    pub fn with_independent_logarithms(&self) -> Self {
        let atoms: BTreeSet<&Atom> = self.atoms().collect();
        let mut elements: Vec<(Surd, &Atom)> =
            atoms.into_iter().filter_map(|atom| Some((element(atom)?, atom))).collect();
        elements.sort_by_key(|(z, _)| height(z));
        // For a field and a prime, some orders that end at that prime, and the product that has them.
        let mut rows = BTreeMap::<(&Integer, Integer), (Combination<Integer>, Combination<usize>)>::new();
        let mut known = BTreeMap::new();
        for (i, (z, atom)) in elements.iter().enumerate() {
            let (mut own, mut product) = (orders(z), Combination::of(i));
            while let Some((p, order)) = own.terms().next_back().map(|(p, order)| (p.clone(), order.clone()))
            {
                let Some((row, its_product)) = rows.get(&(&z.d, p.clone())) else {
                    rows.insert(
                        (&z.d, p),
                        (own.scaled(&order.clone().recip()), product.scaled(&order.recip())),
                    );
                    break;
                };
                own.add_multiple(&-order.clone(), row);
                product.add_multiple(&-order, its_product);
            }
            known.extend(
                own.is_zero().then(|| solved(&product, &elements)).flatten().map(|value| (*atom, value)),
            );
        }
        if known.is_empty() { self.clone() } else { self.substitute(|atom| known.get(atom).cloned()) }
    }
}
