//! Formulas as polynomials in constants, with rational coefficients.

use crate::algebra::{Addend, Poly};
use crate::numeric::bernoulli::zeta_over_pi_power;
use crate::syntax::{Constant, Expr, Func, exact_value};
use indexmap::IndexMap;
use rug::{Integer, Rational};
use std::cmp::Reverse;
use std::ops::{Add, Mul, Sub};

/// A constant. The order of the variants is their order in a printed product.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Atom {
    I,
    Sqrt(Integer),
    Gamma,
    Pi,
    RootPi,
    Log(u32),
    Zeta(u32),
    /// Dirichlet's beta; `Beta(2)` is Catalan's constant.
    Beta(u32),
    /// psi(q,t), as (t, q).
    Psi(Rational, u32),
    Other(Expr),
    /// One over an atom that is no root.
    Inverse(Box<Atom>),
}

impl Atom {
    /// The transcendental weight, or 0 where it is not known.
    pub fn weight(&self) -> u32 {
        match self {
            Self::I | Self::Sqrt(_) | Self::RootPi | Self::Other(_) | Self::Inverse(_) => 0,
            Self::Gamma | Self::Pi | Self::Log(_) => 1,
            Self::Zeta(n) | Self::Beta(n) => *n,
            Self::Psi(_, q) => q + 1,
        }
    }

    /// The weight of a polylogarithm or a multiple sum, if the atom is one.
    pub fn special_weight(&self) -> Option<u32> {
        let Self::Other(expr) = self else { return None };
        let Expr::Call(func, arguments) = expr else { return None };
        let size = |n: &Expr| exact_value(n, &[]).ok()??.numer().as_abs().to_u32();
        match func {
            Func::Re | Func::Im => Self::Other(arguments[0].clone()).special_weight(),
            Func::Polylog => size(&arguments[0]),
            Func::M | Func::Mzv => arguments.iter().map(size).sum(),
            Func::Mhz | Func::Mpl => arguments[..arguments.len() / 2].iter().map(size).sum(),
            _ => None,
        }
    }

    pub fn is_multiple_sum(&self) -> bool {
        matches!(self, Self::Other(Expr::Call(Func::M | Func::Mzv | Func::Mhz, _)))
    }

    pub fn to_expr(&self) -> Expr {
        let call = |func, n: &u32| Expr::Call(func, vec![Expr::Int((*n).into())]);
        match self {
            Self::I => Expr::Const(Constant::I),
            Self::Gamma => Expr::Const(Constant::Gamma),
            Self::Pi => Expr::Const(Constant::Pi),
            Self::Beta(2) => Expr::Const(Constant::Catalan),
            Self::Sqrt(n) => Expr::Call(Func::Sqrt, vec![Expr::number(n)]),
            Self::Log(n) => call(Func::Log, n),
            Self::Zeta(n) => call(Func::Zeta, n),
            Self::Beta(n) => call(Func::Beta, n),
            Self::Psi(t, q) => Expr::Call(Func::Psi, vec![Expr::Int((*q).into()), Expr::number(t)]),
            Self::RootPi => Expr::Call(Func::Sqrt, vec![Self::Pi.to_expr()]),
            Self::Other(expr) => expr.clone(),
            Self::Inverse(atom) => Expr::number(1).over(atom.to_expr()),
        }
    }
}

/// A product of powers of distinct atoms, in order. The empty product is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Monomial(Vec<(Atom, u32)>);

impl Monomial {
    pub fn of(atoms: impl IntoIterator<Item = Atom>) -> Self {
        let mut monomial = Self::default();
        atoms.into_iter().for_each(|atom| monomial.include(atom, 1));
        monomial
    }

    fn include(&mut self, atom: Atom, power: u32) {
        match self.0.binary_search_by(|(old, _)| old.cmp(&atom)) {
            Ok(i) => self.0[i].1 += power,
            Err(i) => self.0.insert(i, (atom, power)),
        }
    }

    /// The product, and the integer that squares of square roots leave behind.
    pub fn times(&self, other: &Self) -> (Self, Integer) {
        let (mut product, mut factor) = (self.clone(), Integer::from(1));
        other.0.iter().for_each(|(atom, power)| product.include(atom.clone(), *power));
        product.0.retain(|(atom, power)| {
            match (atom, power) {
                (Atom::I, 2) => factor *= -1,
                (Atom::Sqrt(n), 2) => factor *= n,
                _ => return true,
            }
            false
        });
        if let Some(at) = product.0.iter().position(|power| *power == (Atom::RootPi, 2)) {
            product.0.remove(at);
            product.include(Atom::Pi, 1);
        }
        if matches!(product.0.last(), Some((Atom::Inverse(_), _))) {
            product.cancel();
        }
        (product, factor)
    }

