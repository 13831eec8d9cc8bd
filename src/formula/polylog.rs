//! Logarithms and polylogarithms of quadratic numbers, in few atoms. Every atom is real.

use super::{Atom, Formula, lerch_sum};
use crate::algebra::Surd;
use crate::syntax::{Expr, Func, Trig};
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};
use std::cmp::Ordering;

impl From<&Surd> for Formula {
    fn from(z: &Surd) -> Self {
        &Self::constant(&z.a) + &Self::sqrt(&z.d.clone().into()).scaled(&z.b)
    }
}

/// (p + q sqrt(d))/r.
fn written(z: &Surd) -> Expr {
    let root = [(z.d < 0).then_some(Atom::I), (*z.d.as_abs() > 1).then(|| Atom::Sqrt(z.d.clone().abs()))];
    let root = Formula::term(super::Monomial::of(root.into_iter().flatten()), &z.b);
    (&Formula::constant(&z.a) + &root).to_expr_over_one_denominator()
}

fn one_minus(z: &Surd) -> Surd {
    &Surd::from(1) - z
}

impl Formula {
    /// A function that takes conjugates to conjugates. If a point is not real, the first such is put above the axis.
    pub fn at_points(func: Func, orders: &[u32], points: &[Surd]) -> Self {
        let side = points.iter().find(|z| !z.is_real()).map(|z| z.b.cmp0());
        let point = |z: &Surd| written(&if side == Some(Ordering::Less) { z.conjugate() } else { z.clone() });
        let call = Expr::Call(
            func,
            orders.iter().map(|&n| Expr::number(n)).chain(points.iter().map(point)).collect(),
        );
        let Some(side) = side else { return Atom::Other(call).into() };
        let imaginary = &Self::from(Atom::I) * &Self::call(Func::Im, vec![call.clone()]);
        &Self::call(Func::Re, vec![call]) + &imaginary.scaled(side as i32)
    }

    /// The terms without i, of a formula whose other atoms are real.
    pub fn real_part(&self) -> Self {
        let real = self.terms().filter(|(monomial, _)| !matches!(monomial.powers(), [(Atom::I, _), ..]));
        real.map(|(monomial, c)| (monomial.clone(), c.clone())).collect()
    }

    pub fn imaginary_part(&self) -> Self {
        (self * &Atom::I.into()).real_part().scaled(-1)
    }

    /// The principal logarithm. `None` on its cut.
    pub fn log_at(z: &Surd) -> Option<Self> {
        if !z.is_real() {
            return Some(&Self::log(z.norm()).scaled((1, 2)) + &(&Self::from(Atom::I) * &argument(z)));
        }
        z.sign().is_gt().then(|| real_log(z))
    }

    /// Li_n(z), for n >= 1. `None` on its cut, and at the pole of Li_1.
    /// Up to n = 3, values that the functional equations tie together are written in the `preferred` ones.
    pub fn polylog_at(n: u32, z: &Surd, preferred: &[Surd]) -> Option<Self> {
        let inner = |z: &Surd| Self::polylog_at(n, z, preferred);
        match z.size() {
            _ if n == 1 => Some(Self::log_at(&one_minus(z))?.scaled(-1)),
            _ if *z == 0.into() => Some(Self::default()),
            Ordering::Equal if z.is_real() => Some(if z.a == 1 { Self::zeta(n) } else { at_minus_one(n) }),
            Ordering::Equal if z.order().is_some() => Some(at_a_root_of_unity(n, z)),
            Ordering::Greater => {
                Some(&Self::inversion(n, &Self::log_at(&z.negated())?) - &inner(&z.recip())?.scaled(sign(n)))
            }
            Ordering::Less if z.is_real() && n <= 3 => Some(in_orbit(n, z, preferred)),
            _ => Some(Self::at_points(Func::Polylog, &[n], std::slice::from_ref(z))),
        }
    }

    /// Li_n(z) + (-1)^n Li_n(1/z), given log(-z).
    pub fn inversion(n: u32, log: &Self) -> Self {
        let term =
            |j: u32| (&log.pow(n - j) * &at_minus_one(j)).scaled((2, Integer::factorial(n - j).complete()));
        (0..=n).step_by(2).map(term).sum()
    }
}

fn sign(n: u32) -> i32 {
    if n.is_multiple_of(2) { 1 } else { -1 }
}

/// Li_n(-1), for n other than 1.
fn at_minus_one(n: u32) -> Formula {
    if n == 0 { Formula::constant((-1, 2)) } else { Formula::zeta(n).scaled((Rational::from(2) >> n) - 1u32) }
}

/// Li_n(z) for a z of the order N, as the sum over the classes r modulo N of z^r zeta(n, r/N)/N^n.
fn at_a_root_of_unity(n: u32, z: &Surd) -> Formula {
    let order = z.order().unwrap_or(1);
    let term = |r: u32| &Formula::from(&z.pow(r)) * &lerch_sum(n, &(r, order).into(), false);
    (1..=order).map(term).sum::<Formula>().scaled((1, Integer::from(order).pow(n)))
}

