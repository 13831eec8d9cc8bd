//! What a row or an identity states about one sum, in the form that `diff` compares.

use super::points;
use crate::audit::manuscript::{Content, Identity, Member};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::catalog::{Entry, Numeric};
use crate::exact::letters::General;
use crate::exact::real_function::RealFunction;
use crate::formula::Naming;
use crate::series::{Function, Series, is_an_integral};
use crate::solve::{Status, real_function};
use crate::syntax::{Expr, Func};
use crate::value;

/// Functions of n are told apart, and their formulas compared, at this n and the next.
const TYPICAL_N: i64 = 23;
/// Integrands are told apart this far along their range.
const TYPICAL_SHARE: (u32, u32) = (37, 101);
/// The proofs of formulas in n go no later than this.
const LATEST_START: i64 = 10_000;
/// The digits of their values that must agree.
const DIGITS: u32 = 40;

/// What is summed.
#[derive(Clone)]
pub enum Summed {
    /// With its fingerprint.
    Series(Series, u128),
    /// A function of n or x, by some of its values and the first terms of its first sum. An integral, by its limits and a
    /// value of its integrand.
    Function(Vec<String>),
}

pub struct Claim {
    pub line: usize,
    pub summed: Summed,
    pub entry: Entry,
    /// For a sum with letters: the row at one point, which is the series and what is compared.
    pub case: Option<Entry>,
}

impl Summed {
    fn of_series(series: Series) -> Self {
        let fingerprint = series.fingerprint();
        Self::Series(series, fingerprint)
    }

    fn of_samples(letter: &str, samples: &[Expr]) -> Result<Self> {
        let digits = samples.iter().map(|sample| Ok(value::digits(sample, DIGITS)?.text));
        Ok(Self::Function([Ok(letter.into())].into_iter().chain(digits).collect::<Result<_>>()?))
    }

    fn of_integrals(letter: &str, expr: &Expr) -> Result<Self> {
        Self::of_samples(letter, &[with_samples_for_integrals(expr)])
    }

    fn of_function(function: &Function) -> Result<Self> {
        let mut samples =
            vec![function.at(&function.expr, TYPICAL_N), function.at(&function.expr, TYPICAL_N + 1)];
        if let Some(Expr::Sum { index, start, end, body }) =
            samples[0].clone().find(&|node| matches!(node, Expr::Sum { .. }))
        {
            let last = end
                .as_deref()
                .map_or(Ok(i64::MAX), |end| Expr::range(start, end).map(|range| *range.end()))?;
            let first = *Expr::range(start, start)?.start();
            samples.extend((first..=last).take(3).map(|k| body.with_values(&[(index, k)])));
        }
        Self::of_samples(
            &function.letter,
            &samples.iter().map(with_samples_for_integrals).collect::<Vec<_>>(),
        )
    }
}

/// Each integral gives way to a number that tells it from others: its integrand at a point of its range, and its limits.
fn with_samples_for_integrals(expr: &Expr) -> Expr {
    let Expr::Integral(integral) = expr else { return expr.map(with_samples_for_integrals) };
    let root = |n: u32| Expr::Call(Func::Sqrt, vec![Expr::number(n)]);
    let (a, b) = match (integral.lower.clone(), integral.upper.clone()) {
        (Some(a), b) => (a.clone(), b.unwrap_or_else(|| Expr::Add(vec![a, root(5)]))),
        (None, b) => (b.clone().unwrap_or_else(|| root(7)).minus(root(11)), b.unwrap_or_else(|| root(7))),
    };
    let point = Expr::Add(vec![a.clone(), b.clone().minus(a.clone()).times(Expr::number(TYPICAL_SHARE))]);
    Expr::Add(vec![integral.body.with(&integral.variable, &point), a.times(root(2)), b.times(root(3))])
}

