//! LaTeX: the notation, line breaking by width, and the Tera templates.

mod blocks;
mod escape;
mod legend;
mod lines;
mod notation;
mod pieces;
mod templates;

pub use blocks::WIDTH;
pub use templates::{Pages, Templates, check_titles};
