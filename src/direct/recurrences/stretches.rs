//! Many terms g(k) R(k) H_1(k)^e_1 ... H_n(k)^e_n at once, in exact integers, by binary splitting.
//!
//! g is hypergeometric and each H_i a harmonic number. Over a stretch of k, g is multiplied by a fraction and each H_i gains one.
//! So the sum of the stretch is g times a polynomial in the H_i, all taken just before it. Two such polynomials join into one.
//!
//! This is a second path beside the steps of `sequences`, and stays because it is faster. The values of formulas have a
//! binary splitting of their own, which the direct route must not share.

use crate::algebra::RationalFn;
use crate::numeric::Ball;
use crate::series::Harmonic;
use rug::ops::PowAssign;
use rug::{Assign, Integer, Rational};
use std::ops::RangeInclusive;

/// So many terms are joined one by one, in integers that are used again.
const LEAVES: i64 = 40;

/// A term, without its constant and the scale of R.
pub struct Shape {
    /// g(k)/g(k-1), if there is a g.
    pub ratio: Option<RationalFn>,
    pub rational: RationalFn,
    pub harmonics: Vec<(Harmonic, u32)>,
    /// Earlier terms count as 0.
    pub start: i64,
}

/// g is multiplied by `u/w`, and H_i gains a_i/b_i. With y_i = b_i H_i, the sum is g t(y) over `w` and all the b_i^e_i.
#[derive(Clone, Default)]
pub struct Stretch {
    pub u: Integer,
    pub w: Integer,
    pub gains: Vec<(Integer, Integer)>,
    /// The coefficients of t. The power of y_1 changes fastest.
    t: Vec<Integer>,
}

/// One variable of t: the distance between its powers in the list, and its degree.
#[derive(Clone, Copy)]
struct Variable(usize, usize);

impl Variable {
    fn power_at(self, place: usize) -> usize {
        place / self.0 % (self.1 + 1)
    }

    /// t(y) becomes b^degree t(y/b).
    fn scale(self, t: &mut [Integer], b: &Integer) {
        for (place, c) in t.iter_mut().enumerate() {
            (self.power_at(place)..self.1).for_each(|_| *c *= b);
        }
    }

    /// t(y) becomes t(y + a), by Horner's scheme.
    fn shift(self, t: &mut [Integer], a: &Integer) {
        for done in 0..self.1 {
            for place in (0..t.len()).rev().filter(|&place| (done..self.1).contains(&self.power_at(place))) {
                let (lower, higher) = t.split_at_mut(place + self.0);
                lower[place] += &higher[0] * a;
            }
        }
    }
}

impl Shape {
    /// The number of coefficients of t.
    pub fn size(&self) -> usize {
        self.harmonics.iter().map(|(_, e)| *e as usize + 1).product()
    }

    fn variables(&self) -> impl Iterator<Item = Variable> {
        self.harmonics.iter().scan(1, |distance, (_, e)| {
            let own = Variable(*distance, *e as usize);
            *distance *= own.1 + 1;
            Some(own)
        })
    }

    /// The bits that the term at k adds to the integers of a stretch.
    pub fn bits_at(&self, k: i64) -> u32 {
        let Stretch { u, w, gains, .. } = self.over(k..=k);
        let of_gains = gains.iter().zip(&self.harmonics).map(|((_, b), (_, e))| e * b.significant_bits());
        u.significant_bits().max(w.significant_bits()) + of_gains.sum::<u32>()
    }

