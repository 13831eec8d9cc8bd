//! Substitutions x = f(y) that take a range to y in (0,1), and that may bring the integrand into the ring.
//!
//! The first is chosen by the functions in the integrand. If a radical is left, a further one makes it rational.

use super::reading::Y;
use super::ring::Radical;
use crate::algebra::Surd;
use crate::formula::{Atom, Formula, Monomial, cos_and_sin, slope};
use crate::syntax::{Definite, Expr, Func, Trig};
use rug::{Integer, Rational};

/// The most right angles that a range may have.
const MOST_QUADRANTS: i64 = 16;

/// The pieces of a range, each as x in terms of y.
pub type Pieces = Vec<Expr>;

pub fn y() -> Expr {
    Expr::var(Y)
}

fn call(func: Func, x: Expr) -> Expr {
    Expr::Call(func, vec![x])
}

/// A variable that runs from `a` to `b`. At one end, `None` stands for infinity.
pub fn segment(a: Option<&Formula>, b: Option<&Formula>) -> Expr {
    let (rest, from) =
        (Expr::number(1).minus(y()), |a: &Formula, way: Expr| Expr::Add(vec![a.to_expr(), way]));
    match (a, b) {
        (Some(a), Some(b)) => from(a, (b - a).to_expr().times(y())),
        (Some(a), None) => from(a, y().over(rest)),
        (None, b) => from(b.unwrap_or(&Formula::default()), rest.over(y())),
    }
}

/// The ends of a part of the range. Without a first it begins at minus infinity.
type Ends = [Option<Formula>; 2];

/// The range, or its two halves if it has no finite end.
fn parts_of(integral: &Definite) -> Option<Vec<Ends>> {
    let exact = |limit: &Option<Expr>| {
        limit.as_ref().map(|limit| Formula::of_constant(limit).map(|c| c.with_functions_worked_out()))
    };
    Some(match [exact(&integral.lower).transpose().ok()?, exact(&integral.upper).transpose().ok()?] {
        [None, None] => vec![[None, Some(Formula::default())], [Some(Formula::default()), None]],
        ends => vec![ends],
    })
}

fn straight([a, b]: &Ends) -> Option<Pieces> {
    Some(vec![match a {
        Some(_) => segment(a.as_ref(), b.as_ref()),
        None => segment(None, b.as_ref().map(|b| b.scaled(-1)).as_ref()).negated(),
    }])
}

/// x = -log(t)/c, for a positive c.
fn exponential([a, b]: &Ends, c: &Formula) -> Option<Pieces> {
    let t = |x: &Formula| (x * c).scaled(-1).exponential();
    let path = segment(a.as_ref().map(t).as_ref(), Some(&b.as_ref().map(t).unwrap_or_default()));
    Some(vec![call(Func::Log, path).over(c.to_expr()).negated()])
}

/// c x = k pi/2 + atan(t), for each right angle that the range meets. Its ends must be multiples of pi/12.
fn circular([a, b]: &Ends, c: &Formula) -> Option<Pieces> {
    let pi = Formula::from(Atom::Pi);
    let in_right_angles = |x: &Option<Formula>| {
        let angle = x.as_ref()? * c;
        let share = angle.coefficient(&Monomial::of([Atom::Pi])).clone();
        (angle == pi.scaled(&share) && *share.as_abs() <= MOST_QUADRANTS).then(|| share * 2u32)
    };
    let (a, b) = (in_right_angles(a)?, in_right_angles(b)?);
    let tangent = |share: Rational| {
        let [cos, sin] = cos_and_sin(&pi.scaled(share / 2u32));
        (!cos.is_zero()).then(|| &sin * &cos.reciprocal())
    };
    let floor = |x: &Rational| x.clone().floor().numer().to_i64_wrapping();
    let mut pieces = Vec::new();
    for k in floor(&a).min(floor(&b))..=floor(&a).max(floor(&b)) {
        let [from, to] =
            [&a, &b].map(|end| Ord::clamp(Rational::from(end - k), Rational::new(), Rational::from(1)));
        if from != to {
            let angle = call(Func::Arc(Trig::Tan), segment(tangent(from).as_ref(), tangent(to).as_ref()));
            pieces.push(Expr::Add(vec![pi.scaled((k, 2)).to_expr(), angle]).over(c.to_expr()));
        }
    }
    Some(pieces)
}

/// x = t/sqrt(1 + t^2), which is the sine of atan(t). The ends must lie in [0,1].
fn sine([a, b]: &Ends) -> Option<Pieces> {
    let tangent = |x: &Option<Formula>| {
        let x = x.as_ref().filter(|x| x.is_zero() || x.logarithm().is_some())?;
        let rest =
            Some(Rational::from(1) - x.pow(2).as_rational()?).filter(|rest| *rest >= 0 && *rest <= 1)?;
        Some((rest > 0).then(|| x * &Formula::sqrt(&rest.recip())))
    };
    let t = segment(tangent(a)?.as_ref(), tangent(b)?.as_ref());
    Some(vec![t.clone().over(call(Func::Sqrt, t.power(2).plus(1)))])
}

