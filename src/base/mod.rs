//! What every other part needs, and no mathematics.
//!
//! Start at `error`, which lists all that can be wrong with an input, and at `limits`. `files` reads and writes,
//! `parallel` and `memo` share work among threads, `progress` and its `ticker` report it, and `panics` turns a fault into an error.

pub mod error;
pub mod files;
pub mod limits;
pub mod memo;
pub mod panics;
pub mod parallel;
pub mod progress;
mod ticker;
