//! Comparing the sides of one chain of equalities without free letters.

use super::causes::reason;
use super::compare::{self, Printed};
use super::fault::Fault;
use crate::audit::manuscript::{Content, Doubt, Identity, Member, Weight};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::numeric::Complex;
use crate::numeric::decimal::{Decimal, Fit, round_ball, round_exact};
use crate::numeric::precision::bits_of_digits;
use crate::syntax::Expr;
use crate::value;

/// Precisions, in bits, that are tried before a far higher one.
const FIRST_LOOKS: [u32; 2] = [256, 1024];

/// The outcome for one row or one chain of equalities.
#[derive(Clone, Default)]
pub struct Finding {
    pub line: usize,
    /// Whether any two sides were compared, or one was found to have no value.
    pub compared: bool,
    /// Whether any side has a value.
    pub has_a_value: bool,
    /// With free letters: at how many points it held, and the letters.
    pub points: Option<(usize, Vec<String>)>,
    /// The statement, as it was written.
    pub text: String,
    /// Whether the statement itself was checked: all of a row, or both ends of a chain.
    pub is_complete: bool,
    pub faults: Vec<Fault>,
    /// How it fails, if its reading is in doubt.
    pub suspicion: Option<Fault>,
    /// What was left out, with its line.
    pub unchecked: Vec<(usize, String)>,
    /// The integrals in a confirmed chain, which were passed over.
    pub integrals: usize,
}

/// One side of an equality.
pub struct Side<'a> {
    pub name: &'static str,
    pub lines: Vec<usize>,
    pub content: &'a Content,
    pub printed: Printed,
}

/// Compares the members of each run of equal signs. It is an error if nothing could be compared.
pub fn check(identity: &Identity) -> Result<Finding> {
    let identity = &without_unsupported_integrals(identity);
    let mut finding = Finding { line: identity.line(), ..Finding::default() };
    // In `S = sum = formula` the name claims nothing.
    let is_named =
        identity.members[0].is_name() && identity.members[1..].iter().any(Member::has_sum_or_integral);
    let ends = [&identity.members[usize::from(is_named)], &identity.members[identity.members.len() - 1]];
    for run in identity.runs() {
        let sides = finding.readable_sides(run, ends[1]);
        let left_out = finding.unchecked.len();
        finding.check(&sides);
        let all_were_compared = finding.unchecked.len() == left_out;
        finding.is_complete |= all_were_compared && holds_the_statement(run, ends, identity);
    }
    if !finding.compared {
        let why = finding.unchecked.first().map_or("it compares only decimals", |(_, why)| why);
        return Err(Error::invalid(why));
    }
    if is_named {
        finding.unchecked.remove(0);
    }
    if finding.is_confirmed() {
        finding.pass_over_integrals(identity);
    }
    if !finding.is_complete && finding.unchecked.is_empty() && finding.faults.is_empty() {
        return Err(Error::invalid("its ends could not be compared"));
    }
    finding.unchecked.dedup();
    for (_, why) in &mut finding.unchecked {
        why.insert_str(0, "one link of a chain: ");
    }
    Ok(finding)
}

/// A step with an integral that cannot be evaluated, such as one of a series, counts as one that could not be read.
fn without_unsupported_integrals(identity: &Identity) -> Identity {
    let (mut identity, last) = (identity.clone(), identity.members.len() - 1);
    for member in identity.members.iter_mut().take(last).skip(1) {
        let value =
            member.expr().filter(|expr| expr.has_integral()).map(|expr| value::at_precision(expr, 64));
        if let Some(Err(error)) = value
            && !error.denies_a_value()
        {
            member.doubt(&reason(&error));
        }
    }
    identity
}

/// Whether what could be read of a run has both ends of the chain, and a sum or an integral if the chain has a sum.
fn holds_the_statement(run: &[Member], ends: [&Member; 2], identity: &Identity) -> bool {
    let read = || run.iter().filter(|member| member.content.is_ok());
    let has_both_ends = ends.into_iter().all(|end| read().any(|member| std::ptr::eq(member, end)));
    has_both_ends && (!identity.has_sum() || read().any(Member::has_sum_or_integral))
}

impl Side<'_> {
    fn exact(&self) -> Option<&Expr> {
        if let Content::Exact(expr) = self.content { Some(expr) } else { None }
    }

    fn bits(&self) -> u32 {
        match self.content {
            Content::Exact(expr) => compare::bits_for(expr),
            Content::Digits(digits) => bits_of_digits(digits.digits().min(limits::DIGITS)) + 32,
        }
    }
}

impl Finding {
    pub fn not_checked(line: usize, why: &str) -> Self {
        Self { line, unchecked: vec![(line, why.into())], ..Self::default() }
    }

    /// Whether the statement holds. A step inside a chain may still be unchecked.
    pub fn is_confirmed(&self) -> bool {
        self.compared && self.is_complete && self.faults.is_empty()
    }

    /// No verdict on a statement that fails as we read it.
    pub fn in_doubt(line: usize, doubt: &Doubt, fault: Fault) -> Self {
        if [Weight::Unfounded, Weight::Baseless].contains(&doubt.weight) && fault.correction.is_none() {
            return Self::not_checked(line, &doubt.why);
        }
        let why = format!("it fails as we read it, but {}", doubt.why);
        Self { suspicion: Some(fault), ..Self::not_checked(line, &why) }
    }

