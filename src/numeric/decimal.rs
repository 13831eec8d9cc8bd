//! Decimal text: correct rounding on the way out, exact reading on the way in.

use super::{Ball, Mag};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// The largest decimal exponent that is read or written.
const EXPONENT_LIMIT: i64 = 5_000_000;

fn power_of_ten(exponent: i64) -> Rational {
    let power = Rational::from(Integer::from(10).pow(exponent.unsigned_abs() as u32));
    if exponent < 0 { power.recip() } else { power }
}

/// `value` to `digits` significant digits, as `3.9332e-1`. A tie goes to the even digit.
pub fn round_exact(value: &Rational, digits: u32) -> String {
    let (mut mantissa, mut exponent) = ("0".repeat(digits as usize), 0);
    if *value != 0 {
        // Start at or below the true exponent, and go up until the digits fit.
        exponent = (Mag::of_rational(value).log2() * std::f64::consts::LOG10_2 - 1e-6).floor() as i64;
        loop {
            let scale = power_of_ten(i64::from(digits) - 1 - exponent);
            let numerator = Integer::from(&*value.numer().as_abs() * scale.numer());
            let denominator = Integer::from(value.denom() * scale.denom());
            let (whole, rest) = numerator.div_rem(denominator.clone());
            let twice = rest << 1u32;
            let up = twice > denominator || (twice == denominator && whole.is_odd());
            mantissa = (whole + u32::from(up)).to_string();
            if mantissa.len() <= digits as usize {
                break;
            }
            exponent += 1;
        }
    }
    let sign = if *value < 0 { "-" } else { "" };
    let point = if digits > 1 { "." } else { "" };
    format!("{sign}{}{point}{}e{exponent}", &mantissa[..1], &mantissa[1..])
}

/// A number that is known only to be smaller than `bound`: `0e-650` is smaller than 10^-650.
pub fn zero_within(bound: Mag) -> String {
    format!("0e{}", (bound.log2() * std::f64::consts::LOG10_2 + 1e-6).ceil())
}

/// The digits on which every point of the ball agrees, if there are `digits` of them.
pub fn round_ball(ball: &Ball, digits: u32) -> Option<String> {
    let (low, high) = ends(ball, digits)?;
    Some(round_exact(&low, digits)).filter(|low| *low == round_exact(&high, digits))
}

/// Fractions below and above the ball, near enough to its ends for `digits` digits.
fn ends(ball: &Ball, digits: u32) -> Option<(Rational, Rational)> {
    if !ball.is_exact_zero() && ball.upper().log2().abs() > 3.0 * EXPONENT_LIMIT as f64 {
        return None;
    }
    // A radius far below the last bit changes nothing, and would be long as a fraction.
    let floor = ball.upper().shift(-2 * i64::from(ball.prec()) - 4 * i64::from(digits));
    let rad = if ball.rad().is_zero() { Mag::ZERO } else { ball.rad().max(floor) };
    let (mid, rad) = (ball.mid().to_rational()?, rad.to_rational()?);
    Some((Rational::from(&mid - &rad), mid + rad))
}

/// A number as it was written, which tells how many digits it claims.
#[derive(Clone, Debug, PartialEq)]
pub struct Decimal {
    /// The significant digits, with the sign.
    mantissa: Integer,
    /// The power of ten of the last digit.
    last_place: i64,
    /// The power of ten that was written after the digits, if one was.
    exponent: Option<i64>,
}

/// Whether some digits are those of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Yes,
    No,
    Unsure(&'static str),
}

/// The digits that survive a double, and that a spreadsheet keeps.
const DOUBLE_DIGITS: u32 = 15;
/// The most digits that it takes to name a double.
pub const LONGEST_DOUBLE: u32 = 17;

