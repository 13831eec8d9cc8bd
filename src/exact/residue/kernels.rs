//! The standard sums that residues give in polygamma values (Flajolet and Salvy, Experiment. Math. 7).
//!
//! All are built from L(s,t), the sum of (k+t)^-s over k >= 0, with or without (-1)^k. A pole of
//! order p takes a Taylor coefficient in t of the formula for a simple pole.

use crate::algebra::Combination;
use crate::formula::{Formula, hurwitz_from_psi};
use crate::series::{Harmonic, Product};
use rug::{Integer, Rational};

/// The points at which a kernel takes psi.
#[derive(Clone, Copy)]
pub enum Point {
    T,
    HalfOfT,
    HalfOfOnePlusT,
    OneMinusT,
    HalfOfOneMinusT,
    HalfOfTwoMinusT,
}

impl Point {
    pub const ALL: [Self; 6] = [
        Self::T,
        Self::HalfOfT,
        Self::HalfOfOnePlusT,
        Self::OneMinusT,
        Self::HalfOfOneMinusT,
        Self::HalfOfTwoMinusT,
    ];

    /// (a, b), for the point a t + b.
    pub fn line(self) -> (Rational, Rational) {
        let (twice_a, twice_b) = [(2, 0), (1, 0), (1, 1), (-2, 2), (-1, 1), (-1, 2)][self as usize];
        ((twice_a, 2).into(), (twice_b, 2).into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Kernel {
    /// The sum of (-1)^k / (k+t)^p.
    Alternating,
    /// The sum of e_n(1, 1/2, ..., 1/k) / (k+t)^p, for the elementary symmetric function e_n.
    Symmetric(u32),
    /// With s the sign (1 or -1) and A(t) the sum of s^k H(k,r) / (k+t)^p: (-1)^(r+p-1) A(t) + s A(1-t).
    /// It holds but for s = r = 1.
    Parity { order: u32, alternating: bool },
}

/// The largest n + p for e_n over a pole of order p. Its formula has about as many terms as n + p
/// has partitions into n + 1 parts.
pub fn heaviest(n: u32) -> u32 {
    if n <= 2 { 60 } else { 20 }
}

/// e_n in harmonic numbers. By Newton's identities m e_m is the sum over 1 <= r <= m of (-1)^(r-1) H(k,r) e_(m-r).
pub fn elementary(n: u32) -> Combination<Product> {
    let mut known = vec![Combination::of(Product::default())];
    for m in 1..=n {
        let mut terms = Vec::new();
        for (order, earlier) in (1..).zip(known.iter().rev()) {
            let harmonic = Product::of(Harmonic::of_order(order), 1);
            let factor = Rational::from((if order % 2 == 1 { 1 } else { -1 }, m));
            terms.extend(earlier.terms().map(|(product, c)| (product.times(&harmonic), c.clone() * &factor)));
        }
        known.push(terms.into_iter().collect());
    }
    known.pop().unwrap_or_default()
}

/// The first Taylor coefficients in t.
type Taylor = Vec<Formula>;

struct Expander<'a> {
    psi: &'a dyn Fn(u32, Point) -> Formula,
    length: u32,
}

impl Kernel {
    /// The kernel of parity for a product s^k H(k,r), if it has one.
    pub fn of_parity(product: &Product) -> Option<Self> {
        let (order, alternating) = (product.weight(), product.alternating);
        let is_one_harmonic = product.factor_count() == 1 && product.harmonics.keys().all(|h| h.step == 1);
        (is_one_harmonic && (alternating || order > 1)).then_some(Self::Parity { order, alternating })
    }

    /// What it sums, as multiples of sums over (k + t)^`power` or over (k + 1 - t)^`power`.
    pub fn terms(self, power: u32) -> Vec<(Rational, Product, Point)> {
        match self {
            Self::Alternating => {
                vec![(1.into(), Product { alternating: true, ..Product::default() }, Point::T)]
            }
            Self::Symmetric(n) => {
                let mut terms: Vec<_> =
                    elementary(n).into_iter().map(|(product, c)| (c, product, Point::T)).collect();
                terms.sort_by_key(|(_, product, _)| std::cmp::Reverse(product.factor_count()));
                terms
            }
            Self::Parity { order, alternating } => {
                let product = Product { alternating, ..Product::of(Harmonic::of_order(order), 1) };
                let e = if (order + power) % 2 == 1 { 1 } else { -1 };
                vec![
                    (e.into(), product.clone(), Point::T),
                    (product.sign_at(1).into(), product, Point::OneMinusT),
                ]
            }
        }
    }

    /// Why it holds, for a derivation.
    pub fn reason(self) -> &'static str {
        match self {
            Self::Alternating | Self::Symmetric(0) => "The series for the polygamma functions",
            Self::Symmetric(1) => "Theorem 2 of Bailey, McPhedran and Salvy",
            Self::Symmetric(_) => "The residue kernel for an elementary symmetric function",
            Self::Parity { .. } => "The residue kernel of Flajolet and Salvy that pairs t with 1 - t",
        }
    }

    /// The formula for a pole of order `power`, given psi(q, point).
    pub fn formula(self, power: u32, psi: &dyn Fn(u32, Point) -> Formula) -> Formula {
        let expander = Expander { psi, length: power };
        let sign = if power % 2 == 1 { 1 } else { -1 };
        match self {
            Self::Alternating => expander.lerch(power, true, false),
            Self::Symmetric(0) => expander.lerch(power, false, false),
            Self::Symmetric(n) => expander.symmetric(n).scaled(sign),
            Self::Parity { order, alternating } => expander.parity(order, alternating),
        }
    }
}

/// zeta(n), with 0 for n = 1.
fn zeta(n: u32) -> Formula {
    if n == 1 { Formula::default() } else { Formula::zeta(n) }
}

/// Coefficient number `n` of a product.
fn product_coefficient(a: &[Formula], b: &[Formula], n: usize) -> Formula {
    (0..=n).map(|i| &a[i] * &b[n - i]).sum()
}

/// The coefficient of z^n in exp(sum of a_j z^j / j), where `a[j - 1]` is a_j, and its Taylor coefficient `last`.
fn exponential(a: &[Taylor], last: usize) -> Formula {
    let mut one = vec![Formula::default(); last + 1];
    one[0] = Formula::constant(1);
    let mut known: Vec<Taylor> = vec![one];
    let coefficient = |known: &[Taylor], i: usize| {
        let terms = a.iter().zip(known.iter().rev()).map(|(a, earlier)| product_coefficient(a, earlier, i));
        terms.sum::<Formula>().scaled((1, known.len()))
    };
    for _ in 1..a.len() {
        known.push((0..=last).map(|i| coefficient(&known, i)).collect());
    }
    coefficient(&known, last)
}

impl Expander<'_> {
    /// L(s,t), or L(s,1-t) if `mirrored`.
    fn lerch(&self, s: u32, alternating: bool, mirrored: bool) -> Formula {
        let hurwitz = |point| hurwitz_from_psi(s, (self.psi)(s - 1, point));
        let [whole, even, odd] = match mirrored {
            false => [Point::T, Point::HalfOfT, Point::HalfOfOnePlusT],
            true => [Point::OneMinusT, Point::HalfOfOneMinusT, Point::HalfOfTwoMinusT],
        };
        if alternating {
            (&hurwitz(even) - &hurwitz(odd)).scaled((1, Integer::from(1) << s))
        } else {
            hurwitz(whole)
        }
    }