impl Claim {
    pub fn of_row(line: usize, entry: Entry) -> Result<Self> {
        if let Some(function) = entry.function() {
            return Ok(Self { line, summed: Summed::of_function(&function)?, entry, case: None });
        }
        if let Some(integrals) = entry.integral() {
            return Ok(Self { line, summed: Summed::of_integrals("", &integrals)?, entry, case: None });
        }
        if let Some(function) = entry.real_function() {
            let point =
                &real_function::points(&function.letter, &function.derive(Naming::Classical)?.ranges)?[0];
            let formula =
                entry.closed_form()?.map(|formula| point.of(&formula).to_string()).unwrap_or_default();
            let case = Some(Entry { formula, variable: None, ..entry.clone() });
            return Ok(Self {
                line,
                summed: Summed::of_integrals(&function.letter, &point.of(&function.expr))?,
                entry,
                case,
            });
        }
        let case = entry.general().map(|sum| entry.at(&sum, &sum.case(0))).transpose()?;
        let summed = Summed::of_series(case.as_ref().unwrap_or(&entry).series()?);
        Ok(Self { line, summed, entry, case })
    }

    /// The row without letters that is compared with `other`'s. A formula F in n becomes F(n) + sqrt(2) F(n+1), at an n
    /// where both hold.
    pub fn compared_with(&self, other: &Self) -> Entry {
        let (Some(letter), None) = (&self.entry.variable, &self.case) else {
            return self.case.clone().unwrap_or_else(|| self.entry.clone());
        };
        let Ok(Some(formula)) = self.entry.closed_form() else { return self.entry.clone() };
        let n = self.entry.start.max(other.entry.start).clamp(TYPICAL_N, limits::START);
        let [now, next] = [n, n + 1].map(|n| formula.with_values(&[(letter, n)]));
        let both = Expr::Add(vec![now, Expr::Call(Func::Sqrt, vec![Expr::number(2)]).times(next)]);
        Entry { formula: both.to_string(), ..self.entry.clone() }
    }
}

/// The claim about a function of n, if the identity is that and a formula. It starts where the text's conditions do.
fn claim_in_n(identity: &Identity) -> Result<Option<Claim>> {
    let [sum, formula] = &identity.members[..] else { return Ok(None) };
    let (Some(function), Some(formula), None) =
        (sum.expr().and_then(Function::read), formula.expr(), &sum.guess)
    else {
        return Ok(None);
    };
    let letter = function.letter.clone();
    if formula.unknowns().iter().any(|name| *name != letter) {
        return Ok(None);
    }
    let conditions = identity.conditions(&identity.context, std::slice::from_ref(&letter))?;
    let is_allowed = |n: &i64| conditions.tests.iter().all(|test| points::passes(&function.at(test, *n)));
    let start = (0..=LATEST_START).find(is_allowed).unwrap_or(0);
    // The indices of a defined sum have names that cannot be typed.
    let [summand, formula] =
        [&function.expr, formula].map(|side| format!("{:#}", side.with_usual_indices(&letter)));
    let status = identity.is_ours.then_some(Status::Theorem);
    Claim::of_row(
        identity.line(),
        Entry { summand, start, status, formula, variable: Some(letter), ..Entry::default() },
    )
    .map(Some)
}

/// The claim about a function of x, if the identity is that and a formula.
fn claim_in_x(identity: &Identity) -> Result<Option<Claim>> {
    let [sum, formula] = &identity.members[..] else { return Ok(None) };
    let (Some(function), Some(formula), None) =
        (sum.expr().and_then(RealFunction::of_whole), formula.expr(), &sum.guess)
    else {
        return Ok(None);
    };
    if formula.unknowns().iter().any(|name| *name != function.letter) {
        return Ok(None);
    }
    let [summand, formula] =
        [&function.expr, formula].map(|side| format!("{:#}", side.with_usual_indices(&function.letter)));
    let (status, variable) = (identity.is_ours.then_some(Status::Theorem), Some(function.letter));
    Claim::of_row(identity.line(), Entry { summand, status, formula, variable, ..Entry::default() }).map(Some)
}

/// The claim of one of our own catalogs about a sum with letters, if the identity is that.
fn claim_in_letters(identity: &Identity) -> Result<Option<Claim>> {
    let [sum, formula] = &identity.members[..] else { return Ok(None) };
    let (Some(sum), Some(formula)) = (sum.expr(), formula.expr()) else { return Ok(None) };
    let Some(General { body, start, .. }) = General::read(sum, None)? else { return Ok(None) };
    let (summand, formula, status) = (format!("{body:#}"), formula.to_string(), Some(Status::Theorem));
    Claim::of_row(identity.line(), Entry { summand, start, status, formula, ..Entry::default() }).map(Some)
}

