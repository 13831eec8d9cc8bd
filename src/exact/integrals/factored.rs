//! A function without integrals as a product of powers of linear factors, which gives its logarithm and its roots.

use super::ring::{Function, Radical, Shape, least_polynomial};
use super::snag::{Snag, Trial, not_quadratic, snag};
use crate::algebra::{Letter, Poly, RationalFn, Surd, in_one_field, irreducible_factors};
use crate::formula::Formula;
use rug::Rational;
use std::collections::BTreeMap;

/// The highest power of one linear factor.
const HIGHEST_POWER: u32 = 400;

/// `scale` times the product of l_a^e, where l_a is 1 - y/a, or y if a is 0.
#[derive(Clone)]
pub struct Factored {
    pub scale: Formula,
    pub powers: BTreeMap<Surd, Rational>,
}

/// A function as `factor` times `radical` times A + sqrt(d) B, for rational functions A and B over Q.
struct Quadratic {
    factor: Formula,
    radical: Radical,
    parts: [RationalFn; 2],
    /// sqrt(d), or 0.
    root: Surd,
}

/// The value of a polynomial.
pub fn value_at(poly: &Poly, a: &Surd) -> Surd {
    poly.coefficients().iter().rev().fold(Surd::from(0), |sum, c| &(&sum * a) + &c.into())
}

/// The roots of a square-free polynomial.
pub fn roots(f: &Poly) -> Trial<Vec<Surd>> {
    let each =
        irreducible_factors(f).into_iter().map(|factor| Surd::roots(&factor).ok_or_else(not_quadratic));
    Ok(each.collect::<Trial<Vec<_>>>()?.concat())
}

/// The coefficient of the lowest power of y.
fn lowest_coefficient(r: &RationalFn) -> Rational {
    let at_zero = |(f, e): &(Poly, i32)| rug::ops::Pow::pow(f.coefficient(0).clone(), *e);
    r.factors().iter().filter(|(f, _)| *f.coefficient(0) != 0).map(at_zero).product::<Rational>() * r.scale()
}

fn order_at_zero(r: &RationalFn) -> i32 {
    r.factors().iter().filter(|(f, _)| *f.coefficient(0) == 0).map(|(_, e)| e).sum()
}

impl Quadratic {
    fn of(function: &Function) -> Trial<Self> {
        let (first, _) =
            function.terms().next().ok_or_else(|| snag("it divides by zero, or takes its logarithm"))?;
        if function.weight() > 0 {
            return Err(snag("a logarithm or the like stands in a denominator, or inside another function"));
        }
        if let Some(radical) =
            function.radical().filter(|_| function.keys().any(|shape| shape.radical != first.radical))
        {
            return Err(Snag::Radical(radical.clone()));
        }
        let factor = Formula::term(first.constant.clone(), 1);
        let (inverse, mut parts, mut root) = (factor.inverse(), <[RationalFn; 2]>::default(), Surd::from(0));
        for (shape, r) in function.terms() {
            let c =
                (&inverse * &Formula::term(shape.constant.clone(), 1)).as_surd().ok_or_else(not_quadratic)?;
            if c.b == 0 {
                parts[0] = r.clone().scaled(c.a);
            } else if root == 0.into() {
                (parts[1], root) = (r.clone(), c);
            } else {
                return Err(not_quadratic());
            }
        }
        Ok(Self { factor, radical: first.radical.clone(), parts, root })
    }

    /// A^2 - d B^2.
    fn norm(&self) -> RationalFn {
        let [a, b] = self.parts.clone().map(|part| part.pow(2));
        RationalFn::sum(vec![a, b.scaled(self.root.norm())])
    }

    /// The order of the zero of P + sqrt(d) Q at a point.
    fn order_at(&self, mut polynomials: [Poly; 2], a: &Surd) -> u32 {
        // A point of another field is a zero only of a factor that P and Q have in common.
        let vanishes = |[p, q]: &[Poly; 2]| match in_one_field([a, &self.root]) {
            true => &value_at(p, a) + &(&value_at(q, a) * &self.root) == 0.into(),
            false => [p, q].iter().all(|f| value_at(f, a) == 0.into()),
        };
        let mut order = 0;
        while vanishes(&polynomials) {
            (polynomials, order) = (polynomials.map(|f| f.derivative()), order + 1);
        }
        order
    }

