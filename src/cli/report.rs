//! What `eval` prints, in each of its formats.

use super::forms::forms;
use super::options::LookArgs;
use crate::base::error::{Error, Result};
use crate::base::progress::note;
use crate::catalog::Entry;
use crate::exact::record::{Keep, Step};
use crate::numeric::decimal::zero_within;
use crate::output::export::{Exporter, System};
use crate::output::render::{Statement, Templates};
use crate::solve::constant::ReducedForm;
use crate::solve::{Evaluation, Status};
use crate::syntax::Expr;
use crate::value::Digits;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Latex,
    Json,
    Mathematica,
    Maple,
    Pari,
    Sympy,
}

enum Language {
    Text,
    Json,
    Latex(Box<Templates>),
    System(Exporter),
}

pub struct Report {
    language: Language,
    /// Whether many results follow each other.
    is_a_list: bool,
    keep: Keep,
    has_forms: bool,
}

impl Report {
    pub fn new(format: Format, look: &LookArgs, is_a_list: bool, keep: Keep) -> Result<Self> {
        let system = |system| Language::System(Exporter::new(system));
        let language = match format {
            Format::Text => Language::Text,
            Format::Json => Language::Json,
            Format::Latex => Language::Latex(look.templates("modern")?.into()),
            Format::Mathematica => system(System::Mathematica),
            Format::Maple => system(System::Maple),
            Format::Pari => system(System::Pari),
            Format::Sympy => system(System::Sympy),
        };
        if keep == Keep::Steps && matches!(language, Language::System(_)) {
            return Err(Error::invalid("--steps prints text, latex or json"));
        }
        Ok(Self { language, is_a_list, keep, has_forms: false })
    }

    pub fn add_forms(&mut self) -> Result<()> {
        self.has_forms = matches!(self.language, Language::Json);
        self.has_forms.then_some(()).ok_or_else(|| Error::invalid("--forms needs --format json"))
    }

    /// In a list, each object has one line.
    fn json(&self, value: &Value) -> String {
        if self.is_a_list { format!("{value}\n") } else { format!("{value:#}\n") }
    }

    fn paragraph(&self, text: String) -> String {
        if self.is_a_list { text + "\n" } else { text }
    }

    pub fn sum(&mut self, result: &Evaluation, steps: &[Step]) -> Result<String> {
        let entry = Entry::new("", result);
        if self.keep == Keep::Steps && result.status != Status::Theorem {
            note(format_args!("note: there are no steps, since there is no proof"));
        }
        let members = |step: &Step| step.members.iter().map(Expr::to_string).collect::<Vec<_>>();
        Ok(match &mut self.language {
            Language::System(exporter) => {
                let line = exporter.result(&entry)?;
                format!("{}{line}\n", exporter.definitions())
            }
            Language::Latex(templates) if steps.is_empty() => templates.equation(&entry)?,
            Language::Latex(templates) => templates.steps(&entry, steps)?,
            Language::Json => {
                let mut object = json!(result);
                if self.keep == Keep::Steps {
                    let listed = |step: &Step| {
                        let mut object = json!({"reason": reason(step), "equal": members(step)});
                        if self.has_forms {
                            object["display"] = Statement::proved(step.members.clone()).aligned().into();
                        }
                        object
                    };
                    object["steps"] = steps.iter().map(listed).collect();
                }
                if self.has_forms {
                    object["sum"] = entry.name().into();
                    object["forms"] =
                        forms(&Statement::of(&entry)?, entry.closed_form()?.as_ref(), &entry.letters());
                }
                self.json(&object)
            }
            Language::Text => {
                let line = |(number, step): (u32, &Step)| {
                    format!("step {number:<4}{}:\n{:9}{}\n", reason(step), "", members(step).join(" = "))
                };
                self.paragraph(text(result) + &(1..).zip(steps).map(line).collect::<String>())
            }
        })
    }

    /// What is printed of a constant before its reduction, which may take longer.
    pub fn digits_of_a_constant(&self, expr: &Expr, digits: &Digits) -> String {
        match self.language {
            Language::Text => format!("constant {expr}\nvalue    {}\n", digits.text),
            _ => String::new(),
        }
    }

