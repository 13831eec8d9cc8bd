//! Random integrals and power series. Each result is checked again at more digits, and some values by PARI/GP.

use super::draw::Draw;
use super::{STEPS_EVERY, demand, mutated};
use crate::api::{Format, Options, Question, Watch, convert, eval_with};
use crate::audit::rows::check_entry;
use crate::base::error::{Error, Result};
use crate::catalog::Entry;
use crate::direct::Kernel;
use crate::exact::record::Keep;
use crate::numeric::Ball;
use crate::numeric::decimal::{Decimal, Fit};
use crate::numeric::precision::bits_of_digits;
use crate::solve::{Evaluation, Status};
use crate::syntax::{self, Context, parse};
use crate::value;
use std::io::Write;
use std::process::{Command, Stdio};

/// Why a drawn text may be refused, besides a pole, a divergence or a limit.
const REFUSALS: [&str; 2] = ["has no formula, since", "is not supported"];
/// The digits to which PARI's `intnum` must agree. It works with many more, which its singular ends need.
const DIGITS_OF_PARI: u32 = 30;

impl Draw {
    /// A logarithm or the like that is real on (0,1).
    fn factor_of_an_integrand(&mut self) -> String {
        let line = self.pick(&[
            "x", "x", "1-x", "1-x", "1+x", "1+x", "1+x^2", "1-x^2", "2-x", "(1+x)/2", "1+x+x^2", "x+3",
        ]);
        let argument = self.pick(&["x", "x", "-x", "1-x", "x^2", "x/2", "-x/(1-x)", "(1-x)/(1+x)"]);
        match self.int(0..=11) {
            0 | 1 => format!("polylog({},{argument})", self.int(2..=3)),
            2 => format!("atan({})", self.pick(&["x", "x", "1/x", "2*x", "x*sqrt(3)"])),
            3 => format!("atanh({})", self.pick(&["x", "x/2", "x^2"])),
            _ => format!("log({line})"),
        }
    }

    fn logarithms(&mut self, most: i64) -> String {
        (0..self.int(1..=most)).map(|_| self.factor_of_an_integrand()).collect::<Vec<_>>().join("*")
    }

    fn rational_factor(&mut self) -> String {
        let bottom = self.pick(&[
            "1", "x", "x", "1-x", "1+x", "1+x", "1+x^2", "(1+x)^2", "x*(1+x)", "x^2", "2-x", "1-x+x^2",
        ]);
        format!("x^{}/({bottom})", self.pick(&[0, 0, 0, 0, 1, 2]))
    }

    /// An integrand in x, and its two limits.
    fn integral(&mut self) -> (String, &'static str, &'static str) {
        let (a, b) = (self.int(0..=2), self.int(1..=2));
        match self.int(0..=15) {
            0 => {
                let bottom = self.pick(&["x*(1+x)", "1+x^2", "(1+x)^2", "(1+x)*(2+x)", "sqrt(x)*(1+x)"]);
                (
                    format!("log(x)^{a}*{}/({bottom})", self.pick(&["log(1+x)", "atan(x)", "log(1+x^2)"])),
                    "0",
                    "infinity",
                )
            }
            1 => {
                let factor = self.pick(&[
                    "1/(exp(x)-1)",
                    "1/(exp(2*x)+1)",
                    "1/cosh(x)",
                    "1/sinh(x)^2",
                    "log(1-exp(-x))",
                ]);
                (format!("x^{}*{factor}", a + b), "0", "infinity")
            }
            2 | 3 => {
                let inner = self.pick(&["sin(x)", "cos(x)", "tan(x)", "2*cos(x)", "1+cos(x)", "2*sin(x/2)"]);
                let factor = self.pick(&["1", "1", "1", "cos(x)", "cot(x)", "sin(2*x)"]);
                (
                    format!("x^{a}*log({inner})^{b}*{factor}"),
                    "0",
                    self.pick(&["pi/2", "pi/2", "pi/4", "pi/3"]),
                )
            }
            4 => {
                let root = self.pick(&[
                    "1/sqrt(1-x^2)",
                    "1/sqrt(x)",
                    "sqrt(1-x)",
                    "1/sqrt(1+x^2)",
                    "1/sqrt(x*(1-x))",
                ]);
                (format!("{}*{root}", self.logarithms(1)), "0", "1")
            }
            5 => (
                format!("asin(x)^{b}*{}", self.pick(&["1/x", "log(x)", "x", "1/(1+x)"])),
                "0",
                self.pick(&["1", "1/2"]),
            ),
            6 => {
                let other =
                    self.pick(&["exp(-x)", "cos(3*x)", "x^(1/3)", "psi(0,x+1)", "Gamma(x+1)", "exp(x^2)"]);
                (format!("{}*{other}", self.logarithms(1)), "0", "1")
            }
            7 => (
                format!("{}*{}", self.logarithms(2), self.rational_factor()),
                self.pick(&["0", "1/3"]),
                "1/2",
            ),
            _ => (format!("{}*{}", self.logarithms(3), self.rational_factor()), "0", "1"),
        }
    }

