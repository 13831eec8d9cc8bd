//! The tail of terms with cos(t k) or sin(t k).
//!
//! Those are the real and the imaginary part of z^k, for z = exp(i t). So the expansion of their amplitude is summed
//! with a ratio on the unit circle, as it is with the ratio -1 for a sign.

use super::sequences::Sequences;
use crate::numeric::{Ball, Complex, Mag};
use crate::series::Wave;
use crate::series::asymptotic::{Coefficient, Expansion, Piece, Turn, summed_with_a_turn};
use rug::Rational;

impl Coefficient for Complex {
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn scaled(&self, factor: &Rational) -> Self {
        self.clone().map(|part| Coefficient::scaled(&part, factor))
    }

    fn size(&self) -> Mag {
        self.upper()
    }
}

/// exp(i x).
fn on_the_circle(x: &Ball) -> Complex {
    let (cos, sin) = x.cos_sin();
    Complex::new(cos, sin)
}

fn as_complex(piece: &Piece<Ball>) -> Piece<Complex> {
    let rows = piece.rows.iter().map(|row| row.iter().cloned().map(Complex::from).collect()).collect();
    Piece { low: piece.low, rows, rest: piece.rest, zero: piece.zero.clone().into() }
}

/// The sum of the terms past the walk. If G(k) z^(k-N) is an indefinite sum of the amplitude times z^(k-N), that is
/// a part of -z^N G(N).
pub fn tail(wave: &Wave, amplitude: &Expansion<Ball>, walk: &Sequences) -> Ball {
    let angle = walk.angle(wave);
    let turn = Turn { inverse: on_the_circle(&-angle.clone()), reciprocal: &Complex::recip };
    let mut at_the_cutoff = Complex::integer(0, walk.bits);
    for (growth, piece) in &amplitude.0 {
        let sum = summed_with_a_turn(as_complex(piece), growth, walk.k, Some(&turn));
        for coefficient in &sum.rows[0] {
            at_the_cutoff += coefficient;
        }
        let imaginary = at_the_cutoff.imaginary();
        at_the_cutoff = Complex::new(at_the_cutoff.re.widen(sum.rest), imaginary.widen(sum.rest));
    }
    let sum = -(&at_the_cutoff * &on_the_circle(&angle.mul_integer(&walk.k.into())));
    if wave.is_sine { sum.imaginary() } else { sum.re }
}
