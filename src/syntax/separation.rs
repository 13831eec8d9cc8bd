//! An expression in two letters k and x, as a sum of terms c(k) f(x) q(x)^k.

use super::{Expr, Func, exact_value};
use rug::Rational;

/// The most terms, and the highest power of a sum that is multiplied out.
const MOST_TERMS: usize = 64;
const HIGHEST_POWER: u32 = 8;

/// The product of `in_k`, of `in_x`, and of each base in x to its slope times k.
#[derive(Clone)]
pub struct Separated {
    pub in_k: Expr,
    pub in_x: Expr,
    pub powers: Vec<(Expr, Rational)>,
}

impl Separated {
    fn of(in_k: Expr, in_x: Expr) -> Self {
        Self { in_k, in_x, powers: Vec::new() }
    }

    fn times(&self, other: &Self) -> Self {
        Self {
            in_k: self.in_k.clone().times(other.in_k.clone()),
            in_x: self.in_x.clone().times(other.in_x.clone()),
            powers: [&self.powers[..], &other.powers].concat(),
        }
    }

    fn inverse(self) -> Self {
        let powers = self.powers.into_iter().map(|(base, slope)| (base, -slope)).collect();
        Self { in_k: one().over(self.in_k), in_x: one().over(self.in_x), powers }
    }

    /// q(x).
    pub fn base(&self) -> Expr {
        Expr::product(
            self.powers.iter().map(|(base, slope)| base.clone().raised(Expr::number(slope))).collect(),
        )
    }
}

fn one() -> Expr {
    Expr::number(1)
}

fn product(a: &[Separated], b: &[Separated]) -> Option<Vec<Separated>> {
    (a.len() * b.len() <= MOST_TERMS).then(|| a.iter().flat_map(|a| b.iter().map(|b| a.times(b))).collect())
}

fn inverse(terms: Vec<Separated>) -> Option<Vec<Separated>> {
    <[_; 1]>::try_from(terms).ok().map(|[term]| vec![term.inverse()])
}

impl Expr {
    /// `None` if the two letters are entangled in any other way. It holds for integers k.
    pub fn separated(&self, k: &str, x: &str) -> Option<Vec<Separated>> {
        let own = |part: &Self| part.separated(k, x);
        match self {
            _ if !self.uses(x) => Some(vec![Separated::of(self.clone(), one())]),
            _ if !self.uses(k) => Some(vec![Separated::of(one(), self.clone())]),
            Self::Neg(size) => product(&[Separated::of(Self::number(-1), one())], &own(size)?),
            Self::Add(terms) => Some(terms.iter().map(own).collect::<Option<Vec<_>>>()?.concat()),
            Self::Mul(factors) => {
                factors.iter().try_fold(own(&one())?, |all, factor| product(&all, &own(factor)?))
            }
            Self::Div(top, bottom) => product(&own(top)?, &inverse(own(bottom)?)?),
            Self::Call(Func::Exp, exponent) => exponential(&exponent[0], k, x),
            Self::Pow(base, exponent) if !base.uses(k) && !exponent.uses(x) => {
                let line = exponent.as_linear(k)?;
                let in_x = (**base).clone().raised(Self::number(line.coefficient(0)));
                Some(vec![Separated {
                    in_k: one(),
                    in_x,
                    powers: vec![((**base).clone(), line.coefficient(1).clone())],
                }])
            }
            Self::Pow(base, exponent) => {
                let n = exact_value(exponent, &[])
                    .ok()?
                    .filter(|n| n.is_integer() && *n.as_abs() <= HIGHEST_POWER)?;
                let base = if n < 0 { inverse(own(base)?)? } else { own(base)? };
                (0..n.numer().as_abs().to_u32()?).try_fold(own(&one())?, |all, _| product(&all, &base))
            }
            _ => None,
        }
    }
}

/// exp((a k + b) g(x)) is exp(b g) exp(g)^(a k).
fn exponential(exponent: &Expr, k: &str, x: &str) -> Option<Vec<Separated>> {
    let mut all = Separated::of(one(), one());
    for term in exponent.separated(k, x)? {
        let line = term.in_k.as_linear(k).filter(|_| term.powers.is_empty())?;
        let exp = |c: &Rational| Expr::Call(Func::Exp, vec![Expr::number(c).times(term.in_x.clone())]);
        let powers = vec![(exp(Rational::ONE), line.coefficient(1).clone())];
        all = all.times(&Separated { in_k: one(), in_x: exp(line.coefficient(0)), powers });
    }
    Some(vec![all])
}
