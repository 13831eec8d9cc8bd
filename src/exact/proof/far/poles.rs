//! The total of the sums over far poles, in few symbols.

use super::NEAR;
use super::fraction::Fraction;
use super::recurrence::{FIRST_STEP, Path, Recurrence};
use crate::algebra::Combination;
use crate::exact::obstacle::Attempt;
use crate::exact::record::{Reduction, Steps, regularised_series};
use crate::exact::sums::{FiniteSums, Nest, UpperLimit, in_symbols};
use crate::formula::Formula;
use rug::Rational;

/// Fractions whose poles lie near each other on one path. Their finite sums get one end, so that they can cancel.
struct Cluster<'a> {
    fractions: Vec<&'a Fraction>,
    path: Path,
    sums: FiniteSums,
}

impl Cluster<'_> {
    /// `next` lies no farther out than this cluster.
    fn reaches(&self, next: &Self) -> bool {
        self.path == next.path && self.sums.limit.count() - next.sums.limit.count() <= NEAR
    }

    fn joined(self, next: Self) -> Self {
        Self {
            fractions: [self.fractions, next.fractions].concat(),
            path: self.path,
            sums: self.sums.plus(next.sums),
        }
    }

    fn written(self, steps: &mut Steps) -> Reduction {
        let formula =
            if self.sums.limit.count() <= NEAR { self.sums.worked_out() } else { in_symbols(&self.sums) };
        if !steps.are_kept() {
            return formula.into();
        }
        let series =
            |each: &&Fraction| regularised_series(&each.product, &each.term().rational, each.first());
        let outline: Formula = self.fractions.iter().map(series).sum();
        steps.equation(
            "The recurrence in the pole, solved in nested sums",
            &[outline.clone(), formula.clone()],
        );
        Reduction::new(formula, Some(outline))
    }
}

/// The total of F over the fractions.
pub fn total(fractions: &[Fraction], recurrence: &mut Recurrence) -> Attempt<Reduction> {
    let mut singles = Vec::new();
    for fraction in fractions {
        let sums = finite_sums(fraction, recurrence)?;
        singles.push(Cluster { fractions: vec![fraction], path: Path::through(&fraction.t).0, sums });
    }
    // On each path, the farthest comes first.
    singles.sort_by(|a, b| (&a.path, &b.sums.limit).cmp(&(&b.path, &a.sums.limit)));
    let mut clusters: Vec<Cluster> = Vec::new();
    for next in singles {
        let joined = match clusters.pop_if(|last| last.reaches(&next)) {
            Some(last) => last.joined(next),
            None => next,
        };
        clusters.push(joined);
    }
    Ok(clusters.into_iter().map(|cluster| cluster.written(&mut recurrence.sums.record.steps)).sum())
}

fn finite_sums(fraction: &Fraction, recurrence: &mut Recurrence) -> Attempt<FiniteSums> {
    let (path, n) = Path::through(&fraction.t);
    if n < FIRST_STEP {
        let terms = Combination::term(Nest::new(), recurrence.near(fraction)?);
        return Ok(FiniteSums { terms, limit: UpperLimit::up_to(0) });
    }
    let f = recurrence.solution(&path, &fraction.product, fraction.power)?;
    Ok(FiniteSums::of(&f.times_number(&fraction.coefficient), n).lowered_to(natural_limit(fraction)))
}

/// The limit at which the nested sums of F have constants as coefficients, and no fractions in t: the points
/// between 0 and the pole. Without a harmonic number the term at k = 0 is not zero, and leaving it out moves the pole by 1.
fn natural_limit(fraction: &Fraction) -> UpperLimit {
    let t = fraction.t.clone() + Rational::from(fraction.product.harmonics.is_empty());
    if t > 0 { UpperLimit::below(t) } else { UpperLimit::up_to(-t) }
}
