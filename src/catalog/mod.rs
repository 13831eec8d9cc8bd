//! Catalogs: from a spec to the CSV files. Start at `driver`.
//!
//! | Part | Files |
//! | --- | --- |
//! | The spec, and its list of sums | `spec`, `family`, `loops`, `title`, `sums` |
//! | Saved work, and builds on several machines | `store`, `saved_sum`, `shards` |
//! | Writing and reading rows | `entry`, `table`, `rows`, `sheet` |

mod driver;
mod entry;
mod family;
mod loops;
pub mod rows;
mod saved_sum;
mod shards;
mod sheet;
mod spec;
mod store;
mod sums;
pub mod table;
mod title;

pub use driver::{Build, Finished, Tally};
pub use entry::Entry;
pub use family::Numeric;
pub use shards::{Piece, Stage};
pub use spec::Spec;
pub use store::Store;
pub use sums::Catalog;
pub use title::Title;