    /// Takes out each atom that meets its inverse.
    fn cancel(&mut self) {
        for below in 0..self.0.len() {
            let Atom::Inverse(atom) = &self.0[below].0 else { continue };
            if let Some(above) = self.0.iter().position(|(other, _)| other == &**atom) {
                let common = self.0[above].1.min(self.0[below].1);
                [above, below].into_iter().for_each(|at| self.0[at].1 -= common);
            }
        }
        self.0.retain(|(_, power)| *power > 0);
    }

    /// The monomial with a coefficient in front, and its inverses below the line.
    fn with_coefficient(&self, coefficient: &Rational) -> Expr {
        let (mut top, mut bottom) = (Vec::new(), Vec::new());
        for (atom, power) in &self.0 {
            match atom {
                Atom::Inverse(atom) => bottom.push(atom.to_expr().power(*power)),
                _ => top.push(atom.to_expr().power(*power)),
            }
        }
        Expr::term(coefficient, top, bottom)
    }

    pub fn powers(&self) -> &[(Atom, u32)] {
        &self.0
    }

    pub fn weight(&self) -> u32 {
        self.0.iter().map(|(atom, power)| atom.weight() * power).sum()
    }

    /// The weight, and the atoms in the order that a search takes them: odd zeta values, then the
    /// other classical constants, then the special ones by weight.
    fn search_order(&self) -> (u32, Vec<impl Ord + use<>>) {
        let weight = |atom: &Atom| atom.special_weight().unwrap_or(atom.weight());
        let rank = |(atom, power): &(Atom, u32)| {
            let kind = match atom {
                Atom::Zeta(n) if n % 2 == 1 => 0,
                Atom::Other(_) => 2,
                _ => 1,
            };
            // An even zeta value is a power of zeta(2).
            let (atom, power) =
                if let (1, Atom::Zeta(n)) = (kind, atom) { (&Atom::Pi, *n) } else { (atom, *power) };
            (Reverse((kind, weight(atom), atom.clone())), power)
        };
        let mut ranks: Vec<_> = self.0.iter().map(rank).collect();
        ranks.sort_by(|a, b| b.cmp(a));
        (self.0.iter().map(|(atom, power)| weight(atom) * power).sum(), ranks)
    }

    /// Whether every atom is a real constant that we know.
    pub fn is_real(&self) -> bool {
        // A part of a multiple polylogarithm may be zero.
        let is_multiple = |node: &Expr| matches!(node, Expr::Call(Func::Mpl, _));
        let is_known = |atom: &Atom| {
            atom.weight() > 0
                || (atom.special_weight().is_some() && atom.to_expr().find(&is_multiple).is_none())
        };
        self.0.iter().all(|(atom, _)| is_known(atom) || *atom == Atom::Sqrt(3.into()))
    }

    pub fn factors(&self) -> Vec<Expr> {
        self.0.iter().map(|(atom, power)| atom.to_expr().power(*power)).collect()
    }

    pub fn to_expr(&self) -> Expr {
        self.with_coefficient(Rational::ONE)
    }
}

/// Terms keep the order in which they first appeared; equality ignores it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula(IndexMap<Monomial, Rational>);

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        Self::term(Monomial::of([atom]), 1)
    }
}

