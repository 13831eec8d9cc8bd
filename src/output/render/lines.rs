//! Filling lines with pieces.

use super::notation::Tex;
use super::pieces::{Joint, Piece};

/// The indent of a line that goes on from another: 1 em.
pub const INDENT: f64 = 10.0;
/// The sign that ends or begins a broken product or integer.
const MARK: f64 = 12.3;

/// The widths that lines may have.
pub struct Measure {
    pub first: f64,
    pub later: f64,
    /// Kept free at the end of the last line, for the equation's number.
    pub number: f64,
}

/// Puts as many pieces on each line as fit.
pub fn fill(pieces: Vec<Piece>, measure: &Measure) -> Vec<Tex> {
    let (mut lines, count) = (Vec::<Tex>::new(), pieces.len());
    for (i, Piece { joint, tex }) in pieces.into_iter().enumerate() {
        let room = if lines.len() == 1 { measure.first } else { measure.later };
        let reserve = if i + 1 == count { measure.number } else { 0.0 }
            + if joint == Joint::Digits { MARK } else { 0.0 };
        match lines.pop() {
            Some(line) if line.width + tex.width + reserve > room => lines.extend(match joint {
                Joint::Plain => [line, tex],
                Joint::Product => [line, Tex::new("\\times", MARK) + tex],
                Joint::Digits => [line + Tex::new("\\backslash", 5.0), tex],
            }),
            Some(line) if joint == Joint::Digits => {
                lines.push(Tex::new(&(line.text + &tex.text), line.width + tex.width))
            }
            line => lines.push(line.unwrap_or_default() + tex),
        }
    }
    lines
}