    /// Over the common denominator, A + sqrt(d) B is P + sqrt(d) Q. Its zeros are among those of its norm.
    fn factored(self) -> Trial<Factored> {
        let mut powers = self.radical.clone();
        let common = if self.parts[1].is_zero() {
            self.parts[0].clone()
        } else {
            RationalFn::common_denominator(&self.parts)
        };
        for (f, e) in common.factors() {
            roots(f)?.into_iter().for_each(|a| *powers.entry(a).or_default() += *e);
        }
        let numerators = self.parts.clone().map(|part| part.mul(&common.clone().pow(-1)));
        let polynomials = numerators.clone().map(|r| r.expanded_side(1).scaled(r.scale()));
        let norm = self.norm().mul(&common.clone().pow(-2));
        let mut degree = 0;
        for (f, _) in norm.factors() {
            for a in roots(f)? {
                let order = self.order_at(polynomials.clone(), &a);
                degree += order as usize;
                *powers.entry(a).or_default() += order;
            }
        }
        if 2 * degree != norm.side_degree(1) {
            return Err(not_quadratic());
        }
        powers.retain(|_, e| *e != 0);
        let lowest = (order_at_zero(&norm) / 2) as usize;
        let [p, q] = polynomials.map(|f| Surd::from(f.coefficient(lowest)));
        let scale = &self.factor * &Formula::from(&(&p + &(&q * &self.root)));
        Ok(Factored { scale: scale.scaled(lowest_coefficient(&common)), powers })
    }
}

impl Function {
    /// The same function. It is a snag if it has a radical.
    pub fn without_a_radical(self) -> Trial<Self> {
        match self.radical() {
            Some(radical) => Err(Snag::Radical(radical.clone())),
            None => Ok(self),
        }
    }

    /// It must have no integrals, and one radical.
    pub fn factored(&self) -> Trial<Factored> {
        Quadratic::of(self)?.factored()
    }

    /// One over A + sqrt(d) B is its conjugate over its norm.
    pub fn inverse(&self) -> Trial<Self> {
        let own = Quadratic::of(self)?;
        let [a, b] = own.parts.clone().map(Self::from);
        let rational = match b.is_zero() {
            true => own.parts[0].clone().pow(-1).into(),
            false => a.minus(&b.times_constant(&(&own.root).into())).times_rational(&own.norm().pow(-1)),
        };
        let powers = own.radical.into_iter().map(|(point, e)| (point, -e)).collect();
        Ok(rational.times(&Factored { scale: own.factor.inverse(), powers }.to_function()?))
    }
}

impl Factored {
    /// The principal logarithm of the scale.
    fn log_of_scale(&self) -> Trial<Formula> {
        self.scale
            .logarithm()
            .ok_or_else(|| snag("it takes a root or a logarithm of a constant that has no normal form"))
    }

    /// The logarithm that is the principal one near y = 0. That of l_a is G(a).
    pub fn log(&self) -> Trial<Function> {
        let letters =
            self.powers.iter().map(|(a, e)| Function::of_word(vec![Letter::at(a.clone())]).scaled(e));
        Ok(letters.chain([(&self.log_of_scale()?).into()]).sum())
    }

    /// The power that goes with that logarithm.
    pub fn pow(&self, n: &Rational) -> Trial<Self> {
        let powers = self.powers.iter().map(|(a, e)| (a.clone(), e.clone() * n)).collect();
        let scale =
            match self.scale.as_rational().filter(|c| **c > 0 && *n.denom() == 2 && *n.numer().as_abs() == 1)
            {
                Some(c) => Formula::sqrt(&if *n > 0 { c.clone() } else { c.clone().recip() }),
                None => self.log_of_scale()?.scaled(n).exponential(),
            };
        Ok(Self { scale, powers })
    }

    /// The same with the scale 1.
    pub fn normalised(self) -> Self {
        Self { scale: Formula::constant(1), ..self }
    }

    /// Of two conjugate factors, as many as there can be are multiplied first, since their product is rational.
    pub fn to_function(&self) -> Trial<Function> {
        let floor = |a: &Surd| self.powers.get(a).map_or(Rational::new(), |e| e.clone().floor());
        let mut points: Vec<Surd> = self.powers.keys().flat_map(|a| [a.clone(), a.conjugate()]).collect();
        points.sort();
        points.dedup();
        let (mut product, mut radical) = (Function::from(&self.scale), Radical::new());
        for a in points {
            let (own, other) = (floor(&a), floor(&a.conjugate()));
            if *own.as_abs() > HIGHEST_POWER {
                return Err(snag(format!("it has a power above {HIGHEST_POWER}")));
            }
            if a.b >= 0 {
                let f = least_polynomial(&a);
                let norm = if a == 0.into() { f } else { f.scaled(&f.coefficient(0).clone().recip()) };
                let common = own.clone().min(other.clone()).numer().to_i32_wrapping();
                product = product.times_rational(&RationalFn::from(&norm).pow(common));
            }
            for _ in 0..(own - other).numer().to_i32_wrapping() {
                product = product.times(&Function::line(&a));
            }
            radical.extend(
                self.powers.get(&a).filter(|e| !e.is_integer()).map(|e| (a.clone(), e.clone().rem_floor())),
            );
        }
        let shape = Shape::default().with_radical(radical);
        Ok(product.times(&Function::term(shape, Rational::from(1).into())))
    }
}
