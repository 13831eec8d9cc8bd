//! Keeping a fault of the program to the one item that met it.

use crate::base::error::{Error, Result};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// The result of `work`, or [`Error::Internal`] if it panics.
///
/// What threads share stays sound: a cache keeps only finished values.
pub fn contained<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let message = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
        Err(Error::Internal(message.split_whitespace().collect::<Vec<_>>().join(" ")))
    })
}
