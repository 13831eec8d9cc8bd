//! One equation, in integers.

use super::lanes::{P, Term};
use rug::{Integer, Rational};

/// The sum of `terms` and `excess` is zero.
pub struct Row {
    /// The residue of each coefficient, by rising columns. None is zero.
    pub(super) terms: Vec<Term>,
    /// What a long coefficient has beyond its residue.
    pub(super) excess: Vec<(u32, Integer)>,
}

impl Row {
    /// A column may occur several times. The work is least if most coefficients are short, over one denominator.
    pub fn new(mut combination: Vec<(usize, Rational)>) -> Self {
        combination.sort_unstable_by_key(|(column, _)| *column);
        let fractions = combination.iter().filter(|(_, c)| !c.is_integer());
        let scale = fractions.fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let (mut row, mut all) =
            (Self { terms: Vec::new(), excess: Vec::new() }, combination.into_iter().peekable());
        while let Some((column, mut c)) = all.next() {
            while let Some((_, more)) = all.next_if(|next| next.0 == column) {
                c += more;
            }
            let whole = if scale == 1 { c } else { c * &scale }.into_numer_denom().0;
            let residue = whole
                .to_i32()
                .filter(|c| c.unsigned_abs() < P as u32)
                .unwrap_or_else(|| whole.mod_u(P as u32) as i32);
            row.terms.extend((residue != 0).then_some((column as u32, residue)));
            row.excess.extend((whole != residue).then(|| (column as u32, whole - residue)));
        }
        row.terms.shrink_to_fit();
        row
    }

    /// Whether it holds for each vector of a table, exactly. A column has its entries of all the vectors side by side.
    pub(super) fn holds_for(&self, table: &[Vec<Integer>]) -> bool {
        let mut sums = vec![Integer::new(); table[0].len()];
        for (column, c) in &self.terms {
            sums.iter_mut().zip(&table[*column as usize]).for_each(|(sum, n)| *sum += n * *c);
        }
        for (column, c) in &self.excess {
            sums.iter_mut().zip(&table[*column as usize]).for_each(|(sum, n)| *sum += n * c);
        }
        sums.iter().all(Integer::is_zero)
    }
}
