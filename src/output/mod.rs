//! Results in the forms that people take away.
//!
//! `render` writes LaTeX and HTML through templates, and `export` the languages of algebra systems.

pub mod export;
pub mod render;
