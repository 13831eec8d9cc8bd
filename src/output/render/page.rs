//! What the web page's template is given. Every text is escaped here.

use super::blocks::{DEFINITION, Layout, is_a_new_constant, is_bound};
use super::escape::plain_label;
use super::markup::{self, escaped, heading};
use super::notation::{Notation, Quotient};
use super::pieces::{Cutter, Joint};
use super::statement::{Statement, equals_sign};
use crate::base::error::{Error, Result};
use crate::base::parallel;
use crate::base::progress::Progress;
use crate::catalog::{Entry, Title};
use crate::numeric::decimal::Decimal;
use crate::output::export::{self, Exporter, System};
use crate::solve::Status;
use crate::syntax::{Expr, Func};
use serde::Serialize;
use serde_json::{Map, Value, json};
use std::collections::{BTreeSet, HashMap};

/// The widest part of a formula that cannot be broken, in points. It fits a phone.
const ROOM: f64 = 190.0;
const SHOWN_DIGITS: u32 = 30;

#[derive(Default, Serialize)]
pub struct Page {
    /// As text, and as a heading.
    name: String,
    title: String,
    pub families: Vec<Family>,
    weights: BTreeSet<u32>,
    statuses: Vec<String>,
    constants: Vec<String>,
    /// JSON for the page's script.
    pub data: String,
}

#[derive(Default, Serialize)]
pub struct Family {
    name: String,
    title: String,
    pub sums: Vec<Sum>,
}

#[derive(Serialize)]
pub struct Sum {
    id: String,
    status: String,
    /// MathML, in parts between which a line may break.
    math: String,
    value: String,
    is_bound: bool,
}

/// The rows of a page, and what must be known of them all before the first is written.
pub struct Index<'a> {
    entries: &'a [Entry],
    layout: Layout,
    ids: Vec<String>,
    weights: Vec<Option<u32>>,
    /// Those of all formulas, in order.
    constants: Vec<Expr>,
}

fn mathml(tex: &str) -> Result<String> {
    markup::mathml(tex).ok_or_else(|| Error::Internal(format!("`{tex:.80}` has no MathML")))
}

/// `0.0039332` for a value near 1, and else `3.9332 × 10^-13`.
fn decimal(value: &str) -> Option<String> {
    let short = Decimal::parse(value)?.shortened(SHOWN_DIGITS).to_string();
    let (mantissa, exponent) = short.split_once('e')?;
    let (sign, digits) = (if mantissa.starts_with('-') { "−" } else { "" }, mantissa.replace(['-', '.'], ""));
    Some(match exponent.parse::<i32>().ok()? {
        n if is_bound(value) => format!("0 ± 10<sup>−{}</sup>", -n),
        n @ -5..0 if digits != "0" => format!("{sign}0.{}{digits}", "0".repeat((-n - 1) as usize)),
        n @ 0..6 if digits.len() > n as usize + 1 => {
            format!("{sign}{}.{}", &digits[..=n as usize], &digits[n as usize + 1..])
        }
        _ => format!(
            "{sign}{} × 10<sup>{}</sup>",
            mantissa.trim_start_matches('-'),
            exponent.replace('-', "−")
        ),
    })
}

/// The constants of a formula. All values of one function at irrational points or letters count as one.
fn constants(expr: &Expr, found: &mut BTreeSet<Expr>) {
    match expr {
        Expr::Call(Func::Re | Func::Im | Func::RootSum, _) => {}
        Expr::Call(func, _) if expr.free_names().is_empty() && !func.is_harmonic() => {
            found.insert(expr.clone());
            return;
        }
        Expr::Const(_) => _ = found.insert(expr.clone()),
        _ => {}
    }
    expr.children().into_iter().for_each(|child| constants(child, found));
}

/// The orders of the harmonic numbers, and the highest power of a pole.
fn weight(entry: &Entry) -> Option<u32> {
    if entry.is_whole() {
        return None;
    }
    let case = entry.general().map(|sum| entry.at(&sum, &sum.case(0))).transpose().ok()?;
    case.as_ref().unwrap_or(entry).series().ok()?.summand().terms().iter().map(|term| term.weight()).max()
}

fn constants_of(entry: &Entry) -> Result<BTreeSet<Expr>> {
    let mut found = BTreeSet::new();
    entry.closed_form()?.iter().for_each(|formula| constants(formula, &mut found));
    Ok(found)
}

fn id(entry: &Entry) -> Result<String> {
    Ok(escaped(&plain_label(&super::blocks::label_of(entry, &entry.sum()?))))
}