impl Decimal {
    /// Reads `-1.25`, `.5`, `3.9E-01` or Fortran's `3.9d-1`.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, written) = match text.split_once(['e', 'E', 'd', 'D']) {
            Some((number, exponent)) => (number, Some(i64::from(exponent.parse::<i32>().ok()?))),
            None => (text, None),
        };
        let exponent = written.unwrap_or(0);
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = format!("{whole}{fraction}");
        if !digits.bytes().all(|b| b.is_ascii_digit()) || exponent.abs() > EXPONENT_LIMIT {
            return None;
        }
        let mantissa = digits.parse::<Integer>().ok()? * if number.starts_with('-') { -1 } else { 1 };
        Some(Self { mantissa, last_place: exponent - fraction.len() as i64, exponent: written })
    }

    pub fn value(&self) -> Rational {
        self.unit() * &self.mantissa
    }

    /// The worth of the last digit.
    pub fn unit(&self) -> Rational {
        power_of_ten(self.last_place)
    }

    /// The place of the first digit: 1 for 2.5, and -1 for 0.025.
    pub fn places_before_point(&self) -> i64 {
        self.last_place + i64::from(self.digits())
    }

    /// The worth of significant digit number `n`, counted from 1.
    pub fn unit_of_digit(&self, n: u32) -> Rational {
        power_of_ten(self.places_before_point() - i64::from(n))
    }

    /// Significant digits. Zero has as many as were written.
    pub fn digits(&self) -> u32 {
        if self.mantissa == 0 {
            return (1 - self.last_place).clamp(1, 1000) as u32;
        }
        self.mantissa.as_abs().to_string().len() as u32
    }

    /// Whether this is a bound such as `0e-650`; see [`zero_within`].
    pub fn is_bound(&self) -> bool {
        self.mantissa == 0 && self.exponent.is_some_and(|exponent| exponent < 0)
    }

    /// Whether this is `0`, with no place after the point.
    pub fn is_bare_zero(&self) -> bool {
        self.mantissa == 0 && self.last_place >= 0
    }

    /// The zeros after digit 15, if there are no other digits after it.
    pub fn padding(&self) -> Option<u32> {
        let significant = self.mantissa.as_abs().to_string().trim_end_matches('0').len() as u32;
        let extra = if self.mantissa == 0 { 0 } else { self.digits().saturating_sub(DOUBLE_DIGITS) };
        (significant <= DOUBLE_DIGITS).then_some(extra)
    }

    /// The digits that survive a double. The last goes up only from three quarters of a unit, so
    /// that they are the number behind the double, rounded or cut off, whichever way the double erred.
    pub fn as_in_spreadsheet(&self) -> Self {
        if self.mantissa == 0 || self.digits() <= DOUBLE_DIGITS {
            return self.clone();
        }
        let lowered = self.value() - self.unit_of_digit(DOUBLE_DIGITS) * self.mantissa.cmp0() as i32 / 4u32;
        Self::parse(&round_exact(&lowered, DOUBLE_DIGITS)).unwrap_or(self.clone())
    }

    /// Whether these are 16 or more digits of the double nearest to `number`.
    pub fn is_double_of(&self, number: &Rational) -> bool {
        let double = Rational::from_f64(rug::Float::with_val(53, number).to_f64());
        self.digits() > DOUBLE_DIGITS && double.is_some_and(|double| self.could_be(&double, &double, false))
    }

    /// Rounded to `digits`, or to one more where the digits at hand end in a tie: they
    /// are rounded themselves, so they do not tell which way it goes.
    pub fn shortened(self, digits: u32) -> Self {
        let written = self.mantissa.as_abs().to_string();
        let Some(dropped) = written.get(digits as usize..).filter(|_| self.digits() > digits) else {
            return if self.mantissa == 0 && !self.is_bound() {
                Self { last_place: 0, ..self }
            } else {
                self
            };
        };
        let is_tie = dropped.trim_end_matches('0') == "5";
        Self::parse(&round_exact(&self.value(), digits + u32::from(is_tie))).unwrap_or(self)
    }

    /// Whether `text` has the shape that [`round_exact`] gives.
    pub fn is_canonical(text: &str) -> bool {
        let Some((number, exponent)) = text.split_once('e') else { return false };
        let whole = number.trim_start_matches('-').split('.').next().unwrap_or("");
        whole.len() == 1 && exponent.parse::<i64>().is_ok_and(|value| value.to_string() == exponent)
    }

    /// The number of the first significant digit in which two numbers differ.
    pub fn first_difference(&self, other: &Self) -> usize {
        let size = |number: &Self| (number.mantissa.cmp0(), number.places_before_point());
        let [a, b] = [self, other].map(|number| number.mantissa.as_abs().to_string());
        1 + a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b && size(self) == size(other)).count()
    }

    /// Whether these digits are those of the number in `ball`: rounded or, if `may_be_cut`, cut off.
    pub fn fit(&self, ball: &Ball, may_be_cut: bool) -> Fit {
        const TOO_FEW_DIGITS: Fit = Fit::Unsure("it has more digits than could be computed");
        let Some((low, high)) = ends(ball, self.digits()) else { return TOO_FEW_DIGITS };
        let (unit, width) = (self.unit(), Rational::from(&high - &low));
        if self.mantissa != 0 {
            let is_narrow = width << 8u32 < unit;
            return if !self.could_be(&low, &high, may_be_cut) {
                Fit::No
            } else if is_narrow {
                Fit::Yes
            } else {
                TOO_FEW_DIGITS
            };
        }
        // Zero has no significant digit, so it cannot stand for a number that was cut off.
        let is_within = low.abs().max(high.abs()) <= unit;
        match (ball.contains_zero(), is_within) {
            (true, true) => Fit::Yes,
            (true, false) => TOO_FEW_DIGITS,
            (false, true) if self.is_bound() => Fit::Yes,
            (false, true) if self.exponent.is_none() && self.last_place < 0 => {
                Fit::Unsure("it is not zero, and has no significant digit")
            }
            (false, _) => Fit::No,
        }
    }

    /// Whether these digits could have come from some number in `low..=high`: by
    /// rounding, or if `may_be_cut`, also by dropping digits.
    fn could_be(&self, low: &Rational, high: &Rational, may_be_cut: bool) -> bool {
        let (value, half) = (self.value(), self.unit() / 2u32);
        let outward = if may_be_cut { self.unit() } else { half.clone() };
        let (below, above) = if self.mantissa < 0 { (outward, half) } else { (half, outward) };
        *high >= value.clone() - below && *low <= value + above
    }

    /// Whether the two agree to the digits that both have.
    pub fn agrees_with(&self, other: &Self) -> bool {
        let (short, long) = if self.last_place > other.last_place { (self, other) } else { (other, self) };
        if self.digits() == other.digits() || self.mantissa == 0 || other.mantissa == 0 {
            return self.value() == other.value();
        }
        short.could_be(&long.value(), &long.value(), true)
            || (short.digits() <= LONGEST_DOUBLE && short.is_double_of(&long.value()))
    }
}

