//! What has a value, as the checks and the searches see it: a series, or a constant with integrals in it.

use crate::base::error::Result;
use crate::direct::{self, Direct};
use crate::exact::proof::{self, Basis, Derivation};
use crate::exact::record::Keep;
use crate::numeric::precision::{narrow_to, refine};
use crate::numeric::{Ball, Mag};
use crate::series::Series;
use crate::syntax::Expr;
use crate::value;
use rug::Rational;

/// A second quadrature has this many more bits, and so other nodes.
const OTHER_BITS: u32 = 64;

#[derive(Clone, Copy)]
pub enum Quantity<'a> {
    Series(&'a Series),
    Integrals(&'a Expr),
}

impl<'a> From<&'a Series> for Quantity<'a> {
    fn from(series: &'a Series) -> Self {
        Self::Series(series)
    }
}

/// The nodes count as its terms.
fn by_quadrature(expr: &Expr, prec: u32) -> Result<Direct> {
    let head = value::real_value(expr, prec)?;
    let each = expr.integrals().into_iter().map(|integral| Ok(value::integral(integral, prec)?.nodes));
    Ok(Direct {
        head,
        tail: Ball::zero(64),
        terms: each.sum::<Result<u64>>()?,
        order: 0,
        prec,
        is_cut_short: false,
    })
}

/// The last of the quadratures that `narrow` asks for.
fn narrowed(
    expr: &Expr,
    narrow: impl FnOnce(&mut dyn FnMut(u32) -> Result<Ball>) -> Result<Ball>,
) -> Result<Direct> {
    let mut last = 0;
    narrow(&mut |prec| {
        last = prec;
        value::real_value(expr, prec)
    })?;
    by_quadrature(expr, last)
}

impl Quantity<'_> {
    pub fn to_expr(self) -> Expr {
        match self {
            Self::Series(series) => series.to_expr(),
            Self::Integrals(expr) => expr.clone(),
        }
    }

    /// The summand and the start of its row. An integral has its whole text there, and 0.
    pub fn name(self) -> (String, i64) {
        match self {
            Self::Series(series) => (series.text(), series.first_index()),
            Self::Integrals(expr) => (format!("{expr:#}"), 0),
        }
    }

    pub fn derive(self, basis: Basis, keep: Keep) -> Result<Derivation> {
        match self {
            Self::Series(series) => proof::derive(series, basis, keep),
            Self::Integrals(expr) => proof::derive_integrals(expr, basis, keep),
        }
    }

    /// By the direct route, to `bits` correct bits, unless it cannot be told from zero.
    pub fn to_accuracy(self, bits: u32) -> Result<Direct> {
        match self {
            Self::Series(series) => direct::to_accuracy(series, bits),
            Self::Integrals(expr) => narrowed(expr, |compute| refine(bits, value::patience(expr), compute)),
        }
    }

    pub fn to_radius(self, bits: u32, radius: Mag) -> Result<Direct> {
        match self {
            Self::Series(series) => direct::to_radius(series, bits, radius),
            Self::Integrals(expr) => narrowed(expr, |compute| narrow_to(radius, bits, compute)),
        }
    }

    /// The value again, with a cutoff or with nodes that `first` did not use.
    pub fn second_opinion(self, first: &Direct) -> Result<Ball> {
        match self {
            Self::Series(series) => direct::second_opinion(series, first),
            Self::Integrals(expr) => value::real_value(expr, first.prec.min(4 * OTHER_BITS) + OTHER_BITS),
        }
    }

    /// The size against which a value of zero is judged.
    pub fn size(self) -> Mag {
        if let Self::Series(series) = self { direct::term_size(series) } else { Mag::ONE }
    }

    /// How many bits its smallest part lies below its largest.
    pub fn spread_bits(self) -> u32 {
        if let Self::Series(series) = self { series.spread_bits() } else { 0 }
    }

    /// A rational factor in front of it, which would only make the coefficients of a search longer. Zero has none.
    pub fn scale(self) -> Option<Rational> {
        let Self::Series(series) = self else { return Some(1.into()) };
        Some(series.summand().terms().first()?.rational.scale().clone())
    }
}
