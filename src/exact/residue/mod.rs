//! Formulas by residues, in exact arithmetic: Algorithm HarmonicSum (paper, sections 2.3 and 3)
//! for the linear sums, and further kernels for the others.

mod elimination;
mod finite;
mod integer_poles;
mod kernels;
mod local;
mod named;
mod roots;

pub use elimination::{apply_kernels, elementary, heaviest};
pub use kernels::{Kernel, Point};
pub use named::in_named_constants;

use crate::algebra::{Poly, PrincipalPart, RationalFn, principal_parts};
use crate::formula::{Atom, Formula, psi_at_one, unit_part};
use crate::series::{Harmonic, Series, Term};
use local::Local;
use rug::Rational;

/// The recurrence moves a rational pole at most this far. It makes fractions of about
/// this many digits for each order, so further out the polygamma value is the better formula.
const LONGEST_MOVE: i64 = 10_000;

/// The principal part of the function that multiplies H_k, or of the one that does not.
struct Pole {
    part: PrincipalPart,
    with_harmonic: bool,
}

impl Pole {
    /// t, if the pole is at the rational point -t.
    fn rational(&self) -> Option<Rational> {
        let modulus = &self.part.field.modulus;
        (modulus.degree() == 1).then(|| (modulus.coefficient(0) / modulus.leading()).into())
    }
}

/// Whether the summand is A(k) H_k + B(k), after H(k+b) is written with H_k.
pub fn applies(series: &Series) -> bool {
    let linear = |term: &Term| term.product.harmonics.is_empty() || term.product.lone_shift().is_some();
    series.is_plain() && series.summand().terms().iter().all(|term| !term.product.alternating && linear(term))
}

/// The formula of Theorem 3 in polygamma values, and zeta values for integer poles.
/// The theorem must apply: see [`applies`].
pub fn closed_form(series: &Series) -> Formula {
    closed_form_with(series, |_| false)
}

/// `moved` picks further poles to move into (0,1]. Integer poles always are, and so are
/// poles that differ by integers, which lets telescoping sums cancel exactly.
fn closed_form_with(series: &Series, moved: impl Fn(&Rational) -> bool) -> Formula {
    let poles = poles(series);
    let mut locals: Vec<Local> = Vec::new();
    let mut extra = Formula::constant(finite::start_correction(series, &poles));
    for pole in &poles {
        let mut part = pole.part.clone();
        let mut base = part.field.modulus.clone();
        if let Some(mut t) = pole.rational() {
            if t.is_integer() && t <= 0 {
                extra = &extra + &integer_poles::difference_from_one(pole, -t.numer().to_i64_wrapping());
                (t, part.field.modulus) = (1.into(), Poly::linear(1, 1));
            }
            let shares_class =
                |other: &Pole| other.rational().is_some_and(|s| s != t && (s - &t).is_integer());
            if (t.is_integer() || moved(&t) || poles.iter().any(shares_class)) && *t.as_abs() <= LONGEST_MOVE
            {
                t = unit_part(&t);
            }
            base = Poly::linear(t.denom(), t.numer());
        }
        let modulus = &part.field.modulus;
        let known = locals.iter().position(|local| local.distance_to(modulus).is_some());
        let i = known.unwrap_or_else(|| {
            locals.push(Local::new(base));
            locals.len() - 1
        });
        locals[i].add(&part, pole.with_harmonic);
    }
    let formula: Formula = locals.into_iter().map(roots::sum_over_roots).chain([extra]).sum();
    let at_one = |atom: &Atom| match atom {
        Atom::Psi(t, q) if *t == 1 => Some(psi_at_one(*q)),
        _ => None,
    };
    let has_integer_pole = poles.iter().any(|pole| pole.rational().is_some_and(|t| t.is_integer()));
    if has_integer_pole { formula.substitute(at_one).in_zeta_values() } else { formula }
}

/// Polynomial parts are left out: the sum converges, so over all terms they cancel.
fn poles(series: &Series) -> Vec<Pole> {
    let mut poles = Vec::new();
    let mut include = |r: &RationalFn, with_harmonic| {
        poles.extend(principal_parts(r).into_iter().map(|part| Pole { part, with_harmonic }));
    };
    for Term { product, rational, .. } in series.summand().terms() {
        let shift = product.lone_shift();
        include(rational, shift.is_some());
        let (sign, offsets) = Harmonic { order: 1, step: 1, shift: shift.unwrap_or(0) }.offsets();
        for offset in offsets {
            include(&rational.clone().mul(&RationalFn::linear_power(1, offset, -1)).scaled(sign), false);
        }
    }
    poles.sort_by(|a, b| a.part.field.modulus.cmp(&b.part.field.modulus));
    poles
}
