//! An integral over (0,1) or (0,infinity) with poles at any roots of unity, as a series of integrals without them.
//!
//! If (1 - s x^N)^p clears the denominators, its inverse is the sum of binomial(n+p-1,p-1) s^n x^(N n). By Abel's
//! theorem that may be integrated term by term.

use super::moments::{Moments, moments};
use super::reading::{Reader, Y};
use crate::algebra::{Poly, RationalFn};
use crate::exact::record::Record;
use crate::syntax::{Definite, Expr, Func};

const LONGEST_PERIOD: u32 = 24;
const HIGHEST_POLE: i32 = 4;
/// No letter that is typed has this name.
const N: &str = "#n";

/// (s, N, p), for which that factor leaves no pole but 0.
fn clearing_factor(coefficients: &[&RationalFn]) -> Option<(i32, u32, i32)> {
    let mut candidates = (1..=HIGHEST_POLE)
        .flat_map(|p| (1..=LONGEST_PERIOD).flat_map(move |period| [(-1, period, p), (1, period, p)]));
    candidates.find(|&(s, period, p)| {
        let factor =
            RationalFn::from(&(&Poly::constant(1) - &Poly::linear(1, 0).pow(period).scaled(&s.into())))
                .pow(p);
        coefficients.iter().all(|r| factor.clone().mul(r).side(-1).all(|(f, _)| *f == Poly::linear(1, 0)))
    })
}

/// The integral as an infinite sum, and the integrals of its first terms.
pub fn as_a_series(integral: &Definite, record: &mut Record) -> Option<Expr> {
    let (x, one) = (Expr::var(&integral.variable), || Expr::number(1));
    let body = match (integral.lower.clone()? == Expr::number(0), &integral.upper) {
        (true, Some(upper)) if *upper == one() => integral.body.clone(),
        (true, None) => {
            let outer =
                integral.body.with(&integral.variable, &one().over(x.clone())).over(x.clone().power(2));
            Expr::Add(vec![integral.body.clone(), outer])
        }
        _ => return None,
    };
    let function = Reader::default().read(&body.with(&integral.variable, &Expr::var(Y))).ok()?;
    let (s, period, p) = clearing_factor(&function.terms().map(|(_, r)| r).collect::<Vec<_>>())?;
    // Poles at 1 and -1 lie in every field, so the series would only meet the obstacle of the integral again.
    if period == 1 || (s, period) == (1, 2) {
        return None;
    }
    let ratio = Expr::number(s).times(x.power(period));
    let cleared = body.times(one().minus(ratio.clone()).power(p as u32));
    let count = Expr::Call(Func::Binomial, vec![Expr::var(N).plus(p - 1), Expr::number(p - 1)]);
    let term = Definite { upper: Some(one()), ..integral.of(cleared.times(ratio.raised(Expr::var(N)))) };
    let Moments { sums, from } = moments(&term, N, record).ok()?;
    let first = (0..from).map(|n| count.clone().times(term.clone().into()).with_values(&[(N, n)]));
    Some(
        Expr::sum(first.chain([count.clone().times(sums).summed(N, Expr::number(from), None)]).collect())
            .tidy(""),
    )
}
