//! Random sums from end to end. `make soak` draws many, and `make test` a few.
//!
//! Start at the tests at the end of this file. `draw` has the plain sums, `extra_factors` the others, `finite`, `double` and `integrals`
//! those kinds, and `letters` the statements and formulas in letters.
//! Case number n depends on the seed and on n alone, so a failure can be drawn again.

mod double;
mod draw;
mod extra_factors;
mod finite;
mod integrals;
mod letters;

use crate::audit::rows::check_entry;
use crate::base::error::{Error, Result};
use crate::base::panics::contained;
use crate::base::progress::Progress;
use crate::catalog::Entry;
use crate::exact::record::Keep;
use crate::formula::Formula;
use crate::numeric::decimal::{Decimal, Fit};
use crate::numeric::precision::bits_of_digits;
use crate::series::Series;
use crate::solve::{Basis, Evaluation, Settings, Status, solve_keeping, steps};
use crate::syntax::{Expr, parse};
use crate::{direct, value};
use draw::Draw;
use fastrand::Rng;
use rayon::prelude::*;
use rug::Rational;

/// Why else a drawn sum may be refused.
const REFUSALS: [&str; 4] = ["neither proved nor refuted", "systems disagree", "needs n >= 0", "is not real"];

/// One case in this many has its derivation checked too, which takes a direct sum for each step.
const STEPS_EVERY: u32 = 8;

fn demand(holds: bool, complaint: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(complaint)) }
}

/// The first sum of the stream that converges and has no pole in its range.
fn valid_series(draw: &mut Draw, has_extra_factors: bool) -> (Series, String) {
    loop {
        let (text, start) = draw.sum(has_extra_factors);
        match crate::value::series(&parse(&text).unwrap(), Some(start), &[]) {
            Ok(series) => return (series, format!("'{text}' --from {start}")),
            Err(error) => {
                let is_known = REFUSALS.iter().any(|why| error.to_string().contains(why));
                assert!(
                    error.denies_a_value() || matches!(error, Error::Limit(_)) || is_known,
                    "{text}: {error}"
                )
            }
        }
    }
}

/// Checks the value and the formula at three times the digits that went into them.
fn check_again(series: &Series, result: &Evaluation, digits: u32) -> Result<()> {
    let bits =
        (3 * bits_of_digits(digits.max(result.evidence.digits_agreed.unwrap_or(0)))).next_multiple_of(256);
    let sum = direct::to_accuracy(series, bits)?.value();
    let printed = Decimal::parse(&result.value).ok_or(Error::invalid("no value"))?;
    demand(printed.fit(&sum, false) == Fit::Yes, "the value is wrong")?;
    if result.formula.is_empty() {
        return Ok(());
    }
    let radius = if sum.contains_zero() { sum.rad() } else { sum.lower().shift(-i64::from(bits)) };
    let formula = value::to_radius(&parse(&result.formula)?, bits, radius)?;
    demand(formula.overlaps(&sum) && formula.rad() <= radius, "the formula is wrong")
}

/// The row with a wrong coefficient, a tiny further term, or a wrong digit.
fn mutated(true_row: &Entry, rng: &mut Rng) -> Result<Entry> {
    let mut row = true_row.clone();
    let Some(formula) = row.closed_form()?.filter(|_| rng.u32(..4) > 0 || row.value.starts_with('0')) else {
        let at = row.value.find('e').unwrap_or(1) - 1;
        let digit = (row.value.as_bytes()[at] - b'0' + 5) % 10;
        // A bound of zero becomes the claim that the sum is 5.
        row.value.replace_range(at..if at == 0 { row.value.len() } else { at + 1 }, &digit.to_string());
        return Ok(Entry { formula: String::new(), ..row });
    };
    let expanded = Formula::expand(&formula);
    let term = expanded.terms().nth(rng.usize(..=expanded.terms().len()));
    let extra = match term {
        Some((monomial, c)) => {
            Formula::term(monomial.clone(), c / Rational::from(rng.i32(1..1000))).to_expr()
        }
        None => parse(&format!("{}^-{}", ["10", "pi"][rng.usize(..2)], rng.u32(1..200)))?,
    };
    // A root sum or a product with one may be zero, and then the row would still be true.
    let is_zero = value::complex_to_accuracy(&extra, 16)?.lower().is_zero();
    row.formula = Expr::Add(vec![formula, if is_zero { Expr::number(1) } else { extra }]).to_string();
    Ok(Entry { value: String::new(), status: None, ..row })
}

fn run_case(series: &Series, settings: &Settings, rng: &mut Rng) -> Result<Status> {
    let keep = if rng.u32(..STEPS_EVERY) == 0 { Keep::Steps } else { Keep::FormulaOnly };
    let (result, steps) =
        solve_keeping(keep, series.into(), settings, || direct::to_accuracy(series, settings.bits()));
    demand(result.status != Status::Failed, &format!("failed: {}", result.evidence.note))?;
    demand(
        result.status == Status::Theorem || !result.evidence.note.is_empty(),
        "no reason is given for the lack of a proof",
    )?;
    check_again(series, &result, settings.digits)?;
    if keep == Keep::Steps && result.status == Status::Theorem {
        demand(!steps::checked(steps, "", None)?.is_empty(), "a theorem has no steps")?;
    }
    let row = Entry::new("", &result);
    demand(row.series()?.has_terms_of(series), "the printed summand is another")?;
    // To confirm long integers takes twice their digits, which is slow.
    if rng.u32(..4) == 0 && row.closed_form()?.is_none_or(|formula| formula.height_bits() < 400) {
        demand(check_entry(&row, 1)?.is_confirmed(), "verify does not confirm it")?;
    }
    demand(!check_entry(&mutated(&row, rng)?, 1)?.is_confirmed(), "verify confirms a mutation")?;
    Ok(result.status)
}

