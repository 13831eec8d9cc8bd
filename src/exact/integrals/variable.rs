//! The variable y of the ring in terms of the letter x of a formula, and rational functions of y in terms of x.

use crate::algebra::{Combination, Poly, RationalFn, Surd};
use crate::formula::{Atom, Formula, Monomial};
use crate::syntax::{Expr, Func};
use rug::Rational;

/// How y comes from x. Under a root, x must be positive and short of every other zero or pole.
#[derive(Clone)]
pub enum Variable {
    /// x itself, with its text.
    Base(Expr),
    /// A rational function of another variable.
    Mapped(Box<Variable>, RationalFn),
    /// The root of `square`. It is the root of `radicand`, a function of x, times `cofactor`, one of `square`.
    Root { square: Box<Variable>, radicand: RationalFn, cofactor: RationalFn },
}

/// A formula in x: rational functions, times symbols such as log(1-x), times the root of a polynomial or of 1.
pub type Written = Combination<(Monomial, RationalFn), RationalFn>;

fn one() -> RationalFn {
    Rational::from(1).into()
}

pub fn identity() -> RationalFn {
    RationalFn::linear_power(1, 0, 1)
}

/// The function as a number times powers of polynomials that are positive just past 0.
fn oriented(r: &RationalFn) -> (Rational, Vec<(Poly, i32)>) {
    let mut scale = r.scale().clone();
    let mut turn = |(f, e): &(Poly, i32)| {
        let sign = if *f.coefficient(0) < 0 { -1 } else { 1 };
        scale *= if e % 2 == 0 { 1 } else { sign };
        (f.scaled(&sign.into()), *e)
    };
    let factors = r.factors().iter().map(&mut turn).collect();
    (scale, factors)
}

/// `r`, with each polynomial in rising powers of `x`, times further factors.
fn term(r: &RationalFn, x: &Expr, further: Vec<Expr>) -> Expr {
    let rising = |f: &Poly| {
        let powers = (0..).zip(f.coefficients()).filter(|(_, c)| **c != 0);
        let term =
            |(n, c)| Expr::term(c, (n > 0).then(|| x.clone().power(n)).into_iter().collect(), Vec::new());
        Expr::sum(powers.map(term).collect())
    };
    let (scale, factors) = oriented(r);
    let side = |sign: i32| {
        factors.iter().filter(move |(_, e)| e * sign > 0).map(|(f, e)| rising(f).power(e.unsigned_abs()))
    };
    Expr::term(&scale, side(1).chain(further).collect(), side(-1).collect())
}

/// `symbols` times `r` times the root of `radicand`, with all squares taken out of the root.
pub fn with_root(symbols: &Formula, radicand: &RationalFn, mut r: RationalFn) -> Written {
    let (scale, factors) = oriented(radicand);
    let mut inside = one();
    for (f, e) in factors {
        r = r.mul(&RationalFn::from(&f).pow(e.div_euclid(2)));
        inside = inside.mul(&RationalFn::from(&f).pow(e.rem_euclid(2)));
    }
    let symbols = symbols * &Formula::sqrt(&scale);
    symbols.terms().map(|(monomial, c)| ((monomial.clone(), inside.clone()), r.clone().scaled(c))).collect()
}

/// The heaviest symbols stand first.
pub fn to_expr(written: &Written, x: &Expr) -> Expr {
    let weight = |monomial: &Monomial| {
        let own =
            |(atom, power): &(Atom, u32)| (atom.special_weight().unwrap_or(atom.weight().max(1)), *power);
        let weights = || monomial.powers().iter().map(own);
        (
            weights().map(|(weight, power)| weight * power).sum::<u32>(),
            weights().map(|(weight, _)| weight).max(),
        )
    };
    let mut terms: Vec<_> = written.terms().collect();
    terms.sort_by_key(|((monomial, _), _)| std::cmp::Reverse(weight(monomial)));
    let set = |((monomial, radicand), r): (&(Monomial, RationalFn), &RationalFn)| {
        let root = (*radicand != one()).then(|| Expr::Call(Func::Sqrt, vec![term(radicand, x, Vec::new())]));
        term(r, x, root.into_iter().chain(monomial.factors()).collect())
    };
    Expr::sum(terms.into_iter().map(set).collect())
}

impl Variable {
    pub fn mapped(self, map: RationalFn) -> Self {
        Self::Mapped(self.into(), map)
    }

    /// The root of a variable that is a rational function of x.
    pub fn root(self) -> Self {
        let radicand = self.in_x(&identity()).unwrap_or_default();
        Self::Root { square: self.into(), radicand, cofactor: one() }
    }

    pub fn base(&self) -> &Expr {
        match self {
            Self::Base(x) => x,
            Self::Mapped(inner, _) | Self::Root { square: inner, .. } => inner.base(),
        }
    }

    /// r(y) as rational functions of x, each times the root of the function that stands before it.
    fn split(&self, r: &RationalFn) -> Vec<(RationalFn, RationalFn)> {
        match self {
            _ if r.is_zero() => Vec::new(),
            Self::Base(_) => vec![(one(), r.clone())],
            Self::Mapped(inner, map) => inner.split(&r.compose(map)),
            Self::Root { square, radicand, cofactor } => {
                let [even, odd] = r.even_and_odd();
                let with_the_root =
                    square.split(&odd.mul(cofactor)).into_iter().map(|(own, r)| (own.mul(radicand), r));
                square.split(&even).into_iter().chain(with_the_root).collect()
            }
        }
    }

    /// r(y), if that is a rational function of x.
    pub fn in_x(&self, r: &RationalFn) -> Option<RationalFn> {
        let [(radicand, r)] = <[_; 1]>::try_from(self.split(r)).ok()?;
        (radicand == one()).then_some(r)
    }

    /// `symbols` times r(y) times the root of `radicand`, a function of x.
    pub fn written(&self, symbols: &Formula, radicand: &RationalFn, r: &RationalFn) -> Written {
        self.split(r).into_iter().map(|(own, r)| with_root(symbols, &own.mul(radicand), r)).sum()
    }

    /// r(y) as the argument of a function: a quotient in the first variable in which it is rational.
    pub fn argument(&self, r: &RationalFn) -> Expr {
        match self {
            Self::Base(x) => term(r, x, Vec::new()),
            Self::Mapped(inner, map) => inner.argument(&r.compose(map)),
            Self::Root { square, .. } => match r.even_and_odd() {
                [even, odd] if odd.is_zero() => square.argument(&even),
                _ => term(
                    r,
                    &to_expr(&self.written(&Formula::constant(1), &one(), &identity()), self.base()),
                    Vec::new(),
                ),
            },
        }
    }

    /// log r(y). Of a quotient such as 1/(1-x), the inverse is taken.
    pub fn log(&self, r: &RationalFn) -> Formula {
        let [direct, inverse] = [1, -1].map(|power| self.argument(&r.clone().pow(power)));
        let is_inverse_shorter = inverse.to_string().len() < direct.to_string().len();
        let (argument, sign) = if is_inverse_shorter { (inverse, -1) } else { (direct, 1) };
        Formula::call(Func::Log, vec![argument]).scaled(sign)
    }

    /// l_a, which is 1 - y/a or y, for any a.
    pub fn line(&self, a: &Surd) -> Formula {
        let y = Formula::from(Atom::Other(self.argument(&identity())));
        if *a == 0.into() { y } else { &Formula::constant(1) - &(&y * &(&a.recip()).into()) }
    }
}
