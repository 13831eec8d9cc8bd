//! A finished sum in the saved work, and which results of earlier versions still count.

use super::Catalog;
use crate::base::panics::contained;
use crate::solve::{Evaluation, Status, proved_formula};
use serde::{Deserialize, Serialize};

/// It rises when a change can alter what a sum prints. Version 0.1.0 wrote none.
const REVISION: u32 = 5;

#[derive(Serialize, Deserialize)]
struct Record<T> {
    #[serde(flatten)]
    result: T,
    revision: Option<u32>,
}

pub fn write(result: &Evaluation) -> String {
    serde_json::to_string(&Record { result, revision: Some(REVISION) }).unwrap_or_default()
}

/// The result of a record that [`status`] has accepted, or that was just written.
pub fn read(payload: &str) -> Option<Evaluation> {
    serde_json::from_str(payload).ok()
}

/// The status of sum number `i`, unless it must be computed again. Of another revision, only a theorem
/// counts, and only if exact algebra gives the same formula now.
pub fn status(payload: &str, catalog: &Catalog, i: usize) -> Option<Status> {
    let Record::<Evaluation> { result, revision } = serde_json::from_str(payload).ok()?;
    let is_proved_again = || {
        let formula = || proved_formula(&*catalog.series(i)?, catalog.settings.basis);
        result.status == Status::Theorem && contained(formula) == Ok(Some(result.formula.clone()))
    };
    (revision == Some(REVISION) || is_proved_again()).then_some(result.status)
}
