//! Choosing independent rows modulo the prime, and keeping what it takes to solve them for any right sides.
//!
//! First come rows whose last columns all differ. They form a triangle, which needs no elimination, and gives every column
//! in terms of the few that are left: the core. Each further row is then exchanged for one open variable of the core,
//! whose slot from then on stands for the value of that row (Stiefel's exchange). Cost: the columns times the square of the core.

use super::lanes::{self, Lanes, Term, WIDTH, ZERO};
use super::row::Row;
use crate::base::parallel::on_plain_threads;

/// The rows to insert at once. About as many exchanges are gathered before the matrix is rewritten.
pub const BATCH: usize = 64;

/// A vector with an entry for each slot.
type Dense = Vec<Lanes>;

fn entry(vector: &[Lanes], slot: usize) -> i32 {
    vector[slot / WIDTH][slot % WIDTH]
}

pub struct Elimination {
    pub(super) threads: usize,
    /// For each column, the row of the triangle that ends in it, or the row that has taken its slot.
    pub(super) rows: Vec<Option<Row>>,
    /// The column that each slot first stood for.
    core: Vec<usize>,
    /// The columns in which the rows of the triangle end, each with minus the inverse of its coefficient there.
    leaders: Vec<(usize, i32)>,
    /// The slots that no row has taken.
    open: Vec<usize>,
    /// The matrix: `strips[s][c]` has the coefficients in column c of the slots from s WIDTH on.
    strips: Vec<Vec<Lanes>>,
    /// The slots of the exchanges that the matrix does not have yet.
    exchanged: Vec<usize>,
    /// `changes[s][k]` is a strip of what a vector gains by them, for each unit in the slot `exchanged[k]`.
    changes: Vec<Vec<Lanes>>,
}

impl Elimination {
    /// Takes a triangle from `candidates`, the shortest rows first. It returns the others, to be inserted.
    pub fn new(columns: usize, mut candidates: Vec<Row>, threads: usize) -> (Self, Vec<Row>) {
        let (mut rows, mut others) = (Vec::from_iter((0..columns).map(|_| None)), Vec::new());
        candidates.sort_by_key(|row| row.terms.len());
        for row in candidates {
            match row.terms.last().map(|&(last, _)| &mut rows[last as usize]) {
                Some(place @ None) => *place = Some(row),
                _ => others.push(row),
            }
        }
        let leader =
            |row: &Option<Row>| row.as_ref()?.terms.last().map(|&(c, a)| (c as usize, -lanes::inverse(a)));
        let leaders = rows.iter().filter_map(leader).collect();
        let core: Vec<usize> = (0..columns).filter(|&column| rows[column].is_none()).collect();
        let (open, changes) = ((0..core.len()).collect(), vec![Vec::new(); core.len().div_ceil(WIDTH)]);
        let mut own =
            Self { threads, rows, core, leaders, open, strips: Vec::new(), exchanged: Vec::new(), changes };
        own.strips = on_plain_threads(threads, own.core.chunks(WIDTH), |some| {
            let mut strip = vec![ZERO; columns];
            some.iter().enumerate().for_each(|(lane, &column)| strip[column][lane] = 1);
            own.substitute(&mut strip);
            strip
        });
        (own, others)
    }

    /// The dimension of the solutions so far.
    pub fn free_count(&self) -> usize {
        self.open.len()
    }

    /// Solves the triangle. A column of the core comes with its value, and any other with minus the right side of its row.
    fn substitute(&self, strip: &mut [Lanes]) {
        for &(column, factor) in &self.leaders {
            let earlier = self.rows[column].as_ref().map_or(&[][..], |row| &row.terms[..row.terms.len() - 1]);
            strip[column] = lanes::sum(strip[column], earlier, strip).map(|x| lanes::product(x, factor));
        }
    }

