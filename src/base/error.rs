//! Everything that can be wrong with an input.

use std::fmt::Display;
use std::path::Path;

/// Why an input was refused. A failed check is not an error: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text does not parse, or can be read in two ways.
    #[error("{message} (column {column})\n{excerpt}")]
    Syntax {
        /// What was expected.
        message: String,
        /// The place, counted in characters from 1.
        column: usize,
        /// The text around the place, with a caret under it.
        excerpt: String,
    },
    /// The sum diverges, for the reason given.
    #[error("the sum diverges: {0}")]
    Diverges(String),
    /// A term of the sum is infinite.
    #[error(
        "the summand has a pole at {index} = {pole}, inside the range; \
         start past it with --from {from} (in a spec: from = {from})"
    )]
    PoleInRange {
        /// The letter used for the index.
        index: char,
        /// The first index at which the summand is undefined.
        pole: i64,
        /// The least start that avoids every pole.
        from: i64,
    },
    /// The expression has no value, as at a division by zero.
    #[error("{0}")]
    Undefined(String),
    /// The input is past a documented limit.
    #[error("{0}")]
    Limit(String),
    /// The input is well formed but has no meaning here.
    #[error("{0}")]
    Invalid(String),
    /// No working precision within the limit gave the digits asked for.
    #[error("precision exhausted: {0}")]
    PrecisionExhausted(String),
    /// A file could not be read or written.
    #[error("{0}")]
    Io(String),
    /// A fault of this program, not of the input.
    #[error("internal error: {0}; please report it")]
    Internal(String),
    /// Another error, with the place where it was found.
    #[error("{place}: {cause}")]
    At {
        /// A file, line or family.
        place: String,
        /// What is wrong there.
        cause: Box<Error>,
    },
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::Invalid(message.into())
    }

    /// For what is understood, and cannot be computed.
    pub(crate) fn unsupported(what: impl Display) -> Self {
        Self::Invalid(format!("{what} is not supported"))
    }

    pub(crate) fn division_by_zero() -> Self {
        Self::Undefined("division by zero".into())
    }

    /// Whether the expression certainly has no finite value.
    pub(crate) fn denies_a_value(&self) -> bool {
        match self {
            Self::At { cause, .. } => cause.denies_a_value(),
            _ => matches!(self, Self::Diverges(_) | Self::PoleInRange { .. } | Self::Undefined(_)),
        }
    }

    pub(crate) fn is_a_limit(&self) -> bool {
        if let Self::At { cause, .. } = self { cause.is_a_limit() } else { matches!(self, Self::Limit(_)) }
    }

    pub(crate) fn is_divergence(&self) -> bool {
        if let Self::At { cause, .. } = self {
            cause.is_divergence()
        } else {
            matches!(self, Self::Diverges(_))
        }
    }

    pub(crate) fn io(action: &str, path: &Path, cause: impl Display) -> Self {
        Self::Io(format!("cannot {action} {}: {cause}", path.display()))
    }

    pub(crate) fn at(self, place: impl Display) -> Self {
        Self::At { place: place.to_string(), cause: Box::new(self) }
    }

    /// A syntax error at character `position` of `text`, counted from 0.
    pub(crate) fn syntax(text: &str, position: usize, message: impl Into<String>) -> Self {
        let first = position.saturating_sub(60);
        let visible = |c: char| if c.is_control() { ' ' } else { c };
        let shown: String = text.chars().skip(first).take(100).map(visible).collect();
        Self::Syntax {
            message: message.into(),
            column: position + 1,
            excerpt: format!("  {shown}\n  {}^", " ".repeat(position - first)),
        }
    }

    /// The cause on one line, for lists.
    pub(crate) fn brief(&self) -> String {
        match self {
            Self::Syntax { message, .. } => message.clone(),
            Self::At { place, cause } => format!("{place}: {}", cause.brief()),
            other => other.to_string(),
        }
    }
}
