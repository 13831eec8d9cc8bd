//! `eulersum eval`.

use super::options::{self, Format, KernelArg, LookArgs};
use super::{Passed, emit, emit_json};
use crate::api::{Options, eval_with};
use crate::catalog::Entry;
use crate::direct::Terms;
use crate::error::{Error, Result};
use crate::progress::{Progress, duration, note};
use crate::series::Series;
use crate::solve::{Basis, Evaluation, Status};
use crate::symbolic::General;
use crate::syntax::{Dialect, Expr, parse, parse_noting};
use crate::value;

/// The exact value of a finite sum is printed up to this many characters.
const LONGEST_EXACT: usize = 400;

/// Find the formula and the value of one sum
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  eulersum eval 'H(k)/(2k-1)^2'
  eulersum eval '\sum_{n=1}^\infty \frac{(-1)^n H_n^{(2)}}{n^2}' --format latex
  eulersum eval 'Sum[HarmonicNumber[k]/(k^3 + 1), {k, 1, Infinity}]' --digits 500
  eulersum eval 'H(k)/(k(k-1))' --from 2
  eulersum eval 'H(k)/((k+a)(k+b))' --set b=1/3
  eulersum eval 'psi(3,2/3)'")]
pub struct Args {
    /// A summand or a whole sum: plain text, LaTeX, Mathematica, Maple or OEIS. Or a constant
    #[arg(allow_hyphen_values = true)]
    sum: String,
    /// The first index [default: 1]
    #[arg(long, value_name = "K", allow_negative_numbers = true)]
    from: Option<i64>,
    /// A value for a letter, as t=1/3; may be repeated. Letters without one stay in the formula
    #[arg(long, value_name = "LETTER=VALUE")]
    set: Vec<String>,
    /// Significant digits of the value
    #[arg(long, value_name = "D", default_value = "50", value_parser = options::digits)]
    digits: u32,
    /// Terms to add explicitly, as 1e8 or 10^8; or auto
    #[arg(long, value_name = "N|auto", default_value = "auto")]
    terms: Terms,
    /// The constants that the formula is written in
    #[arg(long, default_value = "constants")]
    basis: Basis,
    /// A further constant to try where no theorem applies; may be repeated
    #[arg(long = "constant", value_name = "EXPR", allow_hyphen_values = true)]
    constants: Vec<String>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    kernel: KernelArg,
}

pub fn run(args: Args) -> Result<Passed> {
    if args.sum.starts_with("--") && args.sum[2..].starts_with(|c: char| c.is_ascii_lowercase()) {
        return Err(Error::invalid(format!("unknown option `{}`; see `eulersum eval --help`", args.sum)));
    }
    let expr = with_values(read(&args.sum)?, &args.set)?;
    let templates = (args.format == Format::Latex).then(|| args.look.templates("modern")).transpose()?;
    // Beside a sum, which has an index of its own, e is Euler's number.
    if expr.unknowns().iter().all(|name| *name == "e" && expr.has_sum()) && !Series::is_written_in(&expr) {
        if args.from.is_some() {
            return Err(Error::invalid("--from needs a summand, and this expression has no index"));
        }
        return constant(&expr, &args).map(|()| true);
    }
    let Args { from, digits, terms, basis, constants, .. } = args;
    let progress = |blocks| {
        let progress = Progress::new("blocks of terms", blocks);
        move || progress.step()
    };
    let result = eval_with(
        &expr,
        &Options { from, digits, terms, basis, constants, symbols: true },
        args.kernel.select()?,
        forecast,
        progress,
    )?;
    match templates {
        Some(templates) => emit(&templates.equation(&Entry::new("", &result))?),
        None if args.format == Format::Json => emit_json(&result),
        None => emit(&text(&result)),
    }?;
    Ok(result.status != Status::Failed)
}

/// Parses the text, and says where it could have meant something else.
fn read(text: &str) -> Result<Expr> {
    let (expr, notes) = parse_noting(text, Dialect::default())?;
    notes.iter().for_each(|other| note(format_args!("note: {other}")));
    if let Some(zeta) = expr.zeta_with_two_readings() {
        note(format_args!(
            "note: {zeta} is read as Hurwitz's function, not as the double zeta value, which is written mzv"
        ));
    }
    Ok(expr)
}