    /// No verdict in place of `wrong`, if there is an excuse.
    pub fn excused(self, excuse: Option<&str>) -> Self {
        match (excuse, self.faults.first()) {
            (Some(why), Some(fault)) => Self::in_doubt(self.line, &Doubt::grave(why), fault.clone()),
            _ => self,
        }
    }

    /// The members of a run that could be read. The others are noted as left out.
    fn readable_sides<'a>(&mut self, run: &'a [Member], last: &Member) -> Vec<Side<'a>> {
        let mut sides = Vec::new();
        for member in run {
            let name = match member {
                _ if std::ptr::eq(member, last) => "the right side",
                _ if sides.is_empty() => "the left side",
                _ => "a middle term",
            };
            let lines = member.lines.clone().collect();
            match &member.content {
                Ok(content) => sides.push(Side { name, lines, content, printed: Printed::InText }),
                Err(error) => self.unchecked.push((*member.lines.start(), error.brief())),
            }
        }
        sides
    }

    /// Counts the integrals that could not be read, where they were listed as left out.
    fn pass_over_integrals(&mut self, identity: &Identity) {
        for member in identity.members.iter().filter(|member| !member.has_sum && member.has_sum_or_integral())
        {
            let Err(error) = &member.content else { continue };
            let entry = (*member.lines.start(), error.brief());
            if let Some(at) = self.unchecked.iter().position(|listed| *listed == entry) {
                self.unchecked.remove(at);
                self.integrals += 1;
            }
        }
    }

    /// Compares every side with one of them: a sum if there is one.
    pub fn check(&mut self, sides: &[Side]) {
        if sides.len() < 2 {
            return;
        }
        let bits = sides.iter().map(Side::bits).max().unwrap_or(0);
        // Long integers ask for a high precision, and most false statements show at a low one.
        for first_look in FIRST_LOOKS.into_iter().filter(|&few| 2 * few < bits) {
            let mut trial = Self::default();
            trial.check_to(sides, first_look);
            if trial.faults.len() + 1 == sides.len() && trial.unchecked.is_empty() {
                (self.compared, self.has_a_value) = (true, trial.has_a_value);
                return self.faults.append(&mut trial.faults);
            }
        }
        self.check_to(sides, bits);
    }

    fn check_to(&mut self, sides: &[Side], bits: u32) {
        let mut order: Vec<&Side> = sides.iter().collect();
        // Sums and integrals come first, then other formulas, then digits.
        order.sort_by_key(|side| side.exact().map_or(2, |expr| u8::from(!expr.has_sum_or_integral())));
        let mut anchor: Option<(&Side, Complex)> = None;
        for side in order {
            let value = match side.exact().map(|expr| compare::evaluate(expr, bits)).transpose() {
                Ok(value) => value,
                Err(error) => {
                    self.refused(side, &error);
                    continue;
                }
            };
            self.has_a_value |= value.is_some();
            let Some((first, truth)) = &anchor else {
                anchor = value.map(|value| (side, value));
                continue;
            };
            let fit = match (side.content, &value) {
                (Content::Digits(digits), _) => compare::digits_fit(truth, digits, side.printed),
                (_, value) => value.as_ref().map_or(Fit::Yes, |value| compare::agreement(truth, value)),
            };
            match fit {
                Fit::Yes => self.compared = true,
                Fit::Unsure(why) => self.unchecked.push((side.lines[0], format!("{}: {why}", side.name))),
                Fit::No => {
                    self.compared = true;
                    self.faults.push(difference((first, truth), (side, value.as_ref())));
                }
            }
        }
    }

    fn refused(&mut self, side: &Side, error: &Error) {
        if error.denies_a_value() {
            self.compared = true;
            let what = format!("{} has no value: {}", side.name, reason(error));
            self.faults.push(Fault {
                diverges: error.is_divergence(),
                ..Fault::new(side.lines.clone(), what, None)
            });
        } else {
            self.unchecked.push((side.lines[0], format!("{}: {}", side.name, reason(error))));
        }
    }
}

fn complaint(truth: &Complex, side: &Side, value: Option<&Complex>) -> String {
    if let Some(value) = value {
        let gap = truth - value;
        let size = round_ball(&gap.re, 2).filter(|_| gap.imaginary().contains_zero());
        let size = size.unwrap_or_else(|| format!("at most {}", gap.upper().to_text()));
        return format!("is {} and differs by {}", compare::shown(value), size.trim_start_matches('-'));
    }
    let first_wrong = || {
        let Content::Digits(digits) = side.content else { return None };
        let right = Decimal::parse(&round_exact(&truth.re.mid().to_rational()?, digits.digits()))?;
        Some(right.first_difference(digits))
    };
    format!("is wrong from digit {}", first_wrong().unwrap_or(1))
}

/// The fault of a side that differs from the first. It has no value if it is digits.
fn difference((first, truth): (&Side, &Complex), (side, value): (&Side, Option<&Complex>)) -> Fault {
    let complaint = complaint(truth, side, value);
    let what = format!("{} is {}, but {} {complaint}", first.name, compare::shown(truth), side.name);
    let mut lines = [first.lines.as_slice(), &side.lines].concat();
    lines.sort_unstable();
    lines.dedup();
    let values: Vec<&Complex> = [truth].into_iter().chain(value).collect();
    Fault {
        is_real: values.iter().all(|z| z.imaginary().contains_zero()),
        values: values.into_iter().map(compare::shown).collect(),
        ..Fault::new(lines, what, first.exact().cloned().zip(side.exact().cloned()))
    }
}