/// The argument of a number that is not real.
fn argument(z: &Surd) -> Formula {
    let pi = |share: Rational| Formula::from(Atom::Pi).scaled(share);
    let acute = match z.a.cmp0() {
        Ordering::Equal => pi((1, 2).into()),
        _ => {
            let square = -(z.b.clone() / &z.a).square() * &z.d;
            let named = [((1, 3), 6), ((1, 1), 4), ((3, 1), 3)]
                .into_iter()
                .find(|(tangent, _)| square == Rational::from(*tangent));
            let arc =
                |square: &Rational| Formula::call(Func::Arc(Trig::Tan), vec![written(&Surd::sqrt(square))]);
            match named {
                Some((_, part)) => pi((1, part).into()),
                None if square > 1 => &pi((1, 2).into()) - &arc(&square.recip()),
                None => arc(&square),
            }
        }
    };
    if z.a < 0 { &pi(1.into()) - &acute } else { acute }.scaled(z.b.cmp0() as i32)
}

/// log |z|, in logarithms of primes, of the fundamental unit, and of p + q sqrt(d) with coprime p and q above 0.
fn real_log(z: &Surd) -> Formula {
    if z.b == 0 || z.a == 0 {
        return Formula::log(z.norm().abs()).scaled((1, 2));
    }
    if z.a.cmp0() != z.b.cmp0() {
        return &Formula::log(z.norm().abs()) - &real_log(&z.conjugate());
    }
    // z^2 is the norm times z over its conjugate, which is often a unit.
    let mut quotient = z / &z.conjugate();
    if let Some(unit) = z.fundamental_unit().filter(|_| (quotient.a.clone() * 2u32).is_integer()) {
        let mut power = 0;
        while quotient.size().is_gt() {
            (quotient, power) = (&quotient / &unit, power + 1);
        }
        let twice =
            &Formula::log(z.norm().abs()) + &Formula::at_points(Func::Log, &[], &[unit]).scaled(power);
        return twice.scaled((1, 2));
    }
    let (p, q) = (z.a.clone() / &z.b).into_numer_denom();
    let content = Formula::log((z.b.clone() / &q).abs());
    &content + &Formula::at_points(Func::Log, &[], &[Surd { a: p.into(), b: q.into(), d: z.d.clone() }])
}

/// Li_2 or Li_3 at one of w, 1 - w and w/(w-1), with w in (0,1/2]. One of them is kept for Li_2, and two for Li_3.
///
/// At the golden section w is the square of the other two, and the duplication formula takes one more away.
fn in_orbit(n: u32, z: &Surd, preferred: &[Surd]) -> Formula {
    let flipped = |z: &Surd| z / &one_minus(z).negated();
    let positive = if z.sign().is_lt() { flipped(z) } else { z.clone() };
    let w = if (&positive - &one_minus(&positive)).sign().is_gt() { one_minus(&positive) } else { positive };
    let (a, b, zeta) = (real_log(&w), real_log(&one_minus(&w)), Formula::zeta(2));
    let (orbit, kept) = ([w.clone(), one_minus(&w), flipped(&w)], |z: &Surd| {
        Formula::at_points(Func::Polylog, &[n], std::slice::from_ref(z))
    });
    let mut ranked = [0, 1, 2];
    ranked.sort_by_key(|&i| !preferred.contains(&orbit[i]));
    let (own, is_half) = (orbit.iter().position(|member| member == z).unwrap_or(0), orbit[0] == orbit[1]);
    let is_golden = orbit[1].pow(2) == w;
    if n == 2 {
        // Li_2 at each is its entry here, plus Li_2(w) at the first and minus it at the others.
        let known = [Formula::default(), &zeta - &(&a * &b), b.pow(2).scaled((-1, 2))];
        let best = ranked[0];
        let at_w = if is_half {
            known[1].scaled((1, 2))
        } else if is_golden {
            (&known[1] + &known[2]).scaled((2, 5))
        } else {
            (&kept(&orbit[best]) - &known[best]).scaled(if best == 0 { 1 } else { -1 })
        };
        return &known[own] + &at_w.scaled(if own == 0 { 1 } else { -1 });
    }
    let total: Formula =
        [Formula::zeta(3), b.pow(3).scaled((1, 6)), &zeta * &b, (&a * &b.pow(2)).scaled((-1, 2))]
            .into_iter()
            .sum();
    match ranked {
        _ if is_half => (&total - &at_minus_one(3)).scaled((1, 2)),
        _ if is_golden && own == 0 => total.scaled((4, 5)),
        _ if is_golden && own == 2 => &total.scaled((1, 5)) - &kept(&orbit[1]),
        _ if is_golden => kept(z),
        [first, second, last] if own == last => &(&total - &kept(&orbit[first])) - &kept(&orbit[second]),
        _ => kept(z),
    }
}
