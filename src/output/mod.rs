//! Results in the forms that people take away.
//!
//! `render` writes LaTeX and HTML through templates, `export` the languages of algebra systems, and `steps` derivations.

pub mod export;
pub mod render;
pub mod steps;
