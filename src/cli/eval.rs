//! `eulersum eval`.

use super::options::{self, KernelArg, LookArgs};
use super::report::{Format, Report};
use super::{Passed, emit};
use crate::api::{Options, Question, Watch, eval_with};
use crate::base::error::{Error, Result};
use crate::base::files::each_line_of_input;
use crate::base::panics::contained;
use crate::base::progress::{Progress, Waiting, counted, duration, note};
use crate::direct::Terms;
use crate::exact::letters::General;
use crate::exact::record::Keep;
use crate::exact::tables::allow_deep_tables;
use crate::solve::constant::reduced_form;
use crate::solve::{Basis, Status};
use crate::syntax::{self, Context, Expr, Parsed, parse};
use crate::value;

/// Find the formula and the value of one sum or integral
#[derive(clap::Args)]
#[command(after_help = r"Examples:
  eulersum eval 'H(k)/(2k-1)^2'
  eulersum eval '\sum_{n=1}^\infty \frac{(-1)^n H_n^{(2)}}{n^2}' --format latex
  eulersum eval 'Sum[HarmonicNumber[k]/(k^3 + 1), {k, 1, Infinity}]' --digits 500
  eulersum eval 'H(k)/(k(k-1))' --from 2
  eulersum eval 'H(k)/((k+a)(k+b))' --set b=1/3
  eulersum eval 'sum(H(k)/k, k=1..n)'
  eulersum eval 'int(log(x)*log(1+x)^2/x, x=0..1)'
  eulersum eval 'H(k)*x^k/k^2'
  eulersum eval 'H(k)/(k(2k+1)^2)' --steps
  eulersum eval - --format pari < sums.txt
  eulersum eval 'psi(3,2/3)'")]
pub struct Args {
    /// A summand, a whole sum or an integral: plain text, LaTeX, Mathematica, Maple or OEIS. Or a constant. With -, one on each line of standard input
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
    /// Let the search take minutes where no theorem applies
    #[arg(long)]
    long_search: bool,
    /// Derive the tables that take minutes, and keep them in the cache
    #[arg(long)]
    deep: bool,
    /// The form of the output
    #[arg(long, default_value = "text")]
    format: Format,
    /// Also print the derivation, as text, LaTeX or JSON
    #[arg(long)]
    steps: bool,
    /// With --format json, also give the result in LaTeX and for SymPy
    #[arg(long)]
    forms: bool,
    #[command(flatten)]
    look: LookArgs,
    #[command(flatten)]
    kernel: KernelArg,
}

impl Args {
    fn keep(&self) -> Keep {
        if self.steps { Keep::Steps } else { Keep::FormulaOnly }
    }
}

pub fn run(args: Args) -> Result<Passed> {
    if args.sum.starts_with("--") && args.sum[2..].starts_with(|c: char| c.is_ascii_lowercase()) {
        return Err(Error::invalid(format!("unknown option `{}`; see `eulersum eval --help`", args.sum)));
    }
    if args.deep {
        allow_deep_tables();
    }
    let mut report = Report::new(args.format, &args.look, args.sum == "-", args.keep())?;
    if args.forms {
        report.add_forms()?;
    }
    if args.sum != "-" {
        return one(&args.sum, &args, &mut report);
    }
    let (mut passed, mut refused) = (true, 0);
    each_line_of_input(|number, line| {
        if line.trim().is_empty() || line.trim_start().starts_with('#') {
            return Ok(());
        }
        match contained(|| one(line.trim(), &args, &mut report)) {
            Ok(has_passed) => passed &= has_passed,
            Err(error @ Error::Io(_)) => return Err(error),
            Err(error) => {
                refused += 1;
                note(format_args!("error: line {number}: {error}"));
                emit(&report.refusal(number, &error))?;
            }
        }
        Ok(())
    })?;
    if refused > 0 {
        Err(Error::invalid(format!("{} refused", counted(refused, "line"))))
    } else {
        Ok(passed)
    }
}

fn one(text: &str, args: &Args, report: &mut Report) -> Result<Passed> {
    let _waiting = Waiting::new("evaluating");
    let question = Question::of(with_values(read(text)?, &args.set, args.sum == "-")?, args.from)?;
    let Question { expr, subject } = &question;
    subject.guess.iter().for_each(|guess| note(format_args!("note: {guess}")));
    if subject.is_constant {
        if args.from.is_some() {
            return Err(Error::invalid("--from needs a summand, and this expression has no index"));
        }
        let digits = value::digits(expr, args.digits)?;
        emit(&report.digits_of_a_constant(expr, &digits))?;
        let form = reduced_form(expr, &digits, args.basis);
        return emit(&report.constant(expr, &digits, &form)?).map(|()| form.status != Status::Failed);
    }
    let Args { from, digits, terms, basis, long_search, .. } = *args;
    let progress = |blocks| {
        let progress = Progress::new("blocks of terms", blocks);
        move || progress.step()
    };
    let options =
        Options { from, digits, terms, basis, constants: args.constants.clone(), symbols: true, long_search };
    let (result, steps) =
        eval_with(&question, &options, args.keep(), args.kernel.select()?, Watch { forecast, progress })?;
    emit(&report.sum(&result, &steps)?)?;
    Ok(result.status != Status::Failed)
}

/// Parses the text, and says where it could have meant something else.
fn read(text: &str) -> Result<Parsed> {
    let parsed = syntax::read(text, Context::default())?;
    parsed.assumptions.iter().for_each(|other| note(format_args!("note: {other}")));
    Ok(parsed)
}

/// The expression with the values of `--set`. One flag may give several, as `a=1,b=2`. In a list of sums, not
/// each need have the letter.
fn with_values(mut parsed: Parsed, settings: &[String], is_in_a_list: bool) -> Result<Parsed> {
    let general = General::read(&parsed.expr, None).ok().flatten();
    let index = general.as_ref().filter(|_| !parsed.expr.has_sum()).map(|sum| sum.typed_index.as_str());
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
            Ok(Expr::Var(name)) if parsed.expr.uses(&name) || is_in_a_list => parsed.set(&name, &value),
            _ => {
                return Err(refuse(format!(
                    "the sum has no free letter `{}`, or it is set twice",
                    name.trim()
                )));
            }
        }
    }
    Ok(parsed)
}

/// One sum has no steps to count, so a long wait is announced.
fn forecast(seconds: f64) {
    if seconds > 15.0 {
        note(format_args!("note: this may take about {}", duration(seconds)));
    }
}
