//! Adding up the values at the nodes of one interval.

use super::leg::Leg;
use super::plan::Piece;
use crate::numeric::legendre::{self, Node};
use crate::numeric::{Ball, Complex, Disc, Mag};
use crate::syntax::Expr;
use rayon::prelude::*;
use rug::float::Constant;

/// Cancellation at a node is followed to this many times the precision.
const MOST_CANCELLATION: u32 = 64;
const GUARD_BITS: i64 = 24;

/// The integral over a piece, but for the error of its rule. The nodes add an error of about `tolerance`.
///
/// The integrand is taken at exact points beside the nodes. Cauchy's estimate covers the difference.
pub fn apply(piece: &Piece, leg: &Leg, tolerance: Mag, prec: u32) -> Disc {
    let needed = (piece.stiffness.exponent() - tolerance.exponent() + GUARD_BITS).clamp(0, (8 * prec).into());
    let nodes = legendre::nodes(piece.degree, (needed as u32).max(prec + 64).next_multiple_of(128));
    let bits =
        (piece.size.exponent() - tolerance.exponent() + GUARD_BITS).clamp(32, i64::from(prec) + 64) as u32;
    let allowed = tolerance.over(Mag::of_rational(&piece.interval.half));
    let term = |node: &Node| {
        let both = [1, -1].map(|side| {
            let offset = node.x.centre().mul_integer(&side.into());
            at_node(piece, leg, &offset, allowed, (bits, MOST_CANCELLATION * prec))
        });
        both[0].plus(&both[1]).times(&Complex::from(node.weight.clone()).into())
    };
    let terms: Vec<Disc> = nodes.par_iter().with_min_len((4000 / prec as usize).max(1)).map(term).collect();
    let sum = terms.iter().fold(Disc::integer(0, prec + 64), |sum, term| sum.plus(term));
    let moved = nodes.iter().map(|node| node.x.rad()).fold(Mag::ZERO, Mag::max);
    let half = Complex::from(Ball::of(&piece.interval.half, prec + 64));
    sum.times(&half.into()).plus(&Disc::around(Complex::integer(0, 64), piece.stiffness * moved))
}

/// The integrand at `offset` in [-1,1] within the interval, with as many bits as it takes to come within `allowed`.
fn at_node(piece: &Piece, leg: &Leg, offset: &Ball, allowed: Mag, (least, most): (u32, u32)) -> Disc {
    let interval = &piece.interval;
    let at =
        |prec: u32| &Ball::of(&interval.centre, prec) + &offset.with_prec(prec).mul_rational(&interval.half);
    // Near an end other than 0, the bits of s lie behind those of that end.
    let depth = if interval.is_in_u {
        at(64).mid().to_f64() as u32
    } else {
        (-at(64).upper().exponent()).max(0) as u32
    };
    let is_behind = !leg.is_infinite && leg.base != Expr::number(0);
    let mut prec =
        if is_behind { least.saturating_add(depth).min(most) } else { least + depth.max(1).ilog2() };
    loop {
        prec = prec.next_multiple_of(64);
        let value =
            value_at(leg, interval.is_in_u, at(prec)).unwrap_or_else(|| Complex::unknown(prec).into());
        if value.radius() <= allowed || prec >= most {
            return value;
        }
        let missing = value.radius().exponent() - allowed.exponent() + GUARD_BITS;
        prec += missing.min(prec.into()) as u32;
    }
}

/// f(s), or f(s) |ds/du| at s = 2^-u or 2^u.
fn value_at(leg: &Leg, is_in_u: bool, point: Ball) -> Option<Disc> {
    let disc = |x: Ball| Disc::from(Complex::from(x));
    if !is_in_u {
        return leg.integrand.on(&disc(point)).ok();
    }
    let log_two = Ball::of(Constant::Log2, point.prec());
    let t = &point * &log_two;
    let s = disc(if leg.is_infinite { t } else { -t }.exp());
    Some(leg.integrand.on(&s).ok()?.times(&s).times(&disc(log_two)))
}
