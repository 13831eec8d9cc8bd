//! A finished sum in the saved work, and which results of earlier versions still count.

use super::Catalog;
use crate::base::panics::contained;
use crate::exact::record::Keep;
use crate::solve::{Evaluation, Status};
use serde::{Deserialize, Serialize};

/// It rises when a change can alter what a sum prints. Version 0.1.0 wrote none.
const REVISION: u32 = 8;
/// Since this revision the values and the searches have stayed as they are, and only proofs have changed.
const SAME_SEARCHES_SINCE: u32 = 5;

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

/// The status of sum number `i`, unless it must be computed again.
///
/// Of another revision, a theorem counts only if exact algebra gives the same formula now. The result of a
/// search counts only if the search is the same, and there is still no proof.
pub fn status(payload: &str, catalog: &Catalog, i: usize) -> Option<Status> {
    let Record::<Evaluation> { result, revision } = serde_json::from_str(payload).ok()?;
    if revision == Some(REVISION) {
        return Some(result.status);
    }
    let has_the_same_search = revision.is_some_and(|own| (SAME_SEARCHES_SINCE..REVISION).contains(&own));
    let saved_proof = match result.status {
        Status::Theorem => Some(result.formula),
        Status::Experimental | Status::NoFormula if has_the_same_search => None,
        _ => return None,
    };
    let basis = catalog.settings_of(catalog.sums[i].family).basis;
    let proof = contained(|| Ok(catalog.numeric(i)?.quantity().derive(basis, Keep::FormulaOnly)?.formula()));
    (proof == Ok(saved_proof)).then_some(result.status)
}
