//! Iterated integrals in classical polylogarithms: all through weight 3, and two kinds at any weight.
//!
//! They come down to integrals of log(M)^n dt/(t - a) for a Moebius map M, whose primitives are polylogarithms
//! of cross-ratios. At an end of the path, the logarithm of the distance from it counts as 0.

use crate::algebra::{Poly, Surd};
use crate::formula::Formula;
use rug::{Complete, Integer, Rational};

/// A point of the sphere; `None` is infinity.
type Point<'a> = Option<&'a Surd>;

/// G of a convergent word, if it is of those kinds and the path is seen to avoid the cuts.
pub fn formula(word: &[Surd], preferred: &[Surd]) -> Option<Formula> {
    let (zero, n) = (Surd::from(0), word.len() as u32);
    let power = |a, b, c, n| log_power_integral(a, [Some(b), c], n, preferred);
    match word {
        // G(0,...,0,a) is -Li_n(1/a).
        [zeros @ .., a] if zeros.iter().all(|letter| *letter == zero) => {
            Some(Formula::polylog_at(n, &a.recip(), preferred)?.scaled(-1))
        }
        // G(b,...,b; t) is a power of L_b(t) over a factorial.
        [a, b, rest @ ..] if rest.iter().all(|letter| letter == b) => {
            Some(power(a, b, None, n - 1)?.scaled((1, Integer::factorial(n - 1).complete())))
        }
        [a, b, c] => {
            // G(a) G(b,c) is G(a,b,c) plus the integral of L_a L_c dt/(t - b), and 2 x y is x^2 + y^2 - (x - y)^2.
            let twice = &(&power(b, a, None, 2)? + &power(b, c, None, 2)?) - &power(b, a, Some(c), 2)?;
            Some(&(&log(Some(a))? * &power(b, c, None, 1)?) - &twice.scaled((1, 2)))
        }
        _ => None,
    }
}

/// L_a(1), where L_a(t) is log(1 - t/a), or log t for a = 0, or 0 for infinity.
fn log(a: Point) -> Option<Formula> {
    match a.filter(|a| **a != 0.into() && **a != 1.into()) {
        Some(a) => Formula::log_at(&(&Surd::from(1) - &a.recip())),
        None => Some(Formula::default()),
    }
}

/// The integral of (L_b - L_c)^n dt/(t - a).
fn log_power_integral(a: &Surd, [b, c]: [Point; 2], n: u32, preferred: &[Surd]) -> Option<Formula> {
    if b == c {
        return Some(Formula::default());
    }
    // The integral of l^n dl, for l = L_b - L_c.
    let whole = (&log(b)? - &log(c)?).pow(n + 1).scaled((1, n + 1));
    // The same with dt/(t - p) - dt/(t - c), directly or with b and c exchanged.
    let part = |p: Point| {
        if p == c {
            return Some(Formula::default());
        }
        if p == b {
            return Some(whole.clone());
        }
        if let Some(direct) = primitive([b, c, p], n, preferred) {
            return Some(direct);
        }
        let sign = if n % 2 == 1 { -1 } else { 1 };
        Some(&whole + &primitive([c, b, p], n, preferred)?.scaled(sign))
    };
    // dt/(t - a) is the form for p = a less that for p = infinity.
    Some(&part(Some(a))? - &part(None)?)
}

/// With z the map that takes b, c and p to 0, infinity and 1, and l = L_b - L_c, the integral of l^n dlog(1 - z)
/// is minus the sum over i of (-1)^i n!/(n-i)! l^(n-i) Li_(i+1)(z).
fn primitive([b, c, p]: [Point; 3], n: u32, preferred: &[Surd]) -> Option<Formula> {
    let (z, rest) = (Moebius::through([b, c, p]), Moebius::through([p, c, b]));
    if !z.avoids_the_cut() {
        return None;
    }
    let polylog = |order: u32, end: u32| match z.near(end) {
        // Li_1(z) is -log(1 - z), and `rest` is 1 - z. For the other orders z is 0, finite or infinite at that end.
        _ if order == 1 => Some(Formula::log_at(&rest.near(end).0)?.scaled(-1)),
        (_, 1) => Some(Formula::default()),
        (value, 0) => Formula::polylog_at(order, &value, preferred),
        (lead, _) => Some(Formula::inversion(order, &Formula::log_at(&lead.negated())?)),
    };
    let (l, mut factor, mut parts) = (&log(b)? - &log(c)?, Integer::from(-1), Vec::new());
    for i in 0..=n {
        parts.push((&l.pow(n - i) * &polylog(i + 1, 1)?).scaled(&factor));
        if i == n {
            parts.push(polylog(i + 1, 0)?.scaled(-factor.clone()));
        }
        factor *= i64::from(i) - i64::from(n);
    }
    Some(parts.into_iter().sum())
}

