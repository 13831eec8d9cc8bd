//! A definite integral: substitute, integrate in the ring, and take the primitive at both ends.
//!
//! The integral must be known to converge. Its value is then the constant term of the primitive at the end.

use super::ends::{End, constant_term};
use super::integration::integral_from_zero;
use super::reading::{Reader, Y, product};
use super::ring::point_of;
use super::snag::{Snag, Trial, snag};
use super::substitutions::{Pieces, first_substitutions, segment, without};
use super::values::in_fewest_constants;
use crate::algebra::{Combination, Integral};
use crate::exact::obstacle::{Attempt, Obstacle, out_of_reach};
use crate::exact::record::{Record, Reduction};
use crate::formula::{Atom, Formula};
use crate::syntax::{Constant, Definite, Expr, Func};

/// The most substitutions for radicals that follow each other, and the most cuts at singular points.
const MOST_ROOTS: u32 = 2;
const MOST_CUTS: u32 = 8;

/// A piece of the range as x in terms of y, and its integral in iterated ones from 0 to 1.
type Part = (Expr, Combination<Integral, Formula>);

/// The integral over one piece. It is cut where a singular point lies inside, as a pole that cancels does.
fn over(x: &Expr, integral: &Definite, roots: u32, cuts: u32) -> Trial<Vec<Part>> {
    let mut reader = Reader::default();
    let mut in_the_ring = || {
        let integrand = reader.read(&integral.body.with(&integral.variable, x))?;
        integral_from_zero(&product(&integrand, &reader.read(x)?.derivative())?.without_a_radical()?)
    };
    let primitive = in_the_ring();
    let letters = primitive.iter().flat_map(|primitive| primitive.keys()).flat_map(|shape| &shape.word);
    let inside = letters.map(point_of).chain(reader.points).find(|point| point.is_in_the_unit_interval());
    if let Some(point) = inside {
        let cuts = cuts.checked_sub(1).ok_or_else(|| snag("it has too many singular points in its range"))?;
        let ends = [0.into(), point, 1.into()].map(|end| Formula::from(&end));
        let half = |pair: &[Formula]| {
            over(&x.with(Y, &segment(Some(&pair[0]), Some(&pair[1]))), integral, roots, cuts)
        };
        return Ok(ends.windows(2).map(half).collect::<Trial<Vec<_>>>()?.concat());
    }
    match primitive {
        Ok(primitive) => Ok(vec![(x.clone(), constant_term(&primitive, End::One))]),
        Err(Snag::Radical(radical)) if roots > 0 => match without(&radical) {
            Some(old) => over(&x.with(Y, &old), integral, roots - 1, cuts),
            None => Err(Snag::Radical(radical)),
        },
        Err(snag) => Err(snag),
    }
}

/// Whether the imaginary unit stands only under a real or an imaginary part.
fn is_real(expr: &Expr) -> bool {
    let is_a_part = matches!(expr, Expr::Call(Func::Re | Func::Im, _));
    is_a_part || (*expr != Expr::Const(Constant::I) && expr.children().into_iter().all(is_real))
}

fn by_substitution(
    pieces: &Pieces,
    roots: u32,
    integral: &Definite,
    record: &mut Record,
) -> Trial<(Vec<Expr>, Reduction)> {
    let parts =
        pieces.iter().map(|x| over(x, integral, roots, MOST_CUTS)).collect::<Trial<Vec<_>>>()?.concat();
    let (substitutions, sums): (Vec<_>, Vec<_>) = parts.into_iter().unzip();
    let value = sums.into_iter().map(|sum| in_fewest_constants(sum, record)).sum::<Attempt<Reduction>>()?;
    if !value.formula.atoms().all(|atom| *atom == Atom::I || is_real(&atom.to_expr())) {
        return Err(snag("its constants do not lie in one quadratic field"));
    }
    Ok((substitutions, value.map(Formula::real_part)))
}

/// The value of a real integral that converges, and the substitution for each piece of its range, in the letter `y`.
pub fn definite(integral: &Definite, y: &str, record: &mut Record) -> Attempt<(Vec<Expr>, Reduction)> {
    if integral.body.uses("I") || integral.body.uses("i") || !is_real(&integral.body) {
        return Err(out_of_reach("its integrand has the imaginary unit"));
    }
    let (mut why, mut best) = (None, None::<(Vec<Expr>, Reduction)>);
    let length = |value: &Reduction| value.formula.to_expr().to_string().len();
    for (pieces, may_go_on) in first_substitutions(integral) {
        match by_substitution(&pieces, if may_go_on { MOST_ROOTS } else { 0 }, integral, record) {
            Ok((substitutions, value)) => {
                if best.as_ref().is_none_or(|(_, known)| length(&value) < length(known)) {
                    best = Some((substitutions, value));
                }
                // Outside the tables, another substitution may give fewer polylogarithms.
                if record.only_multiple_sums().is_some() {
                    break;
                }
            }
            Err(Snag::Other(Obstacle::Fault(error))) if !error.denies_a_value() => {
                return Err(Obstacle::Fault(error));
            }
            Err(snag) if may_go_on && why.is_none() => why = Some(snag.into()),
            Err(_) => {}
        }
    }
    if let Some((substitutions, value)) = best {
        record.has_integration = true;
        let named = |x: &Expr| x.with(Y, &Expr::var(y)).simplified_in_order();
        return Ok((substitutions.iter().map(named).collect(), value));
    }
    Err(why
        .filter(|why| matches!(why, Obstacle::OutOfReach(_)))
        .unwrap_or_else(|| out_of_reach("no substitution applies")))
}
