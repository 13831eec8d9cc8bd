//! Terms and their sums for large k.
//!
//! Fix a large N, and put u = N/k and l = log(k/N). An [`Expansion`] is a sum of growths h(k), each times a [`Piece`]: a
//! series in u and l with a bound on its rest. One algorithm serves the direct route, in balls, and the test of
//! convergence, in the exact formulas of `exact`. An [`Anchor`] says which.
//!
//! Start at [`Expander::terms`]. A harmonic number or an inner sum is the sum of the expansion of its terms, which
//! `summation` finds, plus a constant that the anchor gives.

mod exact;
mod piece;
mod summation;

pub use exact::Exact;
pub use piece::{Coefficient, Piece, convolve};
pub use summation::{Turn, summed_with_a_turn};

use super::hypergeometric::Pace;
use super::{Factor, Harmonic, Hypergeometric, Term, steady};
use crate::algebra::{Poly, RationalFn};
use crate::formula::Formula;
use crate::numeric::Mag;
use rug::Rational;
use std::collections::{BTreeMap, HashMap};

/// `ratio`^(k-N) (k!/N!)^`factorials` u^`fraction`, with a fraction in [0,1).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Growth {
    pub factorials: i32,
    pub ratio: Rational,
    pub fraction: Rational,
}

impl Growth {
    pub fn none() -> Self {
        Self { factorials: 0, ratio: 1.into(), fraction: Rational::new() }
    }

    pub fn pace(&self) -> Pace {
        (self.factorials, self.ratio.clone().abs())
    }

    /// The product, and the whole power of u that leaves its fraction in [0,1).
    fn times(&self, other: &Self) -> (Self, i32) {
        let (fraction, whole) =
            Rational::from(&self.fraction + &other.fraction).fract_floor(rug::Integer::new());
        let (factorials, ratio) = (self.factorials + other.factorials, self.ratio.clone() * &other.ratio);
        (Self { factorials, ratio, fraction }, whole.to_i32_wrapping())
    }

    pub fn is_power(&self) -> bool {
        self.factorials == 0 && self.ratio == 1
    }

    /// Whether it tends to 0 with u^`power` beside it, and if `summed`, whether the sum of that converges.
    pub fn is_small(&self, power: i32, summed: bool) -> bool {
        self.pace() < steady()
            || (self.pace() == steady()
                && self.fraction.clone() + power > i32::from(summed && self.is_power()))
    }
}

/// A piece for each growth. Different growths cannot cancel.
#[derive(Clone)]
pub struct Expansion<C>(pub BTreeMap<Growth, Piece<C>>);

impl<C: Coefficient> FromIterator<(Growth, Piece<C>)> for Expansion<C> {
    fn from_iter<I: IntoIterator<Item = (Growth, Piece<C>)>>(pieces: I) -> Self {
        let mut sum = BTreeMap::<Growth, Piece<C>>::new();
        for (growth, piece) in pieces {
            let piece = if let Some(known) = sum.remove(&growth) { known.plus(piece) } else { piece };
            sum.insert(growth, piece);
        }
        Self(sum)
    }
}

impl<C: Coefficient> From<Piece<C>> for Expansion<C> {
    fn from(piece: Piece<C>) -> Self {
        Self([(Growth::none(), piece)].into())
    }
}

impl<C: Coefficient> Expansion<C> {
    pub fn plus(self, other: Self) -> Self {
        self.0.into_iter().chain(other.0).collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut pieces = Vec::new();
        for (a, p) in &self.0 {
            for (b, q) in &other.0 {
                let (growth, whole_powers) = a.times(b);
                let mut piece = p.times(q);
                piece.low += whole_powers;
                pieces.push((growth, piece));
            }
        }
        pieces.into_iter().collect()
    }

    /// The sum up to k, less some constant.
    pub fn summed(self, point: i64) -> Self {
        self.0
            .into_iter()
            .map(|(growth, piece)| (growth.clone(), summation::summed(piece, &growth, point)))
            .collect()
    }

    /// The coefficient of u^0 at l = `origin`, if there is one.
    pub fn constant_term(&self, origin: &C) -> Option<C> {
        let piece = self.0.get(&Growth::none()).filter(|piece| piece.low <= 0 && piece.top() > 0)?;
        piece.column(-piece.low as usize).into_iter().rev().reduce(|sum, mut c| {
            c.add(&sum.times(origin));
            c
        })
    }

