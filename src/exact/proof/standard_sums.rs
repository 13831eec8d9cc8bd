//! The formula of a combination of standard sums: first the residue kernels, and then the tables.

use super::by_nested_sums::{self, MOST_UNREDUCED_TERMS, Reach};
use crate::exact::obstacle::{Attempt, out_of_reach, stay_within};
use crate::exact::record::{Keep, Record, Reduction};
use crate::exact::residue::{self, Values};
use crate::exact::standard::{Decomposition, Standard};
use crate::formula::Formula;
use crate::series::Summand;

/// The most that the distance of the start and of the poles may be, times the squared weight plus the degree.
/// Moving the harmonic numbers takes about that many operations on long fractions, or some seconds.
const LONGEST_MOVE: f64 = 60_000.0;

/// Why a series is its [`Decomposition`], for a derivation.
pub const MOVING_THE_INDEX: &str = "Moving the index to each pole, with H(k+1) = H(k) + 1/(k+1) and the like";

/// Refuses a sum that is too slow to write in standard sums.
pub fn check_distance(summand: &Summand, start: i64) -> Attempt<()> {
    let degree: u32 = summand.denominators().map(|(_, power)| power).sum();
    let weight = summand.terms().iter().map(|term| term.product.weight()).max().unwrap_or(0);
    let distance = start.abs() as f64 + summand.reach_log2().exp2();
    if distance * f64::from(weight * weight + degree) > LONGEST_MOVE {
        return Err(out_of_reach("the start or a pole is too far out for exact finite sums"));
    }
    Ok(())
}

/// A proof that may have several combinations to evaluate.
pub struct StandardSums {
    pub record: Record,
    /// Whether all the sums so far had integer poles, and no sign and no H(2k) or the like.
    pub is_level_one: bool,
    /// Whether sums with fractional poles are to stay in the values at those poles.
    pub keeps_its_poles: bool,
}

impl StandardSums {
    pub fn new(record: Record) -> Self {
        Self { record, is_level_one: true, keeps_its_poles: false }
    }

    /// Does `work`, and leaves its steps out of the record.
    pub fn without_steps<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let keep = std::mem::replace(&mut self.record.steps.keep, Keep::FormulaOnly);
        let result = work(self);
        self.record.steps.keep = keep;
        result
    }

    /// The sum of plain terms from `first`, less the powers of log k + gamma if it diverges.
    pub fn regularised(&mut self, summand: &Summand, first: i64) -> Attempt<Reduction> {
        self.formula(Decomposition::regularised(summand, first))
    }

    pub fn formula(&mut self, whole: Decomposition) -> Attempt<Reduction> {
        let before: Vec<Standard> = whole.sums.keys().cloned().collect();
        self.is_level_one &=
            before.iter().all(|standard| standard.shift().is_some() && standard.level() == 1);
        let outline = self.record.steps.are_kept().then(|| &whole.series() + &whole.constant);
        let has_a_fraction = before.iter().any(|standard| standard.shift().is_some_and(|t| !t.is_integer()));
        let values = if self.keeps_its_poles && has_a_fraction { Values::AtOwnPoles } else { Values::Named };
        self.record.has_own_poles |= values == Values::AtOwnPoles;
        let left =
            residue::apply_kernels(whole, by_nested_sums::is_near_at_hand, values, &mut self.record.steps);
        self.record.has_residues |= before.iter().any(|standard| !left.sums.contains_key(standard));

        // No table is derived before all the sums are known to be within reach.
        let mut has_pieces = false;
        for standard in left.sums.keys().rev() {
            has_pieces |= by_nested_sums::reach(standard)? == Reach::KeptInPieces;
        }
        let mut parts = vec![left.constant];
        for (standard, coefficient) in &left.sums {
            parts.push(
                by_nested_sums::formula(standard, values, &mut self.record)?
                    .scaled(coefficient.coefficient(0)),
            );
        }
        let formula: Formula = parts.into_iter().sum();
        if has_pieces {
            stay_within(
                "the number of its terms, with unreduced sums past the tables,",
                formula.terms().len(),
                MOST_UNREDUCED_TERMS,
            )?;
        }
        Ok(Reduction::new(formula, outline))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::sums::infinite_sum;
    use crate::formula::{Naming, Reduced};
    use crate::testing::series_from;

    #[test]
    fn standard_sums_and_the_ring_of_nested_sums_give_one_formula() {
        for (text, start) in [
            ("H(k)^2/(k+1)^3", 1),
            ("H(k+2)*H(k-1,2)/(k*(k+3))", 4),
            ("(-1)^k*H(2k+1)/((k+2)*(2k-3))", 0),
            ("k*H(k)/(k+1)^2 - H(k)/(k+3)", 2),
            ("H(3k)/(3k+2)^2", 1),
        ] {
            let series = series_from(text, start);
            let record = || Record::new(Naming::Classical, Keep::FormulaOnly);
            let by_standard_sums = StandardSums::new(record()).formula(Decomposition::of(&series)).unwrap();
            let by_the_ring = infinite_sum(series.summand().terms(), start, &mut record()).unwrap();
            let difference = &by_standard_sums.formula - &by_the_ring.formula;
            assert!(Reduced::new(&difference).formula().is_zero(), "{text}: {}", difference.to_expr());
        }
    }
}