    /// Adds at most [`BATCH`] rows. For each that is new, this gives its place in `self.rows`.
    pub fn insert(&mut self, batch: Vec<Row>) -> Vec<Option<usize>> {
        if self.exchanged.len() >= BATCH {
            self.catch_up();
        }
        let in_slots = on_plain_threads(self.threads, &self.strips, |strip| {
            batch.iter().map(|row| lanes::sum(ZERO, &row.terms, strip)).collect::<Vec<_>>()
        });
        let one = |(i, row): (usize, Row)| {
            let slot = self.exchange(in_slots.iter().map(|strip| strip[i]).collect())?;
            self.rows[self.core[slot]] = Some(row);
            Some(self.core[slot])
        };
        batch.into_iter().enumerate().map(one).collect()
    }

    /// The multiples of `self.changes` that a vector gains, given its entries.
    fn gains(&self, entry_at: impl Fn(usize) -> i32) -> Vec<Term> {
        (0..).zip(self.exchanged.iter().map(|&slot| entry_at(slot))).filter(|(_, c)| *c != 0).collect()
    }

    /// With the row's value s = the sum of v_i z_i, an open z_j is (s - the other terms)/v_j. `None` if the row has no open variable.
    fn exchange(&mut self, row: Dense) -> Option<usize> {
        let gains = self.gains(|slot| entry(&row, slot));
        let row: Dense =
            row.into_iter().zip(&self.changes).map(|(own, strip)| lanes::sum(own, &gains, strip)).collect();
        let slot = self.open.remove(self.open.iter().rposition(|&slot| entry(&row, slot) != 0)?);
        let inverse = lanes::inverse(entry(&row, slot));
        let mut change: Dense = row.iter().map(|strip| strip.map(|v| lanes::product(v, -inverse))).collect();
        change[slot / WIDTH][slot % WIDTH] = inverse - 1;

        let shares: Vec<i32> =
            self.changes[slot / WIDTH].iter().map(|earlier| earlier[slot % WIDTH]).collect();
        for (strip, new) in self.changes.iter_mut().zip(change) {
            for (earlier, &share) in strip.iter_mut().zip(&shares).filter(|(_, share)| **share != 0) {
                *earlier = lanes::sum(*earlier, &[(0, share)], &[new]);
            }
            strip.push(new);
        }
        self.exchanged.push(slot);
        Some(slot)
    }

    /// Brings the gathered exchanges into the matrix.
    pub(super) fn catch_up(&mut self) {
        let of_column = |column: usize| self.gains(|slot| self.strips[slot / WIDTH][column][slot % WIDTH]);
        let gains: Vec<Vec<Term>> = (0..self.rows.len()).map(of_column).collect();
        on_plain_threads(self.threads, self.strips.iter_mut().zip(&mut self.changes), |(strip, changes)| {
            strip.iter_mut().zip(&gains).for_each(|(own, gains)| *own = lanes::sum(*own, gains, changes));
            changes.clear();
        });
        self.exchanged.clear();
    }

    /// The solutions modulo the prime for WIDTH right sides, which are listed as the rows are. Every slot must be taken.
    pub(super) fn solve(&self, right: &[Lanes]) -> Vec<Lanes> {
        let negated = |x: Lanes| x.map(|x| -x);
        let mut solution: Vec<Lanes> = right.iter().copied().map(negated).collect();
        self.core.iter().for_each(|&column| solution[column] = ZERO);
        self.substitute(&mut solution);
        // That satisfies the triangle. Each slot then gets what its row still lacks.
        let lacking = |&column: &usize| {
            let terms = self.rows[column].as_ref().map_or(&[][..], |row| &row.terms);
            negated(lanes::sum(negated(right[column]), terms, &solution))
        };
        let slots: Vec<Lanes> = self.core.iter().map(lacking).collect();
        on_plain_threads(self.threads, solution.chunks_mut(BATCH).enumerate(), |(i, some)| {
            // Three strips are one short sum, and their slots stay in the first cache.
            for (strips, slots) in self.strips.chunks(3).zip(slots.chunks(3 * WIDTH)) {
                let mut terms: Vec<Term> = Vec::new();
                for (column, own) in (i * BATCH..).zip(&mut *some) {
                    terms.clear();
                    strips.iter().for_each(|strip| terms.extend((terms.len() as u32..).zip(strip[column])));
                    *own = lanes::sum(*own, &terms[..slots.len()], slots);
                }
            }
        });
        solution
    }
}
