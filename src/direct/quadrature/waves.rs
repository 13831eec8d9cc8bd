//! An integrand that oscillates to infinity, such as sin(x)/x.
//!
//! It is a sum of terms g(x) e^(iwx). If g is analytic and tends to 0 in the half plane Re x >= X, then by Jordan's lemma
//! the path from X may be turned up or down, to where e^(iwx) falls exponentially.

use super::integrand::ValueOf;
use super::leg::Leg;
use crate::base::error::{Error, Result};
use crate::formula::{Atom, Formula, slope};
use crate::syntax::{Constant, Definite, Expr, Func, Trig, exact_value};

/// The most frequencies, and so the highest power of a sine.
const MOST_FREQUENCIES: usize = 64;

/// Each frequency w with its g.
type Spectrum = Vec<(Formula, Expr)>;

fn i() -> Expr {
    Expr::Const(Constant::I)
}

fn exp(x: Expr) -> Expr {
    Expr::Call(Func::Exp, vec![x])
}

fn collected(terms: impl IntoIterator<Item = (Formula, Expr)>) -> Option<Spectrum> {
    let mut spectrum = Spectrum::new();
    for (frequency, g) in terms {
        match spectrum.iter_mut().find(|(own, _)| *own == frequency) {
            Some((_, sum)) => *sum = Expr::Add(vec![sum.clone(), g]),
            None => spectrum.push((frequency, g)),
        }
    }
    let mut size = 0;
    spectrum.iter().for_each(|(_, g)| g.visit(&mut |_| size += 1));
    (spectrum.len() <= MOST_FREQUENCIES && size <= 100_000).then_some(spectrum)
}

fn product<'a>(factors: impl IntoIterator<Item = &'a Expr>, x: &str) -> Option<Spectrum> {
    let mut all = vec![(Formula::default(), Expr::number(1))];
    for factor in factors {
        let own = spectrum(factor, x)?;
        all = collected(
            all.iter().flat_map(|(v, f)| own.iter().map(move |(w, g)| (v + w, f.clone().times(g.clone())))),
        )?;
    }
    Some(all)
}

/// What is no polynomial in waves stays whole, with the frequency 0.
fn spectrum(expr: &Expr, x: &str) -> Option<Spectrum> {
    let is_a_wave = |node: &Expr| matches!(node, Expr::Call(Func::Trig(Trig::Sin | Trig::Cos) | Func::Exp, _) if node.uses(x));
    let whole = || Some(vec![(Formula::default(), expr.clone())]);
    match expr {
        _ if expr.find(&is_a_wave).is_none() => whole(),
        Expr::Neg(size) => product([&Expr::number(-1), &**size], x),
        Expr::Add(terms) => {
            collected(terms.iter().map(|term| spectrum(term, x)).collect::<Option<Vec<_>>>()?.concat())
        }
        Expr::Mul(factors) => product(factors, x),
        Expr::Div(top, bottom) => {
            Some(spectrum(top, x)?.into_iter().map(|(w, g)| (w, g.over((**bottom).clone()))).collect())
        }
        Expr::Pow(base, exponent) => {
            let n = exact_value(exponent, &[]).ok()?.filter(|n| n.is_integer())?.numer().to_usize()?;
            product(vec![&**base; n.min(MOST_FREQUENCIES)], x).filter(|_| n < MOST_FREQUENCIES)
        }
        Expr::Call(Func::Trig(kind @ (Trig::Sin | Trig::Cos)), angle) => {
            let (up, down) = (exp(i().times(angle[0].clone())), exp(i().times(angle[0].clone()).negated()));
            let twice = if *kind == Trig::Cos { Expr::Add(vec![up, down]) } else { up.minus(down).over(i()) };
            spectrum(&twice.over(Expr::number(2)), x)
        }
        Expr::Call(Func::Exp, exponent) => match slope(&exponent[0], x).filter(|a| a.real_part().is_zero()) {
            Some(a) => Some(vec![(&a * &Formula::from(Atom::I).scaled(-1), expr.with(x, &Expr::number(0)))]),
            None => whole(),
        },
        _ => whole(),
    }
}

/// Integrals without waves at infinity, which add up to the one from `lower` to infinity.
pub fn turned(integral: &Definite, lower: &Expr, value: ValueOf) -> Result<Vec<Definite>> {
    let x = integral.variable.as_str();
    let unsupported = || {
        Error::unsupported(
            "an integral that oscillates without end, unless as sin(a x + b) does at infinity,",
        )
    };
    let spectrum = spectrum(&integral.body, x)
        .filter(|all| all.iter().any(|(w, _)| !w.is_zero()))
        .ok_or_else(unsupported)?;
    // From 2^3 on, a sector has the whole half plane.
    let mut first = (value(lower, 64)?.upper().exponent() + 1).clamp(3, 1 << 10) as u32;
    for (_, g) in spectrum.iter().filter(|(w, _)| !w.is_zero()) {
        let end = Leg::new(g, x, (Expr::number(0), Expr::number(1)), true, value)?.end(first)?;
        let tends_to_zero = end.germ.largest().is_none_or(|scale| scale.growth().is_lt());
        if !tends_to_zero && end.has_a_leading_term() {
            return Err(Error::Undefined(
                "the integral diverges at infinity, where its waves do not die out".into(),
            ));
        }
        if !tends_to_zero || !end.is_a_sector {
            return Err(unsupported());
        }
        first = first.max(end.first);
    }
    let corner = Expr::number(rug::Integer::from(1) << first);
    let mut parts = vec![Definite { upper: Some(corner.clone()), ..integral.clone() }];
    for (w, g) in spectrum {
        let frequency = value(&w.to_expr(), 64)?;
        if w.is_zero() {
            parts.push(Definite { lower: Some(corner.clone()), ..integral.of(g) });
            continue;
        }
        if frequency.re.contains_zero() || !frequency.imaginary().is_exact_zero() {
            return Err(unsupported());
        }
        let sign = if frequency.re.is_positive() { 1 } else { -1 };
        let direction = Expr::number(sign).times(i());
        let along = g.with(x, &Expr::Add(vec![corner.clone(), direction.clone().times(Expr::var(x))]));
        let phase = exp(Expr::Mul(vec![i(), w.to_expr(), corner.clone()]));
        let body =
            Expr::Mul(vec![direction, phase, along, exp(w.scaled(-sign).to_expr().times(Expr::var(x)))]);
        parts.push(Definite { lower: Some(Expr::number(0)), ..integral.of(body) });
    }
    Ok(parts)
}
