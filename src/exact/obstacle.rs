//! Why an attempt at a proof ends without one.

use crate::base::error::Error;
use std::fmt::{self, Display};

/// A sum that the exact methods do not cover. Nothing is wrong with it: it still gets a value and a search.
///
/// It prints as a reason that can follow "there is no proof, since".
#[derive(Clone, Debug)]
pub struct OutOfReach(String);

impl Display for OutOfReach {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    OutOfReach(OutOfReach),
    /// Something is wrong, and the user must be told.
    Fault(Error),
}

impl Obstacle {
    /// A fault gets the place where it was found.
    pub fn at(self, place: impl Display) -> Self {
        match self {
            Self::Fault(error) => Self::Fault(error.at(place)),
            other => other,
        }
    }
}

pub type Attempt<T> = Result<T, Obstacle>;

pub fn out_of_reach(why: impl Into<String>) -> Obstacle {
    Obstacle::OutOfReach(OutOfReach(why.into()))
}

/// The sum has been admitted. So if a number or a polynomial that a proof forms passes a limit of the shared
/// algebra, that ends this proof, and is no fault of the input.
impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(why) => out_of_reach(why),
            fault => Self::Fault(fault),
        }
    }
}

/// Ends an attempt in which `what` has grown past `most`.
pub fn stay_within<T: PartialOrd + Display>(what: &str, size: T, most: T) -> Attempt<()> {
    if size > most {
        return Err(out_of_reach(format!("{what} is {size}; the limit is {most}")));
    }
    Ok(())
}