    /// Taylor coefficient number `j` of L(s,t).
    fn derivative(&self, s: u32, alternating: bool, j: u32) -> Formula {
        self.lerch(s + j, alternating, false).scaled(Integer::from(-i64::from(s)).binomial(j))
    }

    /// zeta(s) - L(s,t).
    fn head(&self, s: u32) -> Taylor {
        let mut series: Taylor = (0..self.length).map(|j| self.derivative(s, false, j).scaled(-1)).collect();
        series[0] = &series[0] + &zeta(s);
        series
    }

    /// The e_n have the generating function (1+z)_k / k!, and its sum over k + t is a Beta function:
    /// -(exp(sum of (zeta(j) - L(j,t)) z^j / j) - exp(-gamma z) / Gamma(1+z)) / z.
    fn symmetric(&self, n: u32) -> Formula {
        let beta =
            exponential(&(1..=n + 1).map(|j| self.head(j)).collect::<Vec<_>>(), self.length as usize - 1);
        if self.length > 1 {
            return beta.scaled(-1);
        }
        let signed = |j: u32| vec![zeta(j).scaled(if j % 2 == 1 { 1 } else { -1 })];
        &exponential(&(1..=n + 1).map(signed).collect::<Vec<_>>(), 0) - &beta
    }

    /// The residues of K(s) zeta(r,-s) / (s+t), where K is pi cot(pi s) or pi / sin(pi s), give
    /// K(t) (zeta(r,t) - zeta(r)) - L(r+1,t) + 2 (the sum of z(2i) L(r+1-2i,t) over 2i <= r),
    /// with z(n) the sum of m^-n over m >= 1. L and z carry the sign.
    fn parity(&self, r: u32, alternating: bool) -> Formula {
        let (last, sign) = (self.length - 1, if alternating { -1 } else { 1 });
        // K(t) is L(1,t) - s L(1,1-t).
        let of_k =
            |j| &self.derivative(1, alternating, j) - &self.lerch(1 + j, alternating, true).scaled(sign);
        let kernel: Taylor = (0..self.length).map(of_k).collect();
        let mut parts = vec![product_coefficient(&kernel, &self.head(r), last as usize).scaled(-1)];
        parts.push(self.derivative(r + 1, alternating, last).scaled(-1));
        for n in (2..=r).step_by(2) {
            // 2 z(n) over zeta(n).
            let twice = if alternating { (Rational::from(4) >> n) - 2u32 } else { 2.into() };
            parts.push(&zeta(n).scaled(twice) * &self.derivative(r + 1 - n, alternating, last));
        }
        parts.into_iter().sum()
    }
}
