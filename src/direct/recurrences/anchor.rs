//! Expansions in balls, tied to the values that the walk has reached.

use super::sequences::Sequences;
use crate::algebra::RationalFn;
use crate::direct::model::Model;
use crate::formula::Formula;
use crate::numeric::{Ball, Mag};
use crate::series::asymptotic::{Anchor, Coefficient, Expansion, Piece, convolve};
use crate::series::{Factor, Hypergeometric};
use rug::Rational;
use rug::ops::Pow;

/// Series from this length on are multiplied as two long integers.
const LONG: usize = 48;

fn balls(model: &Model) -> impl Iterator<Item = Ball> {
    let ball = |c| Ball::of(c, model.bits).shift(-i64::from(model.bits)).widen(model.error);
    model.coefficients.iter().map(ball)
}

/// How many bits of an addend of this `size` reach the last place of `sum`. No bound rests on the answer.
fn bits_that_count(sum: &Ball, size: Mag) -> u32 {
    match sum.mid().get_exp() {
        _ if size.is_zero() => 0,
        Some(exponent) if size.is_finite() => {
            let smaller_by = i64::from(exponent) - size.exponent();
            (i64::from(sum.prec()) - smaller_by + 2).clamp(0, sum.prec().into()) as u32
        }
        _ => sum.prec(),
    }
}

impl Coefficient for Ball {
    fn add(&mut self, other: &Self) {
        let size = other.upper();
        match bits_that_count(self, size) {
            0 => self.add_error(size),
            _ => *self += other,
        }
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, factor: &Rational) -> Self {
        if *factor == 0 || self.is_exact_zero() {
            return Self::zero(self.prec());
        }
        let error = self.rad() * Mag::of_integer(factor.numer());
        let product = Self::of(self.mid() * factor.numer(), self.prec()).widen(error);
        if factor.is_integer() { product } else { product.div_integer(factor.denom()) }
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        let size = a.upper() * b.upper();
        match bits_that_count(self, size) {
            0 => self.add_error(size),
            bits => *self += &a.mul_prec(b, bits),
        }
    }

    fn size(&self) -> Mag {
        self.upper()
    }

    fn trim(&mut self, fewer: i64, like: &Self) {
        let needed = i64::from(like.prec()) + 32 - fewer;
        self.set_prec(needed.clamp(32, self.prec().max(32).into()) as u32);
    }

    fn convolve(a: &[Self], b: &[Self]) -> Vec<Self> {
        let [x, y] = [a, b].map(|series| series.iter().map(Ball::upper).sum::<Mag>());
        if a.len() < LONG || [x, y].iter().any(|size| size.is_zero() || !size.is_finite()) {
            return convolve(a, b);
        }
        let model = |series: &[Ball], size: Mag| {
            let scaled: Vec<Ball> = series.iter().map(|c| c.clone().shift(-size.exponent())).collect();
            Model::from_balls(&scaled, a[0].prec(), Mag::ZERO)
        };
        balls(&model(a, x).mul(&model(b, y))).map(|c| c.shift(x.exponent() + y.exponent())).collect()
    }
}

pub struct AtCutoff<'a> {
    pub walk: &'a Sequences,
    pub length: usize,
}

/// The value at k = N, where u is 1 and l is 0.
fn value(piece: &Piece<Ball>) -> Ball {
    piece.rows[0].iter().rev().fold(piece.zero.clone(), |sum, c| &sum + c).widen(piece.rest)
}

impl AtCutoff<'_> {
    pub fn value(&self, expansion: &Expansion<Ball>) -> Ball {
        expansion.0.values().fold(Ball::zero(self.walk.bits), |sum, piece| &sum + &value(piece))
    }
}

impl Anchor for AtCutoff<'_> {
    type Number = Ball;

    fn size(&self) -> (i64, usize) {
        (self.walk.k, self.length)
    }

    fn number(&self, constant: &Formula) -> Ball {
        self.walk.constant(constant)
    }

    fn origin(&self) -> Ball {
        -(&Ball::of(self.walk.k, self.walk.bits).log() + &Ball::euler_gamma(self.walk.bits))
    }

    fn rational(&self, r: &RationalFn) -> Piece<Ball> {
        let mut model = Model::one(self.length, self.walk.bits);
        model.apply(r, self.walk.k);
        let scale = r.leading() * Rational::from(self.walk.k).pow(-r.gap());
        let (rows, zero) = (vec![balls(&model).collect()], Ball::zero(model.bits));
        Piece { low: r.gap(), rows, rest: model.error, zero }.scaled(&Ball::of(&scale, model.bits))
    }

    /// Only a bound. The denominator is a non-zero integer, and a numerator of degree d is at most
    /// u^-d times the sum of the sizes of its terms at N.
    fn rational_before_its_poles(&self, r: &RationalFn) -> Piece<Ball> {
        let (numerator, point) = (r.expanded_side(1), Mag::of_integer(&self.walk.k.into()));
        let terms =
            (0..).zip(numerator.coefficients()).map(|(power, c)| Mag::of_rational(c) * point.pow(power));
        Piece {
            low: -((numerator.degree() + self.length) as i32),
            rest: terms.sum::<Mag>() * Mag::of_rational(r.scale()),
            ..Piece::constant(Ball::zero(self.walk.bits), self.length)
        }
    }

    fn offset(&self, factor: &Factor, rest: &Expansion<Ball>) -> Ball {
        self.walk.value(factor) - &self.value(rest)
    }

    fn amplitude(&self, factor: &Hypergeometric, shape: &Piece<Ball>) -> Ball {
        self.walk.value(&Factor::Hypergeometric(factor.clone())) / &value(shape)
    }
}