/// The members of a chain, by their roles.
#[derive(Default)]
struct Roles {
    quantity: Option<Numeric>,
    /// Each with whether it is only conjectured.
    formulas: Vec<(String, bool)>,
    digits: String,
    /// Why the first member that has no role has none.
    complaint: Option<Error>,
}

impl Roles {
    fn add(&mut self, member: &Member) -> Result<()> {
        match &member.content {
            Err(error) => self.complain(error.clone()),
            Ok(Content::Digits(digits)) => self.digits = digits.to_string(),
            Ok(Content::Exact(expr)) => self.add_exact(expr, member)?,
        }
        Ok(())
    }

    fn add_exact(&mut self, expr: &Expr, member: &Member) -> Result<()> {
        if let Some(guess) = &member.guess {
            self.complain(Error::invalid(&guess.why));
        } else if !expr.unknowns().is_empty() {
            self.complain(Error::invalid(format!("it has free parameters: {}", expr.unknowns().join(", "))));
        } else if self.quantity.is_none() && Series::is_written_in(expr) {
            self.quantity = Some(Numeric::Series(value::series(expr, None, &[])?));
        } else if self.quantity.is_none() && is_an_integral(expr) {
            self.quantity = Some(Numeric::Integrals(expr.tidy("")));
        } else {
            // The indices of a defined sum have names that cannot be typed.
            let text = if expr.has_sum_or_integral() { expr.tidy("").to_string() } else { expr.to_string() };
            self.formulas.push((text, member.is_conjectured()));
        }
        Ok(())
    }

    fn complain(&mut self, error: Error) {
        self.complaint.get_or_insert(error);
    }
}

/// The status that a text gives a formula. Only our own catalogs mean "theorem" by an equal sign.
fn stated_status(formula: &str, is_conjectured: bool, identity: &Identity) -> Option<Status> {
    if is_conjectured {
        return Some(Status::Experimental);
    }
    identity.is_ours.then_some(if formula.is_empty() { Status::NoFormula } else { Status::Theorem })
}

/// One claim for each formula that an identity gives for its sum.
pub fn claims_of(identity: &Identity) -> Result<Vec<Claim>> {
    if let Some(objection) = identity.objection {
        return Err(Error::invalid(objection));
    }
    if let Some(claim) = claim_in_x(identity)? {
        return Ok(vec![claim]);
    }
    if let Some(claim) = claim_in_n(identity)? {
        return Ok(vec![claim]);
    }
    if identity.is_ours
        && let Some(claim) = claim_in_letters(identity)?
    {
        return Ok(vec![claim]);
    }
    let mut roles = Roles::default();
    for member in identity.runs().find(|run| run.iter().any(Member::has_sum_or_integral)).unwrap_or_default()
    {
        roles.add(member)?;
    }
    let Roles { quantity, mut formulas, digits, complaint } = roles;
    let Some(quantity) = quantity.filter(|_| !formulas.is_empty() || !digits.is_empty()) else {
        return Err(complaint.unwrap_or(Error::invalid("no side is a single sum or an integral")));
    };
    if let Some(complaint) = complaint.filter(|_| identity.is_ours) {
        return Err(complaint);
    }
    if formulas.is_empty() {
        formulas.push((String::new(), false));
    }
    let summed = match &quantity {
        Numeric::Series(series) => Summed::of_series(series.clone()),
        Numeric::Integrals(expr) => Summed::of_integrals("", expr)?,
    };
    let (line, mut claims) = (identity.line(), Vec::new());
    for (formula, is_conjectured) in formulas {
        let status = stated_status(&formula, is_conjectured, identity);
        let ((summand, start), value) = (quantity.quantity().name(), digits.clone());
        let entry = Entry { summand, start, status, formula, value, ..Entry::default() };
        claims.push(Claim { line, summed: summed.clone(), entry, case: None });
    }
    Ok(claims)
}