/// The sum, its formula and its conditions as MathML.
fn math(entry: &Entry, layout: Layout) -> Result<String> {
    let cutter = Cutter { notation: Notation::Modern, quotient: Quotient::Stacked, room: ROOM };
    let formula = entry.closed_form()?.map(|formula| cutter.formula(&formula)).unwrap_or_default();
    let mut parts = String::new();
    for (side, pieces) in [("", cutter.cut(&entry.sum()?, 0)), (equals_sign(entry.status), formula)] {
        for (i, piece) in pieces.into_iter().enumerate() {
            // A sign needs something before it to be spaced as one between two terms.
            let is_signed =
                i > 0 && piece.joint == Joint::Plain && piece.tex.text.trim_start().starts_with(['+', '-']);
            let front = if i == 0 && !side.is_empty() {
                format!("{{}}{side}")
            } else if is_signed {
                "{}".into()
            } else {
                String::new()
            };
            parts += &mathml(&format!("\\displaystyle {front}{}", piece.tex.text))?;
        }
    }
    for condition in layout.conditions(entry)? {
        parts += &mathml(&format!("\\quad {condition}"))?;
    }
    if entry.closed_form()?.as_ref().is_some_and(is_a_new_constant) {
        parts += &mathml(DEFINITION)?;
    }
    Ok(parts)
}

/// JSON that cannot end the `<script>` around it.
fn in_script(data: &Value) -> String {
    data.to_string().replace('<', "\\u003c")
}

/// JSON with the definitions that a copy for each system may need.
pub fn definitions() -> String {
    let sections = |system: System| {
        let text = |text| if system == System::Sympy { export::spaced(text) } else { String::from(text) };
        (system.name().into(), export::sections(system).map(|(name, own)| json!([name, text(own)])).collect())
    };
    in_script(&System::ALL.into_iter().map(sections).collect::<Map<_, _>>().into())
}

impl<'a> Index<'a> {
    pub fn new(entries: &'a [Entry], layout: Layout) -> Result<Self> {
        let progress = Progress::new("rows indexed", entries.len());
        let (mut ids, mut weights, mut constants) = (Vec::new(), Vec::new(), BTreeSet::new());
        let mut seen = HashMap::<String, usize>::new();
        let read = |entry: &Entry| Ok((id(entry)?, weight(entry), constants_of(entry)?));
        for window in entries.chunks(parallel::window()) {
            let rows = parallel::try_map(window, |entry| {
                read(entry).map_err(|error: Error| error.at(entry.name()))
            })?;
            for (id, weight, own) in rows {
                let count = *seen.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1);
                ids.push(if count > 1 { format!("{id}.{count}") } else { id });
                weights.push(weight);
                constants.extend(own);
            }
            progress.advance(window.len());
        }
        let layout = Layout { notation: Notation::Modern, ..layout };
        Ok(Self { entries, layout, ids, weights, constants: constants.into_iter().collect() })
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn begins_a_family(&self, row: usize) -> bool {
        row == 0 || self.entries[row].family != self.entries[row - 1].family
    }

    /// The page with all its families, but without their sums and without its data.
    pub fn frame(&self, title: &Title) -> Page {
        let family = |Entry { family, family_tex, .. }: &Entry| Family {
            name: escaped(family),
            title: heading(family, family_tex),
            sums: Vec::new(),
        };
        let firsts = (0..self.count()).filter(|&row| self.begins_a_family(row));
        let occurs = |status: &&Status| self.entries.iter().any(|entry| entry.status == Some(**status));
        Page {
            name: escaped(&title.text),
            title: heading(&title.text, &title.tex),
            families: firsts.map(|row| family(&self.entries[row])).collect(),
            weights: self.weights.iter().flatten().copied().collect(),
            statuses: Status::ALL.iter().filter(occurs).map(Status::to_string).collect(),
            constants: self.constants.iter().map(|constant| escaped(&format!("{constant:#}"))).collect(),
            data: String::new(),
        }
    }

    /// What the page shows of a row.
    pub fn sum(&self, row: usize) -> Result<Sum> {
        let entry = &self.entries[row];
        Ok(Sum {
            id: self.ids[row].clone(),
            status: entry.status.map(|status| status.to_string()).unwrap_or_default(),
            math: math(entry, self.layout).map_err(|error| error.at(entry.name()))?,
            value: decimal(&entry.value).unwrap_or_default(),
            is_bound: is_bound(&entry.value),
        })
    }

    /// JSON with what the script needs to find a row and to copy it.
    pub fn data(&self, row: usize) -> Result<String> {
        let entry = &self.entries[row];
        let place = |error: Error| error.at(entry.name());
        let latex = Statement::of(entry).map_err(place)?.on_one_line();
        let mut data = json!({"sum": entry.summand, "value": entry.value, "latex": latex});
        for system in System::ALL {
            let mut exporter = Exporter::new(system);
            let line = exporter.result(entry).map_err(place)?;
            data[system.name()] = json!([exporter.declarations() + &line, exporter.needs()]);
        }
        let number = |constant: &Expr| self.constants.binary_search(constant).ok();
        data["weight"] = json!(self.weights[row]);
        data["constants"] = constants_of(entry)?.iter().filter_map(number).collect();
        Ok(in_script(&data))
    }
}
