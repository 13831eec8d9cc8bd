//! Logarithms, roots, quotients and Gamma values of rational numbers, each in one normal form.

use super::{Atom, Formula, unit_part};
use crate::base::error::{Error, Result};
use crate::syntax::{Expr, Func, progression};
use rug::{Integer, Rational};

/// Primes are sought below this. What is left counts as one.
const LARGEST_PRIME: u32 = 1 << 16;

/// The prime factors of a positive number, with their powers.
pub(super) fn factors(x: &Rational) -> Vec<(Integer, i32)> {
    let mut found = Vec::new();
    for (mut rest, sign) in [(x.numer().clone(), 1), (x.denom().clone(), -1)] {
        for p in 2..LARGEST_PRIME {
            if rest < p * p {
                break;
            }
            if rest.is_divisible_u(p) {
                found.push((p.into(), sign * rest.remove_factor_mut(&p.into()) as i32));
            }
        }
        found.extend((rest > 1).then_some((rest, sign)));
    }
    found
}

impl Formula {
    /// A call that stays as it is.
    pub fn call(func: Func, arguments: Vec<Expr>) -> Self {
        Atom::Other(Expr::Call(func, arguments)).into()
    }

    /// The logarithm of a positive number, in those of primes.
    pub fn log(x: impl Into<Rational>) -> Self {
        let log = |p: Integer| {
            p.to_u32().map_or_else(|| Self::call(Func::Log, vec![Expr::Int(p)]), |p| Atom::Log(p).into())
        };
        factors(&x.into()).into_iter().map(|(p, power)| log(p).scaled(power)).sum()
    }

    /// The principal root, in those of primes.
    pub fn sqrt(x: &Rational) -> Self {
        let mut root = if *x < 0 { Atom::I.into() } else { Self::constant(u32::from(*x != 0)) };
        for (p, power) in factors(&x.clone().abs()) {
            let one = if p.is_perfect_square() { Self::constant(p.sqrt()) } else { Atom::Sqrt(p).into() };
            root = &root * &if power < 0 { one.inverse() } else { one }.pow(power.unsigned_abs());
        }
        root
    }

    /// One over a formula that is not zero.
    pub fn inverse(&self) -> Self {
        let over = |atom: Atom| Self::from(Atom::Inverse(atom.into()));
        let [(monomial, c)] = self.terms().collect::<Vec<_>>()[..] else {
            return over(Atom::Other(self.to_expr()));
        };
        let inverse = |atom: &Atom| match atom {
            Atom::I => Self::from(Atom::I).scaled(-1),
            Atom::Sqrt(n) => Self::from(atom.clone()).scaled((1, n)),
            Atom::RootPi => &Self::from(Atom::RootPi) * &over(Atom::Pi),
            Atom::Inverse(inner) => (**inner).clone().into(),
            _ => over(atom.clone()),
        };
        let powers = monomial.powers().iter().map(|(atom, power)| inverse(atom).pow(*power));
        powers.fold(Self::constant(c.clone().recip()), |product, power| &product * &power)
    }

    /// Gamma(x). The recurrence moves x into (0,1], and reflection takes 2/3, 3/4 and 5/6 to 1 - x.
    pub fn gamma(x: &Rational) -> Result<Self> {
        if x.is_integer() && *x <= 0 {
            return Err(Error::Undefined(format!("Gamma has a pole at {x}")));
        }
        let unit = unit_part(x);
        let steps = Rational::from(x - &unit).numer().as_abs().to_u32().unwrap_or(u32::MAX);
        let factor = if *x > 0 { progression(&unit, 1, steps)? } else { progression(x, 1, steps)?.recip() };
        let kept = |x: Rational| Self::call(Func::Gamma, vec![Expr::number(x)]);
        let reflected = |sine_squared: (u32, u32)| {
            &Self::from(Atom::Pi) * &(&Self::sqrt(&sine_squared.into()) * &kept(1 - unit.clone())).inverse()
        };
        let value = match (unit.numer().to_u32(), unit.denom().to_u32()) {
            (_, Some(1)) => Self::constant(1),
            (_, Some(2)) => Atom::RootPi.into(),
            (Some(2), Some(3)) => reflected((3, 4)),
            (Some(3), Some(4)) => reflected((1, 2)),
            (Some(5), Some(6)) => reflected((1, 4)),
            _ => kept(unit.clone()),
        };
        Ok(value.scaled(factor))
    }
}
