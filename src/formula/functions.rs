//! exp, log and atan of a constant, worked out where it is made of roots, logarithms and multiples of i pi.

use super::{Atom, Formula, Monomial, cos_and_sin};
use crate::algebra::Surd;
use crate::syntax::{Expr, Func, Trig};
use rug::Rational;

/// The logarithm of an atom that is plainly positive.
fn log_of_atom(atom: &Atom) -> Option<Formula> {
    let of_pi = || Formula::call(Func::Log, vec![Atom::Pi.to_expr()]);
    match atom {
        Atom::Sqrt(n) => Some(Formula::log(n).scaled((1, 2))),
        Atom::Pi => Some(of_pi()),
        Atom::RootPi => Some(of_pi().scaled((1, 2))),
        Atom::Inverse(inner) => Some(log_of_atom(inner)?.scaled(-1)),
        Atom::Other(Expr::Call(Func::Exp, x)) => {
            Formula::of_constant(&x[0]).ok().filter(Formula::is_plainly_real)
        }
        Atom::Other(Expr::Pow(base, exponent)) if matches!(**base, Expr::Int(_)) => {
            let [base, exponent] = [base, exponent].map(|part| Formula::of_constant(part).ok());
            Some(base?.logarithm()?.scaled(exponent?.as_rational()?))
        }
        _ => None,
    }
}

/// e to the power `c` times `monomial`.
fn exp_of_term(monomial: &Monomial, c: &Rational) -> Formula {
    let power_of = |base: Expr| Formula::of_constant(&base.raised(Expr::number(c))).ok();
    let known = match monomial.powers() {
        [(Atom::Log(p), 1)] => power_of(Expr::number(*p)),
        [(Atom::Other(Expr::Call(Func::Log, x)), 1)] => power_of(x[0].clone()),
        [(Atom::I, 1), (Atom::Pi, 1)] => {
            let [cos, sin] = cos_and_sin(&Formula::from(Atom::Pi).scaled(c));
            Some(&cos + &(&sin * &Atom::I.into()))
        }
        _ => None,
    };
    known.unwrap_or_else(|| {
        let size = Formula::call(Func::Exp, vec![Formula::term(monomial.clone(), c.clone().abs()).to_expr()]);
        if *c < 0 { size.inverse() } else { size }
    })
}

impl Formula {
    fn is_plainly_real(&self) -> bool {
        self.terms().all(|(monomial, _)| monomial.is_real())
    }

    /// The number a + b sqrt(d) that it is, if it is one.
    pub fn as_surd(&self) -> Option<Surd> {
        let rational = Self::constant(self.coefficient(&Monomial::default()));
        let root = self - &rational;
        let a = Surd::from(rational.as_rational()?);
        let [(monomial, c)] = root.terms().collect::<Vec<_>>()[..] else {
            return root.is_zero().then_some(a);
        };
        if !monomial
            .powers()
            .iter()
            .all(|(atom, power)| matches!(atom, Atom::I | Atom::Sqrt(_)) && *power == 1)
        {
            return None;
        }
        let square = Self::term(monomial.clone(), 1).pow(2);
        Some(&a + &(&Surd::sqrt(square.as_rational()?) * &c.into()))
    }

    /// The product of the atoms of the first term, but for i. If they are common to all terms, the rest is simpler.
    pub fn common_factor(&self) -> Self {
        let first = self.terms().next().map(|(monomial, _)| monomial.powers()).unwrap_or_default();
        let powers = first.iter().filter(|(atom, _)| *atom != Atom::I);
        powers.fold(Self::constant(1), |product, (atom, power)| {
            &product * &Self::from(atom.clone()).pow(*power)
        })
    }

    /// One over it, with no root left below the line. It must not be zero.
    pub fn reciprocal(&self) -> Self {
        let factor = self.common_factor().inverse();
        match (&factor * self).as_surd() {
            Some(rest) => &factor * &(&rest.recip()).into(),
            None => self.inverse(),
        }
    }

    /// The principal logarithm of a quadratic number off the cut, times positive constants.
    pub fn logarithm(&self) -> Option<Self> {
        if let Some(z) = self.as_surd() {
            return Self::log_at(&z);
        }
        let factor = self.common_factor();
        let mut parts = vec![Self::log_at(&(&factor.inverse() * self).as_surd()?)?];
        for (atom, power) in factor.terms().flat_map(|(monomial, _)| monomial.powers()) {
            parts.push(log_of_atom(atom)?.scaled(*power));
        }
        Some(parts.into_iter().sum())
    }

    /// The formula with each of its atoms log(c), exp(c), atan(c) and asin(c) worked out, where that can be done.
    pub fn with_functions_worked_out(&self) -> Self {
        self.substitute(|atom| {
            if let Atom::Inverse(inner) = atom {
                return Some(Self::from((**inner).clone()).with_functions_worked_out())
                    .filter(|c| !c.is_zero())
                    .map(|c| c.reciprocal());
            }
            if let Atom::Other(sum @ Expr::Add(_)) = atom {
                return Self::of_constant(sum).ok();
            }
            let Atom::Other(Expr::Call(func, arguments)) = atom else { return None };
            let c = Self::of_constant(&arguments[0]).ok()?.with_functions_worked_out();
            match func {
                Func::Log => c.logarithm(),
                Func::Exp => Some(c.exponential()),
                Func::Arc(Trig::Tan) => c.as_surd().filter(Surd::is_real).map(|_| c.arctangent()),
                Func::Arc(Trig::Sin) => {
                    let rest = Some(Rational::from(1) - c.pow(2).as_rational()?)
                        .filter(|rest| *rest > 0 && *rest <= 1)?;
                    Some((&c * &Self::sqrt(&rest.recip())).arctangent())
                }
                _ => None,
            }
        })
    }

    pub fn exponential(&self) -> Self {
        self.terms().fold(Self::constant(1), |product, (monomial, c)| &product * &exp_of_term(monomial, c))
    }

    /// The arctangent of a real constant. It is the argument of 1 + i x.
    pub fn arctangent(&self) -> Self {
        let z = (&Self::constant(1) + &(self * &Atom::I.into())).as_surd().filter(|z| z.a == 1);
        match z.and_then(|z| Self::log_at(&z)) {
            Some(log) => log.imaginary_part(),
            None => Self::call(Func::Arc(Trig::Tan), vec![self.to_expr()]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn constant(text: &str) -> Formula {
        Formula::of_constant(&crate::syntax::parse(text).unwrap()).unwrap()
    }

    #[test]
    fn exp_undoes_log() {
        for text in ["12/5", "sqrt(2)*(1+I)/2", "3*pi^2", "I*sqrt(3)", "(1+sqrt(5))/2", "exp(1/2)/7"] {
            assert_eq!(constant(text).logarithm().unwrap().exponential(), constant(text), "{text}");
            assert_eq!(&constant(text) * &constant(text).reciprocal(), Formula::constant(1), "{text}");
        }
        assert!(["-2", "0", "1+pi", "-pi"].iter().all(|text| constant(text).logarithm().is_none()));
    }

    #[test]
    fn known_angles_are_multiples_of_pi() {
        for (x, angle) in [("0", "0"), ("-1", "-pi/4"), ("sqrt(3)", "pi/3"), ("2", "pi/2-atan(1/2)")] {
            assert_eq!(constant(x).arctangent(), constant(angle));
        }
    }
}
