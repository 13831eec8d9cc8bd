//! A series in u = N/k and l = log(k/N), for k >= N, with a bound of what it leaves out.

use crate::formula::Formula;
use crate::numeric::Mag;
use rug::Rational;

/// A ball for the direct route, or an exact formula for proofs, which ignore the bounds.
pub trait Coefficient: Clone {
    fn add(&mut self, other: &Self);
    fn times(&self, other: &Self) -> Self;
    fn scaled(&self, factor: &Rational) -> Self;
    fn size(&self) -> Mag;

    /// It keeps its own precision.
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add(&a.times(b));
    }

    /// Keeps `fewer` bits less than `like` has.
    fn trim(&mut self, _fewer: i64, _like: &Self) {}

    /// The first terms of the product of two series of one length.
    fn convolve(a: &[Self], b: &[Self]) -> Vec<Self> {
        convolve(a, b)
    }
}

pub fn convolve<C: Coefficient>(a: &[C], b: &[C]) -> Vec<C> {
    let coefficient = |n: usize| {
        let mut sum = a[0].times(&b[n]);
        (1..=n).for_each(|i| sum.add(&a[i].times(&b[n - i])));
        sum
    };
    (0..a.len()).map(coefficient).collect()
}

impl Coefficient for Formula {
    fn add(&mut self, other: &Self) {
        *self = &*self + other;
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, factor: &Rational) -> Self {
        self.scaled(factor)
    }

    fn size(&self) -> Mag {
        Mag::ZERO
    }
}

/// The sum of `rows[j][n]` u^(low + n) l^j, and at most `rest` u^top (1 + l)^J, where J is the last j.
#[derive(Clone)]
pub struct Piece<C> {
    pub low: i32,
    pub rows: Vec<Vec<C>>,
    pub rest: Mag,
    pub zero: C,
}

impl<C: Coefficient> Piece<C> {
    pub fn constant(value: C, length: usize) -> Self {
        let zero = value.scaled(Rational::ZERO);
        let mut row = vec![zero.clone(); length];
        row[0] = value;
        Self { low: 0, rows: vec![row], rest: Mag::ZERO, zero }
    }

    pub fn length(&self) -> usize {
        self.rows[0].len()
    }

    pub fn top(&self) -> i32 {
        self.low + self.length() as i32
    }

    /// The polynomial in l that multiplies u^(low + n).
    pub fn column(&self, n: usize) -> Vec<C> {
        self.rows.iter().map(|row| row[n].clone()).collect()
    }

    pub fn sizes(&self) -> Vec<Mag> {
        (0..self.length()).map(|n| self.rows.iter().map(|row| row[n].size()).sum()).collect()
    }

    /// Adds a polynomial in l to column `n`, or to the rest if that is past the last.
    pub fn add_column(&mut self, n: usize, column: &[C]) {
        if n < self.length() {
            self.rows.iter_mut().zip(column).for_each(|(row, c)| row[n].add(c));
        } else {
            self.rest += column.iter().map(C::size).sum::<Mag>();
        }
    }

    pub fn with_rows(mut self, count: usize) -> Self {
        self.rows.resize(count.max(self.rows.len()), vec![self.zero.clone(); self.length()]);
        self
    }

    /// Moves the powers from `top` on into the rest.
    pub fn truncated(mut self, top: i32) -> Self {
        self.low = self.low.min(top);
        let length = ((top - self.low) as usize).min(self.length());
        self.rest += self.rows.iter_mut().flat_map(|row| row.drain(length..)).map(|c| c.size()).sum::<Mag>();
        self
    }

    pub fn plus(self, other: Self) -> Self {
        let (top, count) = (self.top().min(other.top()), self.rows.len().max(other.rows.len()));
        let (first, second) = if self.low <= other.low { (self, other) } else { (other, self) };
        let (mut sum, second) = (first.with_rows(count).truncated(top), second.truncated(top));
        (0..second.length())
            .for_each(|n| sum.add_column(n + (second.low - sum.low) as usize, &second.column(n)));
        sum.rest += second.rest;
        sum
    }

    pub fn scaled(mut self, factor: &C) -> Self {
        self.rows.iter_mut().flatten().for_each(|c| *c = c.times(factor));
        self.rest = self.rest * factor.size();
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let length = self.length().min(other.length());
        let [a, b] = [self, other].map(|piece| piece.clone().truncated(piece.low + length as i32));
        let mut rows = vec![vec![a.zero.clone(); length]; a.rows.len() + b.rows.len() - 1];
        for (i, x) in a.rows.iter().enumerate() {
            for (j, y) in b.rows.iter().enumerate() {
                rows[i + j].iter_mut().zip(C::convolve(x, y)).for_each(|(sum, c)| sum.add(&c));
            }
        }
        // Column n of one factor passes the top with the last n columns of the other, and with its rest.
        let (mut passing, mut rest) = (b.rest, Mag::ZERO);
        for (size, next) in a.sizes().into_iter().zip(b.sizes().into_iter().rev()) {
            rest += size * passing;
            passing += next;
        }
        Self { low: a.low + b.low, rows, rest: rest + a.rest * passing, zero: a.zero }
    }

    /// exp of a series P without logarithms or a constant term, from the equation T' = P' T.
    ///
    /// The polynomial T leaves a residual r of degree L - 1 and more, and so an error of at most
    /// e^(2|P|) |r| u^L. The rest of P adds a factor, which is 1 to within 2 |rest| if that is below 1.
    pub fn exp(&self, one: C) -> Self {
        let length = self.top().max(1) as usize;
        let from_zero = Self::constant(self.zero.clone(), length).plus(self.clone());
        let slopes: Vec<C> =
            (0..).zip(&from_zero.rows[0]).map(|(n, c): (u32, _)| c.scaled(&n.into())).collect();
        let slope_sizes: Vec<Mag> = slopes.iter().map(C::size).collect();
        let (mut sizes, mut row) = (vec![one.size()], vec![one]);
        for n in 1..slopes.len() {
            // The later coefficients are small, and need few bits.
            let (mut sum, size) =
                (self.zero.clone(), (1..=n).map(|i| slope_sizes[i] * sizes[n - i]).sum::<Mag>());
            if size.is_finite() && !size.is_zero() {
                sum.trim((sizes[0].exponent() - size.exponent()).max(0), &self.zero);
            }
            (1..=n).for_each(|i| sum.add_product(&slopes[i], &row[n - i]));
            row.push(sum.scaled(&(1, n).into()));
            sizes.push(row[n].size());
        }
        let (mut passing, mut residual) = (Mag::ZERO, Mag::ZERO);
        for (slope, next) in slopes.iter().zip(row.iter().rev()) {
            residual += slope.size() * passing;
            passing += next.size();
        }
        let norm = from_zero.sizes().into_iter().sum::<Mag>() + self.rest;
        // e^x is at most 1/(1 - x).
        let growth = Mag::ONE.over(Mag::ONE.minus_down(norm));
        let rest = growth * growth * residual + growth * self.rest.shift(1);
        Self { low: 0, rows: vec![row], rest, zero: self.zero.clone() }
    }
}
