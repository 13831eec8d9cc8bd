//! Catalogs: the spec, the parallel driver, saved work, shards, and the CSV files.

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
pub use shards::{Piece, Stage};
pub use spec::Spec;
pub use store::Store;
pub use sums::Catalog;
pub use title::Title;
