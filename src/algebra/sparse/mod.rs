//! Large sparse systems over Q: eliminated once modulo a prime, lifted by Dixon's method, and then certified exactly.
//!
//! This is a second path beside `linear`, which tells of each row at once whether it is new, but repeats its elimination for
//! every prime. This one takes rows in batches, and reaches ten times as many unknowns.
//!
//! Start at `elimination`, and go on to `lifting`. `row` has the equations, and `lanes` the one inner loop.

mod elimination;
mod lanes;
mod lifting;
mod row;

pub use elimination::{BATCH, Elimination};
pub use row::Row;
