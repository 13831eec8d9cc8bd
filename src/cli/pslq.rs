//! `eulersum pslq`.

use super::{Passed, emit, emit_json, numbers, options};
use crate::base::error::{Error, Result};
use crate::base::files::read_text;
use crate::base::progress::{Waiting, counted, note};
use crate::numeric::Mag;
use crate::numeric::decimal::Decimal;
use crate::relation::{Candidate, LEAST_MARGIN, Outcome, search_data};
use std::path::PathBuf;

/// Find an integer relation among numbers, by multipair PSLQ
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  eulersum pslq numbers.txt

Integers, fractions and decimals of up to five digits are exact. A longer decimal may be off by
one unit in its last place, or have a few wrong last digits. A line may also be an expression,
such as pi^2*log(2). Exit status: 1 if no relation was confirmed.")]
pub struct Args {
    /// One number to a line, or a list in brackets; - for standard input
    file: PathBuf,
    /// Trust only this many digits of each decimal, and compute expressions to this many
    #[arg(long, value_name = "D", value_parser = options::digits)]
    digits: Option<u32>,
    /// Stop once no relation can have a smaller norm than this, as 1e20
    #[arg(long, value_name = "NORM", value_parser = norm_log2)]
    max_norm: Option<f64>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

fn norm_log2(text: &str) -> Result<f64> {
    let norm = Decimal::parse(text).map(|norm| norm.value()).filter(|norm| *norm >= 1);
    norm.map(|norm| Mag::of_rational(&norm).log2())
        .ok_or_else(|| Error::invalid("a norm is a number from 1 up, such as 1e20"))
}

/// `3 numbers, with 15 to 16 digits`.
fn summary(numbers: &numbers::Numbers) -> String {
    let (count, exact) = (counted(numbers.data.len(), "number"), numbers.data.len() - numbers.digits.len());
    let digits = match (numbers.digits.iter().min(), numbers.digits.iter().max()) {
        (Some(least), Some(most)) if least < most => format!("{least} to {most}"),
        (Some(least), _) => least.to_string(),
        _ => return format!("{count}, all exact"),
    };
    format!(
        "{count}, with {digits} digits{}",
        if exact > 0 { format!(" ({exact} exact)") } else { String::new() }
    )
}

fn integers(candidate: &Candidate) -> String {
    candidate.coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

fn margin(candidate: &Candidate) -> String {
    match (candidate.margin, candidate.wrong_digits) {
        (f64::INFINITY, _) => "no margin is needed: it is exact".into(),
        (margin, 0) => format!("margin {margin:.1} digits"),
        (margin, wrong) => format!(
            "margin {margin:.1} digits, if about {} wrong",
            counted(wrong as usize, "last digit") + if wrong == 1 { " is" } else { " are" }
        ),
    }
}

/// The right digits with which an unconfirmed relation would be confirmed.
fn digits_needed(best: &Candidate, numbers: &numbers::Numbers) -> u32 {
    let used = numbers.digits.iter().min().map_or(0, |least| least - best.wrong_digits.min(*least));
    used + (LEAST_MARGIN - best.margin).ceil() as u32
}

pub fn run(args: Args) -> Result<Passed> {
    let (text, _waiting) = (read_text(&args.file)?, Waiting::new("searching"));
    let numbers = numbers::read(&args.file.display().to_string(), &text, args.digits)?;
    let (best, search) = search_data(&numbers.data, args.max_norm.unwrap_or(f64::INFINITY));
    let (iterations, bound) = (search.iterations, search.norm_bound_text());
    let is_exhausted = search.outcome != Outcome::NoneBelowLimit;
    let confirmed = best.as_ref().filter(|best| best.margin >= LEAST_MARGIN);
    let unconfirmed =
        best.as_ref().filter(|best| confirmed.is_none() && is_exhausted && best.margin.is_finite());
    if args.format == Format::Json {
        // The integers are text, since many readers of JSON would round long ones.
        let listed = |best: &Candidate| best.coefficients.iter().map(ToString::to_string).collect::<Vec<_>>();
        let shown = confirmed.or(unconfirmed);
        emit_json(&serde_json::json!({
            "relation": confirmed.map(listed),
            "unconfirmed": unconfirmed.map(listed),
            "margin": shown.map(|best| best.margin),
            "wrong_digits": shown.map_or(0, |best| best.wrong_digits),
            "digits_needed": unconfirmed.map(|best| digits_needed(best, &numbers)),
            "norm_bound": confirmed.is_none().then_some(bound),
            "iterations": iterations,
        }))?;
        return Ok(confirmed.is_some());
    }
    if let Some(best) = confirmed {
        emit(&(integers(best) + "\n"))?;
        note(format_args!("{iterations} iterations, {}", margin(best)));
    } else if is_exhausted {
        note(format_args!(
            "no relation found: precision exhausted after {iterations} iterations; none has a norm below {bound}"
        ));
    } else {
        note(format_args!("no relation has a norm below {bound} ({iterations} iterations)"));
    }
    if let Some(best) = unconfirmed {
        let needed = digits_needed(best, &numbers);
        note(format_args!(
            "unconfirmed: {} ({}); {needed} right digits would settle it",
            integers(best),
            margin(best)
        ));
    }
    note(format_args!("read {}", summary(&numbers)));
    Ok(confirmed.is_some())
}
