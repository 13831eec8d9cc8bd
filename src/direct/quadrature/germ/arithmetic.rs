//! Sums, products and power series of germs.

use super::number::{BITS, Number};
use super::scale::{Region, Scale};
use crate::direct::quadrature::integrand::ValueOf;
use crate::formula::Formula;
use crate::numeric::Mag;
use crate::syntax::Expr;
use std::cell::Cell;

/// Why there is no germ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// The region must begin nearer to the end.
    TooWide,
    /// The terms have cancelled, and more are needed.
    TooShort,
    /// A function has no bound in a sector, as e^-x has none at infinity.
    OnlyReal,
    /// A function is taken on its cut.
    OnACut,
    /// A coefficient can be neither told from zero nor proved to be zero, or there is no rule for a function here.
    Unknown,
}

pub type Outcome<T> = Result<T, Trouble>;

/// The sum of `terms`, the largest first, with an error of at most a multiple of a smaller scale.
#[derive(Clone, Debug, Default)]
pub struct Germ {
    pub terms: Vec<(Scale, Number)>,
    pub rest: Option<(Scale, Mag)>,
}

impl From<Number> for Germ {
    fn from(c: Number) -> Self {
        Self::term(Scale::one(), c)
    }
}

impl Germ {
    pub fn term(scale: Scale, c: Number) -> Self {
        Self { terms: if c.is_zero() { Vec::new() } else { vec![(scale, c)] }, rest: None }
    }

    pub fn scale(scale: Scale) -> Self {
        Self::term(scale, Number::of(1))
    }

    /// A function of which only a bound is known.
    pub fn bounded(scale: Scale, size: Mag) -> Self {
        Self { terms: Vec::new(), rest: Some((scale, size)) }
    }

    pub fn times_term(&self, scale: &Scale, c: &Number) -> Self {
        if c.is_zero() {
            return Self::default();
        }
        Self {
            terms: self.terms.iter().map(|(own, d)| (own.times(scale), d.times(c))).collect(),
            rest: self.rest.as_ref().map(|(own, size)| (own.times(scale), *size * c.ball.upper())),
        }
    }

    pub fn times_number(&self, c: &Number) -> Self {
        self.times_term(&Scale::one(), c)
    }

    pub fn negated(&self) -> Self {
        self.times_number(&Number::of(-1))
    }

    /// Each term and the rest, as a bound.
    fn sizes(&self) -> impl Iterator<Item = (&Scale, Mag)> {
        let terms = self.terms.iter().map(|(scale, c)| (scale, c.ball.upper()));
        terms.chain(self.rest.iter().map(|(scale, size)| (scale, *size)))
    }

    /// The largest of its scales. Zero has none.
    pub fn largest(&self) -> Option<&Scale> {
        self.sizes().next().map(|(scale, _)| scale)
    }

    /// An upper bound of its product with `factor`, in a part of the region for which it was made.
    pub fn supremum(&self, factor: &Scale, region: Region) -> Mag {
        self.sizes().map(|(scale, size)| size * scale.times(factor).supremum(region)).sum()
    }
}

/// A germ as `coefficient` times `scale` times 1 + `small`, where |`small`| is at most 1/2.
pub struct Leading {
    pub scale: Scale,
    pub coefficient: Number,
    pub small: Germ,
}

/// A germ as its terms that grow, a constant, and what tends to 0.
pub struct Split {
    pub large: Vec<(Scale, Number)>,
    pub constant: Number,
    pub small: Germ,
}

/// Germs that hold in one region.
pub struct Expander {
    pub region: Region,
    /// The most terms that are kept.
    pub length: usize,
    /// Whether every function is real for real t.
    pub is_real: bool,
    pub oscillates: Cell<bool>,
    value: ValueOf,
}

impl Expander {
    pub fn new(region: Region, length: usize, is_real: bool, value: ValueOf) -> Self {
        Self { region, length, is_real, oscillates: Cell::new(false), value }
    }

    pub fn number(&self, expr: &Expr) -> Outcome<Number> {
        self.with_ball(Formula::of_constant(expr).map_err(|_| Trouble::Unknown)?.with_functions_worked_out())
    }

    pub fn with_ball(&self, exact: Formula) -> Outcome<Number> {
        if let Some(value) = exact.as_rational() {
            return Ok(Number::of(value));
        }
        let ball = (self.value)(&exact.to_expr(), BITS).ok().filter(|ball| ball.is_finite());
        Ok(Number { exact, ball: ball.ok_or(Trouble::Unknown)? })
    }

