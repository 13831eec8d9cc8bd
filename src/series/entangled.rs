//! Inner sums from whose terms the outer index cannot be taken out, such as that of H(j)/(k - j).
//!
//! Only exact algebra can write them as inner sums of the usual kind. So the reader hands them to a [`Resolver`].

use crate::algebra::Poly;
use crate::base::error::Result;
use crate::syntax::Expr;

/// The sum `whole`, whose limits are the lines `start` and `end` in the letter `outer`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entangled {
    pub whole: Expr,
    pub outer: String,
    pub start: Poly,
    pub end: Option<Poly>,
}

/// A sum that equals `formula` wherever its outer letter is an integer from `from` on.
#[derive(Clone, Debug)]
pub struct Rewriting {
    pub sum: Entangled,
    pub formula: Expr,
    pub from: i64,
}

#[derive(Clone)]
pub enum Resolved {
    /// `tails` has one case of each infinite sum inside it. They must converge.
    Rewritten { rewriting: Rewriting, tails: Vec<Expr> },
    /// The outer index must be taken in groups of this many.
    NeedsStride(u32),
}

pub type Resolver = fn(&Entangled) -> Result<Resolved>;