/// `scale` (t - zero)/(t - pole), without a factor that is at infinity.
struct Moebius<'a> {
    scale: Surd,
    zero: Point<'a>,
    pole: Point<'a>,
}

impl<'a> Moebius<'a> {
    fn through([zero, pole, one]: [Point<'a>; 3]) -> Self {
        let plain = Self { scale: 1.into(), zero, pole };
        Self { scale: one.map_or(1.into(), |t| plain.at(t).0.recip()), ..plain }
    }

    /// The first coefficient of the map at t + e, and the power of e that goes with it.
    fn at(&self, t: &Surd) -> (Surd, i32) {
        let factor = |point: Point| match point {
            Some(point) if point != t => (t - point, 0),
            _ => (1.into(), i32::from(point.is_some())),
        };
        let ((top, up), (bottom, down)) = (factor(self.zero), factor(self.pole));
        (&(&self.scale * &top) / &bottom, up - down)
    }

    /// The same at the distance e from an end of the path, 0 or 1.
    fn near(&self, end: u32) -> (Surd, i32) {
        let (lead, power) = self.at(&end.into());
        (if end == 1 && power != 0 { lead.negated() } else { lead }, power)
    }

    /// Whether it is never a real number from 1 on, for t in (0,1). No letter lies there.
    fn avoids_the_cut(&self) -> bool {
        let middle = self.at(&(1, 2).into()).0;
        let line =
            |point: Point| point.map_or([1.into(), 0.into()], |point| [point.negated(), Surd::from(1)]);
        let (top, bottom) = (line(self.zero).map(|c| &c * &self.scale), line(self.pole));
        if top.iter().chain(&bottom).all(Surd::is_real) {
            return (&middle - &1.into()).sign().is_lt();
        }
        // One part of f(t) times the conjugate of g(t).
        let product = |f: &[Surd; 2], g: &[Surd; 2], part: fn(Surd) -> Rational| {
            let term = |i: usize, j: usize| part(&f[i] * &g[j].conjugate());
            Poly::new(vec![term(0, 0), term(0, 1) + term(1, 0), term(1, 1)])
        };
        // These have the signs of Im z and of 1 - |z|^2.
        let imaginary = product(&top, &bottom, |z| z.b);
        let room = &product(&bottom, &bottom, |z| z.a) - &product(&top, &top, |z| z.a);
        if imaginary.is_zero() {
            return middle.a < 1;
        }
        // It is never real, or it never leaves the unit disc.
        let stays_in_the_disc = || middle.size().is_le() && (room.is_zero() || keeps_its_sign(room));
        keeps_its_sign(imaginary) || stays_in_the_disc()
    }
}

/// Whether a polynomial of degree at most 2, and not 0, has no root in (0,1).
pub fn keeps_its_sign(mut f: Poly) -> bool {
    // Roots at the ends, which may be double, are divided out.
    for end in [0, 1, 0, 1] {
        let (quotient, rest) = f.div_rem(&Poly::linear(1, -end));
        f = if rest.is_zero() { quotient } else { f };
    }
    let sign = |t: Rational| f.compose(&Poly::constant(t)).coefficient(0).cmp0();
    let vertex = (f.degree() == 2)
        .then(|| -f.coefficient(1).clone() / f.leading() / 2u32)
        .filter(|t| *t > 0 && *t < 1);
    vertex.into_iter().chain([1.into()]).all(|t| sign(t) == sign(0.into()))
}
