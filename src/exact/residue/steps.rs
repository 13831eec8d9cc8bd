//! What the residues write into the record.

use super::finite::harmonic_sum;
use super::kernels::Kernel;
use super::linear::{Residues, Share};
use crate::algebra::{Combination, Poly, RationalFn};
use crate::exact::record::{Steps, regularised_series};
use crate::exact::standard::Decomposition;
use crate::formula::{Atom, Formula};
use crate::series::{Harmonic, Product, Series, Term};
use crate::syntax::Expr;
use rug::Rational;

const PAPER: &str = "of Bailey, McPhedran and Salvy";

/// Shares whose sum converges: one of a multiple pole, or all those of the simple poles of A, or of B.
struct Piece<'a> {
    shares: Vec<&'a Share>,
    with_harmonic: bool,
}

impl Residues {
    /// The sum in pieces, and the total of the shares of each piece.
    pub fn record(&self, series: &Series, steps: &mut Steps) {
        if !steps.are_kept() {
            return;
        }
        steps.partial_fractions_of(series.summand().terms());
        let mut parts = vec![Formula::constant(&self.start_correction)];
        for piece in self.pieces() {
            let (first, skipped) = self.first_terms(&piece);
            let (factor, sum) = self.written(&piece, first);
            let in_psi =
                self.total(piece.shares.iter().copied(), &-skipped.clone()).scaled(factor.clone().recip());
            let named = self.in_its_constants(in_psi.clone());
            let mut reason = self.reason(&piece);
            let mut members = vec![sum.to_expr(), named.to_expr()];
            if in_psi != named && in_psi.atoms().any(|atom| matches!(atom, Atom::Psi(..))) {
                reason += ", and the identities of psi";
                members.insert(1, in_psi.to_expr());
            }
            steps.lemma(&reason, members);
            parts.extend([sum.scaled(factor), Formula::constant(skipped)]);
        }
        steps.outline("The sum in pieces", || {
            [series.to_expr(), parts.into_iter().sum::<Formula>().sorted().to_expr()]
        });
    }

    fn pieces(&self) -> Vec<Piece<'_>> {
        let mut pieces = Vec::new();
        for with_harmonic in [true, false] {
            let own =
                self.shares.iter().filter(|share| self.poles[share.pole].with_harmonic == with_harmonic);
            let (simple, multiple): (Vec<_>, Vec<_>) = own.partition(|share| share.power == 1);
            let lists = [simple].into_iter().chain(multiple.into_iter().map(|share| vec![share]));
            pieces.extend(
                lists.filter(|shares| !shares.is_empty()).map(|shares| Piece { shares, with_harmonic }),
            );
        }
        pieces
    }

    fn fraction(&self, share: &Share) -> RationalFn {
        self.poles[share.pole].part.fraction(share.power)
    }

    /// The first index past the poles of a piece, and what its shares have before that.
    fn first_terms(&self, piece: &Piece) -> (i64, Rational) {
        let shifts = piece.shares.iter().filter_map(|share| self.poles[share.pole].shift());
        let first =
            shifts.filter(Rational::is_integer).map(|t| 1 - t.numer().to_i64_wrapping()).fold(1, i64::max);
        let fractions: Vec<_> =
            piece.shares.iter().map(|share| (&self.poles[share.pole], self.fraction(share))).collect();
        let term = |k: i64| {
            let value =
                fractions.iter().filter(|(pole, _)| !pole.is_at(k)).map(|(_, fraction)| fraction.at(k)).sum();
            if piece.with_harmonic { (value, Rational::new()) } else { (Rational::new(), value) }
        };
        (first, harmonic_sum(1..first, &term))
    }

    /// The piece as a multiple of a series from `first`.
    fn written(&self, piece: &Piece, first: i64) -> (Rational, Formula) {
        let by_pole = piece
            .shares
            .iter()
            .map(|share| (&self.poles[share.pole].part.field.modulus, self.fraction(share)));
        let fractions: Vec<RationalFn> =
            by_pole.collect::<Combination<&Poly, _>>().into_iter().map(|(_, r)| r).collect();
        let Some(factor) = fractions.first().map(|fraction| fraction.scale().clone()) else {
            return (1.into(), Formula::default());
        };
        let written =
            |r: RationalFn| Term::plain(Product::default(), r.scaled(factor.clone().recip())).to_expr();
        let harmonic = piece.with_harmonic.then(|| Harmonic::of_order(1).to_expr());
        let body = Expr::product(
            harmonic.into_iter().chain([Expr::sum(fractions.into_iter().map(written).collect())]).collect(),
        );
        (factor.clone(), Atom::Other(body.simplified().summed("k", Expr::number(first), None)).into())
    }

    fn reason(&self, piece: &Piece) -> String {
        if !piece.with_harmonic {
            return Kernel::Symmetric(0).reason().into();
        }
        let mut poles = piece.shares.iter().map(|share| &self.poles[share.pole]);
        let theorem = if piece.shares[0].power == 1 { 1 } else { 2 };
        let limit =
            if poles.any(|pole| pole.is_at_an_integer()) { ", in the limit at an integer" } else { "" };
        format!("Theorem {theorem} {PAPER}{limit}")
    }
}

/// The identity of a kernel at a rational t.
pub fn record_kernel(kernel: Kernel, power: u32, t: &Rational, formula: &Formula, steps: &mut Steps) {
    let mut sums = Vec::new();
    for (c, product, point) in kernel.terms(power) {
        let (slope, offset) = point.line();
        sums.push(regularised_series(
            &product,
            &RationalFn::inverse_power(&(slope * t + offset), power).scaled(c),
            0,
        ));
    }
    steps.equation(kernel.reason(), &[sums.into_iter().sum(), formula.clone()]);
}

/// All that the kernels did to a combination, in one step. At irrational poles they work on all sums together.
pub fn record_elimination(before: &Decomposition, after: &Decomposition, steps: &mut Steps) {
    let summed = &before.series() - &after.series();
    steps
        .equation("The residue kernels of Flajolet and Salvy", &[summed, &after.constant - &before.constant]);
}