    /// Adds up like terms. Those past the length, or below a rest, join the largest rest.
    fn collect(&self, mut all: Vec<(Scale, Number)>, mut rests: Vec<(Scale, Mag)>) -> Outcome<Germ> {
        all.sort_by(|a, b| b.0.compare(&a.0));
        let mut terms: Vec<(Scale, Number)> = Vec::new();
        for (scale, c) in all {
            match terms.last_mut() {
                Some((last, sum)) if last.is(&scale) => *sum = sum.plus(&c),
                _ => terms.push((scale, c)),
            }
        }
        terms.retain(|(_, c)| !c.is_zero());
        let is_above_the_rests = |scale: &Scale| rests.iter().all(|(rest, _)| scale.compare(rest).is_gt());
        let kept = terms.iter().take(self.length).take_while(|(scale, _)| is_above_the_rests(scale)).count();
        rests.extend(terms.drain(kept..).map(|(scale, c)| (scale, c.ball.upper())));
        let Some(largest) = rests.iter().map(|(scale, _)| scale).max_by(|a, b| a.compare(b)).cloned() else {
            return Ok(Germ { terms, rest: None });
        };
        let inverse = largest.pow(-1);
        let size: Mag =
            rests.iter().map(|(scale, size)| *size * scale.times(&inverse).supremum(self.region)).sum();
        if size.is_finite() { Ok(Germ { terms, rest: Some((largest, size)) }) } else { Err(Trouble::TooWide) }
    }

    pub fn sum(&self, parts: impl IntoIterator<Item = Germ>) -> Outcome<Germ> {
        let (mut terms, mut rests) = (Vec::new(), Vec::new());
        for part in parts {
            terms.extend(part.terms);
            rests.extend(part.rest);
        }
        self.collect(terms, rests)
    }

    pub fn plus(&self, g: &Germ, c: impl Into<rug::Rational>) -> Outcome<Germ> {
        self.sum([g.clone(), Number::of(c).into()])
    }

    /// (A + r)(B + s) is A (B + s) + r (B + s).
    pub fn times(&self, a: &Germ, b: &Germ) -> Outcome<Germ> {
        let mut parts: Vec<Germ> = a.terms.iter().map(|(scale, c)| b.times_term(scale, c)).collect();
        if let Some((rest, size)) = &a.rest {
            parts.extend(b.sizes().map(|(scale, own)| Germ::bounded(scale.times(rest), own * *size)));
        }
        self.sum(parts)
    }

    pub fn pow(&self, g: &Germ, n: u32) -> Outcome<Germ> {
        match n {
            0 => Ok(Number::of(1).into()),
            1 => Ok(g.clone()),
            _ if n % 2 == 1 => self.times(&self.pow(g, n - 1)?, g),
            _ => self.pow(&self.times(g, g)?, n / 2),
        }
    }

    /// The polynomial with these n coefficients in h, and an error of at most `error` |h|^n.
    pub fn polynomial(&self, h: &Germ, coefficients: Vec<Number>, error: Mag) -> Outcome<Germ> {
        let mut sum = Germ::bounded(Scale::one(), error);
        for c in coefficients.into_iter().rev() {
            sum = self.sum([self.times(&sum, h)?, c.into()])?;
        }
        Ok(sum)
    }

    /// A power series in h. From number `length` on, coefficient k must be at most `size`/`radius`^k.
    pub fn series(
        &self,
        h: &Germ,
        (size, radius): (Mag, Mag),
        coefficient: impl Fn(u32) -> Outcome<Number>,
    ) -> Outcome<Germ> {
        if h.supremum(&Scale::one(), self.region) > radius.shift(-1) {
            return Err(Trouble::TooWide);
        }
        let count = self.length as u32 + 1;
        let error = size.shift(1) * Mag::ONE.over(radius).pow(count);
        self.polynomial(h, (0..count).map(coefficient).collect::<Outcome<_>>()?, error)
    }

    pub fn leading(&self, g: &Germ) -> Outcome<Leading> {
        let ((scale, coefficient), others) = g.terms.split_first().ok_or(Trouble::TooShort)?;
        if coefficient.ball.lower().is_zero() {
            return Err(Trouble::Unknown);
        }
        let others = Germ { terms: others.to_vec(), rest: g.rest.clone() };
        let small = others.times_term(&scale.pow(-1), &coefficient.recip());
        if small.supremum(&Scale::one(), self.region) > Mag::pow2(-1) {
            return Err(Trouble::TooWide);
        }
        Ok(Leading { scale: scale.clone(), coefficient: coefficient.clone(), small })
    }

    pub fn split(&self, g: &Germ) -> Outcome<Split> {
        if g.rest.as_ref().is_some_and(|(scale, _)| scale.growth().is_ge()) {
            return Err(Trouble::TooShort);
        }
        let small = Germ { terms: Vec::new(), rest: g.rest.clone() };
        let mut split = Split { large: Vec::new(), constant: Number::of(0), small };
        for (scale, c) in g.terms.iter().cloned() {
            if scale.is(&Scale::one()) {
                split.constant = c;
            } else if scale.growth().is_lt() {
                split.small.terms.push((scale, c));
            } else {
                split.large.push((scale, c));
            }
        }
        Ok(split)
    }

    /// It is an error if the region is a sector.
    pub fn keep_to_real_t(&self) -> Outcome<()> {
        if self.region.is_a_sector { Err(Trouble::OnlyReal) } else { Ok(()) }
    }
}

impl Germ {
    pub fn grows(&self) -> bool {
        self.largest().is_some_and(|scale| scale.growth().is_gt())
    }
}
