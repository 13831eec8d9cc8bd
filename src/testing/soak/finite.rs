//! Random finite sums and tails in n. Each formula is compared with plain addition of its text.

use super::draw::Draw;
use super::{STEPS_EVERY, demand};
use crate::audit::rows::check_entry;
use crate::base::error::Result;
use crate::catalog::Entry;
use crate::exact::record::Keep;
use crate::numeric::Complex;
use crate::series::Function;
use crate::solve::{Basis, Settings, Status, function, steps};
use crate::syntax::{Expr, parse};
use crate::value;

const BITS: u32 = 400;
/// Why a drawn sum may have no formula, besides a pole or a divergence.
const REFUSALS: [&str; 5] =
    ["one quadratic field", "the limit is", "too far out", "needs n >= 0", "grow geometrically"];

impl Draw {
    /// A sequence in `x`, which is a bracket.
    pub fn sequence_in(&mut self, x: &str) -> String {
        let (b, r) = (self.pick(&[0, 0, 0, 0, 1, -1, 2]), self.pick(&[1, 1, 1, 2]));
        let top = match self.int(0..=15) {
            0..=4 => "1".into(),
            5 => format!("H(2*{x}+({b}))"),
            6 => format!("Hbar({x},{r})"),
            7 => format!("O({x})"),
            8 => format!("H({x})^2"),
            9 => format!("S({},1,{x})", self.pick(&[2, -1, 1])),
            _ => format!("H({x}+({b}),{r})"),
        };
        let bottom = match self.int(0..=9) {
            0..=2 => "1".into(),
            3 => format!("(2*{x}+({}))", self.pick(&[1, -1, 3, -5])),
            4 => format!("({x}+1)({x}+{})", self.int(2..=4)),
            _ => format!("({x}+{})", self.pick(&[0, 0, 0, 1, 1, 2])),
        };
        format!("{top}/({bottom})^{}", self.pick(&[1, 1, 2]))
    }

    fn ratio(&mut self) -> String {
        format!(
            "({})^k*k^{}",
            self.pick(&["1", "1", "1", "1", "-1", "-1", "2", "1/2", "-1/3"]),
            self.pick(&[0, 0, 0, 0, 1, 2])
        )
    }

    fn function_of_n(&mut self) -> String {
        let (own, ratio, first) = (self.sequence_in("(k)"), self.ratio(), self.pick(&[1, 1, 1, 1, 0, 2, 3]));
        let (factor, range) = match self.int(0..=19) {
            0..=2 => (
                "1".into(),
                format!("{first}..{}", self.pick(&["n", "n", "n-1", "n+2", "2n", "2n+1", "3n-1"])),
            ),
            3 => (self.sequence_in("(k+1)"), format!("{}..n", self.pick(&[1, 2, 30]))),
            4 => {
                ("1".into(), self.pick(&["n..2n", "n+1..3n", "n-1..n+2", "1..floor(n/2)", "2n..n+9"]).into())
            }
            5 => ("1/k^2".into(), format!("{}..infinity", self.pick(&["n", "n+1", "2n"]))),
            6..=9 => (self.sequence_in("(n-k)"), format!("{first}..n-{}", self.pick(&[1, 1, 0, 2]))),
            10 => (self.sequence_in("(2n-k)"), format!("{first}..{}", self.pick(&["n", "2n-1"]))),
            11..=12 => (self.sequence_in("(n+k)"), format!("{first}..{}", self.pick(&["n", "n-1"]))),
            13 => (format!("{}/k", self.sequence_in("(n+k)")), "n..infinity".into()),
            14..=16 => (
                self.pick(&["binomial(n,k)", "binomial(n,k)", "binomial(n+1,k+1)", "binomial(n-1,k)"]).into(),
                format!("{first}..n"),
            ),
            17 => (
                format!("binomial(n,k)*{}", self.pick(&["H(n-k)", "1/(n-k+1)", "(n-2k)"])),
                format!("{first}..n"),
            ),
            18 => (
                self.pick(&["binomial(2k,k)/4^k", "1/k!", "cos(k*pi/2)", "H(k/2)"]).into(),
                format!("{first}..n"),
            ),
            _ => (
                format!(
                    "sum({}, j={})",
                    self.pick(&["1/j", "H(j)/(j+1)", "1/(j+k)"]),
                    self.pick(&["k..n", "1..n", "1..n-k"])
                ),
                "1..n".into(),
            ),
        };
        format!("sum({ratio}*({own})*({factor}), k={range})")
    }
}

