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
pub mod table;
mod title;

pub use driver::{Build, Tally};
pub use entry::Entry;
pub use shards::{Piece, Stage};
pub use spec::{Catalog, Spec};
pub use store::Store;
pub use title::Title;
