//! Sums over k whose terms have n in them too: convolutions, sums against binomial(n,k), and the inner sums of
//! Tornheim's series. Each becomes a sequence in the ring of nested sums up to n.
//!
//! The terms must be products of sequences in linear forms, such as k, n - k and n + k. This follows the algorithms
//! of Moch, Uwer and Weinzierl (hep-ph/0110083), with one recurrence for all their cases. No two sums are exchanged.
//!
//! Start at [`resolve`]. `factors` sorts the terms by their `linear` forms, and `ranges` cuts the range where a form changes
//! its sign. In a `region`, partial `fractions` leave terms with one pole, and `recurrences` sums each.
//! `convergence` decides whether an infinite sum has a value, and `open_sums` holds the sums that the ring lacks.

mod convergence;
mod factors;
mod fractions;
mod linear;
mod open_sums;
mod ranges;
mod recurrences;
mod region;

use crate::base::error::{Error, Result};
use crate::base::memo::Memo;
use crate::exact::obstacle::{Attempt, Obstacle};
use crate::exact::record::{Keep, Record, Step};
use crate::exact::sums::{Terms, in_letter};
use crate::formula::Naming;
use crate::series::{Entangled, Resolved, Rewriting};
use crate::syntax::Expr;
use ranges::{Outcome, Reading};

/// The sum in inner sums of the usual kind. A text is read several times, so the results are kept.
pub fn resolve(sum: &Entangled) -> Result<Resolved> {
    static KNOWN: Memo<Entangled, Result<Resolved>> = Memo::new(256);
    Result::clone(&KNOWN.get_racing(sum.clone(), || Ok(derivation(sum, Keep::FormulaOnly)?.0)))
}

/// The same, with the sums that its recurrences have solved if they are kept.
pub fn derivation(sum: &Entangled, keep: Keep) -> Result<(Resolved, Vec<Step>)> {
    attempt(sum, keep).map_err(|obstacle| match obstacle {
        Obstacle::OutOfReach(why) => Error::invalid(format!("{:#} is not supported, since {why}", sum.whole)),
        Obstacle::Fault(error) => error,
    })
}

fn attempt(sum: &Entangled, keep: Keep) -> Attempt<(Resolved, Vec<Step>)> {
    let mut record = Record::new(Naming::Classical, keep);
    let mut reading = Reading::new(sum, Terms::new(&mut record), resolve);
    let resolved = match reading.total()? {
        Outcome::NeedsStride(stride) => Resolved::NeedsStride(stride),
        Outcome::Summed(total) => {
            let formula =
                in_letter(&total.sequence, &[&sum.outer])?.with(open_sums::N, &Expr::var(&sum.outer));
            let rewriting = Rewriting { sum: sum.clone(), formula, from: total.from };
            Resolved::Rewritten { rewriting, tails: reading.tails }
        }
    };
    Ok((resolved, reading.lemmas))
}
