//! A forecast of the time that one sum takes. It orders the work, fills shards and drives the progress bar.
//! No result depends on it, so a rough figure will do.

use super::basis::Profile;
use super::{Quantity, Settings};
use crate::direct::Cutoff;
use crate::exact::{residue, tables};
use crate::series::Series;

/// The direct sum is made once, and for some sums again with more bits for PSLQ.
const DIRECT_SUMS: f64 = 1.5;
/// Nanoseconds for the proof and the value of a short formula.
const OVERHEAD: f64 = 1e5;
/// A quadrature takes about this many nanoseconds, times its bits to the power 2.3.
const QUADRATURE: f64 = 80.0;
/// The constants in a typical cheap witness.
const WITNESS_SIZE: f64 = 8.0;
/// A larger search for the paper's algorithm is split by pole, and then costs little more.
const LARGEST_LINEAR_SEARCH: f64 = 40.0;
/// The bits of a typical coefficient from that algorithm.
const LINEAR_HEIGHT: f64 = 16.0;

/// Nanoseconds for [`solve`](super::solve), roughly, without the shared blocks of a long head.
pub fn cost(quantity: Quantity, settings: &Settings) -> f64 {
    let Quantity::Series(series) = quantity else {
        return QUADRATURE * f64::from(settings.bits() + 64).powf(2.3);
    };
    let direct = Cutoff::estimate(series, settings.bits() + 64);
    let search = if residue::applies(series) { linear_search(series) } else { other_search(series) };
    DIRECT_SUMS * direct + OVERHEAD + search.nanoseconds()
}

/// The search that PSLQ is expected to make.
struct Search {
    constants: f64,
    /// The bits of a coefficient.
    height: f64,
}

impl Search {
    /// With n constants it must find n times `height` bits, and works on an n by n matrix for each. The numbers in
    /// that matrix grow with n too, which shows from about 8 constants on.
    fn nanoseconds(&self) -> f64 {
        let n = self.constants;
        self.height * n.powi(3) * (8.0 + n)
    }
}

/// For R(k) H_k. A pole of order p brings some p polygamma values, and p^2/4 products of two of them.
fn linear_search(series: &Series) -> Search {
    let orders = series.summand().denominators().map(|(_, p)| f64::from(p));
    let constants: f64 = orders.map(|p| p * (p + 10.0) / 4.0).sum();
    Search { constants: constants.min(LARGEST_LINEAR_SEARCH), height: LINEAR_HEIGHT }
}

/// A sum that is likely to be proved leaves only a cheap witness to search for.
fn other_search(series: &Series) -> Search {
    let profile = Profile::of(series);
    let (constants, height) = profile.usual_search();
    let is_shallow = series.summand().terms().iter().all(|term| term.product.factor_count() <= 2);
    if is_shallow || tables::has_table(profile.period, profile.weight) {
        return Search { constants: constants.min(WITNESS_SIZE), height };
    }
    Search { constants, height }
}
