//! A series as sums over far poles, sums over near ones, and the terms that its start skips.

use super::fraction::Fraction;
use super::late_start::finite_sum;
use super::recurrence::Recurrence;
use super::{NEAR, poles};
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::proof::standard_sums::StandardSums;
use crate::exact::record::{Reduction, tidied};
use crate::formula::Formula;
use crate::series::{Series, Summand, Term, partial_sum};
use std::collections::BTreeMap;

/// Each far fraction brings symbols of its own.
const MOST_FRACTIONS: usize = 80;
/// An irrational pole goes to the standard sums, whose fractions grow with its distance.
const FARTHEST_IRRATIONAL_POLE: f64 = 1000.0;

/// The formula of a plain series.
pub fn formula(series: &Series, sums: &mut StandardSums) -> Attempt<Formula> {
    let shift = common_shift(series.summand());
    let summand = Summand::of(series.summand().terms().iter().map(|term| term.advanced(-shift)))?;
    let typed_start = series.start() + shift;
    let start = typed_start.max(1);
    stay_within("the number of terms before 1", start - typed_start, NEAR)?;
    let unshifted = Summand::unshifted(summand.terms())?;
    sums.record.steps.partial_fractions_of(unshifted.terms());
    let Split { far, by_first_index } = Split::of(&unshifted, start)?;

    let before_one = Formula::constant(partial_sum(&summand, typed_start..start));
    let mut total: Reduction =
        [before_one.into(), poles::total(&far, &mut Recurrence::new(sums))?].into_iter().sum();
    for (first, Group { all, near }) in by_first_index {
        total = [total, sums.regularised(&Summand::of(near)?, first)?].into_iter().sum();
        let skipped = finite_sum(&Summand::of(all)?, first, start, &total.formula, &mut sums.record);
        total = [total, skipped.times(&Formula::constant(-1))].into_iter().sum();
    }
    sums.record.steps.outline("The sum in pieces", || [series.to_expr(), tidied(total.outline())]);
    Ok(total.formula)
}

/// The b for which every harmonic number is about H(a (k + b), r), if that is not near 0. Putting k - b for k
/// then moves the poles once, where writing H(k + b) in H(k) would give b more of them.
fn common_shift(summand: &Summand) -> i64 {
    let b = summand.harmonics().next().map_or(0, |h| h.shift.div_euclid(h.step.into()));
    let is_common = summand.harmonics().all(|h| (h.shift - b * i64::from(h.step)).abs() <= NEAR / 2);
    if is_common && b.abs() > NEAR / 2 { b } else { 0 }
}

/// Terms that are summed from one first index, which may be long before the start.
#[derive(Default)]
struct Group {
    all: Vec<Term>,
    /// Those that are not among the far fractions.
    near: Vec<Term>,
}

/// The series is the total of F over `far`, and of each group's near terms, less each group's terms before the start.
#[derive(Default)]
struct Split {
    far: Vec<Fraction>,
    by_first_index: BTreeMap<i64, Group>,
}

impl Split {
    /// The harmonic numbers of `summand` have no shifts.
    fn of(summand: &Summand, start: i64) -> Attempt<Self> {
        let mut split = Self::default();
        for term in summand.terms() {
            let fractions = Fraction::all(term);
            let rest =
                Summand::of(fractions.iter().map(|each| each.term().scaled(-1)).chain([term.clone()]))?;
            stay_within(
                "the distance of an irrational pole",
                rest.reach_log2().exp2(),
                FARTHEST_IRRATIONAL_POLE,
            )?;
            let from_one = split.by_first_index.entry(1).or_default();
            from_one.all.extend_from_slice(rest.terms());
            from_one.near.extend_from_slice(rest.terms());
            for fraction in fractions {
                split.add(fraction, start)?;
            }
        }
        stay_within("the number of partial fractions", split.far.len(), MOST_FRACTIONS)?;
        Ok(split)
    }

    fn add(&mut self, fraction: Fraction, start: i64) -> Attempt<()> {
        if fraction.first() > start {
            return Err(out_of_reach("a pole in its range cancels"));
        }
        if fraction.product.harmonics.is_empty() {
            // Without a harmonic number, a late start is the same as a far pole.
            let coefficient = fraction.coefficient * fraction.product.sign_at(start - 1);
            self.far.push(Fraction { t: fraction.t + (start - 1), coefficient, ..fraction });
            return Ok(());
        }
        let group = self.by_first_index.entry(fraction.first()).or_default();
        group.all.push(fraction.term());
        if *fraction.t.as_abs() <= NEAR {
            group.near.push(fraction.term());
        } else {
            self.far.push(fraction);
        }
        Ok(())
    }
}
