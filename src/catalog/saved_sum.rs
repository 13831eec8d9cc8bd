//! A finished sum in the saved work, and which results of earlier versions still count.

use crate::panics::contained;
use crate::series::Series;
use crate::solve::{Evaluation, Settings, Status, proved_formula};
use serde::{Deserialize, Serialize};

/// It rises when a change can alter what a sum prints. Version 0.1.0 wrote none.
const REVISION: u32 = 4;

#[derive(Serialize, Deserialize)]
struct Record<T> {
    #[serde(flatten)]
    result: T,
    revision: Option<u32>,
}

pub fn write(result: &Evaluation) -> String {
    serde_json::to_string(&Record { result, revision: Some(REVISION) }).unwrap_or_default()
}

/// The result, unless it must be computed again. Of another revision, only a theorem counts,
/// and only if exact algebra gives the same formula now.
pub fn read(payload: &str, series: &Series, settings: &Settings) -> Option<Evaluation> {
    let Record::<Evaluation> { result, revision } = serde_json::from_str(payload).ok()?;
    let is_proved_again = || {
        result.status == Status::Theorem
            && contained(|| proved_formula(series, settings.basis)) == Ok(Some(result.formula.clone()))
    };
    (revision == Some(REVISION) || is_proved_again()).then_some(result)
}