    /// The coefficients, with their growth and powers of u and l, that fail [`Growth::is_small`]. The largest is first.
    pub fn large(&self, summed: bool) -> Vec<(&Growth, i32, usize, &C)> {
        let mut found = Vec::new();
        for (growth, piece) in &self.0 {
            for (j, row) in piece.rows.iter().enumerate() {
                let large = (piece.low..).zip(row).take_while(|(power, _)| !growth.is_small(*power, summed));
                found.extend(large.map(|(power, c)| (growth, power, j, c)));
            }
        }
        found.sort_by_cached_key(|(growth, power, j, _)| {
            std::cmp::Reverse((growth.pace(), -(growth.fraction.clone() + *power), *j))
        });
        found
    }

    /// Whether all that is left out passes [`Growth::is_small`].
    pub fn has_small_rest(&self, summed: bool) -> bool {
        self.0.iter().all(|(growth, piece)| growth.is_small(piece.top(), summed))
    }
}

/// What ties expansions to their sequences: values at k = N, or constants at infinity.
pub trait Anchor {
    type Number: Coefficient;

    /// N, and the number of powers of u to keep.
    fn size(&self) -> (i64, usize);
    fn number(&self, constant: &Formula) -> Self::Number;
    /// The l at which log k + gamma is 0.
    fn origin(&self) -> Self::Number;
    fn rational(&self, r: &RationalFn) -> Piece<Self::Number>;
    /// R(k) in a term that outruns its poles.
    fn rational_before_its_poles(&self, r: &RationalFn) -> Piece<Self::Number> {
        self.rational(r)
    }
    /// The constant that `rest` lacks to be `factor`.
    fn offset(&self, factor: &Factor, rest: &Expansion<Self::Number>) -> Self::Number;
    /// The multiple of `shape`, which begins with 1, that is `factor`.
    fn amplitude(&self, factor: &Hypergeometric, shape: &Piece<Self::Number>) -> Self::Number;
}

pub struct Expander<A: Anchor> {
    pub anchor: A,
    known: HashMap<(Factor, u32), Expansion<A::Number>>,
}

impl<A: Anchor> Expander<A> {
    pub fn new(anchor: A) -> Self {
        Self { anchor, known: HashMap::new() }
    }

    pub fn constant(&self, value: A::Number) -> Piece<A::Number> {
        Piece::constant(value, self.anchor.size().1)
    }

