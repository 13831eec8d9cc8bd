//! Plain text with explicit `*` and `^`, as it stands in `catalog.csv`.

use super::{Constant, Definite, Expr, Func};
use std::fmt::{self, Display, Formatter};

impl Constant {
    pub fn name(self) -> &'static str {
        match self {
            Self::I => "I",
            Self::Gamma => "gamma",
            Self::Pi => "pi",
            Self::Catalan => "catalan",
        }
    }
}

impl Func {
    pub fn name(self) -> String {
        match self {
            Self::Harmonic => "H".into(),
            Self::Odd => "O".into(),
            Self::ZetaDerivative(order) => format!("zeta{}", "'".repeat(order.into())),
            Self::M | Self::Hbar | Self::Gamma => format!("{self:?}"),
            Self::Trig(kind) => format!("{kind:?}").to_lowercase(),
            Self::Arc(kind) => format!("a{kind:?}").to_lowercase(),
            other => format!("{other:?}").to_lowercase(),
        }
    }
}

impl Expr {
    /// How tightly the expression holds together: a sum least, an atom most.
    pub fn binding(&self) -> u8 {
        match self {
            Self::Add(_) => 0,
            Self::Neg(_) => 1,
            Self::Div(..) => 2,
            Self::Mul(_) => 3,
            Self::Pow(..) => 4,
            _ => 5,
        }
    }

    /// Writes the expression, in parentheses if it binds less tightly than `least`.
    fn write(&self, out: &mut Formatter, least: u8, spaced: bool) -> fmt::Result {
        if self.binding() < least {
            out.write_str("(")?;
            self.write(out, 0, spaced)?;
            return out.write_str(")");
        }
        match self {
            Self::Int(n) => write!(out, "{n}"),
            Self::Const(constant) => out.write_str(constant.name()),
            Self::Var(name) => out.write_str(name),
            Self::Call(Func::Product, sum) => write!(out, "product{}", &sum[0].to_string()["sum".len()..]),
            Self::Call(func, arguments) => {
                write!(out, "{}(", func.name())?;
                for (i, argument) in arguments.iter().enumerate() {
                    let spaced = spaced && i > 0 && *func == Func::RootSum;
                    out.write_str(["", ",", ", "][i.min(1) + usize::from(spaced)])?;
                    argument.write(out, 0, spaced)?;
                }
                out.write_str(")")
            }
            Self::Neg(inner) => out.write_str("-").and_then(|()| inner.write(out, 2, spaced)),
            Self::Add(terms) => terms.iter().enumerate().try_for_each(|(i, term)| {
                let (sign, rest) = match term {
                    _ if i == 0 => return term.write(out, 1, spaced),
                    Self::Neg(inner) => (" - ", &**inner),
                    _ => (" + ", term),
                };
                out.write_str(if spaced { sign } else { sign.trim() })?;
                rest.write(out, 2, spaced)
            }),
            Self::Mul(factors) => factors.iter().enumerate().try_for_each(|(i, factor)| {
                out.write_str(if i == 0 { "" } else { "*" })?;
                factor.write(out, 4, spaced)
            }),
            Self::Div(top, bottom) => {
                top.write(out, 3, spaced)?;
                out.write_str("/")?;
                bottom.write(out, 4, spaced)
            }
            Self::Pow(base, exponent) => {
                base.write(out, 5, spaced)?;
                out.write_str("^")?;
                exponent.write(out, 5, false)
            }
            Self::Sum { index, start, end, body } => match end {
                Some(end) => write!(out, "sum({body:#}, {index}={start:#}..{end:#})"),
                None => write!(out, "sum({body:#}, {index}={start:#}..infinity)"),
            },
            Self::Integral(integral) => {
                let Definite { variable, lower, upper, body } = &**integral;
                let lower = lower.as_ref().map_or("-infinity".into(), |limit| format!("{limit:#}"));
                let upper = upper.as_ref().map_or("infinity".into(), |limit| format!("{limit:#}"));
                write!(out, "int({body:#}, {variable}={lower}..{upper})")
            }
        }
    }
}

/// `{}` puts spaces around the signs between terms, and `{:#}` leaves them out.
impl Display for Expr {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.write(out, 0, !out.alternate())
    }
}