fn soak(seed: u64, cases: u64, extra_every: u64) {
    let progress = Progress::new("cases", cases as usize);
    let case = |number: u64| {
        let mut draw = Draw(Rng::with_seed(seed << 32 | number));
        let (series, text) = valid_series(&mut draw, number.is_multiple_of(extra_every));
        let bases = [(Basis::Constants, "constants"), (Basis::Polygamma, "polygamma"), (Basis::Mzv, "mzv")];
        let (basis, flag) = bases[draw.0.usize(..5) / 2];
        let settings = Settings::new(draw.0.u32(5..=60), basis);
        let clock = std::time::Instant::now();
        let outcome = contained(|| run_case(&series, &settings, &mut draw.0));
        let command =
            format!("case {number}: eulersum eval {text} --digits {} --basis {flag}", settings.digits);
        progress.step();
        reported(outcome, clock, &command).unwrap_or(Status::Failed)
    };
    let statuses: Vec<Status> = (0..cases).par_bridge().map(case).collect();
    let count = |status| statuses.iter().filter(|&&each| each == status).count();
    eprintln!("seed {seed}: {}", Status::ALL.map(|status| format!("{} {status}", count(status))).join(", "));
    assert_eq!(count(Status::Failed), 0);
}

/// Every second case is a function of n, and the others are double sums and the like.
fn soak_finite_and_double(seed: u64, cases: u64) {
    let progress = Progress::new("finite and double sums", cases as usize);
    let case = |number: u64| {
        let (mut draw, clock) = (Draw(Rng::with_seed(seed << 32 | number)), std::time::Instant::now());
        let (command, outcome) =
            if number.is_multiple_of(2) { finite::case(&mut draw) } else { double::case(&mut draw) };
        let kind = reported(outcome, clock, &format!("case {number}: eulersum eval {command}"));
        progress.step();
        kind.unwrap_or("failed")
    };
    let outcomes: Vec<&str> = (0..cases).par_bridge().map(case).collect();
    eprintln!("seed {seed}, finite and double: {}", tally(outcomes.clone()));
    assert!(
        outcomes.contains(&"in n")
            && outcomes.contains(&"series with a theorem")
            && !outcomes.contains(&"failed")
    );
}

fn soak_integrals(seed: u64, cases: u64) {
    let progress = Progress::new("integrals and power series", cases as usize);
    let case = |number: u64| {
        let (mut draw, clock) = (Draw(Rng::with_seed(seed << 32 | number)), std::time::Instant::now());
        let (command, outcome) = integrals::case(&mut draw);
        progress.step();
        reported(outcome, clock, &format!("case {number}: eulersum eval {command}")).unwrap_or("failed")
    };
    let outcomes: Vec<&str> = (0..cases).par_bridge().map(case).collect();
    eprintln!("seed {seed}, integrals and power series: {}", tally(outcomes.clone()));
    assert!(outcomes.contains(&"with a theorem") && !outcomes.contains(&"failed"));
}

/// Prints the command of a case that has failed or was slow.
fn reported<T>(outcome: Result<T>, clock: std::time::Instant, command: &str) -> Option<T> {
    match &outcome {
        Err(error) => eprintln!("FAULT {command}: {error}"),
        Ok(_) if clock.elapsed().as_secs() >= 10 => eprintln!("slow, {:.0?}, {command}", clock.elapsed()),
        Ok(_) => {}
    }
    outcome.ok()
}

fn tally(mut outcomes: Vec<&str>) -> String {
    outcomes.sort_unstable();
    let counts: Vec<String> =
        outcomes.chunk_by(|a, b| a == b).map(|all| format!("{} {}", all.len(), all[0])).collect();
    counts.join(", ")
}

fn setting(name: &str) -> u64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).expect(name)
}

#[test]
fn a_quick_slice() {
    soak(0, 150, 10);
    letters::soak(0, 60);
    soak_finite_and_double(0, 60);
}

#[test]
fn a_few_integrals() {
    soak_integrals(0, 24);
    integrals::compare_with_pari(&mut Draw(Rng::with_seed(0)), 16);
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run() {
    soak(setting("SEED"), setting("CASES"), setting("EXTRA_EVERY"));
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run_with_letters() {
    letters::soak(setting("SEED"), setting("CASES").div_ceil(10).max(60));
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run_of_finite_and_double_sums() {
    soak_finite_and_double(setting("SEED"), setting("CASES").div_ceil(10).max(60));
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run_of_integrals() {
    soak_integrals(setting("SEED"), setting("CASES").div_ceil(15).max(24));
}

#[test]
#[ignore = "long; `make soak` runs it"]
fn the_long_run_beside_pari() {
    integrals::compare_with_pari(&mut Draw(Rng::with_seed(setting("SEED"))), 200);
}