    /// The rest.
    pub fn constant(&mut self, expr: &Expr, digits: &Digits, form: &ReducedForm) -> Result<String> {
        let ReducedForm { formula, status, proof, note: remark } = form;
        let (bound, may_be_zero) = (digits.bound.to_text(), digits.near_zero && *formula != Expr::number(0));
        if may_be_zero {
            note(format_args!("note: the value is within {bound} of zero; it is not proved to be zero"));
        }
        if self.keep == Keep::Steps {
            note(format_args!("note: there are no steps, since this is not one infinite sum"));
        }
        let other = Some(formula).filter(|formula| *formula != expr);
        let shown = if may_be_zero { zero_within(digits.bound) } else { digits.text.clone() };
        Ok(match &mut self.language {
            Language::System(exporter) => {
                let line = exporter.expression(formula, &[])?;
                format!("{}{line}\n", exporter.definitions())
            }
            Language::Latex(templates) => templates.constant(expr, other, &shown)?,
            Language::Json => {
                let evidence = json!({"formula_bound": bound, "note": remark, "proof": proof});
                let mut object = json!({"constant": expr.to_string(), "status": status});
                object["formula"] = formula.to_string().into();
                object["value"] = digits.text.clone().into();
                object["evidence"] = evidence;
                if self.has_forms {
                    let members = [expr].into_iter().chain(other).cloned().collect();
                    let statement =
                        Statement { status: Some(*status), value: shown, ..Statement::proved(members) };
                    object["forms"] = forms(&statement, Some(formula), &[]);
                }
                self.json(&object)
            }
            Language::Text => self.paragraph(labelled(&[
                ("formula", &other.map(Expr::to_string).unwrap_or_default()),
                ("status", &status.to_string()),
                ("proof", proof),
                ("evidence", &format!("error below {bound} before rounding")),
                ("note", remark),
            ])),
        })
    }

    /// What holds the place of a bad line in a list.
    pub fn refusal(&self, line: usize, error: &Error) -> String {
        let text = format!("line {line} was refused: {}", error.brief()).replace(char::is_control, " ");
        match &self.language {
            Language::System(exporter) => exporter.system().comment(&text) + "\n",
            Language::Latex(_) => format!("% {text}\n"),
            Language::Json => self.json(&json!({"line": line, "error": error.brief()})),
            Language::Text => format!("error    {text}\n\n"),
        }
    }
}

fn reason(step: &Step) -> String {
    match &step.from {
        Some((letter, least)) => format!("{}, for {letter} >= {least}", step.reason),
        None => step.reason.clone(),
    }
}

fn text(result: &Evaluation) -> String {
    let Evaluation { formula, value, status, evidence, .. } = result;
    let entry = Entry::new("", result);
    let (route, parts) =
        if entry.integral().is_some() { ("quadrature", "nodes") } else { ("direct sum", "terms and a tail") };
    let direct = format!("{} {parts}, error below {}", evidence.terms, evidence.direct_bound);
    let agreement = format!(
        "the {route} ({direct}) and the formula agree to {} digits",
        evidence.digits_agreed.unwrap_or(0)
    );
    // The note of a formula in n begins with where it was checked.
    let (checks, note) = match (&result.variable, evidence.note.split_once("; ")) {
        (Some(_), Some((checks, note))) if *status == Status::Theorem => (checks, note),
        _ => (evidence.note.as_str(), evidence.note.as_str()),
    };
    let (meaning, backing) = match status {
        Status::Theorem if result.variable.is_some() => ("", checks.into()),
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
        Status::NoFormula if evidence.norm_bound.is_empty() => ("", format!("the {route} has {direct}")),
        Status::NoFormula => (
            "",
            format!(
                "the {route} has {direct}; no relation with the basis has a norm below {}",
                evidence.norm_bound
            ),
        ),
        Status::Failed => ("", evidence.note.clone()),
    };
    let (name, status) = (entry.name(), format!("{status}{meaning}"));
    let rows = [
        (if name.contains("int(") && !name.starts_with("sum(") { "integral" } else { "sum" }, &name),
        ("formula", formula),
        ("where", &result.conditions.join("; ")),
        ("value", value),
        ("status", &status),
        ("proof", &evidence.proof),
        ("basis", &evidence.basis_tried),
        ("evidence", &backing),
        ("note", &if backing == note { String::new() } else { note.into() }),
    ];
    labelled(&rows)
}

fn labelled(rows: &[(&str, &String)]) -> String {
    rows.iter()
        .filter(|(_, text)| !text.is_empty())
        .map(|(label, text)| format!("{label:9}{text}\n"))
        .collect()
}
