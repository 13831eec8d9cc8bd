//! The library's calls.

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::panics::contained;
use crate::base::parallel;
use crate::catalog::Entry;
use crate::direct::{self, Kernel, StatedTerms, Terms};
use crate::exact::letters::General;
use crate::exact::real_function::RealFunction;
use crate::exact::record::{Keep, Step};
use crate::output::export::{Exporter, System};
use crate::output::render::{self, Templates};
use crate::series::{CONSTANTS, Series, Subject};
use crate::solve::{self, Basis, Evaluation, Quantity, Settings, Status};
use crate::syntax::{self, Context, Expr, Parsed, parse};
use crate::value;

/// How to evaluate a sum. Start from `Options::default()` and set what you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The first index of a bare summand; 1 if `None`. A whole sum states its own.
    pub from: Option<i64>,
    /// Significant digits of the value; 50 by default.
    pub digits: u32,
    /// Terms that the direct route adds explicitly.
    pub terms: Terms,
    /// The constants of a theorem's formula; named constants by default.
    pub basis: Basis,
    /// Further constants to try where no theorem applies, such as `"log(5)^2"`.
    pub constants: Vec<String>,
    /// Whether a sum with further letters, or with one in a limit, gets a formula in them, and no value. If not, they are an error.
    pub symbols: bool,
    /// Whether the search, where no theorem applies, may take minutes.
    pub long_search: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            from: None,
            digits: 50,
            terms: Terms::Auto,
            basis: Basis::Constants,
            constants: Vec::new(),
            symbols: false,
            long_search: false,
        }
    }
}

/// The formula and the value of a sum or an integral, written as plain text, LaTeX, Mathematica, Maple or OEIS.
///
/// ```
/// let mut options = eulersum::Options::default();
/// (options.from, options.digits) = (Some(2), 5);
/// let sum = eulersum::eval("H(k)/(k(k-1))", &options)?;
/// assert_eq!((sum.formula.as_str(), sum.value.as_str()), ("2", "2.0000e0"));
/// # Ok::<(), eulersum::Error>(())
/// ```
///
/// # Errors
///
/// The text does not parse, the sum diverges or has a pole in its range, or a limit is passed.
/// A text such as `sum(1/k, k=1..n)` is a function of n. It needs [`Options::symbols`], unless [`Options::from`] makes it a summand.
/// A check that fails is not an error: it gives the status [`Failed`](crate::Status::Failed).
///
/// ```
/// let outcome = eulersum::eval("H(k)/k", &Default::default());
/// assert!(matches!(outcome, Err(eulersum::Error::Diverges(_))));
/// ```
pub fn eval(sum: &str, options: &Options) -> Result<Evaluation> {
    contained(|| {
        let question = Question::of(syntax::read(sum, Context::default())?, options.from)?;
        if question.subject.is_constant && !question.expr.free_names().is_empty() {
            return Err(Error::invalid(
                "this is a constant, not a summand; `eulersum::constant` gives its value",
            ));
        }
        let watch = Watch { forecast: drop, progress: |_| || () };
        Ok(eval_with(&question, options, Keep::FormulaOnly, Kernel::select(None)?, watch)?.0)
    })
}

/// A typed text, and what it is about.
pub(crate) struct Question {
    pub expr: Expr,
    pub subject: Subject,
}

impl Question {
    pub fn of(parsed: Parsed, from: Option<i64>) -> Result<Self> {
        let mut subject = Subject::of(&parsed.expr, from.is_some())?;
        if let Some(function) = subject.function.as_ref().filter(|_| subject.may_be_a_summand) {
            match value::series(&parsed.expr, from, &[]) {
                Err(Error::Diverges(_) | Error::PoleInRange { .. }) => {
                    let n = &function.letter;
                    subject.guess = Some(format!(
                        "as a summand in {n} the text has no sum, so it is read as a function of {n}"
                    ));
                }
                _ => subject.function = None,
            }
        }
        if let Some(function) = &mut subject.function {
            function.least = parsed.least_start(&[])?;
        } else {
            parsed.check(&[], from.unwrap_or(1))?;
        }
        Ok(Self { expr: parsed.expr, subject })
    }
}

