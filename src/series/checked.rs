//! A sum that is known to be well defined and to converge.

use super::reading::Reader;
use super::{Summand, convergence};
use crate::algebra::{Poly, irreducible_factors};
use crate::error::{Error, Result};
use crate::limits::{self, check};
use crate::numeric::Mag;
use crate::syntax::{Bindings, Expr, exact_value};

/// The sum of `summand` from k = `start` to infinity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series {
    summand: Summand,
    start: i64,
}

/// log2 of Cauchy's bound on the roots of `f`, a little high: the x at which the top term
/// of `f` balances the sum of the others. It guides plans; no error bound rests on it.
fn root_bound_log2(f: &Poly) -> f64 {
    let size = |i| Mag::of_rational(f.coefficient(i)).log2();
    let n = f.degree();
    let terms: Vec<(f64, f64)> = (1..=n).map(|i| (size(n - i) - size(n), i as f64)).collect();
    let low = terms.iter().map(|(size, i)| size / i).fold(-64.0, f64::max);
    if n == 1 {
        return low;
    }
    (1..=12).fold(low + 1.0, |high, bit| {
        let x = high - 0.5f64.powi(bit);
        if terms.iter().map(|(size, i)| (size - i * x).exp2()).sum::<f64>() <= 1.0 { x } else { high }
    })
}

impl Series {
    /// Refuses a sum that diverges, has a pole in its range, or is past a limit.
    /// `index` is the letter used in messages.
    pub fn new(summand: Summand, start: i64, index: char) -> Result<Self> {
        check("the distance of the start from 0", start.unsigned_abs(), limits::START as u64)?;
        for term in summand.terms() {
            check("the degree of the denominator", term.rational.side_degree(-1), limits::DEGREE)?;
        }
        let series = Self { summand, start };
        if series.reach_log2() > (limits::POLE as f64).log2() + 1e-9 {
            return Err(Error::Limit(format!(
                "a pole lies too far out for the direct sum, at a distance of up to about {}; the limit is {}",
                Mag::new(series.reach_log2().fract().exp2(), series.reach_log2() as i64).to_text(),
                limits::POLE
            )));
        }
        convergence::check(&series.summand, index)?;
        let poles = series.poles_in_range();
        match (poles.iter().min(), poles.iter().max()) {
            (Some(&pole), Some(last)) => Err(Error::PoleInRange { index, pole, from: last + 1 }),
            _ => Ok(series),
        }
    }

    /// The same series, with a summand that has the same values and no new pole in the range.
    pub(super) fn spelled_as(&self, summand: Summand) -> Self {
        Self { summand, start: self.start }
    }

    fn poles_in_range(&self) -> Vec<i64> {
        let factors = self.summand.denominators().flat_map(|(f, _)| irreducible_factors(f));
        let monic = factors.filter(|f| f.degree() == 1 && *f.leading() == 1);
        let mut poles: Vec<i64> = monic.map(|f| -f.coefficient(0).numer().to_i64_wrapping()).collect();
        // H(n) is infinite at every negative n.
        for h in self.summand.harmonics().filter(|h| h.argument(self.start) < 0) {
            poles.extend([self.start, (-h.shift - 1).div_euclid(h.step.into())]);
        }
        poles.retain(|&pole| pole >= self.start);
        poles
    }

    /// Reads a summand, or a whole sum with rational factors in front of it.
    ///
    /// `from` is the start of a bare summand (1 by default); a whole sum states its own.
    pub fn from_expr(expr: &Expr, from: Option<i64>, bindings: Bindings) -> Result<Self> {
        let (index, start, body) = match split_sum(expr) {
            Some((index, start, body)) => {
                let start = exact_value(start, bindings)?.filter(|start| start.is_integer());
                let start = start.ok_or_else(|| Error::invalid("the lower limit must be an integer"))?;
                check("the distance of the start from 0", &*start.numer().as_abs(), &limits::START.into())?;
                let start = start.numer().to_i64_wrapping();
                if let Some(from) = from.filter(|&from| from != start) {
                    return Err(Error::invalid(format!(
                        "the sum is written from {index} = {start}, but the start given beside it is {from}"
                    )));
                }
                (index.to_string(), start, body)
            }
            None => (index_of(expr, bindings)?, from.unwrap_or(1), expr.clone()),
        };
        let summand = Reader { index: &index, bindings }.read(&body)?;
        Self::new(summand, start, index.chars().next().unwrap_or('k'))
    }

    /// Whether `expr` is one sum, with at most rational factors around it.
    pub fn is_written_in(expr: &Expr) -> bool {
        split_sum(expr).is_some()
    }

    pub fn summand(&self) -> &Summand {
        &self.summand
    }

    pub fn start(&self) -> i64 {
        self.start
    }

    /// The summand as a catalog prints it.
    pub fn text(&self) -> String {
        format!("{:#}", self.summand.to_expr())
    }

    pub fn to_expr(&self) -> Expr {
        Expr::Sum {
            index: "k".into(),
            start: Box::new(Expr::number(self.start)),
            body: Box::new(self.summand.to_expr()),
        }
    }

    /// log2 of a bound on the distance from 0 of the poles and of the harmonic shifts.
    pub fn reach_log2(&self) -> f64 {
        let shifts = self.summand.harmonics().map(|h| (h.shift.abs() as f64 / f64::from(h.step)).log2());
        self.summand.denominators().map(|(f, _)| root_bound_log2(f)).chain(shifts).fold(-64.0, f64::max)
    }
}

/// The one name in a bare summand that is not a parameter.
fn index_of(expr: &Expr, bindings: Bindings) -> Result<String> {
    let mut names = expr.free_names();
    names.retain(|name| bindings.iter().all(|binding| binding.0 != *name));
    if names.len() <= 1 {
        return Ok(names.pop().unwrap_or("k").into());
    }
    let index = if names.contains(&"k") { "k" } else { names[0] };
    names.retain(|name| *name != index);
    Err(Error::invalid(format!("unknown parameter `{}` (the index is `{index}`)", names.join("`, `"))))
}

/// Index, start and body of a sum, with the rational factors around it moved inside.
fn split_sum(expr: &Expr) -> Option<(&str, &Expr, Expr)> {
    let is_plain = |factor: &Expr| {
        let mut plain = true;
        factor
            .visit(&mut |node| plain &= !matches!(node, Expr::Const(_) | Expr::Call(..) | Expr::Sum { .. }));
        plain
    };
    let (inner, others, divide) = match expr {
        Expr::Sum { index, start, body } => return Some((index, start, (**body).clone())),
        Expr::Neg(inner) => (&**inner, vec![Expr::number(-1)], false),
        Expr::Div(top, bottom) => (&**top, vec![(**bottom).clone()], true),
        Expr::Mul(factors) => {
            let at = factors.iter().position(Expr::has_sum)?;
            (&factors[at], [&factors[..at], &factors[at + 1..]].concat(), false)
        }
        _ => return None,
    };
    let (index, start, body) = split_sum(inner)?;
    let factor = Expr::product(others);
    let usable = is_plain(&factor) && !factor.free_names().contains(&index);
    usable.then(|| (index, start, if divide { body.over(factor) } else { Expr::Mul(vec![factor, body]) }))
}
