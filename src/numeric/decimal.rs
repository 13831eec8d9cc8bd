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
}

impl Decimal {
    /// Reads `-1.25`, `.5`, `3.9E-01` or Fortran's `3.9d-1`.
    pub fn parse(text: &str) -> Option<Self> {
        let (number, exponent) = text.split_once(['e', 'E', 'd', 'D']).unwrap_or((text, "0"));
        let exponent = i64::from(exponent.parse::<i32>().ok()?);
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = format!("{whole}{fraction}");
        if !digits.bytes().all(|b| b.is_ascii_digit()) || exponent.abs() > EXPONENT_LIMIT {
            return None;
        }
        let mantissa = digits.parse::<Integer>().ok()? * if number.starts_with('-') { -1 } else { 1 };
        Some(Self { mantissa, last_place: exponent - fraction.len() as i64 })
    }

    pub fn value(&self) -> Rational {
        self.unit() * &self.mantissa
    }

    /// The worth of the last digit.
    pub fn unit(&self) -> Rational {
        power_of_ten(self.last_place)
    }

    /// Significant digits. Zero has as many as were written.
    pub fn digits(&self) -> u32 {
        if self.mantissa == 0 {
            return (1 - self.last_place).clamp(1, 1000) as u32;
        }
        self.mantissa.as_abs().to_string().len() as u32
    }

    /// Drops what a spreadsheet adds past the 15 digits that it keeps: zeros, or the
    /// further digits of a double.
    pub fn without_padding(self) -> Self {
        let written = self.mantissa.as_abs().to_string();
        let double = self.to_string().parse().ok().and_then(Rational::from_f64);
        let is_double = double.is_some_and(|double| self.could_be(&double, &double, false));
        if !(16..=40).contains(&written.len()) || (written.trim_end_matches('0').len() > 17 && !is_double) {
            return self;
        }
        Self::parse(&round_exact(&self.value(), 15)).unwrap_or(self)
    }

    /// Rounded to `digits`, or to one more where the digits at hand end in a tie: they
    /// are rounded themselves, so they do not tell which way it goes.
    pub fn shortened(self, digits: u32) -> Self {
        let written = self.mantissa.as_abs().to_string();
        let Some(dropped) = written.get(digits as usize..).filter(|_| self.digits() > digits) else {
            return if self.mantissa == 0 { Self { last_place: 0, ..self } } else { self };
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
        let size = |number: &Self| (number.mantissa.cmp0(), number.last_place + i64::from(number.digits()));
        let [a, b] = [self, other].map(|number| number.mantissa.as_abs().to_string());
        1 + a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b && size(self) == size(other)).count()
    }

    /// Whether these digits could have come from some point of `ball`.
    pub fn fits(&self, ball: &Ball, may_be_cut: bool) -> bool {
        ends(ball, self.digits()).is_some_and(|(low, high)| match self.mantissa.is_zero() && !may_be_cut {
            true => ball.contains_zero(),
            false => self.could_be(&low, &high, may_be_cut),
        })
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
    }
}

/// All the digits, as `3.9332e-1`.
impl std::fmt::Display for Decimal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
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
