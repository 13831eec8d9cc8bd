//! Reading files as people save them, and writing files whole or not at all.
//!
//! Start at `text` to read and at `folder` to write. `drafts`, `backups` and `links` serve the latter, and `number` reads a
//! number as a spreadsheet wrote it.

mod backups;
mod drafts;
mod folder;
mod links;
mod number;
mod text;

pub use folder::{Draft, Folder, syncing};
pub use number::normal_number;
pub use text::{Lines, each_line_of_input, read_text};