impl Formula {
    pub fn term(monomial: Monomial, coefficient: impl Into<Rational>) -> Self {
        [(monomial, coefficient.into())].into_iter().collect()
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::default(), value)
    }

    /// zeta(n), as a power of pi if n is even.
    pub fn zeta(n: u32) -> Self {
        match n % 2 {
            0 => Self::term(Monomial(vec![(Atom::Pi, n)]), zeta_over_pi_power(n)),
            _ => Atom::Zeta(n).into(),
        }
    }

    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Monomial, &Rational)> + Clone {
        self.0.iter()
    }

    /// Every atom of every term.
    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.0.keys().flat_map(|monomial| monomial.0.iter().map(|(atom, _)| atom))
    }

    pub fn coefficient(&self, monomial: &Monomial) -> &Rational {
        self.0.get(monomial).unwrap_or(Rational::ZERO)
    }

    /// Bits of the longest numerator or denominator.
    pub fn height_bits(&self) -> u32 {
        self.0
            .values()
            .map(|c| c.numer().significant_bits().max(c.denom().significant_bits()))
            .max()
            .unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn as_rational(&self) -> Option<&Rational> {
        self.0.keys().all(|monomial| monomial.0.is_empty()).then(|| self.coefficient(&Monomial::default()))
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let factor = factor.into();
        self.terms().map(|(monomial, c)| (monomial.clone(), (c * &factor).into())).collect()
    }

    /// (c, F) with self = c F, where F has coprime integer coefficients and begins with a positive one.
    pub fn primitive(&self) -> (Rational, Self) {
        let first_on_top: Vec<Rational> = self.0.values().rev().cloned().collect();
        let content = if self.is_zero() { 1.into() } else { Poly::new(first_on_top).primitive().0 };
        let part = self.scaled(content.clone().recip());
        (content, part)
    }

    pub fn pow(&self, n: u32) -> Self {
        (0..n).fold(Self::constant(1), |power, _| &power * self)
    }

    /// Replaces each atom for which `rule` gives a formula. `rule` sees each atom once.
    pub fn substitute(&self, rule: impl Fn(&Atom) -> Option<Self>) -> Self {
        let mut images: IndexMap<&Atom, Self> = IndexMap::new();
        let mut terms = Vec::new();
        for (monomial, coefficient) in &self.0 {
            let mut term = Self::constant(coefficient);
            for (atom, power) in &monomial.0 {
                let image = images.entry(atom).or_insert_with(|| rule(atom).unwrap_or(atom.clone().into()));
                term = &term * &image.pow(*power);
            }
            terms.extend(term.0);
        }
        terms.into_iter().collect()
    }

    /// The same formula with each even power of pi written as one zeta value.
    pub fn in_zeta_values(&self) -> Self {
        let rewrite = |(monomial, c): (&Monomial, &Rational)| {
            let (mut monomial, mut c) = (monomial.clone(), c.clone());
            if let Some(i) = monomial.0.iter().position(|(atom, n)| *atom == Atom::Pi && n % 2 == 0) {
                let n = monomial.0.remove(i).1;
                monomial.include(Atom::Zeta(n), 1);
                c /= zeta_over_pi_power(n);
            }
            (monomial, c)
        };
        self.terms().map(rewrite).collect()
    }

    /// Heaviest terms first, and among those the shortest products.
    pub fn sorted(mut self) -> Self {
        let key = |m: &Monomial| {
            let unknown = m.0.iter().any(|(atom, _)| matches!(atom, Atom::Other(_)));
            (!unknown, Reverse(if unknown { 0 } else { m.weight() }), m.0.len() * usize::from(!unknown))
        };
        self.0.sort_by(|a, _, b, _| {
            key(a).cmp(&key(b)).then_with(|| if key(a).0 { a.cmp(b) } else { std::cmp::Ordering::Equal })
        });
        self
    }

    /// [`Self::sorted`], with the terms that hold special constants by rising weight.
    pub fn in_standard_order(mut self) -> Self {
        self.0.sort_by_cached_key(|monomial, _| monomial.search_order());
        self.sorted()
    }

    /// Each term with its own fraction: `7*zeta(3)/4 + pi^2/4`.
    pub fn to_expr(&self) -> Expr {
        Expr::sum(self.terms().map(|(monomial, c)| monomial.with_coefficient(c)).collect())
    }

    /// Integer coefficients over one positive denominator, as the paper prints them.
    pub fn to_expr_over_one_denominator(&self) -> Expr {
        let denominator = self.0.values().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        if denominator == 1 || self.0.len() == 1 {
            return self.to_expr();
        }
        self.scaled(&denominator).to_expr().over(Expr::Int(denominator))
    }
}

impl FromIterator<(Monomial, Rational)> for Formula {
    fn from_iter<I: IntoIterator<Item = (Monomial, Rational)>>(terms: I) -> Self {
        let mut sum = IndexMap::<Monomial, Rational>::new();
        for (monomial, coefficient) in terms {
            *sum.entry(monomial).or_default() += coefficient;
        }
        sum.retain(|_, coefficient| *coefficient != 0);
        Self(sum)
    }
}

impl std::iter::Sum for Formula {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.flat_map(|part| part.0).collect()
    }
}

impl Addend for Formula {
    fn total(parts: Vec<Self>) -> Self {
        parts.into_iter().sum()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

impl Add for &Formula {
    type Output = Formula;
    fn add(self, other: Self) -> Formula {
        [self.clone(), other.clone()].into_iter().sum()
    }
}

impl Sub for &Formula {
    type Output = Formula;
    fn sub(self, other: Self) -> Formula {
        self.add(&other.scaled(-1))
    }
}

impl Mul for &Formula {
    type Output = Formula;
    fn mul(self, other: Self) -> Formula {
        let product = |(a, x): (&Monomial, &Rational), (b, y): (&Monomial, &Rational)| {
            let (monomial, factor) = a.times(b);
            (monomial, Rational::from(x * y) * factor)
        };
        self.terms().flat_map(|left| other.terms().map(move |right| product(left, right))).collect()
    }
}