/// Every finite sum written out, so that no reading of a summand has a part in its value.
fn written_out(expr: &Expr) -> Result<Expr> {
    if let Expr::Sum { index, start, end: Some(end), body } = expr {
        let terms = Expr::range(start, end)?.map(|k| written_out(&body.with_values(&[(index, k)])));
        return terms.collect::<Result<_>>().map(Expr::sum);
    }
    if !expr.has_sum() || matches!(expr, Expr::Sum { .. }) {
        return Ok(expr.clone());
    }
    let mut children = expr.children().into_iter().map(written_out).collect::<Result<Vec<_>>>()?.into_iter();
    Ok(expr.map(|child| children.next().unwrap_or_else(|| child.clone())))
}

fn agree(text: &Expr, formula: &Expr, n: i64) -> Result<bool> {
    let value = |side: &Expr| -> Result<Complex> {
        value::at_precision(&written_out(&side.with_values(&[("n", n)]))?, BITS)
    };
    let gap = &value(text)? - &value(formula)?;
    Ok(gap.lower().is_zero() && gap.rad().exponent() < -i64::from(BITS / 3))
}

/// Returns the text with the outcome.
pub fn case(draw: &mut Draw) -> (String, Result<&'static str>) {
    let text = draw.function_of_n();
    let outcome = crate::base::panics::contained(|| check(&parse(&text)?, draw));
    (format!("'{text}'"), outcome)
}

fn check(text: &Expr, draw: &mut Draw) -> Result<&'static str> {
    let keep = if draw.one_in(STEPS_EVERY) { Keep::Steps } else { Keep::FormulaOnly };
    let function = Function::read(text).expect("it has n in a limit");
    let (result, own_steps) = match function::evaluate(&function, &Settings::new(30, Basis::Constants), keep)
    {
        Ok(found) => found,
        Err(error) if error.denies_a_value() => {
            return demand(
                [31, 32].iter().any(|&n| agree(text, text, n).is_err()),
                &format!("it has values, but: {error}"),
            )
            .map(|()| "without a value");
        }
        Err(error) if REFUSALS.iter().any(|why| error.to_string().contains(why)) => return Ok("refused"),
        Err(error) => return Err(error),
    };
    demand(result.status == Status::Theorem, &result.evidence.note)?;
    let (formula, least) = (parse(&result.formula)?, result.start);
    for n in [least, least + 1, least + 2, least + draw.int(3..=16)] {
        demand(agree(text, &formula, n)?, &format!("the formula is wrong at n = {n}"))?;
    }
    // Below its least n, a formula with constants may hold and not be proved to.
    let is_rational = !function.has_an_infinite_sum() && !result.formula.contains("log");
    demand(least == 0 || !is_rational || agree(text, &formula, least - 1) != Ok(true), "it holds earlier")?;
    steps::checked(own_steps, "", None)?;
    if draw.one_in(4) {
        let row = Entry::new("", &result);
        demand(check_entry(&row, 1)?.is_confirmed(), "verify does not confirm it")?;
        let formula = format!("{} + (n-{least})/10^{}", row.formula, draw.int(0..=40));
        demand(!check_entry(&Entry { formula, ..row }, 1)?.is_confirmed(), "verify confirms a mutation")?;
    }
    Ok("in n")
}
