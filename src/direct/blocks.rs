//! The blocks of k that threads, saved work and shards all use.

use std::ops::Range;

/// Splits a range on a fixed grid, so that any two runs agree on their common blocks.
///
/// Blocks double in length up to 2^18; past 2^26 there are 128 to each octave.
pub fn split(range: Range<i64>) -> Vec<Range<i64>> {
    let (mut blocks, mut start) = (Vec::new(), range.start);
    while start < range.end {
        let octave = 1i64 << start.max(1 << 12).ilog2();
        let length = octave.min(1 << 18).max(octave >> 7);
        let end = ((start.max(0) / length + 1) * length).min(range.end);
        blocks.push(start..end);
        start = end;
    }
    blocks
}
