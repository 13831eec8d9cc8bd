//! The normal form of psi(q,t) at a rational t. `docs/method/residues.md` states the three formulas.

use super::distribution::{reducing_prime, siblings};
use super::normal_form::NormalForm;
use crate::base::memo::Memo;
use crate::formula::{Atom, Formula, Monomial};
use crate::numeric::bernoulli;
use rug::ops::Pow;
use rug::{Complete, Integer, Rational};
use std::sync::Arc;

/// The recurrence is used while steps times weight stay below this; its fractions are about as long.
const LONGEST_SHIFT: u32 = 20_000;
/// Reflection is used up to this denominator. A product of two values has up to its square in terms.
const LARGEST_REFLECTED: u32 = 30;
/// Points that the multiplication formula may visit for one value.
const MOST_POINTS: u32 = 128;

/// The number in (0,1] that differs from `t` by an integer.
pub fn unit_part(t: &Rational) -> Rational {
    t.clone() - t.clone().ceil() + 1u32
}

fn signed_factorial(q: u32) -> Integer {
    Integer::factorial(q).complete() * if q.is_multiple_of(2) { 1 } else { -1 }
}

/// -gamma, or (-1)^(q+1) q! zeta(q+1).
pub fn psi_at_one(q: u32) -> Formula {
    let constant = if q == 0 { Atom::Gamma.into() } else { Formula::zeta(q + 1) };
    constant.scaled(-signed_factorial(q))
}

pub fn normal_form(constant: &Monomial) -> Arc<NormalForm> {
    static PRODUCTS: Memo<Monomial, NormalForm> = Memo::new(1 << 10);
    PRODUCTS.get(constant.clone(), || {
        let factors = constant.powers().iter().flat_map(|(atom, power)| vec![of_atom(atom); *power as usize]);
        factors.fold(NormalForm::from(&Formula::constant(1)), |product, factor| product.times(&factor))
    })
}

fn of_atom(atom: &Atom) -> Arc<NormalForm> {
    static FORMS: Memo<Atom, NormalForm> = Memo::new(1 << 12);
    FORMS.get(atom.clone(), || match atom {
        Atom::Zeta(n) => (&Formula::zeta(*n)).into(),
        Atom::Psi(t, q) => psi(*q, t),
        Atom::Beta(s) => {
            // 4^-s (zeta(s,1/4) - zeta(s,3/4)).
            let (mut form, scale) =
                (NormalForm::default(), Rational::from((1, signed_factorial(s - 1) << (2 * s))));
            form.add_multiple(&-scale.clone(), &psi(s - 1, &(1, 4).into()));
            form.add_multiple(&scale, &psi(s - 1, &(3, 4).into()));
            form
        }
        Atom::Sqrt(n) if *n == 3 => {
            let mut form = NormalForm::default();
            [1, 11].into_iter().for_each(|j| form.add_term(1.into(), &Monomial::default(), (j, 12).into()));
            form
        }
        _ => (&Formula::from(atom.clone())).into(),
    })
}

fn psi(q: u32, t: &Rational) -> NormalForm {
    let x = unit_part(t);
    let (Some(shift), Some(basic)) = (recurrence(q, &x, t), at_basic_points(q, &x)) else {
        return (&Formula::from(Atom::Psi(t.clone(), q))).into();
    };
    let mut form = NormalForm::from(&Formula::constant(shift));
    for (monomial, coefficient) in basic.terms() {
        let reflected = match monomial.powers() {
            [(Atom::Psi(point, _), 1)] => by_reflection(q, point),
            _ => None,
        };
        let whole = || NormalForm::from(&Formula::term(monomial.clone(), 1));
        form.add_multiple(coefficient, &reflected.unwrap_or_else(whole));
    }
    form
}

/// psi(q,t) - psi(q,x), from psi(q,y+1) = psi(q,y) + (-1)^q q! / y^(q+1).
fn recurrence(q: u32, x: &Rational, t: &Rational) -> Option<Rational> {
    let steps = Rational::from(t - x).numer().to_i32()?;
    if steps.unsigned_abs().saturating_mul(q + 1) > LONGEST_SHIFT || (*x == 1 && steps < 0) {
        return None;
    }
    let terms = (steps.min(0)..steps.max(0)).map(|j| Rational::from(x + j).recip().pow(q + 1));
    Some(terms.sum::<Rational>() * signed_factorial(q) * steps.signum())
}

/// psi(q,x) for x in (0,1], in values at basic points. The sum of psi(q, x + j/p) over j < p,
/// all points taken in (0,1], is p^(q+1) psi(q, p x), less p log p if q = 0.
fn at_basic_points(q: u32, x: &Rational) -> Option<Formula> {
    fn reduce(q: u32, x: &Rational, points_left: &mut u32) -> Option<Formula> {
        *points_left = points_left.checked_sub(1)?;
        let x = unit_part(x);
        let Some(p) = reducing_prime(&x) else {
            return Some(if x == 1 { psi_at_one(q) } else { Atom::Psi(x, q).into() });
        };
        let mut parts =
            vec![reduce(q, &Rational::from(&x * p), points_left)?.scaled(Integer::from(p).pow(q + 1))];
        if q == 0 {
            parts.push(Formula::log(p).scaled(-i64::from(p)));
        }
        for sibling in siblings(&x, p) {
            parts.push(reduce(q, &sibling, points_left)?.scaled(-1));
        }
        Some(parts.into_iter().sum())
    }
    reduce(q, x, &mut { MOST_POINTS })
}

/// psi(q,x) as half of psi(q,x) + (-1)^q psi(q,1-x), and half of their difference, which is
/// elementary. For s = q + 1 and x = a/m, Fourier's series of the Bernoulli polynomials gives
/// that difference as (-1)^q (2 pi i)^s m^q / s times the sum of B_s(j/m) exp(-2 pi i j x) over j < m.
fn by_reflection(q: u32, x: &Rational) -> Option<NormalForm> {
    let m = x.denom().to_u32().filter(|&m| m <= LARGEST_REFLECTED)?;
    let (s, sign) = (q + 1, if q.is_multiple_of(2) { 1 } else { -1 });
    let mirrored = at_basic_points(q, &(1 - x.clone()))?.scaled(sign);
    let mut form = NormalForm::from(&(&mirrored + &Atom::Psi(x.clone(), q).into()).scaled((1, 2)));
    let scale = Rational::from((Integer::from(2 * m).pow(q) * sign, s));
    let pi_power = Monomial::of(vec![Atom::Pi; s as usize]);
    // The series of B_1 is zero at its jump.
    for j in u32::from(s == 1)..m {
        let turn = Rational::from((s, 4)) - Rational::from(x * j);
        form.add_term(bernoulli::polynomial(s, &(j, m).into()) * &scale, &pi_power, turn);
    }
    Some(form)
}