/// How a caller follows the work on one sum.
pub(crate) struct Watch<Forecast, Progress> {
    /// It is told the seconds to expect, without the blocks of a long head.
    pub forecast: Forecast,
    /// It is told the number of those blocks, and returns what to call after each.
    pub progress: Progress,
}

/// [`eval`], and the checked steps of a theorem if they are kept.
pub(crate) fn eval_with<Tick: Fn() + Sync>(
    Question { expr: sum, subject }: &Question,
    options: &Options,
    keep: Keep,
    kernel: Kernel,
    watch: Watch<impl FnOnce(f64), impl FnOnce(usize) -> Tick>,
) -> Result<(Evaluation, Vec<Step>)> {
    let digits = limits::check_digits(options.digits.into())?;
    let mut settings = Settings { long_search: options.long_search, ..Settings::new(digits, options.basis) };
    if let Some(function) = RealFunction::read(sum, options.from).filter(|_| options.symbols) {
        if options.from.is_some() && RealFunction::of_whole(sum).is_some() {
            return Err(Error::invalid(format!(
                "this is a function of {}, and takes no first index",
                function.letter
            )));
        }
        let (result, step) = solve::real_function::evaluate(&function, &settings)?;
        let is_wanted = keep == Keep::Steps && result.status == Status::Theorem;
        return Ok((result, is_wanted.then_some(step).into_iter().collect()));
    }
    let general = if options.symbols && subject.function.is_none() && !subject.has_integrals {
        General::read(sum, options.from)?
    } else {
        None
    };
    let (result, steps) = if let Some(function) = &subject.function {
        if !options.symbols {
            let n = &function.letter;
            return Err(Error::invalid(format!(
                "this is a function of {n}, which stands in a limit or an integral; `Options::symbols` gives its formula"
            )));
        }
        solve::function::evaluate(function, &settings, keep)?
    } else if subject.has_integrals {
        if options.from.is_some() {
            return Err(Error::invalid("an integral has its own limits, and takes no first index"));
        }
        options.constants.iter().try_for_each(|constant| settings.add_constant(constant))?;
        let tidy = sum.tidy("");
        let quantity = Quantity::Integrals(&tidy);
        // What is wrong with the integral is an error, and no failed check.
        let direct = quantity.to_accuracy(settings.bits())?;
        solve::solve_keeping(keep, quantity, &settings, || Ok(direct))
    } else if let Some(general) = &general {
        let (formula, steps) = general.derivation(keep)?;
        (solve::general::confirm(general, &formula, &settings), steps)
    } else {
        check_integrands(sum)?;
        let series = crate::value::series(sum, options.from, &[])?;
        options.constants.iter().try_for_each(|constant| settings.add_constant(constant))?;
        eval_series(&series, &settings, options.terms, keep, kernel, watch)?
    };
    if result.status != Status::Theorem {
        return Ok((result, Vec::new()));
    }
    let steps = solve::steps::checked(steps, &result.evidence.proof, general.as_ref())?;
    Ok((result, steps))
}

/// An integral with a parameter has a formula only if that is an exponent or a limit.
fn check_integrands(sum: &Expr) -> Result<()> {
    let in_an_integral =
        |letter: &&str| sum.integrals().into_iter().any(|integral| Expr::from(integral.clone()).uses(letter));
    match sum.unknowns().into_iter().filter(|letter| !CONSTANTS.contains(letter)).find(in_an_integral) {
        Some(a) => Err(Error::invalid(format!(
            "an integral that depends on {a} in this way is not supported; give {a} a value, as with --set {a}=2"
        ))),
        None => Ok(()),
    }
}

