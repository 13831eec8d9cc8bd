//! The three kinds of sum that have a formula and no value, as a catalog handles them.

use super::{Evaluation, Settings, function, general, real_function};
use crate::base::error::Result;
use crate::exact::function::Derived;
use crate::exact::letters::{Fingerprint, General};
use crate::exact::real_function::{RealFormula, RealFunction};
use crate::exact::record::Keep;
use crate::series::Function;
use crate::syntax::Expr;

pub enum Symbolic {
    /// An infinite sum with letters in its terms.
    General(General),
    /// A sum with a letter in its limits.
    Function(Function),
    /// A power series, or an integral up to a letter.
    Real(RealFunction),
}

/// Such a sum with its formula, which is still to be checked.
pub enum Unconfirmed {
    General(General, Expr),
    Function(Function, Derived),
    Real(RealFunction, RealFormula),
}

impl Symbolic {
    pub fn fingerprint(&self) -> Fingerprint {
        if let Self::General(sum) = self { sum.fingerprint() } else { None }
    }

    /// Two functions count as one only if they differ in nothing but the letters of their indices.
    pub fn is_the_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::General(a), Self::General(b)) => a.has_terms_of(b),
            (Self::Function(a), Self::Function(b)) => {
                a.letter == b.letter && a.expr.tidy(&a.letter) == b.expr.tidy(&b.letter)
            }
            (Self::Real(a), Self::Real(b)) => {
                a.letter == b.letter && a.expr.tidy(&a.letter) == b.expr.tidy(&b.letter)
            }
            _ => false,
        }
    }

    pub fn derive(&self, settings: &Settings) -> Result<Unconfirmed> {
        Ok(match self {
            Self::Real(own) => Unconfirmed::Real(own.clone(), real_function::derive(own, settings)?),
            Self::General(sum) => Unconfirmed::General(sum.clone(), sum.formula()?),
            Self::Function(own) => {
                Unconfirmed::Function(own.clone(), function::derive(own, settings, Keep::FormulaOnly)?)
            }
        })
    }
}

impl Unconfirmed {
    pub fn confirm(&self, settings: &Settings) -> Evaluation {
        match self {
            Self::General(sum, formula) => general::confirm(sum, formula, settings),
            Self::Function(own, derived) => function::confirm(own, derived, settings),
            Self::Real(own, derived) => real_function::confirm(own, derived, settings),
        }
    }
}