/// The expression with the values of `--set`. One flag may give several, as `a=1,b=2`.
fn with_values(mut expr: Expr, settings: &[String]) -> Result<Expr> {
    let general = General::read(&expr, None).ok().flatten();
    let index = general.as_ref().filter(|_| !expr.has_sum()).map(|sum| sum.typed_index.as_str());
    for setting in settings.iter().flat_map(|text| {
        if text.matches('=').count() > 1 { text.split(',').collect() } else { vec![text.as_str()] }
    }) {
        let refuse = |why: String| Error::invalid(format!("--set {setting}: {why}"));
        let (name, value) =
            setting.split_once('=').ok_or_else(|| refuse("write LETTER=VALUE, as in t=1/3".into()))?;
        let value = parse(value).map_err(|error| refuse(error.brief()))?;
        match parse(name) {
            _ if !value.unknowns().is_empty() => return Err(refuse("the value must be a number".into())),
            Ok(Expr::Var(name)) if index == Some(&name) => {
                return Err(refuse(format!("`{name}` is the index of the sum")));
            }
            Ok(Expr::Var(name)) if expr.uses(&name) => expr = expr.with(&name, &value),
            _ => {
                return Err(refuse(format!(
                    "the sum has no free letter `{}`, or it is set twice",
                    name.trim()
                )));
            }
        }
    }
    Ok(expr)
}

/// One sum has no steps to count, so a long wait is announced.
fn forecast(seconds: f64) {
    if seconds > 15.0 {
        note(format_args!("note: this may take about {}", duration(seconds)));
    }
}

fn text(result: &Evaluation) -> String {
    let Evaluation { formula, value, status, evidence, .. } = result;
    let direct = format!("{} terms and a tail, error below {}", evidence.terms, evidence.direct_bound);
    let agreement = format!(
        "the direct sum ({direct}) and the formula agree to {} digits",
        evidence.digits_agreed.unwrap_or(0)
    );
    let (meaning, backing) = match status {
        Status::Theorem if value.is_empty() => (
            "",
            format!(
                "direct sums and the formula agree to {} digits at rational points",
                evidence.digits_agreed.unwrap_or(0)
            ),
        ),
        Status::Theorem => (
            "",
            match evidence.pslq.as_str() {
                "whole" => format!("{agreement}; PSLQ recovers the coefficients"),
                "by-pole" => format!("{agreement}; PSLQ recovers T(t,p) at the rational poles"),
                _ => agreement,
            },
        ),
        Status::Experimental => {
            (" (found by search and confirmed with 50 more digits; not proved)", agreement)
        }
        Status::NoFormula if value.starts_with("0e") => ("", evidence.note.clone()),
        Status::NoFormula => (
            "",
            format!(
                "the direct sum has {direct}; no relation with the basis has a norm below {}",
                evidence.norm_bound
            ),
        ),
        Status::Failed => ("", evidence.note.clone()),
    };
    let (name, status) = (Entry::new("", result).name(), format!("{status}{meaning}"));
    let rows = [
        ("sum", &name),
        ("formula", formula),
        ("where", &result.conditions.join("; ")),
        ("value", value),
        ("status", &status),
        ("proof", &evidence.proof),
        ("basis", &evidence.basis_tried),
        ("evidence", &backing),
        ("note", if backing == evidence.note { &String::new() } else { &evidence.note }),
    ];
    rows.iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(label, text)| format!("{label:9}{text}\n"))
        .collect()
}

fn constant(expr: &Expr, args: &Args) -> Result<()> {
    let digits = value::digits(expr, args.digits)?;
    let bound = digits.bound.to_text();
    let exact = value::exact_form(expr)
        .map(|formula| format!("exact    {}\n", formula.in_standard_order().to_expr()));
    let exact = exact.filter(|line| line.len() <= LONGEST_EXACT).unwrap_or_default();
    if digits.near_zero {
        note(format_args!("note: the value is within {bound} of zero; it is not proved to be zero"));
    }
    match args.format {
        Format::Text => emit(&format!(
            "constant {expr}\n{exact}value    {}\nevidence error below {bound} before rounding\n",
            digits.text
        )),
        Format::Json => emit_json(
            &serde_json::json!({"formula": expr.to_string(), "value": digits.text, "evidence": {"formula_bound": bound}}),
        ),
        Format::Latex => emit(&args.look.templates("modern")?.constant(expr, &digits.text)?),
    }
}