    /// The terms must all have one wave, or none. With a wave, this is its amplitude.
    pub fn terms<'a>(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Expansion<A::Number> {
        terms.into_iter().flat_map(|term| self.term(term).0).collect()
    }

    fn term(&mut self, term: &Term) -> Expansion<A::Number> {
        let rational = match term.outruns_its_poles() {
            true => self.anchor.rational_before_its_poles(&term.rational),
            false => self.anchor.rational(&term.rational),
        };
        let rational = rational.scaled(&self.anchor.number(&term.constant()));
        term.factors()
            .iter()
            .fold(rational.into(), |all, (factor, power)| self.power(factor, *power).times(&all))
    }

    fn power(&mut self, factor: &Factor, power: u32) -> Expansion<A::Number> {
        let key = (factor.clone(), power);
        if !self.known.contains_key(&key) {
            let found = match power {
                1 => self.factor(factor),
                _ => self.power(factor, power - 1).times(&self.power(factor, 1)),
            };
            self.known.insert(key.clone(), found);
        }
        self.known[&key].clone()
    }

    /// A factor is known up to a constant from its differences. The anchor gives that constant.
    fn factor(&mut self, factor: &Factor) -> Expansion<A::Number> {
        let point = self.anchor.size().0;
        let rest = match factor {
            Factor::Hypergeometric(own) => return self.hypergeometric(own),
            Factor::ZetaTail(line) => return self.zeta_tail(line),
            Factor::Wave(_) => return self.constant(self.one()).into(),
            Factor::Harmonic(h) => self.harmonic_differences(*h).summed(point),
            Factor::Inner(inner) => self.term(&inner.body).summed(point),
            Factor::Log(line) => self.logarithm(line).into(),
        };
        let offset = match factor {
            // A tail has no constant at infinity.
            Factor::Inner(inner) if inner.is_tail => match rest.constant_term(&self.anchor.origin()) {
                Some(constant) => constant.scaled(Rational::NEG_ONE),
                None => return rest,
            },
            _ => self.anchor.offset(factor, &rest),
        };
        rest.plus(self.constant(offset).into())
    }

    /// H(a k + b, r) less its value at k - 1: the sum of (a k + b - i)^-r over i < a.
    fn harmonic_differences(&self, h: Harmonic) -> Expansion<A::Number> {
        let fraction = |i: u32| RationalFn::linear_power(h.step, h.shift - i64::from(i), -(h.order as i32));
        (0..h.step).map(|i| (Growth::none(), self.anchor.rational(&fraction(i)))).collect()
    }

    /// log(a k + b), less a constant, is l + log(1 + b/(a k)).
    fn logarithm(&self, line: &Poly) -> Piece<A::Number> {
        let mut l = self.constant(self.one()).with_rows(2);
        l.rows.swap(0, 1);
        l.plus(self.log_series(&(line.coefficient(0) / line.leading()).into(), 1))
    }

    /// Only a bound: zeta(s) - 1 is at most 3/2^s, which falls by 2^a at each step.
    fn zeta_tail(&self, line: &Poly) -> Expansion<A::Number> {
        let ((point, length), a) = (self.anchor.size(), line.leading().numer().to_u32_wrapping());
        let s = i64::from(a) * point + line.coefficient(0).numer().to_i64_wrapping();
        let zero = self.constant(self.anchor.number(&Formula::default()));
        let bound = Piece { low: -(length as i32), rest: Mag::of(3.0).shift(-s), ..zero };
        Expansion([(Growth { ratio: Rational::from(1) >> a, ..Growth::none() }, bound)].into())
    }

    fn one(&self) -> A::Number {
        self.anchor.number(&Formula::constant(1))
    }

    /// `multiple` log(1 + z/k). With q = |z|/N, the rest is below q^(L+1) / (1 - q) of it.
    fn log_series(&self, z: &Rational, multiple: i32) -> Piece<A::Number> {
        let ((point, length), mut power) =
            (self.anchor.size(), self.anchor.number(&Formula::constant(-multiple)));
        let ratio = -z.clone() / point;
        let mut series = self.constant(power.clone());
        for (n, c) in (1u32..).zip(&mut series.rows[0]) {
            power = power.scaled(&ratio);
            *c = power.scaled(&(1, n).into());
        }
        let q = Mag::of_rational(&ratio);
        series.low = 1;
        series.rest =
            (q.pow(length as u32 + 1) * Mag::of(multiple.abs().into())).over(Mag::ONE.minus_down(q));
        series
    }

    /// A hypergeometric factor is its growth, times its shape, times a constant.
    fn hypergeometric(&self, own: &Hypergeometric) -> Expansion<A::Number> {
        let shape = self.shape(own);
        let (fraction, whole) = own.decay().fract_floor(rug::Integer::new());
        let mut piece = shape.clone().scaled(&self.anchor.amplitude(own, &shape));
        piece.low = whole.to_i32_wrapping();
        let growth = Growth { factorials: own.factorials(), ratio: own.ratio.clone(), fraction };
        Expansion([(growth, piece)].into())
    }

    /// The logarithm of (c)_k / k! is the sum of log(1 + (c-1)/k), which is (c-1) l and a power series.
    /// The multiple of l belongs to the growth, and the shape is the exponential of the power series.
    fn shape(&self, own: &Hypergeometric) -> Piece<A::Number> {
        let rising = own.rising.iter().filter(|(c, _)| **c != 1);
        let logs = rising.map(|(c, power)| self.log_series(&(c.clone() - 1u32), *power));
        let Some(differences) = logs.reduce(Piece::plus) else { return self.constant(self.one()) };
        let sum = summation::summed(differences, &Growth::none(), self.anchor.size().0);
        // The rest may have a factor 1 + l, which is at most 1/u.
        let top = sum.top();
        let mut power_series = sum.truncated(top - 1);
        power_series.rows.truncate(1);
        power_series.exp(self.one())
    }
}