    /// Makes `leaf` the stretch of k alone. With the ratio p/q and R = r/d, that has u/w = p d/(q d), and t = p r (y + a)^e.
    fn assign(&self, k: i64, leaf: &mut Stretch, [of_ratio, sides]: &mut [[Integer; 3]; 2]) {
        let Stretch { u, w, gains, t } = leaf;
        let scale = self.ratio.as_ref().map_or(Rational::ONE, RationalFn::scale);
        let [mut p, mut q] = [scale.numer(), scale.denom()];
        if let Some(ratio) = self.ratio.as_ref().filter(|ratio| !ratio.factors().is_empty()) {
            ratio.assign_sides(k, of_ratio);
            of_ratio[0] *= p;
            of_ratio[1] *= q;
            [p, q] = [&of_ratio[0], &of_ratio[1]];
        }
        if k >= self.start {
            self.rational.assign_sides(k, sides);
        } else {
            *sides = [0, 1, 0].map(Integer::from);
        }
        let (lower, highest) = t.split_at_mut(self.size() - 1);
        lower.iter_mut().for_each(|c| c.assign(0));
        highest[0].assign(p * &sides[0]);
        u.assign(p * &sides[1]);
        w.assign(q * &sides[1]);
        for (((h, _), (a, b)), variable) in self.harmonics.iter().zip(gains).zip(self.variables()) {
            a.assign(0);
            b.assign(1);
            for n in h.argument(k - 1).max(0) + 1..=h.argument(k) {
                let power = &mut sides[0];
                power.assign(n);
                power.pow_assign(h.order);
                *a *= &*power;
                *a += &*b;
                *b *= &*power;
            }
            variable.shift(t, a);
        }
    }

    /// The later stretch has the variable (y + a b')/b, where a/b is the gain of the earlier and b' its own denominator.
    /// It is left in pieces.
    fn join(&self, earlier: &mut Stretch, later: &mut Stretch) {
        for (((a, b), (later_a, later_b)), variable) in
            earlier.gains.iter_mut().zip(&later.gains).zip(self.variables())
        {
            *a *= later_b;
            variable.scale(&mut earlier.t, later_b);
            variable.scale(&mut later.t, b);
            variable.shift(&mut later.t, a);
            *a += later_a * &*b;
            *b *= later_b;
        }
        for (own, more) in earlier.t.iter_mut().zip(&later.t) {
            *own *= &later.w;
            *own += more * &earlier.u;
        }
        earlier.u *= &later.u;
        earlier.w *= &later.w;
    }

    /// The range must not be empty.
    pub fn over(&self, range: RangeInclusive<i64>) -> Stretch {
        let (first, last) = range.into_inner();
        if last - first >= LEAVES {
            let middle = first.midpoint(last);
            let mut whole = self.over(first..=middle);
            self.join(&mut whole, &mut self.over(middle + 1..=last));
            return whole;
        }
        let (gains, t) = (vec![Default::default(); self.harmonics.len()], vec![Integer::new(); self.size()]);
        let mut whole = Stretch { gains, t, ..Stretch::default() };
        let (mut leaf, mut sides) = (whole.clone(), Default::default());
        self.assign(first, &mut whole, &mut sides);
        let room = whole.w.significant_bits() as usize * (last - first + 2) as usize;
        whole.t.iter_mut().chain([&mut whole.u, &mut whole.w]).for_each(|n| n.reserve(room));
        for k in first + 1..=last {
            self.assign(k, &mut leaf, &mut sides);
            self.join(&mut whole, &mut leaf);
        }
        whole
    }

    /// The sum of a stretch over g, given the harmonic numbers just before it.
    pub fn sum(&self, stretch: &Stretch, harmonics: &[&Ball], bits: u32) -> Ball {
        let mut t: Vec<Ball> = stretch.t.iter().map(|c| Ball::of(c, bits)).collect();
        let mut denominator = stretch.w.clone();
        for (((_, e), (_, b)), h) in self.harmonics.iter().zip(&stretch.gains).zip(harmonics) {
            let y = Ball::clone(h).mul_integer(b);
            let at_y = |powers: &[Ball]| powers.iter().rev().cloned().reduce(|sum, c| &(&sum * &y) + &c);
            t = t.chunks(*e as usize + 1).filter_map(at_y).collect();
            (0..*e).for_each(|_| denominator *= b);
        }
        t.swap_remove(0).div_integer(&denominator)
    }
}
