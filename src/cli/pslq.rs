//! `eulersum pslq`.

use super::{Passed, emit};
use crate::error::{Error, Result};
use crate::files::read_text;
use crate::numeric::Mag;
use crate::numeric::decimal::Decimal;
use crate::progress::note;
use crate::relation::{Outcome, read_numbers, search};
use std::path::PathBuf;

/// Find an integer relation among numbers, by multipair PSLQ
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  eulersum pslq numbers.txt

Integers, fractions and decimals of up to five digits are exact. A longer decimal may be off by
one unit in its last place. Exit status: 1 if no relation was found.")]
pub struct Args {
    /// One number to a line; - for standard input
    file: PathBuf,
    /// Stop once no relation can have a smaller norm than this, as 1e20
    #[arg(long, value_name = "NORM", value_parser = norm_log2)]
    max_norm: Option<f64>,
}

fn norm_log2(text: &str) -> Result<f64> {
    let norm = Decimal::parse(text).map(|norm| norm.value()).filter(|norm| *norm >= 1);
    norm.map(|norm| Mag::of_rational(&norm).log2())
        .ok_or_else(|| Error::invalid("a norm is a number from 1 up, such as 1e20"))
}

pub fn run(args: Args) -> Result<Passed> {
    let (numbers, errors) = read_numbers(&args.file.display().to_string(), &read_text(&args.file)?)?;
    let result = search(&numbers, &errors, args.max_norm.unwrap_or(f64::INFINITY));
    let (iterations, bound) = (result.iterations, result.norm_bound_text());
    match result.outcome {
        Outcome::Relation { coefficients, confidence } => {
            emit(&(coefficients.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ") + "\n"))?;
            note(format_args!("{iterations} iterations, confidence {}", confidence.to_text()));
            return Ok(true);
        }
        Outcome::NoneBelowLimit => {
            note(format_args!("no relation has a norm below {bound} ({iterations} iterations)"))
        }
        Outcome::PrecisionExhausted => note(format_args!(
            "no relation found: precision exhausted after {iterations} iterations; none has a norm below {bound}"
        )),
    }
    Ok(false)
}
