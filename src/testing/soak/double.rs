//! Random double sums, sums over all integers, and sums with cos, zeta or 1/k!.

use super::draw::Draw;
use super::{demand, run_case};
use crate::base::error::{Error, Result};
use crate::direct::recurrences;
use crate::series::Series;
use crate::solve::{Basis, Settings, Status};
use crate::syntax::{Expr, parse};
use crate::value;

/// Why a drawn sum may be refused, besides a pole or a divergence.
const REFUSALS: [&str; 4] =
    ["grow geometrically", "neither proved nor refuted", "seem to fall off", "needs n >= 0"];

impl Draw {
    /// A light factor of a Tornheim sum, in `x`.
    fn tornheim_factor(&mut self, x: &str) -> String {
        let top = self
            .pick(&["1", "1", "1", "1", "1", "H(X)", "(-1)^X", "(-1)^X", "H(X-1,2)", "2^-X"])
            .replace('X', x);
        let bottom = self.pick(&["X", "X", "X", "X", "X+1", "X+2", "2*X-1"]).replace('X', x);
        format!("{top}/({bottom})^{}", self.pick(&[0, 1, 1, 1, 2]))
    }

    fn further_series(&mut self) -> String {
        let pole = format!("({}k+{})^{}", self.pick(&[1, 1, 2]), self.int(0..=3), self.int(1..=2));
        let top = self.pick(&["1", "1", "H(k)", "(-1)^k"]);
        match self.int(0..=19) {
            0..=7 => {
                let factors = ["(k)", "(j)", "(k+j)"].map(|x| self.tornheim_factor(x)).join("*");
                format!("sum({factors}/(k+j), j={}..infinity)", self.pick(&["1", "1", "1", "2", "k", "k+1"]))
            }
            8 => format!(
                "sum(sum({}/(k*j*l*(k+j+l+{})), l=1..infinity), j=1..infinity)",
                self.tornheim_factor("(k)"),
                self.int(0..=1)
            ),
            9..=10 => format!(
                "sum({}*{}, j=1..k-1)/k^2",
                self.tornheim_factor("(j)"),
                self.tornheim_factor("(k-j)")
            ),
            11..=13 => {
                let angle =
                    format!("({}k+{})*pi/{}", self.int(1..=5), self.int(0..=3), self.pick(&[2, 2, 3, 3, 4]));
                format!("{}({angle})*{top}/{pole}", self.pick(&["cos", "sin"]))
            }
            14 => format!(
                "{}({}*k+{})^{}*{top}/{pole}",
                self.pick(&["cos", "sin"]),
                self.pick(&["1", "2", "pi/5", "sqrt(2)"]),
                self.int(0..=1),
                self.int(1..=2)
            ),
            15 => format!(
                "(zeta({}k+1)-{})*({})^k/{pole}",
                self.int(1..=2),
                self.int(0..=1),
                self.pick(&["1", "-1", "1/2", "1/4"])
            ),
            16..=17 => format!(
                "{}({})^k/({}k+({}))!",
                self.zeros(),
                self.pick(&["1", "-1", "2", "-1/3", "9/4"]),
                self.int(1..=2),
                self.int(-2..=3)
            ),
            _ => format!(
                "sum({}/({}*{}), k=-infinity..infinity)",
                self.pick(&["1", "k", "(-1)^k"]),
                self.pole(),
                self.pick(&["(2k+1)", "(3k-1)^2", "(k^2+1)"])
            ),
        }
    }
}

/// Both routes start from the reading, so one of its later terms is compared with the text too.
fn compare_a_later_term(series: &Series, draw: &mut Draw) -> Result<()> {
    let Some(written) = series.written() else { return Ok(()) };
    let (k, stride) = (series.start().max(1) + draw.int(2..=12), written.stride as i64);
    let terms = (k * stride..(k + 1) * stride).map(|k| written.body.with_values(&[("k", k)]));
    let text = value::at_precision(&Expr::sum(terms.collect()), 200)?.re;
    let read = recurrences::finite(series.summand(), k..=k, 200, written.value);
    demand(text.overlaps(&read) && (&text - &read).rad().exponent() < -100, "a later term was misread")
}

/// Returns the command with the outcome.
pub fn case(draw: &mut Draw) -> (String, Result<&'static str>) {
    let (text, digits) = (draw.further_series(), draw.0.u32(5..=40));
    let from = (!text.contains("-infinity")).then_some(1);
    let outcome = crate::base::panics::contained(|| {
        let series = match value::series(&parse(&text)?, from, &[]) {
            Ok(series) => series,
            Err(error) if error.denies_a_value() => return Ok("without a value"),
            Err(Error::Limit(_)) => return Ok("refused"),
            Err(error) if REFUSALS.iter().any(|why| error.to_string().contains(why)) => return Ok("refused"),
            Err(error) => return Err(error),
        };
        compare_a_later_term(&series, draw)?;
        let status = run_case(&series, &Settings::new(digits, Basis::Constants), &mut draw.0)?;
        Ok(if status == Status::Theorem { "series with a theorem" } else { "series without one" })
    });
    (format!("'{text}' --digits {digits}"), outcome)
}
