//! How far the tables go.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The greatest weights of one level's tables.
pub struct Reach {
    pub level: u32,
    /// These take under a second, and serve sums of every depth.
    pub light: u32,
    /// These take up to about 10 s. A sum of depth 2 needs none of them.
    pub usual: u32,
    /// These take up to some minutes, and wait for `--deep`.
    pub deep: u32,
}

pub const TABLES: [Reach; 7] = [
    Reach { level: 1, light: 14, usual: 16, deep: 18 },
    Reach { level: 2, light: 8, usual: 9, deep: 10 },
    Reach { level: 3, light: 6, usual: 7, deep: 7 },
    Reach { level: 4, light: 5, usual: 5, deep: 6 },
    Reach { level: 5, light: 0, usual: 4, deep: 4 },
    Reach { level: 6, light: 4, usual: 4, deep: 5 },
    Reach { level: 8, light: 0, usual: 4, deep: 4 },
];
/// There are about level^2 * weight double sums. They are reduced up to as many as at level 14 and weight 8.
const MOST_DOUBLE_SUMS: u32 = 14 * 14 * 8;
/// Past this weight the binomial coefficients in their relations make the formulas too long to be of use.
const HEAVIEST_DOUBLE_SUM: u32 = 40;

/// The tables belong to the process, and so does their reach.
static IS_DEEP: AtomicBool = AtomicBool::new(false);

/// For `--deep`. It must come before any proof.
pub fn allow_deep_tables() {
    IS_DEEP.store(true, Relaxed);
}

pub fn are_deep_tables_allowed() -> bool {
    IS_DEEP.load(Relaxed)
}

fn is_within(level: u32, weight: u32, heaviest: impl Fn(&Reach) -> u32) -> bool {
    TABLES.iter().any(|reach| reach.level == level && weight <= heaviest(reach))
}

pub fn has_light_table(level: u32, weight: u32) -> bool {
    is_within(level, weight, |reach| reach.light)
}

pub fn has_table(level: u32, weight: u32) -> bool {
    is_within(level, weight, |reach| if are_deep_tables_allowed() { reach.deep } else { reach.usual })
}

pub fn has_deep_table(level: u32, weight: u32) -> bool {
    is_within(level, weight, |reach| reach.deep)
}

/// The roots of unity of the other levels lie in no quadratic field.
pub fn has_table_of_integrals(level: u32, weight: u32) -> bool {
    [1, 2, 3, 4, 6].contains(&level) && has_table(level, weight)
}

/// Whether sums of this depth have a light table, or else relations of their own.
pub fn reduces_quickly(level: u32, weight: u32, depth: u32) -> bool {
    let reduces_double_sums = weight <= HEAVIEST_DOUBLE_SUM && level * level * weight <= MOST_DOUBLE_SUMS;
    has_light_table(level, weight) || (depth <= 2 && reduces_double_sums)
}

pub fn reduces(level: u32, weight: u32, depth: u32) -> bool {
    has_table(level, weight) || reduces_quickly(level, weight, depth)
}

/// Whether its table comes down to the known dimension.
pub fn has_basis(level: u32, weight: u32) -> bool {
    has_table(level, weight) && known_dimension(level, weight).is_some()
}

/// The dimension of the motivic values, where our relations come down to it. It bounds the true one (Terasoma;
/// Deligne and Goncharov), and no true relation goes below it.
pub fn known_dimension(level: u32, weight: u32) -> Option<usize> {
    let lighter = |by: u32| weight.checked_sub(by).map_or(Some(0), |rest| known_dimension(level, rest));
    match level {
        _ if weight == 0 => Some(1),
        1 => Some(lighter(2)? + lighter(3)?),
        2 => Some(lighter(1)? + lighter(2)?),
        3 | 4 => Some(1 << weight),
        6 if weight <= 4 => Some(3 * lighter(1)? - lighter(2)?),
        _ => None,
    }
}
