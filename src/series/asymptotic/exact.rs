//! Expansions in exact formulas. N is 1, l stands for log k + gamma, and a growth has no N in it.

use super::{Anchor, Expansion, Piece};
use crate::algebra::RationalFn;
use crate::formula::{Atom, Formula};
use crate::numeric::Mag;
use crate::series::{Factor, Hypergeometric, Inner};

pub struct Exact<'a> {
    pub length: usize,
    /// The constant of an inner sum at infinity, or a symbol for it.
    pub limit: &'a dyn Fn(&Inner) -> Formula,
}

impl Anchor for Exact<'_> {
    type Number = Formula;

    fn size(&self) -> (i64, usize) {
        (1, self.length)
    }

    fn number(&self, constant: &Formula) -> Formula {
        constant.clone()
    }

    fn origin(&self) -> Formula {
        Formula::default()
    }

    fn rational(&self, r: &RationalFn) -> Piece<Formula> {
        let row = r.series_at_infinity(self.length).into_iter().map(Formula::constant).collect();
        Piece { low: r.gap(), rows: vec![row], rest: Mag::ZERO, zero: Formula::default() }
    }

    fn offset(&self, factor: &Factor, _: &Expansion<Formula>) -> Formula {
        match factor {
            Factor::Harmonic(h) if h.order == 1 => Formula::log(h.step),
            Factor::Harmonic(h) => Formula::zeta(h.order),
            Factor::Inner(inner) => (self.limit)(inner),
            Factor::Log(line) => &Formula::log(line.leading()) - &Atom::Gamma.into(),
            Factor::Hypergeometric(_) | Factor::ZetaTail(_) | Factor::Wave(_) => Formula::default(),
        }
    }

    /// (c)_k / k! is about k^(c-1) / Gamma(c).
    fn amplitude(&self, factor: &Hypergeometric, _: &Piece<Formula>) -> Formula {
        factor.rising.iter().fold(Formula::constant(1), |product, (c, power)| {
            let gamma = Formula::gamma(c).expect("c is in (0,1]");
            &product * &if *power > 0 { gamma.inverse() } else { gamma }.pow(power.unsigned_abs())
        })
    }
}
