//! A list of numbers as people write them, made ready for a search.

use crate::error::{Error, Result};
use crate::files::normal_number;
use crate::limits;
use crate::numeric::Mag;
use crate::numeric::decimal::Decimal;
use rug::{Integer, Rational};

/// A decimal with at most this many digits, such as 1.0 or 0.25, is taken as exact.
const EXACT_DIGITS: u32 = 5;

/// A number and its error: one unit of its last digit, or none.
fn read(line: &str) -> Option<(Rational, Rational)> {
    let text = normal_number(line.trim_end_matches([',', ';', '\t', ' ']));
    if text.contains('/') {
        return Some((text.parse().ok()?, Rational::new()));
    }
    let number = Decimal::parse(&text)?;
    let is_exact = !text.contains(['.', 'e', 'E', 'd', 'D']) || number.digits() <= EXACT_DIGITS;
    Some((number.value(), if is_exact { Rational::new() } else { number.unit() }))
}

/// The numbers, one to a line, on a common scale, with their errors. `#` begins a comment.
pub fn read_numbers(name: &str, text: &str) -> Result<(Vec<Integer>, Vec<Mag>)> {
    let (mut numbers, mut scale) = (Vec::new(), Integer::from(1));
    let too_long = |bits: u32| u64::from(bits) > limits::RELATION_DIGITS * 10 / 3;
    for (i, line) in text.lines().enumerate() {
        let line = line.split('#').next().unwrap_or("").trim();
        if line.trim_matches([',', ';']).is_empty() {
            continue;
        }
        let place = |error: Error| error.at(format!("{name}:{}", i + 1));
        // Groups of digits have one length; two numbers on a line rarely do.
        let is_one =
            line.split_whitespace().skip(1).all(|group| group.len() <= 16 && !group.contains(['.', ',']))
                && (line.contains(['.', ',']) || line.split_whitespace().count() == 1);
        let (value, error) = read(line).filter(|_| is_one).ok_or_else(|| {
            place(Error::invalid(format!(
                "`{line:.40}` is not a number; give one to a line, and begin other lines with #"
            )))
        })?;
        scale.lcm_mut(value.denom());
        scale.lcm_mut(error.denom());
        if too_long(scale.significant_bits()) || too_long(value.numer().significant_bits()) {
            return Err(place(Error::Limit(format!(
                "the number is too long; the limit is {} digits",
                limits::RELATION_DIGITS
            ))));
        }
        numbers.push((value, error));
        limits::check("the count of numbers", numbers.len(), limits::RELATION_SIZE).map_err(place)?;
    }
    if numbers.len() < 2 {
        return Err(Error::invalid(format!(
            "a relation needs at least two numbers; there are {}",
            numbers.len()
        ))
        .at(name));
    }
    let scaled = |(value, error): (Rational, Rational)| {
        ((value * &scale).into_numer_denom().0, Mag::of_rational(&(error * &scale)))
    };
    Ok(numbers.into_iter().map(scaled).unzip())
}