/// All the digits, as `3.9332e-1`.
impl std::fmt::Display for Decimal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        if self.is_bound() {
            return write!(out, "0e{}", self.exponent.unwrap_or(0));
        }
        out.write_str(&round_exact(&self.value(), self.digits()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_is_correct_at_the_edges() {
        let text = |n: i64, d: i64, digits| round_exact(&Rational::from((n, d)), digits);
        assert_eq!(text(1, 8, 2), "1.2e-1");
        assert_eq!(text(-3, 8, 2), "-3.8e-1");
        assert_eq!(text(9996, 10, 3), "1.00e3");
        assert_eq!(text(9994, 10, 3), "9.99e2");
        assert_eq!(text(1000, 1, 1), "1e3");
        assert_eq!(text(0, 1, 3), "0.00e0");
    }

    #[test]
    fn a_ball_across_a_boundary_gives_no_digits() {
        let ball = Ball::of(0.125, 64).widen(Mag::pow2(-50));
        assert_eq!(round_ball(&ball, 2), None);
        assert_eq!(round_ball(&ball, 5).unwrap(), "1.2500e-1");
    }

    #[test]
    fn shortening_never_rounds_twice() {
        let short = |text| Decimal::parse(text).unwrap().shortened(3).to_string();
        assert_eq!(
            [short("1.2351"), short("1.2350"), short("0.12"), short("0.000")],
            ["1.24e0", "1.235e0", "1.2e-1", "0e0"]
        );
    }

    #[test]
    fn values_agree_to_the_digits_that_both_have() {
        let agree = |a, b| Decimal::parse(a).unwrap().agrees_with(&Decimal::parse(b).unwrap());
        assert!(agree("1.23456789e-1", "0.12346"));
        assert!(agree("-1.23456789e-1", "-1.2345E-01"));
        assert!(agree("9.9999e-1", "1.00e0"));
        assert!(!agree("1.23456789e-1", "0.12347"));
        assert!(!agree("1.2345e-1", "1.2346e-1"));
    }
}