fn eval_series<Tick: Fn() + Sync>(
    series: &Series,
    settings: &Settings,
    terms: Terms,
    keep: Keep,
    kernel: Kernel,
    Watch { forecast, progress }: Watch<impl FnOnce(f64), impl FnOnce(usize) -> Tick>,
) -> Result<(Evaluation, Vec<Step>)> {
    let cost = solve::cost(series.into(), settings);
    let Terms::Count(count) = terms else {
        forecast(cost / 1e9);
        return Ok(solve::solve_keeping(keep, series.into(), settings, || {
            direct::to_accuracy(series, settings.bits())
        }));
    };
    limits::check("the number of terms", count, limits::TERMS)?;
    let stated = StatedTerms::plan(&[Some(series)], count, settings.bits(), &|_| false)?;
    forecast((cost + stated.own_cost(0, series)) / 1e9);
    let heads = &stated.heads;
    let tick = progress(heads.jobs().len());
    Ok(solve::solve_keeping(keep, series.into(), settings, || {
        parallel::try_map(&heads.bundled(0..heads.jobs().len()), |bundle| {
            for (job, result) in heads.run(bundle, kernel) {
                heads.set_result(job, result);
                tick();
            }
            Ok(())
        })?;
        drop(tick);
        Ok(stated.direct(0, series))
    }))
}

/// The value of an expression without an index, such as a printed formula, correctly rounded.
///
/// A complex value is written `1.5e0 - 2.0e-1*I`. A part that cannot be told from zero with
/// 600 more digits is given as zero.
///
/// ```
/// assert_eq!(eulersum::constant("psi(1,1/2)", 10)?, "4.934802201e0");
/// # Ok::<(), eulersum::Error>(())
/// ```
///
/// # Errors
///
/// The text does not parse, has a free name, or has no finite value.
pub fn constant(expression: &str, digits: u32) -> std::result::Result<String, Error> {
    contained(|| Ok(value::digits(&parse(expression)?, limits::check_digits(digits.into())?)?.text))
}

/// A language that results can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// LaTeX, with amsmath.
    Latex,
    /// The Wolfram Language.
    Mathematica,
    /// Maple. It has not been tested in Maple.
    Maple,
    /// PARI/GP.
    Pari,
    /// Python, after `from sympy import *`.
    Sympy,
}

impl Format {
    fn exporter(self) -> Option<Exporter> {
        Some(Exporter::new(match self {
            Self::Latex => return None,
            Self::Mathematica => System::Mathematica,
            Self::Maple => System::Maple,
            Self::Pari => System::Pari,
            Self::Sympy => System::Sympy,
        }))
    }
}

/// An expression, such as a printed formula, in another language. Constants that a system lacks
/// are defined first, and the expression is the last line.
///
/// ```
/// use eulersum::{Format, convert};
///
/// assert_eq!(convert("gamma*zeta(3) - 1/2", Format::Sympy)?, "EulerGamma*zeta(3) - Rational(1, 2)");
/// assert_eq!(convert("7*zeta(3)/4", Format::Latex)?, r"\frac{7}{4}\zeta(3)");
/// # Ok::<(), eulersum::Error>(())
/// ```
///
/// # Errors
///
/// The text does not parse, or has a function that cannot be written for that system.
pub fn convert(expression: &str, format: Format) -> Result<String> {
    contained(|| {
        let expr = parse(expression)?;
        let Some(mut exporter) = format.exporter() else { return Ok(render::latex(&expr)) };
        let letters: Vec<String> =
            expr.unknowns().into_iter().filter(|name| *name != "e").map(String::from).collect();
        let text = exporter.expression(&expr, &letters)?;
        Ok(exporter.definitions() + &text)
    })
}

impl Evaluation {
    /// What `eulersum eval --format` prints. Unlike [`convert`], it marks a formula that is not proved.
    ///
    /// ```
    /// let sum = eulersum::eval("H(k)/k^2", &Default::default())?;
    /// assert_eq!(sum.export(eulersum::Format::Mathematica)?, "2*Zeta[3]\n");
    /// # Ok::<(), eulersum::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`convert`].
    pub fn export(&self, format: Format) -> Result<String> {
        contained(|| {
            let entry = Entry::new("", self);
            let Some(mut exporter) = format.exporter() else {
                return Templates::load(None, "modern", render::WIDTH)?.equation(&entry);
            };
            let line = exporter.result(&entry)?;
            Ok(format!("{}{line}\n", exporter.definitions()))
        })
    }
}