/// The greatest positive c such that each argument of these functions is an integer times c x, plus a constant.
pub fn frequency(integral: &Definite, is_one: impl Fn(Func) -> bool) -> Option<Formula> {
    let (x, mut slopes) = (&integral.variable, Vec::new());
    integral.body.visit(&mut |node| match node {
        Expr::Call(func, arguments) if is_one(*func) => slopes.extend(slope(&arguments[0], x)),
        Expr::Pow(base, exponent) if is_one(Func::Exp) && !base.uses(x) => {
            let log = Formula::of_constant(base).ok().and_then(|base| base.logarithm());
            slopes.extend(slope(exponent, x).zip(log).map(|(a, log)| &a * &log));
        }
        _ => {}
    });
    slopes.retain(|a| !a.is_zero());
    let (_, unit) = slopes.first()?.primitive();
    let multiples = slopes
        .iter()
        .map(|a| Some(a.primitive()).filter(|(_, own)| *own == unit))
        .collect::<Option<Vec<_>>>()?;
    let top = multiples.iter().fold(Integer::new(), |gcd, (c, _)| gcd.gcd(c.numer()));
    let bottom = multiples.iter().fold(Integer::from(1), |lcm, (c, _)| lcm.lcm(c.denom()));
    let is_positive = unit.terms().all(|(monomial, c)| {
        *c > 0 && (monomial.is_real() || Formula::term(monomial.clone(), 1).logarithm().is_some())
    });
    let has_no_i = unit.imaginary_part().is_zero()
        && unit.atoms().all(|atom| atom.special_weight().is_none() && !matches!(atom, Atom::Psi(..)));
    (is_positive && has_no_i).then(|| unit.scaled((top, bottom)))
}

pub fn is_circular(func: Func) -> bool {
    matches!(func, Func::Trig(kind) if kind < Trig::Sinh)
}

pub fn is_exponential(func: Func) -> bool {
    func == Func::Exp || matches!(func, Func::Trig(kind) if kind >= Trig::Sinh)
}

/// The substitutions to try in turn, each with whether a further one may follow it.
pub fn first_substitutions(integral: &Definite) -> Vec<(Pieces, bool)> {
    let parts = parts_of(integral).unwrap_or_default();
    let mut all = Vec::new();
    let mut add = |pieces_of: &dyn Fn(&Ends) -> Option<Pieces>, may_go_on: bool| {
        let pieces = parts.iter().map(pieces_of).collect::<Option<Vec<_>>>().filter(|_| !parts.is_empty());
        all.extend(pieces.map(|pieces| (pieces.concat(), may_go_on)));
    };
    if let Some(c) = frequency(integral, is_circular) {
        add(&|ends| circular(ends, &c), false);
        add(&|ends| circular(ends, &c.scaled((1, 2))), false);
        add(&|ends| circular(ends, &c), true);
    }
    if let Some(c) = frequency(integral, is_exponential) {
        add(&|ends| exponential(ends, &c), true);
    }
    let has_a_root = |node: &Expr| match node {
        Expr::Pow(_, exponent) => !matches!(**exponent, Expr::Int(_)),
        _ => matches!(node, Expr::Call(Func::Sqrt | Func::Arc(Trig::Sin | Trig::Cos), _)),
    };
    if integral.body.find(&has_a_root).is_some() {
        add(&sine, false);
    }
    add(&straight, true);
    all
}

/// The old y in terms of a new one, in which a radical with two branch points is rational.
pub fn without(radical: &Radical) -> Option<Expr> {
    let order =
        radical.values().fold(Integer::from(1), |lcm, e| lcm.lcm(e.denom())).to_u32().filter(|n| *n <= 12)?;
    let is_regular_at_infinity = radical.values().sum::<Rational>().is_integer();
    match radical.keys().collect::<Vec<_>>()[..] {
        [a] if a.is_real() => by_a_root(a, &0.into(), order),
        [a, b] if is_regular_at_infinity && a.is_real() && b.is_real() => {
            let (a, b) = if *b == 0.into() || (*b == 1.into() && *a != 0.into()) { (b, a) } else { (a, b) };
            by_a_root(a, &b.recip(), order)
        }
        [a, b] if order == 2 && *a == b.conjugate() => by_euler(a),
        _ => None,
    }
}

/// s^n = l_a/(1 - `beta` y). For a = 0 that is scaled to end at s = 1, unless it ends at infinity.
fn by_a_root(a: &Surd, beta: &Surd, n: u32) -> Option<Expr> {
    let (one, beta) = (Formula::constant(1), Formula::from(beta));
    let rest = Some(&one - &beta).filter(|rest| !rest.is_zero());
    if *a == 0.into() {
        let power = segment(Some(&Formula::default()), rest.as_ref().map(|_| &one)).power(n);
        let bottom = Expr::Add(vec![rest.unwrap_or(one).to_expr(), beta.to_expr().times(power.clone())]);
        return Some(power.over(bottom));
    }
    let alpha = Formula::from(&a.recip());
    let end = match rest.map(|rest| &(&one - &alpha) * &rest.reciprocal()) {
        Some(last) if !last.is_zero() => Some(last.logarithm()?.scaled((1, n)).exponential()),
        last => last,
    };
    let power = segment(Some(&one), end.as_ref()).power(n);
    Some(one.to_expr().minus(power.clone()).over(alpha.to_expr().minus(beta.to_expr().times(power))))
}

/// Euler's substitution sqrt(1 + p y + q y^2) = 1 + s y, where that polynomial has the root a.
fn by_euler(a: &Surd) -> Option<Expr> {
    let (p, q): (Rational, Rational) = (a.recip().a * -2, a.recip().norm());
    let at_one = Formula::sqrt(&(p.clone() + &q + 1u32));
    let s = segment(Some(&Formula::constant(p.clone() / 2u32)), Some(&(&at_one - &Formula::constant(1))));
    Some(Expr::number(p).minus(Expr::number(2).times(s.clone())).over(s.power(2).plus(-q)))
}
