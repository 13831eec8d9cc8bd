//! The tokens to which every notation is reduced.

use super::names::Name;
use crate::syntax::{Constant, Func, Trig};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// An unsigned decimal, as written.
    Number(String),
    Name(String),
    Const(Constant),
    Func(Func),
    Symbol(&'static str),
    /// A word from the tables of names, with the lines that it may be.
    Foreign(Vec<&'static Name>),
    /// `\mathrm{e}`.
    UprightE,
    /// `sec`, `csc` and their like.
    Reciprocal(Trig),
    /// What is understood, and cannot be computed.
    Unsupported(&'static str),
    Frac,
    /// `\binom` and its like, whose arguments follow LaTeX's rules.
    Stack(Stack),
    /// `\sqrt`, whose argument follows LaTeX's rules.
    Radical,
    Sum,
    Integral,
    /// The dx of an integral sign, with its variable.
    Differential(String),
    Infinity,
    End,
}

/// What a stack stands for, which its brackets tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stack {
    /// In `( )`.
    Binomial,
    /// In `[ ]`: Stirling's number of the first kind, without its sign.
    Cycles,
    /// In `\{ \}`: that of the second kind.
    Subsets,
}

impl Stack {
    pub fn in_bracket(open: &str) -> Option<Self> {
        match open {
            "(" | "pmatrix" => Some(Self::Binomial),
            "[" | "\\lbrack" | "bmatrix" => Some(Self::Cycles),
            "\\{" | "\\lbrace" | "Bmatrix" => Some(Self::Subsets),
            _ => None,
        }
    }
}
