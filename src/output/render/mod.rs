//! LaTeX and HTML through Tera templates. Start at `appendix` for the one, and at `web` for the other.
//!
//! An expression is cut into `pieces` in our `notation`, which fill `lines`, which make `blocks`. `legend` lists the symbols
//! that they use, and `templates` hands all that to Tera. `page` does so for the web. `escape` and `markup` keep a user's text text.
//! `statement` writes one result without a template.

mod appendix;
mod blocks;
mod escape;
mod legend;
mod lines;
mod markup;
mod notation;
mod page;
mod pieces;
mod statement;
mod templates;
mod web;

pub use appendix::Pages;
pub use blocks::WIDTH;
pub use legend::Legend;
pub use statement::Statement;
pub use templates::{Templates, check_titles};

/// An expression as LaTeX on one line.
pub fn latex(expr: &crate::syntax::Expr) -> String {
    let cutter = pieces::Cutter {
        notation: notation::Notation::Modern,
        quotient: notation::Quotient::Stacked,
        room: f64::INFINITY,
    };
    cutter.formula(expr).into_iter().map(|piece| piece.tex.text).collect()
}
