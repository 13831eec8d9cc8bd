//! How far the tables go.

/// Each level that has tables, with their greatest weight. The largest have 2,000 to 4,000 unknowns, and take seconds.
pub const TABLES: [(u32, u32); 5] = [(1, 14), (2, 8), (3, 6), (4, 5), (6, 4)];
/// There are about level^2 * weight double sums. They are reduced up to as many as at level 14 and weight 8.
const MOST_DOUBLE_SUMS: u32 = 14 * 14 * 8;
/// Past this weight the binomial coefficients in their relations make the formulas too long to be of use.
const HEAVIEST_DOUBLE_SUM: u32 = 40;

pub fn has_table(level: u32, weight: u32) -> bool {
    TABLES.iter().any(|&(tabled, heaviest)| tabled == level && weight <= heaviest)
}

/// Whether sums of this depth have a table, or else relations of their own.
pub fn reduces(level: u32, weight: u32, depth: u32) -> bool {
    let reduces_double_sums = weight <= HEAVIEST_DOUBLE_SUM && level * level * weight <= MOST_DOUBLE_SUMS;
    has_table(level, weight) || (depth <= 2 && reduces_double_sums)
}

/// Whether its table comes down to the known dimension.
pub fn has_basis(level: u32, weight: u32) -> bool {
    has_table(level, weight) && known_dimension(level, weight).is_some()
}

/// The dimension of the motivic values, which bounds the true one (Terasoma; Deligne and Goncharov).
/// No true relation goes below it.
pub fn known_dimension(level: u32, weight: u32) -> Option<usize> {
    let lighter = |by: u32| weight.checked_sub(by).map_or(Some(0), |rest| known_dimension(level, rest));
    match level {
        _ if weight == 0 => Some(1),
        1 => Some(lighter(2)? + lighter(3)?),
        2 => Some(lighter(1)? + lighter(2)?),
        3 | 4 => Some(1 << weight),
        _ => None,
    }
}
