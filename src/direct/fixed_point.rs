//! Arithmetic on the long integers that stand for fixed-point numbers.

use rug::Integer;

/// Divides by a positive integer, with an error below 1. A divisor of one word is the quickest, and most are.
pub fn divide(value: &mut Integer, divisor: &Integer) {
    match divisor.to_u64() {
        Some(word) if word.is_power_of_two() => *value >>= word.ilog2(),
        Some(word) => *value /= word,
        None => *value /= divisor,
    }
}
