//! What a reading takes for granted.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::syntax::{Bindings, Constant, Expr, Func, exact_value};
use std::fmt::{self, Display, Formatter};

/// An index this large stands for the end of an infinite range.
const FAR: i64 = 1 << 40;

/// A place where the writer may have meant something else.
#[derive(Clone, Debug, PartialEq)]
pub enum Assumption {
    /// How many digits of a number without braces are a script. In a document, TeX settles that.
    Script(String),
    /// A guess whose other reading may be only one small edit away, such as where a sum begins.
    CloseCall(String),
    Guess(String),
}

impl Display for Assumption {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (Self::Script(text) | Self::CloseCall(text) | Self::Guess(text)) = self;
        out.write_str(text)
    }
}

/// A reading that is right only where a quantity is positive.
#[derive(Clone, Debug)]
pub struct Proviso {
    /// The quantity at each corner of the ranges around it. A linear one is least at a corner.
    corners: Vec<Expr>,
    /// What to say if it is not positive.
    refusal: String,
}

impl Proviso {
    pub fn new(quantity: Expr, refusal: String) -> Self {
        Self { corners: vec![quantity], refusal }
    }

    /// Lets `index` run from `start` to `end`, or else to infinity.
    pub fn cover(&mut self, index: &str, start: &Expr, end: Option<&Expr>) {
        let end = end.cloned().unwrap_or(Expr::number(FAR));
        let at_both_ends = |corner: &Expr| [corner.with(index, start), corner.with(index, &end)];
        self.corners = self.corners.iter().flat_map(at_both_ends).collect();
        self.corners.sort();
        self.corners.dedup();
    }

    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    fn check(&self) -> Result<()> {
        if self.corners.iter().all(is_positive) { Ok(()) } else { Err(Error::invalid(&self.refusal)) }
    }
}

/// Whether the expression is a positive rational number, or is built from positive numbers without a minus.
fn is_positive(expr: &Expr) -> bool {
    if let Ok(Some(value)) = exact_value(expr, &[]) {
        return value > 0;
    }
    match expr {
        Expr::Const(constant) => *constant != Constant::I,
        Expr::Add(_)
        | Expr::Mul(_)
        | Expr::Div(..)
        | Expr::Pow(..)
        | Expr::Call(Func::Sqrt | Func::Exp, _) => expr.children().into_iter().all(is_positive),
        _ => false,
    }
}

/// An expression, with all that was assumed in reading it.
pub struct Parsed {
    pub expr: Expr,
    pub assumptions: Vec<Assumption>,
    /// The numbers of the document's definitions that it rests on.
    pub symbols_used: Vec<usize>,
    pub(super) provisos: Vec<Proviso>,
}

impl Parsed {
    /// Gives a free letter a value.
    pub fn set(&mut self, letter: &str, value: &Expr) {
        self.expr = self.expr.with(letter, value);
        self.provisos.iter_mut().for_each(|proviso| proviso.cover(letter, value, Some(value)));
    }

    /// Checks the provisos, with the parameters at their values and every other letter running from `from` on.
    pub fn check(&self, bindings: Bindings, from: i64) -> Result<()> {
        for mut proviso in self.provisos.iter().cloned() {
            proviso.corners.iter_mut().for_each(|corner| *corner = corner.with_values(bindings));
            for letter in self.expr.free_names().into_iter().take(crate::algebra::LETTERS) {
                proviso.cover(letter, &Expr::number(from), None);
            }
            proviso.check()?;
        }
        Ok(())
    }

    /// The least start, not below 0, from which the provisos hold.
    pub fn least_start(&self, bindings: Bindings) -> Result<i64> {
        match (0..limits::EARLY_TERMS).find(|&from| self.check(bindings, from).is_ok()) {
            Some(from) => Ok(from),
            None => self.check(bindings, limits::EARLY_TERMS).map(|()| limits::EARLY_TERMS),
        }
    }

    /// The expression, if its provisos hold.
    pub fn checked(self, from: i64) -> Result<Expr> {
        self.check(&[], from).map(|()| self.expr)
    }
}