    /// An integral, or a function of n or of z.
    fn text_with_integrals(&mut self) -> String {
        match self.int(0..=11) {
            0 => format!(
                "int(x^({}*n)*{}*{}, x=0..1)",
                self.int(1..=2),
                self.logarithms(2),
                self.rational_factor()
            ),
            1 => format!(
                "int({}*{}, x={})",
                self.logarithms(2),
                self.rational_factor(),
                self.pick(&["0..z", "0..z", "z..1", "1/2..z"])
            ),
            2 => {
                let factor =
                    self.pick(&["1", "1", "1", "(-1)^k", "2^k", "binomial(2*k,k)", "1/binomial(2*k,k)"]);
                format!(
                    "sum({}*{factor}*z^({}), k=1..infinity)",
                    self.sequence_in("(k)"),
                    self.pick(&["k", "k", "2*k", "2*k+1"])
                )
            }
            _ => {
                let (body, a, b) = self.integral();
                format!("int({body}, x={a}..{b})")
            }
        }
    }
}

/// `None` if the text is refused for a reason that it may have.
fn evaluated(text: &str, digits: u32, keep: Keep) -> Result<Option<Evaluation>> {
    let question = Question::of(syntax::read(text, Context::default())?, None)?;
    let (options, watch) = (
        Options { digits, symbols: true, ..Options::default() },
        Watch { forecast: drop, progress: |_| || () },
    );
    match eval_with(&question, &options, keep, Kernel::select(None)?, watch) {
        Ok((result, _)) => Ok(Some(result)),
        Err(error) if error.denies_a_value() || error.is_a_limit() => Ok(None),
        Err(error) if REFUSALS.iter().any(|why| error.to_string().contains(why)) => Ok(None),
        Err(error) => Err(error),
    }
}

/// The quadrature at twice the digits must be as narrow as was asked for, and hold the value and the formula.
fn check_again(text: &str, result: &Evaluation, digits: u32) -> Result<()> {
    let bits = 2 * bits_of_digits(digits);
    let direct = value::to_accuracy(&parse(text)?, bits)?;
    demand(direct.accuracy() >= i64::from(bits) || direct.contains_zero(), "the bound is too wide")?;
    let printed = Decimal::parse(&result.value).ok_or(Error::invalid("no value"))?;
    demand(printed.fit(&direct, false) == Fit::Yes, "the value is wrong")?;
    let formula = Entry::new("", result)
        .closed_form()?
        .map(|formula| value::to_accuracy(&formula, bits))
        .transpose()?;
    demand(formula.is_none_or(|formula| formula.overlaps(&direct)), "the formula is wrong")
}

fn run(text: &str, digits: u32, draw: &mut Draw) -> Result<&'static str> {
    let keep = if draw.one_in(STEPS_EVERY) { Keep::Steps } else { Keep::FormulaOnly };
    let Some(result) = evaluated(text, digits, keep)? else { return Ok("refused") };
    demand(result.status != Status::Failed, &format!("failed: {}", result.evidence.note))?;
    let row = Entry::new("", &result);
    if result.variable.is_some() {
        demand(!draw.one_in(4) || check_entry(&row, 1)?.is_confirmed(), "verify does not confirm it")?;
        return Ok("in a letter");
    }
    check_again(text, &result, digits)?;
    demand(
        !draw.one_in(4) || !check_entry(&mutated(&row, &mut draw.0)?, 1)?.is_confirmed(),
        "verify confirms a mutation",
    )?;
    Ok(if result.status == Status::Theorem { "with a theorem" } else { "without a theorem" })
}

/// The arguments of `eval` for one case, and what kind of result it has.
pub fn case(draw: &mut Draw) -> (String, Result<&'static str>) {
    let (text, digits) = (draw.text_with_integrals(), draw.0.u32(10..=50));
    (format!("'{text}' --digits {digits}"), crate::base::panics::contained(|| run(&text, digits, draw)))
}

/// Compares the values of `count` integrals with `intnum`.
pub fn compare_with_pari(draw: &mut Draw, count: usize) {
    let (mut ours, mut script) = (Vec::<(String, Ball)>::new(), "default(realprecision, 100);\n".to_string());
    while ours.len() < count {
        let (body, a, b) = draw.integral();
        let text = format!("int({body}, x={a}..{b})");
        let Ok(ball) = value::to_accuracy(&parse(&text).unwrap(), 4 * DIGITS_OF_PARI) else { continue };
        let is_exponential = b == "infinity" && !body.contains("log(x)");
        let end =
            if is_exponential { "[oo, 1]".into() } else { b.replace("infinity", "oo").replace("pi", "Pi") };
        let function = convert(&body, Format::Pari).unwrap();
        script +=
            &format!("printf(\"%.{DIGITS_OF_PARI}e\\n\", real(intnum(x = {a}, {end}, ({function})(x))));\n");
        ours.push((text, ball));
    }
    let mut gp = Command::new("gp")
        .args(["-q", "-f", "-s", "200M"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    gp.stdin.take().unwrap().write_all(script.as_bytes()).unwrap();
    let theirs = String::from_utf8(gp.wait_with_output().unwrap().stdout).unwrap().replace(' ', "");
    assert_eq!(theirs.lines().count(), count);
    for ((text, ball), line) in ours.iter().zip(theirs.lines()) {
        let printed = Decimal::parse(line).unwrap();
        let is_zero = ball.contains_zero() && printed.value().to_f64().abs() < 1e-40;
        assert!(is_zero || printed.fit(ball, false) == Fit::Yes, "{text} is {line} in PARI/GP");
    }
}
